/* checkpoint.swe: a snapshot from which --resume goes on. It waits for the end of a step, and so
 * leaves the result as it would be without it. */
#ifndef SWE_RUN_CHECKPOINTS_H
#define SWE_RUN_CHECKPOINTS_H

#include "folder.h"
#include "outputs.h"

#include <time.h>

typedef struct {
    double every; /* s; zero for none but on an interruption */
    double last;  /* the time of the latest, or of the start */
} checkpoint_plan;

bool plan_checkpoints(const swe_case *settings, double now, checkpoint_plan *plan);

/* After each multiple of `every`, and at the end. */
bool checkpoint_is_due(const checkpoint_plan *plan, double time, double end);

bool write_checkpoint(checkpoint_plan *plan, swe_stepper *stepper, results_folder *out);

/* NaN if it cannot be read. */
double time_of_snapshot(const char *snapshot);

bool resume_from(const char *file, swe_stepper *stepper, double end);

/* What the leader looks out for between steps: a request to stop, and the time to write the tables'
 * latest rows. */

typedef struct {
    path stop_file;
    time_t touched; /* when that was last changed before the run; zero if there was none */
    double looked;  /* on the wall clock */
    bool must_stop;
} watch;

watch start_watch(const char *folder);

/* Sets `must_stop` after a signal, or once the file `stop` has been made or touched in the folder.
 * Returns whether it is time to write, which it is a few times a second and before a stop. */
bool keep_watch(watch *guard);

#endif
