/* Kurganov and Petrova (2007): H = (a⁺ F_L − a⁻ F_R + a⁺ a⁻ (U_R − U_L)) / (a⁺ − a⁻), with the
 * one-sided speeds a⁺ = max(u_L + c_L, u_R + c_R, 0) and a⁻ = min(u_L − c_L, u_R − c_R, 0). */
#include "methods/flux/physical.h"

INLINE face_flux central_upwind(side l, side r) {
    return flux_between(l, r, one_sided_speeds(l, r));
}

FLUX_SLOT(evaluate, central_upwind)
WAVES_SLOT(waves, one_sided_speeds)

const swe_flux swi_flux_central_upwind = {
    .size = sizeof(swe_flux),
    .name = "central-upwind",
    .summary = "Kurganov and Petrova: one-sided speeds from the two sides alone",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
    .waves = waves,
};
