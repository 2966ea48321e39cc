/* What happens within each cell of a strip once the fluxes have been applied to it. */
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

#endif
