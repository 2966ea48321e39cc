/* Strong-stability-preserving Runge–Kutta of second order (Shu and Osher 1988), with E a forward
 * Euler step: y(t + Δt) = y / 2 + E(E(y)) / 2. */
#include <swe/integrator.h>

static void attempt(void *data, swe_attempt *step) {
    (void)data;
    static const double weights[] = {0.5, 0.5};
    static const int32_t vectors[] = {SWE_VECTOR_START, SWE_VECTOR_END};
    swe_system *system = step->system;
    double t = step->time, dt = step->dt;

    swe_status status = swe_system_euler_step(system, t, dt, SWE_VECTOR_START, SWE_VECTOR_WORK);
    if (status == SWE_OK)
        status = swe_system_euler_step(system, t + dt, dt, SWE_VECTOR_WORK, SWE_VECTOR_END);
    if (status == SWE_OK) status = swe_system_combine(system, weights, vectors, 2, SWE_VECTOR_END);
    step->status = status;
}

const swe_integrator swi_integrator_ssp_rk2 = {
    .size = sizeof(swe_integrator),
    .name = "ssp-rk2",
    .summary = "Two-stage strong-stability-preserving Runge-Kutta: second order",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .order = 2,
    .work_vectors = 1,
    .courant_limit = 1,
    .attempt = attempt,
};
