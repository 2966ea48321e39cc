/* The kernels for the faces to the west or the south of a row's cells. */
#ifndef SWI_OPERATOR_RASTER_FACES_H
#define SWI_OPERATOR_RASTER_FACES_H

#include "operator/raster/stages.h"

/* The cells on one side of the faces, as seen from the faces' indices. */
typedef struct {
    const row_strips *cells;
    strip *half_slope;
    const double *bank_slope; /* the bed's along the face */
} face_flank;

INLINE face_flank flank_of(const row_sweep *s, int j, int axis, int which) {
    j -= which == LEFT && axis == Y;
    const int back = which == LEFT && axis == X;
    row_slopes *slopes = SHIFTED(slopes_at(s, j), -back);
    return (face_flank){SHIFTED(row_at(s, j), -back),
                        slopes->half[axis][which == LEFT || s->is_linear ? AHEAD : BEHIND],
                        slopes->bed[1 - axis]};
}

INLINE side_water side_at(const face_flank *flanks, int axis, int which, size_t i) {
    return water_at_side(
        along(axis, water_in(&flanks[which].cells->midway, i)),
        scaled_by(REAL(which == LEFT ? 1 : -1), deltas_in(flanks[which].half_slope, i)));
}

/* A root and then a division are too long a chain for the processor to overlap from one vector to
 * the next. So this loop ends with the celerities, and the fluxes have another. */
INLINE uint64_t treat_beds(const row_sweep *s, int j, int axis, const face_flank *flanks,
                           vector_list *restrict smooth, vector_list *restrict rough) {
    row_work *work = s->work;
    row_strips *r = row_at(s, j);
    const face_flank ahead[] = {{r, slopes_at(s, j)->half[axis][AHEAD], NULL}};
    const block_edges *edges = edges_of_row(s, j);
    const real g = REAL(s->gravity);
    work->at_edges.count = work->at_steps.count = 0;
    uint64_t found = 0;
    FOR_LISTED (i, &work->wet) {
        const side_water w[] = {side_at(flanks, axis, LEFT, i), side_at(flanks, axis, RIGHT, i)};
        const real h = greater(0, load(r->midway.depth + i));
        store(r->force[axis] + i,
              level_force(g, h, side_at(ahead, axis, LEFT, i)) - level_force(g, h, w[RIGHT]));
        const real step =
            step_between(w[LEFT], w[RIGHT], load(r->bed + i) - load(flanks[LEFT].cells->bed + i));
        store(r->step[axis] + i, step);
        real over[2];
        FOR_WAYS (n) {
            over[n] = depth_over_step(w[n].depth, n == LEFT ? step : -step);
            store(work->faces.side[n].over + i, over[n]);
            store(work->faces.side[n].celerity + i, unit_side(g, over[n], g, g).c);
        }
        const bool is_rough = MAY_HOLD(smoothness(w, step) < 0);
        add_vector(smooth, i, !is_rough);
        add_vector(rough, i, is_rough);
        found |= is_rough ? block_at(i) : 0;
        const real low = where(step > 0, w[LEFT].depth, w[RIGHT].depth);
        add_vector(&work->at_steps, i,
                   MAY_HOLD(lesser(fabs(step) - SMALL_STEP * low, over[LEFT] + over[RIGHT]) > 0));
        const block_edges own = edges_at(edges, i);
        add_vector(&work->at_edges, i,
                   (own.walls | own.open) >> edge_shift(axis, BEHIND) & ALL_LANES);
    }
    return found;
}

/* Between wet sides, `subcell` gives the level no rise. */
INLINE void find_fluxes(const row_sweep *s, built_in_flux flux, bool is_rough, int j, int axis,
                        const face_flank *flanks, const vector_list *vectors) {
    const face_side *treated = s->work->faces.side;
    row_strips *r = row_at(s, j);
    const real g = REAL(s->gravity);
    const size_t later = row_start(s, j + FLUX_LAG - UPDATE_LAG + 1);
    FOR_LISTED (i, vectors) {
        if (axis == X) fetch_outputs(s, later, i);
        const side_water w[] = {side_at(flanks, axis, LEFT, i), side_at(flanks, axis, RIGHT, i)};
        const real step = load(r->step[axis] + i);
        side at[2];
        FOR_WAYS (n) {
            at[n] = unit_side(g, load(treated[n].over + i), w[n].normal, w[n].tangential);
            at[n].c = load(treated[n].celerity + i);
        }
        const face_flux f = flux_by(flux, at[LEFT], at[RIGHT], is_rough);
        real own[2];
        FOR_WAYS (n) {
            const real rise = subcell(w[n].depth, w[1 - n].depth, n == LEFT ? step : -step).rise;
            own[n] = is_rough ? momentum_for_side(g, f.momentum, at[n].area, at[n].pressure, rise)
                              : f.momentum - at[n].pressure;
        }
        put_flux(&r->flux[axis], i, f, own[LEFT], own[RIGHT]);
    }
}

/* Replaces the fluxes at the walls, which were found as if the raster went on. Leaves in the list
 * the vectors that have other edges. */
