/* The Coriolis parameter, f = 2 Ω sin(latitude). */
#ifndef SWI_METHODS_SOURCE_CORIOLIS_H
#define SWI_METHODS_SOURCE_CORIOLIS_H

#include "core/maths.h"

/* The sine is summed from its series, since libm's differs from one system to another. */
INLINE double coriolis_parameter(double degrees_north) {
    const double earths_spin = 7.292115e-5, radians_per_degree = 0.017453292519943295;
    double x = degrees_north * radians_per_degree, series = 1;
    for (int n = 22; n > 0; n -= 2) series = 1 - x * x / (n * (n + 1)) * series;
    return 2 * earths_spin * (x * series);
}

#endif
