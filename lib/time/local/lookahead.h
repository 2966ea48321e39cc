/* Finds the nodes that are too fast for a step: by their own waves, or those that may arrive. */
#ifndef SWI_TIME_LOCAL_LOOKAHEAD_H
#define SWI_TIME_LOCAL_LOOKAHEAD_H

#include "time/local/grid.h"

typedef struct {
    const grid *grid;
    double *rates, *lengths; /* for each cell */

    /* For each node. */
    double *rate, *speed; /* the greatest of its cells' */
    double *length;       /* the least of its cells' speeds over their rates */
    double *felt, *range; /* the fastest wave that may come, and how far that may go on */
    uint8_t *is_fast, *is_queued;
    uint32_t *queue;
    owned_arrays owned;
} lookahead;

/* Has the grid's operator write its rates here. */
swe_status swi_lookahead_create(lookahead *made, const grid *g);

/* Takes nodes' waves from the rates that the operator last found for their cells. */
void swi_note_waves(const lookahead *waves, span nodes);

/* Sets `is_fast` and `felt` for nodes that are not ahead, of which these must be all. */
void swi_find_fast(const lookahead *waves, node_runs nodes, double dt, double courant);

#endif
