#include "records/gauges.h"

#include "core/memory.h"
#include "mesh/raster.h"

void swi_gauges_free(gauge_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        free(set->all[k].log.records);
        free(set->all[k].spot.ground.pixels);
    }
    free(set->all);
    swi_name_table_free(&set->names);
}

static swe_status place_on_pixel(const gauge_set *set, double x, double y, gauge *g) {
    const swe_mesh *mesh = set->state->mesh;
    TRY(swi_team_reduce(mesh->team, swi_find_spot(mesh, set->structures, x, y, &g->spot)));
    g->is_elsewhere = !owns(mesh, g->spot.owner - mesh->first_cell);
    g->cell = g->is_elsewhere ? 0 : g->spot.owner - mesh->first_cell;
    g->log.place[0] = g->spot.centre.x;
    g->log.place[1] = g->spot.centre.y;
    return SWE_OK;
}

static swe_status place_gauge(const gauge_set *set, double x, double y, gauge *g) {
    const swe_mesh *mesh = set->state->mesh;
    if (subgrid_of(mesh)) return place_on_pixel(set, x, y, g);
    plane_xy at = place_on_grid(&mesh->frame, x, y);
    const size_t in_whole =
        mesh->team ? swi_raster_locate_in_whole(swi_as_raster(mesh), at.x, at.y) : NO_CELL;
    g->is_elsewhere = in_whole != NO_CELL && !owns(mesh, in_whole - mesh->first_cell);
    swe_status status = g->is_elsewhere ? SWE_OK : swe_mesh_locate(mesh, x, y, &g->cell);
    TRY(swi_team_reduce(mesh->team, status));
    g->cell = inner_cell(mesh, g->cell);
    at = g->is_elsewhere ? (plane_xy){0} : centre_on_map(mesh, g->cell);
    g->log.place[0] = at.x;
    g->log.place[1] = at.y;
    swi_team_merge(mesh->team, g->log.place, COUNT_OF(g->log.place));
    return swi_team_end_phase(mesh->team);
}

swe_status swi_gauges_add(gauge_set *set, const char *name, double x, double y) {
    if (!name || !name[0]) return FAIL(SWE_INVALID, "the name of the gauge is null or empty");
    if (swi_name_table_has(&set->names, name))
        return FAIL(SWE_INVALID, "the gauge '%s' exists already", name);
    gauge added = {0};
    const swe_status status = place_gauge(set, x, y, &added);
    SCOPED ground_pixel *ground = added.spot.ground.pixels;
    if (status != SWE_OK) return FAIL(status, "gauge '%s': %s", name, swe_error_message());
    RESERVE(set->all, set->capacity, set->count + 1);
    TRY(swi_name_table_add(&set->names, name));
    added.log.name = set->names.names[set->count];
    added.spot.ground.pixels = take_over(&ground);
    added.list_revision = set->structures->list_revision;
    set->all[set->count++] = added;
    return SWE_OK;
}

/* Records cannot pass from one process to another, so in a team a gauge that has any stays. */
swe_status swi_gauges_follow_lines(gauge_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        gauge *g = &set->all[k], moved = *g;
        if (!g->spot.ground.pixels || g->list_revision == set->structures->list_revision ||
            (set->state->mesh->team && g->log.count > 0))
            continue;
        moved.spot = (pixel_spot){0};
        const swe_status status = place_on_pixel(set, g->log.place[0], g->log.place[1], &moved);
        free((status == SWE_OK ? g : &moved)->spot.ground.pixels);
        TRY(status);
        moved.list_revision = set->structures->list_revision;
        *g = moved;
    }
    return SWE_OK;
}

swe_status swi_gauges_find(const gauge_set *set, const char *name, const gauge **found) {
    size_t index = 0;
    TRY(swi_name_table_find(&set->names, "gauge", name, &index));
    *found = &set->all[index];
    return SWE_OK;
}

swe_status swi_gauges_store_deferred(gauge_set *set) {
    for (size_t k = 0; k < set->count; k++) TRY(swi_timeline_store_deferred(&set->all[k].log));
    return SWE_OK;
}

swe_status swi_gauges_reserve(gauge_set *set, double start, double end) {
    const size_t due = swi_records_due(start, end, set->when.every);
    for (size_t k = 0; k < set->count; k++)
        TRY(swi_timeline_reserve(&set->all[k].log, set->when, due));
    return SWE_OK;
}

