/* The splitting of van Leer (1982), for shallow water (Lin, Lai and Guo 2003, equation 35). In
 * subcritical flow F⁺ = m (1, (u + 2c) / 2, v), with m = A (u + c)² / 4c. */
#include "methods/flux/splitting.h"

INLINE face_flux van_leer(side s, side other) {
    (void)other;
    face_flux whole = physical_flux(s);
    double fast = greater(0, s.u + s.c), part = s.area * (fast * fast) / greater(TINY, 4 * s.c);
    double mass = s.u >= s.c ? whole.mass : part;
    return (face_flux){mass, s.u >= s.c ? whole.momentum : part * (0.5 * s.u + s.c), mass * s.v};
}

SUM_SLOT(evaluate, van_leer)
SPLIT_SLOT(split, van_leer)

const swe_flux swi_flux_van_leer = {
    .size = sizeof(swe_flux),
    .name = "van-leer",
    .summary = "Van Leer's splitting, which is smooth through critical flow",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_RECTANGULAR,
    .evaluate = evaluate,
    .split = split,
    .courant_limit = 0.8, /* in still water the shortest wave is damped at 5/4 of the upwind rate */
};
