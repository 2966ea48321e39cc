/* How far a result is from the right one, and where its fronts are. */
#ifndef BENCH_PAPERS_MEASURES_H
#define BENCH_PAPERS_MEASURES_H

#include <math.h>
#include <stddef.h>

static inline double mean_difference(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t k = 0; k < count; k++) sum += fabs(a[k] - b[k]);
    return sum / (double)count;
}

static inline double rms_difference(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t k = 0; k < count; k++) sum += (a[k] - b[k]) * (a[k] - b[k]);
    return sqrt(sum / (double)count);
}

/* NaN if any value is. */
static inline double greatest_difference(const double *a, const double *b, size_t count) {
    double most = 0;
    for (size_t k = 0; k < count && !isnan(most); k++)
        if (!(fabs(a[k] - b[k]) <= most)) most = fabs(a[k] - b[k]);
    return most;
}

/* Lin, Lai and Guo (2003), equation 39. */
static inline double relative_l2(const double *ours, const double *right, size_t count) {
    double squares = 0;
    for (size_t k = 0; k < count; k++) squares += right[k] * right[k];
    return rms_difference(ours, right, count) / sqrt(squares / (double)count);
}

static inline double greatest(const double *values, size_t count) {
    double most = -INFINITY;
    for (size_t k = 0; k < count; k++) most = fmax(most, values[k]);
    return most;
}

/* How far our values leave the range of the right ones, over that range. */
static inline double overshoot(const double *ours, const double *right, size_t count) {
    const double most = greatest(right, count);
    double least = most, beyond = 0;
    for (size_t k = 0; k < count; k++) least = fmin(least, right[k]);
    for (size_t k = 0; k < count; k++) beyond = fmax(beyond, fmax(ours[k] - most, least - ours[k]));
    return beyond / (most - least);
}

/* The last x at which the values fall through a level, or NaN. Points lie `stride` apart. */
static inline double last_fall(const double *x, const double *values, size_t count, size_t stride,
                               double level) {
    for (size_t k = (count - 1) * stride; k > 0; k -= stride) {
        const double before = values[k - stride], after = values[k];
        if (before >= level && after < level)
            return x[k] + (x[k - stride] - x[k]) * (level - after) / (before - after);
    }
    return NAN;
}

#endif
