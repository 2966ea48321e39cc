/* The first phase: finds the strips and cells that a sweep must visit, and loads their water. A
 * strip is active if it or a neighbour has water, which moves at most one cell in a sweep. */
#include "operator/polygons/imposed.h"

/* Notes a strip and those beside it, or only counts them if there is no list. */
static uint32_t list_beside(const polygon_operator *op, uint32_t index, uint32_t *seen_by,
                            uint32_t *list) {
    const layout *cells = &op->cells;
    const span own = swi_tile(&op->base.tiles, index).columns;
    uint32_t count = 1;
    seen_by[index] = index;
    if (list) list[0] = index;
    for (size_t k = side_of(cells, (size_t)own.from, 0); k < side_of(cells, padded(own.to), 0);
         k++) {
        const uint32_t other = edge_at(cells, k).neighbour / (uint32_t)op->base.tiles.strip_width;
        if (seen_by[other] == index) continue;
        seen_by[other] = index;
        if (list) list[count] = other;
        count++;
    }
    return count;
}

swe_status swi_find_strips_beside(polygon_operator *op) {
    const size_t strips = op->base.tiles.strip_count;
    uint32_t *seen_by = op->active_strips, *first = op->first_beside;
    memset(seen_by, 0xff, strips * sizeof *seen_by);
    for (uint32_t k = 0; k < strips; k++)
        first[k + 1] = first[k] + list_beside(op, k, seen_by, NULL);
    free(op->beside);
    op->beside = swi_allocate(first[strips], sizeof *op->beside);
    if (!op->beside) return SWE_NO_MEMORY;
    memset(seen_by, 0xff, strips * sizeof *seen_by);
    for (uint32_t k = 0; k < strips; k++) list_beside(op, k, seen_by, op->beside + first[k]);
    return SWE_OK;
}

/* Its neighbours will read it as dry. */
static void deactivate(polygon_operator *op, size_t index) {
    const span own = swi_tile(&op->base.tiles, index).columns;
    for (int cell = own.from; cell < own.to; cell++) {
        op->start.depth[cell] = op->start.u[cell] = op->start.v[cell] = 0;
        op->is_live[cell] = false;
    }
}

void swi_find_active_strips(polygon_operator *op) {
    const sweep *job = op->job;
    const tiling *tiles = &op->base.tiles;
    for (size_t k = 0; k < tiles->strip_count; k++)
        op->strips[k].is_wet = !is_empty(job->from->used[k]) || !is_empty(job->base->used[k]) ||
                               !is_empty(job->predicted->used[k]) || !is_empty(job->fed[k]);
    op->active_count = 0;
    for (size_t k = 0; k < tiles->strip_count; k++) {
        bool is_active = op->strips[k].is_wet;
        for (size_t n = op->first_beside[k]; n < op->first_beside[k + 1] && !is_active; n++)
            is_active = op->strips[op->beside[n]].is_wet;
        if (op->strips[k].is_active && !is_active) deactivate(op, k);
        op->strips[k] = (strip_state){.is_wet = op->strips[k].is_wet, .is_active = is_active};
        if (is_active) op->active_strips[op->active_count++] = (uint32_t)k;
        else swi_vector_open_strip(job->to, tiles, 0, k, (span){0});
    }
}

static bool is_near_water(const polygon_strip *s, size_t first) {
    const uint32_t *neighbour = s->cells->neighbour + side_of(s->cells, first, 0);
    uint8_t any = 0;
    for (size_t i = 0; i < LANES; i++) any |= s->op->is_live[first + i];
    for (size_t k = 0; k < s->cells->slots_in_pack && !any; k++)
        for (size_t i = 0; i < LANES; i++) any |= s->op->is_live[neighbour[k * LANES + i]];
    return any;
}

void swi_touch_cells(const polygon_strip *s) {
    if (s->with->within) return;
    size_t first = s->first, end = s->end;
    while (first < end && !is_near_water(s, first)) first += LANES;
    while (first < end && !is_near_water(s, end - LANES)) end -= LANES;
    const span held = s->job->base->used[s->index];
    const span all = hull((span){(int)first, (int)end}, held);
    s->state->touched =
        is_empty(all) ? (span){0} : (span){all.from / LANES * LANES, (int)padded(all.to)};
}

/* A sweep skips the strips of still water.
 *
 * A strip is still if nothing flows in it or beside it, the water there has one level, and no dry
 * ground lies below that. It is skipped if all round it are still, since a step reaches two cells.
 * Its faces get no flux from either side, so no water is lost. */

bool swi_polygons_skip_still_water(const sweep *job) {
    const numerics *with = job->numerics;
    return with->skips_still_water && !with->within && job->mode == SWEEP_PREDICTED &&
           job->base == job->from && job->to != job->base && swi_scheme_keeps_rest(with->scheme) &&
           !job->exchanges[INFILTRATION].field;
}

