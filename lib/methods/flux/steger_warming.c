/* The splitting of Steger and Warming (1981), for shallow water as a gas with γ = 2:
 * F⁺ = A/4 Σ λ⁺ (1, λ, v) over λ = u − c, u, u and u + c, with λ⁺ = (λ + |λ|) / 2.
 * For 0 ≤ u ≤ c this is equation 36 of Lin, Lai and Guo (2003). */
#include "methods/flux/splitting.h"

INLINE face_flux steger_warming(side s, side other) {
    (void)other;
    double slow = greater(0, s.u - s.c), shear = greater(0, s.u), fast = greater(0, s.u + s.c);
    double mass = 0.25 * s.area * (2 * shear + (slow + fast));
    double momentum = 0.25 * s.area * (2 * (shear * shear) + (slow * slow + fast * fast));
    return (face_flux){mass, momentum, mass * s.v};
}

SUM_SLOT(evaluate, steger_warming)
SPLIT_SLOT(split, steger_warming)

const swe_flux swi_flux_steger_warming = {
    .size = sizeof(swe_flux),
    .name = "steger-warming",
    .summary = "Steger and Warming's splitting, by the sign of each wave's speed",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_RECTANGULAR,
    .evaluate = evaluate,
    .split = split,
    .courant_limit = 0.55, /* in slow flow, waves that run upstream are barely damped */
};
