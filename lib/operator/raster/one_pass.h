/* The whole step of deep water in one loop a row. The water at the faces stays in registers, and
 * the western neighbour's comes by a shift of lanes. It assumes that no cell is shallow or drains,
 * and that no step is large, and reports where that fails. Elsewhere it gives the stages' bits. */
#ifndef SWI_OPERATOR_RASTER_ONE_PASS_H
#define SWI_OPERATOR_RASTER_ONE_PASS_H

#include "operator/raster/stages.h"

/* Its vectors start at the blocks, so its halo is whole vectors too. It keeps its rows half a block
 * further east in the strips, where they are aligned. */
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

INLINE ground load_ground(const row_sweep *s, size_t start, int column, strip *to) {
    const double *const fields[] = {s->from[0] + start, s->from[1] + start, s->from[2] + start,
                                    s->bed + start};
    real x[4];
    if (is_inside(s, column))
        FOR_VARIABLES (n) x[n] = load(fields[n] + column);
    else
        FOR_VARIABLES (n) x[n] = mirrored(fields[n], column, s->count[X], n == 1 ? -1 : 1);
    const primitive w = primitive_of((conserved){x[0], x[1], x[2]});
    put_deltas(to, 0, (deltas){{w.depth, w.u, w.v, x[3]}});
    return (ground){w, x[3]};
}

INLINE conserved first_lanes(conserved w, size_t count) {
    w.h = where(lane_numbers() < (double)count, w.h, 0);
    return w;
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
    fetch(s->peak, updated + FETCHED_AHEAD);
    fetch(s->mark, updated + FETCHED_AHEAD);
}

/* The cells' water at their sides, half a step on. */
typedef struct {
    side_water at[AXES][WAYS];
    real force[AXES], bed_jump[AXES], spare_depth;
} deep_cells;

INLINE deep_cells shape_deep_cells(const row_sweep *s, built_in_limiter limiter, ground own,
                                   const ground (*next)[WAYS], const real *roughness) {
    deep_cells c;
    deltas half[AXES];
    real jump[AXES];
    FOR_AXES (axis) {
        const primitive here = along(axis, own.water);
        c.bed_jump[axis] = own.bed - next[axis][BEHIND].bed;
        const deltas back =
                         jump_from(along(axis, next[axis][BEHIND].water), here, c.bed_jump[axis]),
                     forth = jump_from(here, along(axis, next[axis][AHEAD].water),
                                       next[axis][AHEAD].bed - own.bed);
        FOR_VARIABLES (n) half[axis].of[n] = half_slope_by(limiter, back.of[n], forth.of[n]);
        jump[axis] = greatest_jump(back, forth);
    }
    c.spare_depth = depth_to_spare(own.water.depth, greater(jump[X], jump[Y]));
    primitive w = s->predicts ? predict(s, own.water, half) : own.water;
    if (roughness && s->predicts)
        w = slowed_velocities(REAL(s->gravity), REAL(0.5 * s->dt), *roughness, w);
    FOR_AXES (axis) {
        FOR_WAYS (way)
            c.at[axis][way] =
                water_at_side(along(axis, w), scaled_by(REAL(way == AHEAD ? 1 : -1), half[axis]));
        c.force[axis] = level_force(REAL(s->gravity), greater(0, w.depth), c.at[axis][AHEAD]) -
                        level_force(REAL(s->gravity), greater(0, w.depth), c.at[axis][BEHIND]);
    }
    return c;
}

/* Finds the fluxes of the cells' western and southern faces, and keeps them in place of the last
 * row's. `around` gets those of the last row's cells, which now have all four. Returns the faces'
 * smoothness(). */
INLINE real pass_faces(real g, built_in_flux flux, pass_rows *kept, const deep_cells *c,
                       side_water west, face_flux (*around)[WAYS]) {
    const side_water east = c->at[X][AHEAD], top = c->at[Y][AHEAD];
    const ground south = ground_at(kept->north, 0);
    const side_water w[AXES][2] = {
        {{shifted_in(west.depth, east.depth), shifted_in(west.normal, east.normal),
          shifted_in(west.tangential, east.tangential), shifted_in(west.bed_rise, east.bed_rise)},
         c->at[X][BEHIND]},
        {{south.water.depth, south.water.u, south.water.v, south.bed}, c->at[Y][BEHIND]}};
    put_deltas(kept->north, 0, (deltas){{top.depth, top.normal, top.tangential, top.bed_rise}});

    side at[AXES][2];
    real smooth[AXES];
    FOR_AXES (axis) {
        const real step = step_between(w[axis][LEFT], w[axis][RIGHT], c->bed_jump[axis]);
        smooth[axis] = smoothness(w[axis], step);
        FOR_WAYS (n)
            at[axis][n] = unit_side(g, depth_over_step(w[axis][n].depth, n == LEFT ? step : -step),
                                    w[axis][n].normal, w[axis][n].tangential);
        around[axis][BEHIND] = flux_in(&kept->flux[axis], RIGHT, 0);
    }
    around[X][AHEAD] = flux_in(&kept->flux[X], LEFT, 1);
    FOR_AXES (axis) {
        const face_flux f = flux_by(flux, at[axis][LEFT], at[axis][RIGHT], false);
        face_fluxes *to = &kept->flux[axis];
        store(to->mass, f.mass);
        store(to->tangential, f.tangential);
        store(to->momentum[RIGHT], (f.momentum - at[axis][RIGHT].pressure) - c->force[axis]);
        if (axis == X) store(to->momentum[LEFT], f.momentum - at[X][LEFT].pressure);
        else
            around[Y][AHEAD] = (face_flux){f.mass, f.momentum - at[Y][LEFT].pressure, f.tangential};
    }
    return lesser(smooth[X], smooth[Y]);
}

