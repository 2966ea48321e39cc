/* A sweep of a grid's part: with the water round it, and the driver's boundaries and forcing. */
#include "mesh/channel.h"
#include "time/local/grid.h"

/* Each exchange is a rate for each metre, so a cell's halves have the same. */
static void spread_exchanges(const grid *g, sweep *job) {
    const run_list *near = &g->chosen.part.zones[NEAR];
    for (size_t k = 0; k < EXCHANGES; k++) {
        exchange *e = &job->exchanges[k];
        if (!e->field) continue;
        for (const span *run = near->runs; run < near->runs + near->count; run++)
            for (int cell = run->from; cell < run->to; cell++)
                g->spread[k][cell] = e->field[cell >> g->halvings];
        e->field = g->spread[k];
        if (e->taken) e->taken = g->spread[SPREAD_TAKEN];
    }
}

static void gather_taken(const grid *g) {
    const run_list *own = &g->chosen.part.zones[OWN];
    for (const span *run = own->runs; run < own->runs + own->count; run++)
        for (int cell = run->from; cell < run->to; cell++)
            g->driver->model->forcing.taken[cell >> g->halvings] +=
                g->spread[SPREAD_TAKEN][cell] / (1 << g->halvings);
}

static double rain_on_part(const grid *g, const exchange *rain) {
    const run_list *own = &g->chosen.part.zones[OWN];
    running_sum rained = {0};
    for (const span *run = own->runs; run < own->runs + own->count; run++)
        for (size_t cell = (size_t)run->from; cell < (size_t)run->to; cell++)
            sum_add(&rained, rain->field[cell] * g->mesh->kind->cell_size(g->mesh, cell));
    return rain->scale * sum_value(rained);
}

swe_status swi_grid_sweep(swe_system *system, sweep *job, entry *rates) {
    grid *g = (grid *)system;
    time_driver *driver = g->driver;
    boundary_set *set = &driver->model->boundaries;
    const moment when = {midway_time(job), system->step_start};
    swi_fill_outsiders(g, job->from, job->time);
    if (job->predicted != job->from) swi_fill_outsiders(g, job->predicted, job->time + job->dt);
    job->midway = g->op->stencil.keeps_slopes && when.time > job->time ? &g->midway : job->from;
    if (job->midway != job->from) swi_fill_outsiders(g, job->midway, when.time);

    swi_structures_set_time(&driver->model->structures, when, g->numerics.gravity);
    for (boundary *b = set->all; b < set->all + set->count; b++)
        if (is_near(g, b))
            TRY(swi_model_set_boundary(
                driver->model, b, (stencil_water){g->mesh, &g->numerics, &job->from->water}, when));
    swi_forcing_apply(&driver->model->forcing, driver->model->op->active, when, job);
    if (g->halvings > 0) spread_exchanges(g, job);
    /* A channel's operator sums its own rain. */
    if (job->exchanges[RAIN].field && !swi_as_channel(g->mesh))
        job->rained = rain_on_part(g, &job->exchanges[RAIN]);
    job->border_flow = g->border_flow;
    TRY(swi_model_sweep(driver->model, g->op, &g->numerics, job));

    driver->system.face_fluxes += job->face_fluxes;
    if (g->halvings > 0 && job->exchanges[SINK].field) gather_taken(g);
    TRY(swi_model_book(driver->model, when, job, g->halvings, rates));
    swi_measure_borders(g, job, rates + driver->model->accounts);
    return SWE_OK;
}

swe_status swi_grid_check(swe_system *system, vector *state) {
    const grid *g = (const grid *)system;
    if (!state->finalised) TRY(g->op->kind->finalise(g->op, &g->numerics, state));
    if (isfinite(state->cfl_rate)) return SWE_OK;
    const run_list *own = &g->chosen.part.zones[OWN];
    for (const span *run = own->runs; run < own->runs + own->count; run++)
        for (size_t cell = (size_t)run->from; cell < (size_t)run->to; cell++)
            if (!isfinite(g->op->kind->cfl_rate(g->op, g->numerics.gravity, cell,
                                                water_in_cell(&state->water, cell))))
                return swi_not_valid(g->mesh, &state->water, cell);
    return swi_not_valid(g->mesh, &state->water, (size_t)own->runs[0].from);
}
