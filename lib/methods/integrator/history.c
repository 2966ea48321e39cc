#include "methods/integrator/history.h"

static int32_t change_before(const swe_attempt *step, int steps_back) {
    return FIRST_CHANGE +
           (remembered(step, NEWEST_CHANGE, LONGEST_HISTORY) + steps_back) % LONGEST_HISTORY;
}

static int32_t make_room(swe_attempt *step) {
    double *memory = step->memory;
    memmove(memory + FIRST_LENGTH + 1, memory + FIRST_LENGTH,
            (LONGEST_HISTORY - 1) * sizeof *memory);
    memory[FIRST_LENGTH] = step->dt;
    memory[NEWEST_CHANGE] = change_before(step, LONGEST_HISTORY - 1) - FIRST_CHANGE;
    memory[STEPS_KNOWN] = lesser(memory[STEPS_KNOWN] + 1, LONGEST_HISTORY);
    return change_before(step, 0);
}

swe_status swi_history_open(swe_attempt *step, history *past) {
    const int known = remembered(step, STEPS_KNOWN, LONGEST_HISTORY);
    *past = (history){step, 2 + (known > 0 ? known : 1), {1, 0, -1}};
    for (int j = 0; j < known; j++)
        past->time[j + 2] = past->time[j + 1] - step->memory[FIRST_LENGTH + j] / step->dt;
    if (known > 0) return SWE_OK;
    TRY(swe_system_rate(step->system, step->time, START, change_before(step, 0)));
    return COMBINE(step, change_before(step, 0), (step->dt), (change_before(step, 0)));
}

swe_status swi_history_push(const history *past) {
    const int32_t newest = make_room(past->step);
    return COMBINE(past->step, newest, (1, -1), (END, START));
}

/* A node's value is the start less the changes since then. */
swe_status swi_history_combine(const history *past, const double *weights, int count, int32_t to) {
    double terms[MOST_NODES] = {weights[0]}, later = 0;
    int32_t vectors[MOST_NODES] = {END, START};
    for (int j = count - 1; j >= 1; j--) {
        later += weights[j];
        terms[j] = j > 1 ? -later : later;
        if (j > 1) vectors[j] = change_before(past->step, j - 2);
    }
    /* The weights sum to a whole number, and water is conserved only if they do so exactly. */
    terms[1] = round(terms[0] + terms[1]) - terms[0];
    const int skipped = weights[0] == 0;
    return swe_system_combine(past->step->system, terms + skipped, vectors + skipped,
                              (size_t)(count - skipped), to);
}

swe_status swi_history_predict(const history *past, int degree) {
    double weights[MOST_NODES] = {0};
    for (int j = 1; j <= degree + 1; j++) {
        weights[j] = 1;
        for (int m = 1; m <= degree + 1; m++)
            if (m != j) weights[j] *= (1 - past->time[m]) / (past->time[j] - past->time[m]);
    }
    return swi_history_combine(past, weights, degree + 2, END);
}

static void add_difference(const history *past, int order, double scale, double *weights) {
    for (int j = 0; j <= order; j++) {
        double product = 1;
        for (int m = 0; m <= order; m++)
            if (m != j) product *= past->time[j] - past->time[m];
        weights[j] += scale / product;
    }
}

swe_status swi_history_difference(const history *past, int order, double scale, int32_t to) {
    double weights[MOST_NODES] = {0};
    add_difference(past, order, scale, weights);
    return swi_history_combine(past, weights, order + 1, to);
}

/* In Newton's form, each term beyond the line is −θ (1 − θ) (θ − t₂) … times a divided difference.
 */
swe_status swi_history_bend(const history *past, int degree, int32_t first) {
    double weights[SWE_MOST_BENDS][MOST_NODES] = {{0}}, factor[SWE_MOST_BENDS + 1] = {-1};
    for (int order = 2; order <= degree; order++) {
        for (int power = 0; power <= order - 2; power++)
            add_difference(past, order, factor[power], weights[power]);
        for (int power = order - 1; power >= 0; power--)
            factor[power] = (power > 0 ? factor[power - 1] : 0) - past->time[order] * factor[power];
    }
    for (int power = 0; power < degree - 1; power++)
        TRY(swi_history_combine(past, weights[power], degree + 1, first + power));
    past->step->first_bend = first;
    past->step->bend_count = degree - 1;
    return SWE_OK;
}
