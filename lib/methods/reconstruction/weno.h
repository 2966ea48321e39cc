/* How WENO weighs its stencils. Each weight is still to be multiplied by the stencil's linear one,
 * and divided by the sum. */
#ifndef SWI_METHODS_RECONSTRUCTION_WENO_H
#define SWI_METHODS_RECONSTRUCTION_WENO_H

#include "methods/reconstruction/stencil.h"

/* Jiang and Shu's ε, made relative. Its floor keeps a weight finite if the scale is zero. */
INLINE double epsilon(double scale) { return 1e-6 * square(scale) + 1e-100; }

/* Jiang and Shu (1996): 1 / (ε + β)². */
INLINE double classic_weight(double beta, double scale) {
    return 1 / square(beta + epsilon(scale));
}

/* WENO-Z (Borges, Carmona, Costa and Don 2008): 1 + (τ / (ε + β))², where τ is the roughness of the
 * whole stencil. It keeps its order at a crest without the help of ε. */
INLINE double z_weight(double beta, double tau, double scale) {
    return 1 + square(tau / (beta + epsilon(scale)));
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
