/* A piecewise linear function: a value in time, or a rating curve. */
#ifndef SWI_HYDRAULICS_SERIES_H
#define SWI_HYDRAULICS_SERIES_H

#include <swe/base.h>

/* Without rows it is zero. */
typedef struct {
    size_t count;
    double *x, *y; /* one allocation, held by x */
} series;

/* A time at which to read series, and the start of its step. The start says on which side of a
 * jump the time lies. */
typedef struct {
    double time, step_start;
} moment;

/* Checks and copies rows that are `stride` apart. `owner` and `name` are for messages. After a
 * failure the series is as it was. */
swe_status swi_series_set(series *s, const char *owner, const char *name, const double *x,
                          const double *y, size_t count, size_t stride);
void swi_series_free(series *s);

double swi_series_at(const series *s, moment when);

/* Beyond the last row it goes on along the last segment. */
double swi_series_extended(const series *s, double x);

/* The first row after `time` at which the value can bend, or infinity. */
double swi_series_next_knot(const series *s, double time);

/* What went wrong in a host's callback, from the status that it left. */
static inline const char *callback_fault(swe_status left) {
    return left == SWE_UNFINISHED ? "returned without setting its status" : "failed";
}

#endif
