"A failed call, with the library's `message` and a `status` such as `LibSWE.C.SWE_INVALID`."
struct SWEError <: Exception
    status::Int32
    message::String
end

Base.showerror(io::IO, failure::SWEError) = print(io, "SWEError: ", failure.message)

# Callbacks run on the task that called the library, so what they throw waits in its storage.
const THROWN = :libswe_thrown

function check(status::Int32)
    status == C.SWE_OK && return nothing
    failure = SWEError(status, unsafe_string(C.swe_error_message()))
    throw(pop!(task_local_storage(), THROWN, failure))
end
