/* Choosing a strategy, and the plainest one: all cells take the same step. */
#include "core/memory.h"
#include "mesh/channel.h"
#include "time/driver.h"

swe_status swi_too_fast(const time_driver *driver, const vector *state) {
    size_t cell = swi_worst_cell(driver->model, state);
    const swe_status status =
        FAIL(SWE_RETRY, "no step is short enough for the waves in %s, which cross it in %g s",
             swi_mesh_label(driver->mesh, cell).text, 1 / state->cfl_rate);
    return swi_blame_worst(driver->model, state, cell, status);
}

/* Under a steady pull the speed grows with the step, so the Courant number grows with its square.
 */
double swi_step_within_limit(const time_driver *driver, double cfl_rate, double dt) {
    const double courant = dt * cfl_rate;
    if (courant <= OVERSHOOT * driver->scheme->part[INTEGRATOR].integrator.courant_limit) return dt;
    return dt * sqrt(swi_driver_courant(driver) / courant);
}

/* A channel's flows through its faces and structures are those of its last sweep. */
static swe_status sweep_the_end(time_driver *driver, double end) {
    swe_system *system = &driver->system;
    if (!swi_as_channel(driver->mesh) || !integrator_is(system, SWE_IMPLICIT)) return SWE_OK;
    return swi_system_rate(system, end, &system->vectors[SWE_VECTOR_END],
                           own_vector(system, NEWTON_RATE));
}

swe_status swi_attempt_globally(time_driver *driver, void *unused, double end, int32_t retries,
                                double *shorter) {
    (void)unused;
    swe_system *system = &driver->system;
    vector *result = vector_of(driver, SWE_VECTOR_END);
    const double start = driver->state->time, dt = end - start;
    const rubbing friction = {driver->mesh, driver->friction_step, &driver->slowed};
    swe_status status = swi_attempt_with_friction(system, friction, start, dt, retries);
    *shorter = swi_system_shorter(system, dt, retries);
    TRY(status);
    *shorter = system->is_fixed ? dt : swi_step_within_limit(driver, result->cfl_rate, dt);
    status = *shorter < dt ? swi_too_fast(driver, result) : sweep_the_end(driver, end);
    if (status != SWE_OK) swi_system_forget(system);
    else if (driver->model->op->kind->finish)
        driver->model->op->kind->finish(driver->model->op, &driver->model->numerics, result);
    return status;
}

const strategy_kind swi_global_steps = {.attempt = swi_attempt_globally};

static const strategy_kind *wanted_strategy(const time_driver *driver) {
    if (driver->control.refinement_levels > 1) return &swi_refinement;
    if (swi_scheme_has_stock(driver->scheme, LOCAL_STEPPING, "levels")) return &swi_local_levels;
    return swi_scheme_has_stock(driver->scheme, LOCAL_STEPPING, "frozen-flux") ? &swi_frozen_fluxes
                                                                               : &swi_global_steps;
}

void swi_strategy_free(strategy *freed) {
    if (freed->own && freed->kind->free_own) freed->kind->free_own(freed->own);
    free(freed->own);
    *freed = (strategy){&swi_global_steps, NULL};
}

swe_status swi_strategy_prepare(time_driver *driver) {
    const strategy_kind *kind = wanted_strategy(driver);
    if (kind != driver->strategy.kind) {
        void *own = swi_allocate(kind->own_size, 1);
        if (!own) return SWE_NO_MEMORY;
        swi_strategy_free(&driver->strategy);
        driver->model->op->rates = NULL;
        driver->strategy = (strategy){kind, own};
    }
    return kind->prepare ? kind->prepare(driver, driver->strategy.own) : SWE_OK;
}
