/* How long a step of the slowest cells should be: that which needs the least work in all. */
#include "time/local/levels.h"

/* The work of starting and ending a step, as a share of a sweep over all the cells. */
#define OVERHEAD 0.5

/* A longer step is planned only if it saves this share of the work. */
#define WORTH_SAVING 0.03

/* Leaves the fastest waves room to grow before they need yet shorter steps. */
#define ROOM 0.95

swe_status swi_levels_measure(time_driver *driver, levels *l) {
    vector *now = vector_of(driver, SWE_VECTOR_START);
    memset(l->waves.rates, 0, driver->mesh->cell_count * sizeof *l->waves.rates);
    now->finalised = false;
    TRY(swi_model_check(driver->model, now));
    swi_note_waves(&l->waves, (span){0, (int)l->grid.graph.count});
    l->is_measured = true;
    return SWE_OK;
}

swe_status swi_levels_plan(time_driver *driver, void *own, double *dt) {
    levels *l = own;
    TRY(swi_levels_measure(driver, l));
    if (is_easing(driver) || isinf(*dt)) return SWE_OK;
    const double shortest = ROOM * *dt, most_rate = swi_driver_courant(driver) / shortest;
    size_t able[PLANNED_HALVINGS + 1] = {0}, wet = 0; /* by how often they can double that step */
    for (size_t node = 0; node < l->grid.graph.count; node++) {
        const double rate = l->waves.rate[node];
        int doublings = 0;
        if (rate == 0) continue;
        while (doublings < PLANNED_HALVINGS && rate * (2 << doublings) <= most_rate) doublings++;
        able[doublings]++;
        wet++;
    }
    /* The work for each shortest step. */
    double faster = 0, least = ROOM * ((double)wet + OVERHEAD * (double)l->grid.graph.count);
    for (int k = 1; k <= PLANNED_HALVINGS; k++) {
        faster += (double)able[k - 1] / (1 << (k - 1));
        wet -= able[k - 1];
        const double work =
            faster + ((double)wet + OVERHEAD * (double)l->grid.graph.count) / (1 << k);
        if (work > (1 - WORTH_SAVING) * least) continue;
        least = work;
        *dt = shortest * (1 << k);
    }
    return SWE_OK;
}
