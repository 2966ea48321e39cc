"""
    Mesh(path)
    Mesh(bed::AbstractMatrix; dx, dy=dx, west=0, south=0)
    Mesh(x, bed; cells, width=nothing, side_slope=nothing)

Geometry and bed: from an `.asc`, `.msh` or `.2dm` file; a raster, in which NaN marks no data; or a
channel through the chainages `x`. `mesh[:bed]` copies out a field, and `keys(mesh)` lists them.

A field has the `size` of the mesh. On a raster it is indexed `[x, y]`, from the south-west.
"""
mutable struct Mesh <: Handle{C.swe_mesh}
    @atomic pointer::Ptr{C.swe_mesh}
    Mesh(owned::Ptr{C.swe_mesh}) = finalizer(close, new(owned))
end

release(mesh::Ptr{C.swe_mesh}) = C.swe_mesh_release(mesh)

Mesh(path::AbstractString) = Mesh(result(Ptr{C.swe_mesh}, C.swe_mesh_read, path))

function Mesh(bed::AbstractMatrix{<:Real}; dx::Real, dy::Real=dx, west::Real=0, south::Real=0)
    heights = doubles(bed)
    active = UInt8.(.!isnan.(heights))
    return Mesh(result(Ptr{C.swe_mesh}, C.swe_mesh_create_raster, size(bed)..., dx, dy, west, south,
                       heights, active, length(bed)))
end

function Mesh(x::AbstractVector{<:Real}, bed::AbstractVector{<:Real}; cells::Integer,
              width=nothing, side_slope=nothing)
    at_each_row(value) = value isa Real ? fill(value, length(x)) : value
    columns = map(at_each_row, (x, bed, width, side_slope))
    return Mesh(result(Ptr{C.swe_mesh}, C.swe_mesh_create_channel, map(doubles, columns)...,
                       common_length(columns...), C_NULL, cells))
end

kind(mesh::Mesh) = unsafe_string(C.swe_mesh_kind(mesh))
describe(mesh::Mesh) = "$(kind(mesh)), $(join(size(mesh), "×")) cells"

function Base.size(mesh::Mesh)
    kind(mesh) == "raster" || return (Int(C.swe_mesh_cell_count(mesh)),)
    return map(side -> Int(result(Cdouble, C.swe_mesh_get_property, mesh, side)), (:columns, :rows))
end

Base.keys(mesh::Mesh) = listed(C.swe_mesh_field_name, mesh)
Base.getindex(mesh::Mesh, name::Name) = get_field(C.swe_mesh_get, mesh, name)

function get_field(getter, owner::Handle, name::Name)
    values = Array{Float64}(undef, size(owner))
    getter(owner, name, values, length(values))
    return values
end

# C knows only the length, and so would take a transposed matrix.
function set_field!(setter, owner::Handle, name::Name, values)
    values isa Real || size(values) == size(owner) || throw(DimensionMismatch(
        "$name has the size $(size(values)), but the mesh has $(size(owner))"))
    setter(owner, name, doubles(values), length(values))
    return owner
end
