/* The part of Hancock's predictor, in 2D, that needs no neighbours. */
#ifndef SWI_OPERATOR_PREDICT_H
#define SWI_OPERATOR_PREDICT_H

#include "operator/cells.h"

/* Every array starts at the strip's first cell. */
typedef struct {
    moving_cells start;
    double *h, *u, *v;                  /* half a step on: so far, by the slopes alone */
    const double *exchanged[EXCHANGES]; /* the sweep's fields; NULL where it has none */
    const double *roughness;            /* NULL if the sweep has no friction */
    strip *work;                        /* CELL_WORK_STRIPS of them */
} prediction;

/* Adds half a step of the sources, the exchanges of water and friction. */
swe_status swi_predict_within_cells(const sweep *job, const prediction *cells);

#endif
