/* Each cell's slopes, its water half a step on, and how much of it is a sheet. */
#ifndef SWI_OPERATOR_SUBGRID_SLOPES_H
#define SWI_OPERATOR_SUBGRID_SLOPES_H

#include "operator/subgrid/sides.h"
#include "physics/limiters.h"
#include "physics/reconstruction.h"

/* What a cell sees of the levels around it. */
typedef struct {
    real level, per_depth, heading[AXES];
    real rise[AXES][2]; /* outwards, across each face */
    truth is_wall[AXES][2], is_edge[AXES][2];
    truth is_open;              /* on all four faces, unless they are walls */
    real along, spread, weight; /* the sums of a least-squares slope along the heading */
    real fall[AXES];            /* the slope that would drive a sheet */
} outlook;

/* A neighbour counts by the square of the head over the sill. The fall over a weir is spent there,
 * and drives no water in the cells. */
INLINE void look_across(const subgrid_arrays *a, side_view by, bool has_edge, outlook *o) {
    real sill = fetch(a->sill, by.slot), rise = fetch(a->level, by.place) - o->level;
    if (by.axis < AXES) {
        o->is_edge[by.axis][by.way] = (truth){0};
        if (has_edge) {
            const real edge_head = fetch(a->edge_head, by.slot);
            const truth is_edge = o->is_edge[by.axis][by.way] = (sill == CLOSED) & (edge_head != 0);
            sill = where(is_edge, o->level - edge_head, sill);
            rise = where(is_edge, fetch(a->edge_rise, by.slot), rise);
        }
    }
    const real head = o->level - sill, higher = head + greater(0, rise);
    const real bank = fetch(a->bank, by.slot);
    real seen = where(higher > DRY_DEPTH, 1, 0);
    if (MAY_HOLD(bank > 0)) seen *= 1 - spilling_share(higher, bank);
    const truth is_open = seen > 0;
    rise = where(is_open, seen * rise, 0);
    if (by.axis < AXES) {
        o->rise[by.axis][by.way] = rise;
        o->is_wall[by.axis][by.way] = sill == WALLED;
        o->is_open &= is_open | (sill == WALLED);
    }
    const real weight = where(is_open, seen * higher * higher, 0),
               fall = fall_across(-rise, head, o->per_depth);
    const real ahead = by.axis < AXES ? by.to[by.axis] * o->heading[by.axis]
                                      : by.to[X] * o->heading[X] + by.to[Y] * o->heading[Y];
    o->along += weight * ahead * rise;
    o->spread += weight * ahead * ahead;
    o->weight = greater(o->weight, weight);
    if (by.axis < AXES) {
        o->fall[by.axis] += fall * ((by.way ? 1 : -1) / a->length[by.axis]);
        return;
    }
    o->fall[X] += fall * by.normal[X] / greater(TINY, by.distance);
    o->fall[Y] += fall * by.normal[Y] / greater(TINY, by.distance);
}

/* Half the limited slopes along an axis, in its frame. */
INLINE deltas half_slopes(const subgrid_arrays *a, size_t place, const outlook *o, int axis) {
    deltas half;
    const real most = (0.5 * STEEPEST_DROWNED) * load(a->depth + place);
    half.of[LEVEL] =
        clamp(half_monotonised_central(-o->rise[axis][0], o->rise[axis][1]), -most, most);
    half.of[DEPTH] = half.of[LEVEL] - (0.5 * a->length[axis]) * load(a->bed_slope[axis] + place);
    UNROLLED for (int n = 0; n < AXES; n++) {
        const double *velocity = a->velocity[n ? 1 - axis : axis];
        const real own = load(velocity + place);
        real rise[2];
        UNROLLED for (int way = 0; way < 2; way++) {
            rise[way] = fetch(velocity, face_beside(a, place, axis, way).place) - own;
            rise[way] = where(o->is_edge[axis][way], 0,
                              where(o->is_wall[axis][way], n ? REAL(0) : -2 * own, rise[way]));
        }
        half.of[U_ALONG + n] = half_monotonised_central(-rise[0], rise[1]);
    }
    return half;
}

typedef struct {
    real level, mass, velocity[AXES], level_slope[AXES], velocity_slope[AXES][AXES];
} cell_shape;

/* A drowned cell is a MUSCL–Hancock cell with the mean depth. */
INLINE void predict(const subgrid_sweep *s, size_t place, const outlook *o, truth is_drowned,
                    real resistance, cell_shape *c) {
    const subgrid_arrays *a = &s->at;
    const real wet = greater(TINY, load(a->wet + place));
    const primitive start = {c->mass / wet, c->velocity[X], c->velocity[Y]};
    const deltas half[] = {half_slopes(a, place, o, X), half_slopes(a, place, o, Y)};
    primitive w = after_half_step(
        start, predicted_loss(REAL(s->g), REAL(s->dt / a->length[X]), start, half[X]),
        predicted_loss(REAL(s->g), REAL(s->dt / a->length[Y]), transposed(start), half[Y]));
    if (s->has_sources) {
        w.u += 0.5 * s->dt * load(a->push[X] + place);
        w.v += 0.5 * s->dt * load(a->push[Y] + place);
    }
    if (s->rain || s->inflow) w = after_gain(w, 0.5 * s->dt * load(a->gain + place) / wet);
    const real kept =
        kept_by_implicit_friction(REAL(1), resistance_of(REAL(0.5 * s->dt), resistance, w.u, w.v));
    const real rise = greater(0, w.depth) - start.depth;
    c->level = where(is_drowned, c->level + rise, c->level);
    c->mass = where(is_drowned, c->mass + wet * rise, c->mass);
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        const double per_half = 2 / a->length[axis];
        c->velocity[axis] = where(is_drowned, kept * (axis == X ? w.u : w.v), c->velocity[axis]);
        c->level_slope[axis] =
            where(is_drowned, per_half * half[axis].of[LEVEL], c->level_slope[axis]);
        c->velocity_slope[axis][axis] = where(is_drowned, per_half * half[axis].of[U_ALONG], 0);
        c->velocity_slope[1 - axis][axis] =
            where(is_drowned, per_half * half[axis].of[U_ACROSS], 0);
    }
}

