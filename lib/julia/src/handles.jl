"Owns a handle of the C type `T` until it is closed or collected. The order is free."
abstract type Handle{T} end

# Whichever thread comes first takes the pointer, so that it is released once.
function Base.close(handle::Handle)
    release(@atomicswap handle.pointer = C_NULL)
    return nothing
end

Base.isopen(handle::Handle) = handle.pointer != C_NULL

# A ccall keeps the handle from being collected until it returns.
function Base.unsafe_convert(::Type{Ptr{T}}, handle::Handle{T}) where {T}
    isopen(handle) || throw(ArgumentError("the $(nameof(typeof(handle))) is closed"))
    return handle.pointer
end

# A second owner of the same pointer would release it twice.
Base.deepcopy_internal(handle::Handle, ::IdDict) =
    throw(ArgumentError("a $(nameof(typeof(handle))) cannot be copied"))

function Base.show(io::IO, handle::Handle)
    print(io, nameof(typeof(handle)), "(", isopen(handle) ? describe(handle) : "closed", ")")
end

const Name = Union{Symbol,AbstractString}

"Calls a function whose last parameter takes a result of type `T`, and returns that."
function result(::Type{T}, call, arguments...) where {T}
    place = Ref{T}()
    call(arguments..., place)
    return place[]
end

"The results of a function that is called once to count them, and again to fill an array."
function counted(::Type{T}, call, arguments...) where {T}
    values = Vector{T}(undef, result(Csize_t, call, arguments..., C_NULL, 0))
    result(Csize_t, call, arguments..., values, length(values))
    return values
end

"The names in one of a handle's lists."
function listed(name_at, handle::Handle)
    names = Symbol[]
    GC.@preserve handle while (name = name_at(handle, length(names))) != C_NULL
        push!(names, Symbol(unsafe_string(name)))
    end
    return names
end

doubles(values::AbstractArray{<:Real}) = convert(Array{Float64}, values)
doubles(value::Real) = Float64[value]
doubles(::Nothing) = C_NULL

"The length that the arrays share. C is told only one."
function common_length(first, others...)
    all(other -> isnothing(other) || length(other) == length(first), others) ||
        throw(DimensionMismatch("the arrays must all have $(length(first)) values"))
    return length(first)
end
