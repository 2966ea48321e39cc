/* Chen's (2006) WENO–Padé scheme. The Padé derivative needs the flux at the faces themselves, so
 * the three parabolas interpolate point values, with the linear weights 1/16, 10/16 and 5/16. The
 * dissertation prints those for cell means, which give second order only. */
#include "methods/reconstruction/stencil.h"
#include "methods/reconstruction/weno.h"

enum { RADIUS = 2 };

INLINE double slope(const double *d, double scale) {
    const double w[] = {classic_weight(roughness_to_one_side(d[1], d[0]), scale),
                        10 * classic_weight(roughness_in_the_middle(d[1], d[2]), scale),
                        5 * classic_weight(roughness_to_one_side(d[2], d[3]), scale)};
    return (w[0] * (7 * d[1] - 3 * d[0]) + w[1] * (d[1] + 3 * d[2]) + w[2] * (5 * d[2] - d[3])) /
           (4 * (w[0] + w[1] + w[2]));
}

STENCIL_SLOT(reconstruct, RADIUS, slope)

const swe_reconstruction swi_reconstruction_weno_pade = {
    .size = sizeof(swe_reconstruction),
    .name = "weno-pade",
    .summary = "Chen's WENO interpolation, with a compact derivative: fourth order",
    .traits = SWE_THREAD_SAFE | SWE_POINT_VALUES,
    .order = 4,
    .radius = RADIUS,
    .reconstruct = reconstruct,
    .correct_line = swi_pade_correct_line,
};
