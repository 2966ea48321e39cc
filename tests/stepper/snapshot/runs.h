/* Small runs that use all that a snapshot holds. The stored snapshots are of these, so a run that
 * has one must stay as it is. */
#ifndef TESTS_STEPPER_SNAPSHOT_RUNS_H
#define TESTS_STEPPER_SNAPSHOT_RUNS_H

#include "support/channels.h"

typedef struct {
    const char *name;
    enum { BAY, RIVER, DELTA, POLDER } place;
    cell_shape shape;
    const char *preset, *kind, *choice;
    double refinement_levels;
} run_recipe;

/* It ends in a null name. */
extern const run_recipe recipes[];
enum { RECIPES = 22 };

model make_run(const char *name);
model make_run_on_bed(const char *name, const char *bed);

/* Steps that a far target does not shorten. */
void go_on(const model *m, int steps);

/* A model like `m`, of another stepper on its mesh, which the caller releases. */
model model_of(const model *m, swe_stepper *stepper);

typedef struct {
    uint8_t *bytes;
    size_t count;
} snapshot;

/* It is freed when the test ends. */
snapshot snapshot_of(const model *m);

/* All that the API can read has the same bits, but the wall time. */
void expect_same_run(const model *a, const model *b);

#endif
