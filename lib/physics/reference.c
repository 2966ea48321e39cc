/* One step of the shallow-water equations, for reading from top to bottom:
 *
 *     h_t + ∇·q = r,        q_t + ∇·(q u) + g h ∇η = −g n² |u| u / h^(1/3),
 *
 * for the depth h, the discharge q = h u, the level η = h + z, the rain r and Manning's n. It is a
 * MUSCL–Hancock finite-volume scheme. Every fast kernel is tested against it. It has walls all
 * round, and no links along banks. */
#include "physics/reference.h"
#include "physics/balance.h"
#include "physics/bed.h"
#include "physics/imposed.h"
#include "physics/large_steps.h"
#include "physics/positivity.h"
#include "physics/sources.h"
#include "physics/wet_dry.h"

#include <stddef.h>

enum { X, Y };
enum { BEHIND, AHEAD };

typedef struct {
    const reference_grid *grid;
    double g, dt, per_length[2];
    reference_cell *cell;
    reference_cell *next[2][2]; /* NULL at a wall */
} stencil;

static double outward(int way) { return way == AHEAD ? 1 : -1; }
static primitive along(int axis, primitive w) { return axis == X ? w : transposed(w); }

/* 1. The primitive variables: h, and u = q / h. */
static void find_primitives(const stencil *s) { s->cell->start = primitive_of(s->cell->water); }

static double bed_jump(const stencil *s, int axis, int way) {
    const reference_cell *next = s->next[axis][way];
    return next ? outward(way) * (next->bed - s->cell->bed) : 0;
}

static reference_structure structure_at(const stencil *s, int axis, int way) {
    if (!s->next[axis][way]) return (reference_structure){0};
    return (way == AHEAD ? s->cell : s->next[axis][way])->structure[axis];
}

static deltas jump(const stencil *s, int axis, int way) {
    const primitive own = along(axis, s->cell->start);
    if (!s->next[axis][way]) return jump_at_wall(outward(way) * own.u);
    const primitive next = along(axis, s->next[axis][way]->start);
    return jump_seen(
        structure_at(s, axis, way).weight,
        jump_from(way == AHEAD ? own : next, way == AHEAD ? next : own, bed_jump(s, axis, way)));
}

/* 2. Limited slopes of h, η and u, which are then fitted to shores and sills. */
static void find_slopes(const stencil *s) {
    const deltas back[] = {jump(s, X, BEHIND), jump(s, Y, BEHIND)},
                 forth[] = {jump(s, X, AHEAD), jump(s, Y, AHEAD)};
    const double h = s->cell->start.depth;
    /* The bed's second difference tells a sill from an even slope. */
    const double bend = greater(bend_between(back[X], forth[X]), bend_between(back[Y], forth[Y]));
    for (int axis = X; axis <= Y; axis++) {
        deltas slope;
        for (int n = 0; n < VARIABLES; n++)
            slope.of[n] = s->grid->limiter(back[axis].of[n], forth[axis].of[n]);
        slope = wet_dry_limited(slope, (shallow_cell){h, inverse_depth(h), bend, .climbs = 1},
                                back[axis], forth[axis]);
        s->cell->half_slope[axis] = scaled_by(0.5, slope);
        s->cell->bed_difference[axis] = bed_jump(s, axis, BEHIND) + bed_jump(s, axis, AHEAD);
    }
}

/* 3. Half a step by those slopes alone, with its rain and friction. The water at each side is then
 * that at the middle of the step. */
static void predict(const stencil *s) {
    reference_cell *c = s->cell;
    primitive loss[2];
    for (int axis = X; axis <= Y; axis++)
        loss[axis] = predicted_loss(s->g, s->dt * s->per_length[axis], along(axis, c->start),
                                    c->half_slope[axis]);
    c->midway = after_half_step(c->start, loss[X], loss[Y]);
    c->midway = after_gain(c->midway, 0.5 * s->dt * s->grid->rain);
    if (c->roughness > 0) c->midway = slowed_velocities(s->g, 0.5 * s->dt, c->roughness, c->midway);

    for (int axis = X; axis <= Y; axis++)
        for (int way = BEHIND; way <= AHEAD; way++)
            c->at_side[axis][way] =
                water_at_side(along(axis, c->midway), scaled_by(outward(way), c->half_slope[axis]));
}