INLINE void solve_walls(const row_sweep *s, int j, int axis, const face_flank *flanks) {
    vector_list *listed = &s->work->at_edges;
    face_fluxes *flux = &row_at(s, j)->flux[axis];
    const int shift = edge_shift(axis, BEHIND);
    const size_t count = listed->count;
    listed->count = 0;
    for (size_t k = 0; k < count; k++) {
        const size_t i = listed->index[k];
        const block_edges own = edges_at(edges_of_row(s, j), i);
        add_vector(listed, i, (own.open & ~own.walls) >> shift & ALL_LANES);
        const unsigned reflecting = (s->banks ? own.walls & ~own.open : own.walls) >> shift;
        const truth is_wall = in_lanes(own.walls >> shift),
                    is_left = in_lanes(reflecting & own.inside >> shift),
                    is_right = in_lanes(reflecting & own.inside >> (shift + BLOCK));
        const side_water l = side_at(flanks, axis, LEFT, i), r = side_at(flanks, axis, RIGHT, i);
        const real depth = where(is_left, l.depth, where(is_right, r.depth, 0)),
                   outward = where(is_left, l.normal, -r.normal);
        real thrust = REAL(0);
        if (MAY_HOLD(depth > 0)) {
            const side water = unit_side(REAL(s->gravity), depth, outward, REAL(0));
            side image = water;
            image.u = -outward;
            thrust = flux_by(s->flux, water, image, true).momentum - water.pressure;
        }
        store(flux->mass + i, where(is_wall, 0, load(flux->mass + i)));
        store(flux->tangential + i, where(is_wall, 0, load(flux->tangential + i)));
        FOR_WAYS (n)
            store(flux->momentum[n] + i, where(is_wall, thrust, load(flux->momentum[n] + i)));
    }
}

INLINE uint64_t solve_along(const row_sweep *tile, int j, int axis) {
    const row_sweep s = *tile;
    const face_flank flanks[] = {flank_of(&s, j, axis, LEFT), flank_of(&s, j, axis, RIGHT)};
    vector_list smooth, rough;
    smooth.count = rough.count = 0;
    const uint64_t found = treat_beds(&s, j, axis, flanks, &smooth, &rough);
    if (s.flux == HLLC) {
        find_fluxes(&s, HLLC, false, j, axis, flanks, &smooth);
        find_fluxes(&s, HLLC, true, j, axis, flanks, &rough);
    } else if (s.flux != PLUGIN_FLUXES) {
        find_fluxes(&s, s.flux, true, j, axis, flanks, &s.work->wet);
    }
    if (s.flux != PLUGIN_FLUXES) solve_walls(&s, j, axis, flanks);
    return found;
}

ROW_KERNEL uint64_t solve_faces(const row_sweep *s, int j, int axis) {
    return axis == X ? solve_along(s, j, X) : solve_along(s, j, Y);
}

ROW_KERNEL void find_sides(const row_sweep *s, int j, int axis, const vector_list *vectors) {
    const face_flank flanks[] = {flank_of(s, j, axis, LEFT), flank_of(s, j, axis, RIGHT)};
    face_water *faces = &s->work->faces;
    FOR_LISTED (i, vectors) {
        FOR_WAYS (n) {
            const side_water w = side_at(flanks, axis, n, i);
            store(faces->side[n].depth + i, w.depth);
            store(faces->side[n].normal + i, w.normal);
            store(faces->side[n].tangential + i, w.tangential);
            store(s->work->face_bed[n] + i, load(flanks[n].cells->bed + i) + w.bed_rise);
        }
        store(faces->step + i, load(row_at(s, j)->step[axis] + i));
    }
}

/* Each face is turned so that its low side is on the left. The built-in bed treatment changes
 * nothing where the water runs along a bank. */
INLINE void list_steps_along(const row_sweep *tile, int j, int axis) {
    const row_sweep s = *tile;
    const face_flank flanks[] = {flank_of(&s, j, axis, LEFT), flank_of(&s, j, axis, RIGHT)};
    const block_edges *edges = edges_of_row(&s, j);
    const row_strips *r = row_at(&s, j);
    FOR_LISTED (i, &s.work->at_steps) {
        const side_water w[] = {side_at(flanks, axis, LEFT, i), side_at(flanks, axis, RIGHT, i)};
        const real step = load(r->step[axis] + i);
        const real across =
                       (load(r->bed + i) - load(flanks[LEFT].cells->bed + i)) * s.per_length[axis],
                   along_face =
                       (load(flanks[LEFT].bank_slope + i) + load(flanks[RIGHT].bank_slope + i)) *
                       (0.25 * s.per_length[1 - axis]);
        side_water turned[2];
        FOR_WAYS (n)
            turned[n] = (side_water){where(step > 0, w[n].depth, w[1 - n].depth),
                                     where(step > 0, w[n].normal, -w[1 - n].normal),
                                     where(step > 0, w[n].tangential, -w[1 - n].tangential), step};
        truth is_large = step_margin(REAL(s.gravity), fabs(step),
                                     (step_water){turned[LEFT].depth, turned[LEFT].normal},
                                     turned[RIGHT].depth) > 0;
        if (s.flux != PLUGIN_FLUXES)
            is_large &=
                crosses_bank(turned[LEFT].normal, turned[LEFT].tangential, across, along_face);
        const block_edges own = edges_at(edges, i);
        const unsigned lanes =
            lanes_where(is_large) & ~((own.walls | own.open) >> edge_shift(axis, BEHIND));

        step_faces *list = SHIFTED(&s.work->steps, s.work->step_places.count);
        FOR_WAYS (n) {
            store_packed(list->faces.side[n].depth, lanes, turned[n].depth);
            store_packed(list->faces.side[n].normal, lanes, turned[n].normal);
            store_packed(list->faces.side[n].tangential, lanes, turned[n].tangential);
        }
        store_packed(list->faces.step, lanes, fabs(step));
        store_packed(list->bed_slope[0], lanes, across);
        store_packed(list->bed_slope[1], lanes, along_face);
        add_cells(&s.work->step_places, lanes, 2 * indices_from(i) + (double)axis);
    }
}

ROW_KERNEL void list_steps(const row_sweep *s, int j, int axis) {
    if (axis == X) list_steps_along(s, j, X);
    else list_steps_along(s, j, Y);
}

#endif
