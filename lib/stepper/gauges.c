/* Gauges, and other readings within a step. */
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"
#include "mesh/raster.h"
#include "stepper/stepper.h"

cell_water swi_water_at_time(const interval *step, size_t cell, double time) {
    cell_water w = water_in_cell(&step->after->water, cell);
    if (time >= step->end) return w;
    cell_water before = water_in_cell(&step->before->water, cell);
    double along = greater(0, (time - step->start) / (step->end - step->start));
    for (size_t k = 0; k < CONSERVED; k++)
        w.of[k] = before.of[k] + along * (w.of[k] - before.of[k]);
    const cell_water straight = w;
    double weight = along * (1 - along);
    for (size_t n = 0; n < SWE_MOST_BENDS && step->bends[n]; n++) {
        for (size_t k = 0; k < CONSERVED; k++)
            w.of[k] += weight * step->bends[n]->water.of[k][cell];
        weight *= along;
    }
    /* At the water's edge a curve may dip under the bed. */
    return w.of[MASS] < 0.5 * straight.of[MASS] ? straight : w;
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
    TRY(swi_team_meet(mesh->team, status));
    g->cell = inner_cell(mesh, g->cell);
    if (!g->is_elsewhere) mesh->kind->centre(mesh, g->cell, &g->centre[0], &g->centre[1]);
    swi_team_merge(mesh->team, g->centre, COUNT_OF(g->centre));
    return swi_team_part(mesh->team);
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

swe_status swi_gauges_reserve(swe_stepper *stepper, double start, double end) {
    for (size_t k = 0; k < stepper->gauges.count; k++) {
        gauge *g = &stepper->gauges.all[k];
        size_t needed = g->count + 1 + records_due(start, end, stepper->option[GAUGE_EVERY]);
        gauge_record *records = swi_reserve(g->records, &g->capacity, needed, sizeof *records);
        if (!records)
            return FAIL(SWE_NO_MEMORY, "the records of gauge '%s': %s", g->name,
                        swe_error_message());
        g->records = records;
    }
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

void swi_gauges_record(swe_stepper *stepper, const interval *step) {
    for (size_t k = 0; k < stepper->gauges.count; k++) {
        gauge *g = &stepper->gauges.all[k];
        if (g->traced == 0) swi_gauge_trace(g, stepper->option[GAUGE_EVERY], step);
        g->count += g->traced;
        g->traced = 0;
    }
}

/* The latest record stays, since a gauge with none would start afresh. */
swe_status swe_stepper_discard_gauge_records(swe_stepper *stepper, double before) {
    REQUIRE_IDLE(stepper);
    if (isnan(before)) return FAIL(SWE_INVALID, "the time before which to discard is NaN");
    for (size_t k = 0; k < stepper->gauges.count; k++) {
        gauge *g = &stepper->gauges.all[k];
        size_t old = 0;
        while (old + 1 < g->count && g->records[old].time < before) old++;
        g->count -= old;
        if (old > 0) memmove(g->records, g->records + old, g->count * sizeof *g->records);
    }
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
    const gauge_record *records = g->count ? g->records : &now;
    *found = g->count ? g->count : 1;
    const size_t count = *found < capacity ? *found : capacity;
    swe_team *team = stepper->mesh->team;
    TRY(swi_team_meet(team, SWE_OK));
    for (size_t k = 0; k < count; k++)
        values[k] = g->is_elsewhere ? 0
                    : is_time
                        ? records[k].time
                        : swi_state_field_value(stepper->mesh, index, g->cell, records[k].water);
    swi_team_merge(team, values, count);
    return swi_team_part(team);
}
