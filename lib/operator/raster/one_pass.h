/* The whole step of open water in one loop a row. The water at the faces stays in registers, and
 * the western neighbour's comes by a shift of lanes. It assumes that no cell is dry or drains, and
 * that no step is large, and reports where that fails. Elsewhere it gives the stages' bits. */
#ifndef SWI_OPERATOR_RASTER_ONE_PASS_H
#define SWI_OPERATOR_RASTER_ONE_PASS_H

#include "operator/raster/stages.h"

/* Its vectors start at the blocks, so its halo is whole vectors too. */
enum { PASS_HALO = REAL_LANES > COLUMN_HALO ? REAL_LANES : COLUMN_HALO, FETCHED_AHEAD = 64 };

INLINE ground ground_at(strip *of, size_t i) {
    return (ground){{load(of[0] + i), load(of[1] + i), load(of[2] + i)}, load(of[3] + i)};
}

/* Beyond each end of the raster stands the mirror image of the water, which makes a wall. */
static FOR_REAL __attribute__((noinline)) real mirrored(const double *values, int column, int count,
                                                        double sign) {
    real x = {0};
    EACH_LANE (k) {
        const int own = column + k;
        x[k] = own < 0        ? sign * values[-1 - own]
               : own >= count ? sign * values[2 * count - 1 - own]
                              : values[own];
    }
    return x;
}

INLINE bool is_inside(const row_sweep *s, int column) {
    return __builtin_expect(column >= 0 && column + REAL_LANES <= s->count[X], 1);
}

INLINE void load_ground(const row_sweep *s, size_t start, int column, strip *to) {
    const double *const fields[] = {s->from[0] + start, s->from[1] + start, s->from[2] + start,
                                    s->bed + start};
    real x[4];
    if (is_inside(s, column))
        FOR_VARIABLES (n) x[n] = load(fields[n] + column);
    else
        FOR_VARIABLES (n) x[n] = mirrored(fields[n], column, s->count[X], n == 1 ? -1 : 1);
    const primitive w = primitive_of((conserved){x[0], x[1], x[2]});
    put_deltas(to, 0, (deltas){{w.depth, w.u, w.v, x[3]}});
}

/* Marks the blocks within two cells of those lanes that are within two cells of the run. */
static FOR_REAL __attribute__((noinline, cold)) void doubt(row_run run, size_t i, unsigned lanes,
                                                           uint64_t *blocks) {
    for (; lanes; lanes >>= 1, i++)
        if (lanes & 1 && i + 2 >= run.first && i < run.end + 2)
            *blocks |= block_at(i - 2) | block_at(i + 2);
}

INLINE void fetch_ahead(const row_sweep *s, size_t loaded, size_t updated) {
    UNROLLED for (int n = 0; n < 3; n++) {
        __builtin_prefetch(s->from[n] + loaded + FETCHED_AHEAD, 0, 2);
        __builtin_prefetch(s->to[n] + updated + FETCHED_AHEAD, 0, 2);
    }
    __builtin_prefetch(s->bed + loaded + FETCHED_AHEAD, 0, 2);
    fetch(s->roughness, loaded + FETCHED_AHEAD);
    fetch(s->peak, updated + FETCHED_AHEAD);
    fetch(s->mark, updated + FETCHED_AHEAD);
}

/* A row's pass, with every strip as seen from index zero. */
typedef struct {
    row_run run;
    uint64_t due, marks;
    const imposed_row *imposed;
    const cell_gain *gains;
    size_t shaped, updated; /* the cells at that index */
    strip *south, *here, *north;
    face_fluxes *old, *fresh;
    strip *old_force, *fresh_force;
    findings *so_far, found;
    real fastest;
} row_pass;

/* Cells half a step on. */
typedef struct {
    primitive water;
    deltas half[AXES];
    real bed_jump[AXES];
} shaped_cells;

