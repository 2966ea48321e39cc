#include "methods/flux/hllc.h"

FLUX_SLOT(evaluate, hllc)

const swe_flux swi_flux_hllc = {
    .size = sizeof(swe_flux),
    .name = "hllc",
    .summary = "HLL with the shear wave restored, and exact front speeds on a dry bed",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
};
