/* One step: attempts, retries and the commit. Until the commit nothing of the run has changed. */
#include "core/cpu.h"
#include "stepper/stepper.h"

enum { MOST_RETRIES = 24 };

/* A step is taken again if the waves at its end would have needed one this many times shorter than
 * the integrator's limit, as when a thin sheet is let go on a steep slope. */
#define OVERSHOOT 2.0

/* Bounds a trial step on dry land (s). */
#define LONGEST_TRIAL 1e6

swe_status swi_catch_up(swe_stepper *stepper) {
    const swe_state *state = stepper->state;
    vector *now = vector_of(stepper, SWE_VECTOR_START);
    bool edited = stepper->seen_revision != state->revision;
    if (edited) {
        now->water = state->water;
        swi_vector_use_all(now, &stepper->op->tiles);
    }
    if (swi_system_check(&stepper->system, now) != SWE_OK)
        return FAIL(SWE_UNSTABLE, "at time %.10g, %s", state->time, swe_error_message());
    if (stepper->steps == 0) {
        swi_ledger_start(&stepper->ledger, state);
        swi_maxima_start(stepper);
    } else if (edited && !stepper->frozen) {
        swi_maxima_update(stepper, &(interval){state->time, state->time, now, now});
    }
    stepper->seen_revision = state->revision;
    return SWE_OK;
}

static swe_status integrate(swe_stepper *stepper, swe_attempt *step) {
    swe_system *system = &stepper->system;
    const plugin *method = &stepper->scheme.part[INTEGRATOR];
    system->attempting = true;
    method->integrator.attempt(method->data, step);
    system->attempting = false;

    if (step->status != SWE_OK && step->status == system->failure) return step->status;
    if (step->status == SWE_RETRY)
        return FAIL(SWE_RETRY, "the integrator '%s' asked for a smaller step", method->name);
    TRY(slot_outcome("integrator", method, step->status));
    if (!system->vectors[SWE_VECTOR_END].written)
        return FAIL(SWE_HOST_FAILED, "the integrator '%s' did not write the end of the step",
                    method->name);
    return swi_system_check(system, vector_of(stepper, SWE_VECTOR_END));
}

static swe_status attempt(swe_stepper *stepper, double dt, int32_t retries) {
    swe_system *system = &stepper->system;
    for (size_t k = 0; k < system->vector_count; k++)
        system->vectors[k].written = k == SWE_VECTOR_START;
    system->step_start = stepper->state->time;
    system->failure = SWE_OK;
    swe_attempt step = {sizeof step, SWE_UNFINISHED, retries, system, system->step_start, dt};
    return swi_attempt_with_friction(stepper, &step, integrate);
}

/* A shorter step if this one overshot, or else `dt`. Under a steady pull the speed grows with the
 * step, so the Courant number grows with its square. */
static double step_within_limit(const swe_stepper *stepper, double dt) {
    double courant = dt * vector_of(stepper, SWE_VECTOR_END)->signal_rate;
    if (courant <= OVERSHOOT * stepper->scheme.part[INTEGRATOR].integrator.courant_limit) return dt;
    return dt * sqrt(swi_stepper_courant(stepper) / courant);
}

static swe_status failed_at(const swe_stepper *stepper, swe_status status) {
    return FAIL(status == SWE_RETRY ? SWE_UNSTABLE : status, "in the step from time %.10g, %s",
                stepper->state->time, swe_error_message());
}

static swe_status too_fast(const swe_stepper *stepper, int number) {
    const vector *state = vector_of(stepper, number);
    size_t cell = swi_system_worst_cell(&stepper->system, state);
    return FAIL(SWE_RETRY, "no step is short enough for the waves in %s, which cross it in %g s",
                swi_mesh_label(stepper->mesh, cell).text, 1 / state->signal_rate);
}

/* Leaves a good result in the end vector, and `end` at its time. */
static swe_status attempt_until_good(swe_stepper *stepper, double *end) {
    const double start = stepper->state->time;
    const bool is_fixed = stepper->option[FIXED_DT] > 0;
    if (*end <= start) return too_fast(stepper, SWE_VECTOR_START);
    for (int32_t retries = 0;; retries++) {
        double dt = *end - start, shorter = dt / 2;
        swe_status status = attempt(stepper, dt, retries);
        if (status == SWE_OK && !is_fixed) {
            shorter = step_within_limit(stepper, dt);
            if (shorter < dt) status = too_fast(stepper, SWE_VECTOR_END);
        }
        if (status != SWE_RETRY || is_fixed || retries == MOST_RETRIES || start + shorter == start)
            return status;
        stepper->retries++;
        *end = start + shorter;
    }
}

static void adopt_result(swe_stepper *stepper) {
    vector *now = vector_of(stepper, SWE_VECTOR_START), *other = vector_of(stepper, SWE_VECTOR_END);
    if (stepper->op->kind->finish) stepper->op->kind->finish(stepper->op, other);
    const vector before = *now;
    *now = *other;
    *other = before;
    stepper->state->water = now->water;
    stepper->seen_revision = ++stepper->state->revision;
}

swe_status swi_take_trial_step(swe_stepper *stepper) {
    double end = 0;
    TRY(swi_choose_step_end(stepper, stepper->state->time + LONGEST_TRIAL, &end));
    swe_status status = attempt_until_good(stepper, &end);
    if (status != SWE_OK) return failed_at(stepper, status);
    adopt_result(stepper);
    return SWE_OK;
}

static void commit(swe_stepper *stepper, double end) {
    swe_state *state = stepper->state;
    adopt_result(stepper);
    stepper->last_step = (interval){state->time, end, vector_of(stepper, SWE_VECTOR_END),
                                    vector_of(stepper, SWE_VECTOR_START)};
    state->time = end;
    swi_structures_commit(stepper);
    stepper->steps++;
    swi_ledger_post(&stepper->ledger, state, stepper->system.vectors[SWE_VECTOR_END].entries);
    swi_maxima_update(stepper, &stepper->last_step);
    swi_gauges_record(stepper, &stepper->last_step);
}

swe_status swi_take_step(swe_stepper *stepper, void *limit) {
    TRY(swi_stepper_prepare(stepper));
    if (*(const double *)limit == stepper->state->time) return SWE_OK;
    const double began = swi_wall_time();
    double end = 0;
    stepper->last_step.before = NULL;
    TRY(swi_catch_up(stepper));
    TRY(swi_choose_step_end(stepper, *(const double *)limit, &end));
    TRY(swi_gauges_reserve(stepper, stepper->state->time, end));
    swe_status status = attempt_until_good(stepper, &end);
    if (status != SWE_OK) return failed_at(stepper, status);
    commit(stepper, end);
    stepper->seconds += swi_wall_time() - began;
    return SWE_OK;
}
