#include "records.h"

#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TIME, KEY_FIELDS = 3 /* the leading fields, which identify a record */ };
enum { MOST_HELD_RECORDS = 1 << 16, BATCH = 1024 /* of one name's records */ };

#define MOST_ROWS 1e11

#define FOR_TABLES(t, log)                                                                         \
    for (record_table * (t) = (log)->tables; (t) < (log)->tables + COUNT_OF((log)->tables); (t)++)

bool check_record_rows(const swe_stepper *stepper, double end) {
    double every = 0;
    if (!succeeded(swe_stepper_get_option(stepper, "gauge_every", &every))) return false;
    const size_t gauges = count_of_kind(&swi_gauge_records, stepper),
                 flows = count_of_kind(&swi_flow_records, stepper);
    const double rows = every > 0 ? (double)(gauges > flows ? gauges : flows) * end / every : 0;
    return rows <= MOST_ROWS ||
           complain("output.gauge_every = %g asks for %g rows of %s; the most is %g", every, rows,
                    gauges >= flows ? "gauges" : "flows", MOST_ROWS);
}

/* Copies out a field of the first records. `held` gets the count of them all. */
static bool read_field(const record_table *t, const swe_stepper *stepper, size_t owner,
                       size_t field, double *values, size_t count, size_t *held) {
    return succeeded(
        t->kind->get(stepper, t->names[owner], t->kind->fields[field], values, count, held));
}

typedef struct {
    double first[KEY_FIELDS]; /* of the first record that the stepper holds */
    bool goes_on;             /* the gauge or line is neither new nor moved */
} resumed_record;

typedef struct {
    record_table *table;
    resumed_record *owners;
    double now;
} resumption;

/* One that is new or moved has its first record now. So has a continuing one if the checkpoint
 * falls on a record, and it is told apart by the table having that very record. */
static void match_row(void *context, const table_row *row) {
    const resumption *job = context;
    const size_t index = owner_of_row(&job->table->spelling, row);
    if (index == job->table->spelling.count || job->owners[index].goes_on ||
        time_in(row) != job->now)
        return;
    resumed_record *own = &job->owners[index];
    char *rest = NULL;
    const double value = strtod(row->name + row->name_length + 1, &rest);
    own->goes_on =
        value == own->first[1] && *rest == ',' && strtod(rest + 1, NULL) == own->first[2];
}

/* The rows of one that the case no longer has are kept. */
static void copy_row(void *context, const table_row *row) {
    const resumption *job = context;
    const size_t index = owner_of_row(&job->table->spelling, row);
    const resumed_record *own = index < job->table->spelling.count ? &job->owners[index] : NULL;
    if (own ? !own->goes_on || time_in(row) >= own->first[TIME] : time_in(row) > job->now) return;
    put_bytes(&job->table->out, row->text, row->length);
    end_row(&job->table->out);
}

static bool start_table(record_table *t, const swe_stepper *stepper, results_folder *out,
                        const path *earlier) {
    const size_t count = count_of_kind(t->kind, stepper);
    if (all_did(count == 0 && !*earlier->text)) return true;
    if (!succeeded(swi_spell_names(&t->spelling, t->kind, stepper, count))) return false;
    t->names = (const char **)allocate(count, sizeof *t->names);
    SCOPED resumed_record *owners = t->names ? allocate(count, sizeof *owners) : NULL;
    if (!owners) return false;
    resumption job = {t, owners, time_of(stepper)};
    const bool resumes = !all_did(!*earlier->text);
    for (size_t k = 0; k < count; k++) {
        t->names[k] = t->kind->name(stepper, k);
        for (size_t field = 0; resumes && field < KEY_FIELDS; field++)
            if (!read_field(t, stepper, k, field, &owners[k].first[field], 1, &(size_t){0}))
                return false;
        owners[k].goes_on = owners[k].first[TIME] != job.now;
    }
    t->is_open = all_did(!is_leader() || (visit_rows(earlier->text, match_row, &job) &&
                                          begin_table(out, t->file, t->kind->header, &t->out,
                                                      earlier, copy_row, &job)));
    return t->is_open;
}

bool start_record_log(record_log *log, const swe_stepper *stepper, results_folder *out,
                      const earlier_tables *earlier) {
    *log = (record_log){
        .tables = {{&swi_gauge_records, .file = GAUGES}, {&swi_flow_records, .file = FLOWS}},
        .latest = -INFINITY,
        .time = time_of(stepper)};
    const bool started = succeeded(swe_stepper_get_option(stepper, "gauge_every", &log->every)) &&
                         start_table(&log->tables[0], stepper, out, &earlier->gauges) &&
                         start_table(&log->tables[1], stepper, out, &earlier->flows);
    FOR_TABLES (t, log) {
        if (!t->is_open) swi_name_table_free(&t->spelling);
        log->is_open |= t->is_open;
        log->count += t->spelling.count;
    }
    return started;
}

