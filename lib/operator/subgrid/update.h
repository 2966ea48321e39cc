/* Takes in a state, and makes each cell's balance. */
#ifndef SWI_OPERATOR_SUBGRID_UPDATE_H
#define SWI_OPERATOR_SUBGRID_UPDATE_H

#include "operator/subgrid/fluxes.h"

/* The tables are read only where the mass has changed since they last were. Returns the mass. */
INLINE real take_cells(const subgrid_sweep *s, double *const *stilled, size_t row, size_t place) {
    const subgrid_arrays *a = &s->at;
    const real mass = load_cells(a, s->from[0], row, place);
    const truth has_changed = mass != load(a->mass + place);
    if (MAY_HOLD(has_changed)) {
        store(a->mass + place, mass);
        wet_cells(s, row, place, has_changed);
    }
    const truth is_wet = load(a->depth + place) > 0;
    const real per_mass = where(is_wet, 1 / greater(TINY, mass), 0);
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        const real discharge = where(is_wet, load_cells(a, s->from[1 + axis], row, place), 0);
        store(a->velocity[axis] + place, discharge * per_mass);
        if (stilled) store_cells(a, stilled[1 + axis], row, place, discharge);
    }
    return mass;
}

/* That of a flat cell with the mean depth of the wet part. A negative mass gives infinity. */
INLINE void raise_rate(const subgrid_sweep *s, size_t place, real mass, real u, real v,
                       real *fastest) {
    const subgrid_arrays *a = &s->at;
    const double per_dx = 1 / a->length[X], per_dy = 1 / a->length[Y];
    const real depth = mass / greater(TINY, load(a->wet + place));
    const real rate = cfl_rate_of(REAL(s->g), depth, depth * (fabs(u) * per_dx + fabs(v) * per_dy),
                                  REAL(per_dx + per_dy));
    *fastest = greater(*fastest, where(rate >= 0, rate, INFINITY));
}

INLINE double greatest_lane(real x) {
    double greatest = 0;
    EACH_LANE (k) greatest = x[k] > greatest ? x[k] : greatest;
    return greatest;
}

INLINE void take_row(const subgrid_sweep *s, size_t row, real *fastest) {
    const subgrid_arrays *a = &s->at;
    size_t used[2];
    swi_blocks_in_use(s->op, row, used);
    for (size_t block = row * blocks_in_row(a); block < (row + 1) * blocks_in_row(a); block++) {
        if (!a->holds[block] && (block < used[0] || block >= used[1])) continue;
        unsigned holds = 0;
        FOR_VECTORS (block, place) {
            if (!fastest && !a->holds[block] &&
                !MAY_HOLD(load_cells(a, s->from[0], row, place) != 0))
                continue;
            const real mass = take_cells(s, fastest ? s->to : NULL, row, place);
            holds |= lanes_where(mass != 0) << place % CELLS_IN_BLOCK;
            if (fastest)
                raise_rate(s, place, mass, load(a->velocity[X] + place),
                           load(a->velocity[Y] + place), fastest);
        }
        a->holds[block] = (uint8_t)holds;
    }
}

PHASE take_water(const subgrid_sweep *s, size_t row, row_findings *found) {
    (void)found;
    take_row(s, row, NULL);
}

PHASE finalise(const subgrid_sweep *s, size_t row, row_findings *found) {
    real fastest = {0};
    take_row(s, row, &fastest);
    found->fastest = greatest_lane(fastest);
}

/* The force is that which changes the velocity, so it lacks what the flows carry at the cell's own.
 */
typedef struct {
    real velocity[AXES], share;
    real in, out, force[AXES], swept, lopsided[AXES], crossing;
    truth is_confined; /* by a face that is closed, or a weir */
} cell_balance;

INLINE void add_side(const subgrid_arrays *a, side_view by, cell_balance *b) {
    const real asked = outflow_by(a, by), thrust = fetch(a->thrust, by.own),
               swept = fetch(a->sweep_rate, by.own);
    const real out = greater(0, asked) * b->share,
               in = greater(0, -asked) * fetch(a->share[0], by.place);
    b->in += in;
    b->out += out;
    b->swept += swept;
    if (by.axis < AXES) b->is_confined |= (swept == 0) & (fetch(a->sill, by.slot) != WALLED);
    b->crossing += (in + out) * by.distance;
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        b->force[axis] -= (out - in) * (fetch(a->carried[axis], by.slot) - b->velocity[axis]);
        if (by.axis != axis && by.axis != AXES) continue;
        b->force[axis] -= thrust * by.normal[axis];
        b->lopsided[axis] += swept * by.normal[axis];
    }
}

