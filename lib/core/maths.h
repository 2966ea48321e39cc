/* Small inline mathematics that gives the same bits on every processor. */
#ifndef SWI_CORE_MATHS_H
#define SWI_CORE_MATHS_H

#include "core/real.h"

#include <string.h>

/* A sum that keeps what rounding would lose (Neumaier 1974). */
typedef struct {
    double sum, lost;
} running_sum;

INLINE void sum_add(running_sum *total, double term) {
    double sum = total->sum + term;
    total->lost +=
        fabs(total->sum) >= fabs(term) ? (total->sum - sum) + term : (term - sum) + total->sum;
    total->sum = sum;
}

INLINE double sum_value(running_sum total) { return total.sum + total.lost; }

/* A multiple of an interval. Dividing 3 by 20 gives 0.15, where 3 × 0.05 is 0.15000000000000002. */
INLINE double multiple_of(double number, double interval) {
    const double frequency = 1 / interval;
    return frequency == floor(frequency) ? number / frequency : number * interval;
}

/* For qsort() and bsearch(). */
static inline int compare_sizes(size_t a, size_t b) { return (a > b) - (a < b); }
static inline int by_index(const void *a, const void *b) {
    return compare_sizes(*(const size_t *)a, *(const size_t *)b);
}

#endif
