/* What lies beyond a face of the rim, as far as the slopes of its cell are concerned. */
#include "stepper/boundaries.h"

/* An outflow may be drawn down by up to this many times its friction slope. */
#define DRAWDOWN 2.0

/* Water is no longer a lake at this Froude number, with this share of its invariant lost, or with
 * friction that takes this share of the bed's fall. */
#define LAKE_FROUDE 0.2
#define LAKE_LOSS 0.1
#define LAKE_FRICTION 0.25

static bool is_wet(const water *w, size_t cell) {
    return cell != NO_CELL && w->of[MASS][cell] > DRY_DEPTH;
}

rim_water swi_water_at_rim(const swe_mesh *mesh, const water *inside, const rim_face *face) {
    cell_water w = water_in_cell(inside, face->cell);
    double h = depth_of_mass(mesh, face->cell, w.of[MASS]);
    if (h <= DRY_DEPTH) return (rim_water){0};
    double u = w.of[MOMENTUM_X] / w.of[MASS], v = is_1d(mesh) ? 0 : w.of[MOMENTUM_Y] / w.of[MASS];
    return (rim_water){h, u * face->normal_x + v * face->normal_y,
                       v * face->normal_x - u * face->normal_y};
}

static void difference(const swe_mesh *mesh, const water *w, size_t from, size_t to, double *jump) {
    cell_water a = water_in_cell(w, from), b = water_in_cell(w, to);
    jump[DEPTH] = b.of[MASS] - a.of[MASS];
    jump[LEVEL] = jump[DEPTH] + (mesh->bed[to] - mesh->bed[from]);
    jump[VELOCITY_X] = b.of[MOMENTUM_X] / b.of[MASS] - a.of[MOMENTUM_X] / a.of[MASS];
    jump[VELOCITY_Y] = b.of[MOMENTUM_Y] / b.of[MASS] - a.of[MOMENTUM_Y] / a.of[MASS];
}

/* The gentler of the last two differences keeps second order, and does not carry a bore beyond. */
void swi_continue_trend(const swe_mesh *mesh, const water *inside, const rim_face *face,
                        rim_condition *condition) {
    double last[VARIABLES] = {0}, before[VARIABLES] = {0};
    if (is_wet(inside, face->cell) && is_wet(inside, face->inner[0]) &&
        is_wet(inside, face->inner[1])) {
        difference(mesh, inside, face->inner[0], face->cell, last);
        difference(mesh, inside, face->inner[1], face->inner[0], before);
    }
    for (size_t k = 0; k < VARIABLES; k++) condition->jump[k] = minmod(last[k], before[k]);
}

double swi_incoming_invariant(const rim_face *face, rim_water w, double gravity) {
    return 2 * celerity_of(swi_section_at(face->shape, w.depth), gravity) - w.outward;
}

/* Where the cells behind a face are skewed, flow along it leaks into the incoming invariant, and a
 * ripple could grow until it had drained a lake. So the water outside makes up what is lost: to a
 * lake as it ebbs, or to a river as it enters. */
static double held_by_lake(const rim_face *face, rim_water w, double gravity, double outside,
                           double lost, double friction_fall) {
    if (!face->is_skewed || lost <= 0 || w.depth <= DRY_DEPTH) return 0;
    const double by_speed = w.outward / (LAKE_FROUDE * sqrt(gravity * w.depth));
    const double by_loss = lost / (LAKE_LOSS * greater(lost, outside));
    if (w.outward < 0) return lost * greater(0, lesser(1, by_speed * by_speed) - by_loss * by_loss);
    const double by_friction =
        face->fall > 0 ? greater(0, friction_fall) / (LAKE_FRICTION * face->fall) : 0;
    return lost * greater(0, 1 - by_speed * by_speed - by_loss * by_loss - by_friction);
}

/* A skewed cell's forces are uneven by a share of the fall, which a film cannot bear. Below a wet
 * slope it would be pushed back and stall, so it gets the bed's whole fall. And it gets little more
 * than that, or it would run away. */
static double fall_when_skewed(const swe_mesh *mesh, const water *inside, const rim_face *face,
                               double fall) {
    const double depth = inside->of[MASS][face->cell];
    if (is_wet(inside, face->inner[0]) && mesh->bed[face->inner[0]] > mesh->bed[face->cell] + depth)
        fall = greater(fall, face->fall);
    return lesser(fall, greater(face->fall, depth / 2));
}

/* Beyond an open face the water is the same as within, so no wave comes back. Real terrain needs
 * three things more.
 *
 * - An inflow would feed on the depth that it raises. So the outside gives no more than the water
 *   that stood there when the boundary opened could give: none, if it was dry.
 * - The level goes on falling with the bed as far as friction calls for, so that a river leaves at
 *   its normal depth while a lake stays put. Where the bed does not fall, the level falls by
 *   just what friction takes, up to the depth, so that the water is neither dammed nor drawn.
 * - Where a lake's last cell is deeper than its neighbour, only the neighbour's depth passes.
 *   Otherwise the outer face carries more than the inner one, and any ripple grows. */
void swi_open_face(const swe_mesh *mesh, const water *inside, const rim_face *face, double gravity,
                   double drag, double outside, rim_condition *condition) {
    const rim_water w = swi_water_at_rim(mesh, inside, face);
    const double excess =
        outside > 0 ? swi_incoming_invariant(face, w, gravity) - outside : INFINITY;
    *condition = (rim_condition){.kind = RIM_OPEN, .value = {0, excess}};
    const size_t cell = face->cell, inner = face->inner[0];
    if (inner == NO_CELL) return;

    double speed = sqrt(w.outward * w.outward + w.tangential * w.tangential);
    double radius = greater(radius_of(swi_section_at(face->shape, w.depth)), DRY_DEPTH);
    double friction_slope = drag * w.outward * speed / (gravity * radius);
    double needed = friction_slope * face->spacing, fall = minmod(face->fall, needed);
    if (needed > 0)
        fall = face->fall > 0 ? lesser(face->fall, DRAWDOWN * needed) : lesser(needed, w.depth);
    if (face->is_skewed) fall = fall_when_skewed(mesh, inside, face, fall);
    condition->jump[LEVEL] = -fall;
    condition->value[2] = held_by_lake(face, w, gravity, outside, -excess, needed);

    double deeper = lesser(mesh->bed[inner] - mesh->bed[cell],
                           w.depth - depth_of_mass(mesh, inner, inside->of[MASS][inner]));
    condition->value[0] = greater(0, deeper - fall);
}