/* From one of the mesh's fields, for the cells that are being shaped. */
INLINE real shaped_value(const row_sweep *s, const row_pass *p, const double *field, size_t i) {
    const int column = s->origin + (int)i;
    return is_inside(s, column)
               ? load(field + (p->shaped + i))
               : mirrored(field + (p->shaped - (size_t)s->origin), column, s->count[X], 1);
}

#define FOR_GAINS(gain, p)                                                                         \
    UNROLLED for (size_t gain = 0; (gain) < GAINS; (gain)++) /* NOLINT */                          \
        if ((p)->gains && (p)->gains[gain].field)

INLINE shaped_cells shape_cells(const row_sweep *s, built_in_limiter limiter, bool has_friction,
                                const row_pass *p, size_t i) {
    const ground own = ground_at(p->here, i),
                 next[AXES][WAYS] = {{ground_at(p->here, i - 1), ground_at(p->here, i + 1)},
                                     {ground_at(p->south, i), ground_at(p->north, i)}};
    jumps d = jumps_between(own, next);
    shaped_cells c = {own.water, .bed_jump = {d.bed[X][BEHIND], d.bed[Y][BEHIND]}};
    if (__builtin_expect((p->marks & mark_at(i)) != 0, 0)) hide_jumps(p->imposed, i, &d);
    if (__builtin_expect(find_slopes(s, limiter, own.water.depth, &d, c.half), 0))
        FOR_AXES (axis)
            FOR_WAYS (way)
                doubt(p->run, i, lanes_where(next[axis][way].water.depth == 0),
                      &p->so_far->doubted[SHORE_CELL]);
    if (!s->predicts) return c;
    c.water = predict(s, own.water, c.half);
    FOR_GAINS (k, p)
        c.water = after_gain(c.water, (0.5 * s->dt) * (p->gains[k].scale *
                                                       shaped_value(s, p, p->gains[k].field, i)));
    if (has_friction)
        c.water = slowed_velocities(REAL(s->gravity), REAL(0.5 * s->dt),
                                    shaped_value(s, p, s->roughness, i), c.water);
    return c;
}

/* The Riemann problems at the cells' western and southern faces. */
typedef struct {
    side at[AXES][2];
} posed_faces;

/* `west` is the eastern side of the vector before, and becomes this one's. */
INLINE posed_faces pose_faces(const row_sweep *s, const row_pass *p, size_t i,
                              const shaped_cells *c, strip *north, side_water *west) {
    const real g = REAL(s->gravity), h = greater(0, c->water.depth);
    posed_faces posed;
    side_water own[AXES][WAYS];
    FOR_AXES (axis) {
        FOR_WAYS (way)
            own[axis][way] = water_at_side(along(axis, c->water),
                                           scaled_by(REAL(way == AHEAD ? 1 : -1), c->half[axis]));
        store(p->fresh_force[axis] + i,
              level_force(g, h, own[axis][AHEAD]) - level_force(g, h, own[axis][BEHIND]));
    }
    const side_water east = own[X][AHEAD], top = own[Y][AHEAD];
    const side_water w[AXES][2] = {
        {{shifted_in(west->depth, east.depth), shifted_in(west->normal, east.normal),
          shifted_in(west->tangential, east.tangential), shifted_in(west->bed_rise, east.bed_rise)},
         own[X][BEHIND]},
        {{load(north[0] + i), load(north[1] + i), load(north[2] + i), load(north[3] + i)},
         own[Y][BEHIND]}};
    *west = east;
    put_deltas(north, i, (deltas){{top.depth, top.normal, top.tangential, top.bed_rise}});
    real smooth[AXES];
    FOR_AXES (axis) {
        const real step = step_between(w[axis][LEFT], w[axis][RIGHT], c->bed_jump[axis]);
        smooth[axis] = smoothness(w[axis], step);
        FOR_WAYS (n)
            posed.at[axis][n] =
                unit_side(g, depth_over_step(w[axis][n].depth, n == LEFT ? step : -step),
                          w[axis][n].normal, w[axis][n].tangential);
    }
    const unsigned rough = lanes_where(lesser(smooth[X], smooth[Y]) < 0);
    if (__builtin_expect(rough != 0, 0)) doubt(p->run, i, rough, &p->so_far->doubted[ROUGH_FACE]);
    return posed;
}

