/* A phase is run on each strip that is awake, or on each run of a part's zone. */
#ifndef SWI_OPERATOR_POLYGONS_TASKS_H
#define SWI_OPERATOR_POLYGONS_TASKS_H

#include "operator/polygons/sweep.h"

typedef swe_status (*phase)(const polygon_strip *s);

static inline strip_state *state_of(const polygon_operator *op, size_t task) {
    return op->job->numerics->within ? &op->runs[task] : &op->strips[op->awake[task]];
}

static inline size_t count_tasks(const polygon_operator *op, zone where) {
    const subdomain *within = op->job->numerics->within;
    return within ? within->zones[where].count : op->awake_count;
}

swe_status swi_on_strips(polygon_operator *op, zone where, phase run);

/* `following` may be NULL. If not, it is run on each strip as soon as `run` has been on all round
 * it, without a meeting of the threads. */
swe_status swi_on_awake_strips(polygon_operator *op, phase run, phase following);

/* Solves a part's borders by groups of its own runs, between two phases on each group. `before`
 * may be NULL. */
swe_status swi_around_borders(polygon_operator *op, phase before, phase after);

#endif