/* A local step has only its own cells' water. */
static cell_fields water_at_gauge(const gauge_set *set, const gauge *g, const water *w) {
    if (!g->spot.ground.pixels || g->is_elsewhere) return fields_in_cell(w, g->cell);
    return swi_water_on_spot(set->state->mesh, &g->spot, w, has_rained(set->book),
                             set->when.is_traced);
}

static cell_course course_at_gauge(const gauge_set *set, const gauge *g, const interval *step) {
    if (!g->spot.ground.pixels) return course_of(step, g->cell);
    return (cell_course){step->start, step->end, water_at_gauge(set, g, &step->before->water),
                         .after = water_at_gauge(set, g, &step->after->water)};
}

static double value_at_gauge(const swe_mesh *mesh, const gauge *g, size_t field, cell_fields held) {
    return g->spot.ground.pixels ? swi_flat_field_value(mesh, field, g->spot.pixel.bed, held)
                                 : swi_state_field_value(mesh, field, g->cell, held);
}

void swi_gauges_trace(gauge_set *set, const interval *step, cell_test took_it, const void *asked) {
    const double every = set->when.every;
    if (set->count == 0 || every == 0) return;
    const bool is_due = swi_records_due(step->start, step->end, every) > 0;
    for (gauge *g = set->all; g < set->all + set->count; g++) {
        if ((!is_due && g->log.count > 0) || !took_it(asked, step, g->cell)) continue;
        const cell_course course = course_at_gauge(set, g, step);
        swi_timeline_trace(&g->log, every, &course);
    }
}

void swi_gauges_forget_traces(gauge_set *set) {
    for (size_t k = 0; k < set->count; k++) set->all[k].log.traced = 0;
}

void swi_gauges_commit(gauge_set *set, const interval *step) {
    const bool is_due = swi_records_due(step->start, step->end, set->when.every) > 0;
    for (size_t k = 0; k < set->count; k++) {
        timeline *log = &set->all[k].log;
        if (log->traced == 0 && (is_due || log->count == 0)) {
            const cell_course course = course_at_gauge(set, &set->all[k], step);
            swi_timeline_follow(log, set->when.every, &course);
        }
        commit_timeline(log);
    }
}

void swi_gauges_discard(gauge_set *set, double before) {
    for (size_t k = 0; k < set->count; k++) swi_timeline_discard(&set->all[k].log, before);
}

void swi_gauges_reset(gauge_set *set) {
    for (size_t k = 0; k < set->count; k++)
        set->all[k].log.count = set->all[k].log.deferred.count = 0;
}

swe_status swi_gauges_read(const gauge_set *set, const char *name, const char *field,
                           double *values, size_t capacity, size_t *found) {
    const gauge *g = NULL;
    size_t index = 0;
    TRY(swi_gauges_find(set, name, &g));
    bool is_time = strcmp(field, "time") == 0;
    if (!is_time) TRY(swi_state_find_field(set->state, field, &index));

    /* Until a step is taken, the first record is the water as it stands. */
    const timed_record now = {set->state->time, water_at_gauge(set, g, &set->state->water)};
    *found = g->log.count ? length_of_timeline(&g->log) : 1;
    const size_t count = *found < capacity ? *found : capacity;
    swe_team *team = set->state->mesh->team;
    TRY(swi_team_reduce(team, SWE_OK));
    for (size_t k = 0; k < count; k++) {
        const timed_record held = g->log.count ? swi_timeline_at(&g->log, k) : now;
        values[k] = g->is_elsewhere ? 0
                    : is_time       ? held.time
                                    : value_at_gauge(set->state->mesh, g, index, held.values);
    }
    swi_team_merge(team, values, count);
    return swi_team_end_phase(team);
}

void swi_gauges_keep(archive *a, void *context) {
    const gauge_set *set = context;
    kept_values kept = {.count = FIELDS_IN_USE};
    for (size_t k = 0; k < FIELDS_IN_USE; k++) kept.of[k] = field_in_use(&set->state->water, k);
    if (is_reading(a)) {
        for (size_t k = 0; is_storing(a) && k < set->count; k++)
            set->all[k].log.count = set->all[k].log.traced = 0;
        for (const char *name; *(name = swi_take_text(a));) {
            const size_t index = swi_name_table_place(&set->names, name);
            swi_timeline_take(a, index < set->count ? &set->all[index].log : NULL, kept);
        }
        return;
    }
    for (size_t k = 0; k < set->count; k++) {
        const gauge *g = &set->all[k];
        swi_put_text(a, g->log.name);
        swi_timeline_put(a, &g->log, kept, set->state->mesh->team, !g->is_elsewhere);
    }
    swi_put_text(a, "");
}
