/* Choosing where a step ends: by the Courant number of the water that is there and of the water
 * that is about to come, by the knots of series, and by the host's limit. */
#include "time/driver.h"

/* A step may be stretched by this share to reach its limit, so that no sliver is left. */
#define STRETCH 1e-6
#define FIXED_STRETCH 1e-3 /* the roundings of a million steps add up */

/* Callbacks are asked ahead at this interval (s), or at so many explicit steps if that is less. */
#define LONGEST_INTERVAL 60.0
enum { STEPS_IN_INTERVAL = 50 };

double swi_driver_courant(const time_driver *driver) {
    if (driver->control.cfl > 0) return driver->control.cfl;
    const double eased = is_easing(driver) ? (double)(driver->steps + 1) / EASED_STEPS : 1;
    return eased * swi_scheme_usual_courant(driver->scheme);
}

/* Whether the host has code that cannot be asked ahead: a force, or a progress callback. */
static bool has_unaskable_host(const time_driver *driver) {
    for (size_t k = 0; k < driver->scheme->source_count; k++)
        if (!driver->scheme->sources[k].stock) return true;
    return driver->control.is_steered;
}

/* Shortens a step so that it passes over nothing that a host's code would bring. */
static swe_status limit_by_host(time_driver *driver, double *dt) {
    if (seeks_steady(driver)) return SWE_OK;
    const double spacing =
        lesser(LONGEST_INTERVAL, STEPS_IN_INTERVAL / vector_of(driver, SWE_VECTOR_START)->cfl_rate);
    if (integrator_is(&driver->system, SWE_ADAPTIVE) && driver->control.max_step == 0 &&
        has_unaskable_host(driver))
        *dt = lesser(*dt, spacing);
    return swi_limit_by_callbacks(driver->model, spacing, driver->control.tolerance, dt);
}

/* Beyond the integrator's limit a fixed step would give nonsense, not always an error. */
static swe_status check_fixed_step(const time_driver *driver, double dt) {
    const swe_integrator *integrator = &driver->scheme->part[INTEGRATOR].integrator;
    const vector *now = vector_of(driver, SWE_VECTOR_START);
    const double time = driver->state->time,
                 limit = (1 + FIXED_STRETCH) * integrator->courant_limit;
    double courant = dt * now->cfl_rate;
    double parallel = INFINITY;
    if (courant > limit)
        TRY(swi_rate_of_parallel_flow(driver->mesh, driver->model->numerics.gravity, &now->water,
                                      &parallel));
    courant = lesser(courant, dt * parallel);
    if (courant <= limit) return SWE_OK;
    size_t cell = swi_worst_cell(driver->model, now);
    const swe_status status =
        FAIL(SWE_UNSTABLE,
             "at time %.10g, the fixed 'dt' of %g gives a Courant number of %.3g in %s, and the "
             "limit of '%s' is %g; lower 'dt', or use 'cfl'",
             time, dt, courant, swi_mesh_label(driver->mesh, cell).text, integrator->name,
             integrator->courant_limit);
    return swi_blame_worst(driver->model, now, cell, status);
}

swe_status swi_choose_step_end(time_driver *driver, double limit, double *end) {
    const double start = driver->state->time;
    TRY(swi_rain_catch_up(&driver->model->forcing.rain, driver->mesh, start));
    if (!seeks_steady(driver)) limit = lesser(limit, swi_model_next_knot(driver->model));
    const double most =
        driver->control.max_step > 0 && !seeks_steady(driver) ? driver->control.max_step : INFINITY;
    double dt = lesser(driver->control.dt, most);
    if (dt > 0) {
        TRY(check_fixed_step(driver, lesser(dt, limit - start)));
    } else if (integrator_is(&driver->system, SWE_ADAPTIVE) && driver->system.next_dt > 0) {
        const double courant = driver->control.cfl > 0
                                   ? driver->control.cfl
                                   : driver->system.integrator->integrator.courant_limit;
        dt =
            lesser(driver->system.next_dt, courant / vector_of(driver, SWE_VECTOR_START)->cfl_rate);
        dt = lesser(dt, lesser(most, limit - start));
        TRY(limit_by_host(driver, &dt));
    } else {
        double rate = vector_of(driver, SWE_VECTOR_START)->cfl_rate;
        dt = lesser(limit - start, swi_driver_courant(driver) / rate);
        const double longest =
            lesser(most, rate > 0 ? swi_scheme_longest_step(driver->scheme) : INFINITY);
        dt = lesser(dt, longest);
        TRY(limit_by_host(driver, &dt));
        TRY(swi_limit_by_inflows(driver->model, swi_driver_courant(driver), &dt));
        const strategy by = strategy_of(driver);
        if (by.kind->plan) TRY(by.kind->plan(driver, by.own, &dt));
        dt = lesser(dt, longest);
        if (by.kind->plan) TRY(limit_by_host(driver, &dt));
    }
    /* A steady flow's fluxes depend a little on the step, and a short last one would jolt them. */
    if (driver->control.dt == 0) dt = swi_even_step(dt, limit - start);
    double stretch = driver->control.dt > 0 ? FIXED_STRETCH : STRETCH;
    *end = dt * (1 + stretch) >= limit - start ? limit : start + dt;
    if (isinf(*end))
        return FAIL(SWE_INVALID,
                    "nothing bounds the step, as there is no water; give a finite limit");
    return SWE_OK;
}
