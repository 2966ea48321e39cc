/* The time loop, as the host sees it. */
#include "stepper/stepper.h"

static swe_status check_target(const swe_stepper *stepper, double time) {
    if (stepper->running)
        return FAIL(SWE_BUSY, "a stepper cannot be stepped from its own callback");
    if (isnan(time)) return FAIL(SWE_INVALID, "the time to reach is NaN");
    if (time < stepper->state->time)
        return FAIL(SWE_INVALID, "the time to reach, %.17g, is before the state's, %.17g", time,
                    stepper->state->time);
    return SWE_OK;
}

swe_status swe_stepper_step(swe_stepper *stepper, double limit) {
    REQUIRE(stepper);
    TRY(check_target(stepper, limit));
    return swi_stepper_guard(stepper, swi_take_step, &limit);
}

swe_status swe_stepper_set_progress(swe_stepper *stepper, swe_progress_callback callback,
                                    void *data) {
    REQUIRE_IDLE(stepper);
    stepper->progress = callback;
    stepper->progress_data = data;
    return SWE_OK;
}

static swe_status report_progress(swe_stepper *stepper, double target) {
    const double time = stepper->state->time;
    swe_progress progress = {
        sizeof progress, SWE_UNFINISHED, time, target, time - stepper->last_step.start,
        stepper->steps};
    stepper->progress(stepper->progress_data, &progress);
    if (progress.status == SWE_OK) return SWE_OK;
    if (progress.status == SWE_CANCELLED)
        return FAIL(SWE_CANCELLED, "the run was cancelled at time %.10g", time);
    return FAIL(SWE_HOST_FAILED, "at time %.10g, the progress callback %s", time,
                callback_fault(progress.status));
}

static swe_status run_to(swe_stepper *stepper, double time) {
    double reported = stepper->seconds;
    while (stepper->state->time < time) {
        const double every = stepper->option[PROGRESS_EVERY];
        stepper->is_steered = stepper->progress && every == 0;
        const swe_status status = swi_stepper_guard(stepper, swi_take_step, &time);
        stepper->is_steered = false;
        TRY(status);
        double waited = stepper->seconds - reported;
        if (every > 0) TRY(swi_team_reduce_max(stepper->mesh->team, SWE_OK, &waited));
        const bool is_due = waited >= every || stepper->state->time == time;
        if (is_due && stepper->progress && !stepper->released) {
            TRY(report_progress(stepper, time));
            reported = stepper->seconds; /* which falls if the callback winds the run back */
        }
        if (stepper->released) return FAIL(SWE_CANCELLED, "the stepper was released as it ran");
    }
    return SWE_OK;
}

swe_status swe_stepper_advance(swe_stepper *stepper, double time) {
    REQUIRE(stepper);
    TRY(check_target(stepper, time));
    if (isinf(time)) return FAIL(SWE_INVALID, "the time to reach is infinite");
    if (time == stepper->state->time) return swe_stepper_prepare(stepper);
    stepper->running = true;
    swe_status status = run_to(stepper, time);
    swi_stepper_stop_running(stepper);
    return status;
}
