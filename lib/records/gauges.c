#include "records/gauges.h"

#include "core/memory.h"
#include "mesh/raster.h"

/* A step with more records than this defers them. */
enum { MOST_STORED_AT_ONCE = 1024 };

void swi_gauges_free(gauge_set *set) {
    for (size_t k = 0; k < set->count; k++) free(set->all[k].records);
    free(set->all);
    swi_name_table_free(&set->names);
}

static swe_status place_gauge(const swe_mesh *mesh, double x, double y, gauge *g) {
    plane_xy at = place_on_grid(&mesh->frame, x, y);
    const size_t in_whole =
        mesh->team ? swi_raster_locate_in_whole(swi_as_raster(mesh), at.x, at.y) : NO_CELL;
    g->is_elsewhere = in_whole != NO_CELL && !owns(mesh, in_whole - mesh->first_cell);
    swe_status status = g->is_elsewhere ? SWE_OK : swe_mesh_locate(mesh, x, y, &g->cell);
    TRY(swi_team_reduce(mesh->team, status));
    g->cell = inner_cell(mesh, g->cell);
    at = g->is_elsewhere ? (plane_xy){0} : centre_on_map(mesh, g->cell);
    g->centre[0] = at.x;
    g->centre[1] = at.y;
    swi_team_merge(mesh->team, g->centre, COUNT_OF(g->centre));
    return swi_team_end_phase(mesh->team);
}

swe_status swi_gauges_add(gauge_set *set, const char *name, double x, double y) {
    if (!name || !name[0]) return FAIL(SWE_INVALID, "the name of the gauge is null or empty");
    if (swi_name_table_has(&set->names, name))
        return FAIL(SWE_INVALID, "the gauge '%s' exists already", name);
    gauge added = {.last_field = field_in_use(&set->state->water, FIELDS_IN_USE - 1)};
    const swe_status status = place_gauge(set->state->mesh, x, y, &added);
    if (status != SWE_OK) return FAIL(status, "gauge '%s': %s", name, swe_error_message());
    RESERVE(set->all, set->capacity, set->count + 1);
    TRY(swi_name_table_add(&set->names, name));
    added.name = set->names.names[set->count];
    set->all[set->count++] = added;
    return SWE_OK;
}

swe_status swi_gauges_find(const gauge_set *set, const char *name, const gauge **found) {
    size_t index = 0;
    TRY(swi_name_table_find(&set->names, "gauge", name, &index));
    *found = &set->all[index];
    return SWE_OK;
}

/* The number of the last record that is due by `time`, give or take rounding. */
static double last_due(double time, double every) { return floor(time / every + 1e-9); }

static size_t records_due(double start, double end, double every) {
    const double more_than_any_memory = 1e15;
    if (every == 0) return 1;
    return (size_t)lesser(last_due(end, every) - last_due(start, every), more_than_any_memory);
}

static size_t record_count(const gauge *g) { return g->count + g->deferred.count; }

static gauge_record record_at(const gauge *g, size_t index) {
    if (index < g->count) return g->records[index];
    const deferred_records *later = &g->deferred;
    const double time = multiple_of(later->first + (double)(index - g->count), later->every);
    return (gauge_record){time, water_along(&later->course, time)};
}

static swe_status make_room(gauge *g, size_t needed) {
    gauge_record *records = swi_reserve(g->records, &g->capacity, needed, sizeof *records);
    if (!records)
        return FAIL(SWE_NO_MEMORY, "the records of gauge '%s': %s", g->name, swe_error_message());
    g->records = records;
    return SWE_OK;
}

swe_status swi_gauges_store_deferred(gauge_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        gauge *g = &set->all[k];
        if (g->deferred.count == 0) continue;
        TRY(make_room(g, record_count(g)));
        for (size_t n = g->count; n < record_count(g); n++) g->records[n] = record_at(g, n);
        g->count = record_count(g);
        g->deferred.count = 0;
    }
    return SWE_OK;
}

swe_status swi_gauges_reserve(gauge_set *set, double start, double end) {
    TRY(swi_gauges_store_deferred(set));
    size_t due = records_due(start, end, set->every);
    if (!set->is_traced && due > MOST_STORED_AT_ONCE) due = MOST_STORED_AT_ONCE;
    for (size_t k = 0; k < set->count; k++)
        TRY(make_room(&set->all[k], set->all[k].count + 1 + due));
    return SWE_OK;
}

static void record(gauge *g, const interval *step, double time) {
    g->records[g->count + g->traced++] = (gauge_record){time, water_at_time(step, g->cell, time)};
}

