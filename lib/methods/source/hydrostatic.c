#include "methods/source/bed.h"

BED_SLOT(prepare, hydrostatic)

const swe_bed swi_bed_hydrostatic = {
    .size = sizeof(swe_bed),
    .name = "hydrostatic",
    .summary = "Audusse's hydrostatic reconstruction",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_WELL_BALANCED,
    .prepare = prepare,
};