/* Between two sides on beds that differ by `step`: the flux as the left one feels it. */
static face_flux flux_over_step(const stencil *s, side_water l, side_water r, double step) {
    const bed_side left = subcell(l.depth, r.depth, step), right = subcell(r.depth, l.depth, -step);
    const side own = unit_side(s->g, left.over, l.normal, l.tangential);
    face_flux f = s->grid->flux(own, unit_side(s->g, right.over, r.normal, r.tangential));
    f.momentum = momentum_for_side(s->g, f.momentum, own.area, own.pressure, left.rise);
    return f;
}

/* The same at a step up that is large beside the depth, as the low side or else the top feels it.
 * The low side's water climbs by Bernoulli's law. `weight` goes from 0 for the treatment above to 1
 * for this one, as the step grows from SMALL_STEP to LARGE_STEP of the depth. */
static face_flux flux_up_step(const stencil *s, side_water l, side_water r, double height,
                              double along_bank, bool for_low_side) {
    const step_water low = {l.depth, l.normal}, top = {r.depth, r.normal};
    const bed_side left = subcell(l.depth, r.depth, height),
                   right = subcell(r.depth, l.depth, -height);
    const double weight = step_weight(s->g, height, low, along_bank);
    const step_water lifted =
        lifted_water(s->g, height, low, top, weight, (step_water){left.over, l.normal});
    const side below = unit_side(s->g, lifted.depth, lifted.velocity, l.tangential),
               above = unit_side(s->g, right.over, r.normal, r.tangential);
    face_flux f = s->grid->flux(below, above);
    const double own = momentum_for_side(s->g, f.momentum, below.area, below.pressure, left.rise);
    f.momentum = for_low_side
                     ? momentum_below_step(s->g, low, weight,
                                           (step_flux){f.mass, f.momentum, own, lifted.velocity})
                     : momentum_for_side(s->g, f.momentum, above.area, above.pressure, right.rise);
    return f;
}

/* A face can be seen from either end: turned by −1, its normal and its tangent are reversed. */
static side_water turned(side_water w, double sign) {
    return (side_water){w.depth, sign * w.normal, sign * w.tangential, w.bed_rise};
}

static face_flux turned_flux(face_flux f, double sign) {
    return (face_flux){sign * f.mass, f.momentum, f.tangential};
}

/* Outwards through one side of the cell. */
static face_flux flux_out(const stencil *s, int axis, int way) {
    const reference_cell *c = s->cell, *next = s->next[axis][way];
    const side_water own = turned(c->at_side[axis][way], outward(way));
    if (!next) return (face_flux){.momentum = flux_over_step(s, own, turned(own, -1), 0).momentum};

    const side_water other = turned(next->at_side[axis][1 - way], outward(way));
    const double step = step_between(own, other, next->bed - c->bed);
    const bool is_large_step = face_step_margin(s->g, (step_water){own.depth, own.normal},
                                                (step_water){other.depth, other.normal}, step) > 0;
    if (!is_large_step) return flux_over_step(s, own, other, step);

    const double up = step > 0 ? 1 : -1;
    const side_water low = turned(step > 0 ? own : other, up),
                     top = turned(step > 0 ? other : own, up);
    /* Water that only runs along an oblique bank meets no step. The bed's slope along the face is
     * the mean of two central differences, each over two cells. */
    const double along_bank =
        share_along_bank(low.normal, low.tangential, bed_jump(s, axis, way) * s->per_length[axis],
                         (c->bed_difference[1 - axis] + next->bed_difference[1 - axis]) *
                             (0.25 * s->per_length[1 - axis]));
    return turned_flux(flux_up_step(s, low, top, fabs(step), along_bank, step > 0), up);
}

static face_flux with_structure(const stencil *s, int axis, int way, face_flux own) {
    const reference_structure at = structure_at(s, axis, way);
    const double w = at.weight;
    return (face_flux){blended_flux(w, own.mass, w * at.mass),
                       blended_flux(w, own.momentum, w * at.momentum[way == BEHIND]),
                       blended_flux(w, own.tangential, w * at.tangential[way == BEHIND])};
}

/* 4. The flux through each side, from a Riemann problem or a structure, and how much of its
 * outflows the cell can give. */
