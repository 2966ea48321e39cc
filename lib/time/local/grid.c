/* A grid's lifetime, and the step of one part. */
#include "time/local/grid.h"

#include "core/memory.h"

static size_t padded_cells(const grid *g) {
    const int shift = g->op->stencil.node_shift;
    return (((g->mesh->cell_count - 1) >> shift) + 1) << shift;
}

static cell_label label(const swe_system *system, size_t cell) {
    return swi_mesh_label(((const grid *)system)->mesh, cell);
}

swe_status swi_grid_create(grid *g) {
    static const system_kind part_kind = {
        .sweep = swi_grid_sweep, .check = swi_grid_check, .label = label};
    const swe_system *whole = &g->driver->system;
    const size_t cells = g->mesh->cell_count, nodes = padded_cells(g) >> g->op->stencil.node_shift;
    g->system = (swe_system){.kind = &part_kind,
                             .with = &g->numerics,
                             .integrator = whole->integrator,
                             .tiles = g->op->tiles,
                             .cell_count = cells,
                             .fields = whole->fields,
                             .has_face_flow = whole->has_face_flow};
    TRY(swi_system_create(&g->system));
    TRY(swi_water_allocate(cells, whole->has_face_flow, &start_of(g)->water));
    for (size_t k = 0; k < g->system.vector_count; k++)
        swi_vector_use_all(&g->system.vectors[k].values, &g->op->tiles);
    if (g->driver->friction_step == STRANG_STEP) TRY(swi_vector_allocate(&g->system, &g->slowed));
    for (size_t k = 0; g->halvings > 0 && k < SPREAD_FIELDS; k++) {
        g->spread[k] = swi_allocate_doubles(cells);
        if (!g->spread[k]) return SWE_NO_MEMORY;
    }
    if (g->op->stencil.keeps_slopes) TRY(swi_vector_allocate(&g->system, &g->midway));
    g->owed = (credit *)swi_allocate_doubles(cells * sizeof(credit) / sizeof(double));
    g->outsiders = swi_allocate(nodes, sizeof *g->outsiders);
    g->kept = swi_allocate(padded_cells(g), sizeof(double[MOMENTS][CONSERVED]));
    if (!g->owed || !g->outsiders || !g->kept) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < cells; cell++)
        g->owed[cell].per_size = 1 / g->mesh->kind->cell_size(g->mesh, cell);
    g->is_ahead = swi_allocate(nodes, sizeof *g->is_ahead);
    g->is_owed = swi_allocate(nodes, sizeof *g->is_owed);
    g->step = swi_allocate(nodes, sizeof *g->step);
    return g->is_ahead && g->is_owed && g->step ? SWE_OK : SWE_NO_MEMORY;
}

void swi_grid_free(grid *g) {
    if (g->system.vectors) swi_water_free(&start_of(g)->water);
    swi_system_free(&g->system);
    swi_vector_free(&g->slowed);
    swi_vector_free(&g->midway);
    swi_graph_free(&g->graph);
    swi_subdomain_free(&g->chosen);
    for (size_t k = 0; k < SPREAD_FIELDS; k++) free(g->spread[k]);
    void *arrays[] = {g->cuts,      g->datums, g->is_ahead,    g->is_owed, g->step,
                      g->outsiders, g->kept,   g->border_flow, g->owed};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
    *g = (grid){0};
}

static void take_numerics(grid *g) {
    g->numerics = g->driver->model->numerics;
    g->numerics.cuts = g->cuts;
    g->numerics.within = &g->chosen.part;
    if (g->halvings > 0 && g->numerics.roughness)
        g->numerics.roughness = g->spread[SPREAD_ROUGHNESS];
    g->system.friction = g->driver->system.friction;
}

