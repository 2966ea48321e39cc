/** @file
 *  Reconstruction plug-ins: values at faces from values in cells. */
#ifndef SWE_RECONSTRUCTION_H
#define SWE_RECONSTRUCTION_H

#include <swe/limiter.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One variable in a strip of cells, along one line through each.
 *
 *  The stencil comes as differences between neighbours, which frees it from the datum and lets the
 *  library fold walls and boundaries into it. With a radius r, `differences[k]` holds
 *  q(k − r + 1) − q(k − r) for k from 0 to 2r − 1, where q(0) is the cell's own value.
 *
 *  The results are slopes: the cell's faces get q(0) − `lower` / 2 and q(0) + `upper` / 2. For a
 *  reconstruction that declares ::SWE_LINEAR the two may be one and the same array. */
typedef struct swe_reconstruction_batch {
    size_t size;                      /**< The size of this struct. */
    swe_status status;                /**< Set it to ::SWE_OK when done. */
    int32_t isa;                      /**< One of ::swe_isa. */
    size_t count;                     /**< The number of cells. */
    const double *const *differences; /**< Twice the radius of arrays. */
    const swe_limiter *limiter;       /**< The scheme's limiter. */
    void *limiter_data;               /**< What to call the limiter with. */
    double *lower;                    /**< Out: the slope towards the face behind. */
    double *upper;                    /**< Out: the slope towards the face ahead. */
} swe_reconstruction_batch;

/** A reconstruction. */
typedef struct swe_reconstruction {
    size_t size;         /**< `sizeof(swe_reconstruction)`. */
    const char *name;    /**< For lists and messages. */
    const char *summary; /**< One line of description, or NULL. */
    uint64_t traits;     /**< A sum of ::swe_trait values. */
    int32_t order;       /**< Its order of accuracy on smooth data. */
    int32_t radius;      /**< How many cells it reads on each side: 0 or 1. */
    /** Fills in the batch's slopes. */
    void (*reconstruct)(void *data, swe_reconstruction_batch *batch);
} swe_reconstruction;

/** The stock reconstruction of that name, or NULL with a message. */
SWE_API const swe_reconstruction *swe_reconstruction_find(const char *name);

#ifdef __cplusplus
}
#endif

#endif
