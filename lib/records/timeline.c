#include "records/timeline.h"

#include "core/memory.h"

/* A step with more records than this defers them. */
enum { MOST_STORED_AT_ONCE = 1024 };

/* The number of the last record that is due by `time`, give or take rounding. */
static double last_due(double time, double every) { return floor(time / every + 1e-9); }

size_t swi_records_due(double start, double end, double every) {
    const double more_than_any_memory = 1e15;
    if (every == 0) return 1;
    return (size_t)lesser(last_due(end, every) - last_due(start, every), more_than_any_memory);
}

timed_record swi_timeline_at(const timeline *t, size_t index) {
    if (index < t->count) return t->records[index];
    const deferred_records *later = &t->deferred;
    const double time = multiple_of(later->first + (double)(index - t->count), later->every);
    return (timed_record){time, water_along(&later->course, time)};
}

static swe_status make_room(timeline *t, size_t needed) {
    timed_record *records = swi_reserve(t->records, &t->capacity, needed, sizeof *records);
    if (!records)
        return FAIL(SWE_NO_MEMORY, "the records of '%s': %s", t->name, swe_error_message());
    t->records = records;
    return SWE_OK;
}

swe_status swi_timeline_store_deferred(timeline *t) {
    if (t->deferred.count == 0) return SWE_OK;
    const size_t length = length_of_timeline(t);
    TRY(make_room(t, length));
    for (size_t n = t->count; n < length; n++) t->records[n] = swi_timeline_at(t, n);
    t->count = length;
    t->deferred.count = 0;
    return SWE_OK;
}

swe_status swi_timeline_reserve(timeline *t, record_schedule when, size_t due) {
    TRY(swi_timeline_store_deferred(t));
    if (!when.is_traced && due > MOST_STORED_AT_ONCE) due = MOST_STORED_AT_ONCE;
    return t->count + 1 + due <= t->capacity ? SWE_OK : make_room(t, t->count + 1 + due);
}

static void record(timeline *t, const cell_course *course, double time) {
    t->records[t->count + t->traced++] = (timed_record){time, water_along(course, time)};
}

void swi_timeline_trace(timeline *t, double every, const cell_course *part) {
    if (t->count + t->traced == 0) record(t, part, part->start);
    for (size_t n = 1, due = swi_records_due(part->start, part->end, every); n <= due; n++)
        record(t, part,
               every == 0 ? part->end
                          : multiple_of(last_due(part->start, every) + (double)n, every));
}

void swi_timeline_follow(timeline *t, double every, const cell_course *step) {
    const size_t due = swi_records_due(step->start, step->end, every);
    if (due <= MOST_STORED_AT_ONCE) {
        swi_timeline_trace(t, every, step);
        return;
    }
    if (t->count == 0) record(t, step, step->start);
    t->deferred = (deferred_records){*step, every, last_due(step->start, every) + 1, due};
}

/* The latest record stays, since a timeline with none would start afresh. */
void swi_timeline_discard(timeline *t, double before) {
    size_t old = 0;
    while (old + 1 < length_of_timeline(t) && swi_timeline_at(t, old).time < before) old++;
    if (old == 0) return;
    if (old < t->count) {
        t->count -= old;
        memmove(t->records, t->records + old, t->count * sizeof *t->records);
        return;
    }
    const size_t taken = old - t->count + 1;
    t->records[0] = swi_timeline_at(t, old);
    t->count = 1;
    t->deferred.first += (double)taken;
    t->deferred.count -= taken;
}

static void keep_record(archive *a, timed_record *one, kept_values kept) {
    if (is_storing(a)) *one = (timed_record){0};
    swi_keep_numbers(a, &one->time, 1, FINITE_NUMBERS);
    for (size_t k = 0; k < kept.count; k++)
        swi_keep_numbers(a, &one->values.of[kept.of[k]], 1,
                         kept.of[k] == MASS ? FINITE_AMOUNTS : FINITE_NUMBERS);
}

typedef struct {
    timed_record *records;
    size_t count;
    kept_values kept;
} record_share;

static void put_share(const void *share, byte_sink into) {
    const record_share *own = share;
    for (size_t k = 0; k < own->count; k++)
        keep_record(SAVING_TO(into), &own->records[k], own->kept);
}

void swi_timeline_put(archive *a, const timeline *t, kept_values kept, swe_team *team, bool gives) {
    swi_put_numbers(a, t->place, COUNT_OF(t->place));
    swi_put_word(a, t->count);
    swi_put_shares(a, team, (uint64_t)t->count * (1 + kept.count), put_share,
                   &(record_share){t->records, gives ? t->count : 0, kept});
}

static bool is_at(const timeline *t, const double *place) {
    for (size_t k = 0; k < COUNT_OF(t->place); k++)
        if (!(fabs(place[k] - t->place[k]) <= 1e-12 * (1 + fabs(t->place[k])))) return false;
    return true;
}

bool swi_timeline_take(archive *a, timeline *t, kept_values kept) {
    double place[2];
    swi_take_numbers(a, place, COUNT_OF(place));
    const size_t count = swi_take_count(a, 1 + kept.count);
    if (!t || !is_at(t, place)) {
        swi_skip(a, (uint64_t)count * (1 + kept.count) * WORD);
        return false;
    }
    if (count > 0) ATTEMPT(a, make_room(t, count));
    for (size_t k = 0; k < count && is_sound(a); k++) keep_record(a, &t->records[k], kept);
    if (is_storing(a)) t->count = count;
    return true;
}
