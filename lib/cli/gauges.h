/* gauges.csv, which is written as the run goes, so that the stepper holds few records. */
#ifndef SWE_RUN_GAUGES_H
#define SWE_RUN_GAUGES_H

#include "outputs.h"

typedef struct {
    bool is_open;
    table out;        /* the leader's alone */
    name_table names; /* as the table spells them */
    double every;
    double latest;      /* the time of the last records that were written */
    double time, steps; /* the time of the latest writing, and the steps since then */
} gauge_log;

/* Refuses a `gauge_every` whose rows no disk could hold. */
bool check_gauge_rows(const swe_stepper *stepper, double end);

/* A run that is resumed starts with the rows of the `earlier` table, whose path is otherwise empty.
 * A model without gauges gets no file of its own. End the log even after a failure. */
bool start_gauge_log(gauge_log *log, const swe_stepper *stepper, results_folder *out,
                     const path *earlier);

/* Call it after each step. It writes if many records are held, or if `at_once`. */
bool log_gauges(gauge_log *log, swe_stepper *stepper, bool at_once);

/* Writes the rest, and puts each gauge's rows together. */
bool end_gauge_log(gauge_log *log, swe_stepper *stepper, results_folder *out);

#endif
