/* The component-wise TVD MacCormack scheme (Lin, Lai and Guo 2003, equations 24 to 27). An upwind
 * step predicts. The corrector takes it again, with limited antidiffusion from the prediction. */
#include "methods/integrator/slot.h"

enum { PREDICTED = SWE_VECTOR_WORK };

ATTEMPT_SLOT(attempt) {
    TRY(swe_system_euler_step(step->system, step->time, step->dt, START, PREDICTED));
    return swe_system_split_step(step->system, step->time, step->dt, START, PREDICTED, END);
}

const swe_integrator swi_integrator_tvd_maccormack = {
    .size = sizeof(swe_integrator),
    .name = "tvd-maccormack",
    .summary = "MacCormack's predictor and corrector on split fluxes, limited by component",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_ONE_STEP | SWE_USES_SPLITTING,
    .order = 2,
    .work_vectors = 1,
    .courant_limit = 1,
    .attempt = attempt,
};
