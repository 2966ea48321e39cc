/* The splitting of Liou and Steffen (1993) into a convected part and a pressure, in the form of
 * Lin, Lai and Guo (2003, equations 32 to 34): F⁺ = Fr⁺ c U + (0, P⁺, 0). In subcritical flow
 * Fr⁺ = (Fr + 1)² / 4 and P⁺ = P Fr⁺ (2 − Fr).
 *
 * In this form each side convects its own water, and as P = A c² / 2 it is the same algebra as van
 * Leer's splitting. The original convects one side's at Fr⁺_L + Fr⁻_R, which in still water moves
 * none, so the pressure of a dam break shoots the shallow side away. */
#include "methods/flux/splitting.h"

INLINE face_flux liou_steffen(side s, side other) {
    (void)other;
    double froude = clamp(s.u / greater(TINY, s.c), -1, 1);
    double share = 0.25 * ((froude + 1) * (froude + 1));
    double mass = s.area * (s.u > s.c ? s.u : share * s.c);
    return (face_flux){mass, mass * s.u + s.pressure * (share * (2 - froude)), mass * s.v};
}

SUM_SLOT(evaluate, liou_steffen)
SPLIT_SLOT(split, liou_steffen)

const swe_flux swi_flux_liou_steffen = {
    .size = sizeof(swe_flux),
    .name = "liou-steffen",
    .summary = "Lin's splitting of convection and pressure, which works out as van Leer's",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_RECTANGULAR,
    .evaluate = evaluate,
    .split = split,
    .courant_limit = 0.8, /* as van Leer's */
};
