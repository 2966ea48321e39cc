/* What every flux's slot is built from. */
#ifndef SWI_METHODS_FLUX_PHYSICAL_H
#define SWI_METHODS_FLUX_PHYSICAL_H

#include "core/kernel.h"
#include "physics/fluxes.h"

#include <swe/flux.h>

INLINE side side_at(const swe_face_state *state, size_t i) {
    return (side){state->area[i], state->velocity[i], state->tangential[i], state->pressure[i],
                  state->celerity[i]};
}

INLINE void put_flux(const swe_flux_batch *batch, size_t i, face_flux flux) {
    batch->mass[i] = flux.mass;
    batch->momentum[i] = flux.momentum;
    batch->tangential[i] = flux.tangential;
}

/* Defines a flux's slot from a function of the two sides of one face. */
#define FLUX_SLOT(name, of_one_face)                                                               \
    SLOT(name, swe_flux_batch) {                                                                   \
        const swe_face_state left = *batch->left, right = *batch->right;                           \
        FOR_EACH (i, batch->count)                                                                 \
            put_flux(batch, i, of_one_face(side_at(&left, i), side_at(&right, i)));                \
    }

#endif
