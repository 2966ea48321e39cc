/* Boundaries by characteristics. The water outside a face is joined to the water inside by the one
 * wave that runs into the domain, which leaves one unknown, its depth, for the condition to fix.
 * Where no such wave can enter, the water leaves freely and the condition has no say. */
#include "operator/rim.h"

#include "core/root.h"

typedef struct {
    const rim_condition *condition;
    const section *shape;
    rim_water inside;
    wetted within;
    double c, bed, g;
} rim_problem;

/* The depths that are tried lie near the one inside. */
INLINE wetted wetted_at(const rim_problem *p, double depth) {
    return section_near(p->shape, depth, &(uint32_t){(uint32_t)(p->within.row - p->shape->rows)});
}

/* Just over its banks a river has slow waves. An inflow held to their speed would stay over the
 * banks, though the channel alone could carry it. */
static double fastest_inflow(const rim_problem *p, wetted w) {
    return greater(swi_section_fastest_wave(p->shape, w, p->g), p->condition->fastest_inflow);
}

/* The outward velocity behind the entering wave. Across a rarefaction du = −g dh / c, which the
 * mean of c integrates exactly in a rectangle or a triangle. Across a bore Δu² = ΔP ΔA / (A₁ A₂).
 * One condition cannot fix an inflow beyond the critical. */
static double velocity_behind_wave(const rim_problem *p, wetted w) {
    const wetted in = p->within;
    double c = celerity_of(w, p->g);
    if (in.depth <= DRY_DEPTH) return -fastest_inflow(p, w);
    double change =
        w.depth <= in.depth
            ? 2 * p->g * (in.depth - w.depth) / (p->c + c)
            : -sqrt(p->g * fabs((w.moment - in.moment) * (w.area - in.area)) / (w.area * in.area));
    double u = p->inside.outward + change;
    return u >= -c ? u : greater(-fastest_inflow(p, w), u);
}

static double below_critical(const void *problem, double depth) {
    const rim_problem *p = problem;
    wetted w = wetted_at(p, depth);
    return celerity_of(w, p->g) - velocity_behind_wave(p, w);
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
    outside->outward = celerity_of(wetted_at(p, outside->depth), p->g);
    return outside->depth;
}

static bool is_law(rim_kind kind) { return kind >= RIM_FLOW; }

static double outflow_by_law(const rim_problem *p, wetted w) {
    const rim_condition *law = p->condition;
    if (law->kind == RIM_FLOW) return law->value[0];
    if (law->kind == RIM_RATED) return law->rating(law->curve, p->bed + w.depth);
    if (law->kind == RIM_NORMAL) return law->value[0] * w.area * sqrt(radius_of(w));
    /* A sharp crest: the mean velocity over it is (2/3) C_d √(2 g H). */
    wetted dead = wetted_at(p, clamp(law->value[0] - p->bed, 0, w.depth));
    return 2.0 / 3 * law->value[1] * sqrt(2 * p->g * (w.depth - dead.depth)) * (w.area - dead.area);
}

/* Rises with the depth outside, and is zero where the condition is met. */
static double excess(const void *problem, double depth) {
    const rim_problem *p = problem;
    const double value = p->condition->value[0];
    if (p->condition->kind == RIM_DEPTH) return depth - value;
    if (p->condition->kind == RIM_LEVEL) return depth - (value - p->bed);
    wetted w = wetted_at(p, depth);
    double u = velocity_behind_wave(p, w);
    if (p->condition->kind == RIM_HEAD) return depth + u * u / (2 * p->g) - (value - p->bed);
    return outflow_by_law(p, w) - w.area * u;
}

static double depth_outside(const rim_problem *p, double least) {
    if (p->condition->kind == RIM_DEPTH) return p->condition->value[0];
    if (p->condition->kind == RIM_LEVEL) return p->condition->value[0] - p->bed;
    return swi_rising_root(excess, p, least, 1.01 * greater(least, p->inside.depth) + 1e-6);
}

/* The wave runs inwards, so the water behind it is the water at the face. An approximate flux
 * would let a jump lodge in the last cell. */
static rim_solution solve_by_characteristics(const rim_problem *p) {
    rim_solution s = {
        .inside = p->inside, .outside = p->inside, .flow_is_set = true, .is_at_face = true};
    double least = 0.99 * p->inside.depth;
    bool is_plainly_held = least > DRY_DEPTH && p->inside.outward < p->c &&
                           below_critical(p, least) > 0 && excess(p, least) < 0;
    if (!is_plainly_held) least = free_outflow(p, &s.outside);

    wetted felt = wetted_at(p, greater(least, depth_outside(p, least)));
    bool is_held = felt.depth > least || is_plainly_held;
    if (is_held) {
        double u = velocity_behind_wave(p, felt);
        s.outside = (rim_water){felt.depth, u, u < 0 ? 0 : p->inside.tangential};
    }
    s.felt_depth = felt.depth;
    s.flow = (is_held ? felt : wetted_at(p, s.outside.depth)).area * s.outside.outward;
    if (is_law(p->condition->kind))
        s.flow = is_held ? outflow_by_law(p, felt) : lesser(s.flow, outflow_by_law(p, felt));
    return s;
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

rim_solution swi_rim_solve(const rim_condition *condition, rim_water inside, const section *shape,
                           double bed, double gravity) {
    const double *value = condition->value;
    switch (condition->kind) {
    case RIM_WALL:
    case RIM_PERIODIC:
        return (rim_solution){
            inside, {inside.depth, -inside.outward, inside.tangential}, .flow_is_set = true};
    case RIM_OPEN: return solve_open(value, inside, shape, gravity);
    case RIM_STATE:
        return (rim_solution){.inside = inside, .outside = {value[0], value[1], value[2]}};
    default: break;
    }
    wetted within = swi_section_at(shape, inside.depth);
    return solve_by_characteristics(&(rim_problem){condition, shape, inside, within,
                                                   celerity_of(within, gravity), bed, gravity});
}
