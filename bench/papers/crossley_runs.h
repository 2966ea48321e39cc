/* Sets Crossley's cases up on her grids, runs them, and measures their errors. */
#ifndef BENCH_PAPERS_CROSSLEY_RUNS_H
#define BENCH_PAPERS_CROSSLEY_RUNS_H

#include "crossley_cases.h"

/* Her grid B (appendix C): three or four even cells in the middle, from which the others grow by
 * one factor until the outermost are `ratio` times as long. A ratio of 1 is the regular grid. */
typedef struct {
    size_t cells; /* five or more; she has 161 */
    double ratio;
} crossley_grid;

/* A stepper at the case's start. It holds its state and mesh. */
swe_status crossley_create(const crossley_case *c, const swe_scheme *scheme, crossley_grid grid,
                           swe_stepper **stepper);

/* Runs to the case's end, or to its steady flow. */
swe_status crossley_run(const crossley_case *c, swe_stepper *stepper);

/* Whether the case has an exact solution: S1 to S7, and U1. */
int crossley_is_exact(const crossley_case *c);

/* The right depths at the centres of a state's cells: the exact ones, or if the case has none those
 * of `fine`, a finished run of it on more cells. */
swe_status crossley_reference(const crossley_case *c, const swe_state *state, const swe_state *fine,
                              double *depth);

/* The error in depth (m) from that reference: its mean along the channel, and its greatest. */
swe_status crossley_error(const crossley_case *c, const swe_state *state, const swe_state *fine,
                          double *mean, double *greatest);

#endif
