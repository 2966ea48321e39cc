/* Terrains from formulas, under coarse cells. */
#ifndef TESTS_MESH_SUBGRID_TERRAINS_H
#define TESTS_MESH_SUBGRID_TERRAINS_H

#include "support/model.h"

/* What is left out is zero, but the pixels are then of 1 m, and square. */
typedef struct {
    size_t columns, rows;
    surface bed, roughness;
    double cell_size, dx, dy, rotation;
} terrain;

double pixel_x(const terrain *t, size_t pixel);
double pixel_y(const terrain *t, size_t pixel);

/* The terrain must last as long as the mesh. `team` may be NULL. */
swe_status make_cells(const terrain *t, swe_team *team, swe_mesh **mesh);

/* A model on one thread. `level` is that of its first water on the pixels, or NULL. */
model model_on(const terrain *t, surface level, double roughness);

/* A field of the stepper or the mesh, on all the pixels. */
double *on_pixels(const model *m, const terrain *t, const char *name);

/* Rough hills, with walls that curve and cross and have gaps, houses, and holes in the data. */
double crowded_land(double x, double y);

#endif
