/* WENO of seventh order (Balsara and Shu 2000): a blend of four cubics, with the linear weights
 * 1/35, 12/35, 18/35 and 4/35, and WENO-Z's τ = |β₀ + 3 β₁ − 3 β₂ − β₃| (Castro, Costa and Don
 * 2011). */
#include "methods/reconstruction/weno.h"

enum { RADIUS = 3 };

/* Jiang and Shu's β, as a sum of squares of a cubic's derivatives in the cell. */
INLINE double roughness(double six_slopes, double second, double third) {
    return (1.0 / 36) * square(six_slopes) + (13.0 / 12) * square(second) +
           (781.0 / 720) * square(third);
}

/* With the cell at the end of the four, and next to the end. */
INLINE double outer_roughness(double near, double middle, double far) {
    return roughness(11 * near - 7 * middle + 2 * far, 2 * near - 3 * middle + far,
                     near - 2 * middle + far);
}

INLINE double inner_roughness(double across, double near, double far) {
    return roughness(2 * across + 5 * near - far, across - near, across - 2 * near + far);
}

INLINE double slope(const double *d, double scale) {
    const double beta[] = {outer_roughness(d[2], d[1], d[0]), inner_roughness(d[3], d[2], d[1]),
                           inner_roughness(d[2], d[3], d[4]), outer_roughness(d[3], d[4], d[5])};
    const double tau = fabs((beta[0] + 3 * beta[1]) - (beta[3] + 3 * beta[2]));
    const double w[] = {z_weight(beta[0], tau, scale), 12 * z_weight(beta[1], tau, scale),
                        18 * z_weight(beta[2], tau, scale), 4 * z_weight(beta[3], tau, scale)};
    return (w[0] * (3 * d[0] - 10 * d[1] + 13 * d[2]) + w[1] * (4 * d[2] - d[1] + 3 * d[3]) +
            w[2] * (d[2] + 6 * d[3] - d[4]) + w[3] * (9 * d[3] - 4 * d[4] + d[5])) /
           (6 * (w[0] + w[1] + w[2] + w[3]));
}

STENCIL_SLOT(reconstruct, RADIUS, slope)

const swe_reconstruction swi_reconstruction_weno7 = {
    .size = sizeof(swe_reconstruction),
    .name = "weno7",
    .summary = "A weighted blend of four cubics: seventh order",
    .traits = SWE_THREAD_SAFE,
    .order = 7,
    .radius = RADIUS,
    .reconstruct = reconstruct,
};
