/* Each line of the output is a record for bench/papers.py, with tabs between its fields. */
#include "driver.h"

#include "runs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void report(const char *measure, const char *by, double ours, double paper, target t) {
    printf("figure\t%s\t%s\t%.9g\t%.9g\t%.9g\t%.9g\t%d\n", measure, by, ours, paper, t.least,
           t.most, meets(ours, t));
}

static void print_curve(const char *kind, chart on, const char *label, const double *x,
                        const double *y, size_t count) {
    printf("%s\t%s\t%s\t%s\t%s", kind, on.title, on.x_label, on.y_label, label);
    for (size_t k = 0; k < count; k++)
        if (on.from == on.to || (x[k] >= on.from && x[k] <= on.to))
            printf("\t%.9g\t%.9g", x[k], y[k]);
    printf("\n");
}

void draw_curve(chart on, const char *label, const double *x, const double *y, size_t count) {
    print_curve("curve", on, label, x, y, count);
}

void draw_log_curve(chart on, const char *label, const double *x, const double *y, size_t count) {
    print_curve("log-curve", on, label, x, y, count);
}

void draw_map(const char *title, const double *x, const double *y, const double *values,
              size_t count) {
    printf("map\t%s", title);
    for (size_t k = 0; k < count; k++) printf("\t%.9g\t%.9g\t%.9g", x[k], y[k], values[k]);
    printf("\n");
}

void abandon(const char *reason) {
    (void)fprintf(stderr, "bench: %s\n", reason);
    exit(EXIT_FAILURE);
}

int drive(const bench_case *cases, size_t count, const char *name) {
    for (size_t k = 0; k < count; k++) {
        if (!name) printf("%s\t%s\n", cases[k].name, cases[k].title);
        else if (strcmp(name, cases[k].name) == 0) {
            cases[k].run();
            release_runs();
            return EXIT_SUCCESS;
        }
    }
    if (name) abandon("no case has that name");
    return EXIT_SUCCESS;
}
