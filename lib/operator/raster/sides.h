/* The water on the two sides of a row's faces. */
#ifndef SWI_OPERATOR_RASTER_SIDES_H
#define SWI_OPERATOR_RASTER_SIDES_H

#include "operator/raster/pipeline.h"

/* The cells on one side of some faces, by face, with their rises on that side. */
typedef struct {
    const double *depth, *normal, *tangential, *bed;
    strip *rise;
} side_cells;

INLINE side_cells shifted_cells(side_cells c, size_t first) {
    return (side_cells){c.depth + first, c.normal + first, c.tangential + first, c.bed + first,
                        SHIFTED(c.rise, first)};
}

/* Beside the faces from index `first` on. */
INLINE side_cells cells_beside(const pipeline *p, int axis, int j, int which, size_t first) {
    j -= which == LEFT && axis == Y;
    const row *r = row_at(p, j);
    const row_water *w = midway(p, r);
    const slopes s = rises_at(p, axis, j);
    return shifted_cells((side_cells){w->depth, w->velocity[axis], w->velocity[1 - axis], r->bed,
                                      which == LEFT ? s.upper : s.lower},
                         first - (which == LEFT && axis == X));
}

INLINE double at_face(int which, double centre, double rise) {
    return which == LEFT ? centre + rise : centre - rise;
}

INLINE double bed_rise(const side_cells *c, size_t i) {
    return c->rise[LEVEL][i] - c->rise[DEPTH][i];
}

INLINE double step_at(const side_cells *cells, size_t i) {
    return (cells[RIGHT].bed[i] - cells[LEFT].bed[i]) -
           (bed_rise(&cells[RIGHT], i) + bed_rise(&cells[LEFT], i));
}

/* It may be below zero. */
INLINE double depth_at(const side_cells *cells, int which, size_t i) {
    return at_face(which, cells[which].depth[i], cells[which].rise[DEPTH][i]);
}

INLINE face_value value_at(const side_cells *cells, int which, size_t i) {
    const side_cells *c = &cells[which];
    return (face_value){greater(0, depth_at(cells, which, i)),
                        at_face(which, c->normal[i], c->rise[U_ALONG][i]),
                        at_face(which, c->tangential[i], c->rise[U_ACROSS][i])};
}

/* A set of a window's faces, with a bit for each FACES of them. */
enum { FACES = 2 * BLOCK };
typedef uint32_t face_blocks;

/* The fluxes by `subcell` with `hllc`. `work` is work space. Returns where a side may be dry, or
 * the step large. */
face_blocks swi_fluxes_fused(const numerics *with, size_t count, const side_cells *cells,
                             face_side *work, face_fluxes *found, const upcoming *next);

/* Their flux of momentum into a wall, less the water's pressure. */
double swi_wall_flux_fused(double g, double depth, double outward);

/* Solves again those of the `rough` faces that have a large step. */
swe_status swi_redo_steps(const pipeline *p, int axis, int j, span window, face_blocks rough,
                          const side_cells *cells, face_fluxes *flux);

#endif
