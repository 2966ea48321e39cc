/* A grid's lifetime, and the step of one subdomain. */
#include "time/local/grid.h"

#include "mesh/channel.h"

static size_t padded_cells(const grid *g) {
    const int shift = g->op->stencil.node_shift;
    return (((g->mesh->cell_count - 1) >> shift) + 1) << shift;
}

/* Whether a sweep of the subdomain needs a boundary's conditions. */
static bool is_near(const grid *g, const boundary *b) {
    const subdomain *p = &g->chosen.domain;
    const int sloped = p->stencil.keeps_slopes ? 0 : p->stencil.near;
    for (size_t k = 0; b->type != WALL && b->type != PERIODIC && k < b->face_count; k++)
        if (ring_of(p, faces_on(&g->model->boundaries, g->mesh)[b->faces[k]].cell) <= sloped)
            return true;
    return false;
}

/* Each exchange is a rate for each metre, so a cell's halves have the same. */
static void spread_exchanges(const grid *g, sweep *job) {
    const run_list *near = &g->chosen.domain.zones[NEAR];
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
    const run_list *own = &g->chosen.domain.zones[OWN];
    for (const span *run = own->runs; run < own->runs + own->count; run++)
        for (int cell = run->from; cell < run->to; cell++)
            g->model->forcing.inflows.taken[cell >> g->halvings] +=
                g->spread[SPREAD_TAKEN][cell] / (1 << g->halvings);
}

static double rain_on_own(const grid *g, const exchange *rain) {
    const run_list *own = &g->chosen.domain.zones[OWN];
    running_sum rained = {0};
    for (const span *run = own->runs; run < own->runs + own->count; run++)
        for (size_t cell = (size_t)run->from; cell < (size_t)run->to; cell++)
            sum_add(&rained, rain->field[cell] * g->mesh->kind->cell_size(g->mesh, cell));
    return rain->scale * sum_value(rained);
}

/* A sweep of the subdomain, with the water around it and the boundaries near it. */
static swe_status sweep_subdomain(swe_system *system, sweep *job, entry *rates) {
    grid *g = (grid *)system;
    boundary_set *set = &g->model->boundaries;
    const moment when = {midway_time(job), system->step_start};
    swi_fill_halo(g, job->from, job->time);
    if (job->predicted != job->from) swi_fill_halo(g, job->predicted, job->time + job->dt);
    job->midway = g->op->stencil.keeps_slopes && when.time > job->time ? &g->midway : job->from;
    if (job->midway != job->from) swi_fill_halo(g, job->midway, when.time);

    swi_structures_set_time(&g->model->structures, when);
    set_wind_time(&g->model->wind, when);
    for (boundary *b = set->all; b < set->all + set->count; b++)
        if (is_near(g, b))
            TRY(swi_model_set_boundary(
                g->model, b, (stencil_water){g->mesh, &g->numerics, &job->from->water}, when));
    TRY(swi_forcing_apply(&g->model->forcing, g->model->op, when, job));
    if (g->halvings > 0) spread_exchanges(g, job);
    /* A channel's operator sums its own rain. */
    if (job->exchanges[RAIN].field && !swi_as_channel(g->mesh))
        job->rained = rain_on_own(g, &job->exchanges[RAIN]);
    TRY(swi_model_sweep(g->model, g->op, &g->numerics, job));

    g->driver->system.face_fluxes += job->face_fluxes;
    if (g->halvings > 0 && job->exchanges[SINK].field) gather_taken(g);
    TRY(swi_model_book(g->model, when, job, g->halvings, rates));
    swi_book_faces(&g->chosen.domain.interfaces, rates + g->model->entry_count);
    return SWE_OK;
}

