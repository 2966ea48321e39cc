/* A step of the base, which holds two of the next tier, and so on. */
#include "time/refine/hierarchy.h"

/* A finer tier's steps are fixed for a whole one of the base. Its waves may grow in that time up to
 * the integrator's limit, or by this factor if that is more. */
#define MOST_GROWTH 1.1

static swe_status plan(time_driver *driver, void *own, double *dt) {
    const hierarchy *h = own;
    for (int k = 1; k < h->count; k++)
        *dt = lesser(*dt, swi_driver_courant(driver) * (1 << k) / h->tiers[k].kept.cfl_rate);
    return SWE_OK;
}

/* `share` gets that of the base's step which should be tried next, if this one overshot. */
static swe_status step_own_cells(tier *t, period step, double *share) {
    grid *g = &t->grid;
    const time_driver *driver = g->driver;
    TRY(swi_grid_attempt(g, step));
    t->cfl_rate = end_of(g)->cfl_rate;
    const double courant = t->cfl_rate * (step.to - step.from), wanted = swi_driver_courant(driver),
                 limit = driver->scheme->part[INTEGRATOR].integrator.courant_limit;
    if (courant > (t->mesh ? greater(limit, MOST_GROWTH * wanted) : OVERSHOOT * limit)) {
        *share = greater(0.25, lesser(wanted, limit) / courant);
        return FAIL(SWE_RETRY, "the waves have a Courant number of %.3g on level %d of refinement",
                    courant, g->halvings + 1);
    }
    swi_grid_accept(g, step);
    return SWE_OK;
}

/* NOLINTNEXTLINE(misc-no-recursion): once for each tier */
static swe_status advance(tier *t, period step, double *share) {
    grid *g = &t->grid;
    if (t->own.count > 0) TRY(step_own_cells(t, step, share));
    if (t->covered.count > 0) {
        const double middle = step.from + (step.to - step.from) / 2;
        swi_fill_halo(g->finer, &step);
        TRY(advance(t + 1, (period){step.from, middle}, share));
        TRY(advance(t + 1, (period){middle, step.to}, share));
        swi_restrict(t);
    }
    swi_grid_pay(g, g->chosen.own);
    return swi_grid_catch_up(g, g->chosen.own);
}

static swe_status attempt(time_driver *driver, void *own, double end, int32_t retries,
                          double *shorter) {
    (void)retries;
    hierarchy *h = own;
    const period step = {driver->state->time, end};
    const bool is_due = swi_hierarchy_restore(h) || h->steps_to_regrid == 0;
    h->next_steps_to_regrid = (is_due ? REGRID_EVERY : h->steps_to_regrid) - 1;
    if (is_due) TRY(swi_regrid(h, step, REGRID_EVERY));
    for (tier *t = h->tiers; t < h->tiers + h->count; t++) {
        swi_tier_list(t);
        swi_grid_choose(&t->grid, swi_subdomain_runs(&t->grid.chosen, t->own));
        t->cfl_rate = 0;
    }
    swi_begin_result(driver);
    double share = 0.5;
    const swe_status status = advance(h->tiers, step, &share);
    *shorter = share * (step.to - step.from);
    return status == SWE_OK ? swi_end_result(&h->tiers[0].grid) : status;
}

const strategy_kind swi_refinement = {.prepare = swi_hierarchy_prepare,
                                      .plan = plan,
                                      .attempt = attempt,
                                      .commit = swi_hierarchy_commit,
                                      .free_own = swi_hierarchy_free,
                                      .own_size = sizeof(hierarchy),
                                      .memory_name = "refinement",
                                      .forget = swi_hierarchy_forget,
                                      .keep = swi_hierarchy_keep};
