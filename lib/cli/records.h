/* gauges.csv and flows.csv, which are written as the run goes, so that the stepper holds few
 * records. It discards those of both at once. */
#ifndef SWE_RUN_RECORDS_H
#define SWE_RUN_RECORDS_H

#include "takeover.h"

typedef struct {
    const record_kind *kind;
    const char *file;
    bool is_open;
    table out;           /* the leader's alone */
    const char **names;  /* as the stepper has them */
    name_table spelling; /* and as the table does */
} record_table;

typedef struct {
    bool is_open;
    record_table tables[2];
    size_t count; /* of gauges and flows */
    double every;
    double latest;      /* the time of the last records that were written */
    double time, steps; /* the time of the latest writing, and the steps since then */
} record_log;

/* Refuses a `gauge_every` whose rows no disk could hold. */
bool check_record_rows(const swe_stepper *stepper, double end);

/* A run that is resumed starts with the rows of the `earlier` tables. A model without gauges, or
 * without flows, gets no such file of its own. End the log even after a failure. */
bool start_record_log(record_log *log, const swe_stepper *stepper, results_folder *out,
                      const earlier_tables *earlier);

/* Call it after each step. It writes if many records are held, or if `at_once`. */
bool log_records(record_log *log, swe_stepper *stepper, bool at_once);

/* Waits until what has been written is on the disk. */
bool sync_record_log(record_log *log);

/* Writes the rest, and puts each name's rows together. */
bool end_record_log(record_log *log, swe_stepper *stepper, results_folder *out);

#endif