/* Of the row before the one whose fluxes are fresh. Cells in the halo are only checked. */
INLINE void update_deep_cells(const row_sweep *s, bool has_friction, row_pass *p, size_t i) {
    const face_flux around[AXES][WAYS] = {
        {flux_in(&p->old[X], RIGHT, i), flux_in(&p->old[X], LEFT, i + 1)},
        {flux_in(&p->old[Y], RIGHT, i), flux_in(&p->fresh[Y], LEFT, i)}};
    const primitive old = ground_at(p->south, i).water;
    face_flux net[AXES];
    real asked[AXES];
    FOR_AXES (axis) {
        const real ratio = REAL(s->dt * s->per_length[axis]);
        net[axis] = net_outflow_of(ratio, around[axis][BEHIND], around[axis][AHEAD],
                                   load(p->old_force[axis] + i));
        asked[axis] = ratio * outflow_between(around[axis][BEHIND].mass, around[axis][AHEAD].mass);
    }
    unsigned drained = lanes_where(mass_to_spare(old.depth, asked[X] + asked[Y]) < 0);
    const uint64_t block = i - p->run.first < p->run.end - p->run.first
                               ? p->due & (uint64_t)1 << (i - FIRST_INDEX) / BLOCK
                               : 0;
    if (__builtin_expect(block != 0, 1)) {
        const size_t cell = p->updated + i, count = p->run.end - i;
        const conserved held = stored_water(s->from, cell, count);
        conserved w = after_outflows(held, net[X], net[Y]);
        const unsigned cells = count < REAL_LANES ? (1U << count) - 1 : ALL_LANES;
        drained |= lanes_where(is_film(REAL(s->gravity), old, held.h, w)) & cells;
        if (__builtin_expect(count < REAL_LANES, 0)) w.h = where(in_lanes(cells), w.h, 0);
        FOR_GAINS (k, p) {
            __builtin_prefetch(p->gains[k].field + cell + 2 * (size_t)s->count[X], 0, 2);
            w.h += s->dt * (p->gains[k].scale * load_some(p->gains[k].field + cell, count));
        }
        if (has_friction)
            w = slowed_discharges(REAL(s->gravity), REAL(s->dt),
                                  load_some(s->roughness + cell, count), w);
        finalise_cells(s, cell, count, w, block, &p->found, &p->fastest);
    }
    if (__builtin_expect(drained != 0, 0))
        doubt(p->run, i, drained, &p->so_far->doubted[DRAINED_CELL]);
}

/* The processor looks ahead by less than one turn of this loop. So work on the vectors to either
 * side, which need not wait, stands between the faces' roots and their use. */
