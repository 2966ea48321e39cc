/* Short ways to set up and read a run. What they return lasts until release_runs(). */
#ifndef BENCH_PAPERS_RUNS_H
#define BENCH_PAPERS_RUNS_H

#include "report.h"

#define GRAVITY 9.81
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A preset, and what differs from it and from the stepper's defaults. */
typedef struct {
    const char *preset, *flux, *limiter, *bed, *reconstruction, *integrator, *local_stepping;
    bool no_entropy_fix;
    double gravity, cfl, dt, roughness;
} method;

typedef struct {
    swe_stepper *stepper;
    swe_state *state;
    size_t cells;
    const double *x, *y, *size;
} run;

double *new_array(size_t count);
const swe_scheme *new_scheme(method by);

/* A dry run at time zero, within walls. It takes over the mesh. */
run start_run(swe_mesh *mesh, method by);

/* A run of a stepper that was made elsewhere. It takes over the stepper. */
run adopt_run(swe_stepper *stepper);

void release_runs(void);

/* Advances to a time, and returns the processor's time that it took (s). */
double advance_timed(const run *r, double time);

double *read_field(const run *r, const char *field);
double read_total(const run *r, const char *total);

/* What a gauge has recorded, which must be `count` values. */
double *read_gauge(const run *r, const char *gauge, const char *field, size_t count);

/* The change of volume within walls, over the volume. */
double lost_volume(const run *r);

/* The ledger's error, over the water at the start and all that has come in. */
double ledger_error(const run *r);

/* A field of a channel at other places: linear between its centres, and held beyond them. */
double *sample_field(const run *r, const char *field, const double *x, size_t count);

/* A field of a square raster, as its means over `side` by `side` blocks of whole cells. */
double *coarsen_square(const run *r, const char *field, size_t side);

#endif
