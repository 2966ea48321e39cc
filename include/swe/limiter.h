/** @file
 *  Limiter plug-ins: one slope from two differences. */
#ifndef SWE_LIMITER_H
#define SWE_LIMITER_H

#include <swe/plugin.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A strip of cells. In Sweby's terms the result is φ(r) times `downwind`, with
 *  r = `upwind` / `downwind`. */
typedef struct swe_limiter_batch {
    size_t size;            /**< The size of this struct. */
    swe_status status;      /**< Set it to ::SWE_OK when done. */
    int32_t isa;            /**< One of ::swe_isa. */
    size_t count;           /**< The number of cells. */
    const double *upwind;   /**< The difference across the cell's other face. */
    const double *downwind; /**< The difference across the face that the slope is for. */
    double *slope;          /**< Out: the limited difference over one cell. */
} swe_limiter_batch;

/** A slope limiter. */
typedef struct swe_limiter {
    size_t size;         /**< `sizeof(swe_limiter)`. */
    const char *name;    /**< For lists and messages. */
    const char *summary; /**< One line of description, or NULL. */
    uint64_t traits;     /**< A sum of ::swe_trait values. */
    /** Fills in the batch's slopes. */
    void (*limit)(void *data, swe_limiter_batch *batch);
} swe_limiter;

/** The stock limiter of that name, or NULL with a message. */
SWE_API const swe_limiter *swe_limiter_find(const char *name);

/** Tries a limiter on a fixed set of differences, zeros among them: for consistency (equal
 *  differences give that slope), for mirror symmetry, and for the traits that it declares. A
 *  limiter that fails gets ::SWE_INVALID, and a message with each property that it lacks. */
SWE_API swe_status swe_limiter_check(const swe_limiter *limiter, void *data);

#ifdef __cplusplus
}
#endif

#endif
