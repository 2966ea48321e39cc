"""
    advance!(stepper, time)
    advance!(after_step, stepper, time)

Steps until exactly `time` (s). `after_step` gets the `time`, `dt` and `steps` reached, and may do
anything but step. If it throws, or on Ctrl-C, the run stops at a whole step and can go on later.
"""
function advance!(stepper::Stepper, time::Real)
    # A callback after every step might steer the run, and so would hold adaptive steps short.
    every = result(Float64, C.swe_stepper_get_option, stepper, "progress_every")
    set_options!(stepper; progress_every=max(every, 0.01))
    try
        return advance!(Returns(nothing), stepper, time)
    finally
        isopen(stepper) && set_options!(stepper; progress_every=every)
    end
end

function advance!(after_step, stepper::Stepper, time::Real)
    # Even a callback that does nothing lets in Ctrl-C, and other threads' garbage collections.
    callback = Callback{C.swe_progress}() do pointer
        progress = unsafe_load(pointer)
        reenable_sigint() do
            GC.safepoint()
            after_step((time=progress.time, dt=progress.dt, steps=Int(progress.steps)))
        end
    end
    calling_back(advance_with, callback, stepper, time)
    return stepper
end

function advance_with(callback::Callback, stepper::Stepper, time::Real)
    # A call from within the run fails here, before it can take the run's callback away.
    C.swe_stepper_advance(stepper, current_time(stepper))
    slot = @cfunction(dispatch, Cvoid, (Ptr{Cvoid}, Ptr{C.swe_progress}))
    C.swe_stepper_set_progress(stepper, slot, callback)
    try
        GC.@preserve callback C.swe_stepper_advance(stepper, time)
    finally
        isopen(stepper) && C.swe_stepper_set_progress(stepper, C_NULL, C_NULL)
    end
end

"Takes one step, which ends at `limit` (s) at the latest."
function step!(stepper::Stepper, limit::Real=Inf)
    calling_back(C.swe_stepper_step, stepper, limit)
    return stepper
end

"""
Replaces the water by the steady flow for the present boundaries and forcing. Ctrl-C ends the
search, and leaves the water as it was.
"""
function make_steady!(stepper::Stepper)
    interruptibly((slot, data) -> C.swe_stepper_make_steady_with_progress(stepper, slot, data))
    return stepper
end

"Gives `call` a progress callback and its data, which do nothing but let in Ctrl-C."
function interruptibly(call)
    callback = Callback{C.swe_progress}(_ -> reenable_sigint(GC.safepoint))
    slot = @cfunction(dispatch, Cvoid, (Ptr{Cvoid}, Ptr{C.swe_progress}))
    return GC.@preserve callback calling_back(call, slot, callback)
end

"""
    rate!(rates, values, stepper, time)

Evaluates dy/dt for an outside ODE solver, and leaves the run alone. Both arrays have a last
dimension for `depth`, `discharge_x` and `discharge_y`, or a channel's `area` and `discharge_x`.
"""
function rate!(rates::Array{Float64}, values::AbstractArray{<:Real}, stepper::Stepper, time::Real)
    size(rates) == size(values) == (size(stepper)..., size(values)[end]) || throw(DimensionMismatch(
        "the rates and values must both have the size $(size(stepper)) for each field"))
    calling_back(C.swe_stepper_rate, stepper, time, doubles(values), rates, length(rates))
    return rates
end
