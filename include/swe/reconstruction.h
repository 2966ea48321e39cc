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
    /** The variable's natural size in each cell, or NULL for 1. Differences that are tiny beside it
     *  count as smooth. */
    const double *scale;
} swe_reconstruction_batch;

/** One flux at all the faces of a line of equal cells, for a compact scheme. The differences of the
 *  corrected fluxes, over the length of a cell, are the flux's derivative at the cells' centres.
 *
 *  Unlike in other batches, each result may depend on the whole line. A correction must depend only
 *  on the differences between fluxes, since the library adds up the force of the bed in them. */
typedef struct swe_line_batch {
    size_t size;       /**< The size of this struct. */
    swe_status status; /**< Set it to ::SWE_OK when done. */
    /** If not zero, the first face and the last are one, and get the same correction. Otherwise
     *  they get none. */
    int32_t periodic;
    size_t count;       /**< The number of faces: one more than of cells, and at least 2. */
    const double *flux; /**< At each face. */
    /** How much of its correction each face may take, from 0 to 1; or NULL for all of it. */
    const double *share;
    double *corrected; /**< Out: at each face. */
    double *work;      /**< Work space for four times `count` values. */
} swe_line_batch;

/** A reconstruction. */
typedef struct swe_reconstruction {
    size_t size;         /**< `sizeof(swe_reconstruction)`. */
    const char *name;    /**< For lists and messages. */
    const char *summary; /**< One line of description, or NULL. */
    uint64_t traits;     /**< A sum of ::swe_trait values. */
    int32_t order;       /**< Its order of accuracy on smooth data. */
    int32_t radius;      /**< How many cells it reads on each side; a stepper offers up to 4. */
    /** Fills in the batch's slopes. */
    void (*reconstruct)(void *data, swe_reconstruction_batch *batch);
    /** Optional: the stage of a compact scheme that follows the flux. */
    void (*correct_line)(void *data, swe_line_batch *batch);
} swe_reconstruction;

/** The stock reconstruction of that name, or NULL with a message. */
SWE_API const swe_reconstruction *swe_reconstruction_find(const char *name);

#ifdef __cplusplus
}
#endif

#endif