INLINE void one_pass_by(built_in_limiter limiter, built_in_flux flux, bool has_friction,
                        uint64_t marks, const cell_gain *gains, const row_sweep *tile, row_run run,
                        uint64_t due, findings *so_far) {
    const row_sweep s = *tile;
    const size_t loaded = row_start(&s, run.j), first = run.first - PASS_HALO;
    pass_rows *const rows = rows_of_pass(&s);
    row_pass p = {run,
                  due,
                  marks,
                  imposed_in(&s),
                  gains,
                  row_start(&s, run.j - 1) + (size_t)s.origin,
                  row_start(&s, run.j - 2) + (size_t)s.origin,
                  rows->start[(run.j + 1) % 3],
                  rows->start[(run.j + 2) % 3],
                  rows->start[run.j % 3],
                  rows->flux[~run.j & 1],
                  rows->flux[run.j & 1],
                  rows->force[~run.j & 1],
                  rows->force[run.j & 1],
                  so_far,
                  *so_far,
                  REAL(so_far->fastest)};
    side_water west = {REAL(0), REAL(0), REAL(0), REAL(0)};
    size_t i = first;
    for (size_t k = i; k <= i + REAL_LANES; k += REAL_LANES)
        load_ground(&s, loaded, s.origin + (int)k, SHIFTED(p.north, k));
    shaped_cells c = shape_cells(&s, limiter, has_friction, &p, i);
    for (; i < run.end + PASS_HALO; i += REAL_LANES) {
        const posed_faces posed = pose_faces(&s, &p, i, &c, rows->north, &west);
        c = shape_cells(&s, limiter, has_friction, &p, i + REAL_LANES);

        const size_t ahead = i + 2 * REAL_LANES;
        if ((i - FIRST_INDEX) % BLOCK == 0)
            fetch_ahead(&s, loaded + (size_t)s.origin + i, p.updated + i);
        load_ground(&s, loaded, s.origin + (int)ahead, SHIFTED(p.north, ahead));
        if (i > first) update_deep_cells(&s, has_friction, &p, i - REAL_LANES);

        face_flux f[AXES];
        FOR_AXES (axis) f[axis] = flux_by(flux, posed.at[axis][LEFT], posed.at[axis][RIGHT], false);
        FOR_AXES (axis)
            put_flux(&p.fresh[axis], i, f[axis], f[axis].momentum - posed.at[axis][LEFT].pressure,
                     f[axis].momentum - posed.at[axis][RIGHT].pressure);
        if (__builtin_expect((marks & mark_at(i)) != 0, 0)) impose_fluxes(p.imposed, p.fresh, i);
    }
    update_deep_cells(&s, has_friction, &p, i - REAL_LANES);
    p.found.fastest = greatest_lane(p.fastest);
    memcpy(p.found.doubted, so_far->doubted, sizeof p.found.doubted);
    *so_far = p.found;
}

ROW_KERNEL __attribute__((noinline)) void fold_flow_of_due(const row_sweep *s, row_run run,
                                                           uint64_t due) {
    vector_list updated;
    updated.count = 0;
    FOR_VECTORS (i, run) add_vector(&updated, i, due >> (i - FIRST_INDEX) / BLOCK & 1);
    fold_flow_of_listed(s, (row_run){run.j - 2, run.first, run.end}, &updated);
}

/* For a row with structures or gains, so that the others pay nothing for those. */
ROW_KERNEL __attribute__((noinline)) void one_pass_with_more(const row_sweep *s,
                                                             const cell_gain *gains, row_run run,
                                                             uint64_t due, findings *so_far) {
    const uint64_t marks = s->work->marks;
    if (s->limiter != MC || s->flux != HLLC || !s->roughness)
        one_pass_by(s->limiter, s->flux, s->roughness, marks, gains, s, run, due, so_far);
    else if (gains) one_pass_by(MC, HLLC, true, marks, gains, s, run, due, so_far);
    else one_pass_by(MC, HLLC, true, marks, NULL, s, run, due, so_far);
}

/* The default has loops of its own. The other methods share theirs, and branch within it. */
ROW_KERNEL void one_pass(const row_sweep *s, const cell_gain *gains, row_run run, uint64_t due,
                         findings *so_far) {
    if (s->flow_fold) fold_flow_of_due(s, run, due);
    if (s->work->marks || gains) one_pass_with_more(s, gains, run, due, so_far);
    else if (s->limiter == MINMOD && s->flux == HLL)
        one_pass_by(MINMOD, HLL, s->roughness, 0, NULL, s, run, due, so_far);
    else if (s->limiter != MC || s->flux != HLLC)
        one_pass_by(s->limiter, s->flux, s->roughness, 0, NULL, s, run, due, so_far);
    else if (s->roughness) one_pass_by(MC, HLLC, true, 0, NULL, s, run, due, so_far);
    else one_pass_by(MC, HLLC, false, 0, NULL, s, run, due, so_far);
}

#endif
