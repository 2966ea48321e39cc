"""
    Scheme(preset="default"; choices...)

A preset, with some methods or parameters replaced: `Scheme(limiter="generalized-minmod", theta=2)`.
`flux` may be a [`Flux`](@ref). `scheme[:limiter]` names a choice.
"""
mutable struct Scheme <: Handle{C.swe_scheme}
    @atomic pointer::Ptr{C.swe_scheme}
    flux::Union{Flux,Nothing} # C points to its callback
    Scheme(owned::Ptr{C.swe_scheme}) = finalizer(close, new(owned, nothing))
end

release(scheme::Ptr{C.swe_scheme}) = C.swe_scheme_release(scheme)

function Scheme(preset::Name="default"; choices...)
    scheme = Scheme(result(Ptr{C.swe_scheme}, C.swe_scheme_create, preset))
    for (kind, choice) in choices
        choose!(scheme, kind, choice)
    end
    return scheme
end

choose!(scheme::Scheme, kind::Symbol, name::Name) = C.swe_scheme_choose(scheme, kind, name)
choose!(scheme::Scheme, name::Symbol, value::Real) = C.swe_scheme_set_parameter(scheme, name, value)

function choose!(scheme::Scheme, kind::Symbol, flux::Flux)
    kind == :flux || throw(ArgumentError("a Flux cannot be the $kind"))
    with_vtable((vtable, data) -> C.swe_scheme_set_flux(scheme, vtable, data), flux)
    scheme.flux = flux
end

function Base.getindex(scheme::Scheme, kind::Name)
    GC.@preserve scheme begin
        name = C.swe_scheme_choice(scheme, kind)
        name == C_NULL && check(C.swe_status(C.SWE_UNKNOWN_NAME))
        return unsafe_string(name)
    end
end

describe(scheme::Scheme) = join((scheme[k] for k in (:flux, :reconstruction, :integrator)), ", ")
