"""
    Flux(across; name=string(across), dry_beds=false)

A numerical flux in Julia. `across(left, right, gravity)` returns the fluxes of water, normal
momentum and tangential momentum through one face. Each side has `area`, `velocity`, `tangential`,
`pressure` and `celerity`. `dry_beds` declares that it copes with an area of zero.
"""
struct Flux
    name::String
    dry_beds::Bool
    callback::Callback{C.swe_flux_batch}
end

function Flux(across; name::Name=string(across), dry_beds::Bool=false)
    return Flux(String(name), dry_beds, Callback{C.swe_flux_batch}(b -> evaluate(across, b)))
end

Base.show(io::IO, flux::Flux) = print(io, "Flux(", flux.name, ")")

side_at(faces::C.swe_face_state, i::Int) = (
    area=unsafe_load(faces.area, i),
    velocity=unsafe_load(faces.velocity, i),
    tangential=unsafe_load(faces.tangential, i),
    pressure=unsafe_load(faces.pressure, i),
    celerity=unsafe_load(faces.celerity, i),
)

# This is compiled for each `across`, which is then inlined in the loop.
function evaluate(across::F, pointer::Ptr{C.swe_flux_batch}) where {F}
    batch = unsafe_load(pointer)
    left, right = unsafe_load(batch.left), unsafe_load(batch.right)
    for i in 1:Int(batch.count)
        mass, momentum, tangential =
            @inline across(side_at(left, i), side_at(right, i), batch.gravity)
        unsafe_store!(batch.mass, mass, i)
        unsafe_store!(batch.momentum, momentum, i)
        unsafe_store!(batch.tangential, tangential, i)
    end
end

# It is never declared thread-safe: a garbage collection on one of the library's threads would wait
# for the calling thread, which waits in C for that one.
function with_vtable(use, flux::Flux)
    slot = @cfunction(dispatch, Cvoid, (Ptr{Cvoid}, Ptr{C.swe_flux_batch}))
    traits = flux.dry_beds ? C.SWE_DRY_BEDS : 0
    name = flux.name
    GC.@preserve name begin
        vtable = C.swe_flux(sizeof(C.swe_flux), Base.unsafe_convert(Cstring, name), C_NULL, traits,
                            slot, C_NULL, C_NULL, 0)
        use(Ref(vtable), flux.callback)
    end
end

"Tries a flux for consistency and symmetry, and throws an `SWEError` that names what it lacks."
check_flux(flux::Flux) = calling_back(with_vtable, C.swe_flux_check, flux)
