/* The water at each cell's two faces, and the force of its level's slope. */
#include "core/error.h"
#include "operator/channel/sweep.h"

KERNEL(extend_depths, (const channel_strip *s, const slopes *slope, const reach_water *w),
       (s, slope, w)) {
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const primitive centre = {.depth = w->depth[cell]};
        FOR_ENDS (end) {
            const end_water *at = &s->cells->face[end].water;
            const deltas whole = channel_deltas_at(slope_towards(slope, end), i);
            const side_water found =
                water_at_side(centre, scaled_by(0.5 * outward_sign(end), whole));
            at->depth[cell] = found.depth;
            at->bed_rise[cell] = found.bed_rise;
        }
    }
}

/* Where a face has next to no area, Q / A says nothing: its velocity is then that of the water
 * around, give or take what a wave or gravity can add. In fast flow a wave's worth at each step
 * would add up, and a tongue would outrun the front. */
KERNEL(extend_velocities,
       (const channel_strip *s, const slopes *slope, const reach_water *w, double elapsed),
       (s, slope, w, elapsed)) {
    const reach_cells *c = s->cells;
    const double g = s->with->gravity;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const double celerity = sqrt(g * w->depth[cell]);
        const double pull = elapsed * g * fabs(slope->mean[LEVEL][i]) * c->per_length[cell];
        const double margin =
            pull + clamp(2 * celerity - fabs(c->start.velocity[cell]), 0, celerity);
        const double least = s->work->slowest[i] - margin, most = s->work->fastest[i] + margin;
        FOR_ENDS (end) {
            const cell_faces *face = &c->face[end];
            const double area =
                cached_wetted(&face->water_rows, cell, face->water.depth[cell]).area;
            const double discharge =
                w->discharge[cell] +
                0.5 * outward_sign(end) * slope_towards(slope, end)[DISCHARGE][i];
            const double velocity = area > 0 ? clamp(discharge / area, least, most) : 0;
            face->water.velocity[cell] = s->work->momentum_velocity[end][i] = velocity;
            face->carried[cell] = area * velocity * velocity;
        }
    }
}

KERNEL(carry_profiles, (const channel_strip *s, int end), (s, end)) {
    const cell_faces *face = &s->cells->face[end];
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const wetted w = cached_wetted(&face->water_rows, cell, face->water.depth[cell]);
        const double beta = cached_profile(&face->water_rows, cell, w).beta;
        face->carried[cell] *= beta;
        s->work->momentum_velocity[end][i] *= beta;
    }
}

/* Sets the water at the cells' ends from `w`, which is `elapsed` later than their `start`. */
static void extend(const channel_strip *s, const slopes *slope, const reach_water *w,
                   double elapsed) {
    const cell_faces *face = s->cells->face;
    extend_depths(s->with->isa, s, slope, w);
    FOR_ENDS (end) follow_rows(s, &face[end].water_rows, face[end].water.depth);
    extend_velocities(s->with->isa, s, slope, w, elapsed);
    if (s->cells->is_compound)
        FOR_ENDS (end) carry_profiles(s->with->isa, s, end);
}

/* Hancock's predictor. Unlike that of 2D it is in A and Q, since the section changes along a cell:
 * A_t = −Q_x + q,  Q_t = −(β Q u)_x − g A η_x. */
KERNEL(predict_by_slopes,
       (const channel_strip *s, const slopes *slope, const double *gain, const double *force),
       (s, slope, gain, force)) {
    const reach_cells *c = s->cells;
    const double half = 0.5 * s->job->dt, g = s->with->gravity;
    const double *missed = s->work->coarse.count > 0 ? s->work->coarse.push : s->work->zeros;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const double area = c->start.area[cell], discharge = c->start.discharge[cell],
                     per_length = c->per_length[cell];
        const double carried = (discharge + 0.5 * slope->upper[DISCHARGE][i]) *
                                   s->work->momentum_velocity[DOWNSTREAM][i] -
                               (discharge - 0.5 * slope->lower[DISCHARGE][i]) *
                                   s->work->momentum_velocity[UPSTREAM][i];
        const double pushed = g * s->work->narrowing[i] * area * slope->mean[LEVEL][i];
        c->midway.area[cell] =
            greater(0, area + half * (gain[i] - per_length * slope->mean[DISCHARGE][i]));
        c->midway.discharge[cell] =
            discharge +
            half * (force[i] + missed[i] + lesser(0, gain[i]) * c->start.velocity[cell] -
                    per_length * (carried + pushed));
    }
}

KERNEL(centre_velocities, (const channel_strip *s), (s)) {
    const cell_faces *face = s->cells->face;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        s->cells->midway.velocity[cell] =
            0.5 * (face[UPSTREAM].water.velocity[cell] + face[DOWNSTREAM].water.velocity[cell]);
    }
}

