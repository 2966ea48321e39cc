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

#endif
