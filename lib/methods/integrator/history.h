/* The last few steps, for methods that lay a polynomial through them. Node 0 is the end of the step
 * being tried, node 1 its start, and node 2 the start of the one before. */
#ifndef SWI_METHODS_INTEGRATOR_HISTORY_H
#define SWI_METHODS_INTEGRATOR_HISTORY_H

#include "methods/integrator/adaptive.h"

enum { LONGEST_HISTORY = 6, MOST_NODES = LONGEST_HISTORY + 2 };

/* Each past step's change is kept in a ring of vectors. */
enum { FIRST_CHANGE = SWE_VECTOR_WORK, AFTER_HISTORY = FIRST_CHANGE + LONGEST_HISTORY };

/* The places in an attempt's memory. */
enum { STEPS_KNOWN, NEWEST_CHANGE, FIRST_LENGTH, FREE_MEMORY = FIRST_LENGTH + LONGEST_HISTORY };

typedef struct {
    swe_attempt *step;
    int nodes;
    double time[MOST_NODES]; /* from the start, in steps */
} history;

/* A whole number in an attempt's memory, which may have come from any snapshot. */
static inline int remembered(const swe_attempt *step, int place, int most) {
    const double value = step->memory[place];
    return value >= 0 && value <= most ? (int)value : 0;
}

/* With no past, it makes one step up from the rate at the start. */
swe_status swi_history_open(swe_attempt *step, history *past);

/* Adds the step that has been accepted. */
swe_status swi_history_push(const history *past);

/* to = Σ weights[j] y(node j), over the first `count` nodes. */
swe_status swi_history_combine(const history *past, const double *weights, int count, int32_t to);

/* Sets the end to the polynomial of this degree through the nodes before it. */
swe_status swi_history_predict(const history *past, int degree);

/* to = `scale` times the divided difference of this order, from the end back. */
swe_status swi_history_difference(const history *past, int order, double scale, int32_t to);

/* Writes the bends of the polynomial of this degree through the end and the nodes before it. */
swe_status swi_history_bend(const history *past, int degree, int32_t first);

#endif