static void trace(gauge *g, double every, const interval *step) {
    if (g->count + g->traced == 0) record(g, step, step->start);
    for (size_t n = 1, due = records_due(step->start, step->end, every); n <= due; n++)
        record(g, step,
               every == 0 ? step->end
                          : multiple_of(last_due(step->start, every) + (double)n, every));
}

void swi_gauges_trace(gauge_set *set, const interval *step, cell_test took_it, const void *asked) {
    for (size_t k = 0; k < set->count && set->every > 0; k++)
        if (took_it(asked, step, set->all[k].cell)) trace(&set->all[k], set->every, step);
}

void swi_gauges_forget_traces(gauge_set *set) {
    for (size_t k = 0; k < set->count; k++) set->all[k].traced = 0;
}

static void defer(gauge *g, double every, const interval *step, size_t due) {
    if (g->count == 0) record(g, step, step->start);
    g->deferred =
        (deferred_records){course_of(step, g->cell), every, last_due(step->start, every) + 1, due};
}

void swi_gauges_commit(gauge_set *set, const interval *step) {
    const double every = set->every;
    const size_t due = records_due(step->start, step->end, every);
    for (size_t k = 0; k < set->count; k++) {
        gauge *g = &set->all[k];
        if (g->traced == 0 && due > MOST_STORED_AT_ONCE) defer(g, every, step, due);
        else if (g->traced == 0) trace(g, every, step);
        g->count += g->traced;
        g->traced = 0;
    }
}

/* The latest record stays, since a gauge with none would start afresh. */
static void discard(gauge *g, double before) {
    size_t old = 0;
    while (old + 1 < record_count(g) && record_at(g, old).time < before) old++;
    if (old == 0) return;
    if (old < g->count) {
        g->count -= old;
        memmove(g->records, g->records + old, g->count * sizeof *g->records);
        return;
    }
    const size_t taken = old - g->count + 1;
    g->records[0] = record_at(g, old);
    g->count = 1;
    g->deferred.first += (double)taken;
    g->deferred.count -= taken;
}

void swi_gauges_discard(gauge_set *set, double before) {
    for (size_t k = 0; k < set->count; k++) discard(&set->all[k], before);
}

swe_status swi_gauges_read(const gauge_set *set, const char *name, const char *field,
                           double *values, size_t capacity, size_t *found) {
    const gauge *g = NULL;
    size_t index = 0;
    TRY(swi_gauges_find(set, name, &g));
    bool is_time = strcmp(field, "time") == 0;
    if (!is_time) TRY(swi_state_find_field(set->state, field, &index));

    /* Until a step is taken, the first record is the water as it stands. */
    const gauge_record now = {set->state->time, fields_in_cell(&set->state->water, g->cell)};
    *found = g->count ? record_count(g) : 1;
    const size_t count = *found < capacity ? *found : capacity;
    swe_team *team = set->state->mesh->team;
    TRY(swi_team_reduce(team, SWE_OK));
    for (size_t k = 0; k < count; k++) {
        const gauge_record held = g->count ? record_at(g, k) : now;
        values[k] = g->is_elsewhere ? 0
                    : is_time       ? held.time
                              : swi_state_field_value(set->state->mesh, index, g->cell, held.water);
    }
    swi_team_merge(team, values, count);
    return swi_team_end_phase(team);
}

enum { RECORD_WORDS = 1 + FIELDS_IN_USE };

static void keep_record(archive *a, const gauge *g, size_t index) {
    gauge_record *record = &g->records[index];
    if (is_storing(a)) *record = (gauge_record){0};
    swi_keep_numbers(a, &record->time, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &record->water.of[MASS], 1, FINITE_AMOUNTS);
    swi_keep_numbers(a, &record->water.of[MOMENTUM_X], 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &record->water.of[g->last_field], 1, FINITE_NUMBERS);
}

static void put_own_records(const void *share, byte_sink into) {
    const gauge *g = share;
    for (size_t k = 0; !g->is_elsewhere && k < g->count; k++) keep_record(SAVING_TO(into), g, k);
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
    ATTEMPT(a, make_room(g, count));
    if (!is_sound(a)) return;
    for (size_t k = 0; k < count; k++) keep_record(a, g, k);
    if (is_storing(a)) g->count = count;
}

void swi_gauges_keep(archive *a, void *context) {
    const gauge_set *set = context;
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
        swi_put_shares(a, set->state->mesh->team, (uint64_t)g->count * RECORD_WORDS,
                       put_own_records, g);
    }
    swi_put_text(a, "");
}
