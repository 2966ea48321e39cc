/* How WENO weighs its stencils. Each weight is still to be multiplied by the stencil's linear one,
 * and divided by the sum. */
#ifndef SWI_RECONSTRUCTION_WENO_H
#define SWI_RECONSTRUCTION_WENO_H

#include "reconstruction/stencil.h"

/* Keeps a weight finite if the scale is zero. */
#define LEAST_EPSILON 1e-100

/* Jiang and Shu (1996): 1 / (ε + β)², with their ε of 1e-6 made relative. */
INLINE double classic_weight(double beta, double scale) {
    return 1 / square(beta + (1e-6 * square(scale) + LEAST_EPSILON));
}

/* WENO-Z (Borges, Carmona, Costa and Don 2008): 1 + (τ / (ε + β))², where τ is the roughness of the
 * whole stencil. It keeps its order at a crest without the help of ε. */
INLINE double z_weight(double beta, double tau, double scale) {
    return 1 + square(tau / (beta + (1e-12 * square(scale) + LEAST_EPSILON)));
}

/* Jiang and Shu's β of a parabola through three cells, with the cell at one end or in the middle.
 */
INLINE double roughness_to_one_side(double near, double far) {
    return (13.0 / 12) * square(near - far) + 0.25 * square(3 * near - far);
}

INLINE double roughness_in_the_middle(double behind, double ahead) {
    return (13.0 / 12) * square(ahead - behind) + 0.25 * square(behind + ahead);
}

#endif
