/* Chen and Noelle's reconstruction, with Bernoulli's law across the steps that are large. */
#include "methods/source/bed.h"
#include "physics/large_steps.h"

BED_SLOT(prepare, subcell)

SLOT(climb, swe_bed_step_batch) {
    const swe_bed_step_batch b = *batch;
    FOR_EACH (i, b.count) {
        const step_water low = {b.depth_low[i], b.velocity_low[i]},
                         top = {b.depth_top[i], b.velocity_top[i]};
        const double weight = step_weight(b.gravity, b.height[i], low, b.along_bank[i]);
        const step_water lifted = lifted_water(b.gravity, b.height[i], low, top, weight,
                                               (step_water){b.over[i], b.velocity[i]});
        b.over[i] = lifted.depth;
        b.velocity[i] = lifted.velocity;
        b.weight[i] = weight;
    }
}

const swe_bed swi_bed_bernoulli = {
    .size = sizeof(swe_bed),
    .name = "bernoulli",
    .summary = "As subcell, but water keeps its discharge and energy over roads and hollows",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_WELL_BALANCED,
    .prepare = prepare,
    .climb = climb,
};