static swe_status check_subdomain(swe_system *system, vector *state) {
    const grid *g = (const grid *)system;
    if (!state->finalised) TRY(g->op->kind->finalise(g->op, &g->numerics, state));
    if (isfinite(state->cfl_rate)) return SWE_OK;
    const run_list *own = &g->chosen.domain.zones[OWN];
    for (const span *run = own->runs; run < own->runs + own->count; run++)
        for (size_t cell = (size_t)run->from; cell < (size_t)run->to; cell++)
            if (!isfinite(g->op->kind->cfl_rate(g->op, g->numerics.gravity, cell,
                                                water_in_cell(&state->water, cell))))
                return swi_not_valid(g->mesh, &state->water, cell);
    return swi_not_valid(g->mesh, &state->water, (size_t)own->runs[0].from);
}

static cell_label label(const swe_system *system, size_t cell) {
    return swi_mesh_label(((const grid *)system)->mesh, cell);
}

swe_status swi_grid_create(grid *g) {
    static const system_kind kind = {
        .sweep = sweep_subdomain, .check = check_subdomain, .label = label};
    const size_t cells = g->mesh->cell_count, nodes = padded_cells(g) >> g->op->stencil.node_shift;
    g->model = g->driver->model;
    g->numerics = g->model->numerics;
    TRY(swi_system_create_on(&g->system, &kind, g->mesh, g->op, &g->numerics));
    TRY(swi_water_allocate(cells, g->system.has_face_flow, &start_of(g)->water));
    for (size_t k = 0; k < g->system.vector_count; k++)
        swi_vector_use_all(&g->system.vectors[k].values, &g->op->tiles);
    TRY(swi_friction_create(&g->friction, &g->system, g->mesh));
    if (g->op->stencil.keeps_slopes) TRY(swi_vector_allocate(&g->system, &g->midway));
    owned_arrays *o = &g->owned;
    for (size_t k = 0; g->halvings > 0 && k < SPREAD_FIELDS; k++)
        OWN_DOUBLES(o, g->spread[k], cells);
    OWN_DOUBLES(o, g->registers, cells * sizeof(flux_register) / sizeof(double));
    OWN_ITEMS(o, g->kept, padded_cells(g) * MOMENTS * CONSERVED);
    OWN_ITEMS(o, g->halo, nodes);
    OWN_ITEMS(o, g->is_ahead, nodes);
    OWN_ITEMS(o, g->has_register, nodes);
    OWN_ITEMS(o, g->step, nodes);
    for (size_t cell = 0; g->registers && cell < cells; cell++)
        g->registers[cell].per_size = 1 / g->mesh->kind->cell_size(g->mesh, cell);
    return o->status;
}

void swi_grid_free(grid *g) {
    if (g->system.vectors) swi_water_free(&start_of(g)->water);
    swi_system_free(&g->system);
    swi_vector_free(&g->friction.slowed);
    swi_vector_free(&g->midway);
    free_owned(&g->graph.owned);
    free_owned(&g->chosen.owned);
    free_owned(&g->owned);
    free_owned(&g->prepared);
    *g = (grid){0};
}

static void take_numerics(grid *g) {
    g->numerics = g->model->numerics;
    for (size_t n = 0; g->halvings > 0 && n < FACE_SETS; n++) g->numerics.sets[n] = &g->sets[n];
    g->numerics.within = &g->chosen.domain;
    if (g->halvings > 0 && g->numerics.roughness)
        g->numerics.roughness = g->spread[SPREAD_ROUGHNESS];
    g->system.friction = g->driver->system.friction;
}

/* The copy has the faces of the cells' outermost halves, and shares all else with the whole. */
static swe_status halve_set(grid *g, const face_set *whole, face_set *copy) {
    const size_t count = start_of_group(whole, whole->count);
    *copy = *whole;
    if (!OWN_ITEMS(&g->prepared, copy->faces, count)) return SWE_NO_MEMORY;
    for (size_t k = 0; k < count; k++) {
        const mesh_face at = whole->faces[k];
        const uint32_t is_last = at.side == DOWNSTREAM;
        copy->faces[k] = (mesh_face){((at.cell + is_last) << g->halvings) - is_last, at.side};
    }
    return SWE_OK;
}

