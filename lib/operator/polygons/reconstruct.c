/* The second phase: the predictor, and the water at the sides. */
#include "core/error.h"
#include "operator/cells.h"
#include "operator/polygons/faces.h"
#include "operator/polygons/fetch.h"
#include "operator/polygons/slopes.h"

/* Hancock's predictor, with each gradient as Σ L n δ / A over the sides. A side's δ is half its
 * slope, and the step is half the sweep's. */
INLINE void predict_packs(size_t slots, const polygon_strip *s, block b) {
    const double g = s->with->gravity, quarter = 0.25 * s->job->dt, *per_area = s->cells->per_area;
    const side_slot *slot = slots_of(s->cells, b.first);
    const cell_arrays now = s->op->start, then = s->op->midway;
    const water_slot *later = s->op->water + slot_ahead(slots, s, b.first);
    const size_t fetched = slots == 3 || s->cells->has_triangles ? FETCHED_WITH_PLANES : 0;
    strip *slope = s->work->upper;
    for (size_t pack = b.first, sides = 0; pack < b.end;
         pack += LANES, sides += slots * LANES, slot += slots) {
        fetch_cell(&then, cell_ahead(s, pack));
        for (size_t k = fetched; k < slots; k++) FETCH(later[sides / LANES + k]);
        FOR_LANES (i) {
            const primitive w = primitive_at(now, pack + i);
            primitive sum = {EMPTY_SUM, EMPTY_SUM, EMPTY_SUM};
            FOR_SIDES (k, slots) {
                const vector2 n = normal_in(&slot[k], i);
                const primitive loss =
                    predicted_loss(g, 1, in_frame(n, w), deltas_at(slope, sides + k * LANES + i));
                const vector2 slowing = out_of_frame(n, loss.u, loss.v);
                sum.depth += slot[k].length[i] * loss.depth;
                sum.u += slot[k].length[i] * slowing.x;
                sum.v += slot[k].length[i] * slowing.y;
            }
            const double ratio = quarter * per_area[pack + i];
            put_primitive(
                then, pack + i,
                (primitive){w.depth - ratio * sum.depth, w.u - ratio * sum.u, w.v - ratio * sum.v});
        }
    }
}

KERNEL(predict_by_slopes, (const polygon_strip *s, block b), (s, b)) {
    WITH_SLOTS(s->cells, predict_packs, s, b);
}

static swe_status predict(const polygon_strip *s, block b) {
    const cell_arrays now = s->op->start, then = s->op->midway;
    const size_t first = b.first, count = real_cells(s, first, b.end);
    predict_by_slopes(s->with->isa, s, b);
    prediction cells = {
        .start = {count, s->work->cell, now.depth + first, now.u + first, now.v + first},
        .h = then.depth + first,
        .u = then.u + first,
        .v = then.v + first,
        .work = s->work->scratch};
    if (s->with->scheme->source_count > 0) swi_list_host_cells(s, b.first, count);
    for (size_t k = 0; k < EXCHANGES; k++)
        if (s->job->exchanges[k].field) cells.exchanged[k] = s->job->exchanges[k].field + b.first;
    if (s->job->friction != NO_FRICTION) cells.roughness = s->with->roughness + b.first;
    return swi_predict_within_cells(s->job, &cells);
}

static water_slot *water_of(const polygon_strip *s, block b) {
    return (s->op->on_prediction ? s->op->predicted_water : s->op->water) +
           b.first / LANES * s->cells->slots_in_pack;
}

/* Dry ground must not seem to dip below the water across a side, or a lake would run onto it. */
INLINE void extend_packs(size_t slots, const polygon_strip *s, block b, cell_arrays own) {
    water_slot *to = water_of(s, b);
    const side_slot *slot = slots_of(s->cells, b.first);
    const double *start_depth = s->op->start.depth;
    strip *slope = s->work->upper, *to_level = &s->work->across[LEVEL];
    for (size_t pack = b.first, sides = 0; pack < b.end;
         pack += LANES, sides += slots * LANES, slot += slots, to += slots)
        FOR_LANES (i) {
            const primitive w = primitive_at(own, pack + i);
            const bool is_wet = start_depth[pack + i] > 0;
            FOR_SIDES (k, slots) {
                const size_t at = sides + k * LANES + i;
                deltas half_slope = scaled_by(0.5, deltas_at(slope, at));
                const double if_dry = minmod(half_slope.of[LEVEL], (*to_level)[at]);
                half_slope.of[LEVEL] = is_wet ? half_slope.of[LEVEL] : if_dry;
                put_water(&to[k], i,
                          water_at_side(in_frame(normal_in(&slot[k], i), w), half_slope));
            }
        }
}

KERNEL(extend, (const polygon_strip *s, block b, const cell_arrays *own), (s, b, own)) {
    WITH_SLOTS(s->cells, extend_packs, s, b, *own);
}

KERNEL(start_fluxes, (const polygon_strip *s, block b, const double *depth), (s, b, depth)) {
    const water_slot *at_side = water_of(s, b);
    flux_slot *flux = s->op->flux + b.first / LANES * s->cells->slots_in_pack;
    const double g = s->with->gravity;
    for (size_t pack = b.first; pack < b.end; pack += LANES)
        for (size_t k = 0; k < s->cells->slots_in_pack; k++, at_side++, flux++)
            FOR_LANES (i) {
                const double h = greater(0, depth[pack + i]);
                store_flux(flux, i, (face_flux){0, level_force(g, h, water_in(at_side, i)), 0});
            }
}

/* Without a predictor `midway` is the start; or after a pass over the predicted water, the mean of
 * that and the start. */
static void keep_midway(const polygon_strip *s, block b, const double *start, double *midway) {
    if (s->job->mode != SWEEP_SPLIT || s->op->on_prediction)
        memcpy(midway + b.first, start + b.first, (b.end - b.first) * sizeof *midway);
    else
        for (size_t i = b.first; i < b.end; i++) midway[i] = 0.5 * (midway[i] + start[i]);
}

swe_status swi_polygons_reconstruct(const polygon_strip *s) {
    const polygon_operator *op = s->op;
    const bool predicts = s->job->mode == SWEEP_PREDICTED;
    const cell_arrays *own = predicts ? &op->midway : &op->start;
    if (s->state->is_skipped) return SWE_OK;
    fetch_lists(s);
    swi_touch_cells(s);
    for (block b = {0}; next_block(s, &b);) {
        TRY(swi_find_side_slopes(s, b));
        if (predicts) {
            TRY(predict(s, b));
        } else {
            keep_midway(s, b, op->start.depth, op->midway.depth);
            keep_midway(s, b, op->start.u, op->midway.u);
            keep_midway(s, b, op->start.v, op->midway.v);
        }
        extend(s->with->isa, s, b, own);
        if (!fuses_sides(op)) start_fluxes(s->with->isa, s, b, own->depth);
        if (op->high_share && !s->with->drops_slopes) TRY(swi_raster_raise_order(s, b));
    }
    return SWE_OK;
}
