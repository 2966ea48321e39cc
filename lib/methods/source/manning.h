/* Manning: S_f = n² u |u| / R^(4/3), so the drag is g n² / R^(1/3). */
#ifndef SWI_METHODS_SOURCE_MANNING_H
#define SWI_METHODS_SOURCE_MANNING_H

#include "core/kernel.h"

INLINE double manning_drag(double g, double roughness, double radius) {
    return g * (roughness * roughness) * inverse_cube_root(radius);
}

#endif
