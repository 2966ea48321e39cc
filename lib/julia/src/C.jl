"""
Every function, struct and constant of the C API, under its C name.

A function throws in place of returning a status, and takes a `Mesh`, `Stepper` and so on for a
handle. As in C, nothing checks an array's type or length, and indices start at zero.
"""
module C

using ..LibSWE: check

library::String = "libswe.so.1"

function __init__()
    global library = get(ENV, "SWE_LIBRARY", library)
    try
        swe_library_version()
    catch
        error("cannot load libswe from $library: install it, or set SWE_LIBRARY to its path")
    end
end

macro declare(signature)
    call, result = signature.args
    name, parameters = call.args[1], call.args[2:end]
    body = :(@ccall library.$name($(parameters...))::$result)
    body = result == :swe_status ? :(check($body)) : body
    return esc(:($name($((parameter.args[1] for parameter in parameters)...)) = $body))
end

include("declarations.jl")

end
