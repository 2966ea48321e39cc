#include "gauge_names.h"

#include "catalogue.h"
#include "report.h"

#include <stdlib.h>
#include <string.h>

static int compare_names(const void *one, const void *other) {
    const gauge_name *a = one, *b = other;
    if (a->length != b->length) return a->length < b->length ? -1 : 1;
    return memcmp(a->text, b->text, a->length);
}

bool spell_gauge_names(gauge_names *names, const swe_stepper *stepper) {
    *names = (gauge_names){0};
    while (swe_stepper_gauge_name(stepper, names->count)) names->count++;
    names->in_order = calloc(2 * names->count + 1, sizeof *names->in_order);
    if (!names->in_order) return false;
    for (size_t k = 0; k < names->count; k++) {
        const size_t before = names->spellings.length;
        put_text(&names->spellings, swe_stepper_gauge_name(stepper, k));
        names->in_order[k] = (gauge_name){NULL, names->spellings.length - before, k};
    }
    if (names->spellings.is_short_of_memory) return false;
    for (size_t k = 0, start = 0; k < names->count; start += names->in_order[k++].length)
        names->in_order[k].text = names->spellings.bytes + start;
    names->sorted = names->in_order + names->count;
    memcpy(names->sorted, names->in_order, names->count * sizeof *names->sorted);
    qsort(names->sorted, names->count, sizeof *names->sorted, compare_names);
    return true;
}

void release_gauge_names(gauge_names *names) {
    free(names->in_order);
    free(names->spellings.bytes);
}

size_t gauge_of(const gauge_names *names, const table_row *row) {
    const gauge_name sought = {row->name, row->name_length, 0};
    const gauge_name *found =
        bsearch(&sought, names->sorted, names->count, sizeof sought, compare_names);
    return found ? found->gauge : names->count;
}

/* A counting sort: one pass finds where each gauge's rows will start, and a second puts them there.
 * A gauge's rows come in batches, which are written whole. */
typedef struct {
    const gauge_names *names;
    off_t *places;
    size_t gauge; /* of the latest row */
    bool is_sorted;
    table out;
} sorter;

enum { BATCH = 1 << 16 };

static void measure_row(void *context, const table_row *row) {
    sorter *job = context;
    const size_t gauge = gauge_of(job->names, row);
    job->places[gauge + 1] += (off_t)row->length;
    job->is_sorted &= gauge >= job->gauge;
    job->gauge = gauge;
}

static void place_batch(sorter *job) {
    text_buffer *batch = &job->out.rows;
    write_at(&job->out, job->places[job->gauge], batch->bytes, batch->length);
    job->places[job->gauge] += (off_t)batch->length;
    batch->length = 0;
}

static void place_row(void *context, const table_row *row) {
    sorter *job = context;
    const size_t gauge = gauge_of(job->names, row);
    if (gauge != job->gauge || job->out.rows.length >= BATCH) place_batch(job);
    job->gauge = gauge;
    put_bytes(&job->out.rows, row->text, row->length);
}

static bool sort(sorter *job, const path *table_path) {
    if (!visit_rows(table_path->text, measure_row, job)) return false;
    if (job->is_sorted) return true;
    job->places[0] = sizeof GAUGES_HEADER - 1;
    for (size_t k = 0; k < job->names->count; k++) job->places[k + 1] += job->places[k];
    if (!open_table(&job->out, table_path)) return false;
    write_at(&job->out, 0, GAUGES_HEADER, sizeof GAUGES_HEADER - 1);
    if (!visit_rows(table_path->text, place_row, job)) return false;
    place_batch(job);
    return close_table(&job->out);
}

bool sort_by_gauge(const gauge_names *names, const path *table_path) {
    sorter job = {names, calloc(names->count + 2, sizeof *job.places), .is_sorted = true};
    const bool done = job.places ? sort(&job, table_path) : complain("out of memory");
    abandon_table(&job.out);
    free(job.places);
    return done;
}
