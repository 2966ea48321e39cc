/* Rusanov (1961), or local Lax–Friedrichs: F = (F_L + F_R) / 2 − s (U_R − U_L) / 2, where s is the
 * greater of |u| + c on the two sides. */
#include "flux/physical.h"

INLINE face_flux rusanov(side l, side r) {
    face_flux fl = physical_flux(l), fr = physical_flux(r), ul = conserved(l), ur = conserved(r);
    double s = greater(fabs(l.u) + l.c, fabs(r.u) + r.c);
    return (face_flux){0.5 * ((fl.mass + fr.mass) - s * (ur.mass - ul.mass)),
                       0.5 * ((fl.momentum + fr.momentum) - s * (ur.momentum - ul.momentum)),
                       0.5 *
                           ((fl.tangential + fr.tangential) - s * (ur.tangential - ul.tangential))};
}

FLUX_SLOT(evaluate, rusanov)

const swe_flux swi_flux_rusanov = {
    .size = sizeof(swe_flux),
    .name = "rusanov",
    .summary = "Local Lax-Friedrichs: one wave speed; robust and diffusive",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
};
