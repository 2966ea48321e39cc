/* What the flux-vector splittings share: F = F⁺(left) + F⁻(right). Each method gives F⁺, and F⁻ is
 * its mirror image. */
#ifndef SWI_METHODS_FLUX_SPLITTING_H
#define SWI_METHODS_FLUX_SPLITTING_H

#include "methods/flux/physical.h"

INLINE side mirrored_side(side s) { return (side){s.area, -s.u, s.v, s.pressure, s.c}; }

INLINE face_flux mirrored_flux(face_flux f) {
    return (face_flux){-f.mass, f.momentum, -f.tangential};
}

INLINE face_flux sum_of(face_flux a, face_flux b) {
    return (face_flux){a.mass + b.mass, a.momentum + b.momentum, a.tangential + b.tangential};
}

/* Defines the `split` slot from a function that gives F⁺ of a side. Its second argument is the
 * other side. */
#define SPLIT_SLOT(name, forward_of)                                                               \
    SLOT(name, swe_split_batch) {                                                                  \
        const swe_face_state left = *batch->left, right = *batch->right;                           \
        const swe_flux_batch forward = results_in(batch->forward);                                 \
        const swe_flux_batch backward = results_in(batch->backward);                               \
        FOR_EACH (i, batch->count) {                                                               \
            side l = side_at(&left, i), r = side_at(&right, i);                                    \
            put_flux(&forward, i, forward_of(l, r));                                               \
            put_flux(&backward, i, BACKWARD(forward_of, l, r));                                    \
        }                                                                                          \
    }

/* Defines the `evaluate` slot from the same function. */
#define SUM_SLOT(name, forward_of)                                                                 \
    INLINE face_flux name##_face(side l, side r) {                                                 \
        return sum_of(forward_of(l, r), BACKWARD(forward_of, l, r));                               \
    }                                                                                              \
    FLUX_SLOT(name, name##_face)

#define BACKWARD(forward_of, l, r) mirrored_flux(forward_of(mirrored_side(r), mirrored_side(l)))

INLINE swe_flux_batch results_in(double *const *arrays) {
    return (swe_flux_batch){.mass = arrays[0], .momentum = arrays[1], .tangential = arrays[2]};
}

#endif
