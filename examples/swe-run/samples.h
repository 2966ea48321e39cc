/* The files of the water at one time, which may lie within the step just taken. Their names end in
 * `stamp`. */
#ifndef SWE_RUN_SAMPLES_H
#define SWE_RUN_SAMPLES_H

#include <swe/swe.h>

#include <stdbool.h>

const swe_mesh *mesh_of(const swe_stepper *stepper);
bool mesh_is(const swe_stepper *stepper, const char *kind);

/* A raster's grids of depth, level and speed. */
bool write_grids(const swe_stepper *stepper, double time, const char *folder, const char *stamp);

/* A channel's table, with a row for each cell. */
bool write_profile(const swe_stepper *stepper, double time, const char *folder, const char *stamp);

#endif
