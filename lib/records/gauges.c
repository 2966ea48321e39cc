/* Gauges, and other readings within a step. */
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"
#include "mesh/raster.h"
#include "stepper/stepper.h"

/* A step with more records than this defers them. */
enum { MOST_STORED_AT_ONCE = 1024 };

static inline cell_course course_of(const interval *step, size_t cell) {
    cell_course course = {step->start, step->end, water_in_cell(&step->before->water, cell),
                          .after = water_in_cell(&step->after->water, cell)};
    for (size_t n = 0; n < SWE_MOST_BENDS && step->bends[n]; n++)
        course.bends[course.bend_count++] = water_in_cell(&step->bends[n]->water, cell);
    return course;
}

static inline cell_water water_along(const cell_course *course, double time) {
    cell_water w = course->after;
    if (time >= course->end) return w;
    const cell_water before = course->before;
    double along = greater(0, (time - course->start) / (course->end - course->start));
    for (size_t k = 0; k < CONSERVED; k++)
        w.of[k] = before.of[k] + along * (w.of[k] - before.of[k]);
    const cell_water straight = w;
    double weight = along * (1 - along);
    for (size_t n = 0; n < course->bend_count; n++) {
        for (size_t k = 0; k < CONSERVED; k++) w.of[k] += weight * course->bends[n].of[k];
        weight *= along;
    }
    /* At the water's edge a curve may dip under the bed. */
    return w.of[MASS] < 0.5 * straight.of[MASS] ? straight : w;
}

cell_water swi_water_at_time(const interval *step, size_t cell, double time) {
    if (time >= step->end) return water_in_cell(&step->after->water, cell);
    const cell_course course = course_of(step, cell);
    return water_along(&course, time);
}

void swi_gauges_free(gauge_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        free(set->all[k].name);
        free(set->all[k].records);
    }
    free(set->all);
    free(set->names.slots);
}

const char *swe_stepper_gauge_name(const swe_stepper *stepper, size_t index) {
    return stepper && index < stepper->gauges.count ? stepper->gauges.all[index].name : NULL;
}

static const char *gauge_name(const void *stepper, size_t index) {
    return swe_stepper_gauge_name(stepper, index);
}

static swe_status place_gauge(const swe_mesh *mesh, double x, double y, gauge *g) {
    const size_t in_whole =
        mesh->team ? swi_raster_locate_in_whole(swi_as_raster(mesh), x, y) : NO_CELL;
    g->is_elsewhere = in_whole != NO_CELL && !owns(mesh, in_whole - mesh->first_cell);
    swe_status status = g->is_elsewhere ? SWE_OK : swe_mesh_locate(mesh, x, y, &g->cell);
    TRY(swi_team_reduce(mesh->team, status));
    g->cell = inner_cell(mesh, g->cell);
    if (!g->is_elsewhere) mesh->kind->centre(mesh, g->cell, &g->centre[0], &g->centre[1]);
    swi_team_merge(mesh->team, g->centre, COUNT_OF(g->centre));
    return swi_team_end_phase(mesh->team);
}

swe_status swe_stepper_add_gauge(swe_stepper *stepper, const char *name, double x, double y) {
    REQUIRE_IDLE(stepper);
    if (!name || !name[0]) return FAIL(SWE_INVALID, "the name of the gauge is null or empty");
    gauge_set *set = &stepper->gauges;
    if (swi_name_table_has(&set->names, name))
        return FAIL(SWE_INVALID, "the gauge '%s' exists already", name);
    gauge added = {0};
    const swe_status status = place_gauge(stepper->mesh, x, y, &added);
    if (status != SWE_OK) return FAIL(status, "gauge '%s': %s", name, swe_error_message());
    TRY(swi_name_table_reserve(&set->names, set->count + 1));
    gauge *all = swi_reserve(set->all, &set->capacity, set->count + 1, sizeof *all);
    if (!all) return SWE_NO_MEMORY;
    set->all = all;
    added.name = swi_duplicate_text(name);
    if (!added.name) return SWE_NO_MEMORY;
    all[set->count++] = added;
    swi_name_table_add(&set->names, added.name);
    return SWE_OK;
}

swe_status swe_stepper_get_gauge_cell(const swe_stepper *stepper, const char *name, size_t *cell) {
    REQUIRE(stepper);
    REQUIRE(cell);
    size_t which = 0;
    TRY(swi_name_table_find(&stepper->gauges.names, "gauge", name, gauge_name, stepper, &which));
    if (stepper->gauges.all[which].is_elsewhere)
        return FAIL(SWE_INVALID, "the cell of gauge '%s' is another process's", name);
    *cell = host_cell(stepper->mesh, stepper->gauges.all[which].cell);
    return SWE_OK;
}

