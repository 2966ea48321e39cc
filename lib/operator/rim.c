/* Boundaries by characteristics. The water outside a face is joined to the water inside by the one
 * wave that runs into the domain, which leaves one unknown, its depth, for the condition to fix.
 * Where no such wave can enter, the water leaves freely and the condition has no say. */
#include "operator/rim.h"

#include "core/root.h"

/* The depths that are tried lie near the one inside. */
INLINE wetted wetted_at(const rim_problem *p, double depth) {
    return section_near(p->shape, depth, (size_t)(p->within.row - p->shape->rows));
}

/* Just over its banks a section without zones has slow waves. An inflow held to their speed would
 * stay over the banks, though the channel alone could carry it. */
static double fastest_inflow(const rim_problem *p, wetted w) {
    const double critical = is_over_floodplain(w) ? critical_velocity_of(w, p->g)
                                                  : swi_section_fastest_wave(p->shape, w, p->g);
    return greater(critical, p->condition->fastest_inflow);
}

/* The outward velocity behind the entering wave. Across a rarefaction du = −g dh / c, which the
 * mean of c integrates exactly in a rectangle or a triangle. Across a bore Δu² = ΔP ΔA / (A₁ A₂).
 * One condition cannot fix an inflow beyond the critical. */
INLINE double velocity_behind_wave(const rim_problem *p, wetted w) {
    const wetted in = p->within;
    double c = celerity_of(w, p->g);
    if (in.depth <= DRY_DEPTH) return -fastest_inflow(p, w);
    double change =
        w.depth <= in.depth
            ? 2 * p->g * (in.depth - w.depth) / (p->c + c)
            : -sqrt(p->g * fabs((w.moment - in.moment) * (w.area - in.area)) / (w.area * in.area));
    double u = p->inside.outward + change;
    if (is_over_floodplain(in) || is_over_floodplain(w))
        u = swi_velocity_behind_jump(in, p->inside.outward, w, p->g);
    return u >= -critical_velocity_of(w, p->g) ? u : greater(-fastest_inflow(p, w), u);
}

static double below_critical(const void *problem, double depth) {
    const rim_problem *p = problem;
    wetted w = wetted_at(p, depth);
    return critical_velocity_of(w, p->g) - velocity_behind_wave(p, w);
}

/* The speed into the domain of a bore up to this depth. */
static double bore_speed(const void *problem, double depth) {
    const rim_problem *p = problem;
    wetted w = wetted_at(p, depth), in = p->within;
    return sqrt(p->g * (w.moment - in.moment) / (w.area - in.area) * w.area / in.area) -
           p->inside.outward;
}

/* The depth of a free outflow, and the least that can be felt from inside: the critical depth in
 * the rarefaction, or for a supercritical outflow the depth conjugate to it. */
static double free_outflow(const rim_problem *p, rim_water *outside) {
    const double h = p->inside.depth, u = p->inside.outward, c = p->c;
    const bool has_formula = is_rectangular(p->shape);
    *outside = p->inside;
    if (h <= DRY_DEPTH) return 0;
    if (u >= c && has_formula) return 0.5 * h * (sqrt(1 + 8 * u * u / (c * c)) - 1);
    if (u >= c) return swi_rising_root(bore_speed, p, h * (1 + 1e-6), 2 * h);
    double critical = greater(0, u + 2 * c) / 3;
    outside->depth =
        has_formula ? critical * critical / p->g : swi_rising_root(below_critical, p, 0, h);
    outside->outward = critical_velocity_of(wetted_at(p, outside->depth), p->g);
    return outside->depth;
}

static bool is_law(rim_kind kind) { return kind >= RIM_FLOW; }

INLINE double outflow_by_law(const rim_problem *p, wetted w) {
    const rim_condition *law = p->condition;
    if (law->kind == RIM_FLOW) return law->value[0];
    if (law->kind == RIM_RATED) return law->rating(law->curve, p->bed + w.depth);
    if (law->kind == RIM_NORMAL) return law->value[0] * w.area * sqrt(radius_of(w));
    /* A sharp crest: the mean velocity over it is (2/3) C_d √(2 g H). */
    wetted dead = wetted_at(p, clamp(law->value[0] - p->bed, 0, w.depth));
    return 2.0 / 3 * law->value[1] * sqrt(2 * p->g * (w.depth - dead.depth)) * (w.area - dead.area);
}

static bool sets_depth(rim_kind kind) { return kind == RIM_DEPTH || kind == RIM_LEVEL; }

static double given_depth(const rim_problem *p) {
    return p->condition->value[0] - (p->condition->kind == RIM_LEVEL ? p->bed : 0);
}

INLINE double excess_of(const rim_problem *p, wetted w, double u) {
    if (p->condition->kind != RIM_HEAD) return outflow_by_law(p, w) - w.area * u;
    return w.depth + u * u / (2 * p->g) - (p->condition->value[0] - p->bed);
}

/* Rises with the depth outside, and is zero where the condition is met. */
static double excess(const void *problem, double depth) {
    const rim_problem *p = problem;
    if (sets_depth(p->condition->kind)) return depth - given_depth(p);
    const wetted w = wetted_at(p, depth);
    return excess_of(p, w, velocity_behind_wave(p, w));
}

