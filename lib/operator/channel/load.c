/* From the cells' areas and discharges to their depths, widths and velocities. */
#include "core/error.h"
#include "operator/channel/sweep.h"

KERNEL(find_depths, (const channel_strip *s, const double *area, double *depth, double *width),
       (s, area, depth, width)) {
    FOR_EACH (i, s->count) {
        const section_row row = cached_row(&s->cells->rows, s->first + i);
        const wetted w = wetted_to_area(&row, area[i]);
        depth[i] = w.depth;
        width[i] = w.width;
    }
}

void swi_channel_find_depths(const channel_strip *s, const double *area, double *depth,
                             double *width) {
    swi_follow_rows(s->with->isa, &s->cells->rows, s->first, s->count, area);
    find_depths(s->with->isa, s, area, depth, width);
}

KERNEL(take_areas, (const channel_strip *s, const double *given), (s, given)) {
    FOR_EACH (i, s->count) s->cells->start.area[s->first + i] = greater(0, given[s->first + i]);
}

KERNEL(take_discharges, (const channel_strip *s, double *given), (s, given)) {
    const reach_water *w = &s->cells->start;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const double depth = w->depth[cell], area = w->area[cell],
                     discharge = unless_dry(depth, given[cell]);
        w->depth[cell] = unless_dry(depth, depth);
        w->area[cell] = unless_dry(depth, area);
        w->discharge[cell] = given[cell] = discharge;
        w->velocity[cell] = discharge / greater(TINY, area);
    }
}

KERNEL(measure_faces, (const channel_strip *s, const cell_faces *face), (s, face)) {
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const wetted w = cached_wetted(&face->start_rows, cell, s->cells->start.depth[cell]);
        face->start_area[cell] = w.area;
        face->passing[cell] = w.area * w.width;
    }
}

static void load_areas(const channel_strip *s, const double *areas) {
    const reach_water *w = &s->cells->start;
    take_areas(s->with->isa, s, areas);
    swi_channel_find_depths(s, w->area + s->first, w->depth + s->first, w->width + s->first);
}

static void load_discharges(const channel_strip *s, double *discharges) {
    take_discharges(s->with->isa, s, discharges);
    for (const cell_faces *face = s->cells->face; face < s->cells->face + ENDS; face++) {
        follow_rows(s, &face->start_rows, s->cells->start.depth);
        measure_faces(s->with->isa, s, face);
    }
}

void swi_channel_load(const channel_strip *s, const water *state) {
    load_areas(s, state->of[MASS]);
    load_discharges(s, state->of[MOMENTUM_X]);
}

swe_status swi_channel_load_slowed(const channel_strip *s) {
    double *const *result = s->job->to->water.of;
    load_areas(s, result[MASS]);
    TRY(swi_channel_slow_down(s, s->job->dt, &s->cells->start, result[MOMENTUM_X] + s->first));
    load_discharges(s, result[MOMENTUM_X]);
    return SWE_OK;
}
