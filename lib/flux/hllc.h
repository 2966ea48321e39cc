/* HLLC: the flux of Harten, Lax and van Leer with the shear wave restored (Toro 2001,
 * Shock-Capturing Methods for Free-Surface Shallow Flows, chapter 10). */
#ifndef SWI_FLUX_HLLC_H
#define SWI_FLUX_HLLC_H

#include "flux/two_waves.h"

INLINE face_flux hllc(side l, side r) {
    /* The outer waves, from the middle state of two rarefactions, which keep u ± 2c. Next to a dry
     * side there is only one, and its front moves at that speed. */
    double forward = l.u + 2 * l.c, backward = r.u - 2 * r.c;
    double slow = lesser(l.u - l.c, 0.25 * forward + 0.75 * backward);
    double fast = greater(r.u + r.c, 0.75 * forward + 0.25 * backward);
    face_flux f = flux_between(
        l, r, (wave_speeds){l.area > 0 ? slow : backward, r.area > 0 ? fast : forward});

    /* The shear wave moves at the mass flux over the middle depth, so it has that flux's sign. */
    return (face_flux){f.mass, f.momentum, f.mass * (f.mass > 0 ? l.v : r.v)};
}

#endif
