/* The Coriolis force at one latitude: f h (v, −u), with y a quarter turn to the left of x. */
#include "methods/source/coriolis.h"

#include "core/parameters.h"

#include <swe/source.h>

TUNED_SLOT(add, swe_source_batch) {
    const swe_source_batch b = *batch;
    const double f = coriolis_parameter(parameters.latitude);
    FOR_EACH (i, b.count) {
        b.force_x[i] += (f * b.depth[i]) * b.velocity_y[i];
        b.force_y[i] -= (f * b.depth[i]) * b.velocity_x[i];
    }
}

const swe_source swi_source_coriolis = {
    .size = sizeof(swe_source),
    .name = "coriolis",
    .summary = "The Earth's rotation, at the parameter 'latitude'",
    .traits = SWE_THREAD_SAFE,
    .add = add,
};
