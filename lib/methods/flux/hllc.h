/* HLLC: the flux of Harten, Lax and van Leer with the shear wave restored (Toro 2001,
 * Shock-Capturing Methods for Free-Surface Shallow Flows, chapter 10). */
#ifndef SWI_METHODS_FLUX_HLLC_H
#define SWI_METHODS_FLUX_HLLC_H

#include "methods/flux/two_waves.h"

#include <stdbool.h>

/* A caller that knows both sides to be wet may say so, and gets the same bits sooner. */
INLINE face_flux hllc_where(bool may_be_dry, side l, side r) {
    /* The outer waves, from the middle state of two rarefactions, which keep u ± 2c. Next to a dry
     * side there is only one, and its front moves at that speed. */
    double forward = l.u + 2 * l.c, backward = r.u - 2 * r.c;
    double middle_c = 0.25 * (forward - backward);
    wave_speeds s = {lesser(l.u - l.c, backward + middle_c),
                     greater(r.u + r.c, forward - middle_c)};
    if (may_be_dry)
        s = (wave_speeds){l.area > 0 ? s.slow : backward, r.area > 0 ? s.fast : forward};
    face_flux f = flux_between(l, r, s);

    /* The shear wave moves at the mass flux over the middle depth, so it has that flux's sign. */
    return (face_flux){f.mass, f.momentum, f.mass * (f.mass > 0 ? l.v : r.v)};
}

INLINE face_flux hllc(side l, side r) { return hllc_where(true, l, r); }

#endif
