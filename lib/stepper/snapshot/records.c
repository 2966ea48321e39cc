/* A snapshot's records: the cells' maxima, and the gauges' series. */
#include "core/memory.h"
#include "stepper/snapshot/sections.h"

/* Before the first step there are none. */
void swi_keep_maxima(archive *a, void *job) {
    swe_stepper *stepper = ((snapshot_job *)job)->stepper;
    if (!swi_pass_word(a, stepper->steps > 0, 1)) return;
    const double own = stepper->option[ARRIVAL_DEPTH], saved = swi_pass_number(a, own);
    if (saved != own)
        ATTEMPT(a, FAIL(SWE_INVALID, "the snapshot's 'arrival_depth' is %g, and the stepper's %g",
                        saved, own));
    swi_keep_field(a, stepper->mesh, stepper->maxima.start, FINITE_AMOUNTS);
    swi_keep_field(a, stepper->mesh, stepper->maxima.peak, FINITE_AMOUNTS);
    swi_keep_field(a, stepper->mesh, stepper->maxima.arrival, ANY_NUMBERS);
    if (is_storing(a)) swi_maxima_set_marks(stepper);
}

enum { RECORD_WORDS = 1 + CONSERVED };

static void keep_record(archive *a, gauge_record *record) {
    swi_keep_numbers(a, &record->time, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &record->water.of[MASS], 1, FINITE_AMOUNTS);
    swi_keep_numbers(a, &record->water.of[MOMENTUM_X], 2, FINITE_NUMBERS);
}

static void put_own_records(archive *a, void *share) {
    const gauge *g = share;
    for (size_t k = 0; !g->is_elsewhere && k < g->count; k++) keep_record(a, &g->records[k]);
}

static bool is_at(const gauge *g, const double *place) {
    for (size_t k = 0; k < COUNT_OF(g->centre); k++)
        if (!(fabs(place[k] - g->centre[k]) <= 1e-12 * (1 + fabs(g->centre[k])))) return false;
    return true;
}

static void take_gauge(archive *a, const gauge_set *set, const char *name) {
    double place[2];
    swi_take_numbers(a, place, COUNT_OF(place));
    const size_t count = swi_take_count(a, RECORD_WORDS),
                 index = swi_name_table_place(&set->names, name);
    if (count == 0 || index >= set->count || !is_at(&set->all[index], place)) {
        swi_skip(a, (uint64_t)count * RECORD_WORDS * WORD);
        return;
    }
    gauge *g = &set->all[index];
    gauge_record *records = swi_reserve(g->records, &g->capacity, count, sizeof *records);
    if (!records) {
        a->status = SWE_NO_MEMORY;
        return;
    }
    g->records = records;
    for (size_t k = 0; k < count; k++) keep_record(a, &records[k]);
    if (is_storing(a)) g->count = count;
}

void swi_keep_gauges(archive *a, void *job) {
    const swe_stepper *stepper = ((snapshot_job *)job)->stepper;
    const gauge_set *set = &stepper->gauges;
    if (is_reading(a)) {
        for (size_t k = 0; is_storing(a) && k < set->count; k++)
            set->all[k].count = set->all[k].traced = 0;
        for (const char *name; *(name = swi_take_text(a));) take_gauge(a, set, name);
        return;
    }
    for (size_t k = 0; k < set->count; k++) {
        gauge *g = &set->all[k];
        swi_put_text(a, g->name);
        swi_put_numbers(a, g->centre, COUNT_OF(g->centre));
        swi_put_word(a, g->count);
        swi_put_shares(a, stepper->mesh->team, (uint64_t)g->count * RECORD_WORDS, put_own_records,
                       g);
    }
    swi_put_text(a, "");
}
