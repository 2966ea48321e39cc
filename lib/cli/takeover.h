/* Taking a folder for a run's results, so that it holds those of one run and no file is lost. */
#ifndef SWE_RUN_TAKEOVER_H
#define SWE_RUN_TAKEOVER_H

#include "frames.h"

typedef struct {
    const swe_case *settings;
    const char *checkpoint; /* to resume from, or NULL */
    double now, end;
    const frame_plan *frames;
    const swe_mesh *mesh;
} run_outline;

/* The tables of the run that is resumed. A path is empty if there is no such table. */
typedef struct {
    bool is_known; /* the folder of the checkpoint's run was found */
    path gauges, flows, structures, netcdf;
} earlier_tables;

/* For the leader. It refuses, and changes nothing, if a result would replace an input or a file
 * that is not swe-run's, or if a checkpoint would be lost. Otherwise it removes the earlier
 * results, but for what the run that is resumed had written by then. */
bool take_folder(results_folder *out, const run_outline *run, earlier_tables *earlier);

#endif
