/* Kurganov and Petrova (2007). The bed is continuous, and straight from centre to centre. Only the
 * level is reconstructed, and a face's depth is its level less that bed. Where that would be
 * negative the level is tilted about the cell's centre until the face is just dry (their 2.15).
 *
 * Two things are added for a bed that is given by cells. A face is at most twice as deep as its
 * cell, as in the paper, and what that leaves of a step is taken hydrostatically. And the tilt
 * fades out as the level gets flatter than the bed, so that a lake stays at rest at its shores too.
 */
#include "methods/source/bed.h"

enum { BEHIND, AHEAD };

SLOT(shape, swe_bed_shaping) {
    const double *depth = batch->depth;
    const double *deeper[] = {batch->depth_differences[BEHIND], batch->depth_differences[AHEAD]};
    const double *higher[] = {batch->level_differences[BEHIND], batch->level_differences[AHEAD]};
    double *level_slope[] = {batch->level_slopes[BEHIND], batch->level_slopes[AHEAD]};
    double *depth_slope[] = {batch->depth_slopes[BEHIND], batch->depth_slopes[AHEAD]};
    FOR_EACH (i, batch->count) {
        const double h = depth[i];
        const double bed[] = {higher[BEHIND][i] - deeper[BEHIND][i],
                              higher[AHEAD][i] - deeper[AHEAD][i]};
        const double lacking_behind = greater(0, (level_slope[BEHIND][i] - bed[BEHIND]) - 2 * h),
                     lacking_ahead = greater(0, (bed[AHEAD] - level_slope[AHEAD][i]) - 2 * h);
        const double steepness = lesser(fabs(level_slope[BEHIND][i]), fabs(level_slope[AHEAD][i]));
        const double terrain = greater(steepness, lesser(fabs(bed[BEHIND]), fabs(bed[AHEAD])));
        const double most = h > 0 ? steepness * steepness / greater(TINY, terrain) : 0;
        const double tilt = clamp(lacking_ahead - lacking_behind, -most, most);
        UNROLLED for (int face = BEHIND; face <= AHEAD; face++) {
            level_slope[face][i] += tilt;
            depth_slope[face][i] = clamp(level_slope[face][i] - bed[face], -2 * h, 2 * h);
        }
    }
}

BED_SLOT(prepare, hydrostatic)

const swe_bed swi_bed_kurganov_petrova = {
    .size = sizeof(swe_bed),
    .name = "kurganov-petrova",
    .summary = "A continuous bed under a reconstructed level, tilted to keep depths positive",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_WELL_BALANCED,
    .prepare = prepare,
    .shape = shape,
};
