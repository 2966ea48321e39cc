/* The strategy of refinement: its levels' lifetime and steps, and the copy of them that outlives a
 * failed step. */
#include "time/refine/hierarchy.h"

#include "mesh/channel.h"

static void free_own(void *own) {
    hierarchy *h = own;
    for (grid_level *level = h->levels; level < h->levels + MOST_REFINEMENT_LEVELS; level++) {
        if (level->mesh && level->grid.op) level->grid.op->kind->destroy(level->grid.op);
        swi_grid_free(&level->grid);
        swe_mesh_release(level->mesh);
        swi_water_free(&level->kept.water);
        swe_mesh_release(level->kept.mesh);
    }
    swi_water_free(&h->spare);
    *h = (hierarchy){0};
}

static swe_status create_level(time_driver *driver, grid_level *level, int halvings) {
    grid *g = &level->grid;
    *g = (grid){.driver = driver, .halvings = halvings};
    if (halvings > 0) {
        g->coarser = &level[-1].grid;
        g->coarser->finer = g;
        TRY(swi_channel_halve(swi_as_channel(g->coarser->mesh), &level->mesh));
        TRY(swi_channel_operator_create(level->mesh, driver->scheme, &g->op));
    } else g->op = driver->model->op;
    g->mesh = halvings > 0 ? level->mesh : driver->mesh;
    TRY(swi_grid_create(g));
    const size_t count = g->mesh->cell_count;
    OWN_ITEMS(&g->owned, level->cells, count);
    OWN_ITEMS(&g->owned, level->kept.is_absent, count);
    TRY(g->owned.status);
    TRY(g->mesh->kind->copy_with_bed(g->mesh, g->mesh->bed, &level->kept.mesh));
    memset(level->kept.is_absent, halvings > 0, count);
    return swi_water_allocate(count, true, &level->kept.water);
}

static swe_status create(time_driver *driver, hierarchy *h, int count) {
    for (int k = 0; k < count; k++) TRY(create_level(driver, &h->levels[k], k));
    const size_t finest = driver->mesh->cell_count << (count - 1);
    owned_arrays *o = &h->levels[0].grid.owned;
    OWN_ITEMS(o, h->distance, finest / 2);
    OWN_ITEMS(o, h->queue, finest);
    OWN_ITEMS(o, h->is_flagged, finest / 2);
    TRY(o->status);
    TRY(swi_water_allocate(finest, true, &h->spare));
    h->count = count;
    return SWE_OK;
}

/* A new structure or periodic boundary may lie at the edge of a patch, so the patches are made
 * again whenever those change. */
static swe_status prepare(time_driver *driver, void *own) {
    hierarchy *h = own;
    const int count = (int)driver->control.refinement_levels;
    if (h->count != count) {
        free_own(h);
        TRY(create(driver, h, count));
    }
    for (int k = 0; k < count; k++) TRY(swi_grid_prepare(&h->levels[k].grid));
    const node_graph *base = &h->levels[0].grid.graph;
    const size_t topology[] = {2 * most_interfaces(base), driver->model->structures.count};
    const uint64_t list_revision = driver->model->structures.list_revision;
    if (memcmp(topology, h->topology, sizeof topology) != 0 || list_revision != h->list_revision)
        h->steps_to_regrid = 0;
    h->list_revision = list_revision;
    memcpy(h->topology, topology, sizeof topology);
    return SWE_OK;
}

void swi_list_cells(grid_level *level) {
    const grid *g = &level->grid;
    const uint8_t *first = g->is_ahead, *end = first + g->graph.count;
    size_t count = 0, own = 0;
    for (int covered = false; covered <= true; covered++) {
        own = count;
        for (const uint8_t *at = first; (at = memchr(at, false, (size_t)(end - at)));)
            for (; at < end && !*at; at++)
                if (is_covered(g, (size_t)(at - first)) == covered)
                    level->cells[count++] = (uint32_t)(at - first);
    }
    level->present = (node_list){level->cells, count};
    level->own = (node_list){level->cells, own};
    level->covered = (node_list){level->cells + own, count - own};
}

