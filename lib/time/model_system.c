/* The model as the system that integrators advance. */
#include "time/driver.h"

static flow_model *model_of(const swe_system *system) {
    return ((const time_driver *)system)->model;
}

static swe_status run_sweep(swe_system *system, sweep *job, entry *rates) {
    time_driver *driver = (time_driver *)system;
    flow_model *model = driver->model;
    const moment when = moment_in_step(model, midway_time(job), system->step_start);
    TRY(swi_model_set_conditions(model, when, &job->from->water));
    swi_forcing_apply(&model->forcing, model->op->active, when, job);
    const strategy by = strategy_of(driver);
    if (system->attempting && by.kind->before_sweep)
        TRY(by.kind->before_sweep(driver, by.own, job));
    TRY(swi_model_sweep(model, model->op, &model->numerics, job));
    if (!rates) return SWE_OK;
    system->face_fluxes += job->face_fluxes;
    return swi_model_book(model, when, job, 0, rates);
}

static swe_status check(swe_system *system, vector *state) {
    return swi_model_check(model_of(system), state);
}

/* In m; or in a channel, m². */
#define THICKEST_DOUBT 0.01

/* A step's error is absolute, so in water that is not much deeper than the tolerance, q / h says
 * nothing. It is faded out there, after Kurganov and Petrova (2007). */
static double trusted_share(const swe_system *system, double mass) {
    const double share = clamp(mass / lesser(10 * system->tolerance, THICKEST_DOUBT), 0, 1);
    return share * share;
}

static bool stand_in(swe_system *system, const vector *rough, vector *valid) {
    const double *mass = rough->water.of[MASS];
    size_t cell = 0;
    while (cell < system->cell_count && (mass[cell] == 0 || trusted_share(system, mass[cell]) == 1))
        cell++;
    if (cell == system->cell_count) return false;
    for (cell = 0; cell < system->cell_count; cell++) {
        const double share = trusted_share(system, mass[cell]);
        for (size_t n = MOMENTUM_X; n < system->fields; n++)
            valid->water.of[n][cell] = share * rough->water.of[n][cell];
        valid->water.of[MASS][cell] = greater(0, mass[cell]);
    }
    swi_vector_use_all(valid, &system->tiles);
    return true;
}

/* A negative depth that remains fails the check, so that the step is taken again. */
static void repair(swe_system *system, vector *result) {
    if (swi_redistribute_all(system, model_of(system)->mesh, result))
        stand_in(system, result, result);
}

/* Rain, inflows and losses are left out of the Jacobian. So is the way in which a side in 2D shares
 * its flow among its faces, which would tie all its cells together. */
static swe_status probe(swe_system *system, double time, bool perturbed, vector *state,
                        vector *rate, double *outflows) {
    flow_model *model = model_of(system);
    const boundary_set *set = &model->boundaries;
    if (!perturbed || dimensions_of(model->mesh) == 1)
        TRY(swi_model_set_conditions(model, moment_in_step(model, time, system->step_start),
                                     &state->water));
    sweep job = rate_sweep(time, system->friction, state, rate);
    job.fed = model->forcing.fed;
    model->numerics.drops_slopes = system->is_probed_flat;
    const swe_status status = swi_model_sweep(model, model->op, &model->numerics, &job);
    model->numerics.drops_slopes = false;
    TRY(status);
    system->face_fluxes += job.face_fluxes;
    for (size_t k = 0; k < model->mesh->boundary_face_count; k++)
        if (is_outlet(set, k)) *outflows++ = set->flow[k];
    return SWE_OK;
}

/* The momentum of a speed of 1 m/s stands in for one that is zero. */
static cell_water typical(const swe_system *system, cell_water held) {
    (void)system;
    const double mass = held.of[MASS];
    if (mass <= DRY_DEPTH) return (cell_water){{0}};
    return (cell_water){{mass, mass + fabs(held.of[MOMENTUM_X]), mass + fabs(held.of[MOMENTUM_Y])}};
}

/* |u| + c against c, for a Froude number above 0.9. */
static bool is_supercritical(const swe_system *system, size_t cell, cell_water held) {
    const flow_model *model = model_of(system);
    return dimensions_of(model->mesh) == 1 &&
           cfl_rate_in(model, cell, held) >
               1.9 * cfl_rate_in(model, cell, (cell_water){{held.of[MASS]}});
}

static cell_label label(const swe_system *system, size_t cell) {
    return swi_mesh_label(model_of(system)->mesh, cell);
}

const system_kind swi_model_system = {run_sweep, check,   stand_in, repair,
                                      probe,     typical, label,    is_supercritical};
