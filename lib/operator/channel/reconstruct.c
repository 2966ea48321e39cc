/* The first phase: the water at each cell's two faces, and the force of its level's slope. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* Where a face has next to no area, Q / A says
 * nothing: its velocity is then that of the water around, give or take what a wave or gravity can
 * add. */
void swi_channel_extend(const channel_strip *s, const slopes *slope, size_t i, double pull) {
    const reach_cell *cells = s->op->cells;
    reach_cell *own = &s->op->cells[s->first + i];
    double slowest = own->start.velocity, fastest = slowest;
    UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
        size_t next = own->face[end].neighbour;
        slowest = lesser(slowest, (next == NO_CELL ? own : &cells[next])->start.velocity);
        fastest = greater(fastest, (next == NO_CELL ? own : &cells[next])->start.velocity);
    }
    /* In fast flow a wave's worth at each step would add up, and a tongue would outrun the front.
     */
    const double celerity = sqrt(s->with->gravity * own->midway.depth);
    const double margin = pull + clamp(2 * celerity - fabs(own->start.velocity), 0, celerity);
    UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
        cell_face *face = &own->face[end];
        strip *towards = end == UPSTREAM ? slope->lower : slope->upper;
        const double half = 0.5 * outward_sign(end);
        face->depth = greater(0, own->midway.depth + half * towards[DEPTH][i]);
        face->bed_rise = half * (towards[LEVEL][i] - towards[DEPTH][i]);
        wetted w = section_near(s->op->channel->cells[s->first + i].face_shape[end], face->depth,
                                &face->hint);
        double discharge = own->midway.discharge + half * towards[DISCHARGE][i];
        face->velocity =
            w.area > 0 ? clamp(discharge / w.area, slowest - margin, fastest + margin) : 0;
        face->carried = w.area * face->velocity * face->velocity;
    }
}

/* Steady flow gains Q Δu of momentum in a cell. By Bernoulli's law the level falls by ū Δu / g, so
 * it acts on the area Q / ū: the harmonic mean of the faces' sections. With the cell's own area, an
 * abrupt contraction would make head from nothing. In subcritical flow the waves from both faces
 * must act on that same area, or they feed on one another. In a prismatic channel none of this
 * changes anything. */
static void weigh_faces(const channel_cell *geometry, double g, reach_cell *own) {
    own->narrowing = 1;
    own->taper = 0;
    if (own->start.depth == 0) return;
    double area[ENDS];
    UNROLLED for (int end = UPSTREAM; end < ENDS; end++) area[end] =
        geometry->face_shape[end] == geometry->shape
            ? own->start.area
            : section_near(geometry->face_shape[end], own->start.depth,
                           &(uint32_t){own->face[end].hint})
                  .area;
    const double per_sum = 1 / greater(TINY, area[UPSTREAM] + area[DOWNSTREAM]);
    const double per_area = 1 / own->start.area, u = own->start.velocity;
    const double slowness = greater(0, 1 - u * u * own->start.width * per_area / g); /* 1 − Fr² */
    const double taper = (area[UPSTREAM] - area[DOWNSTREAM]) * per_sum;
    own->taper =
        slowness * taper * lesser(1, 8 * fabs(taper)); /* second order where it is slight */
    own->narrowing = 2 * area[UPSTREAM] * area[DOWNSTREAM] * per_sum * per_area;
}

/* The mean area over the depths between the faces is ΔP / (g Δh), so that in a prismatic channel
 * the level's force is just the difference in pressure, and bores run at the right speed. */
static double mean_area(const section *shape, const reach_cell *own) {
    uint32_t hint = own->hint;
    wetted a = section_near(shape, own->face[UPSTREAM].depth, &hint);
    wetted b = section_near(shape, own->face[DOWNSTREAM].depth, &hint);
    double rise = b.depth - a.depth;
    if (a.row != b.row && fabs(rise) > 1e-4 * a.depth) return (b.moment - a.moment) / rise;
    return 0.5 * (a.area + b.area) -
           (a.row == b.row ? a.row->widening * rise * rise * (1.0 / 12) : 0);
}

swe_status swi_channel_reconstruct(const channel_strip *s) {
    channel_workspace *work = s->work;
    const slopes slope = {s->op->linear ? work->upper : work->lower, work->upper,
                          s->op->linear ? work->upper : work->mean};
    reach_cell *cells = s->op->cells + s->first;
    TRY(swi_channel_find_slopes(s, &slope));
    for (size_t i = 0; i < s->count; i++) {
        cells[i].midway = cells[i].start;
        weigh_faces(&s->op->channel->cells[s->first + i], s->with->gravity, &cells[i]);
        swi_channel_extend(s, &slope, i, 0);
        if (s->job->mode != SWEEP_PREDICTED) swi_channel_exchange_rate(s, s->first + i);
    }
    if (s->job->mode == SWEEP_PREDICTED) TRY(swi_channel_predict(s, &slope));
    if (s->op->high_share && !s->with->drops_slopes)
        TRY(swi_channel_raise_order(s, slope.mean[LEVEL]));
    for (size_t i = 0; i < s->count; i++) {
        double area = mean_area(s->op->channel->cells[s->first + i].shape, &cells[i]);
        cells[i].level_slope = slope.mean[LEVEL][i];
        cells[i].level_force = s->with->gravity * cells[i].narrowing * area * cells[i].level_slope;
    }
    if (s->op->high_share && !s->with->drops_slopes) return swi_channel_raise_sources(s);
    return s->op->extends_to_links ? swi_channel_ready_centres(s) : SWE_OK;
}
