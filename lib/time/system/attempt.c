/* One attempt at a step, and how long the next should be. */
#include "core/error.h"
#include "time/system/system.h"

/* So many adaptive steps in a row may be far too short, as they are after a sudden change. */
enum { LONGEST_CRAWL = 500 };

void swi_system_forget(swe_system *system) {
    memset(system->memory, 0, sizeof system->memory);
    for (size_t k = SWE_VECTOR_WORK; k < system->vector_count; k++)
        system->vectors[k].written = false;
}

static swe_status note_results(swe_system *system, const swe_attempt *step) {
    const char *name = system->integrator->name;
    if (!system->vectors[SWE_VECTOR_END].written)
        return FAIL(SWE_HOST_FAILED, "the integrator '%s' did not write the end of the step", name);
    bool has_bends = step->bend_count >= 0 && step->bend_count <= SWE_MOST_BENDS;
    for (int64_t k = step->first_bend;
         has_bends && k < (int64_t)step->first_bend + step->bend_count; k++)
        has_bends =
            k >= SWE_VECTOR_WORK && k < (int64_t)system->vector_count && system->vectors[k].written;
    if (!has_bends)
        return FAIL(SWE_HOST_FAILED, "the integrator '%s' named bends that it did not write", name);
    system->first_bend = step->first_bend;
    system->bend_count = step->bend_count;
    return SWE_OK;
}

static swe_status refused(const swe_system *system) {
    const char *name = system->integrator->name;
    if (!integrator_is(system, SWE_ADAPTIVE))
        return FAIL(SWE_RETRY, "the integrator '%s' asked for a smaller step", name);
    return FAIL(SWE_RETRY,
                "the integrator '%s' cannot meet the tolerance of %g; its error is greatest in %s",
                name, system->tolerance, system->kind->label(system, system->worst_cell).text);
}

swe_status swi_system_attempt(swe_system *system, double time, double dt, int32_t retries) {
    const plugin *method = system->integrator;
    if (!integrator_is(system, SWE_ADAPTIVE)) swi_system_forget(system);
    system->vectors[SWE_VECTOR_START].written = true;
    system->vectors[SWE_VECTOR_END].written = false;
    system->step_start = time;
    system->failure = SWE_OK;
    if (integrator_is(system, SWE_ADAPTIVE) && !system->is_fixed) system->is_probed_flat = false;

    swe_attempt step = {.size = sizeof step,
                        .status = SWE_UNFINISHED,
                        .retries = retries,
                        .system = system,
                        .time = time,
                        .dt = dt,
                        .tolerance = system->is_fixed ? 0 : system->tolerance,
                        .memory = system->memory};
    system->attempting = true;
    method->integrator.attempt(method->data, &step);
    system->attempting = false;
    system->next_dt = step.next_dt > 0 ? step.next_dt : 0;

    if (step.status != SWE_OK && step.status == system->failure) return step.status;
    if (step.status == SWE_RETRY) return refused(system);
    swe_status status = slot_outcome("integrator", method, step.status);
    if (status == SWE_OK) status = note_results(system, &step);
    vector *result = &system->vectors[SWE_VECTOR_END].values;
    if (status == SWE_OK && is_unguarded(system) && system->kind->repair)
        system->kind->repair(system, result);
    if (status == SWE_OK) status = system->kind->check(system, result);
    if (status != SWE_OK) swi_system_forget(system);
    return status;
}

/* A stiff error hardly shrinks with the step, so after a second failure it is at least halved. */
double swi_system_shorter(const swe_system *system, double dt, int32_t retries) {
    const double proposed = system->next_dt > 0 && system->next_dt < dt ? system->next_dt : dt / 2;
    return retries > 0 ? lesser(proposed, dt / 2) : proposed;
}

double swi_even_step(double dt, double left) {
    const double steps = ceil(left / dt - 1e-6);
    return steps < 100 ? left / greater(1, steps) : dt;
}

swe_status swi_system_check_progress(swe_system *system, double dt, double crawl) {
    system->crawled = dt < crawl ? system->crawled + 1 : 0;
    if (system->crawled < LONGEST_CRAWL) return SWE_OK;
    system->crawled = 0;
    return FAIL(SWE_RETRY,
                "the integrator '%s' needs steps of %.3g s for the tolerance of %g, and "
                "would never end; its error is greatest in %s",
                system->integrator->name, dt, system->tolerance,
                system->kind->label(system, system->worst_cell).text);
}

swe_status swi_system_failed(swe_system *system, swe_status status, double time) {
    system->next_dt = 0;
    return FAIL(status == SWE_RETRY ? SWE_UNSTABLE : status, "in the step from time %.10g, %s",
                time, swe_error_message());
}

void swi_system_start_from(swe_system *system, water values) {
    system->vectors[SWE_VECTOR_START].values.water = values;
    swi_vector_use_all(&system->vectors[SWE_VECTOR_START].values, &system->tiles);
}

water swi_system_adopt_end(swe_system *system) {
    vector *now = &system->vectors[SWE_VECTOR_START].values, before = *now;
    *now = system->vectors[SWE_VECTOR_END].values;
    system->vectors[SWE_VECTOR_END].values = before;
    return now->water;
}
