/* Backward differentiation (Gear 1971) with variable steps and orders from 1 to 5: the polynomial
 * through the end and the last k nodes has the slope f there. Orders above 2 are unstable for waves
 * that are barely damped. Their errors then grow, and a lower order takes over. */
#include "methods/integrator/history.h"

enum { HIGHEST_ORDER = 5 };
enum { KNOWN = AFTER_HISTORY, BEND, LAST_BEND = BEND + HIGHEST_ORDER - 2 };
enum { ORDER_ABOVE_ONE = FREE_MEMORY, STEPS_AT_ORDER };

/* Faster growth of the step than this would make the formulas unstable. */
#define MOST_GROWTH 2.0

/* The weight of the end in that slope. */
static double leading_weight(const history *past, int order) {
    double sum = 0;
    for (int j = 1; j <= order; j++) sum += 1 / (1 - past->time[j]);
    return sum;
}

static swe_status solve(const history *past, int order) {
    const swe_attempt *step = past->step;
    const double leading = leading_weight(past, order);
    double weights[MOST_NODES] = {0};
    for (int j = 1; j <= order; j++) {
        weights[j] = 1 / (leading * (1 - past->time[j]));
        for (int m = 1; m <= order; m++)
            if (m != j) weights[j] *= (1 - past->time[m]) / (past->time[j] - past->time[m]);
    }
    TRY(swi_history_combine(past, weights, order + 1, KNOWN));
    TRY(swi_history_predict(past, order));
    return swe_system_implicit_stage(step->system, step->time + step->dt, step->dt / leading, KNOWN,
                                     END);
}

/* The local error that this order would have made. */
static swe_status estimate(const history *past, int order, double *error) {
    double scale = 1 / leading_weight(past, order);
    for (int j = 1; j <= order; j++) scale *= 1 - past->time[j];
    TRY(swi_history_difference(past, order + 1, scale, KNOWN));
    return swe_system_norm(past->step->system, KNOWN, END, error);
}

/* Order 2 is the highest that is stable for every wave, so the others must be clearly better. */
static double handicap(int order) {
    static const double by_order[HIGHEST_ORDER + 1] = {0, 2, 1, 4, 16, 64};
    return by_order[order];
}

/* Takes the order that allows the longest step. Where the step is fixed or held short, that is the
 * one with the least error. */
static swe_status choose_order(const history *past, int order, double error, bool may_rise) {
    swe_attempt *step = past->step;
    const double tolerance = step->tolerance > 0 ? step->tolerance : error;
    const double measure = lesser(tolerance, 2 * error);
    double best = growth(error, measure, order, 10),
           stride = growth(error, tolerance, order, MOST_GROWTH);
    for (int other = order - 1; other <= order + may_rise; other += 2) {
        if (other < 1 || other > HIGHEST_ORDER || other + 2 > past->nodes) continue;
        TRY(estimate(past, other, &error));
        const double allowed =
            growth(error * handicap(other) / handicap(order), measure, other, 10);
        if (allowed <= best) continue;
        best = allowed;
        stride = growth(error, tolerance, other, MOST_GROWTH);
        step->memory[ORDER_ABOVE_ONE] = other - 1;
        step->memory[STEPS_AT_ORDER] = 0;
    }
    step->next_dt = step->dt * lesser(stride, step->retries > 0 ? 1 : MOST_GROWTH);
    return SWE_OK;
}

ATTEMPT_SLOT(attempt) {
    history past;
    double error = 0;
    const int order = 1 + remembered(step, ORDER_ABOVE_ONE, HIGHEST_ORDER - 1);
    TRY(swi_history_open(step, &past));
    TRY(solve(&past, order));
    TRY(estimate(&past, order, &error));
    if (step->tolerance > 0 && !(error <= step->tolerance)) {
        TRY(choose_order(&past, order, error, false));
        step->next_dt = lesser(step->next_dt, 0.8 * step->dt);
        return SWE_RETRY;
    }
    TRY(choose_order(&past, order, error, ++step->memory[STEPS_AT_ORDER] > order));
    TRY(swi_history_bend(&past, order, BEND));
    return swi_history_push(&past);
}

const swe_integrator swi_integrator_bdf = {
    .size = sizeof(swe_integrator),
    .name = "bdf",
    .summary = "Backward differences with error control: implicit, of orders 1 to 5",
    .traits = SWE_THREAD_SAFE | SWE_ADAPTIVE | SWE_IMPLICIT,
    .order = 2, /* at a fixed step, since it starts at the first */
    .work_vectors = LAST_BEND - FIRST_CHANGE + 1,
    .courant_limit = INFINITY,
    .attempt = attempt,
};
