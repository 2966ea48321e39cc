/* HLLC: the flux of Harten, Lax and van Leer with the shear wave restored (Toro 2001,
 * Shock-Capturing Methods for Free-Surface Shallow Flows, chapter 10). */
#ifndef SWI_FLUX_HLLC_H
#define SWI_FLUX_HLLC_H

#include "flux/physical.h"

INLINE face_flux hllc(side l, side r) {
    /* The outer waves, from the middle state of two rarefactions, which keep u ± 2c. Next to a dry
     * side there is only one, and its front moves at that speed. */
    double forward = l.u + 2 * l.c, backward = r.u - 2 * r.c;
    double slow = lesser(l.u - l.c, 0.25 * forward + 0.75 * backward);
    double fast = greater(r.u + r.c, 0.75 * forward + 0.25 * backward);
    slow = lesser(0, l.area > 0 ? slow : backward);
    fast = greater(0, r.area > 0 ? fast : forward);

    /* F = (s_R F_L − s_L F_R + s_L s_R (U_R − U_L)) / (s_R − s_L) */
    face_flux fl = physical_flux(l), fr = physical_flux(r);
    double both = slow * fast, per_span = 1 / ((fast - slow) + TINY);
    double mass = ((fast * fl.mass - slow * fr.mass) + both * (r.area - l.area)) * per_span;
    double momentum =
        ((fast * fl.momentum - slow * fr.momentum) + both * (fr.mass - fl.mass)) * per_span;

    /* The shear wave moves at the mass flux over the middle depth, so it has that flux's sign. */
    return (face_flux){mass, momentum, mass * (mass > 0 ? l.v : r.v)};
}

#endif
