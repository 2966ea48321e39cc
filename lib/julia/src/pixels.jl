"""
    Mesh(terrain::Mesh; cell_size, subgrid=true)

Coarse cells over a raster, whose own cells stay under them as the pixels of sub-grid terrain.
Without `subgrid` each has only its mean bed.
"""
function Mesh(terrain::Mesh; cell_size::Real, subgrid::Bool=true)
    cells = C.swe_subgrid(sizeof(C.swe_subgrid), cell_size, !subgrid, 0, C_NULL, C_NULL, C_NULL)
    return Mesh(result(Ptr{C.swe_mesh}, C.swe_mesh_create_subgrid, terrain, Ref(cells)))
end

function read_pixels(sample, mesh::Mesh)
    sample(0, 0, C_NULL, 0) # which refuses a mesh that has none
    count(side) = Int(result(Cdouble, C.swe_mesh_get_property, mesh, side))
    values = Matrix{Float64}(undef, count(:pixel_columns), count(:pixel_rows))
    sample(0, size(values, 2), values, length(values))
    return values
end

"""
    pixels(mesh, field)
    pixels(stepper, field)

A field on the pixels under coarse cells: the mesh's `:bed` or `:crest`; or of a run, a field of the
state or a record such as `:peak_depth`.
"""
pixels(mesh::Mesh, field::Name) =
    read_pixels((part...) -> C.swe_mesh_sample_pixels(mesh, field, part...), mesh)

function pixels(stepper::Stepper, field::Name)
    sample(part...) = C.swe_stepper_sample_pixels(stepper, current_time(stepper), field, part...)
    return briefly(mesh -> read_pixels(sample, mesh), Mesh(stepper))
end

"Writes such a field as an ESRI ASCII grid."
write_pixels(stepper::Stepper, field::Name, path::AbstractString) =
    C.swe_stepper_write_pixels(stepper, C_NULL, current_time(stepper), field, path)
