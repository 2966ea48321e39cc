#include "time/driver.h"

/* An adaptive step of a lesser Courant number is far too short. */
#define CRAWL 1e-3

/* Bounds a trial step on dry land (s). */
#define LONGEST_TRIAL 1e6

swe_status swi_driver_create(time_driver *driver, flow_model *model, swe_scheme *scheme,
                             swe_state *state, step_observer observer) {
    *driver = (time_driver){.model = model,
                            .scheme = scheme,
                            .state = state,
                            .mesh = model->mesh,
                            .observer = observer,
                            .friction_step = swi_friction_step_of(scheme),
                            .strategy.kind = &swi_global_steps};
    swe_system *system = &driver->system;
    *system = (swe_system){.kind = &swi_model_system,
                           .with = &model->numerics,
                           .integrator = &scheme->part[INTEGRATOR],
                           .tiles = model->op->tiles,
                           .is_shared = model->mesh->team,
                           .cell_count = model->mesh->cell_count,
                           .fields = 1 + dimensions_of(model->mesh),
                           .has_face_flow = state->water.of[FACE_FLOW]};
    model->boundaries.follows_rivers = !integrator_is(system, SWE_IMPLICIT);
    TRY(swi_system_create(system));
    return driver->friction_step == STRANG_STEP ? swi_vector_allocate(system, &driver->slowed)
                                                : SWE_OK;
}

void swi_driver_free(time_driver *driver) {
    swi_strategy_free(&driver->strategy);
    swi_vector_free(&driver->slowed);
    swi_system_free(&driver->system);
}

swe_status swi_driver_prepare(time_driver *driver) {
    TRY(swi_system_prepare(&driver->system, driver->model->accounts));
    if (is_unguarded(&driver->system)) TRY(swi_couple_model(&driver->system, driver->model));
    driver->system.friction =
        swi_friction_in_sweeps(&driver->model->numerics, driver->friction_step);
    return swi_strategy_prepare(driver);
}

swe_status swi_driver_catch_up(time_driver *driver) {
    if (has_edited_state(driver)) {
        swi_system_forget(&driver->system);
        swi_system_start_from(&driver->system, driver->state->water);
    }
    const swe_status status = swi_model_check(driver->model, vector_of(driver, SWE_VECTOR_START));
    if (status == SWE_RETRY)
        return FAIL(SWE_UNSTABLE, "at time %.10g, %s", driver->state->time, swe_error_message());
    if (status == SWE_OK) driver->seen_revision = driver->state->revision;
    return status;
}

static swe_status attempt_until_good(time_driver *driver, double *end) {
    swe_system *system = &driver->system;
    const double start = driver->state->time;
    const strategy by = strategy_of(driver);
    system->is_fixed = driver->control.dt > 0;
    system->tolerance = driver->control.tolerance;
    if (*end <= start) return swi_too_fast(driver, vector_of(driver, SWE_VECTOR_START));
    const double rate = vector_of(driver, SWE_VECTOR_START)->cfl_rate;
    if (!system->is_fixed && system->next_dt > 0 && rate > 0)
        TRY(swi_system_check_progress(system, system->next_dt, CRAWL / rate));
    for (int32_t retries = 0;; retries++) {
        double shorter = (*end - start) / 2; /* unless the strategy knows better */
        const swe_status status = by.kind->attempt(driver, by.own, *end, retries, &shorter);
        if (!may_retry(system, status, retries) || start + shorter == start) return status;
        driver->retries++;
        *end = start + shorter;
    }
}

swe_status swi_driver_attempt(time_driver *driver, double *end) {
    swi_open_sides_start(&driver->model->boundaries);
    const swe_status status = attempt_until_good(driver, end);
    return status == SWE_OK ? SWE_OK
                            : swi_system_failed(&driver->system, status, driver->state->time);
}

static void adopt_result(time_driver *driver) {
    driver->state->water = swi_system_adopt_end(&driver->system);
    driver->seen_revision = ++driver->state->revision;
}

swe_status swi_take_trial_step(time_driver *driver) {
    double end = 0;
    TRY(swi_choose_step_end(driver, driver->state->time + LONGEST_TRIAL, &end));
    TRY(swi_driver_attempt(driver, &end));
    adopt_result(driver);
    return SWE_OK;
}

interval swi_driver_commit(time_driver *driver, double end) {
    adopt_result(driver);
    interval step = {driver->state->time,
                     end,
                     vector_of(driver, SWE_VECTOR_END),
                     vector_of(driver, SWE_VECTOR_START),
                     {0}};
    for (int k = 0; k < driver->system.bend_count; k++)
        step.bends[k] = vector_of(driver, driver->system.first_bend + k);
    driver->state->time = end;
    if (driver->strategy.kind->commit) driver->strategy.kind->commit(driver, driver->strategy.own);
    driver->steps++;
    return step;
}
