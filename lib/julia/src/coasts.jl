"""
    set_stations!(stepper, name, type, places, times, levels)

Makes a boundary's level vary between stations. `places` has an `(x, y)` for each, and
`levels[row, station]` is its level at `times[row]`.
"""
function set_stations!(stepper::Stepper, name::Name, type::Name, places::AbstractVector,
                       times::AbstractVector, levels::AbstractMatrix)
    size(levels) == (length(times), length(places)) || throw(DimensionMismatch(
        "the levels must have a row for each time, and a column for each station"))
    points = Float64[place[axis] for place in places for axis in 1:2]
    C.swe_stepper_set_boundary_stations(stepper, name, type, points, length(places), doubles(times),
                                        doubles(permutedims(levels)), length(times))
    return stepper
end

"A boundary's present values, or one for each of its stations."
boundary_values(stepper::Stepper, name::Name) =
    counted(Float64, C.swe_stepper_get_boundary_values, stepper, name)

"Makes the wind follow a series. The scheme must have the source `wind`."
function set_wind!(stepper::Stepper, times::AbstractVector, x::AbstractVector, y::AbstractVector)
    count = common_length(times, x)
    common_length(times, y)
    C.swe_stepper_set_parameter_series(stepper, "wind_x", doubles(times), doubles(x), count)
    C.swe_stepper_set_parameter_series(stepper, "wind_y", doubles(times), doubles(y), count)
    return stepper
end

"Starts the peaks, arrival times, gauges and flows afresh from the present water."
function reset_records!(stepper::Stepper)
    C.swe_stepper_reset_records(stepper)
    return stepper
end
