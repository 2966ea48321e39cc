/* One step from its choice to its commit, and the time loop as the host sees it. */
#include "core/cpu.h"
#include "stepper/stepper.h"

/* The records start with the first step, and after that take in the host's edits. */
static swe_status catch_up(swe_stepper *stepper) {
    swe_state *state = stepper->state;
    const bool is_edited = has_edited_state(&stepper->driver);
    TRY(swi_driver_catch_up(&stepper->driver));
    if (stepper->driver.steps == 0) {
        swi_maxima_start(&stepper->maxima, state);
        return swi_ledger_start(&stepper->ledger, state);
    }
    const vector *now = vector_of(&stepper->driver, SWE_VECTOR_START);
    if (is_edited)
        swi_maxima_update(&stepper->maxima, state,
                          &(interval){state->time, state->time, now, now, {0}});
    return SWE_OK;
}

/* A flow's first record is of the step's start. */
static swe_status start_flows(swe_stepper *stepper) {
    flow_set *flows = &stepper->flows;
    if (!records_flows(flows)) {
        if (flows->all.count > 0) swi_flows_free(flows);
        return SWE_OK;
    }
    TRY(swi_flows_prepare(flows));
    return swi_flows_are_starting(flows) ? swi_stepper_sample_flows(stepper) : SWE_OK;
}

/* Nothing of the run has changed before this, and nothing in it can fail. */
static void commit(swe_stepper *stepper, double end) {
    interval *step = &stepper->last_step;
    *step = swi_driver_commit(&stepper->driver, end);
    swi_model_commit(&stepper->model, entries_of_step(&stepper->driver), step->end - step->start);
    swi_ledger_post(&stepper->ledger, stepper->state, entries_of_step(&stepper->driver));
    swi_maxima_commit(&stepper->maxima, stepper->state, step);
    swi_gauges_commit(&stepper->gauges, step);
    swi_flows_commit(&stepper->flows, step);
}

static swe_status take_step(swe_stepper *stepper, void *limit) {
    TRY(swi_stepper_prepare(stepper));
    if (*(const double *)limit == stepper->state->time) return SWE_OK;
    const double began = swi_wall_time();
    double end = 0;
    stepper->last_step.before = NULL;
    stepper->model.numerics.peaks = swi_maxima_fold(&stepper->maxima, stepper->state);
    TRY(catch_up(stepper));
    TRY(swi_start_breaches(&stepper->model.barriers, stepper->state));
    TRY(start_flows(stepper));
    TRY(swi_choose_step_end(&stepper->driver, *(const double *)limit, &end));
    TRY(swi_gauges_reserve(&stepper->gauges, stepper->state->time, end));
    TRY(swi_flows_reserve(&stepper->flows, stepper->state->time, end));
    TRY(swi_driver_attempt(&stepper->driver, &end));
    commit(stepper, end);
    stepper->driver.seconds += swi_wall_time() - began;
    return SWE_OK;
}

static swe_status allow_local_steps(void *context) {
    swe_stepper *stepper = context;
    stepper->gauges.when.is_traced = true;
    return swi_maxima_allow_trials(&stepper->maxima);
}

static void begin_local_steps(void *context) {
    swe_stepper *stepper = context;
    swi_maxima_begin_trial(&stepper->maxima);
    swi_gauges_forget_traces(&stepper->gauges);
    swi_flows_forget_traces(&stepper->flows);
}

static void see_cells(void *stepper, const interval *step, span cells) {
    swi_maxima_update_trial(&((swe_stepper *)stepper)->maxima, step, cells);
}

static void see_step(void *stepper, const interval *step, cell_test took_it, const void *asked) {
    swi_gauges_trace(&((swe_stepper *)stepper)->gauges, step, took_it, asked);
}

static void see_entries(void *stepper, double from, double to, const entry *passed) {
    swi_flows_trace(&((swe_stepper *)stepper)->flows, from, to, passed);
}

step_observer swi_observer_of(swe_stepper *stepper) {
    return (step_observer){stepper,   allow_local_steps, begin_local_steps,
                           see_cells, see_step,          see_entries};
}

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
    return swi_stepper_guard(stepper, take_step, &limit);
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
        sizeof progress,      SWE_UNFINISHED, time, target, time - stepper->last_step.start,
        stepper->driver.steps};
    stepper->progress(stepper->progress_data, &progress);
    if (progress.status == SWE_OK) return SWE_OK;
    if (progress.status == SWE_CANCELLED)
        return FAIL(SWE_CANCELLED, "the run was cancelled at time %.10g", time);
    return FAIL(SWE_HOST_FAILED, "at time %.10g, the progress callback %s", time,
                callback_fault(progress.status));
}

static swe_status run_to(swe_stepper *stepper, double time) {
    double reported = stepper->driver.seconds;
    while (stepper->state->time < time) {
        const double every = stepper->progress_every;
        stepper->driver.control.is_steered = stepper->progress && every == 0;
        const swe_status status = swi_stepper_guard(stepper, take_step, &time);
        stepper->driver.control.is_steered = false;
        TRY(status);
        double waited = stepper->driver.seconds - reported;
        if (every > 0) TRY(swi_team_reduce_max(stepper->mesh->team, SWE_OK, &waited));
        const bool is_due = waited >= every || stepper->state->time == time;
        if (is_due && stepper->progress && !stepper->released) {
            TRY(report_progress(stepper, time));
            reported = stepper->driver.seconds; /* which falls if the callback winds the run back */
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

typedef struct {
    swe_progress_callback callback;
    void *data;
} listener;

static swe_status make_steady(swe_stepper *stepper, void *context) {
    const listener *host = context;
    TRY(swi_stepper_prepare(stepper));
    stepper->last_step.before = NULL;
    stepper->model.numerics.peaks = (peak_fold){0};
    end_lag(stepper->state);
    TRY(swi_start_breaches(&stepper->model.barriers, stepper->state));
    return swi_driver_make_steady(&stepper->driver, host->callback, host->data);
}

swe_status swe_stepper_make_steady(swe_stepper *stepper) {
    REQUIRE(stepper);
    return swe_stepper_make_steady_with_progress(stepper, NULL, NULL);
}

swe_status swe_stepper_make_steady_with_progress(swe_stepper *stepper,
                                                 swe_progress_callback callback, void *data) {
    REQUIRE(stepper);
    if (stepper->mesh->team)
        return FAIL(SWE_UNSUPPORTED, "a steady flow cannot be sought on a raster that processes "
                                     "share; run until it is steady instead");
    return swi_stepper_guard(stepper, make_steady, &(listener){callback, data});
}
