/* The default scheme on a grid with walls, written plainly. Only the tests build it. */
#ifndef SWI_PHYSICS_REFERENCE_H
#define SWI_PHYSICS_REFERENCE_H

#include "physics/fluxes.h"
#include "physics/reconstruction.h"

typedef struct {
    int columns, rows;
    double length[2], gravity;
    double rain; /* m/s */
    double (*limiter)(double behind, double ahead);
    face_flux (*flux)(side left, side right);
} reference_grid;

/* What a structure imposes, eastward or northward. Each of its two cells has its own momentum. */
typedef struct {
    double weight, mass, tangential[2], momentum[2];
} reference_structure;

/* Each pair is along x and y, or the side behind and that ahead. */
typedef struct {
    bool is_active;
    double bed, roughness;
    conserved water;                  /* before the step, and then after it */
    reference_structure structure[2]; /* at its sides ahead */

    primitive start, midway;
    deltas half_slope[2];
    double bed_difference[2];
    side_water at_side[2][2];
    face_flux flux[2][2]; /* eastward or northward, per metre */
    double share;         /* of its outflows that it can give */
} reference_cell;

/* The cells are in rows from the south-west. */
void swi_reference_step(const reference_grid *grid, reference_cell *cells, double dt);

#endif
