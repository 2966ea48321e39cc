#include "gauges.h"

#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const fields[] = {"time",       "depth",      "level",
                                     "velocity_x", "velocity_y", "discharge"};
enum { TIME, DEPTH, LEVEL, FIELDS = COUNT_OF(fields) };
enum { MOST_HELD_RECORDS = 1 << 16, BATCH = 1024 /* of one gauge's records */ };

#define MOST_ROWS 1e11

bool check_gauge_rows(const swe_stepper *stepper, double end) {
    double every = 0;
    if (!succeeded(swe_stepper_get_option(stepper, "gauge_every", &every))) return false;
    const double rows = every > 0 ? (double)count_gauges(stepper) * end / every : 0;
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

/* A new or moved gauge has its first record now. So has a continuing one if the checkpoint falls on
 * a record, and it is told apart by the table having that very record. */
static void match_row(void *context, const table_row *row) {
    const resumption *job = context;
    const size_t index = gauge_of(&job->log->names, row);
    if (index == job->log->names.count || job->gauges[index].goes_on || time_in(row) != job->now)
        return;
    resumed_gauge *gauge = &job->gauges[index];
    char *rest = NULL;
    const double depth = strtod(row->name + row->name_length + 1, &rest);
    gauge->goes_on = depth == gauge->first[DEPTH] && *rest == ',' &&
                     strtod(rest + 1, NULL) == gauge->first[LEVEL];
}

/* The rows of a gauge that the case no longer has are kept. */
static void copy_row(void *context, const table_row *row) {
    const resumption *job = context;
    const size_t index = gauge_of(&job->log->names, row);
    const resumed_gauge *gauge = index < job->log->names.count ? &job->gauges[index] : NULL;
    if (gauge ? !gauge->goes_on || time_in(row) >= gauge->first[TIME] : time_in(row) > job->now)
        return;
    put_bytes(&job->log->out, row->text, row->length);
    end_row(&job->log->out);
}

bool start_gauge_log(gauge_log *log, const swe_stepper *stepper, results_folder *out,
                     const path *earlier) {
    *log = (gauge_log){.latest = -INFINITY, .time = time_of(stepper)};
    if (all_did(!(out->run & HAS_GAUGES) && !*earlier->text)) return true;
    if (!succeeded(swi_spell_gauge_names(&log->names, stepper, count_gauges(stepper))))
        return false;
    if (!succeeded(swe_stepper_get_option(stepper, "gauge_every", &log->every))) return false;
    SCOPED resumed_gauge *gauges = allocate(log->names.count, sizeof *gauges);
    if (!gauges) return false;
    resumption job = {log, gauges, log->time};
    for (size_t k = 0; k < log->names.count; k++) {
        for (size_t field = 0; field < FIELDS; field++)
            if (!read_field(stepper, k, field, &gauges[k].first[field], 1, &(size_t){0}))
                return false;
        gauges[k].goes_on = gauges[k].first[TIME] != job.now;
    }
    log->is_open = all_did(!is_leader() || (visit_rows(earlier->text, match_row, &job) &&
                                            begin_table(out, GAUGES, GAUGES_HEADER, &log->out,
                                                        earlier, copy_row, &job)));
    return log->is_open;
}

/* Writes a gauge's records that come after the table's latest, up to a time within a batch. */
static bool write_gauge(gauge_log *log, const swe_stepper *stepper, size_t gauge, double until) {
    const char *name = log->names.names[gauge];
    double values[FIELDS][BATCH];
    size_t count = 0;
    for (size_t field = 0; field < FIELDS; field++)
        if (!read_field(stepper, gauge, field, values[field], BATCH, &count)) return false;
    for (size_t k = 0; is_leader() && k < count && k < BATCH && values[TIME][k] <= until; k++) {
        if (values[TIME][k] <= log->latest) continue;
        put_number(&log->out, values[TIME][k]);
        put_bytes(&log->out, name, strlen(name));
        put_bytes(&log->out, ",", 1);
        for (size_t field = DEPTH; field < FIELDS; field++) put_number(&log->out, values[field][k]);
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

/* A counting sort: one pass finds where each gauge's rows will start, and a second puts them there.
 * A gauge's rows come in batches, which are written whole. */
typedef struct {
    const name_table *names;
    off_t *places;
    size_t gauge; /* of the latest row */
    bool is_sorted;
    table *out;
} sorter;

enum { BATCH_BYTES = 1 << 16 };

static void measure_row(void *context, const table_row *row) {
    sorter *job = context;
    const size_t gauge = gauge_of(job->names, row);
    job->places[gauge + 1] += (off_t)row->length;
    job->is_sorted &= gauge >= job->gauge;
    job->gauge = gauge;
}

static void place_batch(sorter *job) {
    job->places[job->gauge] += write_rows_at(job->out, job->places[job->gauge]);
}

static void place_row(void *context, const table_row *row) {
    sorter *job = context;
    const size_t gauge = gauge_of(job->names, row);
    if (gauge != job->gauge || job->out->rows.count >= BATCH_BYTES) place_batch(job);
    job->gauge = gauge;
    put_bytes(job->out, row->text, row->length);
}

/* Replaces a table by one with each gauge's rows together. If it fails, the table is as it was. */
static bool sort_by_gauge(const name_table *names, const path *table_path) {
    SCOPED off_t *places = swi_allocate(names->count + 2, sizeof *places);
    if (!places) return did_alone(SWE_NO_MEMORY);
    SCOPED_BY(abandon_table) table out = {0};
    sorter job = {names, places, .is_sorted = true, .out = &out};
    if (!visit_rows(table_path->text, measure_row, &job)) return false;
    if (job.is_sorted) return true;

    if (!open_table(&out, table_path)) return false;
    put_bytes(&out, GAUGES_HEADER, strlen(GAUGES_HEADER));
    places[0] = write_rows_at(&out, 0);
    for (size_t k = 0; k < names->count; k++) places[k + 1] += places[k];
    if (!visit_rows(table_path->text, place_row, &job)) return false;
    place_batch(&job);
    return close_table(&out);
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
    swi_name_table_free(&log->names);
    return done;
}
