"""
Shallow-water flow in rivers and over real terrain, by the C library libswe.

It loads the file that the environment variable `SWE_LIBRARY` names, or else `libswe.so.1`.
"""
module LibSWE

export Case, Flux, Mesh, SWEError, Scheme, State, Stepper
export pixels, write_pixels
export add_gauge!, add_inflow!, advance!, check_flux, current_time, end_time, gauge, make_steady!
export rate!, set_boundary!, set_inflow!, set_options!, step!, totals, write_picture
export set_rain!
export add_structure!, remove_structure!, set_structure!, structure
export boundary_values, reset_records!, set_stations!, set_wind!
export load_snapshot, resume!, save_snapshot, snapshot

include("errors.jl")
include("C.jl")
include("handles.jl")
include("callbacks.jl")
include("mesh.jl")
include("state.jl")
include("flux.jl")
include("scheme.jl")
include("case.jl")
include("stepper.jl")
include("structures.jl")
include("coasts.jl")
include("pixels.jl")
include("running.jl")
include("snapshots.jl")

end
