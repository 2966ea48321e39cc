/* What happens within each cell of a strip: friction, the scheme's other forces, and water that
 * comes or goes. They act in the predictor, and once the fluxes are applied. */
#ifndef SWI_OPERATOR_CELLS_H
#define SWI_OPERATOR_CELLS_H

#include "operator/operator.h"
#include "physics/positivity.h"
#include "physics/sources.h"

/* Stands where there is no cell: a roughness that every law can take. */
#define UNUSED_ROUGHNESS 1.0

typedef struct {
    size_t count;
    const size_t *cell;
    const double *depth, *u, *v;
} moving_cells;

/* The drag at each depth. `radius` is work space. */
swe_status swi_find_drag(const numerics *with, size_t count, const double *depth,
                         const double *roughness, double *radius, double *drag);

/* The sum of the scheme's sources (m²/s²), for no more cells than a strip has room for. */
swe_status swi_find_sources(const numerics *with, double time, const moving_cells *cells,
                            double *force_x, double *force_y);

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
