/* What happens within each cell of a strip: in the predictor, and once the fluxes are applied. */
#ifndef SWI_OPERATOR_CELLS_H
#define SWI_OPERATOR_CELLS_H

#include "operator/forces.h"
#include "physics/positivity.h"

enum { CELL_WORK_STRIPS = 2 };

typedef struct {
    size_t first_cell, count;
    moving_cells midway;            /* the water at the time of the fluxes */
    double *work[CELL_WORK_STRIPS]; /* of `count` values */
    double *infiltrated;            /* adds up each cell's real loss (m/s) */
} cell_strip;

/* Applies the sources, the exchanges of water and friction to the sweep's result. */
swe_status swi_finish_cells(const sweep *job, const cell_strip *run);

/* The exchanges alone. */
void swi_exchange_water(const sweep *job, const cell_strip *run);

/* For the part of Hancock's predictor, in 2D, that needs no neighbours. Every array starts at the
 * strip's first cell. */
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
