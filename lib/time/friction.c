/* Where friction comes in a step: within its sweeps, or as a fractional step.
 *
 * In a fractional step the depth is fixed, and dq/dt = −drag q |q| / (A R) has the solution
 * q / (1 + t drag |q| / (A R)). */
#include "core/kernel.h"
#include "operator/cells.h"
#include "time/driver.h"

swe_status swi_friction_create(time_friction *made, const swe_system *system,
                               const swe_mesh *mesh) {
    static const char *const names[] = {"implicit", "explicit", "split", "strang"};
    made->mesh = mesh;
    for (friction_step step = IMPLICIT_STEP; step <= STRANG_STEP; step++)
        if (swi_scheme_has_stock(system->with->scheme, FRICTION_STEP, names[step]))
            made->step = step;
    return made->step == STRANG_STEP ? swi_vector_allocate(system, &made->slowed) : SWE_OK;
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
        const double qx = s.qx[i], qy = s.qy[i];
        const double kept = kept_by_exact_friction(greater(TINY, s.area[i] * s.radius[i]),
                                                   s.dt * s.drag[i] * sqrt(qx * qx + qy * qy));
        s.qx[i] = qx * kept;
        s.qy[i] = qy * kept;
    }
}

typedef struct {
    const swe_system *system;
    const swe_mesh *mesh;
    vector *slowed;
    double dt;
} fractional_step;

static swe_status slow_cells(const fractional_step *job, size_t first, size_t count) {
    const swe_mesh *mesh = job->mesh;
    const numerics *with = job->system->with;
    double *const *of = job->slowed->water.of;
    strip hydraulic_radius, radius, drag;
    const double *area = of[MASS] + first;
    for (size_t i = 0; has_tables(mesh) && i < count; i++) {
        const section_row row = mesh->kind->cell_row(mesh, first + i, area[i], true);
        hydraulic_radius[i] = radius_of(wetted_to_area(&row, area[i]));
    }
    TRY(swi_find_drag(with, count, has_tables(mesh) ? hydraulic_radius : area,
                      with->roughness + first, radius, drag));
    decay(with->isa, &(slowed_strip){count, job->dt, area, radius, drag, of[MOMENTUM_X] + first,
                                     of[MOMENTUM_Y] + first});
    return SWE_OK;
}

static swe_status slow_tile(void *context, size_t index, size_t worker) {
    (void)worker;
    const fractional_step *job = context;
    const tiling *tiles = &job->system->tiles;
    const tile t = swi_tile(tiles, index);
    for (int row = t.rows.from; row < t.rows.to; row++) {
        const span wet = job->slowed->used[strip_index(tiles, row, t.across)];
        if (!is_empty(wet))
            TRY(slow_cells(job, cell_index(tiles, row, wet.from), span_length(wet)));
    }
    return SWE_OK;
}

static swe_status slow_run(void *context, size_t index, size_t worker) {
    (void)worker;
    const fractional_step *job = context;
    const span cells = job->system->with->within->zones[OWN].runs[index];
    return slow_cells(job, (size_t)cells.from, span_length(cells));
}

static swe_status slow_down(swe_system *system, const swe_mesh *mesh, vector *slowed, double dt) {
    const numerics *with = system->with;
    fractional_step job = {system, mesh, slowed, dt};
    slowed->finalised = false;
    const run_list *own = with->within ? &with->within->zones[OWN] : NULL;
    TRY(own ? run_tasks(with->pool, own->cells, own->count, slow_run, &job)
            : swi_pool_run(with->pool, system->tiles.tile_count, slow_tile, &job));
    return system->kind->check(system, slowed);
}

/* Strang (1968). The state must outlive a failure, so the integrator starts from a slowed copy. */
static swe_status attempt_after_half(swe_system *system, time_friction *friction, double time,
                                     double dt, int32_t retries) {
    vector *start = &system->vectors[SWE_VECTOR_START].values;
    const vector state = *start;
    combination copy = {&system->tiles, system->with->isa, system->fields,    1,
                        &(double){1},   {start},           &friction->slowed, system->with->within};
    TRY(swi_vector_combine(system->with->pool, &copy));
    TRY(slow_down(system, friction->mesh, &friction->slowed, dt / 2));
    *start = friction->slowed;
    const swe_status status = swi_system_attempt(system, time, dt, retries);
    *start = state;
    return status;
}

swe_status swi_attempt_with_friction(swe_system *system, time_friction *friction, double time,
                                     double dt, int32_t retries) {
    if (!system->with->roughness || friction->step < SPLIT_STEP)
        return swi_system_attempt(system, time, dt, retries);
    const bool is_halved = friction->step == STRANG_STEP;
    TRY(is_halved ? attempt_after_half(system, friction, time, dt, retries)
                  : swi_system_attempt(system, time, dt, retries));
    return slow_down(system, friction->mesh, &system->vectors[SWE_VECTOR_END].values,
                     is_halved ? dt / 2 : dt);
}