/* Returns the rain. */
INLINE real find_gain(const subgrid_sweep *s, size_t row, size_t place) {
    const subgrid_arrays *a = &s->at;
    real rain = {0};
    if (s->rain) rain = s->rain_scale * load_cells(a, s->rain, row, place) * load(a->cover + place);
    store(a->gain + place, s->inflow ? rain + load_cells(a, s->inflow, row, place) : rain);
    return rain;
}

typedef struct {
    real share, spread;
    real drive; /* the share of the levels' slope that pulls on it */
    real lift;  /* of its surface over the flat level, at the top of even ground */
} sheet_shape;

/* Whatever the level falls beyond the cell's own relief is a drop at its edge. */
INLINE sheet_shape sheet_in(const subgrid_arrays *a, size_t place, const real slope[AXES],
                            real depth) {
    real fall = {0}, generous = {0}, tilt = {0};
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        const real most = slope[axis] * a->generous_length[axis];
        fall += fabs(slope[axis]) * a->length[axis];
        generous += fabs(most);
        tilt += fabs(minmod(most, -a->length[axis] * load(a->bed_slope[axis] + place)));
    }
    const real relief = load(a->relief + place), within = lesser(generous, relief),
               evenness = evenness_of(tilt, load(a->per_range + place)),
               share = sheet_share(within, depth, evenness);
    real as_stream = {0};
    if (MAY_HOLD(share > 0)) {
        const real mass = load(a->mass + place);
        as_stream = spread_for(radius_share_of_stream(within, mass, load(a->wet + place), depth),
                               load(a->radius + place), mass, load(a->cover + place));
    }
    return (sheet_shape){share, between(share * as_stream, REAL(1), evenness),
                         share * lesser(fall, relief) / greater(TINY, fall), 0.5 * evenness * tilt};
}

INLINE void shape_cells(const subgrid_sweep *s, size_t place, bool has_edge) {
    const subgrid_arrays *a = &s->at;
    const double dx = a->length[X], dy = a->length[Y];
    const real depth = load(a->depth + place);
    cell_shape c = {.level = load(a->level + place),
                    .mass = load(a->mass + place),
                    .velocity = {load(a->velocity[X] + place), load(a->velocity[Y] + place)}};
    const real squared = c.velocity[X] * c.velocity[X] + c.velocity[Y] * c.velocity[Y],
               per_speed = 1 / greater(TINY, sqrt(squared));
    outlook o;
    o.level = c.level, o.per_depth = inverse_depth(depth), o.is_open = depth > 0;
    o.along = o.spread = o.weight = o.fall[X] = o.fall[Y] = REAL(0);
    o.heading[X] = c.velocity[X] * per_speed, o.heading[Y] = c.velocity[Y] * per_speed;
    FOR_SIDES (a, place, look_across(a, by, has_edge, &o))
        ;

    const sheet_shape sheet = sheet_in(a, place, o.fall, depth);
    const real over_top = c.level - load(a->top + place);
    const truth is_drowned = o.is_open & (sheet.share < 1) & (over_top >= 0) &
                             (over_top + sheet.lift >= DROWNED_SHARE * depth);
    const real radius =
        spread_radius(load(a->radius + place), c.mass, load(a->cover + place), sheet.spread);
    real resistance = {0};
    if (s->has_friction) resistance = resistance_at(REAL(s->g), load(a->roughness + place), radius);
    if (MAY_HOLD(is_drowned == 0)) {
        const real seen = greater(0, -o.along) / (o.spread + 0.01 * dx * dy * o.weight + TINY);
        const real slope = presence_of_pool(1 - sheet.share) *
                           slope_of_pool(seen, resistance * squared * (1 / s->g), depth,
                                         fabs(o.heading[X]) * dx + fabs(o.heading[Y]) * dy + TINY);
        c.level_slope[X] = -slope * o.heading[X], c.level_slope[Y] = -slope * o.heading[Y];
    }
    if (MAY_HOLD(is_drowned)) predict(s, place, &o, is_drowned, resistance, &c);

    store(a->sheet + place, sheet.share);
    store(a->spread + place, sheet.spread);
    store(a->midway_level + place, c.level);
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        store(a->pull[axis] + place,
              s->g * c.mass *
                  (sheet.drive * o.fall[axis] - (1 - sheet.share) * c.level_slope[axis]));
        store(a->midway[axis] + place, c.velocity[axis]);
        store(a->level_slope[axis] + place, c.level_slope[axis]);
        store(a->velocity_slope[X][axis] + place, c.velocity_slope[X][axis]);
        store(a->velocity_slope[Y][axis] + place, c.velocity_slope[Y][axis]);
    }
}

PHASE find_slopes(const subgrid_sweep *s, size_t row, row_findings *found) {
    const subgrid_arrays *a = &s->at;
    found->rained = 0;
    FOR_SWEPT(a, row, block)
    FOR_VECTORS (block, place) {
        const real rain = find_gain(s, row, place);
        if (s->rain)
            EACH_LANE (k) found->rained += rain[k];
        if (a->holds[block]) shape_cells(s, place, a->flags[block] & HAS_OPEN_EDGE);
    }
}

#endif
