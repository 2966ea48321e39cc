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

/* The faces' depths and celerities, and the cells' force. Returns whether the faces are rough. */
INLINE bool treat_bed(const row_sweep *s, built_in_flux flux, row_strips *r, int axis,
                      const face_flank *flanks, const face_flank *own, size_t i) {
    const side_water w[] = {side_at(flanks, axis, LEFT, i), side_at(flanks, axis, RIGHT, i)};
    const real g = REAL(s->gravity), h = greater(0, load(r->midway.depth + i));
    store(r->force[axis] + i,
          level_force(g, h, side_at(own, axis, LEFT, i)) - level_force(g, h, w[RIGHT]));
    const real step =
        step_between(w[LEFT], w[RIGHT], load(r->bed + i) - load(flanks[LEFT].cells->bed + i));
    store(r->step[axis] + i, step);
    if (flux != PLUGIN_FLUXES)
        FOR_WAYS (n) {
            const side over =
                unit_side(g, depth_over_step(w[n].depth, n == LEFT ? step : -step), g, g);
            store(s->work->faces.side[n].over + i, over.area);
            store(s->work->faces.side[n].celerity + i, over.c);
        }
    return MAY_HOLD(smoothness(w, step) < 0);
}

/* Between wet sides, `subcell` gives the level no rise. */
INLINE void find_flux(const row_sweep *s, built_in_flux flux, bool is_rough, row_strips *r,
                      int axis, const side_water *w, size_t i) {
    const face_side *treated = s->work->faces.side;
    const real g = REAL(s->gravity), step = load(r->step[axis] + i);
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

/* A root and then a division are too long a chain for the processor to overlap from one vector to
 * the next. So the celerities are found a vector ahead of the fluxes. */
INLINE uint64_t solve_wet_faces(const row_sweep *s, built_in_flux flux, int j, int axis,
                                const face_flank *flanks) {
    row_work *work = s->work;
    row_strips *r = row_at(s, j);
    const face_flank own = {r, slopes_at(s, j)->half[axis][AHEAD], NULL};
    const block_edges *edges = edges_of_row(s, j);
    const size_t later = row_start(s, j + FLUX_LAG - UPDATE_LAG + 1), count = work->wet.count;
    uint64_t rough = 0;
    bool is_rough = count > 0 && treat_bed(s, flux, r, axis, flanks, &own, work->wet.index[0]);
    work->at_edges.count = work->at_steps.count = 0;
    for (size_t k = 0; k < count; k++) {
        const size_t i = work->wet.index[k];
        const bool is_next_rough =
            k + 1 < count && treat_bed(s, flux, r, axis, flanks, &own, work->wet.index[k + 1]);
        if (axis == X) fetch_outputs(s, later, i);
        const block_edges here = edges_at(edges, i);
        add_vector(&work->at_edges, i,
                   (here.walls | here.open) >> edge_shift(axis, BEHIND) & ALL_LANES);
        const side_water w[] = {side_at(flanks, axis, LEFT, i), side_at(flanks, axis, RIGHT, i)};
        if (is_rough) {
            if (flux != PLUGIN_FLUXES) find_flux(s, flux, true, r, axis, w, i);
            const real margin = face_step_margin(
                REAL(s->gravity), (step_water){w[LEFT].depth, w[LEFT].normal},
                (step_water){w[RIGHT].depth, w[RIGHT].normal}, load(r->step[axis] + i));
            add_vector(&work->at_steps, i, MAY_HOLD(margin > 0));
            rough |= block_at(i);
        } else if (flux != PLUGIN_FLUXES) {
            find_flux(s, flux, false, r, axis, w, i);
        }
        is_rough = is_next_rough;
    }
    return rough;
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
    const uint64_t found = s.flux == HLLC ? solve_wet_faces(&s, HLLC, j, axis, flanks)
                                          : solve_wet_faces(&s, s.flux, j, axis, flanks);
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
