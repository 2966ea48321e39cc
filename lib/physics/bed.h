/* The bed at a face: the depths that the flux is given, and the bed's force on each side. */
#ifndef SWI_PHYSICS_BED_H
#define SWI_PHYSICS_BED_H

#include "core/real.h"

/* One side's depth over the face's bed, and the rise of its level towards the face. */
typedef struct {
    real over, rise;
} bed_side;

/* Hydrostatic reconstruction (Audusse, Bouchut, Bristeau, Klein and Perthame 2004): each side keeps
 * its level, over the higher of the two beds. `step` is the other side's bed less this side's. */
INLINE real depth_over_step(real depth, real step) { return greater(0, depth - greater(0, step)); }

/* The same on subcells (Chen and Noelle 2017). The face's bed is z* = min(max(z_L, z_R),
 * min(η_L, η_R)), and h* = min(η − z*, h). The depths are Audusse's. But where the water below a
 * step does not reach its top, the level z* + h* on the upper side falls to the face, so that a
 * thin sheet still feels the whole slope. */
INLINE bed_side subcell(real depth, real other_depth, real step) {
    return (bed_side){.over = depth_over_step(depth, step), .rise = lesser(0, step + other_depth)};
}

/* Each side's cell gets its own flux of momentum. It has the force of that rise, and lacks the
 * side's pressure, which the slope of the cell's level accounts for. So it is zero in a lake. */
INLINE real momentum_for_side(real g, real momentum, real area, real pressure, real rise) {
    return momentum + ((g * area) * rise - pressure);
}

#endif
