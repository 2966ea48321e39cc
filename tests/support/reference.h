/* Steps a model of rectangles beside the reference step. */
#ifndef TESTS_SUPPORT_REFERENCE_H
#define TESTS_SUPPORT_REFERENCE_H

#include "model.h"
#include "operator/face_set.h"
#include "physics/reference.h"

/* Before each of the model's steps the reference takes its water, so no difference can grow. Gives
 * the greatest sum of a cell's differences in depth (m) and discharge (m²/s). The model has walls,
 * and its south-west corner is the origin. */
double stray_from_reference(const model *m, const reference_grid *grid, int steps);

/* The same for a model on which this set is imposed. */
double stray_with_structures(const model *m, const reference_grid *grid, const face_set *set,
                             int steps);

/* A grid with the limiter and the flux of these names. */
reference_grid reference_for(size_t columns, size_t rows, double dx, double dy, const char *limiter,
                             const char *flux);

#endif
