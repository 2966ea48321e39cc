/* Walks the catalogue by pairs of choices, on each kind of mesh. */
#ifndef TESTS_MATRIX_PAIRS_H
#define TESTS_MATRIX_PAIRS_H

#include <swe/swe.h>

#include <stdbool.h>

enum { WIDE_CHANNEL, TRAPEZOID, RASTER, QUADRILATERALS, TRIANGLES, SUBGRID, MESH_KINDS };
extern const char *const mesh_names[MESH_KINDS];

/* A flat reach from x = −1 to 1 in an even number of columns, which is its own mirror image. In 2D
 * it is two cells wide. NULL after a failure. */
swe_mesh *make_reach(int kind, size_t columns);

enum { MOST_KINDS = 16 };

/* The catalogue's kinds, but for presets. NULL after the last. */
const char *part_kind(size_t index);

/* A stock choice of each kind; NULL for the default's. */
typedef struct {
    const char *of[MOST_KINDS];
} choices;

swe_status make_chosen_scheme(const choices *chosen, swe_scheme **scheme);

/* Changes as few of the open choices as it can until a stepper on the state accepts them. If none
 * does, it returns the refusal of the choices as they were given. */
swe_status complete(choices *chosen, swe_state *state);

#endif
