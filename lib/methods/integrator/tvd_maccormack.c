/* The component-wise TVD MacCormack scheme (Lin, Lai and Guo 2003, equations 24 to 27). An upwind
 * step predicts. The corrector takes it again, with limited antidiffusion from the prediction. */
#include <swe/integrator.h>

enum { START = SWE_VECTOR_START, END = SWE_VECTOR_END, PREDICTED = SWE_VECTOR_WORK };

static void attempt(void *data, swe_attempt *step) {
    (void)data;
    const double t = step->time, dt = step->dt;
    swe_status status = swe_system_euler_step(step->system, t, dt, START, PREDICTED);
    if (status == SWE_OK)
        status = swe_system_split_step(step->system, t, dt, START, PREDICTED, END);
    step->status = status;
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