/* Finds the cells' `midway` water, half a step on, and moves the water at their ends to it. */
static swe_status predict(const channel_strip *s, const slopes *slope) {
    const reach_water *w = &s->cells->midway;
    const double half = 0.5 * s->job->dt, *force = NULL;
    TRY(swi_channel_sources(s, &s->cells->start, s->job->time, &force));
    predict_by_slopes(s->with->isa, s, slope, swi_channel_gains(s), force);
    swi_channel_find_depths(s, w->area + s->first, w->depth + s->first, w->width + s->first);
    double *discharge = w->discharge + s->first;
    if (s->job->friction == IMPLICIT_FRICTION) TRY(swi_channel_slow_down(s, half, w, discharge));
    if (s->job->friction == EXPLICIT_FRICTION)
        TRY(swi_channel_slow_explicitly(s, half, &s->cells->start, discharge));
    extend(s, slope, w, half);
    centre_velocities(s->with->isa, s);
    return SWE_OK;
}

/* Steady flow gains Q Δu of momentum in a cell. By Bernoulli's law the level falls by ū Δu / g, so
 * it acts on the area Q / ū: the harmonic mean of the faces' sections. With the cell's own area, an
 * abrupt contraction would make head from nothing. In subcritical flow the waves from both faces
 * must act on that same area, or they feed on one another. In a prismatic channel none of this
 * changes anything. */
KERNEL(weigh_faces, (const channel_strip *s), (s)) {
    const reach_cells *c = s->cells;
    const double per_g = 1 / s->with->gravity;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        const double depth = c->start.depth[cell], area = c->start.area[cell],
                     u = c->start.velocity[cell];
        const double in = c->face[UPSTREAM].start_area[cell],
                     out = c->face[DOWNSTREAM].start_area[cell];
        const double per_both = 1 / greater(TINY, (in + out) * area);
        const double froude_squared =
            u * u * c->start.width[cell] * ((in + out) * per_both) * per_g;
        const double taper = (in - out) * (area * per_both);
        /* Of second order where the taper is slight. */
        c->taper[cell] = greater(0, 1 - froude_squared) * taper * lesser(1, 8 * fabs(taper));
        s->work->narrowing[i] = depth > 0 ? 2 * in * out * per_both : 1;
    }
}

/* The mean area over the depths between the faces is ΔP / (g Δh), so that in a prismatic channel
 * the level's force is just the difference in pressure, and bores run at the right speed. */
INLINE double mean_area(const reach_cells *c, size_t cell) {
    const cell_faces *in = &c->face[UPSTREAM], *out = &c->face[DOWNSTREAM];
    const wetted a = cached_wetted(&in->inner_rows, cell, in->water.depth[cell]),
                 b = cached_wetted(&out->inner_rows, cell, out->water.depth[cell]);
    const double rise = b.depth - a.depth, mean = 0.5 * (a.area + b.area);
    const double within_row = mean - in->inner_rows.widening[cell] * rise * rise * (1.0 / 12);
    const double across_rows = fabs(rise) > 1e-4 * a.depth ? (b.moment - a.moment) / rise : mean;
    return in->inner_rows.depth[cell] == out->inner_rows.depth[cell] ? within_row : across_rows;
}

KERNEL(find_level_forces, (const channel_strip *s, const double *level_slope), (s, level_slope)) {
    const reach_cells *c = s->cells;
    const double g = s->with->gravity;
    FOR_EACH (i, s->count) {
        const size_t cell = s->first + i;
        c->level_force[cell] = g * s->work->narrowing[i] * mean_area(c, cell) * level_slope[i];
        c->level_slope[cell] = level_slope[i];
    }
}

swe_status swi_channel_reconstruct(const channel_strip *s) {
    channel_workspace *work = s->work;
    const reach_cells *c = s->cells;
    slopes slope = {s->op->linear ? work->upper : work->lower, work->upper,
                    s->op->linear ? work->upper : work->mean};
    const bool is_high_order = c->high_share && !s->with->drops_slopes;
    TRY(swi_channel_find_slopes(s, &slope));
    weigh_faces(s->with->isa, s);
    TRY(swi_channel_refit_coarse_cells(s, &slope));
    extend(s, &slope, &c->start, 0);
    swi_channel_note_exchanges(s);
    if (s->job->mode == SWEEP_PREDICTED) TRY(predict(s, &slope));
    if (is_high_order) TRY(swi_channel_raise_order(s, slope.mean[LEVEL]));
    FOR_ENDS (end) follow_rows(s, &c->face[end].inner_rows, c->face[end].water.depth);
    find_level_forces(s->with->isa, s, slope.mean[LEVEL]);
    swi_channel_force_coarse_cells(s);
    if (is_high_order) return swi_channel_raise_sources(s);
    return s->op->extends_to_boundaries ? swi_channel_ready_centres(s) : SWE_OK;
}
