# A Julia function that C calls with a pointer to a `Batch`. It is mutable so as to have an address.
mutable struct Callback{Batch}
    const action::Function
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, callback::Callback) = pointer_from_objref(callback)

# An exception must not pass through C. It leaves the status unfinished, which fails the call.
function dispatch(data::Ptr{Cvoid}, batch::Ptr{Batch}) where {Batch}
    try
        callback = unsafe_pointer_to_objref(data)::Callback{Batch}
        callback.action(batch)
        status = batch + fieldoffset(Batch, Base.fieldindex(Batch, :status))
        unsafe_store!(Ptr{C.swe_status}(status), C.SWE_OK)
    catch thrown
        task_local_storage(THROWN, thrown)
    end
    return nothing
end

"""
Makes a call that may call back. Ctrl-C waits until it can be caught, and a callback that yields
comes back to the same thread, whose message and floating-point mode the library is using.
"""
function calling_back(call, arguments...)
    task = current_task()
    was_sticky = task.sticky
    task.sticky = true
    try
        disable_sigint(() -> call(arguments...))
    finally
        task.sticky = was_sticky
    end
end
