/* What a system offers to an integrator. A host's integrator is trusted with nothing. */
#include "stepper/stepper.h"

static swe_status check_vector(const swe_system *system, int32_t number, bool to_write) {
    if (number < 0 || (size_t)number >= system->vector_count)
        return FAIL(SWE_INVALID, "there is no vector %d; the integrator declared %zu work vectors",
                    number, system->vector_count - SWE_VECTOR_WORK);
    if (to_write && number == SWE_VECTOR_START)
        return FAIL(SWE_INVALID, "the vector at the start of the step cannot be written");
    if (!to_write && !system->vectors[number].written)
        return FAIL(SWE_INVALID, "vector %d is read before it is written", number);
    return SWE_OK;
}

static swe_status run_stage(swe_system *system, sweep job, int32_t from, int32_t to) {
    TRY(check_vector(system, from, false));
    TRY(check_vector(system, to, true));
    if (from == to) return FAIL(SWE_INVALID, "a stage cannot read and write vector %d", to);
    if (!isfinite(job.time) || !isfinite(job.dt) || job.dt <= 0)
        return FAIL(SWE_INVALID, "a stage cannot have a time of %g and a dt of %g", job.time,
                    job.dt);
    system_vector *source = &system->vectors[from], *result = &system->vectors[to];
    TRY(swi_system_check(system, &source->values));

    job.from = &source->values;
    job.to = &result->values;
    result->written = false;
    TRY(swi_system_sweep(system, &job, result->entries));
    result->written = true;
    for (size_t k = 0; job.mode != SWEEP_RATE && k < system->stepper->ledger.count; k++)
        result->entries[k] = (entry){source->entries[k].in + job.dt * result->entries[k].in,
                                     source->entries[k].out + job.dt * result->entries[k].out};
    return SWE_OK;
}

static swe_status combine(swe_system *system, const double *weights, const int32_t *vectors,
                          size_t count, int32_t to) {
    REQUIRE(weights);
    REQUIRE(vectors);
    if (count < 1 || count > MOST_TERMS)
        return FAIL(SWE_INVALID, "a combination has from 1 to %d terms, not %zu", MOST_TERMS,
                    count);
    TRY(check_vector(system, to, true));
    swe_stepper *stepper = system->stepper;
    system_vector *sum = &system->vectors[to];
    combination job = {&stepper->op->tiles, stepper->physics.isa, count, weights, {0},
                       &sum->values};
    for (size_t term = 0; term < count; term++) {
        TRY(check_vector(system, vectors[term], false));
        job.terms[term] = &system->vectors[vectors[term]].values;
    }
    for (size_t k = 0; k < stepper->ledger.count; k++) {
        entry total = {0};
        for (size_t term = 0; term < count; term++) {
            total.in += weights[term] * system->vectors[vectors[term]].entries[k].in;
            total.out += weights[term] * system->vectors[vectors[term]].entries[k].out;
        }
        sum->entries[k] = total;
    }
    sum->written = true;
    return swi_vector_combine(stepper->physics.pool, &job);
}

static swe_status check_system(const swe_system *system) {
    if (!system) return FAIL(SWE_INVALID, "the system is null");
    return system->attempting ? SWE_OK : FAIL(SWE_INVALID, "the system is used outside an attempt");
}

static swe_status noted(swe_system *system, swe_status status) {
    if (status != SWE_OK) system->failure = status;
    return status;
}

swe_status swe_system_rate(swe_system *system, double time, int32_t from, int32_t to) {
    TRY(check_system(system));
    sweep job = {.mode = SWEEP_RATE, .time = time, .dt = 1};
    return noted(system, run_stage(system, job, from, to));
}

swe_status swe_system_euler_step(swe_system *system, double time, double dt, int32_t from,
                                 int32_t to) {
    TRY(check_system(system));
    sweep job = {.mode = SWEEP_EULER, .time = time, .dt = dt};
    return noted(system, run_stage(system, job, from, to));
}

swe_status swe_system_predicted_step(swe_system *system, double time, double dt, int32_t from,
                                     int32_t to) {
    TRY(check_system(system));
    sweep job = {.mode = SWEEP_PREDICTED, .time = time, .dt = dt};
    return noted(system, run_stage(system, job, from, to));
}

swe_status swe_system_wave_step(swe_system *system, double time, double dt, int32_t from,
                                int32_t to) {
    TRY(check_system(system));
    if (!(system->stepper->scheme.part[INTEGRATOR].head.traits & SWE_USES_WAVES))
        return noted(
            system,
            FAIL(SWE_INVALID, "an integrator that steps with waves must declare SWE_USES_WAVES"));
    sweep job = {.mode = SWEEP_WAVES, .time = time, .dt = dt};
    return noted(system, run_stage(system, job, from, to));
}

swe_status swe_system_combine(swe_system *system, const double *weights, const int32_t *vectors,
                              size_t count, int32_t to) {
    TRY(check_system(system));
    return noted(system, combine(system, weights, vectors, count, to));
}