/* A wall beside a cell that is wet all over meets its mirror image. */
INLINE void add_walls(const subgrid_sweep *s, size_t place, truth is_covered, cell_balance *b) {
    const subgrid_arrays *a = &s->at;
    UNROLLED for (int n = 0; n < 2 * AXES; n++) {
        const side_view by = face_beside(a, place, n / 2, n % 2);
        const truth is_wall = is_covered & (fetch(a->sill, by.slot) == WALLED);
        if (!MAY_HOLD(is_wall)) continue;
        const real outward = by.outwards * load(a->midway[by.axis] + place) +
                             0.5 * by.distance * load(a->velocity_slope[by.axis][by.axis] + place);
        const real depth = load(a->mass + place);
        const side own = unit_side(REAL(s->g), depth, outward, REAL(0));
        const real thrust =
            hllc(own, unit_side(REAL(s->g), depth, -outward, REAL(0)), true).momentum -
            own.pressure;
        b->force[by.axis] -= where(is_wall, by.outwards * thrust / by.distance, 0);
    }
}

/* Friction by backward Euler at the new depth, and the bound on the momentum in a hollow. */
INLINE real share_kept(const subgrid_sweep *s, size_t place, real mass, real moved, real speed,
                       const cell_balance *b) {
    const subgrid_arrays *a = &s->at;
    const real sheet = load(a->sheet + place);
    real kept = REAL(1);
    if (s->has_friction) {
        const real radius = spread_radius(load(a->radius + place), mass, load(a->cover + place),
                                          load(a->spread + place));
        const real resistance = resistance_at(REAL(s->g), load(a->roughness + place), radius);
        kept = kept_by_implicit_friction(REAL(1), s->dt * moved * resistance * speed);
    }
    const truth is_bound = b->is_confined | (load(a->level + place) < load(a->top + place));
    if (!MAY_HOLD(is_bound)) return kept;
    return where(
        is_bound,
        kept * between(share_within_flows(b->crossing, mass * kept * speed), REAL(1), sheet), kept);
}

INLINE unsigned update_cells(const subgrid_sweep *s, size_t row, size_t place, row_findings *found,
                             real *fastest) {
    const subgrid_arrays *a = &s->at;
    const real old = load(a->mass + place), gain = load(a->gain + place);
    const truth was_wet = load(a->depth + place) > 0;
    cell_balance b = {.share = load(a->share[0] + place), .in = gain};
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        b.velocity[axis] = load(a->velocity[axis] + place);
        real pull = load(a->pull[axis] + place);
        if (s->has_sources) {
            const real push = old * load(a->push[axis] + place);
            pull += push;
            b.crossing += PUSHED_STEPS * s->dt * fabs(push);
        }
        b.force[axis] = where(was_wet, pull, 0) - gain * b.velocity[axis];
    }
    FOR_SIDES (a, place, add_side(a, by, &b))
        ;
    const truth is_covered = load(a->level + place) >= load(a->top + place);
    add_walls(s, place, was_wet & is_covered, &b);
    store(a->sheet + place, where(was_wet, load(a->sheet + place), 0));
    store(a->spread + place, where(was_wet, load(a->spread + place), 0));
    const real lopsided =
        where(is_covered, 0, sqrt(b.lopsided[X] * b.lopsided[X] + b.lopsided[Y] * b.lopsided[Y]));

    real mass = where(load(a->cover + place) > 0, (old + s->dt * b.in) - s->dt * b.out, 0);
    const real per_inertia =
                   1 / greater(TINY, inertia_of(REAL(s->dt), mass, b.swept + b.in, lopsided)),
               moved = mass * per_inertia;
    const real u = b.velocity[X] + s->dt * per_inertia * b.force[X],
               v = b.velocity[Y] + s->dt * per_inertia * b.force[Y];
    store(a->mass + place, mass);
    if (s->has_losses) {
        swi_take_losses(s->op, row, place, lanes_where(load(a->cover + place) > 0), found);
        mass = load(a->mass + place);
    }
    wet_cells(s, row, place, mass != old);

    const truth is_wet = load(a->depth + place) > 0;
    const real kept = mass * share_kept(s, place, mass, moved, sqrt(u * u + v * v), &b);
    const real qx = where(is_wet, kept * u, 0) + 0.0, qy = where(is_wet, kept * v, 0) + 0.0;
    store_cells(a, s->to[0], row, place, mass);
    store_cells(a, s->to[1], row, place, qx);
    store_cells(a, s->to[2], row, place, qy);
    const real per_mass = where(is_wet, 1 / greater(TINY, mass), 0);
    raise_rate(s, place, mass, qx * per_mass, qy * per_mass, fastest);
    return lanes_where(mass != 0);
}

PHASE update(const subgrid_sweep *s, size_t row, row_findings *found) {
    real fastest = {0};
    found->infiltrated = 0;
    FOR_SWEPT(&s->at, row, block) {
        unsigned holds = 0;
        FOR_VECTORS (block, place)
            holds |= update_cells(s, row, place, found, &fastest) << place % CELLS_IN_BLOCK;
        s->at.holds[block] |= (uint8_t)holds;
    }
    found->fastest = greatest_lane(fastest);
}

#endif