static void commit(time_driver *driver, void *own) {
    hierarchy *h = own;
    for (grid_level *level = h->levels; level < h->levels + h->count; level++) {
        grid *g = &level->grid;
        const water *now = level->mesh ? &start_of(g)->water : &driver->state->water;
        const node_runs present = swi_subdomain_runs(&g->chosen, level->present);
        FOR_SPANS (run, present) {
            copy_cells(&level->kept.water, now, *run);
            memcpy(level->kept.mesh->bed + run->from, g->mesh->bed + run->from,
                   span_length(*run) * sizeof(double));
        }
        memcpy(level->kept.is_absent, g->is_ahead, g->graph.count);
        level->kept.cfl_rate = level->cfl_rate;
    }
    h->steps_to_regrid = h->next_steps_to_regrid;
    h->is_as_kept = true;
}

bool swi_is_as_kept(const hierarchy *h, size_t base_cell) {
    const water *now = &h->levels[0].grid.driver->state->water, *kept = &h->levels[0].kept.water;
    return now->of[MASS][base_cell] == kept->of[MASS][base_cell] &&
           now->of[MOMENTUM_X][base_cell] == kept->of[MOMENTUM_X][base_cell];
}

/* Goes back to what was kept, less the finer cells of those that the host has since changed.
 * Returns whether there are any such. */
static bool restore(hierarchy *h) {
    for (grid_level *level = h->levels; level < h->levels + h->count; level++) {
        grid *g = &level->grid;
        const size_t count = g->graph.count;
        swi_grid_begin(g);
        if (h->is_as_kept && level->mesh) continue;
        copy_cells(&start_of(g)->water, level->mesh ? &level->kept.water : &g->driver->state->water,
                   (span){0, (int)count});
        memcpy(g->is_ahead, level->kept.is_absent, count);
        if (level->mesh) memcpy(level->mesh->bed, level->kept.mesh->bed, count * sizeof(double));
    }
    h->is_as_kept = false;
    bool is_edited = false;
    for (size_t cell = 0; cell < h->levels[0].grid.graph.count; cell++) {
        if (swi_is_as_kept(h, cell)) continue;
        is_edited = true;
        for (int k = 1; k < h->count; k++)
            memset(h->levels[k].grid.is_ahead + (cell << k), true, (size_t)1 << k);
    }
    return is_edited;
}

static void forget(void *own) {
    hierarchy *h = own;
    for (grid_level *level = h->levels + 1; level < h->levels + h->count; level++) {
        memset(level->kept.is_absent, true, level->mesh->cell_count);
        level->kept.cfl_rate = 0;
    }
    h->steps_to_regrid = 0;
    h->is_as_kept = false;
}

static void keep_water(archive *a, const water *kept, size_t first, size_t count) {
    for (size_t k = 0; k < FIELDS_IN_USE; k++)
        swi_keep_numbers(a, kept->of[field_in_use(kept, k)] + first, count,
                         k == MASS ? FINITE_AMOUNTS : FINITE_NUMBERS);
}

/* `levels_with` has a bit for each level in which the cell of that number is present. */
static void keep_level(archive *a, grid_level *level, uint32_t *levels_with) {
    level_copy *kept = &level->kept;
    const size_t wholes = level->mesh->cell_count / 2;
    const uint32_t bit = 1U << level->grid.halvings;
    size_t pairs = 0;
    for (size_t cell = 0; cell < wholes; cell++) pairs += !kept->is_absent[2 * cell];
    swi_keep_numbers(a, &kept->cfl_rate, 1, FINITE_AMOUNTS);
    pairs = (size_t)swi_pass_word(a, pairs, wholes);
    for (size_t k = 0, cell = 0; k < pairs && is_sound(a); k++, cell++) {
        while (!is_reading(a) && kept->is_absent[2 * cell]) cell++;
        cell = (size_t)swi_pass_word(a, cell, wholes - 1);
        swi_expect(a, level->grid.halvings == 1 || levels_with[cell] & bit >> 1);
        levels_with[2 * cell] |= bit;
        levels_with[2 * cell + 1] |= bit;
        keep_water(a, &kept->water, 2 * cell, 2);
        swi_keep_numbers(a, kept->mesh->bed + 2 * cell, 2, FINITE_NUMBERS);
        if (is_storing(a)) memset(kept->is_absent + 2 * cell, false, 2);
    }
}

