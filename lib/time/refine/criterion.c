/* A host's own choice of the cells to refine. */
#include "time/refine/hierarchy.h"

enum { BATCH = 128 };
enum { AT_X, AT_Y, CELL_SIZE, AT_BED, AT_DEPTH, ALONG, ACROSS, LEVEL_JUMP, INPUTS };

static double level_of(const grid *g, size_t cell) {
    return g->mesh->bed[cell] + depth_in(g, cell);
}

static double level_jump(const grid *g, size_t cell) {
    const node_list beside = nodes_beside(&g->graph, cell);
    double jump = 0;
    for (size_t k = 0; k < beside.count; k++) {
        const double sill = greater(g->mesh->bed[cell], g->mesh->bed[beside.all[k]]);
        jump = greater(jump, fabs(greater(sill, level_of(g, cell)) -
                                  greater(sill, level_of(g, beside.all[k]))));
    }
    return jump;
}

static swe_status ask_host(hierarchy *h, const grid *g, node_list cells, double time) {
    double given[INPUTS][BATCH] = {{0}};
    size_t base_cell[BATCH];
    int32_t refine[BATCH] = {0};
    for (size_t i = 0; i < cells.count; i++) {
        const size_t cell = cells.all[i];
        const cell_water held = water_in_cell(&start_of(g)->water, cell);
        base_cell[i] = host_cell(g->mesh, cell);
        g->mesh->kind->centre(g->mesh, cell, &given[AT_X][i], &given[AT_Y][i]);
        given[CELL_SIZE][i] = g->mesh->kind->cell_size(g->mesh, cell);
        given[AT_BED][i] = g->mesh->bed[cell];
        given[AT_DEPTH][i] = depth_in(g, cell);
        if (given[AT_DEPTH][i] > DRY_DEPTH) given[ALONG][i] = held.of[MOMENTUM_X] / held.of[MASS];
        given[LEVEL_JUMP][i] = level_jump(g, cell);
    }
    swe_refinement_batch batch = {
        sizeof batch,    SWE_UNFINISHED, g->halvings,   cells.count,       time,
        base_cell,       given[AT_X],    given[AT_Y],   given[CELL_SIZE],  given[AT_BED],
        given[AT_DEPTH], given[ALONG],   given[ACROSS], given[LEVEL_JUMP], refine};
    g->driver->control.criterion(g->driver->control.criterion_data, &batch);
    if (batch.status != SWE_OK)
        return FAIL(SWE_HOST_FAILED, "the refinement criterion %s", callback_fault(batch.status));
    for (size_t i = 0; i < cells.count; i++)
        if (refine[i]) h->is_flagged[cells.all[i]] |= BY_CRITERION;
    return SWE_OK;
}

swe_status swi_flag_by_host(hierarchy *h, const tier *t, double time) {
    for (size_t first = 0; first < t->present.count; first += BATCH) {
        const size_t left = t->present.count - first;
        TRY(ask_host(h, &t->grid, (node_list){t->present.all + first, left < BATCH ? left : BATCH},
                     time));
    }
    return SWE_OK;
}
