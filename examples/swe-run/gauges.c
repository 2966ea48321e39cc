#include "gauges.h"

#include "report.h"
#include "samples.h"
#include "team.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const fields[] = {"time",       "depth",      "level",
                                     "velocity_x", "velocity_y", "discharge"};
enum { TIME, DEPTH, LEVEL, FIELDS = sizeof fields / sizeof fields[0] };
enum { MOST_HELD_RECORDS = 1 << 16 };

/* Copies out the first `count` records, one field after another. */
static bool read_records(const swe_stepper *stepper, size_t gauge, double *values, size_t count) {
    const char *name = swe_stepper_gauge_name(stepper, gauge);
    for (size_t k = 0; k < FIELDS; k++)
        if (!succeeded(swe_stepper_get_gauge(stepper, name, fields[k], values + k * count, count,
                                             &(size_t){0})))
            return false;
    return true;
}

typedef struct {
    double first[FIELDS]; /* the first record that the stepper holds */
    bool goes_on;         /* the gauge is neither new nor moved */
} resumed_gauge;

typedef struct {
    gauge_log *log;
    resumed_gauge *gauges;
    double now;
} resumption;

/* A gauge that is new or has moved starts now. So does one that goes on, if the checkpoint falls on
 * a record, but then the table has that very record. */
static void match_row(void *context, const table_row *row) {
    const resumption *job = context;
    const size_t index = gauge_of(&job->log->names, row);
    if (index == job->log->names.count || job->gauges[index].goes_on || time_in(row) != job->now)
        return;
    resumed_gauge *gauge = &job->gauges[index];
    char *rest = NULL;
    const double depth = strtod(row->name + row->name_length, &rest);
    gauge->goes_on = depth == gauge->first[DEPTH] && *rest == ',' &&
                     strtod(rest + 1, NULL) == gauge->first[LEVEL];
}

/* The rows of a gauge that has been taken away are still of this run. */
static void copy_row(void *context, const table_row *row) {
    const resumption *job = context;
    const size_t index = gauge_of(&job->log->names, row);
    const resumed_gauge *gauge = index < job->log->names.count ? &job->gauges[index] : NULL;
    if (gauge ? !gauge->goes_on || time_in(row) >= gauge->first[TIME] : time_in(row) > job->now)
        return;
    put_bytes(&job->log->out.rows, row->text, row->length);
    end_row(&job->log->out);
}

static bool open_with_rows(resumption *job, results_folder *out, const path *earlier) {
    table *made = &job->log->out;
    const path place = in_folder(out->path, GAUGES);
    if (!begin_file(out, GAUGES) || !open_table(made, &place)) return false;
    put_bytes(&made->rows, GAUGES_HEADER, strlen(GAUGES_HEADER));
    if (*earlier->text &&
        !(visit_rows(earlier->text, match_row, job) && visit_rows(earlier->text, copy_row, job)))
        return false;
    return publish_table(made);
}

bool start_gauge_log(gauge_log *log, const swe_stepper *stepper, results_folder *out,
                     const path *earlier) {
    *log = (gauge_log){.time = time_of(stepper)};
    if (all_did(!(out->run & HAS_GAUGES) && !*earlier->text)) return true;
    if (!all_did(spell_gauge_names(&log->names, stepper))) return complain("out of memory");
    if (!succeeded(swe_stepper_get_option(stepper, "gauge_every", &log->every))) return false;
    resumption job = {log, allocate(log->names.count + 1, sizeof *job.gauges), log->time};
    bool done = job.gauges != NULL;
    for (size_t k = 0; done && k < log->names.count; k++) {
        done = read_records(stepper, k, job.gauges[k].first, 1);
        job.gauges[k].goes_on = job.gauges[k].first[TIME] != job.now;
    }
    log->is_open = done && all_did(!is_leader() || open_with_rows(&job, out, earlier));
    free(job.gauges);
    return log->is_open;
}

static bool write_gauge(gauge_log *log, const swe_stepper *stepper, size_t gauge) {
    const gauge_name *name = &log->names.in_order[gauge];
    size_t count = 0;
    if (!succeeded(swe_stepper_get_gauge(stepper, swe_stepper_gauge_name(stepper, gauge), "time",
                                         NULL, 0, &count)))
        return false;
    if (log->has_rows && count == 1) return true;
    double *values = allocate(count, FIELDS * sizeof *values);
    const bool done = values && read_records(stepper, gauge, values, count);
    for (size_t record = log->has_rows; done && is_leader() && record < count; record++) {
        put_number(&log->out.rows, values[record]);
        put_bytes(&log->out.rows, name->text, name->length);
        for (size_t k = DEPTH; k < FIELDS; k++)
            put_number(&log->out.rows, values[k * count + record]);
        end_row(&log->out);
    }
    free(values);
    return done;
}

/* After a failure the table takes no more, since some of the records are in it. */
static bool write_records(gauge_log *log, swe_stepper *stepper) {
    for (size_t k = 0; log->is_open && k < log->names.count; k++)
        log->is_open = write_gauge(log, stepper, k);
    log->is_open = log->is_open && all_did(flush_table(&log->out)) &&
                   succeeded(swe_stepper_discard_gauge_records(stepper, INFINITY));
    log->has_rows = true;
    log->time = time_of(stepper);
    log->steps = 0;
    return log->is_open;
}

bool log_gauges(gauge_log *log, swe_stepper *stepper, bool at_once) {
    if (!log->is_open) return true;
    log->steps++;
    const double held = log->every > 0 ? (time_of(stepper) - log->time) / log->every : log->steps;
    return (!at_once && held * (double)log->names.count < MOST_HELD_RECORDS) ||
           write_records(log, stepper);
}

static bool close_and_sort(gauge_log *log, results_folder *out) {
    const path place = in_folder(out->path, GAUGES);
    return close_table(&log->out) &&
           (!is_ordinary_file(place.text) || sort_by_gauge(&log->names, &place)) &&
           end_file(out, GAUGES);
}

bool end_gauge_log(gauge_log *log, swe_stepper *stepper, results_folder *out) {
    const bool done = !log->is_open || (write_records(log, stepper) &&
                                        all_did(!is_leader() || close_and_sort(log, out)));
    abandon_table(&log->out);
    release_gauge_names(&log->names);
    return done;
}