swe_status swi_grid_prepare(grid *g) {
    const time_driver *driver = g->driver;
    free(g->cuts);
    g->cuts = swi_duplicate(driver->model->numerics.cuts, driver->model->numerics.cut_count,
                            sizeof *g->cuts);
    if (!g->cuts) return SWE_NO_MEMORY;
    for (size_t k = 0; k < driver->model->numerics.cut_count; k++)
        g->cuts[k].cell = ((g->cuts[k].cell + 1) << g->halvings) - 1;
    take_numerics(g);
    if (g->halvings > 0) {
        for (size_t cell = 0; g->numerics.roughness && cell < g->mesh->cell_count; cell++)
            g->spread[SPREAD_ROUGHNESS][cell] = driver->model->roughness[cell >> g->halvings];
        TRY(g->op->kind->prepare(g->op, &g->numerics, driver->model->boundaries.conditions));
    }
    TRY(swi_graph_build(&g->graph, g->mesh, g->op, &g->numerics, &driver->model->boundaries));
    free(g->datums);
    free(g->border_flow);
    g->datums = swi_allocate(most_borders(&g->graph), sizeof *g->datums);
    g->border_flow = swi_allocate(most_borders(&g->graph), sizeof *g->border_flow);
    if (!g->datums || !g->border_flow) return SWE_NO_MEMORY;
    g->system.accounts = 0;
    TRY(swi_system_prepare(&g->system,
                           driver->model->accounts + ENTRIES_OF_BORDER * most_borders(&g->graph)));
    TRY(swi_subdomain_allocate(&g->chosen, &g->graph, g->op));
    g->chosen.part.is_ahead = g->is_ahead;
    return SWE_OK;
}

void swi_grid_begin(grid *g) {
    take_numerics(g);
    for (span rest = {0, (int)g->graph.count}; !is_empty(rest);) {
        const span nodes = next_marked(g->is_owed, &rest), cells = cells_of_run(&g->graph, nodes);
        if (is_empty(nodes)) break;
        for (int cell = cells.from; cell < cells.to; cell++)
            g->owed[cell].amount = (cell_water){{0}};
        memset(g->is_owed + nodes.from, 0, span_length(nodes));
    }
}

void swi_begin_result(time_driver *driver) {
    entry *entries = entries_of_step(driver);
    memset(entries, 0, driver->model->accounts * sizeof *entries);
}

swe_status swi_end_result(const grid *g) {
    vector *result = vector_of(g->driver, SWE_VECTOR_END);
    copy_cells(&result->water, &start_of(g)->water, cells_of_nodes(&g->graph, 0, g->graph.count));
    swi_vector_use_all(result, &g->op->tiles);
    return swi_model_check(g->driver->model, result);
}

/* A boundary sets all its faces at once, from their cells and the next ones inwards. */
void swi_grid_choose(grid *g, node_runs own) {
    const boundary_set *set = &g->driver->model->boundaries;
    swi_subdomain_choose(&g->chosen, &g->graph, own);
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        for (size_t k = 0, count = is_near(g, b) ? b->face_count : 0; k < count; k++) {
            const boundary_face *face = &g->mesh->boundary_faces[b->faces[k]];
            swi_subdomain_read(&g->chosen, &g->graph, face->cell);
            for (size_t n = 0; n < COUNT_OF(face->inner); n++)
                swi_subdomain_read(&g->chosen, &g->graph, face->inner[n]);
        }
    swi_subdomain_close(&g->chosen, &g->graph, &g->op->tiles);
}

swe_status swi_grid_attempt(grid *g, period step) {
    swi_open_borders(g);
    swi_keep_outsiders(g);
    start_of(g)->finalised = true;
    const rubbing friction = {g->mesh, g->driver->friction_step, &g->slowed};
    const swe_status status =
        swi_attempt_with_friction(&g->system, friction, step.from, step.to - step.from, 0);
    swi_restore_outsiders(g);
    if (status == SWE_OK && g->op->kind->finish)
        g->op->kind->finish(g->op, &g->numerics, end_of(g));
    return status;
}

void swi_grid_accept(grid *g, period step) {
    time_driver *driver = g->driver;
    const entry *entries = g->system.vectors[SWE_VECTOR_END].entries;
    entry *whole = entries_of_step(driver);
    for (size_t k = 0; k < driver->model->accounts; k++) {
        whole[k].in += entries[k].in;
        whole[k].out += entries[k].out;
    }
    swi_book_borders(g, entries + driver->model->accounts);
    for (size_t k = 0; k < g->numerics.cut_count; k++)
        if (is_own(&g->chosen.part, g->cuts[k].cell))
            driver->model->numerics.cuts[k].flow = g->cuts[k].flow;
    set_marks(g->is_ahead, g->chosen.own, true);
    FOR_SPANS (run, g->chosen.own)
        for (period *own = g->step + run->from, *end = g->step + run->to; own < end; own++)
            *own = step;
}
