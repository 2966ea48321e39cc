/* The files of the water at one time, which may lie within the step just taken. */
#ifndef SWE_RUN_SAMPLES_H
#define SWE_RUN_SAMPLES_H

#include "folder.h"

#include "formats/view.h"

/* A field of the water at that time; or with no time, one of the run's records. */
bool write_grid(const swe_stepper *stepper, const char *field, const double *time,
                const char *grid_path);

/* A channel's table, with a row for each cell. */
bool write_profile(const swe_stepper *stepper, double time, const path *table_path);

#endif
