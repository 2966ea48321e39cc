/* A rectangular cell's balance of water and momentum, and the step that it can take. */
#ifndef SWI_PHYSICS_BALANCE_H
#define SWI_PHYSICS_BALANCE_H

#include "physics/fluxes.h"
#include "physics/water.h"

/* Δt / Δx (F_ahead − F_behind) along one axis, with the force of the level's slope. Sums are
 * grouped so that a mirror image of the water gets the same bits. */
INLINE face_flux net_outflow_of(real ratio, face_flux behind, face_flux ahead, real force) {
    return (face_flux){ratio * (ahead.mass - behind.mass),
                       ratio * ((ahead.momentum - behind.momentum) + force),
                       ratio * (ahead.tangential - behind.tangential)};
}

INLINE conserved after_outflows(conserved w, face_flux x, face_flux y) {
    return (conserved){w.h - (x.mass + y.mass), w.qx - (x.momentum + y.tangential),
                       w.qy - (y.momentum + x.tangential)};
}

INLINE real rectangle_cfl_rate(real g, conserved w, real per_dx, real per_dy) {
    return cfl_rate_of(g, w.h, fabs(w.qx) * per_dx + fabs(w.qy) * per_dy, per_dx + per_dy);
}

/* False only where that rate is surely below `limit`. It takes no root and no division. */
INLINE truth may_pass_cfl_rate(real g, conserved w, real per_dx, real per_dy, real limit) {
    const real h = greater(w.h, DRY_DEPTH),
               left = limit * h - (fabs(w.qx) * per_dx + fabs(w.qy) * per_dy);
    return ((left * fabs(left) >
             (1.001 * g * (per_dx + per_dy) * (per_dx + per_dy)) * h * (h * h)) &
            (w.h >= 0)) == 0;
}

#endif
