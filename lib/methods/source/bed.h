/* What the bed treatments share. */
#ifndef SWI_METHODS_SOURCE_BED_H
#define SWI_METHODS_SOURCE_BED_H

#include "core/kernel.h"
#include "physics/bed.h"

#include <swe/source.h>

/* Each side keeps its level, over the higher of the two beds. */
INLINE bed_side hydrostatic(double depth, double other_depth, double step) {
    (void)other_depth;
    return (bed_side){.over = depth_over_step(depth, step), .rise = 0};
}

/* Defines a slot from a function of one side's depth, the other's, and the step up to the other. */
#define BED_SLOT(name, of_one_side)                                                                \
    SLOT(name, swe_bed_batch) {                                                                    \
        const swe_bed_batch b = *batch;                                                            \
        FOR_EACH (i, b.count) {                                                                    \
            bed_side left = of_one_side(b.depth_left[i], b.depth_right[i], b.step[i]);             \
            bed_side right = of_one_side(b.depth_right[i], b.depth_left[i], -b.step[i]);           \
            b.over_left[i] = left.over;                                                            \
            b.over_right[i] = right.over;                                                          \
            b.rise_left[i] = left.rise;                                                            \
            b.rise_right[i] = right.rise;                                                          \
        }                                                                                          \
    }

#endif
