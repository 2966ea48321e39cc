/* Hydrostatic reconstruction on subcells (Chen and Noelle 2017). The face's bed is
 * z* = min(max(z_L, z_R), min(η_L, η_R)), and h* = min(η − z*, h). The depths are Audusse's. But
 * where the water below a step does not reach its top, the level z* + h* on the upper side falls to
 * the face, so that a thin sheet still feels the whole slope. */
#ifndef SWI_METHODS_SOURCE_SUBCELL_H
#define SWI_METHODS_SOURCE_SUBCELL_H

#include "methods/source/bed.h"

INLINE bed_side subcell(double depth, double other_depth, double step) {
    return (bed_side){.over = depth_over_step(depth, step), .rise = lesser(0, step + other_depth)};
}

#endif
