/* Where friction comes in a step: within its sweeps, or as a fractional step. The depth is then
 * fixed, and dq/dt = −drag q |q| / (A R) has the solution q / (1 + t drag |q| / (A R)). */
#include "core/kernel.h"
#include "operator/forces.h"
#include "stepper/stepper.h"

friction_step swi_friction_step_of(const swe_scheme *scheme) {
    if (swi_scheme_has_stock(scheme, FRICTION_STEP, "explicit")) return EXPLICIT_STEP;
    if (swi_scheme_has_stock(scheme, FRICTION_STEP, "split")) return SPLIT_STEP;
    return swi_scheme_has_stock(scheme, FRICTION_STEP, "strang") ? STRANG_STEP : IMPLICIT_STEP;
}

sweep_friction swi_friction_in_sweeps(const swe_stepper *stepper) {
    if (!stepper->physics.roughness || stepper->friction_step >= SPLIT_STEP) return NO_FRICTION;
    return stepper->friction_step == IMPLICIT_STEP ? IMPLICIT_FRICTION : EXPLICIT_FRICTION;
}

typedef struct {
    size_t count;
    double dt;
    const double *area, *radius, *drag;
    double *qx, *qy;
} slowed_strip;

KERNEL(decay, (const slowed_strip *cells), (cells)) {
    const slowed_strip s = *cells;
    FOR_EACH (i, s.count) {
        double qx = s.qx[i], qy = s.qy[i], inertia = greater(TINY, s.area[i] * s.radius[i]);
        double kept = inertia / (inertia + s.dt * s.drag[i] * sqrt(qx * qx + qy * qy));
        s.qx[i] = qx * kept;
        s.qy[i] = qy * kept;
    }
}

typedef struct {
    const swe_stepper *stepper;
    vector *slowed;
    double dt;
} fractional_step;

static swe_status slow_cells(const fractional_step *job, size_t first, size_t count) {
    const swe_mesh *mesh = job->stepper->mesh;
    const physics *with = &job->stepper->physics;
    double *const *of = job->slowed->water.of;
    strip hydraulic_radius, radius, drag, no_flow_across;
    const double *area = of[MASS] + first;
    for (size_t i = 0; is_1d(mesh) && i < count; i++) {
        hydraulic_radius[i] =
            radius_of(swi_section_holding(mesh->kind->cell_section(mesh, first + i), area[i]));
        no_flow_across[i] = 0;
    }
    TRY(swi_find_drag(with, count, is_1d(mesh) ? hydraulic_radius : area, with->roughness + first,
                      radius, drag));
    decay(with->isa, &(slowed_strip){count, job->dt, area, radius, drag, of[MOMENTUM_X] + first,
                                     is_1d(mesh) ? no_flow_across : of[MOMENTUM_Y] + first});
    return SWE_OK;
}

static swe_status slow_tile(void *context, size_t index, size_t worker) {
    (void)worker;
    const fractional_step *job = context;
    const tiling *tiles = &job->stepper->op->tiles;
    const tile t = swi_tile(tiles, index);
    for (int row = t.rows.from; row < t.rows.to; row++) {
        const span wet = job->slowed->used[strip_index(tiles, row, t.across)];
        if (!is_empty(wet))
            TRY(slow_cells(job, cell_index(tiles, row, wet.from), span_length(wet)));
    }
    return SWE_OK;
}

static swe_status slow_down(swe_stepper *stepper, vector *slowed, double dt) {
    slowed->settled = false;
    TRY(swi_pool_run(stepper->physics.pool, stepper->op->tiles.tile_count, slow_tile,
                     &(fractional_step){stepper, slowed, dt}));
    return swi_system_check(&stepper->system, slowed);
}

/* Strang (1968). The state must outlive a failure, so the integrator starts from a slowed copy. */
static swe_status attempt_between_halves(swe_stepper *stepper, double dt, int32_t retries) {
    swe_system *system = &stepper->system;
    vector *start = vector_of(stepper, SWE_VECTOR_START), *slowed = &stepper->slowed;
    const vector state = *start;
    combination copy = {
        &system->tiles, stepper->physics.isa, system->fields, 1, &(double){1}, {start}, slowed};
    TRY(swi_vector_combine(stepper->physics.pool, &copy));
    TRY(slow_down(stepper, slowed, dt / 2));
    *start = *slowed;
    const swe_status status = swi_system_attempt(system, stepper->state->time, dt, retries);
    *start = state;
    TRY(status);
    return slow_down(stepper, vector_of(stepper, SWE_VECTOR_END), dt / 2);
}

swe_status swi_attempt_with_friction(swe_stepper *stepper, double dt, int32_t retries) {
    const bool is_fractional = stepper->physics.roughness && stepper->friction_step >= SPLIT_STEP;
    if (is_fractional && stepper->friction_step == STRANG_STEP)
        return attempt_between_halves(stepper, dt, retries);
    TRY(swi_system_attempt(&stepper->system, stepper->state->time, dt, retries));
    return is_fractional ? slow_down(stepper, vector_of(stepper, SWE_VECTOR_END), dt) : SWE_OK;
}
