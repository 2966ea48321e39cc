/* The tiers' lifetime, and the copy of them that outlives a failed step. */
#include "time/refine/hierarchy.h"

#include "core/memory.h"
#include "mesh/channel.h"

void swi_hierarchy_free(void *own) {
    hierarchy *h = own;
    for (tier *t = h->tiers; t < h->tiers + MOST_REFINEMENT_LEVELS; t++) {
        if (t->mesh && t->grid.op) t->grid.op->kind->destroy(t->grid.op);
        swi_grid_free(&t->grid);
        swe_mesh_release(t->mesh);
        swi_water_free(&t->kept.water);
        swe_mesh_release(t->kept.mesh);
        free(t->kept.is_absent);
        free(t->cells);
    }
    free(h->distance);
    free(h->queue);
    free(h->is_flagged);
    swi_water_free(&h->spare);
    *h = (hierarchy){0};
}

static swe_status create_tier(time_driver *driver, tier *t, int halvings) {
    grid *g = &t->grid;
    *g = (grid){.driver = driver, .halvings = halvings};
    if (halvings > 0) {
        g->coarser = &t[-1].grid;
        g->coarser->finer = g;
        TRY(swi_channel_halve(swi_as_channel(g->coarser->mesh), &t->mesh));
        TRY(swi_channel_operator_create(t->mesh, driver->scheme, &g->op));
    } else g->op = driver->model->op;
    g->mesh = halvings > 0 ? t->mesh : driver->mesh;
    TRY(swi_grid_create(g));
    const size_t count = g->mesh->cell_count;
    t->cells = swi_allocate(count, sizeof *t->cells);
    TRY(g->mesh->kind->copy_with_bed(g->mesh, g->mesh->bed, &t->kept.mesh));
    t->kept.is_absent = swi_allocate(count, sizeof *t->kept.is_absent);
    if (!t->cells || !t->kept.is_absent) return SWE_NO_MEMORY;
    memset(t->kept.is_absent, halvings > 0, count);
    return swi_water_allocate(count, true, &t->kept.water);
}

static swe_status create(time_driver *driver, hierarchy *h, int count) {
    for (int k = 0; k < count; k++) TRY(create_tier(driver, &h->tiers[k], k));
    const size_t finest = driver->mesh->cell_count << (count - 1);
    h->distance = swi_allocate(finest / 2, sizeof *h->distance);
    h->queue = swi_allocate(finest, sizeof *h->queue);
    h->is_flagged = swi_allocate(finest / 2, sizeof *h->is_flagged);
    if (!h->distance || !h->queue || !h->is_flagged) return SWE_NO_MEMORY;
    TRY(swi_water_allocate(finest, true, &h->spare));
    h->count = count;
    return SWE_OK;
}

/* A new structure or periodic boundary may lie at the edge of a patch, so the patches are made
 * again whenever the links change. */
swe_status swi_hierarchy_prepare(time_driver *driver, void *own) {
    hierarchy *h = own;
    const int count = (int)driver->control.refinement_levels;
    if (h->count != count) {
        swi_hierarchy_free(h);
        TRY(create(driver, h, count));
    }
    for (int k = 0; k < count; k++) TRY(swi_grid_prepare(&h->tiers[k].grid));
    const node_graph *base = &h->tiers[0].grid.graph;
    const size_t links[] = {2 * most_borders(base), driver->model->numerics.cut_count};
    if (memcmp(links, h->links, sizeof links) != 0) h->steps_to_regrid = 0;
    memcpy(h->links, links, sizeof links);
    return SWE_OK;
}

void swi_tier_list(tier *t) {
    const grid *g = &t->grid;
    const uint8_t *first = g->is_ahead, *end = first + g->graph.count;
    size_t count = 0, own = 0;
    for (int covered = false; covered <= true; covered++) {
        own = count;
        for (const uint8_t *at = first; (at = memchr(at, false, (size_t)(end - at)));)
            for (; at < end && !*at; at++)
                if (is_covered(g, (size_t)(at - first)) == covered)
                    t->cells[count++] = (uint32_t)(at - first);
    }
    t->present = (node_list){t->cells, count};
    t->own = (node_list){t->cells, own};
    t->covered = (node_list){t->cells + own, count - own};
}

void swi_hierarchy_commit(time_driver *driver, void *own) {
    hierarchy *h = own;
    for (tier *t = h->tiers; t < h->tiers + h->count; t++) {
        const grid *g = &t->grid;
        const water *now = t->mesh ? &start_of(g)->water : &driver->state->water;
        for (size_t k = 0; k < t->present.count;) {
            const span cells = next_run(&g->graph, t->present, &k);
            copy_cells(&t->kept.water, now, cells);
            memcpy(t->kept.mesh->bed + cells.from, g->mesh->bed + cells.from,
                   span_length(cells) * sizeof(double));
        }
        memcpy(t->kept.is_absent, g->is_ahead, g->graph.count);
        t->kept.cfl_rate = t->cfl_rate;
    }
    h->steps_to_regrid = h->next_steps_to_regrid;
    h->is_as_kept = true;
}

bool swi_is_as_kept(const hierarchy *h, size_t base_cell) {
    const water *now = &h->tiers[0].grid.driver->state->water, *kept = &h->tiers[0].kept.water;
    return now->of[MASS][base_cell] == kept->of[MASS][base_cell] &&
           now->of[MOMENTUM_X][base_cell] == kept->of[MOMENTUM_X][base_cell];
}

bool swi_hierarchy_restore(hierarchy *h) {
    for (tier *t = h->tiers; t < h->tiers + h->count; t++) {
        grid *g = &t->grid;
        const size_t count = g->graph.count;
        swi_grid_begin(g);
        if (h->is_as_kept && t->mesh) continue;
        copy_cells(&start_of(g)->water, t->mesh ? &t->kept.water : &g->driver->state->water,
                   (span){0, (int)count});
        memcpy(g->is_ahead, t->kept.is_absent, count);
        if (t->mesh) memcpy(t->mesh->bed, t->kept.mesh->bed, count * sizeof(double));
    }
    h->is_as_kept = false;
    bool is_edited = false;
    for (size_t cell = 0; cell < h->tiers[0].grid.graph.count; cell++) {
        if (swi_is_as_kept(h, cell)) continue;
        is_edited = true;
        for (int k = 1; k < h->count; k++)
            memset(h->tiers[k].grid.is_ahead + (cell << k), true, (size_t)1 << k);
    }
    return is_edited;
}
