/* What counts as water at rest, on rasters and polygons alike. */
#ifndef SWI_OPERATOR_STILLNESS_H
#define SWI_OPERATOR_STILLNESS_H

#include <math.h>
#include <stdbool.h>

/* Over an uneven bed a lake's fluxes balance only to rounding. So there, a level may differ by this
 * share of the depth, and water may move at so many m/s. */
#define RIPPLE 0x1p-46
#define CREEP 0x1p-43

static inline bool flows(double h, double qx, double qy, double creep) {
    return fabs(qx) + fabs(qy) > creep * h;
}

#endif
