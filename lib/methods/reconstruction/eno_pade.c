/* Chen's (2006) ENO–Padé scheme: the cubic through the smoothest four point values. Its usual
 * stencil has two cells behind and one ahead, which leans upwind. */
#include "methods/reconstruction/eno.h"
#include "methods/reconstruction/stencil.h"

enum { RADIUS = 3 };

INLINE double slope(const double *d, double scale) {
    (void)scale;
    const double cubic[] = {5 * d[0] - 16 * d[1] + 19 * d[2], 4 * d[2] - d[1] + 5 * d[3],
                            d[2] + 8 * d[3] - d[4], 11 * d[3] - 4 * d[4] + d[5]};
    double third[4];
    UNROLLED for (int k = 0; k < 4; k++) third[k] = (d[k] + d[k + 2]) - 2 * d[k + 1];

    const double slight = fabs(minmod(d[3] - d[2], minmod(d[2] - d[1], d[4] - d[3])));
    const three_stencils share = choose_three_cells(d + 1);
    const double behind =
                     cubic[1] + leave_usual(third[1], third[0], slight) * (cubic[0] - cubic[1]),
                 middle =
                     cubic[1] + leave_usual(third[1], third[2], slight) * (cubic[2] - cubic[1]),
                 ahead = cubic[2] + leave_usual(third[2], third[3], slight) * (cubic[3] - cubic[2]);
    return 0.125 * (share.behind * behind + share.middle * middle + share.ahead * ahead);
}

STENCIL_SLOT(reconstruct, RADIUS, slope)

const swe_reconstruction swi_reconstruction_eno_pade = {
    .size = sizeof(swe_reconstruction),
    .name = "eno-pade",
    .summary = "Chen's ENO interpolation on four points, with a compact derivative: fourth order",
    .traits = SWE_THREAD_SAFE | SWE_POINT_VALUES,
    .order = 4,
    .radius = RADIUS,
    .reconstruct = reconstruct,
    .correct_line = swi_pade_correct_line,
};
