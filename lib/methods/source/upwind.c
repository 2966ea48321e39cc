/* The upwind source of Bermúdez and Vázquez (1994), with Crossley's (1999) extensions to irregular
 * cells and other sections. The force S of bed and friction between two centres is split along the
 * flux's waves, (0, S) = Σ β_k (1, λ_k), and each part goes to the cell that its wave enters. */
#include "core/kernel.h"

#include <swe/source.h>

/* Water that does not reach the top of a dry step is held as by a wall. */
SLOT(prepare, swe_bed_batch) {
    const swe_bed_batch b = *batch;
    FOR_EACH (i, b.count) {
        double left = b.depth_left[i], right = b.depth_right[i], step = b.step[i];
        b.over_left[i] = greater(right, left - step) > 0 ? left : 0;
        b.over_right[i] = greater(left, right + step) > 0 ? right : 0;
        b.rise_left[i] = b.rise_right[i] = 0;
    }
}

SLOT(correct, swe_bed_correction) {
    const swe_bed_correction b = *batch;
    const swe_face_state l = *b.waves->left, r = *b.waves->right;
    const double g = b.waves->gravity;
    FOR_EACH (i, b.count) {
        /* With g Ā = ΔP / Δh, the bed's force is just the jump in pressure under a flat level. */
        double pressure = r.pressure[i] - l.pressure[i];
        double weight =
            fabs(pressure) / greater(TINY, fabs(b.bed->depth_right[i] - b.bed->depth_left[i]));
        weight = clamp(weight, g * lesser(l.area[i], r.area[i]), g * greater(l.area[i], r.area[i]));
        double bed = -weight * b.bed->step[i];

        /* No more friction is moved than could be in balance, since the move is explicit. */
        double inertia =
            r.area[i] * r.velocity[i] * r.velocity[i] - l.area[i] * l.velocity[i] * l.velocity[i];
        double friction_l = b.friction_left[i], friction_r = b.friction_right[i];
        double moved = lesser(1, 2 * (fabs(bed) + fabs(pressure) + fabs(inertia)) /
                                     greater(TINY, fabs(friction_l) + fabs(friction_r)));
        double source = bed - moved * (friction_l + friction_r);

        double slow = b.waves->slow_speed[i], fast = b.waves->fast_speed[i];
        double beta = source / greater(TINY, fast - slow); /* of the fast wave; the slow has −β */
        double leftward = beta * (lesser(0, fast) - lesser(0, slow));
        b.mass[i] += greater(slow, -fast) < 0 ? beta : 0;
        b.momentum_left[i] -= leftward + moved * friction_l;
        b.momentum_right[i] += (source - leftward) + moved * friction_r;
        b.source[i] = source;
    }
}

const swe_bed swi_bed_upwind = {
    .size = sizeof(swe_bed),
    .name = "upwind",
    .summary = "Bermudez and Vazquez: bed and friction shared out along Roe's waves, in channels",
    .traits = SWE_THREAD_SAFE | SWE_WELL_BALANCED,
    .prepare = prepare,
    .correct = correct,
};