/* A snapshot has the base's water, and each finer level's pairs of halves. */
static void keep(time_driver *driver, void *own, archive *a) {
    hierarchy *h = own;
    if (!swi_agrees(a, (uint64_t)h->count)) return;
    const int steps = (int)swi_pass_word(a, (uint64_t)h->steps_to_regrid, REGRID_EVERY);
    bool has_same_boundaries = swi_agrees(a, h->topology[0]);
    has_same_boundaries &= swi_agrees(a, h->topology[1]);
    if (is_storing(a) && has_same_boundaries) h->steps_to_regrid = steps;

    const size_t cells = driver->mesh->cell_count;
    keep_water(a, &h->levels[0].kept.water, 0, cells);
    memset(h->queue, 0, (cells << (h->count - 1)) * sizeof *h->queue);
    for (int k = 1; k < h->count; k++) keep_level(a, &h->levels[k], h->queue);
}

/* A finer level's steps are fixed for a whole one of the base. Its waves may grow in that time up
 * to the integrator's limit, or by this factor if that is more. */
#define MOST_GROWTH 1.1

static swe_status plan(time_driver *driver, void *own, double *dt) {
    const hierarchy *h = own;
    for (int k = 1; k < h->count; k++)
        *dt = lesser(*dt, swi_driver_courant(driver) * (1 << k) / h->levels[k].kept.cfl_rate);
    return SWE_OK;
}

/* `share` gets that of the base's step which should be tried next, if this one overshot. */
static swe_status step_own_cells(grid_level *level, period step, double *share) {
    grid *g = &level->grid;
    const time_driver *driver = g->driver;
    TRY(swi_grid_attempt(g, step));
    level->cfl_rate = end_of(g)->cfl_rate;
    const double courant = level->cfl_rate * (step.to - step.from),
                 wanted = swi_driver_courant(driver),
                 limit = driver->scheme->part[INTEGRATOR].integrator.courant_limit;
    if (courant > (level->mesh ? greater(limit, MOST_GROWTH * wanted) : OVERSHOOT * limit)) {
        *share = greater(0.25, lesser(wanted, limit) / courant);
        return FAIL(SWE_RETRY, "the waves have a Courant number of %.3g on level %d of refinement",
                    courant, g->halvings + 1);
    }
    swi_grid_accept(g, step);
    return SWE_OK;
}

/* NOLINTNEXTLINE(misc-no-recursion): once for each level */
static swe_status advance(grid_level *level, period step, double *share) {
    grid *g = &level->grid;
    if (level->own.count > 0) TRY(step_own_cells(level, step, share));
    if (level->covered.count > 0) {
        const double middle = step.from + (step.to - step.from) / 2;
        swi_fill_ghosts(g->finer, &step);
        TRY(advance(level + 1, (period){step.from, middle}, share));
        TRY(advance(level + 1, (period){middle, step.to}, share));
        swi_restrict(level);
    }
    swi_grid_reflux(g, g->chosen.own);
    return swi_grid_catch_up(g, g->chosen.own);
}

static swe_status attempt(time_driver *driver, void *own, double end, int32_t retries,
                          double *shorter) {
    (void)retries;
    hierarchy *h = own;
    const period step = {driver->state->time, end};
    const bool is_due = restore(h) || h->steps_to_regrid == 0;
    h->next_steps_to_regrid = (is_due ? REGRID_EVERY : h->steps_to_regrid) - 1;
    if (is_due) TRY(swi_regrid(h, step, REGRID_EVERY));
    for (grid_level *level = h->levels; level < h->levels + h->count; level++) {
        swi_list_cells(level);
        swi_grid_choose(&level->grid, swi_subdomain_runs(&level->grid.chosen, level->own));
        level->cfl_rate = 0;
    }
    double share = 0.5;
    const swe_status status = advance(h->levels, step, &share);
    *shorter = share * (step.to - step.from);
    return status == SWE_OK ? swi_end_result(&h->levels[0].grid) : status;
}

const strategy_kind swi_refinement = {.prepare = prepare,
                                      .plan = plan,
                                      .attempt = attempt,
                                      .commit = commit,
                                      .free_own = free_own,
                                      .own_size = sizeof(hierarchy),
                                      .memory_name = "refinement",
                                      .forget = forget,
                                      .keep = keep};
