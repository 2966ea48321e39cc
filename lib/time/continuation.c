/* Pseudo-transient continuation (Kelley and Keyes 1998): linearly implicit Euler steps that grow
 * until they are Newton's iteration for the steady flow. Each conserves water. */
#include "time/driver.h"
#include "time/system/jacobian.h"

enum { MOST_STEPS = 30, MOST_SETBACKS = 8 };

/* Courant numbers, and their factor from step to step. */
#define FIRST_COURANT 30.0
#define LONG_COURANT 1e5
#define LAST_COURANT 1e8
#define GROWTH 6.0

/* As shares of the greatest depth: the change in an explicit step, and in the last long one. */
#define STEADY_RESIDUAL 1e-6
#define STEADY_CHANGE 3e-6

/* A step that multiplies the residual by more than this is taken back. */
#define SETBACK 1.5

/* `b` is a work vector, so the face flows do not count. */
static double distance(const time_driver *driver, const system_vector *a, const system_vector *b) {
    return swi_water_distance(driver->mesh, driver->model->numerics.gravity, &a->values.water,
                              &b->values.water);
}

/* Leaves the rate in NEWTON_RATE. The residual is the change that an explicit step would make. */
static swe_status find_residual(time_driver *driver, system_vector *y, double dt,
                                double *residual) {
    swe_system *system = &driver->system;
    system_vector *rate = own_vector(system, NEWTON_RATE), *next = own_vector(system, PROBE);
    TRY(swi_system_rate(system, driver->state->time, y, rate));
    TRY(swi_system_combine(system, 2, (double[]){1, dt}, (system_vector *[]){y, rate}, next));
    *residual = distance(driver, y, next);
    return SWE_OK;
}

/* next = y + dt (I − dt J)⁻¹ f(y) */
static swe_status step_from(time_driver *driver, system_vector *y, double dt, system_vector *next) {
    swe_system *system = &driver->system;
    system_vector *rate = own_vector(system, NEWTON_RATE);
    if (!system->linear->is_known) TRY(swi_system_linearise(system, driver->state->time, y));
    TRY(swi_system_rate(system, driver->state->time, y, rate));
    TRY(swi_system_solve(system, dt, rate, rate));
    TRY(swi_system_combine(system, 2, (double[]){1, dt}, (system_vector *[]){y, rate}, next));
    system->kind->repair(system, &next->values);
    return swi_model_check(driver->model, &next->values);
}

static swe_status iterate(time_driver *driver, system_vector *y, bool *is_steady) {
    swe_system *system = &driver->system;
    system_vector *next = own_vector(system, NEWTON_STEP);
    const double explicit_dt = 1 / vector_of(driver, SWE_VECTOR_START)->cfl_rate;
    double residual = 0, courant = FIRST_COURANT;
    TRY(find_residual(driver, y, explicit_dt, &residual));
    for (int k = 0, setbacks = 0; k < MOST_STEPS && setbacks < MOST_SETBACKS && !*is_steady; k++) {
        double left = INFINITY;
        swe_status status = step_from(driver, y, courant * explicit_dt, next);
        if (status == SWE_OK) status = find_residual(driver, next, explicit_dt, &left);
        if (status != SWE_OK && status != SWE_RETRY) return status;
        if (!(left <= SETBACK * residual + STEADY_RESIDUAL)) {
            setbacks++;
            courant /= GROWTH;
            continue;
        }
        *is_steady = left < STEADY_RESIDUAL && courant > LONG_COURANT &&
                     distance(driver, y, next) < STEADY_CHANGE;
        TRY(swi_system_combine(system, 1, &(double){1}, &next, y));
        system->linear->is_known = false;
        courant = lesser(LAST_COURANT, courant * GROWTH);
        residual = left;
    }
    return SWE_OK;
}

swe_status swi_solve_for_steady_flow(time_driver *driver, const water **found) {
    swe_system *system = &driver->system;
    system_vector *start = &system->vectors[SWE_VECTOR_START],
                  *y = &system->vectors[SWE_VECTOR_END];
    bool is_steady = false;
    *found = NULL;
    if (start->values.cfl_rate == 0) return SWE_OK;
    system->is_probed_flat = system->linear->is_known = false;
    TRY(swi_system_combine(system, 1, &(double){1}, &start, y));
    system->is_probed_both_ways = true;
    const swe_status status = iterate(driver, y, &is_steady);
    system->is_probed_both_ways = system->linear->is_known = false;
    if (status != SWE_OK || !is_steady) return status == SWE_RETRY ? SWE_OK : status;

    /* The flows through faces and structures are those of the last sweep. */
    driver->model->op->kind->finish(driver->model->op, &driver->model->numerics, &y->values);
    *found = &y->values.water;
    return SWE_OK;
}
