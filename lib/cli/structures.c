#include "structures.h"

#include "core/maths.h"
#include "report.h"

#include <math.h>

typedef struct {
    table *out;
    double until;
} copying;

static void copy_row(void *context, const table_row *row) {
    const copying *job = context;
    if (time_in(row) > job->until) return;
    put_bytes(job->out, row->text, row->length);
    end_row(job->out);
}

bool start_structure_log(structure_log *log, const swe_stepper *stepper, results_folder *out,
                         const path *earlier) {
    *log = (structure_log){0};
    if (!succeeded(swe_stepper_get_option(stepper, "gauge_every", &log->every))) return false;
    if (log->every > 0) log->next = floor(time_of(stepper) / log->every + SLACK) + 1;
    copying job = {&log->out, time_of(stepper) + SLACK * log->every};
    const bool has_table = is_leader() && ((out->run & HAS_STRUCTURES) || *earlier->text);
    return all_did(!has_table || begin_table(out, STRUCTURES, STRUCTURES_HEADER, &log->out, earlier,
                                             copy_row, &job));
}

static bool write_rows(table *out, const swe_stepper *stepper, double time) {
    for (size_t k = 0; swe_stepper_structure_name(stepper, k); k++) {
        const char *name = swe_stepper_structure_name(stepper, k);
        double flow = 0;
        if (!succeeded(swe_stepper_get_structure(stepper, name, "flow", &flow))) return false;
        put_number(out, time);
        put_text(out, name);
        put_number(out, flow);
        end_row(out);
    }
    return true;
}

bool log_structures(structure_log *log, const swe_stepper *stepper) {
    const double now = time_of(stepper);
    if (!swe_stepper_structure_name(stepper, 0)) return true;
    if (log->every == 0) return write_rows(&log->out, stepper, now);
    while (log->next <= now / log->every + SLACK) {
        if (!write_rows(&log->out, stepper, multiple_of(log->next, log->every))) return false;
        log->next++;
    }
    return true;
}

bool end_structure_log(structure_log *log, results_folder *out) {
    const bool is_open = log->out.file;
    return all_did(close_table(&log->out) && (!is_open || end_file(out, STRUCTURES)));
}
