"""
    Case(path, overrides...)

A case file's settings, with overrides such as `"run.end" => 900`. `case[key]` is a key's text, and
`case[key] = value` sets it. `Stepper(case)` builds the model.
"""
mutable struct Case <: Handle{C.swe_case}
    @atomic pointer::Ptr{C.swe_case}
    const path::String

    function Case(path::AbstractString, overrides::Pair...)
        case = finalizer(close, new(result(Ptr{C.swe_case}, C.swe_case_read, path), path))
        for (key, value) in overrides
            case[key] = value
        end
        return case
    end
end

release(case::Ptr{C.swe_case}) = C.swe_case_release(case)
describe(case::Case) = repr(case.path)

Base.haskey(case::Case, key::Name) = C.swe_case_get(case, key) != C_NULL

function Base.getindex(case::Case, key::Name)
    haskey(case, key) || throw(KeyError(key))
    return GC.@preserve case unsafe_string(C.swe_case_get(case, key))
end

Base.setindex!(case::Case, text::Name, key::Name) = C.swe_case_set(case, key, text)
Base.setindex!(case::Case, value::Integer, key::Name) = case[key] = string(value)
# Julia would print some numbers as 1.0f-5 or 1//3.
Base.setindex!(case::Case, value::Real, key::Name) = case[key] = string(Float64(value))

"The case's `run.end` (s)."
end_time(case::Case) = result(Cdouble, C.swe_case_get_number, case, "run.end")
