/** @file
 *  Adaptive refinement: shorter cells and steps where the flow needs them.
 *
 *  Set the stepper's option `refinement_levels` to turn it on. So far only channels can be refined.
 *  The state, the gauges, the maxima and all that a host sets stay on the mesh's own cells, which
 *  are the *base cells*. Each holds the mean of the finer cells within it. */
#ifndef SWE_REFINEMENT_H
#define SWE_REFINEMENT_H

#include <swe/stepper.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Reads a field of the finest cells everywhere. They go in the order of their base cells, and
 *  within one by rising chainage. Without refinement they are the base cells, on any mesh.
 *  @param stepper The stepper.
 *  @param field One of the mesh's or the state's; "base_cell"; "refinement", which is how many
 *         times that cell was halved; or one of the stepper's, which are the base cell's.
 *         "peak_depth" and "peak_level" are raised to the finer cell's present value.
 *  @param[out] values Gets the first `capacity` values. It may be NULL if that is zero.
 *  @param capacity The room in `values`.
 *  @param[out] found The number of cells, which changes from step to step. */
SWE_API swe_status swe_stepper_get_finest_field(const swe_stepper *stepper, const char *field,
                                                double *values, size_t capacity, size_t *found);

/** Cells of one level, of which a criterion chooses those to refine. */
typedef struct swe_refinement_batch {
    size_t size;              /**< The size of this struct. */
    swe_status status;        /**< Set it to ::SWE_OK at the end. */
    int32_t refinement;       /**< How many times their base cells were halved. */
    size_t count;             /**< The length of each array. */
    double time;              /**< The time (s). */
    const size_t *base_cell;  /**< The base cell in which each lies. */
    const double *x;          /**< Of the centre (m). */
    const double *y;          /**< Of the centre (m); in a channel, the number of the reach. */
    const double *cell_size;  /**< As the mesh's field "size". */
    const double *bed;        /**< The bed's level (m). */
    const double *depth;      /**< The depth (m). */
    const double *velocity_x; /**< The velocity (m/s). */
    const double *velocity_y; /**< Zero in a channel. */
    /** The greatest difference from a neighbour's level, of the water over both beds (m). */
    const double *level_jump;
    int32_t *refine; /**< Out: all zero at first. Set it to 1 where finer cells are wanted. */
} swe_refinement_batch;

/** A host's criterion. It runs on the calling thread, within a step. The stepper adds a buffer
 *  round the cells that it chooses, and refines them only within what the level above has. */
typedef void (*swe_refinement_criterion)(void *data, swe_refinement_batch *batch);

/** Sets a criterion in place of Richardson's estimate of the error, or removes it with NULL. */
SWE_API swe_status swe_stepper_set_refinement_criterion(swe_stepper *stepper,
                                                        swe_refinement_criterion criterion,
                                                        void *data);

#ifdef __cplusplus
}
#endif

#endif
