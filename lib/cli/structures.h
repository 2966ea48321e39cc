/* structures.csv: what each structure passes, at the times of the gauges. */
#ifndef SWE_RUN_STRUCTURES_H
#define SWE_RUN_STRUCTURES_H

#include "outputs.h"

typedef struct {
    table out; /* the leader's alone */
    double every;
    double next; /* the multiple of `every` that is due next */
} structure_log;

/* A run that is resumed starts with the rows of the `earlier` table, whose path is otherwise empty.
 * A model without structures gets no file of its own. End the log even after a failure. */
bool start_structure_log(structure_log *log, const swe_stepper *stepper, results_folder *out,
                         const path *earlier);

/* Call it after each step. A time within the step gets that step's flow. */
bool log_structures(structure_log *log, const swe_stepper *stepper);

bool end_structure_log(structure_log *log, results_folder *out);

#endif
