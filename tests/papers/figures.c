/* Takes the place of bench/papers/driver.c: each figure is asserted, and nothing is drawn. */
#include "figures.h"

#include "runs.h"

#include <stdlib.h>

static int targets;

void report(const char *measure, const char *by, double ours, double paper, target t) {
    ck_assert_msg(meets(ours, t), "%s, %s: %g is not within %g to %g (the paper has %g)", measure,
                  by, ours, t.least, t.most, paper);
    targets += isfinite(t.least) || isfinite(t.most);
}

void draw_curve(chart on, const char *label, const double *x, const double *y, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (!isfinite(x[k] + y[k])) ck_abort_msg("%s, %s: point %zu", on.title, label, k);
}

void draw_map(const char *title, const double *x, const double *y, const double *values,
              size_t count) {
    for (size_t k = 0; k < count; k++)
        if (values[k] < 0)
            ck_abort_msg("%s: a depth of %g at %g, %g", title, values[k], x[k], y[k]);
}

void abandon(const char *reason) {
    ck_abort_msg("%s", reason);
    abort();
}

void expect_targets_met(void (*run_case)(void)) {
    targets = 0;
    run_case();
    release_runs();
    ck_assert_int_gt(targets, 0);
}
