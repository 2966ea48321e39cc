/* Richardson's estimate of a step's error. If one step on a tier and two on the next differ by d,
 * and the scheme is of order q, the error of the one is d 2^q / (2^q − 1). */
#include "time/refine/hierarchy.h"
#include "time/steady.h"

/* An error counts against the cell's own depth and this share of the greatest, so that films and
 * the tips of fronts are not refined for ever. */
#define FLOOR 0.05

static int order_of(const swe_scheme *scheme) {
    const bool is_sloped =
        scheme->part[RECONSTRUCTION].reconstruction.order > 1 || swi_scheme_corrects_fluxes(scheme);
    return is_sloped && scheme->part[INTEGRATOR].integrator.order > 1 ? 2 : 1;
}

static void copy_part(const grid *g, const water *to, const water *from) {
    const run_list *own = &g->chosen.part.zones[OWN];
    for (size_t k = 0; k < own->count; k++) copy_cells(to, from, own->runs[k]);
}

/* Leaves two steps of all a tier's halves in the end vector of the next. */
static swe_status step_halves(hierarchy *h, const tier *t, period step) {
    grid *fine = t->grid.finer;
    memset(fine->is_ahead, true, fine->graph.count);
    for (size_t k = 0; k < 2 * t->present.count; k++) {
        h->queue[k] = 2 * t->present.all[k / 2] + (uint32_t)(k % 2);
        fine->is_ahead[h->queue[k]] = false;
    }
    swi_grid_choose(fine,
                    swi_subdomain_runs(&fine->chosen, (node_list){h->queue, 2 * t->present.count}));
    swi_fill_halo(fine, NULL);
    const double middle = step.from + (step.to - step.from) / 2;
    TRY(swi_grid_attempt(fine, (period){step.from, middle}));
    copy_part(fine, &h->spare, &start_of(fine)->water);
    copy_part(fine, &start_of(fine)->water, &end_of(fine)->water);
    TRY(swi_grid_attempt(fine, (period){middle, step.to}));
    copy_part(fine, &start_of(fine)->water, &h->spare);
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

swe_status swi_flag_by_error(hierarchy *h, tier *t, period step) {
    grid *g = &t->grid;
    TRY(swi_grid_attempt(g, step));
    TRY(step_halves(h, t, step));
    const grid *base = &h->tiers[0].grid;
    const double floor = FLOOR * swi_greatest_depth(base->mesh, &start_of(base)->water);
    const double ratio = 1 << order_of(g->driver->scheme);
    const double most = g->driver->control.refinement_tolerance * (ratio - 1) / ratio;
    for (size_t k = 0; k < t->present.count; k++)
        if (relative_difference(g, t->present.all[k], floor) > most)
            h->is_flagged[t->present.all[k]] |= BY_CRITERION;
    return SWE_OK;
}