swe_status swi_grid_prepare(grid *g) {
    free_owned(&g->prepared);
    take_numerics(g);
    if (g->halvings > 0) {
        for (size_t cell = 0; g->numerics.roughness && cell < g->mesh->cell_count; cell++)
            g->spread[SPREAD_ROUGHNESS][cell] = g->model->roughness[cell >> g->halvings];
        for (size_t n = 0; n < FACE_SETS; n++)
            TRY(halve_set(g, g->model->numerics.sets[n], &g->sets[n]));
        TRY(g->op->kind->prepare(g->op, &g->numerics));
    }
    TRY(swi_graph_build(&g->graph, g->mesh, g->op, &g->numerics, &g->model->boundaries));
    g->system.entry_count = 0;
    TRY(swi_system_prepare(&g->system, g->model->entry_count +
                                           ENTRIES_WITH_MOMENTUM * most_interfaces(&g->graph)));
    TRY(swi_subdomain_allocate(&g->chosen, &g->graph, g->op));
    g->chosen.domain.is_ahead = g->is_ahead;
    return SWE_OK;
}

void swi_grid_begin(grid *g) {
    memset(entries_of_step(g->driver), 0, g->model->entry_count * sizeof(entry));
    take_numerics(g);
    for (span rest = {0, (int)g->graph.count}; !is_empty(rest);) {
        const span nodes = next_marked(g->has_register, &rest),
                   cells = cells_of_run(&g->graph, nodes);
        if (is_empty(nodes)) break;
        for (int cell = cells.from; cell < cells.to; cell++)
            g->registers[cell].amount = (cell_water){{0}};
        memset(g->has_register + nodes.from, 0, span_length(nodes));
    }
}

swe_status swi_end_result(const grid *g) {
    vector *result = vector_of(g->driver, SWE_VECTOR_END);
    copy_cells(&result->water, &start_of(g)->water, cells_of_nodes(&g->graph, 0, g->graph.count));
    swi_vector_use_all(result, &g->op->tiles);
    return swi_model_check(g->model, result);
}

/* A boundary sets all its faces at once, from their cells and the next ones inwards. */
void swi_grid_choose(grid *g, node_runs own) {
    const boundary_set *set = &g->model->boundaries;
    swi_subdomain_choose(&g->chosen, &g->graph, own);
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        for (size_t k = 0, count = is_near(g, b) ? b->face_count : 0; k < count; k++) {
            const boundary_face *face = &faces_on(set, g->mesh)[b->faces[k]];
            swi_subdomain_read(&g->chosen, &g->graph, face->cell);
            for (size_t n = 0; n < COUNT_OF(face->inner); n++)
                swi_subdomain_read(&g->chosen, &g->graph, face->inner[n]);
        }
    swi_subdomain_close(&g->chosen, &g->graph, &g->op->tiles);
}

swe_status swi_grid_attempt(grid *g, period step) {
    swi_open_interfaces(g);
    swi_keep_halo(g);
    start_of(g)->finalised = true;
    const swe_status status =
        swi_attempt_with_friction(&g->system, &g->friction, step.from, step.to - step.from, 0);
    swi_restore_halo(g);
    if (status == SWE_OK && g->op->kind->finish)
        g->op->kind->finish(g->op, &g->numerics, end_of(g));
    return status;
}

void swi_grid_accept(grid *g, period step) {
    entry *entries = g->system.vectors[SWE_VECTOR_END].entries, *whole = entries_of_step(g->driver);
    if (g->model->lines.count > 0) swi_book_interfaces(g, entries);
    for (size_t k = 0; k < g->model->entry_count; k++) {
        whole[k].in += entries[k].in;
        whole[k].out += entries[k].out;
    }
    swi_add_to_registers(g, entries + g->model->entry_count);
    set_marks(g->is_ahead, g->chosen.own, true);
    FOR_SPANS (run, g->chosen.own)
        for (period *own = g->step + run->from, *end = g->step + run->to; own < end; own++)
            *own = step;
}