static double depth_outside(const rim_problem *p, double least) {
    if (sets_depth(p->condition->kind)) return given_depth(p);
    return swi_rising_root(excess, p, least, 1.01 * greater(least, p->inside.depth) + 1e-6);
}

/* Nearly always the water is subcritical, and all but meets the condition already. A weak wave
 * lowers the outflow by B (c − u) for each metre of depth. */
static bool finds_weak_wave(const rim_problem *p, double *depth) {
    const double h = p->inside.depth, u = p->inside.outward, reach = WEAK_WAVE * h;
    if (!(h - reach > DRY_DEPTH && fabs(u) < p->c)) return false;
    if (sets_depth(p->condition->kind)) {
        *depth = given_depth(p);
        return fabs(*depth - h) <= reach;
    }
    const double slope = (p->c - u) * (p->condition->kind == RIM_HEAD ? 1 / p->c : p->within.width);
    return swi_root_nearby(excess, p, (root_guess){h, excess_of(p, p->within, u), slope, reach},
                           depth);
}

/* The wave runs inwards, so the water behind it is the water at the face. An approximate flux
 * would let a jump lodge in the last cell. */
INLINE rim_solution at_face(const rim_problem *p, rim_water outside, double flow, double felt) {
    return (rim_solution){.inside = p->inside,
                          .outside = outside,
                          .flow_is_set = true,
                          .is_at_face = true,
                          .flow = flow,
                          .felt_depth = felt};
}

INLINE rim_solution held(const rim_problem *p, wetted w, double u) {
    return at_face(p, (rim_water){w.depth, u, u < 0 ? 0 : p->inside.tangential},
                   is_law(p->condition->kind) ? outflow_by_law(p, w) : w.area * u, w.depth);
}

static rim_solution solve_any_wave(const rim_problem *p) {
    rim_water outside = p->inside;
    double least = 0.99 * p->inside.depth;
    bool is_plainly_held = least > DRY_DEPTH && p->inside.outward < p->c &&
                           below_critical(p, least) > 0 && excess(p, least) < 0;
    if (!is_plainly_held) least = free_outflow(p, &outside);

    const wetted felt = wetted_at(p, greater(least, depth_outside(p, least)));
    if (felt.depth > least || is_plainly_held) return held(p, felt, velocity_behind_wave(p, felt));
    double flow = wetted_at(p, outside.depth).area * outside.outward;
    if (is_law(p->condition->kind)) flow = lesser(flow, outflow_by_law(p, felt));
    return at_face(p, outside, flow, felt.depth);
}

static rim_solution solve_by_characteristics(const rim_problem *p) {
    double depth = 0;
    if (!finds_weak_wave(p, &depth)) return solve_any_wave(p);
    const wetted w = wetted_at(p, depth);
    const double u = velocity_behind_wave(p, w);
    return u < critical_velocity_of(w, p->g) ? held(p, w, u) : solve_any_wave(p);
}

/* An inflow loses the excess of its incoming invariant, at most until it stands still. What is
 * regained may likewise stop an outflow, or double an inflow. */
static rim_solution solve_open(const double *value, rim_water inside, const section *shape,
                               double g) {
    inside.depth = greater(0, inside.depth - value[0]);
    double lost = lesser(value[1], -2 * inside.outward);
    if (value[2] > 0) lost = -lesser(value[2], 2 * fabs(inside.outward));
    else lost = greater(0, lost);
    if (lost == 0 || inside.depth <= DRY_DEPTH)
        return (rim_solution){.inside = inside, .outside = inside};
    double kept = greater(0, 1 - lost / (4 * celerity_of(swi_section_at(shape, inside.depth), g)));
    rim_water outside = {inside.depth * kept * kept, inside.outward + lost / 2, inside.tangential};
    return (rim_solution){.inside = inside,
                          .outside = outside,
                          .flow_is_set = true,
                          .is_at_face = true,
                          .flow = swi_section_at(shape, outside.depth).area * outside.outward};
}

static bool needs_wave(rim_kind kind) { return kind >= RIM_LEVEL && kind != RIM_STATE; }

static rim_solution solve_without_wave(const rim_condition *condition, rim_water inside,
                                       const section *shape, double gravity) {
    const double *value = condition->value;
    if (condition->kind == RIM_OPEN) return solve_open(value, inside, shape, gravity);
    if (condition->kind == RIM_STATE)
        return (rim_solution){.inside = inside, .outside = {value[0], value[1], value[2]}};
    return (rim_solution){
        inside, {inside.depth, -inside.outward, inside.tangential}, .flow_is_set = true};
}

rim_solution swi_rim_solve_posed(const rim_problem *p) {
    if (needs_wave(p->condition->kind)) return solve_by_characteristics(p);
    return solve_without_wave(p->condition, p->inside, p->shape, p->g);
}

rim_solution swi_rim_solve(const rim_condition *condition, rim_water inside, const section *shape,
                           double bed, double gravity) {
    if (!needs_wave(condition->kind)) return solve_without_wave(condition, inside, shape, gravity);
    const wetted within = swi_section_at(shape, inside.depth);
    return solve_by_characteristics(&(rim_problem){condition, shape, inside, within,
                                                   celerity_of(within, gravity), bed, gravity});
}
