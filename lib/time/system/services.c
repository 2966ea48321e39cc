/* What a system offers to an integrator. Every argument is checked, since it may be a host's. */
#include "core/error.h"
#include "time/system/jacobian.h"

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

/* The numbers of a sweep's vectors. Those that it does not need are `from`. */
typedef struct {
    int32_t base, from, predicted, to;
} operands;

static swe_status take_input(swe_system *system, int32_t number, int32_t to, const vector **input) {
    TRY(check_vector(system, number, false));
    if (number == to) return FAIL(SWE_INVALID, "a stage cannot read and write vector %d", to);
    *input = &system->vectors[number].values;
    return system->kind->check(system, &system->vectors[number].values);
}

static swe_status check_declared(const swe_system *system, sweep_mode mode) {
    const uint64_t traits = system->integrator->head.traits;
    if (mode == SWEEP_WAVES && !(traits & SWE_USES_WAVES))
        return FAIL(SWE_INVALID, "an integrator that steps with waves must declare SWE_USES_WAVES");
    if (mode == SWEEP_SPLIT && !(traits & SWE_USES_SPLITTING))
        return FAIL(SWE_INVALID,
                    "an integrator that steps with split fluxes must declare SWE_USES_SPLITTING");
    return SWE_OK;
}

static swe_status run_stage(swe_system *system, sweep job, operands named) {
    TRY(check_declared(system, job.mode));
    TRY(check_vector(system, named.from, false));
    TRY(check_vector(system, named.to, true));
    if (!isfinite(job.time) || !isfinite(job.dt) || job.dt <= 0)
        return FAIL(SWE_INVALID, "a stage cannot have a time of %g and a dt of %g", job.time,
                    job.dt);
    TRY(take_input(system, named.base, named.to, &job.base));
    TRY(take_input(system, named.predicted, named.to, &job.predicted));
    TRY(take_input(system, named.from, named.to, &job.from));

    system_vector *base = &system->vectors[named.base], *result = &system->vectors[named.to];
    job.friction = system->friction;
    job.to = &result->values;
    result->written = false;
    TRY(system->kind->sweep(system, &job, result->entries));
    result->written = true;
    result->weights = with_latest_sweep(system, base->weights, job.dt);
    for (size_t k = 0; k < system->entry_count; k++)
        result->entries[k] = (entry){base->entries[k].in + job.dt * result->entries[k].in,
                                     base->entries[k].out + job.dt * result->entries[k].out};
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
    system_vector *terms[MOST_TERMS];
    for (size_t term = 0; term < count; term++) {
        TRY(check_vector(system, vectors[term], false));
        terms[term] = &system->vectors[vectors[term]];
    }
    system->vectors[to].written = true;
    return swi_system_combine(system, count, weights, terms, &system->vectors[to]);
}

static swe_status find_rate(swe_system *system, double time, int32_t from, int32_t to) {
    TRY(check_vector(system, from, false));
    TRY(check_vector(system, to, true));
    if (from == to) return FAIL(SWE_INVALID, "a stage cannot read and write vector %d", to);
    if (!isfinite(time)) return FAIL(SWE_INVALID, "a rate cannot have a time of %g", time);
    const swe_status status =
        swi_system_rate(system, time, &system->vectors[from], &system->vectors[to]);
    system->vectors[to].written = status == SWE_OK;
    return status;
}

static swe_status find_norm(swe_system *system, int32_t error, int32_t reference, double *norm) {
    REQUIRE(norm);
    if (system->is_shared)
        return FAIL(SWE_UNSUPPORTED, "a raster that processes share has no norm");
    TRY(check_vector(system, error, false));
    TRY(check_vector(system, reference, false));
    *norm =
        swi_system_norm(system, &system->vectors[error].values, &system->vectors[reference].values);
    return SWE_OK;
}

static swe_status check_implicit(const swe_system *system, double time, double gamma,
                                 int32_t from) {
    if (!system->linear)
        return FAIL(SWE_INVALID, "an integrator that solves equations must declare SWE_IMPLICIT");
    if (!isfinite(time) || !isfinite(gamma) || gamma <= 0)
        return FAIL(SWE_INVALID, "an implicit stage cannot have a time of %g and a gamma of %g",
                    time, gamma);
    return check_vector(system, from, false);
}

