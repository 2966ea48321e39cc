/* Hydrographs: the discharge and the volume across each flow line and boundary, through time. */
#ifndef SWI_RECORDS_FLOWS_H
#define SWI_RECORDS_FLOWS_H

#include "records/gauges.h"
#include "records/ledger.h"

typedef struct {
    timeline log;
    bool is_line;
    size_t index; /* among the model's lines, or its boundaries */
    /* At the state's time. Until there is a record, they are those of the last sample. */
    double discharge;
    running_sum volume;
} flow_record;

typedef struct {
    const time_driver *driver;
    const ledger *book;
    const gauge_set *gauges; /* whose times these records share */
    double is_asked_for;     /* the option `record_flows` */

    LIST_OF(flow_record) all; /* in the order in which they were met; walls too */
    name_table names;
    size_t line_count;
    LIST_OF(double) slices; /* what passed in each slice of a step that is made of local ones */
    uint64_t sampled_revision;
    double sampled_time;
    bool is_sampled; /* since the stepper was prepared, and for the state of those two */
} flow_set;

/* It may be used again. */
void swi_flows_free(flow_set *set);

/* A host that has asked for no record of any kind is not made to keep one. */
static inline bool records_flows(const flow_set *set) {
    return set->is_asked_for != 0 || set->gauges->count > 0 ||
           set->driver->model->lines.all.count > 0;
}

/* These do the work of the public functions. A flow that has no records yet must have been sampled
 * before it is read. */
const char *swi_flow_name(const void *flows, size_t index);
bool swi_flow_has_records(const flow_set *set, const char *name);
swe_status swi_flows_read(const flow_set *set, const char *name, const char *field, double *values,
                          size_t capacity, size_t *found);
void swi_flows_discard(flow_set *set, double before);
void swi_flows_reset(flow_set *set);

/* Takes up the model's new lines and boundaries, and stores any deferred records. */
swe_status swi_flows_prepare(flow_set *set);

/* Whether a flow that has no records yet is about to get its first. */
bool swi_flows_are_starting(const flow_set *set);

/* Gives such flows their values, after swi_driver_sample_flows(). */
void swi_flows_take_sample(flow_set *set);

/* Makes room for the records of a step, so that recording them cannot fail. */
swe_status swi_flows_reserve(flow_set *set, double start, double end);

/* Notes what passed in a local step, as a step_observer is told it. */
void swi_flows_trace(flow_set *set, double from, double to, const entry *passed);
void swi_flows_forget_traces(flow_set *set);

void swi_flows_commit(flow_set *set, const interval *step);

/* A snapshot's section. Returns whether it has the stepper's lines, in their order. */
bool swi_flows_keep(archive *a, flow_set *set);

#endif
