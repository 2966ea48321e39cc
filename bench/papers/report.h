/* Where a case sends its figures and plots. driver.c prints them, and the tests assert them. */
#ifndef BENCH_PAPERS_REPORT_H
#define BENCH_PAPERS_REPORT_H

#include <swe/swe.h>

#include <math.h>
#include <stdbool.h>

typedef struct {
    double least, most;
} target;

static inline target at_most(double most) { return (target){-INFINITY, most}; }
static inline target at_least(double least) { return (target){least, INFINITY}; }
static inline target near(double value, double by) { return (target){value - by, value + by}; }

#define NO_TARGET at_most(INFINITY)
#define TO_ROUNDING at_most(1e-12)

/* A NaN meets none, not even NO_TARGET. */
static inline bool meets(double value, target t) { return value >= t.least && value <= t.most; }

/* One cell of the case's table: a row is a measure, and a column the method `by`. `paper` is the
 * paper's own figure, or NAN if it has none. */
void report(const char *measure, const char *by, double ours, double paper, target t);

/* One chart of the case's picture. It shows x between `from` and `to`, or all if they are equal. */
typedef struct {
    const char *title, *x_label, *y_label;
    double from, to;
} chart;

/* The first curve of a chart is its reference, and is drawn in black. */
void draw_curve(chart on, const char *label, const double *x, const double *y, size_t count);

/* A map of depths at scattered points. A NaN is outside. */
void draw_map(const char *title, const double *x, const double *y, const double *values,
              size_t count);

/* Ends the case, which then counts as a miss. */
_Noreturn void abandon(const char *reason);

static inline void must(swe_status status) {
    if (status != SWE_OK) abandon(swe_error_message());
}

#endif
