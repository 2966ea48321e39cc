/* The second phase: the predictor, and the water at the sides. */
#include "core/error.h"
#include "operator/polygons/sweep.h"
#include "operator/predict.h"

/* The workspace's scratch strips: a block's depth and velocities, at the start and half a step on.
 */
enum { STARTING = 0, HALFWAY = 3, PREDICTOR_WORK = 6 };
enum { H, U, V, PRIMITIVES };

KERNEL(unpack, (const polygon_strip *s, block b), (s, b)) {
    const cell_values *start = s->op->start + b.first;
    strip *to = s->work->scratch + STARTING;
    FOR_EACH (i, b.end - b.first) {
        to[H][i] = start[i].depth;
        to[U][i] = start[i].u;
        to[V][i] = start[i].v;
    }
}

/* h_t = −∇·(h u) and u_t = −(u·∇) u − g ∇η, with each gradient as Σ L n δ / A over the sides. A
 * side's δ is half its slope, and the step is half the sweep's. */
KERNEL(carry_on, (const polygon_strip *s, block b), (s, b)) {
    const double g = s->with->gravity, quarter = 0.25 * s->job->dt;
    const double *per_area = s->cells->per_area + b.first;
    const side_slot *slot = slots_of(s->cells, b.first);
    strip *slope = s->work->upper, *now = s->work->scratch + STARTING,
          *then = s->work->scratch + HALFWAY;
    for (size_t pack = 0, at = 0; pack < b.end - b.first; pack += LANES) {
        double change[PRIMITIVES][LANES] = {{0}};
        for (size_t k = 0; k < s->cells->slots_in_pack; k++, slot++, at += LANES)
            FOR_LANES (i) {
                const double nx = slot->normal_x[i], ny = slot->normal_y[i],
                             length = slot->length[i];
                const double outward = now[U][pack + i] * nx + now[V][pack + i] * ny;
                const double normal =
                                 outward * slope[VELOCITY_X][at + i] + g * slope[LEVEL][at + i],
                             tangential = outward * slope[VELOCITY_Y][at + i];
                change[H][i] += length * (outward * slope[DEPTH][at + i] +
                                          now[H][pack + i] * slope[VELOCITY_X][at + i]);
                change[U][i] += length * (normal * nx - tangential * ny);
                change[V][i] += length * (normal * ny + tangential * nx);
            }
        for (size_t n = 0; n < PRIMITIVES; n++)
            FOR_LANES (i)
                then[n][pack + i] = now[n][pack + i] - quarter * per_area[pack + i] * change[n][i];
    }
}

static swe_status predict(const polygon_strip *s, block b) {
    strip *now = s->work->scratch + STARTING, *then = s->work->scratch + HALFWAY;
    const size_t count = real_cells(s, b.first, b.end);
    carry_on(s->with->isa, s, b);
    prediction cells = {.start = {count, s->work->cell, now[H], now[U], now[V]},
                        .h = then[H],
                        .u = then[U],
                        .v = then[V],
                        .work = s->work->scratch + PREDICTOR_WORK};
    if (s->with->scheme->source_count > 0) swi_list_host_cells(s, b.first, count);
    for (size_t k = 0; k < EXCHANGES; k++)
        if (s->job->exchanges[k].field) cells.exchanged[k] = s->job->exchanges[k].field + b.first;
    if (s->job->friction != NO_FRICTION) cells.roughness = s->with->roughness + b.first;
    return swi_predict_within_cells(s->job, &cells);
}

/* A side's flux starts as the force of the level's rise towards it. With the mean of the two depths
 * that is, on a flat bed, just their difference in pressure. Dry ground must not seem to dip below
 * the water across a side, or a lake would run onto it. */
KERNEL(extend, (const polygon_strip *s, block b, strip *own), (s, b, own)) {
    const size_t first_side = side_of(s->cells, b.first, 0);
    side_water *to = (s->op->on_prediction ? s->op->predicted_water : s->op->water) + first_side;
    side_flux *flux = s->op->flux + first_side;
    const side_slot *slot = slots_of(s->cells, b.first);
    const double half_g = 0.5 * s->with->gravity, *start_depth = s->work->scratch[STARTING + H];
    strip *slope = s->work->upper, *across = s->work->across;
    for (size_t pack = 0, at = 0; pack < b.end - b.first; pack += LANES)
        for (size_t k = 0; k < s->cells->slots_in_pack; k++, slot++, at += LANES)
            FOR_LANES (i) {
                const double nx = slot->normal_x[i], ny = slot->normal_y[i];
                const double h = greater(0, own[H][pack + i]), u = own[U][pack + i],
                             v = own[V][pack + i];
                const double wet_rise = 0.5 * slope[LEVEL][at + i],
                             dry_rise = minmod(wet_rise, across[LEVEL][at + i]);
                const double rise = start_depth[pack + i] > 0 ? wet_rise : dry_rise;
                const double deeper = 0.5 * slope[DEPTH][at + i], depth = greater(0, h + deeper);
                to[at + i].depth = depth;
                to[at + i].normal = (u * nx + v * ny) + 0.5 * slope[VELOCITY_X][at + i];
                to[at + i].tangential = (v * nx - u * ny) + 0.5 * slope[VELOCITY_Y][at + i];
                to[at + i].bed_rise = rise - deeper;
                flux[at + i].of[WATER_FLUX] = flux[at + i].of[TANGENTIAL_FLUX] = 0;
                flux[at + i].of[NORMAL_FLUX] =
                    half_g * (h + depth) * (rise + (depth - (h + deeper)));
            }
}

/* After a pass over the predicted water, `midway` becomes the mean of that and the start. */
static void keep_midway(const polygon_strip *s, block b, strip *own) {
    double *midway[PRIMITIVES] = {s->op->midway_depth, s->op->midway_u, s->op->midway_v};
    const bool is_mean = s->job->mode == SWEEP_SPLIT && !s->op->on_prediction;
    for (size_t n = 0; n < PRIMITIVES; n++) {
        double *kept = midway[n] + b.first;
        if (!is_mean) memcpy(kept, own[n], (b.end - b.first) * sizeof *kept);
        else
            FOR_EACH (i, b.end - b.first) kept[i] = 0.5 * (kept[i] + own[n][i]);
    }
}

swe_status swi_polygons_reconstruct(const polygon_strip *s) {
    const bool predicts = s->job->mode == SWEEP_PREDICTED;
    strip *own = s->work->scratch + (predicts ? HALFWAY : STARTING);
    swi_touch_cells(s);
    for (block b = {0}; next_block(s, &b);) {
        TRY(swi_find_side_slopes(s, b));
        unpack(s->with->isa, s, b);
        if (predicts) TRY(predict(s, b));
        extend(s->with->isa, s, b, own);
        keep_midway(s, b, own);
        if (s->op->high_share && !s->with->drops_slopes) TRY(swi_raster_raise_order(s, b));
    }
    return SWE_OK;
}