static void find_fluxes(const stencil *s) {
    reference_cell *c = s->cell;
    double asked = 0;
    for (int axis = X; axis <= Y; axis++) {
        face_flux *f = c->flux[axis];
        for (int way = BEHIND; way <= AHEAD; way++)
            f[way] =
                with_structure(s, axis, way, turned_flux(flux_out(s, axis, way), outward(way)));
        asked += s->dt * s->per_length[axis] * outflow_between(f[BEHIND].mass, f[AHEAD].mass);
    }
    c->share = outflow_share(c->water.h, asked);
}

/* 5. Each flux is cut to what its giver has, so no depth becomes negative. */
static void limit_outflows(const stencil *s) {
    for (int axis = X; axis <= Y; axis++)
        for (int way = BEHIND; way <= AHEAD; way++) {
            face_flux *f = &s->cell->flux[axis][way];
            const reference_cell *giver = outward(way) * f->mass < 0 ? s->next[axis][way] : s->cell;
            if (f->mass != 0) *f = limited_flux(*f, giver->share, along(axis, giver->midway).u);
        }
}

/* 6. The balance of the fluxes and of the force g h ∇η. A cell that nearly empties does not give
 * the whole impulse to its last drop. */
static void balance(const stencil *s) {
    reference_cell *c = s->cell;
    const double h = greater(0, c->midway.depth);
    face_flux net[2];
    for (int axis = X; axis <= Y; axis++) {
        const double force = level_force(s->g, h, c->at_side[axis][AHEAD]) -
                             level_force(s->g, h, c->at_side[axis][BEHIND]);
        net[axis] = net_outflow_of(s->dt * s->per_length[axis], c->flux[axis][BEHIND],
                                   c->flux[axis][AHEAD], force);
    }
    c->water = with_impulse_shared(c->start, c->water.h, after_outflows(c->water, net[X], net[Y]));
}

/* 7. A film may not outrun the water round it. */
static void restrain_films(const stencil *s) {
    reference_cell *c = s->cell;
    if (!outruns(s->g, c->start, c->water)) return;
    double around = 0, fall[2] = {0};
    for (int axis = X; axis <= Y; axis++)
        for (int way = BEHIND; way <= AHEAD; way++) {
            const reference_structure at = structure_at(s, axis, way);
            const double seen = openness(at.weight, at.mass);
            if (s->next[axis][way])
                around = greater(around, seen * invariant_in(s->g, s->next[axis][way]->start));
            fall[axis] += seen * fabs(bed_jump(s, axis, way)) * s->per_length[axis];
        }
    c->water = held_to_speed_limit(s->g, s->dt, c->start, c->water, around, fall[X] + fall[Y]);
}

/* 8. The step's rain, and its friction by backward Euler. */
static void add_sources(const stencil *s) {
    reference_cell *c = s->cell;
    c->water.h += s->dt * s->grid->rain;
    if (c->roughness > 0) c->water = slowed_discharges(s->g, s->dt, c->roughness, c->water);
    c->water = still_if_dry(c->water);
}

static reference_cell *cell_at(const reference_grid *grid, reference_cell *cells, int i, int j) {
    if (i < 0 || i >= grid->columns || j < 0 || j >= grid->rows) return NULL;
    reference_cell *found = &cells[j * grid->columns + i];
    return found->is_active ? found : NULL;
}

/* Each stage is done in every cell before the next begins. */
void swi_reference_step(const reference_grid *grid, reference_cell *cells, double dt) {
    static void (*const stages[])(const stencil *) = {find_primitives, find_slopes,    predict,
                                                      find_fluxes,     limit_outflows, balance,
                                                      restrain_films,  add_sources};
    for (size_t stage = 0; stage < sizeof stages / sizeof stages[0]; stage++)
        for (int j = 0; j < grid->rows; j++)
            for (int i = 0; i < grid->columns; i++) {
                const stencil s = {
                    grid,
                    grid->gravity,
                    dt,
                    {1 / grid->length[X], 1 / grid->length[Y]},
                    cell_at(grid, cells, i, j),
                    {{cell_at(grid, cells, i - 1, j), cell_at(grid, cells, i + 1, j)},
                     {cell_at(grid, cells, i, j - 1), cell_at(grid, cells, i, j + 1)}}};
                if (s.cell) stages[stage](&s);
            }
}
