/* New patches, from the base up: flags, a buffer around them, and clusters that nest. */
#include "time/refine/hierarchy.h"

/* A patch keeps so many cells from the edge of its coarser one, which fill in its halo. Patches
 * that are less than twice as far apart become one. */
enum { MARGIN = 4 };

/* An estimate is not trusted so near the edge of a patch, where it has no neighbours that move. */
enum { EDGE = 2 };

/* The buffer has a cell for each step, and so many more in which the next patch can nest. */
enum { NESTING_ROOM = 3 };

#define UNREACHED UINT32_MAX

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

/* The host's own choice of the cells to refine. */
static swe_status flag_by_host(hierarchy *h, const grid_level *level, double time) {
    for (size_t first = 0; first < level->present.count; first += BATCH) {
        const size_t left = level->present.count - first;
        TRY(ask_host(h, &level->grid,
                     (node_list){level->present.all + first, left < BATCH ? left : BATCH}, time));
    }
    return SWE_OK;
}

/* An error counts against the cell's own depth and this share of the greatest, so that films and
 * the tips of fronts are not refined for ever. */
#define FLOOR 0.05

static int order_of(const swe_scheme *scheme) {
    const bool is_sloped =
        scheme->part[RECONSTRUCTION].reconstruction.order > 1 || swi_scheme_corrects_fluxes(scheme);
    return is_sloped && scheme->part[INTEGRATOR].integrator.order > 1 ? 2 : 1;
}

static void copy_own(const grid *g, const water *to, const water *from) {
    const run_list *own = &g->chosen.domain.zones[OWN];
    for (size_t k = 0; k < own->count; k++) copy_cells(to, from, own->runs[k]);
}

/* Leaves two steps of all a level's halves in the end vector of the next. */
static swe_status step_halves(hierarchy *h, const grid_level *level, period step) {
    grid *fine = level->grid.finer;
    memset(fine->is_ahead, true, fine->graph.count);
    for (size_t k = 0; k < 2 * level->present.count; k++) {
        h->queue[k] = 2 * level->present.all[k / 2] + (uint32_t)(k % 2);
        fine->is_ahead[h->queue[k]] = false;
    }
    swi_grid_choose(
        fine, swi_subdomain_runs(&fine->chosen, (node_list){h->queue, 2 * level->present.count}));
    swi_fill_ghosts(fine, NULL);
    const double middle = step.from + (step.to - step.from) / 2;
    TRY(swi_grid_attempt(fine, (period){step.from, middle}));
    copy_own(fine, &h->spare, &start_of(fine)->water);
    copy_own(fine, &start_of(fine)->water, &end_of(fine)->water);
    TRY(swi_grid_attempt(fine, (period){middle, step.to}));
    copy_own(fine, &start_of(fine)->water, &h->spare);
    return SWE_OK;
}

/* The greater of the area's over the area, and of the discharge's over that of a wave. */
static double relative_difference(const grid *g, size_t cell, double floor) {
    const cell_water one = water_in_cell(&end_of(g)->water, cell);
    const double depth = depth_of_mass(g->mesh, cell, one.of[MASS]) + floor;
    const double area = greater(TINY, mass_of_depth(g->mesh, cell, depth));
    const double scale[] = {area,
                            fabs(one.of[MOMENTUM_X]) + area * sqrt(g->numerics.gravity * depth)};
    double greatest = 0;
    for (size_t n = MASS; n <= MOMENTUM_X; n++) {
        const double *two = end_of(g->finer)->water.of[n] + 2 * cell;
        greatest =
            greater(greatest, fabs(0.5 * (two[0] + two[1]) - one.of[n]) / greater(TINY, scale[n]));
    }
    return greatest;
}

/* Richardson's estimate of a step's error. If one step on a level and two on the next differ by d,
 * and the scheme is of order q, the error of the one is d 2^q / (2^q − 1). */
static swe_status flag_by_error(hierarchy *h, grid_level *level, period step) {
    grid *g = &level->grid;
    TRY(swi_grid_attempt(g, step));
    TRY(step_halves(h, level, step));
    const grid *base = &h->levels[0].grid;
    const double floor = FLOOR * swi_greatest_depth(base->mesh, &start_of(base)->water);
    const double ratio = 1 << order_of(g->driver->scheme);
    const double most = g->driver->control.refinement_tolerance * (ratio - 1) / ratio;
    for (size_t k = 0; k < level->present.count; k++)
        if (relative_difference(g, level->present.all[k], floor) > most)
            h->is_flagged[level->present.all[k]] |= BY_CRITERION;
    return SWE_OK;
}

