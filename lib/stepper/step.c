/* One step: attempts, retries and the commit. Until the commit nothing of the run has changed. */
#include "core/cpu.h"
#include "stepper/stepper.h"

enum { MOST_RETRIES = 24 };

/* A step is taken again if the waves at its end would have needed one this many times shorter than
 * the integrator's limit, as when a thin sheet is let go on a steep slope. */
#define OVERSHOOT 2.0

/* An adaptive step of a lesser Courant number is far too short. */
#define CRAWL 1e-3

/* Bounds a trial step on dry land (s). */
#define LONGEST_TRIAL 1e6

swe_status swi_catch_up(swe_stepper *stepper) {
    const swe_state *state = stepper->state;
    vector *now = vector_of(stepper, SWE_VECTOR_START);
    bool edited = stepper->seen_revision != state->revision;
    if (edited) {
        swi_system_forget(&stepper->system);
        now->water = state->water;
        swi_vector_use_all(now, &stepper->op->tiles);
    }
    if (swi_system_check(&stepper->system, now) != SWE_OK)
        return FAIL(SWE_UNSTABLE, "at time %.10g, %s", state->time, swe_error_message());
    if (stepper->steps == 0) {
        swi_ledger_start(&stepper->ledger, state);
        swi_maxima_start(stepper);
    } else if (edited && !stepper->frozen) {
        swi_maxima_update(stepper, &(interval){state->time, state->time, now, now, {0}});
    }
    stepper->seen_revision = state->revision;
    return SWE_OK;
}

/* A shorter step if this one overshot, or else `dt`. Under a steady pull the speed grows with the
 * step, so the Courant number grows with its square. */
static double step_within_limit(const swe_stepper *stepper, double dt) {
    double courant = dt * vector_of(stepper, SWE_VECTOR_END)->signal_rate;
    if (courant <= OVERSHOOT * stepper->scheme.part[INTEGRATOR].integrator.courant_limit) return dt;
    return dt * sqrt(swi_stepper_courant(stepper) / courant);
}

static swe_status failed_at(swe_stepper *stepper, swe_status status) {
    stepper->system.next_dt = 0;
    return FAIL(status == SWE_RETRY ? SWE_UNSTABLE : status, "in the step from time %.10g, %s",
                stepper->state->time, swe_error_message());
}

static swe_status too_fast(const swe_stepper *stepper, int number) {
    const vector *state = vector_of(stepper, number);
    size_t cell = swi_system_worst_cell(&stepper->system, state);
    return FAIL(SWE_RETRY, "no step is short enough for the waves in %s, which cross it in %g s",
                swi_mesh_label(stepper->mesh, cell).text, 1 / state->signal_rate);
}

/* A channel's flows through its faces and structures are those of its last sweep. */
static swe_status sweep_the_end(swe_stepper *stepper, double end) {
    swe_system *system = &stepper->system;
    if (!is_1d(stepper->mesh) || !integrator_is(system, SWE_IMPLICIT)) return SWE_OK;
    return swi_system_rate(system, end, &system->vectors[SWE_VECTOR_END],
                           own_vector(system, NEWTON_RATE));
}

/* Leaves a good result in the end vector, and `end` at its time. A fixed step is shortened only
 * for an iteration that fails. */
static swe_status attempt_until_good(swe_stepper *stepper, double *end) {
    swe_system *system = &stepper->system;
    const double start = stepper->state->time;
    system->is_fixed = stepper->option[FIXED_DT] > 0;
    system->tolerance = stepper->option[TOLERANCE];
    const bool may_retry = !system->is_fixed || integrator_is(system, SWE_IMPLICIT);
    if (*end <= start) return too_fast(stepper, SWE_VECTOR_START);
    const double rate = vector_of(stepper, SWE_VECTOR_START)->signal_rate;
    if (!system->is_fixed && system->next_dt > 0 && rate > 0)
        TRY(swi_system_check_pace(system, system->next_dt, CRAWL / rate));
    for (int32_t retries = 0;; retries++) {
        const double dt = *end - start;
        swe_status status = swi_attempt_with_friction(stepper, dt, retries);
        double shorter = swi_system_shorter(system, dt, retries);
        if (status == SWE_OK) {
            shorter = system->is_fixed ? dt : step_within_limit(stepper, dt);
            status =
                shorter < dt ? too_fast(stepper, SWE_VECTOR_END) : sweep_the_end(stepper, *end);
            if (status != SWE_OK) swi_system_forget(system);
        }
        if (status != SWE_RETRY || !may_retry || retries == MOST_RETRIES ||
            start + shorter == start)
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
    stepper->last_step = (interval){state->time,
                                    end,
                                    vector_of(stepper, SWE_VECTOR_END),
                                    vector_of(stepper, SWE_VECTOR_START),
                                    {0}};
    for (int k = 0; k < stepper->system.bend_count; k++)
        stepper->last_step.bends[k] = vector_of(stepper, stepper->system.first_bend + k);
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
