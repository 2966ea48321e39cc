/* ENO of third order: the parabola with the means of the smoothest three cells. */
#include "methods/reconstruction/eno.h"

enum { RADIUS = 2 };

INLINE double slope(const double *d, double scale) {
    (void)scale;
    const three_stencils share = choose_three_cells(d);
    return (share.behind * (5 * d[1] - 2 * d[0]) + share.middle * (d[1] + 2 * d[2]) +
            share.ahead * (4 * d[2] - d[3])) *
           (1.0 / 3);
}

STENCIL_SLOT(reconstruct, RADIUS, slope)

const swe_reconstruction swi_reconstruction_eno3 = {
    .size = sizeof(swe_reconstruction),
    .name = "eno3",
    .summary = "The smoothest of three parabolas: third order",
    .traits = SWE_THREAD_SAFE,
    .order = 3,
    .radius = RADIUS,
    .reconstruct = reconstruct,
};