INLINE void one_pass_by(built_in_limiter limiter, built_in_flux flux, bool has_friction,
                        const row_sweep *tile, row_run run, uint64_t due, findings *so_far) {
    const row_sweep s = *tile;
    const real g = REAL(s.gravity),
               ratio[] = {REAL(s.dt * s.per_length[X]), REAL(s.dt * s.per_length[Y])};
    const size_t loaded = row_start(&s, run.j), shaped = row_start(&s, run.j - 1),
                 updated = row_start(&s, run.j - 2);
    pass_rows *const rows = SHIFTED(&s.work->pass, BLOCK - FIRST_INDEX % BLOCK);
    const int slot[] = {(run.j + 1) % 3, (run.j + 2) % 3, run.j % 3};
    side_water west = {REAL(0), REAL(0), REAL(0), REAL(0)};
    findings found = *so_far;
    real fastest = REAL(found.fastest);

    for (size_t i = run.first - PASS_HALO; i < run.end + PASS_HALO; i += REAL_LANES) {
        const int column = s.origin + (int)i;
        pass_rows *kept = SHIFTED(rows, i);
        strip *here = kept->start[slot[1]];
        if ((i - FIRST_INDEX) % BLOCK == 0)
            fetch_ahead(&s, loaded + (size_t)column, updated + (size_t)column);
        const ground north = load_ground(&s, loaded, column, kept->start[slot[2]]),
                     south = ground_at(kept->start[slot[0]], 0);
        const real roughness = !has_friction ? g
                               : is_inside(&s, column)
                                   ? load(s.roughness + shaped + column)
                                   : mirrored(s.roughness + shaped, column, s.count[X], 1);
        const deep_cells c = shape_deep_cells(
            &s, limiter, ground_at(here, 0),
            (const ground[][WAYS]){{ground_at(SHIFTED(here, -1), 0), ground_at(here, 1)},
                                   {south, north}},
            has_friction ? &roughness : NULL);
        face_flux around[AXES][WAYS], net[AXES];
        const real smooth = pass_faces(g, flux, kept, &c, west, around);
        west = c.at[X][AHEAD];

        FOR_AXES (axis)
            net[axis] =
                net_outflow_of(ratio[axis], around[axis][BEHIND], around[axis][AHEAD], REAL(0));
        const real asked =
            ratio[X] * outflow_between(around[X][BEHIND].mass, around[X][AHEAD].mass) +
            ratio[Y] * outflow_between(around[Y][BEHIND].mass, around[Y][AHEAD].mass);
        truth drains = mass_to_spare(south.water.depth, asked) < 0;
        if (i - run.first < run.end - run.first && due >> (i - FIRST_INDEX) / BLOCK & 1) {
            const size_t cell = updated + (size_t)column, count = run.end - i;
            const conserved held = stored_water(s.from, cell, count),
                            w = after_outflows(held, net[X], net[Y]);
            drains |= is_film(g, south.water, held.h, w) & (held.h > 0);
            if (has_friction) store_water(s.to, cell, count, w);
            else
                finalise_cells(&s, cell, count, count < REAL_LANES ? first_lanes(w, count) : w,
                               (uint64_t)1 << (i - FIRST_INDEX) / BLOCK, &found, &fastest);
        }
        if (__builtin_expect(MAY_HOLD((lesser(c.spare_depth, smooth) < 0) | drains), 0)) {
            doubt(run, i, lanes_where(c.spare_depth < 0), &so_far->doubted[SHALLOW_CELL]);
            doubt(run, i, lanes_where(smooth < 0), &so_far->doubted[ROUGH_FACE]);
            doubt(run, i, lanes_where(drains), &so_far->doubted[DRAINED_CELL]);
        }
    }
    found.fastest = greatest_lane(fastest);
    memcpy(found.doubted, so_far->doubted, sizeof found.doubted);
    *so_far = found;
}

/* The default has loops of its own. The other methods share theirs, and branch within it. */
ROW_KERNEL void one_pass(const row_sweep *s, row_run run, uint64_t due, findings *so_far) {
    if (s->limiter != MC || s->flux != HLLC)
        one_pass_by(s->limiter, s->flux, s->roughness, s, run, due, so_far);
    else if (s->roughness) one_pass_by(MC, HLLC, true, s, run, due, so_far);
    else one_pass_by(MC, HLLC, false, s, run, due, so_far);
}

#endif
