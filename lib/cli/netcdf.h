/* results.nc: the water at each frame and at the end, and the peaks. */
#ifndef SWE_RUN_NETCDF_H
#define SWE_RUN_NETCDF_H

#include "frames.h"

/* These do nothing for a run that writes no such file. One that is resumed starts with the water in
 * the `earlier` file, whose path is otherwise empty. */
bool start_netcdf(const frame_plan *plan, const swe_stepper *stepper, results_folder *out,
                  const path *earlier);
bool write_netcdf_frame(const swe_stepper *stepper, const results_folder *out, double time);

/* A run that ends early leaves no room for the times that it did not reach. */
bool end_netcdf(const frame_plan *plan, const swe_stepper *stepper, results_folder *out);

#endif
