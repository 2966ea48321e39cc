/* Friction and the scheme's other forces, on a strip of cells. */
#ifndef SWI_OPERATOR_FORCES_H
#define SWI_OPERATOR_FORCES_H

#include "operator/operator.h"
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

/* The sum of the scheme's sources (m²/s²). */
swe_status swi_find_sources(const numerics *with, double time, const moving_cells *cells,
                            double *force_x, double *force_y);

/* Cells whose discharges, or else velocities, are to take a step of friction. */
typedef struct {
    moving_cells at; /* the water from which explicit friction is found */
    double dt;
    const double *depth, *roughness;
    double *x, *y;
    bool are_velocities;
    double *work[2];
} friction_cells;

swe_status swi_apply_friction(const sweep *job, const friction_cells *cells);

#endif
