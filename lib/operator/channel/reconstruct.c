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
 * abrupt contraction would make head from nothing. The waves from each face must act on that same
 * area, or they feed on one another. In a prismatic channel none of this changes anything. */
static void weigh_faces(const channel_cell *geometry, reach_cell *own) {
    if (own->start.depth == 0) return;
    double area[ENDS];
    UNROLLED for (int end = UPSTREAM; end < ENDS; end++) area[end] =
        geometry->face_shape[end] == geometry->shape
            ? own->start.area
            : section_near(geometry->face_shape[end], own->start.depth,
                           &(uint32_t){own->face[end].hint})
                  .area;
    const double per_sum = 1 / greater(TINY, area[UPSTREAM] + area[DOWNSTREAM]);
    own->taper = (area[UPSTREAM] - area[DOWNSTREAM]) * per_sum;
    own->narrowing = 2 * area[UPSTREAM] * area[DOWNSTREAM] * per_sum / own->start.area;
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

/* A bed treatment that works between centres leaves out the half cell next to a link. There the
 * trends of bed and depth go on. */
static void slope_to_links(const channel_strip *s, size_t cell) {
    reach_cell *own = &s->op->cells[cell];
    const channel_cell *geometry = &s->op->channel->cells[cell];
    const double half = 0.5 * length_of(geometry), depth = own->start.depth;
    for (int end = UPSTREAM; end < ENDS && depth > 0; end++) {
        cell_face *face = &own->face[end];
        if (face->neighbour != NO_CELL) continue;
        const gradient trend = swi_channel_gradient_beyond(s, cell, end);
        const double rise = half * (trend.of[DEPTH] + trend.of[TERRAIN]);
        const double deeper = clamp(half * trend.of[DEPTH], -depth / 4, depth / 4);
        face->depth = depth + deeper;
        face->bed_rise = rise - deeper;
        const double area = swi_section_at(geometry->face_shape[end], face->depth).area;
        face->velocity *=
            swi_section_at(geometry->face_shape[end], depth).area / greater(TINY, area);
        face->carried = area * face->velocity * face->velocity;
        own->level_slope = 2 * outward_sign(end) * rise;
        own->level_force += outward_sign(end) * s->with->gravity * own->start.area * rise;
    }
}

static swe_status find_friction(const channel_strip *s) {
    reach_cell *cells = s->op->cells + s->first;
    double *radius = s->work->scratch[CHANNEL_SCRATCH - 1];
    const double *drag = NULL;
    for (size_t i = 0; i < s->count; i++)
        radius[i] = radius_of(section_near(s->op->channel->cells[s->first + i].shape,
                                           cells[i].start.depth, &cells[i].hint));
    if (s->with->roughness) TRY(swi_channel_drag(s, radius, &drag));
    for (size_t i = 0; i < s->count; i++) {
        const reach_water *w = &cells[i].start;
        cells[i].friction = drag ? drag[i] * w->discharge * fabs(w->velocity) /
                                       greater(TINY, radius[i] * cells[i].per_length)
                                 : 0;
    }
    return SWE_OK;
}

swe_status swi_channel_reconstruct(const channel_strip *s) {
    channel_workspace *work = s->work;
    const slopes slope = {s->op->linear ? work->upper : work->lower, work->upper,
                          s->op->linear ? work->upper : work->mean};
    reach_cell *cells = s->op->cells + s->first;
    TRY(swi_channel_find_slopes(s, &slope));
    for (size_t i = 0; i < s->count; i++) {
        cells[i].midway = cells[i].start;
        cells[i].narrowing = 1;
        cells[i].taper = 0;
        if (s->op->has_slopes) weigh_faces(&s->op->channel->cells[s->first + i], &cells[i]);
        swi_channel_extend(s, &slope, i, 0);
        if (s->job->mode != SWEEP_PREDICTED) swi_channel_exchange_rate(s, s->first + i);
    }
    if (s->job->mode == SWEEP_PREDICTED) TRY(swi_channel_predict(s, &slope));
    for (size_t i = 0; i < s->count; i++) {
        double area = mean_area(s->op->channel->cells[s->first + i].shape, &cells[i]);
        cells[i].level_slope = slope.mean[LEVEL][i];
        cells[i].level_force = s->with->gravity * cells[i].narrowing * area * cells[i].level_slope;
        if (s->op->extends_to_links) slope_to_links(s, s->first + i);
    }
    return s->with->scheme->part[BED].bed.correct ? find_friction(s) : SWE_OK;
}
