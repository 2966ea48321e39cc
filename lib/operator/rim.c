/* Boundaries by characteristics. The water outside a face is joined to the water inside by the one
 * wave that runs into the domain, which leaves one unknown, its depth, for the condition to fix.
 * Where no such wave can enter, the water leaves freely and the condition has no say. */
#include "operator/rim.h"

#include "core/maths.h"
#include "core/root.h"

typedef struct {
    const rim_condition *condition;
    rim_water inside;
    double bed, g;
} rim_problem;

/* The outward velocity behind the entering wave: u + 2c is kept across a rarefaction, and the jump
 * conditions hold across a bore. One condition cannot fix an inflow beyond the critical. */
static double velocity_behind_wave(const rim_problem *p, double depth) {
    double h = p->inside.depth, u = p->inside.outward, c = sqrt(p->g * depth);
    if (h <= DRY_DEPTH) return -c;
    double change = depth <= h ? 2 * (sqrt(p->g * h) - c)
                               : (h - depth) * sqrt(0.5 * p->g * (depth + h) / (depth * h));
    return greater(-c, u + change);
}

/* The depth of a free outflow, and the least that can be felt from inside: the critical depth in
 * the rarefaction, or for a supercritical outflow the depth conjugate to it. */
static double free_outflow(const rim_problem *p, rim_water *outside) {
    double h = p->inside.depth, u = p->inside.outward, c = sqrt(p->g * h);
    *outside = p->inside;
    if (h <= DRY_DEPTH) return 0;
    if (u >= c) return 0.5 * h * (sqrt(1 + 8 * u * u / (c * c)) - 1);
    outside->outward = greater(0, u + 2 * c) / 3;
    outside->depth = outside->outward * outside->outward / p->g;
    return outside->depth;
}

static double outflow_by_law(const rim_problem *p, double depth) {
    const double *value = p->condition->value;
    if (p->condition->kind == RIM_FLOW) return value[0];
    if (p->condition->kind == RIM_NORMAL) return value[0] * depth * sqrt(depth);
    /* A sharp crest: the mean velocity over it is (2/3) C_d √(2 g H). */
    double head = greater(0, depth - greater(0, value[0] - p->bed));
    return 2.0 / 3 * value[1] * sqrt(2 * p->g * head) * head;
}

static double outflow_shortfall(const void *problem, double depth) {
    return outflow_by_law(problem, depth) - depth * velocity_behind_wave(problem, depth);
}

static double excess_head(const void *problem, double depth) {
    const rim_problem *p = problem;
    double u = velocity_behind_wave(p, depth);
    return depth + u * u / (2 * p->g) - (p->condition->value[0] - p->bed);
}

static double depth_outside(const rim_problem *p, double least) {
    double value = p->condition->value[0], guess = 1.01 * greater(least, p->inside.depth) + 1e-6;
    switch (p->condition->kind) {
    case RIM_LEVEL: return value - p->bed;
    case RIM_DEPTH: return value;
    case RIM_HEAD: return swi_rising_root(excess_head, p, least, guess);
    default: return swi_rising_root(outflow_shortfall, p, least, guess);
    }
}

/* The wave runs inwards, so the water behind it is the water at the face. An approximate flux
 * would let a jump lodge in the last cell. */
static rim_solution solve_by_characteristics(const rim_problem *p) {
    rim_kind kind = p->condition->kind;
    rim_solution s = {.inside = p->inside, .flow_is_set = true, .is_at_face = true};
    double least = free_outflow(p, &s.outside), depth = depth_outside(p, least);
    if (depth > least) {
        double u = velocity_behind_wave(p, depth);
        s.outside = (rim_water){depth, u, u < 0 ? 0 : p->inside.tangential};
    }
    s.flow = s.outside.depth * s.outside.outward;
    if (kind == RIM_FLOW || kind == RIM_NORMAL || kind == RIM_WEIR)
        s.flow =
            depth > least ? outflow_by_law(p, depth) : lesser(s.flow, outflow_by_law(p, least));
    return s;
}

/* An inflow loses the excess of its incoming invariant, at most until it stands still. */
static rim_solution solve_open(const double *value, rim_water inside, double g) {
    inside.depth = greater(0, inside.depth - value[0]);
    double excess = lesser(value[1], -2 * inside.outward);
    if (excess <= 0) return (rim_solution){.inside = inside, .outside = inside};
    double c = greater(0, sqrt(g * inside.depth) - excess / 4);
    rim_water outside = {c * c / g, inside.outward + excess / 2, inside.tangential};
    return (rim_solution){inside, outside, true, true, outside.depth * outside.outward};
}

rim_solution swi_rim_solve(const rim_condition *condition, rim_water inside, double bed,
                           double gravity) {
    const double *value = condition->value;
    switch (condition->kind) {
    case RIM_WALL:
    case RIM_PERIODIC:
        return (rim_solution){
            inside, {inside.depth, -inside.outward, inside.tangential}, .flow_is_set = true};
    case RIM_OPEN: return solve_open(value, inside, gravity);
    case RIM_STATE:
        return (rim_solution){.inside = inside, .outside = {value[0], value[1], value[2]}};
    default: return solve_by_characteristics(&(rim_problem){condition, inside, bed, gravity});
    }
}
