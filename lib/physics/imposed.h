/* A face at which a structure imposes a flux, with a weight from 0 to 1. The rest of the flux is
 * the scheme's own, and its stencils see as little across the face. */
#ifndef SWI_PHYSICS_IMPOSED_H
#define SWI_PHYSICS_IMPOSED_H

#include "physics/water.h"

/* What counts of the scheme's own flux, or of a jump across the face. */
INLINE real own_part(real weight, real value) { return (1 - weight) * value; }

INLINE deltas jump_seen(real weight, deltas jump) { return scaled_by(1 - weight, jump); }

/* (1 − w) F + w F_imposed, given the last term. Subtracting keeps even the sign of a zero F. */
INLINE real blended_flux(real weight, real own, real weighted) {
    return own_part(weight, own) - (0 - weighted);
}

/* How far the water beyond the face counts as a neighbour: wholly, once the structure passes any.
 */
INLINE real openness(real weight, real mass) { return where(mass != 0, 1, 1 - weight); }

#endif
