/* The pointwise source (Crossley 1999, §4.4): each cell gets g A S₀ with its own area and the bed's
 * slope between its faces, and the flux knows nothing of it. A lake does not stay at rest. */
#include "core/kernel.h"

#include <swe/source.h>

SLOT(prepare, swe_bed_batch) {
    const swe_bed_batch b = *batch;
    FOR_EACH (i, b.count) {
        double share = b.left_share ? b.left_share[i] : 0.5;
        b.over_left[i] = b.depth_left[i];
        b.over_right[i] = b.depth_right[i];
        b.rise_left[i] = share * b.step[i];
        b.rise_right[i] = (share - 1) * b.step[i];
    }
}

const swe_bed swi_bed_pointwise = {
    .size = sizeof(swe_bed),
    .name = "pointwise",
    .summary = "The bed's slope as a plain force in each cell; not well balanced",
    .traits = SWE_THREAD_SAFE,
    .prepare = prepare,
};