/* The number of the last record that is due by `time`, give or take rounding. */
static double last_due(double time, double every) { return floor(time / every + 1e-9); }

/* Dividing by 20 gives 0.15, where multiplying by 0.05 gives 0.15000000000000002. */
static double time_of_record(double number, double every) {
    double frequency = 1 / every;
    return frequency == floor(frequency) ? number / frequency : number * every;
}

static size_t records_due(double start, double end, double every) {
    const double beyond_any_memory = 1e15;
    if (every == 0) return 1;
    return (size_t)lesser(last_due(end, every) - last_due(start, every), beyond_any_memory);
}

static size_t record_count(const gauge *g) { return g->count + g->deferred.count; }

static gauge_record record_at(const gauge *g, size_t index) {
    if (index < g->count) return g->records[index];
    const deferred_records *later = &g->deferred;
    const double time = time_of_record(later->first + (double)(index - g->count), later->every);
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

/* Local steps trace a gauge through many short intervals, and so cannot defer its records. */
swe_status swi_gauges_reserve(swe_stepper *stepper, double start, double end) {
    TRY(swi_gauges_store_deferred(&stepper->gauges));
    size_t due = records_due(start, end, stepper->option[GAUGE_EVERY]);
    if (stepper->strategy.kind == &swi_global_steps && due > MOST_STORED_AT_ONCE)
        due = MOST_STORED_AT_ONCE;
    for (size_t k = 0; k < stepper->gauges.count; k++)
        TRY(make_room(&stepper->gauges.all[k], stepper->gauges.all[k].count + 1 + due));
    return SWE_OK;
}

static void record(gauge *g, const interval *step, double time) {
    g->records[g->count + g->traced++] =
        (gauge_record){time, swi_water_at_time(step, g->cell, time)};
}

void swi_gauge_trace(gauge *g, double every, const interval *step) {
    if (g->count + g->traced == 0) record(g, step, step->start);
    for (size_t n = 1, due = records_due(step->start, step->end, every); n <= due; n++)
        record(g, step,
               every == 0 ? step->end
                          : time_of_record(last_due(step->start, every) + (double)n, every));
}

static void defer(gauge *g, double every, const interval *step, size_t due) {
    if (g->count == 0) record(g, step, step->start);
    g->deferred =
        (deferred_records){course_of(step, g->cell), every, last_due(step->start, every) + 1, due};
}

void swi_gauges_record(swe_stepper *stepper, const interval *step) {
    const double every = stepper->option[GAUGE_EVERY];
    const size_t due = records_due(step->start, step->end, every);
    for (size_t k = 0; k < stepper->gauges.count; k++) {
        gauge *g = &stepper->gauges.all[k];
        if (g->traced == 0 && due > MOST_STORED_AT_ONCE) defer(g, every, step, due);
        else if (g->traced == 0) swi_gauge_trace(g, every, step);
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

swe_status swe_stepper_discard_gauge_records(swe_stepper *stepper, double before) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    if (isnan(before)) return FAIL(SWE_INVALID, "the time before which to discard is NaN");
    for (size_t k = 0; k < stepper->gauges.count; k++) discard(&stepper->gauges.all[k], before);
    return SWE_OK;
}

swe_status swe_stepper_get_gauge(const swe_stepper *stepper, const char *name, const char *field,
                                 double *values, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(field);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(values);
    size_t which = 0, index = 0;
    TRY(swi_name_table_find(&stepper->gauges.names, "gauge", name, gauge_name, stepper, &which));
    bool is_time = strcmp(field, "time") == 0;
    if (!is_time) TRY(swi_state_find_field(stepper->state, field, &index));

    /* Until a step is taken, the first record is the water as it stands. */
    const gauge *g = &stepper->gauges.all[which];
    const gauge_record now = {stepper->state->time, water_in_cell(&stepper->state->water, g->cell)};
    *found = g->count ? record_count(g) : 1;
    const size_t count = *found < capacity ? *found : capacity;
    swe_team *team = stepper->mesh->team;
    TRY(swi_team_reduce(team, SWE_OK));
    for (size_t k = 0; k < count; k++) {
        const gauge_record held = g->count ? record_at(g, k) : now;
        values[k] = g->is_elsewhere ? 0
                    : is_time       ? held.time
                              : swi_state_field_value(stepper->mesh, index, g->cell, held.water);
    }
    swi_team_merge(team, values, count);
    return swi_team_end_phase(team);
}
