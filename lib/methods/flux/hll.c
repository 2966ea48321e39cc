/* Harten, Lax and van Leer (1983), who ask for speeds that bound the true waves. */
#include "methods/flux/physical.h"

INLINE face_flux hll(side l, side r) { return flux_between(l, r, bounding_speeds(l, r)); }

FLUX_SLOT(evaluate, hll)
WAVES_SLOT(waves, bounding_speeds)

const swe_flux swi_flux_hll = {
    .size = sizeof(swe_flux),
    .name = "hll",
    .summary = "Harten, Lax and van Leer: two waves, at speeds that bound the exact ones",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
    .waves = waves,
};