/* Whether a boundary or a structure may pass water. */
static bool is_open(const polygon_strip *s) {
    const face_run outer = faces_of(&s->cells->outer, s->first, s->end);
    for (const listed_face *face = outer.first; face < outer.end; face++)
        if (condition_at(s, face)) return true;
    FOR_IMPOSED (face, s->op, s->first, s->end)
        if (imposed_on(s->op, face).mass != 0) return true;
    return false;
}

static const levels DISTURBED = {INFINITY, -INFINITY};

/* Moving water shows in its first pack. Padding has no ground for water to run onto. */
KERNEL(survey, (const polygon_strip *s, levels *found), (s, found)) {
    double *const *of = s->job->from->water.of;
    const double *depth = s->op->start.depth, *bed = s->cells->bed;
    double top[LANES], bottom[LANES];
    FOR_LANES (i) top[i] = -(bottom[i] = INFINITY);
    for (size_t pack = s->first; pack < s->end; pack += LANES) {
        const size_t unpadded = real_cells(s, pack, pack + LANES);
        int64_t any_flows = 0;
        FOR_LANES (i) {
            const double h = depth[pack + i], level = h + bed[pack + i];
            any_flows |= is_flowing(
                (conserved){h, of[MOMENTUM_X][pack + i], of[MOMENTUM_Y][pack + i]}, CREEP);
            top[i] = greater(top[i], h > 0 ? level - RIPPLE * h : -INFINITY);
            bottom[i] = lesser(bottom[i], i < unpadded ? level + RIPPLE * h : INFINITY);
        }
        if (any_flows) return;
    }
    *found = (levels){top[0], bottom[0]};
    for (size_t i = 1; i < LANES; i++)
        *found = (levels){greater(found->top, top[i]), lesser(found->bottom, bottom[i])};
}

static void survey_levels(const polygon_strip *s) {
    s->state->surface = DISTURBED;
    if (is_empty(s->job->fed[s->index]) && !is_open(s)) survey(s->with->isa, s, &s->state->surface);
}

static bool is_still(const polygon_operator *op, size_t index) {
    levels all = op->strips[index].surface;
    for (size_t n = op->first_beside[index];
         n < op->first_beside[index + 1] && all.top <= all.bottom; n++) {
        const strip_state *other = &op->strips[op->beside[n]];
        if (other->is_active)
            all = (levels){greater(all.top, other->surface.top),
                           lesser(all.bottom, other->surface.bottom)};
    }
    return all.top <= all.bottom;
}

void swi_find_skipped_strips(polygon_operator *op) {
    for (size_t k = 0; k < op->active_count; k++)
        op->strips[op->active_strips[k]].is_disturbed = !is_still(op, op->active_strips[k]);
    for (size_t k = 0; k < op->active_count; k++) {
        const uint32_t *first = op->beside + op->first_beside[op->active_strips[k]],
                       *end = op->beside + op->first_beside[op->active_strips[k] + 1],
                       *other = first;
        while (other < end && !op->strips[*other].is_disturbed) other++;
        if (other < end) continue;
        op->strips[op->active_strips[k]].is_skipped = true;
        for (other = first; other < end; other++) op->strips[*other].is_beside_skipped = true;
    }
}

swe_status swi_polygons_copy_skipped(const polygon_strip *s) {
    const span used = s->job->base->used[s->index];
    swi_vector_open_strip(s->job->to, &s->op->base.tiles, 0, s->index, used);
    copy_cells(&s->job->to->water, &s->job->base->water, used);
    return swi_polygons_finalise(s);
}

KERNEL(load_cells, (const polygon_strip *s), (s)) {
    const water from = s->job->from->water, predicted = s->job->predicted->water,
                loaded = s->op->on_prediction ? predicted : from;
    const cell_arrays to = s->op->start;
    const size_t first = s->first, count = (s->end - first) / LANES * LANES;
    uint8_t *is_live = s->op->is_live + first;
    FOR_EACH (i, count) put_primitive(to, first + i, primitive_of(conserved_in(loaded, first + i)));
    FOR_EACH (i, count)
        is_live[i] = greater(from.of[MASS][first + i], predicted.of[MASS][first + i]) > DRY_DEPTH;
}

static unsigned count_active_round(const polygon_operator *op, size_t index) {
    unsigned count = 0;
    for (size_t n = op->first_beside[index]; n < op->first_beside[index + 1]; n++)
        count += op->strips[op->beside[n]].is_active;
    return count;
}

swe_status swi_polygons_load(const polygon_strip *s) {
    const sweep *job = s->job;
    load_cells(s->with->isa, s);
    if (!s->with->within) atomic_init(&s->state->awaited, count_active_round(s->op, s->index));
    if (s->op->skips_still_water) survey_levels(s);
    const span fed = overlap(job->fed[s->index], (span){(int)s->first, (int)s->end});
    if (!is_empty(fed)) memset(s->op->is_live + fed.from, true, span_length(fed));
    return SWE_OK;
}
