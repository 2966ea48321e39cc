/* Harten, Lax and van Leer (1983), who ask for speeds that bound the true waves. */
#include "methods/flux/physical.h"

INLINE wave_speeds bounds(side l, side r) { return bounding_speeds(l, r, true); }
INLINE face_flux hll(side l, side r) { return flux_between(l, r, bounds(l, r)); }

FLUX_SLOT(evaluate, hll)
WAVES_SLOT(waves, bounds)

const swe_flux swi_flux_hll = {
    .size = sizeof(swe_flux),
    .name = "hll",
    .summary = "Harten, Lax and van Leer: two waves, at speeds that bound the exact ones",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
    .waves = waves,
};
