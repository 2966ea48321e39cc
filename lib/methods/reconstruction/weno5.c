/* WENO of fifth order (Jiang and Shu 1996): a blend of three parabolas, with the linear weights
 * 1/10, 6/10 and 3/10, and WENO-Z's τ = |β₀ − β₂|. */
#include "methods/reconstruction/weno.h"

enum { RADIUS = 2 };

INLINE double slope(const double *d, double scale) {
    const double beta[] = {roughness_to_one_side(d[1], d[0]), roughness_in_the_middle(d[1], d[2]),
                           roughness_to_one_side(d[2], d[3])};
    const double tau = fabs(beta[0] - beta[2]);
    const double w[] = {z_weight(beta[0], tau, scale), 6 * z_weight(beta[1], tau, scale),
                        3 * z_weight(beta[2], tau, scale)};
    return (w[0] * (5 * d[1] - 2 * d[0]) + w[1] * (d[1] + 2 * d[2]) + w[2] * (4 * d[2] - d[3])) /
           (3 * (w[0] + w[1] + w[2]));
}

STENCIL_SLOT(reconstruct, RADIUS, slope)

const swe_reconstruction swi_reconstruction_weno5 = {
    .size = sizeof(swe_reconstruction),
    .name = "weno5",
    .summary = "A weighted blend of three parabolas: fifth order",
    .traits = SWE_THREAD_SAFE,
    .order = 5,
    .radius = RADIUS,
    .reconstruct = reconstruct,
};
