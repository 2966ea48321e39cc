/* Rusanov (1961), or local Lax–Friedrichs: F± = (F ± s U) / 2, where s is the greater of |u| + c on
 * the two sides (Lin, Lai and Guo 2003, equation 37). */
#include "methods/flux/splitting.h"

INLINE face_flux rusanov(side own, side other) {
    face_flux f = physical_flux(own), u = conserved_at(own);
    double s = greater(fabs(own.u) + own.c, fabs(other.u) + other.c);
    return (face_flux){0.5 * (f.mass + s * u.mass), 0.5 * (f.momentum + s * u.momentum),
                       0.5 * (f.tangential + s * u.tangential)};
}

SUM_SLOT(evaluate, rusanov)
SPLIT_SLOT(split, rusanov)

const swe_flux swi_flux_rusanov = {
    .size = sizeof(swe_flux),
    .name = "rusanov",
    .summary = "Local Lax-Friedrichs: one wave speed; robust and diffusive",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
    .split = split,
};
