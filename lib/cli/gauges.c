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
enum { MOST_HELD_RECORDS = 1 << 16, BATCH = 1024 /* of one gauge's records */ };

#define MOST_ROWS 1e11

bool check_gauge_rows(const swe_stepper *stepper, double end) {
    double every = 0;
    if (!succeeded(swe_stepper_get_option(stepper, "gauge_every", &every))) return false;
    size_t count = 0;
    while (swe_stepper_gauge_name(stepper, count)) count++;
    const double rows = every > 0 ? (double)count * end / every : 0;
    return rows <= MOST_ROWS ||
           complain("output.gauge_every = %g asks for %g rows of gauges; the most is %g", every,
                    rows, MOST_ROWS);
}

/* Copies out a field of the first records. `held` gets the count of them all. */
static bool read_field(const swe_stepper *stepper, size_t gauge, size_t field, double *values,
                       size_t count, size_t *held) {
    return succeeded(swe_stepper_get_gauge(stepper, swe_stepper_gauge_name(stepper, gauge),
                                           fields[field], values, count, held));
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
    *log = (gauge_log){.latest = -INFINITY, .time = time_of(stepper)};
    if (all_did(!(out->run & HAS_GAUGES) && !*earlier->text)) return true;
    if (!all_did(spell_gauge_names(&log->names, stepper))) return complain("out of memory");
    if (!succeeded(swe_stepper_get_option(stepper, "gauge_every", &log->every))) return false;
    resumption job = {log, allocate(log->names.count + 1, sizeof *job.gauges), log->time};
    bool done = job.gauges != NULL;
    for (size_t k = 0; done && k < log->names.count; k++) {
        for (size_t field = 0; done && field < FIELDS; field++)
            done = read_field(stepper, k, field, &job.gauges[k].first[field], 1, &(size_t){0});
        job.gauges[k].goes_on = job.gauges[k].first[TIME] != job.now;
    }
    log->is_open = done && all_did(!is_leader() || open_with_rows(&job, out, earlier));
    free(job.gauges);
    return log->is_open;
}

/* Writes a gauge's records that come after the table's latest, up to a time within a batch. */
static bool write_gauge(gauge_log *log, const swe_stepper *stepper, size_t gauge, double until) {
    const gauge_name *name = &log->names.in_order[gauge];
    double values[FIELDS][BATCH];
    size_t count = 0;
    for (size_t field = 0; field < FIELDS; field++)
        if (!read_field(stepper, gauge, field, values[field], BATCH, &count)) return false;
    for (size_t k = 0; is_leader() && k < count && k < BATCH && values[TIME][k] <= until; k++) {
        if (values[TIME][k] <= log->latest) continue;
        put_number(&log->out.rows, values[TIME][k]);
        put_bytes(&log->out.rows, name->text, name->length);
        for (size_t field = DEPTH; field < FIELDS; field++)
            put_number(&log->out.rows, values[field][k]);
        end_row(&log->out);
    }
    return true;
}

/* Writes and discards the records up to where the first gauge's batch is full, or else all. */
static bool write_batch(gauge_log *log, swe_stepper *stepper, bool *is_last) {
    double times[BATCH], full_at = INFINITY, last = log->latest;
    for (size_t k = 0, count = 0; k < log->names.count; k++) {
        if (!read_field(stepper, k, TIME, times, BATCH, &count)) return false;
        if (count > BATCH) full_at = fmin(full_at, times[BATCH - 1]);
        else last = fmax(last, times[count - 1]);
    }
    *is_last = isinf(full_at);
    const double until = *is_last ? last : full_at;
    for (size_t k = 0; until > log->latest && k < log->names.count; k++)
        if (!write_gauge(log, stepper, k, until)) return false;
    log->latest = until;
    return all_did(flush_table(&log->out)) &&
           succeeded(swe_stepper_discard_gauge_records(stepper, full_at));
}

/* After a failure the table takes no more, since some of the records are in it. */
static bool write_records(gauge_log *log, swe_stepper *stepper) {
    for (bool is_last = false; log->is_open && !is_last;)
        log->is_open = write_batch(log, stepper, &is_last);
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
