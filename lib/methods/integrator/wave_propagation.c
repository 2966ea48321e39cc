/* Wave propagation (LeVeque 1997), which in one dimension is Roe's flux-limited form (Sweby 1984):
 * an upwind step, and the Lax–Wendroff correction of each wave as far as the limiter allows. */
#include "methods/integrator/slot.h"

ATTEMPT_SLOT(attempt) {
    return swe_system_wave_step(step->system, step->time, step->dt, START, END);
}

const swe_integrator swi_integrator_wave_propagation = {
    .size = sizeof(swe_integrator),
    .name = "wave-propagation",
    .summary = "One step with limited waves, and in 2D their transverse parts",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_ONE_STEP | SWE_USES_WAVES,
    .order = 2,
    .courant_limit = 1,
    .attempt = attempt,
};
