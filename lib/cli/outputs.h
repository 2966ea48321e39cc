/* Writing a result, and keeping the folder's manifest in step with it. */
#ifndef SWE_RUN_OUTPUTS_H
#define SWE_RUN_OUTPUTS_H

#include "catalogue.h"
#include "manifest.h"
#include "table.h"

/* Lets 3 × 0.1 count as 0.3. */
#define SLACK 1e-9

typedef struct {
    const char *path;
    traits run;
    char *prj;         /* the text that goes beside each .asc, or NULL */
    const char *title; /* of the pictures */
    manifest list;     /* the leader's alone */
} results_folder;

/* Finds what the run is to write, and refuses what this program cannot. It touches no file. */
bool plan_outputs(const swe_case *settings, const swe_stepper *stepper, results_folder *out);

/* For the leader, once it holds the folder: proves that the providers can write their formats. */
bool try_formats(const results_folder *out, const swe_mesh *mesh);

/* For the leader: whether writing under this name would destroy a file that is not swe-run's. Pipes
 * and devices hold nothing, and a folder cannot be replaced. */
bool is_foreign(results_folder *out, const char *name);
bool refuse_foreign(const results_folder *out, const char *name);

/* For the leader, before and after it writes a file. The others do nothing, and succeed. */
bool begin_file(results_folder *out, const char *name);
bool end_file(results_folder *out, const char *name);

/* Writes the water at a time within the step just taken, or what is known of the run by then. It
 * passes over a file that has a writer of its own, such as the table of gauges. */
bool write_output(results_folder *out, const output *file, const swe_stepper *stepper, double time,
                  const char *stamp);

/* Writes every file that it can. */
bool write_results(const swe_stepper *stepper, results_folder *out);

/* Says where a channel's water stood above the ends of its sections, if it did. */
void warn_of_overtopping(const swe_stepper *stepper);

void print_summary(const swe_stepper *stepper, const results_folder *out);

/* For the leader: opens a table of the folder with its header, and publishes it once `copy` has
 * seen each row of any `earlier` table. */
bool begin_table(results_folder *out, const char *name, const char *header, table *made,
                 const path *earlier, row_visitor copy, void *context);

#endif
