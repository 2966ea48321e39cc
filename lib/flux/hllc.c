/* HLLC: the flux of Harten, Lax and van Leer with the shear wave restored (Toro 2001,
 * Shock-Capturing Methods for Free-Surface Shallow Flows, chapter 10). */
#include "flux/physical.h"

INLINE face_flux hllc(side l, side r) {
    /* The outer waves, from the middle state of two rarefactions, or u ± 2c into a dry bed. */
    double u_middle = 0.5 * (l.u + r.u) + (l.c - r.c);
    double c_middle = 0.5 * (l.c + r.c) + 0.25 * (l.u - r.u);
    double slow = lesser(l.u - l.c, r.area > 0 ? u_middle - c_middle : 0);
    double fast = greater(r.u + r.c, l.area > 0 ? u_middle + c_middle : 0);
    slow = lesser(0, l.area > 0 ? slow : r.u - 2 * r.c);
    fast = greater(0, r.area > 0 ? fast : l.u + 2 * l.c);

    /* F = (s_R F_L − s_L F_R + s_L s_R (U_R − U_L)) / (s_R − s_L) */
    face_flux fl = physical_flux(l), fr = physical_flux(r);
    double both = slow * fast, per_span = 1 / greater(TINY, fast - slow);
    double mass = ((fast * fl.mass - slow * fr.mass) + both * (r.area - l.area)) * per_span;
    double momentum =
        ((fast * fl.momentum - slow * fr.momentum) + both * (fr.mass - fl.mass)) * per_span;

    /* The shear wave moves at the mass flux over the middle depth, so it has that flux's sign. */
    return (face_flux){mass, momentum, mass * (mass > 0 ? l.v : r.v)};
}

FLUX_SLOT(evaluate, hllc)

const swe_flux swi_flux_hllc = {
    .size = sizeof(swe_flux),
    .name = "hllc",
    .summary = "HLL with the shear wave restored, and exact front speeds on a dry bed",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
};
