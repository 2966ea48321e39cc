/* New patches, from the base up: flags, a buffer round them, and clusters that nest. */
#include "time/refine/hierarchy.h"

/* A patch keeps so many cells from the edge of its coarser one, which fill in its halo. Patches
 * that are less than twice as far apart become one. */
enum { MARGIN = 4 };

/* An estimate is not trusted so near the edge of a patch, where it has no neighbours that move. */
enum { EDGE = 2 };

/* The buffer has a cell for each step, and so many more in which the next patch can nest. */
enum { NESTING_ROOM = 3 };

#define UNREACHED UINT32_MAX

enum { HAS_WET = 1, HAS_DRY = 2 };

/* NOLINTNEXTLINE(misc-no-recursion): once for each tier */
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

/* Finds the present cells that are no further than `farthest`. A link's cells are at one place. */
static void measure(const hierarchy *h, const tier *t, origin from, uint32_t farthest) {
    const grid *g = &t->grid;
    size_t queued = 0;
    for (size_t k = 0; k < t->present.count; k++) h->distance[t->present.all[k]] = UNREACHED;
    for (size_t k = 0; k < t->present.count; k++) {
        const uint32_t cell = t->present.all[k];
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

static swe_status flag(hierarchy *h, tier *t, period step) {
    grid *g = &t->grid;
    swi_grid_choose(g, swi_subdomain_runs(&g->chosen, t->present));
    swi_fill_halo(g, NULL);
    for (size_t k = 0; k < t->present.count; k++) {
        const uint32_t cell = t->present.all[k];
        h->is_flagged[cell] =
            is_covered(g, cell) && wetness(g, cell) == (HAS_WET | HAS_DRY) ? BY_SHORE : 0;
        if (!is_covered(g, cell)) swi_prolong(g, cell);
    }
    if (g->driver->control.criterion) return swi_flag_by_host(h, t, step.from);
    TRY(swi_flag_by_error(h, t, step));
    measure(h, t, FROM_EDGES, EDGE);
    for (size_t k = 0; k < t->present.count; k++)
        if (h->distance[t->present.all[k]] != UNREACHED)
            h->is_flagged[t->present.all[k]] &= BY_SHORE;
    return SWE_OK;
}

/* Widening the flags and narrowing them again closes the short gaps. */
static void cluster(const hierarchy *h, const tier *t, uint32_t buffer) {
    const grid *fine = t->grid.finer;
    measure(h, t, FROM_FLAGS, buffer + MARGIN);
    for (size_t k = 0; k < t->present.count; k++)
        h->is_flagged[t->present.all[k]] = h->distance[t->present.all[k]] != UNREACHED;
    measure(h, t, FROM_EDGES_AND_GAPS, MARGIN - 1);
    memset(fine->is_ahead, true, fine->graph.count);
    for (size_t k = 0; k < t->present.count; k++) {
        const size_t cell = t->present.all[k];
        if (h->distance[cell] == UNREACHED) memset(fine->is_ahead + 2 * cell, false, 2);
    }
}

swe_status swi_regrid(hierarchy *h, period step, int steps) {
    for (int k = 0; k + 1 < h->count; k++) {
        tier *t = &h->tiers[k];
        swi_tier_list(t);
        if (t->present.count > 0)
            TRY(flag(h, t, (period){step.from, step.from + (step.to - step.from) / (1 << k)}));
        cluster(h, t, ((uint32_t)steps << k) + NESTING_ROOM);
    }
    return SWE_OK;
}