/* Writes a name's records from after one time, up to another that lies within a batch. */
static bool write_owner(record_table *t, const swe_stepper *stepper, size_t owner, double after,
                        double until) {
    const char *name = t->spelling.names[owner];
    double values[MOST_RECORD_FIELDS][BATCH];
    size_t count = 0;
    for (size_t field = 0; field < t->kind->field_count; field++)
        if (!read_field(t, stepper, owner, field, values[field], BATCH, &count)) return false;
    for (size_t k = 0; is_leader() && k < count && k < BATCH && values[TIME][k] <= until; k++) {
        if (values[TIME][k] <= after) continue;
        put_number(&t->out, values[TIME][k]);
        put_bytes(&t->out, name, strlen(name));
        put_bytes(&t->out, ",", 1);
        for (size_t field = TIME + 1; field < t->kind->field_count; field++)
            put_number(&t->out, values[field][k]);
        end_row(&t->out);
    }
    return true;
}

/* Writes and discards the records up to where the first name's batch is full, or else all. */
static bool write_batch(record_log *log, swe_stepper *stepper, bool *is_last) {
    double times[BATCH], full_at = INFINITY, last = log->latest;
    FOR_TABLES (t, log)
        for (size_t k = 0, count = 0; k < t->spelling.count; k++) {
            if (!read_field(t, stepper, k, TIME, times, BATCH, &count)) return false;
            if (count > BATCH) full_at = fmin(full_at, times[BATCH - 1]);
            else last = fmax(last, times[count - 1]);
        }
    *is_last = isinf(full_at);
    const double until = *is_last ? last : full_at;
    FOR_TABLES (t, log) {
        for (size_t k = 0; until > log->latest && k < t->spelling.count; k++)
            if (!write_owner(t, stepper, k, log->latest, until)) return false;
        if (t->is_open && !all_did(flush_table(&t->out))) return false;
    }
    log->latest = until;
    return succeeded(swe_stepper_discard_gauge_records(stepper, full_at));
}

/* After a failure the tables take no more, since some of the records are in them. */
static bool write_records(record_log *log, swe_stepper *stepper) {
    for (bool is_last = false; log->is_open && !is_last;)
        log->is_open = write_batch(log, stepper, &is_last);
    log->time = time_of(stepper);
    log->steps = 0;
    return log->is_open;
}

bool log_records(record_log *log, swe_stepper *stepper, bool at_once) {
    if (!log->is_open) return true;
    log->steps++;
    const double held = log->every > 0 ? (time_of(stepper) - log->time) / log->every : log->steps;
    return (!at_once && held * (double)log->count < MOST_HELD_RECORDS) ||
           write_records(log, stepper);
}

bool sync_record_log(record_log *log) {
    return sync_table(&log->tables[0].out) && sync_table(&log->tables[1].out);
}

/* A counting sort: one pass finds where each name's rows will start, and a second puts them there.
 * A name's rows come in batches, which are written whole. */
typedef struct {
    const name_table *names;
    off_t *places;
    size_t owner; /* of the latest row */
    bool is_sorted;
    table *out;
} sorter;

enum { BATCH_BYTES = 1 << 16 };

static void measure_row(void *context, const table_row *row) {
    sorter *job = context;
    const size_t owner = owner_of_row(job->names, row);
    job->places[owner + 1] += (off_t)row->length;
    job->is_sorted &= owner >= job->owner;
    job->owner = owner;
}

static void place_batch(sorter *job) {
    job->places[job->owner] += write_rows_at(job->out, job->places[job->owner]);
}

static void place_row(void *context, const table_row *row) {
    sorter *job = context;
    const size_t owner = owner_of_row(job->names, row);
    if (owner != job->owner || job->out->rows.count >= BATCH_BYTES) place_batch(job);
    job->owner = owner;
    put_bytes(job->out, row->text, row->length);
}

/* Replaces a table by one with each name's rows together. If it fails, the table is as it was. */
static bool sort_by_name(const record_table *t, const path *table_path) {
    const name_table *names = &t->spelling;
    SCOPED off_t *places = swi_allocate(names->count + 2, sizeof *places);
    if (!places) return did_alone(SWE_NO_MEMORY);
    SCOPED_BY(abandon_table) table out = {0};
    sorter job = {names, places, .is_sorted = true, .out = &out};
    if (!visit_rows(table_path->text, measure_row, &job)) return false;
    if (job.is_sorted) return true;

    if (!open_table(&out, table_path)) return false;
    put_bytes(&out, t->kind->header, strlen(t->kind->header));
    places[0] = write_rows_at(&out, 0);
    for (size_t k = 0; k < names->count; k++) places[k + 1] += places[k];
    if (!visit_rows(table_path->text, place_row, &job)) return false;
    place_batch(&job);
    return close_table(&out);
}

static bool close_and_sort(record_table *t, results_folder *out) {
    const path place = in_folder(out->path, t->file);
    return close_table(&t->out) && (!is_ordinary_file(place.text) || sort_by_name(t, &place)) &&
           end_file(out, t->file);
}

bool end_record_log(record_log *log, swe_stepper *stepper, results_folder *out) {
    bool done = !log->is_open || write_records(log, stepper);
    FOR_TABLES (t, log) {
        if (log->is_open && t->is_open) done &= all_did(!is_leader() || close_and_sort(t, out));
        abandon_table(&t->out);
        swi_name_table_free(&t->spelling);
        free((void *)t->names);
    }
    return done;
}
