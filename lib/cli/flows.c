#include "flows.h"

#include "report.h"

#include <math.h>

typedef struct {
    table *out;
    double until;
} copying;

static void copy_row(void *context, const table_row *row) {
    const copying *job = context;
    if (time_in(row) > job->until) return;
    put_bytes(&job->out->rows, row->text, row->length);
    end_row(job->out);
}

static bool open_with_rows(copying *job, results_folder *out, const path *earlier) {
    if (!begin_table(out, STRUCTURES, STRUCTURES_HEADER, job->out)) return false;
    if ((!*earlier->text || visit_rows(earlier->text, copy_row, job)) && publish_table(job->out))
        return true;
    abandon_table(job->out);
    return false;
}

bool start_flow_log(flow_log *log, const swe_stepper *stepper, results_folder *out,
                    const path *earlier) {
    *log = (flow_log){0};
    if (!succeeded(swe_stepper_get_option(stepper, "gauge_every", &log->every))) return false;
    if (log->every > 0) log->next = floor(time_of(stepper) / log->every + SLACK) + 1;
    copying job = {&log->out, time_of(stepper) + SLACK * log->every};
    const bool has_table = is_leader() && ((out->run & HAS_STRUCTURES) || *earlier->text);
    return all_did(!has_table || open_with_rows(&job, out, earlier));
}

static bool write_rows(table *out, const swe_stepper *stepper, double time) {
    for (size_t k = 0; swe_stepper_structure_name(stepper, k); k++) {
        const char *name = swe_stepper_structure_name(stepper, k);
        double flow = 0;
        if (!succeeded(swe_stepper_get_structure(stepper, name, "flow", &flow))) return false;
        put_number(&out->rows, time);
        put_text(&out->rows, name);
        put_number(&out->rows, flow);
        end_row(out);
    }
    return true;
}

/* Dividing by 20 gives 0.15, where multiplying by 0.05 gives 0.15000000000000002. */
static double next_time(const flow_log *log) {
    double frequency = 1 / log->every;
    return frequency == floor(frequency) ? log->next / frequency : log->next * log->every;
}

bool log_flows(flow_log *log, const swe_stepper *stepper) {
    const double now = time_of(stepper);
    if (!swe_stepper_structure_name(stepper, 0)) return true;
    if (log->every == 0) return write_rows(&log->out, stepper, now);
    while (log->next <= now / log->every + SLACK) {
        if (!write_rows(&log->out, stepper, next_time(log))) return false;
        log->next++;
    }
    return true;
}

bool end_flow_log(flow_log *log, results_folder *out) {
    const bool is_open = log->out.file;
    return all_did(close_table(&log->out) && (!is_open || end_file(out, STRUCTURES)));
}
