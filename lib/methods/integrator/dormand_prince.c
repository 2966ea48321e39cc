/* The explicit pair of orders 5 and 4 of Dormand and Prince (1980), with Shampine's (1986)
 * interpolant of order 4. The first rate is found anew, since the host may have changed the system.
 */
#include "methods/integrator/adaptive.h"

enum { STAGES = 7 };
enum { K1 = SWE_VECTOR_WORK, K7 = K1 + STAGES - 1, BEND, ERROR = BEND + 3 };

static const double c[STAGES] = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
static const double a[STAGES][STAGES] = {
    {0},
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}};
static const double fifth_less_fourth[STAGES] = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40};
static const double quartic[STAGES] = {-12715105075.0 / 11282082432,  0,
                                       87487479700.0 / 32700410799,   -10690763975.0 / 1880347072,
                                       701980252875.0 / 199316789632, -1453857185.0 / 822651844,
                                       69997945.0 / 29380423};

/* to = start y + Δt Σ weights[i] kᵢ */
static swe_status add_rates(const swe_attempt *step, double start, const double *weights, int count,
                            int32_t to) {
    double scaled[STAGES + 1] = {start};
    int32_t vectors[STAGES + 1] = {START};
    for (int i = 0; i < count; i++) {
        scaled[i + 1] = step->dt * weights[i];
        vectors[i + 1] = K1 + i;
    }
    return swe_system_combine(step->system, scaled, vectors, (size_t)count + 1, to);
}

ATTEMPT_SLOT(attempt) {
    const double dt = step->dt;
    for (int i = 0; i < STAGES; i++) {
        if (i > 0) TRY(add_rates(step, 1, a[i], i, END));
        TRY(swe_system_rate(step->system, step->time + c[i] * dt, i > 0 ? END : START, K1 + i));
    }
    TRY(add_rates(step, 0, fifth_less_fourth, STAGES, ERROR));
    TRY(judge(step, ERROR, 4, 5));

    /* Hermite's cubic through both ends' rates, and a multiple of θ² (1 − θ)². */
    TRY(add_rates(step, 0, quartic, STAGES, ERROR));
    TRY(COMBINE(step, BEND, (1, -1, dt), (START, END, K1)));
    TRY(COMBINE(step, BEND + 1, (2, -2, -dt, -dt, 1), (END, START, K1, K7, ERROR)));
    TRY(COMBINE(step, BEND + 2, (-1), (ERROR)));
    step->first_bend = BEND;
    step->bend_count = 3;
    return SWE_OK;
}

const swe_integrator swi_integrator_dormand_prince = {
    .size = sizeof(swe_integrator),
    .name = "dormand-prince",
    .summary = "An explicit Runge-Kutta pair with error control: fifth order",
    .traits = SWE_THREAD_SAFE | SWE_ADAPTIVE,
    .order = 5,
    .work_vectors = ERROR - K1 + 1,
    .courant_limit = 1.6,
    .attempt = attempt,
};
