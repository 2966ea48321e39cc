/* Each stage of the sweep, for one vector of a row's cells at index i. It gathers the arguments of
 * the pointwise physics, and stores the results. */
#ifndef SWI_OPERATOR_RASTER_STAGES_H
#define SWI_OPERATOR_RASTER_STAGES_H

#include "operator/raster/rows.h"
#include "physics/balance.h"
#include "physics/bed.h"
#include "physics/imposed.h"
#include "physics/large_steps.h"
#include "physics/limiters.h"
#include "physics/peaks.h"
#include "physics/positivity.h"
#include "physics/reconstruction.h"
#include "physics/sources.h"
#include "physics/wet_dry.h"

#define FOR_AXES(axis) UNROLLED for (int axis = X; (axis) < AXES; (axis)++)  /* NOLINT */
#define FOR_WAYS(way) UNROLLED for (int way = BEHIND; (way) < WAYS; (way)++) /* NOLINT */
#define FOR_VARIABLES(n) UNROLLED for (int n = 0; (n) < VARIABLES; (n)++)    /* NOLINT */

#define FOR_VECTORS(i, run)                                                                        \
    for (size_t i = (run).first; (i) < (run).end; (i) += REAL_LANES) /* NOLINT */
#define FOR_LISTED(i, list)                                                                        \
    for (size_t i##_at = 0, i##_end = (list)->count, i = 0;                 /* NOLINT */           \
         i##_at < i##_end && ((i) = (list)->index[i##_at], true); i##_at++) /* NOLINT */
/* The vectors of the blocks in a set that is made by mark_at(). */
#define FOR_MARKED(i, marks)                                                                       \
    for (uint64_t i##_left = (marks); i##_left; i##_left &= i##_left - 1) /* NOLINT */             \
        for (size_t i##_at =                                                                       \
                 (FIRST_INDEX + BLOCK * (size_t)__builtin_ctzll(i##_left)) % WIDEST_STRIP;         \
             i##_at < FIRST_INDEX + WIDEST_STRIP + BLOCK; i##_at += WIDEST_STRIP)                  \
            FOR_VECTORS (i, ((row_run){0, i##_at, i##_at + BLOCK}))
#define ROW_KERNEL static FOR_REAL

enum { ALL_LANES = (1 << REAL_LANES) - 1 };

INLINE void add_vector(vector_list *list, size_t i, bool is_wanted) {
    list->index[list->count] = (uint16_t)i;
    list->count += is_wanted;
}

INLINE void add_cells(cell_list *list, unsigned lanes, real index) {
    store_packed(list->index + list->count, lanes, index);
    list->count += (size_t)__builtin_popcount(lanes);
}

/* The tile's block that holds an index, or else the nearest. */
INLINE uint64_t block_at(size_t i) {
    const size_t block = i < FIRST_INDEX ? 0 : (i - FIRST_INDEX) / BLOCK;
    return (uint64_t)1 << (block < 63 ? block : 63);
}

INLINE real indices_from(size_t i) { return lane_numbers() + (double)(int)i; }

INLINE primitive water_in(const row_water *w, size_t i) {
    return (primitive){load(w->depth + i), load(w->velocity[X] + i), load(w->velocity[Y] + i)};
}

INLINE void put_water(row_water *to, size_t i, primitive w) {
    store(to->depth + i, w.depth);
    store(to->velocity[X] + i, w.u);
    store(to->velocity[Y] + i, w.v);
}

INLINE deltas deltas_in(strip *of, size_t i) {
    return (deltas){{load(of[0] + i), load(of[1] + i), load(of[2] + i), load(of[3] + i)}};
}

INLINE void put_deltas(strip *to, size_t i, deltas d) {
    FOR_VARIABLES (n) store(to[n] + i, d.of[n]);
}

INLINE primitive along(int axis, primitive w) { return axis == X ? w : transposed(w); }

static FOR_REAL __attribute__((noinline)) real gather(const row_sweep *s, const double *values,
                                                      int column) {
    real x = {0};
    EACH_LANE (k) x[k] = values[nearest(s, X, column + k)];
    return x;
}

/* From a row of one of the mesh's fields. Beyond the raster it wraps, or repeats the last cell. */
INLINE real field_at(const row_sweep *tile, const row_sweep *s, const double *values, size_t i) {
    const int column = s->origin + (int)i;
    if (__builtin_expect(column >= 0 && column + REAL_LANES <= s->count[X], 1))
        return load(values + column);
    return gather(tile, values, column);
}

/* A tile's rows lie too far apart for the processor to see the next one coming, and to ask for a
 * whole one at once stalls it. So the loops with most arithmetic fetch as they go. */
INLINE void fetch(const double *field, size_t cell) {
    if (field) __builtin_prefetch(field + cell, 0, 2);
}

INLINE size_t cell_at(const row_sweep *s, size_t start, size_t i) {
    return start + (size_t)(s->origin + (int)i > 0 ? s->origin + (int)i : 0);
}

INLINE void fetch_inputs(const row_sweep *s, size_t start, size_t i) {
    if (i % BLOCK != 0) return;
    UNROLLED for (int n = 0; n < 3; n++)
        __builtin_prefetch(s->from[n] + cell_at(s, start, i), 0, 2);
    __builtin_prefetch(s->bed + cell_at(s, start, i), 0, 2);
    fetch(s->roughness, cell_at(s, start, i));
    fetch((const double *)s->banks, cell_at(s, start, i));
}

INLINE void fetch_outputs(const row_sweep *s, size_t start, size_t i) {
    if (i % BLOCK != 0) return;
    UNROLLED for (int n = 0; n < 3; n++) __builtin_prefetch(s->to[n] + cell_at(s, start, i), 0, 2);
    fetch(s->peak, cell_at(s, start, i));
    fetch(s->mark, cell_at(s, start, i));
}

/* The cells' water and bed, at the start of the sweep. */
typedef struct {
    primitive water;
    real bed;
} ground;

INLINE ground ground_in(const row_strips *r, size_t i) {
    return (ground){water_in(&r->start, i), load(r->bed + i)};
}

INLINE void load_cells(const row_sweep *tile, const row_sweep *s, size_t start, row_strips *r,
                       size_t i) {
    const double *const fields[] = {s->from[0], s->from[1], s->from[2], s->bed};
    real found[4];
    UNROLLED for (int n = 0; n < 4; n++) found[n] = field_at(tile, s, fields[n] + start, i);
    put_water(&r->start, i, primitive_of((conserved){found[0], found[1], found[2]}));
    store(r->bed + i, found[3]);
}

INLINE block_edges edges_at(const block_edges *in_row, size_t i) {
    const uint32_t own = ALL_LANES * 0x01010101U;
    return (block_edges){in_row[i / BLOCK].walls >> i % BLOCK & own,
                         in_row[i / BLOCK].open >> i % BLOCK & own,
                         in_row[i / BLOCK].inside >> i % BLOCK & own};
}

typedef struct {
    deltas to[AXES][WAYS];
    real bed[AXES][WAYS];
} jumps;

typedef struct {
    row_strips *south, *here, *north;
    const block_edges *edges;
} three_rows;

INLINE three_rows rows_round(const row_sweep *s, int j) {
    return (three_rows){row_at(s, j - 1), row_at(s, j), row_at(s, j + 1), edges_of_row(s, j)};
}

INLINE jumps jumps_between(ground own, const ground (*next)[WAYS]) {
    jumps found;
    FOR_AXES (axis)
        FOR_WAYS (way) {
            const ground from = way == AHEAD ? own : next[axis][way],
                         to = way == AHEAD ? next[axis][way] : own;
            found.bed[axis][way] = to.bed - from.bed;
            found.to[axis][way] =
                jump_from(along(axis, from.water), along(axis, to.water), found.bed[axis][way]);
        }
    return found;
}

/* The bed's own jumps stay, for the step at a face and the direction of a bank. */
INLINE void hide_jumps(const imposed_row *row, size_t i, jumps *d) {
    FOR_AXES (axis)
        FOR_WAYS (way) {
            const real weight =
                load(axis == X ? row->weight[X][THIS_ROW] + i + way : row->weight[Y][way] + i);
            d->to[axis][way] = jump_seen(weight, d->to[axis][way]);
        }
}

/* At an edge the jump is that to the ghost state, and the bed counts as level. A wall that is
 * linked along its bank reflects nothing, just as high dry ground does not. */
INLINE jumps jumps_round(const row_sweep *s, three_rows r, size_t i) {
    const ground own = ground_in(r.here, i);
    jumps found = jumps_between(
        own, (const ground[][WAYS]){{ground_in(r.here, i - 1), ground_in(r.here, i + 1)},
                                    {ground_in(r.south, i), ground_in(r.north, i)}});
    const uint64_t marks = s->work->marks;
    if (__builtin_expect(marks != 0, 0) && marks & (mark_at(i) | mark_at(i + REAL_LANES - 1)))
        hide_jumps(imposed_in(s), i, &found);
    const block_edges edges = edges_at(r.edges, i);
    if (__builtin_expect((edges.walls | edges.open) != 0, 0))
        FOR_AXES (axis)
            FOR_WAYS (way) {
                const int shift = edge_shift(axis, way);
                const truth is_edge = in_lanes((edges.walls | edges.open) >> shift),
                            is_open = in_lanes((edges.open & ~edges.walls) >> shift),
                            reflects = in_lanes(
                                (s->banks ? edges.walls & ~edges.open : edges.walls) >> shift);
                const real outward = (way == AHEAD ? 1.0 : -1.0) * along(axis, own.water).u;
                const deltas at_wall = jump_at_wall(where(reflects, outward, 0)),
                             given = deltas_in(s->work->jump[axis][way], i);
                real *jump = found.to[axis][way].of;
                FOR_VARIABLES (n)
                    jump[n] = where(is_edge, where(is_open, given.of[n], at_wall.of[n]), jump[n]);
                found.bed[axis][way] = where(is_edge, 0, found.bed[axis][way]);
            }
    return found;
}

INLINE real greatest_bend(const jumps *d) {
    return greater(bend_between(d->to[X][BEHIND], d->to[X][AHEAD]),
                   bend_between(d->to[Y][BEHIND], d->to[Y][AHEAD]));
}

INLINE real half_slope_by(built_in_limiter limiter, real behind, real ahead) {
    switch (limiter) {
    case MC: return half_monotonised_central(behind, ahead);
    case MINMOD: return 0.5 * minmod(behind, ahead);
    case VAN_LEER: return 0.5 * van_leer_slope(behind, ahead);
    case SUPERBEE: return 0.5 * superbee(behind, ahead);
    default: return REAL(0);
    }
}

/* Returns whether any cell is shallow. */
INLINE bool find_slopes(const row_sweep *s, built_in_limiter limiter, real h, const jumps *d,
                        deltas *half) {
    FOR_AXES (axis)
        FOR_VARIABLES (n)
            half[axis].of[n] =
                half_slope_by(limiter, d->to[axis][BEHIND].of[n], d->to[axis][AHEAD].of[n]);
    const real jump = greater(greatest_jump(d->to[X][BEHIND], d->to[X][AHEAD]),
                              greatest_jump(d->to[Y][BEHIND], d->to[Y][AHEAD]));
    if (!MAY_HOLD(depth_to_spare(h, jump) < 0)) return false;

    const shallow_cell cell = {h, inverse_depth(h), greatest_bend(d), REAL((double)s->climbs)};
    FOR_AXES (axis)
        half[axis] = scaled_by(REAL(0.5), wet_dry_limited(scaled_by(REAL(2), half[axis]), cell,
                                                          d->to[axis][BEHIND], d->to[axis][AHEAD]));
    return true;
}

INLINE primitive predict(const row_sweep *s, primitive w, const deltas *half) {
    primitive loss[AXES];
    FOR_AXES (axis)
        loss[axis] = predicted_loss(REAL(s->gravity), REAL(s->dt * s->per_length[axis]),
                                    along(axis, w), half[axis]);
    return after_half_step(w, loss[X], loss[Y]);
}

/* Below zero if a side may be dry, or the step may be large. */
INLINE real smoothness(const side_water *w, real step) {
    return lesser(w[LEFT].depth, w[RIGHT].depth) - ((1 / SMALL_STEP + 1) * fabs(step) + DRY_DEPTH);
}

INLINE face_flux flux_by(built_in_flux flux, side l, side r, bool may_be_dry) {
    if (flux == HLLC) return hllc(l, r, may_be_dry);
    return flux_between(l, r,
                        flux == HLL ? bounding_speeds(l, r, may_be_dry) : one_sided_speeds(l, r));
}

/* Below zero where the outflows ask for more than is `held`. */
INLINE real spare_depth(const row_sweep *s, const row_strips *r, const row_strips *north, size_t i,
                        real held) {
    const double *x = r->flux[X].mass + i;
    return mass_to_spare(
        held, (s->dt * s->per_length[X]) * outflow_between(load(x), load(x + 1)) +
                  (s->dt * s->per_length[Y]) *
                      outflow_between(load(r->flux[Y].mass + i), load(north->flux[Y].mass + i)));
}

INLINE face_flux flux_in(const face_fluxes *f, int which, size_t i) {
    return (face_flux){load(f->mass + i), load(f->momentum[which] + i), load(f->tangential + i)};
}

INLINE void put_flux(face_fluxes *to, size_t i, face_flux f, real left, real right) {
    store(to->mass + i, f.mass);
    store(to->tangential + i, f.tangential);
    store(to->momentum[LEFT] + i, left);
    store(to->momentum[RIGHT] + i, right);
}

INLINE void impose_fluxes(const imposed_row *row, face_fluxes *flux, size_t i) {
    FOR_AXES (axis) {
        const face_fluxes *added = &row->added[axis];
        const real weight = load(row->weight[axis][THIS_ROW] + i);
        const double *const given[] = {added->mass, added->tangential, added->momentum[LEFT],
                                       added->momentum[RIGHT]};
        double *const own[] = {flux[axis].mass, flux[axis].tangential, flux[axis].momentum[LEFT],
                               flux[axis].momentum[RIGHT]};
        UNROLLED for (int n = 0; n < 4; n++)
            store(own[n] + i, blended_flux(weight, load(own[n] + i), load(given[n] + i)));
    }
}

INLINE conserved balance_cells(const row_sweep *s, const row_strips *r, const row_strips *north,
                               size_t i, conserved held) {
    face_flux net[AXES];
    FOR_AXES (axis) {
        const face_fluxes *in = &r->flux[axis], *out = axis == X ? SHIFTED(in, 1) : &north->flux[Y];
        net[axis] = net_outflow_of(REAL(s->dt * s->per_length[axis]), flux_in(in, RIGHT, i),
                                   flux_in(out, LEFT, i), load(r->force[axis] + i));
    }
    return after_outflows(held, net[X], net[Y]);
}

/* Applies the rule for films as far as vectors can. Returns the cells that may outrun all their
 * neighbours. */
INLINE unsigned restrain_films(const row_sweep *s, three_rows r, size_t i, real held,
                               conserved *w) {
    const real g = REAL(s->gravity);
    const primitive old = water_in(&r.here->start, i);
    if (!MAY_HOLD(is_film(g, old, held, *w))) return 0;
    *w = with_impulse_shared(old, held, *w);
    *w = (conserved){w->h, where(w->h > 0, w->qx, 0), where(w->h > 0, w->qy, 0)};
    if (s->work->updates_by_imposed) return lanes_where(outruns(g, old, *w));
    const real around =
        greater(greater(least_invariant_squared(g, water_in(&r.here->start, i - 1)),
                        least_invariant_squared(g, water_in(&r.here->start, i + 1))),
                greater(least_invariant_squared(g, water_in(&r.south->start, i)),
                        least_invariant_squared(g, water_in(&r.north->start, i))));
    return lanes_where(outruns(g, old, *w) &
                       (w->qx * w->qx + w->qy * w->qy > w->h * w->h * around));
}

/* A row's last vector may have fewer cells than lanes. */
INLINE real load_some(const double *from, size_t count) {
    if (__builtin_expect(count >= REAL_LANES, 1)) return load(from);
    real x = {0};
    EACH_LANE (k) x[k] = (size_t)k < count ? from[k] : 0;
    return x;
}

INLINE void store_some(double *to, size_t count, real x) {
    if (__builtin_expect(count >= REAL_LANES, 1)) store(to, x);
    else
        EACH_LANE (k)
            if ((size_t)k < count) to[k] = x[k];
}

INLINE conserved stored_water(const double *const *of, size_t cell, size_t count) {
    return (conserved){load_some(of[0] + cell, count), load_some(of[1] + cell, count),
                       load_some(of[2] + cell, count)};
}

INLINE void store_water(double *const *of, size_t cell, size_t count, conserved w) {
    store_some(of[0] + cell, count, w.h);
    store_some(of[1] + cell, count, w.qx);
    store_some(of[2] + cell, count, w.qy);
}

/* The peaks of the flow take in the water from which the step starts, before the peak depth does.
 * The next row's are fetched meanwhile. */
INLINE void fold_flow(const peak_fold *f, const double *const *from, size_t cell, size_t count,
                      size_t columns) {
    const flow_peaks to = f->flow;
    __builtin_prefetch(to.speed_squared + cell + columns, 0, 2);
    __builtin_prefetch(to.hazard_squared + cell + columns, 0, 2);
    __builtin_prefetch(f->peak + cell + columns, 0, 2);
    const conserved w = stored_water(from, cell, count);
    const real q_squared = w.qx * w.qx + w.qy * w.qy,
               depth_squared = counted_depth_squared(w.h, REAL(f->film_depth)),
               speed = load_some(to.speed_squared + cell, count),
               hazard = load_some(to.hazard_squared + cell, count),
               peak = load_some(f->peak + cell, count);
    if (MAY_HOLD(speed_rises(speed, q_squared, depth_squared) | (q_squared > hazard))) {
        store_some(to.speed_squared + cell, count,
                   raised_speed_squared(speed, q_squared, depth_squared));
        store_some(to.hazard_squared + cell, count, greater(hazard, q_squared));
    }
    if (!MAY_HOLD(w.h > peak)) return;
    __builtin_prefetch(to.time + cell + columns, 0, 2);
    __builtin_prefetch(f->start + cell + columns, 0, 2);
    store_some(to.time + cell, count,
               time_of_peak(load_some(to.time + cell, count), REAL(f->time),
                            load_some(f->start + cell, count), peak, w.h, REAL(f->rounder)));
}

/* Its own loop keeps the registers of the others free. */
ROW_KERNEL __attribute__((noinline)) void fold_flow_of_listed(const row_sweep *s, row_run run,
                                                              const vector_list *wet) {
    const peak_fold f = *s->flow_fold;
    const double *const from[] = {s->from[0], s->from[1], s->from[2]};
    const size_t start = row_start(s, run.j) + (size_t)s->origin, columns = (size_t)s->count[X];
    FOR_LISTED (i, wet) fold_flow(&f, from, start + i, run.end - i, columns);
}

/* Stores some cells' new water, and notes what it is like. The CFL rate is infinite for a NaN or a
 * negative depth. The peaks take in the water from which the step starts. */
INLINE void finalise_cells(const row_sweep *s, size_t cell, size_t count, conserved w,
                           uint64_t block, findings *found, real *fastest) {
    const real g = REAL(s->gravity), per_dx = REAL(s->per_length[X]),
               per_dy = REAL(s->per_length[Y]);
    w = still_if_dry(w);
    store_water(s->to, cell, count, w);
    found->wet |= block;
    found->flowing |= MAY_HOLD(is_flowing(w, REAL(CREEP))) ? block : 0;
    if (MAY_HOLD(may_pass_cfl_rate(g, w, per_dx, per_dy, REAL(found->fastest))))
        *fastest = greater(*fastest, lesser(rectangle_cfl_rate(g, w, per_dx, per_dy), INFINITY));
    if (!s->peak) return;
    const real peak =
        greater(load_some(s->peak + cell, count), load_some(s->from[0] + cell, count));
    const real mark = load_some(s->mark + cell, count);
    store_some(s->peak + cell, count, peak);
    found->arrived |= MAY_HOLD((peak < mark) & (w.h >= mark)) ? block : 0;
}

INLINE double greatest_lane(real x) {
    double most = 0;
    EACH_LANE (k) most = x[k] > most ? x[k] : most;
    return most;
}

#endif
