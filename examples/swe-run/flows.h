/* structures.csv: what each structure passes, at the times of the gauges. */
#ifndef SWE_RUN_FLOWS_H
#define SWE_RUN_FLOWS_H

#include "table.h"

#include <swe/swe.h>

typedef struct {
    table out;
    double every;
    double next; /* the multiple of `every` that is due next */
} flow_log;

/* A model without structures gets no file. A run that is resumed keeps the rows before. Close
 * `out` at the end. */
bool start_flow_log(flow_log *log, const swe_stepper *stepper, const char *folder, bool is_resumed);

/* Call it after each step. A time within the step gets that step's flow. */
bool log_flows(flow_log *log, const swe_stepper *stepper);

#endif
