/* Hydrostatic reconstruction (Audusse, Bouchut, Bristeau, Klein and Perthame 2004): each side keeps
 * its level, over the higher of the two beds. */
#include "source/bed.h"

INLINE bed_side hydrostatic(double depth, double other_depth, double step) {
    (void)other_depth;
    return (bed_side){.over = depth_over_step(depth, step), .rise = 0};
}

BED_SLOT(prepare, hydrostatic)

const swe_bed swi_bed_hydrostatic = {
    .size = sizeof(swe_bed),
    .name = "hydrostatic",
    .summary = "Audusse's hydrostatic reconstruction",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_WELL_BALANCED,
    .prepare = prepare,
};
