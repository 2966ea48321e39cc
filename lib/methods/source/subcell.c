#include "methods/source/bed.h"

BED_SLOT(prepare, subcell)

const swe_bed swi_bed_subcell = {
    .size = sizeof(swe_bed),
    .name = "subcell",
    .summary = "Chen and Noelle's reconstruction, for thin sheets on slopes",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_WELL_BALANCED,
    .prepare = prepare,
};
