"""
    add_structure!(stepper, name, type, x, reach=0; settings...)
    add_structure!(stepper, name, type, line; settings...)

Adds a structure at a channel's chainage, or in 2D on a line, which is a vector of `(x, y)`. The
settings are those of `set_structure!`.
"""
function add_structure!(stepper::Stepper, name::Name, type::Name, x::Real, reach::Integer=0;
                        settings...)
    C.swe_stepper_add_structure(stepper, name, type, x, reach)
    return set_or_remove!(stepper, name; settings...)
end

function add_structure!(stepper::Stepper, name::Name, type::Name, line::AbstractVector; settings...)
    all(point -> length(point) == 2, line) || throw(ArgumentError("a line is a vector of (x, y)"))
    numbers = Float64[number for point in line for number in point]
    C.swe_stepper_add_structure_line(stepper, name, type, numbers, length(numbers))
    return set_or_remove!(stepper, name; settings...)
end

function set_or_remove!(stepper::Stepper, name::Name; settings...)
    try
        return set_structure!(stepper, name; settings...)
    catch
        remove_structure!(stepper, name)
        rethrow()
    end
end

"""
    set_structure!(stepper, name; settings...)

Each setting is a number, or `times => values` for a series. In 2D a `crest` may also be a vector,
with a level for each point of the line.
"""
function set_structure!(stepper::Stepper, name::Name; settings...)
    for (setting, value) in settings
        if value isa Pair
            C.swe_stepper_set_structure_series(stepper, name, setting, doubles(value.first),
                                               doubles(value.second), common_length(value...))
        elseif setting === :crest && value isa AbstractVector
            C.swe_stepper_set_crest_profile(stepper, name, doubles(value), length(value))
        else
            C.swe_stepper_set_structure(stepper, name, setting, value)
        end
    end
    return stepper
end

"Takes a structure away."
function remove_structure!(stepper::Stepper, name::Name)
    C.swe_stepper_remove_structure(stepper, name)
    return stepper
end

"A structure's setting as it is now; or its `:flow`, `:x`, `:y`, `:breach_start` or `:running`."
structure(stepper::Stepper, name::Name, quantity::Name) =
    result(Cdouble, C.swe_stepper_get_structure, stepper, name, quantity)
