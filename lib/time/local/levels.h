/* The parts of the strategy `levels`. */
#ifndef SWI_TIME_LOCAL_LEVELS_H
#define SWI_TIME_LOCAL_LEVELS_H

#include "time/local/lookahead.h"

/* A step is planned with so many halvings at most, and is taken again if it needs more than the
 * second number. */
enum { PLANNED_HALVINGS = 7, MOST_HALVINGS = 13 };

typedef struct {
    grid grid;
    lookahead waves;
    span *lists; /* room for the nodes at each depth */
    bool is_measured;
} levels;

/* Finds the waves of the whole state. */
swe_status swi_levels_measure(time_driver *driver, levels *l);

swe_status swi_levels_plan(time_driver *driver, void *own, double *dt);

/* The idle nodes of a step are dry, and nothing can wet them in it but a neighbour's flux. Each
 * is a run of its own. */
typedef struct {
    node_runs fast, swept, idle;
} sorting;

/* Keeps the order of all but the idle nodes. The three lists follow one another. */
sorting swi_sort_nodes(const levels *l, node_runs nodes, double dt, span *list);

#endif
