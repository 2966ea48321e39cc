"Writes a snapshot of the whole run, but for its mesh, to a file."
save_snapshot(stepper::Stepper, path::AbstractString) = C.swe_stepper_save(stepper, path)

"A snapshot as bytes."
snapshot(stepper::Stepper) = counted(UInt8, C.swe_stepper_save_to_memory, stepper)

"""
    load_snapshot(path, mesh)
    load_snapshot(bytes, mesh)

A stepper with a snapshot's set-up and progress. A run with a `Flux` of your own needs `resume!`.
"""
load_snapshot(path::AbstractString, mesh::Mesh) =
    Stepper(result(Ptr{C.swe_stepper}, C.swe_stepper_load, path, mesh))

load_snapshot(bytes::Vector{UInt8}, mesh::Mesh) =
    Stepper(result(Ptr{C.swe_stepper}, C.swe_stepper_load_from_memory, bytes, length(bytes), mesh))

"""
    resume!(stepper, path)
    resume!(stepper, bytes)

Replaces a stepper's progress by a snapshot's, and keeps its own set-up.
"""
function resume!(stepper::Stepper, path::AbstractString)
    C.swe_stepper_resume(stepper, path)
    return stepper
end

function resume!(stepper::Stepper, bytes::Vector{UInt8})
    C.swe_stepper_resume_from_memory(stepper, bytes, length(bytes))
    return stepper
end

"A stepper on a new state that goes on by itself, as for a look ahead."
Base.copy(stepper::Stepper) =
    Stepper(result(Ptr{C.swe_stepper}, C.swe_stepper_clone, stepper), stepper.flux)
