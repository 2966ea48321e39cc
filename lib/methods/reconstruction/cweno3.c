/* The compact central WENO of Levy, Puppo and Russo (2000): a blend of the two one-sided lines and
 * a central parabola. With the linear weights ¼, ½ and ¼ it is the parabola with the three means.
 */
#include "methods/reconstruction/weno.h"

enum { RADIUS = 1 };

INLINE double slope(const double *d, double scale) {
    const double mean = 0.5 * (d[0] + d[1]), bend = d[1] - d[0];
    const double behind = classic_weight(square(d[0]), scale),
                 central = 2 * classic_weight((13.0 / 3) * square(bend) + square(mean), scale),
                 ahead = classic_weight(square(d[1]), scale);
    return (behind * d[0] + central * (mean + bend * (1.0 / 3)) + ahead * d[1]) /
           ((behind + ahead) + central);
}

STENCIL_SLOT(reconstruct, RADIUS, slope)

const swe_reconstruction swi_reconstruction_cweno3 = {
    .size = sizeof(swe_reconstruction),
    .name = "cweno3",
    .summary = "Levy, Puppo and Russo's compact central WENO: third order",
    .traits = SWE_THREAD_SAFE,
    .order = 3,
    .radius = RADIUS,
    .reconstruct = reconstruct,
};
