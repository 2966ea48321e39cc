/* Chen's two schemes, in the order of the dissertation's tables. */
#ifndef BENCH_PAPERS_CHEN_H
#define BENCH_PAPERS_CHEN_H

#include "measures.h"
#include "papers.h"
#include "runs.h"

#include <stdio.h>

enum { ENO_PADE, WENO_PADE, SCHEMES };

/* Both a preset and its reconstruction. */
static inline const char *chen_scheme(int scheme) {
    return scheme == ENO_PADE ? "eno-pade" : "weno-pade";
}

/* A row of a table with several grids. */
static inline void report_grid(const char *measure, size_t cells, int scheme, double ours,
                               double paper, target t) {
    char row[100];
    (void)snprintf(row, sizeof row, "%s, N = %zu", measure, cells);
    report(row, chen_scheme(scheme), ours, paper, t);
}

#endif
