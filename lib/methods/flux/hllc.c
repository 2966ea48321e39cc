#include "methods/flux/physical.h"

INLINE face_flux wet_or_dry(side l, side r) { return hllc(l, r, true); }

FLUX_SLOT(evaluate, wet_or_dry)

const swe_flux swi_flux_hllc = {
    .size = sizeof(swe_flux),
    .name = "hllc",
    .summary = "HLL with the shear wave restored, and exact front speeds on a dry bed",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
};
