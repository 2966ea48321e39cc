/* A dam of still water at x = 0, in the middle of a flat, wide channel. */
#ifndef BENCH_PAPERS_DAMS_H
#define BENCH_PAPERS_DAMS_H

#include "runs.h"

typedef struct {
    double gravity, length, left, right; /* g (m/s²), the channel's length and the depths (m) */
    double time;                         /* when to stop (s) */
} dam;

/* A finished run. */
run break_dam(dam d, size_t cells, method by);

/* Stoker's or Ritter's "depth" or "velocity_x". */
double *exact_dam(dam d, const char *field, const double *x, size_t count);

/* A quantity of swe_exact_riemann_get(). */
double exact_dam_get(dam d, const char *quantity);

void draw_exact_dam(chart on, dam d, const char *field);

/* Where the bore is: the place at which the depth is half way up it. */
double find_bore(dam d, const run *r);

#endif