static swe_status solve(swe_system *system, double gamma, int32_t from, int32_t to) {
    TRY(check_implicit(system, 0, gamma, from));
    TRY(check_vector(system, to, true));
    if (!system->linear->is_known)
        return FAIL(SWE_INVALID,
                    "there is no Jacobian to solve with; call swe_system_linearise first");
    const swe_status status =
        swi_system_solve(system, gamma, &system->vectors[from], &system->vectors[to]);
    system->vectors[to].written = status == SWE_OK;
    return status;
}

static swe_status solve_stage(swe_system *system, double time, double gamma, int32_t known,
                              int32_t to) {
    TRY(check_implicit(system, time, gamma, known));
    TRY(check_vector(system, to, true));
    TRY(check_vector(system, to, false));
    if (known == to) return FAIL(SWE_INVALID, "a stage cannot read and write vector %d", to);
    return swi_system_implicit_stage(system, time, gamma, &system->vectors[known],
                                     &system->vectors[to]);
}

static swe_status check_system(const swe_system *system) {
    if (!system) return FAIL(SWE_INVALID, "the system is null");
    return system->attempting ? SWE_OK : FAIL(SWE_INVALID, "the system is used outside an attempt");
}

static swe_status noted(swe_system *system, swe_status status) {
    if (status != SWE_OK) system->failure = status;
    return status;
}

static swe_status serve(swe_system *system, sweep_mode mode, double time, double dt,
                        operands named) {
    TRY(check_system(system));
    return noted(system, run_stage(system, (sweep){.mode = mode, .time = time, .dt = dt}, named));
}

swe_status swe_system_rate(swe_system *system, double time, int32_t from, int32_t to) {
    TRY(check_system(system));
    return noted(system, find_rate(system, time, from, to));
}

swe_status swe_system_euler_step(swe_system *system, double time, double dt, int32_t from,
                                 int32_t to) {
    return serve(system, SWEEP_EULER, time, dt, (operands){from, from, from, to});
}

swe_status swe_system_stage(swe_system *system, double time, double dt, int32_t base, int32_t from,
                            int32_t to) {
    return serve(system, SWEEP_EULER, time, dt, (operands){base, from, from, to});
}

swe_status swe_system_predicted_step(swe_system *system, double time, double dt, int32_t from,
                                     int32_t to) {
    return serve(system, SWEEP_PREDICTED, time, dt, (operands){from, from, from, to});
}

swe_status swe_system_wave_step(swe_system *system, double time, double dt, int32_t from,
                                int32_t to) {
    return serve(system, SWEEP_WAVES, time, dt, (operands){from, from, from, to});
}

swe_status swe_system_split_step(swe_system *system, double time, double dt, int32_t from,
                                 int32_t predicted, int32_t to) {
    return serve(system, SWEEP_SPLIT, time, dt, (operands){from, from, predicted, to});
}

swe_status swe_system_combine(swe_system *system, const double *weights, const int32_t *vectors,
                              size_t count, int32_t to) {
    TRY(check_system(system));
    return noted(system, combine(system, weights, vectors, count, to));
}

swe_status swe_system_norm(swe_system *system, int32_t error, int32_t reference, double *norm) {
    TRY(check_system(system));
    return noted(system, find_norm(system, error, reference, norm));
}

swe_status swe_system_linearise(swe_system *system, double time, int32_t at) {
    TRY(check_system(system));
    TRY(noted(system, check_implicit(system, time, 1, at)));
    return noted(system, swi_system_linearise(system, time, &system->vectors[at]));
}

swe_status swe_system_solve(swe_system *system, double gamma, int32_t from, int32_t to) {
    TRY(check_system(system));
    return noted(system, solve(system, gamma, from, to));
}

swe_status swe_system_implicit_stage(swe_system *system, double time, double gamma, int32_t known,
                                     int32_t to) {
    TRY(check_system(system));
    return noted(system, solve_stage(system, time, gamma, known, to));
}
