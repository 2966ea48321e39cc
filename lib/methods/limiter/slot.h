/* What every limiter is built from. */
#ifndef SWI_METHODS_LIMITER_SLOT_H
#define SWI_METHODS_LIMITER_SLOT_H

#include "core/kernel.h"
#include "physics/limiters.h"

#include <swe/limiter.h>

/* Defines a limiter's slot from a function of one cell's upwind and downwind differences. */
#define LIMITER_SLOT(name, of_one_cell)                                                            \
    SLOT(name, swe_limiter_batch) {                                                                \
        const double *upwind = batch->upwind, *downwind = batch->downwind;                         \
        double *slope = batch->slope;                                                              \
        FOR_EACH (i, batch->count) slope[i] = of_one_cell(upwind[i], downwind[i]);                 \
    }

#endif