enum { HAS_WET = 1, HAS_DRY = 2 };

/* NOLINTNEXTLINE(misc-no-recursion): once for each level */
static unsigned wetness(const grid *g, size_t cell) {
    if (is_covered(g, cell)) return wetness(g->finer, 2 * cell) | wetness(g->finer, 2 * cell + 1);
    return depth_in(g, cell) > DRY_DEPTH ? HAS_WET : HAS_DRY;
}

static bool is_at_edge(const grid *g, size_t cell) {
    const node_list beside = nodes_beside(&g->graph, cell);
    for (size_t k = 0; k < beside.count; k++)
        if (!is_present(g, beside.all[k])) return true;
    return false;
}

static size_t reach_cell_at(const hierarchy *h, const grid *g, uint32_t cell, uint32_t distance,
                            size_t queued) {
    for (; h->distance[cell] == UNREACHED; cell = g->graph.tied[cell]) {
        h->distance[cell] = distance;
        h->queue[queued++] = cell;
    }
    return queued;
}

typedef enum { FROM_FLAGS, FROM_EDGES, FROM_EDGES_AND_GAPS } origin;

/* Finds the present cells that are no further than `farthest`. Tied cells count as one place. */
static void measure(const hierarchy *h, const grid_level *level, origin from, uint32_t farthest) {
    const grid *g = &level->grid;
    size_t queued = 0;
    for (size_t k = 0; k < level->present.count; k++)
        h->distance[level->present.all[k]] = UNREACHED;
    for (size_t k = 0; k < level->present.count; k++) {
        const uint32_t cell = level->present.all[k];
        if (from == FROM_FLAGS
                ? h->is_flagged[cell]
                : (from == FROM_EDGES_AND_GAPS && !h->is_flagged[cell]) || is_at_edge(g, cell))
            queued = reach_cell_at(h, g, cell, 0, queued);
    }
    for (size_t k = 0; k < queued && h->distance[h->queue[k]] < farthest; k++) {
        const node_list beside = nodes_beside(&g->graph, h->queue[k]);
        for (size_t n = 0; n < beside.count; n++)
            if (is_present(g, beside.all[n]))
                queued = reach_cell_at(h, g, beside.all[n], h->distance[h->queue[k]] + 1, queued);
    }
}

/* Flags some of a level's present cells, which become its grid's subdomain and get all their
 * halves. */
static swe_status flag(hierarchy *h, grid_level *level, period step) {
    grid *g = &level->grid;
    swi_grid_choose(g, swi_subdomain_runs(&g->chosen, level->present));
    swi_fill_ghosts(g, NULL);
    for (size_t k = 0; k < level->present.count; k++) {
        const uint32_t cell = level->present.all[k];
        h->is_flagged[cell] =
            is_covered(g, cell) && wetness(g, cell) == (HAS_WET | HAS_DRY) ? BY_SHORE : 0;
        if (!is_covered(g, cell)) swi_prolong(g, cell);
    }
    if (g->driver->control.criterion) return flag_by_host(h, level, step.from);
    TRY(flag_by_error(h, level, step));
    measure(h, level, FROM_EDGES, EDGE);
    for (size_t k = 0; k < level->present.count; k++)
        if (h->distance[level->present.all[k]] != UNREACHED)
            h->is_flagged[level->present.all[k]] &= BY_SHORE;
    return SWE_OK;
}

/* Widening the flags and narrowing them again closes the short gaps. */
static void cluster(const hierarchy *h, const grid_level *level, uint32_t buffer) {
    const grid *fine = level->grid.finer;
    measure(h, level, FROM_FLAGS, buffer + MARGIN);
    for (size_t k = 0; k < level->present.count; k++)
        h->is_flagged[level->present.all[k]] = h->distance[level->present.all[k]] != UNREACHED;
    measure(h, level, FROM_EDGES_AND_GAPS, MARGIN - 1);
    memset(fine->is_ahead, true, fine->graph.count);
    for (size_t k = 0; k < level->present.count; k++) {
        const size_t cell = level->present.all[k];
        if (h->distance[cell] == UNREACHED) memset(fine->is_ahead + 2 * cell, false, 2);
    }
}

swe_status swi_regrid(hierarchy *h, period step, int steps) {
    for (int k = 0; k + 1 < h->count; k++) {
        grid_level *level = &h->levels[k];
        swi_list_cells(level);
        if (level->present.count > 0)
            TRY(flag(h, level, (period){step.from, step.from + (step.to - step.from) / (1 << k)}));
        cluster(h, level, ((uint32_t)steps << k) + NESTING_ROOM);
    }
    return SWE_OK;
}
