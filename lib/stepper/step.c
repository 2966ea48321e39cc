/* One step: attempts, retries and the commit. Until the commit nothing of the run has changed. */
#include "core/cpu.h"
#include "stepper/stepper.h"

enum { MOST_RETRIES = 24 };

/* An adaptive step of a lesser Courant number is far too short. */
#define CRAWL 1e-3

/* Bounds a trial step on dry land (s). */
#define LONGEST_TRIAL 1e6

void swi_take_up_water(swe_stepper *stepper) {
    vector *now = vector_of(stepper, SWE_VECTOR_START);
    now->water = stepper->state->water;
    swi_vector_use_all(now, &stepper->op->tiles);
}

swe_status swi_catch_up(swe_stepper *stepper) {
    const swe_state *state = stepper->state;
    vector *now = vector_of(stepper, SWE_VECTOR_START);
    bool edited = stepper->seen_revision != state->revision;
    if (edited) {
        swi_system_forget(&stepper->system);
        swi_take_up_water(stepper);
    }
    const swe_status status = swi_system_check(&stepper->system, now);
    if (status == SWE_RETRY)
        return FAIL(SWE_UNSTABLE, "at time %.10g, %s", state->time, swe_error_message());
    TRY(status);
    if (stepper->steps == 0) {
        TRY(swi_ledger_start(&stepper->ledger, state));
        swi_maxima_start(stepper);
    } else if (edited && !stepper->seeks_steady) {
        swi_maxima_update(stepper, &(interval){state->time, state->time, now, now, {0}});
    }
    stepper->seen_revision = state->revision;
    return SWE_OK;
}

static swe_status failed_at(swe_stepper *stepper, swe_status status) {
    stepper->system.next_dt = 0;
    return FAIL(status == SWE_RETRY ? SWE_UNSTABLE : status, "in the step from time %.10g, %s",
                stepper->state->time, swe_error_message());
}

/* Leaves a good result in the end vector, and `end` at its time. A fixed step is shortened only
 * for an iteration that fails. */
static swe_status attempt_until_good(swe_stepper *stepper, double *end) {
    swe_system *system = &stepper->system;
    const double start = stepper->state->time;
    const strategy by = strategy_of(stepper);
    system->is_fixed = stepper->option[FIXED_DT] > 0;
    system->tolerance = stepper->option[TOLERANCE];
    const bool may_retry = !system->is_fixed || integrator_is(system, SWE_IMPLICIT);
    if (*end <= start) return swi_too_fast(stepper, vector_of(stepper, SWE_VECTOR_START));
    const double rate = vector_of(stepper, SWE_VECTOR_START)->cfl_rate;
    if (!system->is_fixed && system->next_dt > 0 && rate > 0)
        TRY(swi_system_check_progress(system, system->next_dt, CRAWL / rate));
    for (int32_t retries = 0;; retries++) {
        double shorter = (*end - start) / 2; /* unless the strategy knows better */
        const swe_status status = by.kind->attempt(stepper, by.own, *end, retries, &shorter);
        if (status != SWE_RETRY || !may_retry || retries == MOST_RETRIES ||
            start + shorter == start)
            return status;
        stepper->retries++;
        *end = start + shorter;
    }
}

static void adopt_result(swe_stepper *stepper) {
    vector *now = vector_of(stepper, SWE_VECTOR_START), *other = vector_of(stepper, SWE_VECTOR_END);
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
    if (stepper->strategy.kind->commit)
        stepper->strategy.kind->commit(stepper, stepper->strategy.own);
    swi_structures_commit(stepper);
    swi_open_sides_commit(stepper, end - stepper->last_step.start);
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
    swi_open_sides_start(&stepper->boundaries);
    swe_status status = attempt_until_good(stepper, &end);
    if (status != SWE_OK) return failed_at(stepper, status);
    commit(stepper, end);
    stepper->seconds += swi_wall_time() - began;
    return SWE_OK;
}
