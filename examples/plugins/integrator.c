/* A host's integrator: the second-order SSP method of three stages (Spiteri and Ruuth 2002). Each
 * stage is an Euler step of half the length, so it allows twice the Courant number. */
#include "compare.h"

enum { START = SWE_VECTOR_START, END = SWE_VECTOR_END, STAGE = SWE_VECTOR_WORK };

static void attempt(void *data, swe_attempt *step) {
    (void)data;
    swe_system *system = step->system;
    const double time = step->time, half = step->dt / 2, weights[] = {1.0 / 3, 2.0 / 3};
    const int32_t terms[] = {START, END};

    swe_status status = swe_system_euler_step(system, time, half, START, END);
    if (status == SWE_OK) status = swe_system_euler_step(system, time + half, half, END, STAGE);
    if (status == SWE_OK) status = swe_system_euler_step(system, time + step->dt, half, STAGE, END);
    if (status == SWE_OK) status = swe_system_combine(system, weights, terms, 2, END);
    step->status = status;
}

int main(void) {
    const swe_integrator integrator = {.size = sizeof integrator,
                                       .name = "ssp-3-2",
                                       .order = 2,
                                       .work_vectors = 1,
                                       .courant_limit = 2,
                                       .attempt = attempt};
    swe_scheme *scheme = default_scheme();
    check(swe_scheme_set_integrator(scheme, &integrator, NULL));
    return compare_with_exact(scheme, 0);
}
