/* What the reconstructions of high order share. */
#ifndef SWI_METHODS_RECONSTRUCTION_STENCIL_H
#define SWI_METHODS_RECONSTRUCTION_STENCIL_H

#include "core/kernel.h"

#include <swe/reconstruction.h>

#include <stddef.h>

INLINE double square(double x) { return x * x; }

/* Defines a slot from `slope(d, scale)`, the slope towards the face ahead for the differences d.
 * The face behind gets the same formula on the mirror image, so the two agree to the bit. */
#define STENCIL_SLOT(name, radius, slope)                                                          \
    INLINE void name##_cells(const swe_reconstruction_batch *batch, const double *scale) {         \
        enum { WIDTH = 2 * (radius) };                                                             \
        const double *given[WIDTH];                                                                \
        UNROLLED for (int k = 0; k < WIDTH; k++) given[k] = batch->differences[k];                 \
        double *lower = batch->lower, *upper = batch->upper;                                       \
        FOR_EACH (i, batch->count) {                                                               \
            double d[WIDTH], image[WIDTH];                                                         \
            UNROLLED for (int k = 0; k < WIDTH; k++) d[k] = image[WIDTH - 1 - k] = given[k][i];    \
            const double size = scale ? scale[i] : 1;                                              \
            upper[i] = slope(d, size);                                                             \
            lower[i] = slope(image, size);                                                         \
        }                                                                                          \
    }                                                                                              \
    SLOT(name, swe_reconstruction_batch) {                                                         \
        if (batch->size > offsetof(swe_reconstruction_batch, scale) && batch->scale)               \
            name##_cells(batch, batch->scale);                                                     \
        else name##_cells(batch, NULL);                                                            \
    }

/* The compact stage that the two Padé schemes share. */
void swi_pade_correct_line(void *data, swe_line_batch *batch);

#endif
