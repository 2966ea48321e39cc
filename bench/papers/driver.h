/* The body of a program of cases, whose output bench/papers.py reads. */
#ifndef BENCH_PAPERS_DRIVER_H
#define BENCH_PAPERS_DRIVER_H

#include "report.h"

typedef struct {
    const char *name, *title;
    void (*run)(void);
} bench_case;

/* Runs the named case, or for NULL lists them all. Returns the program's exit status. */
int drive(const bench_case *cases, size_t count, const char *name);

/* As draw_curve(), with both axes logarithmic. */
void draw_log_curve(chart on, const char *label, const double *x, const double *y, size_t count);

#endif
