/* HLL with Einfeldt's (1988) speeds, the outer of each side's own and Roe's (Chamsri 2004, §3.5):
 * s_L = min(u_L − c_L, ũ − c̃) and s_R = max(u_R + c_R, ũ + c̃). A lone bore is then exact. */
#include "methods/flux/physical.h"

/* A dry side has no speed of its own. */
INLINE wave_speeds einfeldt(side l, side r) {
    roe_average mean = average_of(l, r);
    double u_l = l.area > 0 ? l.u : r.u, u_r = r.area > 0 ? r.u : l.u;
    return (wave_speeds){lesser(u_l - l.c, mean.u - mean.c), greater(u_r + r.c, mean.u + mean.c)};
}

INLINE face_flux hlle(side l, side r) { return flux_between(l, r, einfeldt(l, r)); }

FLUX_SLOT(evaluate, hlle)
WAVES_SLOT(waves, einfeldt)

const swe_flux swi_flux_hlle = {
    .size = sizeof(swe_flux),
    .name = "hlle",
    .summary = "HLL with Einfeldt's speeds: as sharp as Roe's at a bore, and never negative",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
    .waves = waves,
};
