"""
    Stepper(scheme, state; options...)
    Stepper(case; options...)

Advances a state, with walls all round until it is told otherwise. `State(stepper)` and
`Mesh(stepper)` give what it works on. Its own fields are indexed as a state's are, such as
`stepper[:roughness] = 0.03` and `stepper[:peak_depth]`. One task at a time may use it.
"""
mutable struct Stepper <: Handle{C.swe_stepper}
    @atomic pointer::Ptr{C.swe_stepper}
    const flux::Union{Flux,Nothing} # C points to its callback
    Stepper(owned::Ptr{C.swe_stepper}, flux=nothing) = finalizer(close, new(owned, flux))
end

release(stepper::Ptr{C.swe_stepper}) = C.swe_stepper_release(stepper)

function Stepper(scheme::Scheme, state::State; options...)
    made = result(Ptr{C.swe_stepper}, C.swe_stepper_create, scheme, state)
    return set_options!(Stepper(made, scheme.flux); options...)
end

function Stepper(case::Case; options...)
    stepper = interruptibly() do slot, data
        C.swe_case_set_progress(case, slot, data)
        try
            Stepper(result(Ptr{C.swe_stepper}, C.swe_case_build, case))
        finally
            C.swe_case_set_progress(case, C_NULL, C_NULL)
        end
    end
    return set_options!(stepper; options...)
end

State(stepper::Stepper) = GC.@preserve stepper State(C.swe_state_hold(C.swe_stepper_state(stepper)))
Mesh(stepper::Stepper) = briefly(Mesh, State(stepper))
current_time(stepper::Stepper) = GC.@preserve stepper C.swe_state_time(C.swe_stepper_state(stepper))
describe(stepper::Stepper) = briefly(describe, State(stepper))

Base.size(stepper::Stepper) = briefly(size, State(stepper))
Base.keys(stepper::Stepper) = listed(C.swe_stepper_field_name, stepper)
Base.getindex(stepper::Stepper, name::Name) = get_field(C.swe_stepper_get_field, stepper, name)
Base.setindex!(stepper::Stepper, values, name::Name) =
    set_field!(C.swe_stepper_set_field, stepper, name, values)

"Sets options, such as `cfl=0.4` or `threads=1`."
function set_options!(stepper::Stepper; options...)
    for (name, value) in options
        C.swe_stepper_set_option(stepper, name, value)
    end
    return stepper
end

"""
    set_boundary!(stepper, name, type, values...)
    set_boundary!(stepper, name, type, times, values)

Gives a boundary a type and its constant values, or makes it follow a series.
"""
function set_boundary!(stepper::Stepper, name::Name, type::Name, values::Real...)
    C.swe_stepper_set_boundary(stepper, name, type, Float64[values...], length(values))
    return stepper
end

function set_boundary!(stepper::Stepper, name::Name, type::Name, times::AbstractVector,
                       values::AbstractVector)
    C.swe_stepper_set_boundary_series(stepper, name, type, doubles(times), doubles(values),
                                      common_length(times, values))
    return stepper
end

cells_from_zero(stepper, cells) = Csize_t[k - 1 for k in LinearIndices(size(stepper))[cells]]

"""
    add_inflow!(stepper, name, cells)

Names cells over which water is added evenly. `cells` indexes a field: it may be a mask, or linear
or Cartesian indices.
"""
function add_inflow!(stepper::Stepper, name::Name, cells)
    from_zero = cells_from_zero(stepper, cells)
    C.swe_stepper_add_inflow(stepper, name, from_zero, length(from_zero))
    return stepper
end

"""
    set_inflow!(stepper, name, discharge)
    set_inflow!(stepper, name, times, discharges)

Sets an inflow (m³/s in all), or makes it follow a series.
"""
set_inflow!(stepper::Stepper, name::Name, flow::Real) = set_inflow!(stepper, name, [0], [flow])

function set_inflow!(stepper::Stepper, name::Name, times::AbstractVector, flows::AbstractVector)
    C.swe_stepper_set_inflow_series(stepper, name, doubles(times), doubles(flows),
                                    common_length(times, flows))
    return stepper
end

"""
    set_rain!(stepper, times, rates)
    set_rain!(stepper, name, cells, times, rates)

Makes the rain (m/s) follow a series: everywhere, or in a named region, whose `cells` are as in
`add_inflow!`. The losses are fields of the stepper.
"""
function set_rain!(stepper::Stepper, times::AbstractVector, rates::AbstractVector)
    C.swe_stepper_set_rain_series(stepper, doubles(times), doubles(rates),
                                  common_length(times, rates))
    return stepper
end

function set_rain!(stepper::Stepper, name::Name, cells, times::AbstractVector, rates::AbstractVector)
    chosen = cells_from_zero(stepper, cells)
    C.swe_stepper_set_region_rain(stepper, name, chosen, length(chosen), doubles(times),
                                  doubles(rates), common_length(times, rates))
    return stepper
end

"Records the cell that holds a point. In a channel, `y` is the reach's index from zero."
function add_gauge!(stepper::Stepper, name::Name, x::Real, y::Real=0)
    C.swe_stepper_add_gauge(stepper, name, x, y)
    return stepper
end

"A gauge's record of `:time`, or of a field of the state."
gauge(stepper::Stepper, name::Name, field::Name) =
    counted(Float64, C.swe_stepper_get_gauge, stepper, name, field)

"The run's totals as a named tuple, with `steps`, `volume_error` and more."
function totals(stepper::Stepper)
    names = listed(C.swe_stepper_total_name, stepper)
    return NamedTuple(n => result(Cdouble, C.swe_stepper_get_total, stepper, n) for n in names)
end

"Draws the peak depth, or a channel's long profile, as a PNG."
write_picture(stepper::Stepper, path::AbstractString; title::AbstractString="") =
    C.swe_stepper_write_picture(stepper, path, title)
