/* Boundaries by characteristics. The water outside a face is joined to the water inside by the one
 * wave that runs into the domain, which leaves one unknown, its depth, for the condition to fix.
 * Where no such wave can enter, the water leaves freely and the condition has no say. */
#include "hydraulics/characteristics.h"

#include "core/root.h"

/* The depths that are tried lie near the one inside. */
INLINE wetted wetted_at(const boundary_problem *p, double depth) {
    return section_near(p->shape, depth, (size_t)(p->within.row - p->shape->rows));
}

/* Just over its banks a section without zones has slow waves. An inflow held to their speed would
 * stay over the banks, though the channel alone could carry it. */
static double fastest_inflow(const boundary_problem *p, wetted w) {
    const double critical = is_over_floodplain(w) ? critical_velocity_of(w, p->g)
                                                  : swi_section_fastest_wave(p->shape, w, p->g);
    return greater(critical, p->fastest_inflow);
}

/* The velocity of the water `w` behind a wave that runs against the velocity u of the water `in`,
 * whose celerity is c. Across a rarefaction du = −g dh / c, which the mean of c integrates exactly
 * in a rectangle or a triangle. Across a bore Δu² = ΔP ΔA / (A₁ A₂). */
INLINE double velocity_behind(double g, wetted in, double c, double u, wetted w) {
    if (is_over_floodplain(in) || is_over_floodplain(w))
        return swi_velocity_behind_jump(in, u, w, g);
    if (w.depth <= in.depth) return u + 2 * g * (in.depth - w.depth) / (c + celerity_of(w, g));
    return u - sqrt(g * fabs((w.moment - in.moment) * (w.area - in.area)) / (w.area * in.area));
}

/* The outward velocity behind the entering wave. One condition cannot fix an inflow beyond the
 * critical. */
INLINE double velocity_behind_wave(const boundary_problem *p, wetted w) {
    if (p->within.depth <= DRY_DEPTH) return -fastest_inflow(p, w);
    const double u = velocity_behind(p->g, p->within, p->c, p->inside.outward, w);
    return u >= -critical_velocity_of(w, p->g) ? u : greater(-fastest_inflow(p, w), u);
}

/* The outward velocity behind a wave that leaves into the water beyond. Dry land sets no bound. */
INLINE double velocity_into(const section *shape, double g, boundary_state beyond, wetted w) {
    if (beyond.depth <= DRY_DEPTH) return INFINITY;
    const wetted there = section_near(shape, beyond.depth, (size_t)(w.row - shape->rows));
    return -velocity_behind(g, there, celerity_of(there, g), -beyond.outward, w);
}

/* The water leaves no faster than either body outside lets it. Only the sea gives any back. */
INLINE double velocity_when_open(const boundary_problem *p, wetted w) {
    const double ample = 2 * (celerity_of(w, p->g) + p->c + fabs(p->inside.outward));
    if (p->condition->kind == BC_SEA) {
        const double *given = p->condition->value;
        return lesser(ample, velocity_into(p->shape, p->g,
                                           (boundary_state){given[0] - p->bed, given[2], 0}, w));
    }
    const outer_water *outside = p->condition->outside;
    boundary_state sea = outside->sea;
    if (!isnan(outside->sea_level)) sea.depth = outside->sea_level - p->bed;
    double u = velocity_into(p->shape, p->g, sea, w);
    if (u > sea.outward) u = sea.outward + p->condition->value[1] * (u - sea.outward);
    u = lesser(ample, u + (p->condition->follows_river ? outside->drift : 0));
    if (p->condition->follows_river)
        return lesser(u, greater(0, velocity_into(p->shape, p->g, outside->river, w)));
    const double uniform = p->condition->value[0];
    return isinf(uniform) ? u : lesser(u, uniform * sqrt(radius_of(w)));
}

static double below_critical(const void *problem, double depth) {
    const boundary_problem *p = problem;
    wetted w = wetted_at(p, depth);
    return critical_velocity_of(w, p->g) - velocity_behind_wave(p, w);
}

/* The speed into the domain of a bore up to this depth. */
static double bore_speed(const void *problem, double depth) {
    const boundary_problem *p = problem;
    wetted w = wetted_at(p, depth), in = p->within;
    return sqrt(p->g * (w.moment - in.moment) / (w.area - in.area) * w.area / in.area) -
           p->inside.outward;
}

/* The depth of a free outflow, and the least that can be felt from inside: the critical depth in
 * the rarefaction, or for a supercritical outflow the depth conjugate to it. */
static double free_outflow(const boundary_problem *p, boundary_state *outside) {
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

static bool meets_water(condition_kind kind) { return kind == BC_OPEN || kind == BC_SEA; }

static bool is_law(condition_kind kind) {
    return kind == BC_FLOW || kind == BC_RATED || kind == BC_NORMAL || kind == BC_WEIR;
}

INLINE double outflow_by_law(const boundary_problem *p, wetted w) {
    const boundary_condition *law = p->condition;
    if (law->kind == BC_FLOW) return law->value[0];
    if (law->kind == BC_RATED) return law->rating(law->curve, p->bed + w.depth);
    if (law->kind == BC_NORMAL) return law->value[0] * w.area * sqrt(radius_of(w));
    /* A sharp crest: the mean velocity over it is (2/3) C_d √(2 g H). */
    wetted dead = wetted_at(p, clamp(law->value[0] - p->bed, 0, w.depth));
    return 2.0 / 3 * law->value[1] * sqrt(2 * p->g * (w.depth - dead.depth)) * (w.area - dead.area);
}

static bool sets_depth(condition_kind kind) {
    return kind == BC_LEVEL || kind == BC_STAGE || kind == BC_DEPTH;
}

static double given_depth(const boundary_problem *p) {
    return p->condition->value[0] - (p->condition->kind == BC_DEPTH ? 0 : p->bed);
}

INLINE double excess_of(const boundary_problem *p, wetted w, double u) {
    if (meets_water(p->condition->kind)) return velocity_when_open(p, w) - u;
    if (p->condition->kind != BC_HEAD) return outflow_by_law(p, w) - w.area * u;
    return w.depth + u * u / (2 * p->g) - (p->condition->value[0] - p->bed);
}

/* Rises with the depth outside, and is zero where the condition is met. */
static double excess(const void *problem, double depth) {
    const boundary_problem *p = problem;
    if (sets_depth(p->condition->kind)) return depth - given_depth(p);
    const wetted w = wetted_at(p, depth);
    return excess_of(p, w, velocity_behind_wave(p, w));
}

static double depth_outside(const boundary_problem *p, double least) {
    if (sets_depth(p->condition->kind)) return given_depth(p);
    return swi_rising_root(excess, p, least, 1.01 * greater(least, p->inside.depth) + 1e-6);
}

/* Nearly always the water is subcritical, and all but meets the condition already. A weak wave
 * lowers the outflow by B (c − u) for each metre of depth. */
static bool finds_weak_wave(const boundary_problem *p, double *depth) {
    const double h = p->inside.depth, u = p->inside.outward, reach = WEAK_WAVE * h;
    if (!(h - reach > DRY_DEPTH && fabs(u) < p->c)) return false;
    if (sets_depth(p->condition->kind)) {
        *depth = given_depth(p);
        return fabs(*depth - h) <= reach;
    }
    const condition_kind kind = p->condition->kind;
    const double slope = meets_water(kind)
                             ? 2 * p->g / p->c
                             : (p->c - u) * (kind == BC_HEAD ? 1 / p->c : p->within.width);
    return swi_root_nearby(excess, p, (root_guess){h, excess_of(p, p->within, u), slope, reach},
                           depth);
}

/* The wave runs inwards, so the water behind it is the water at the face. An approximate flux
 * would let a jump lodge in the last cell. */
INLINE boundary_solution at_face(const boundary_problem *p, boundary_state outside, double flow,
                                 double felt) {
    return (boundary_solution){.inside = p->inside,
                               .outside = outside,
                               .flow_is_set = true,
                               .is_at_face = true,
                               .flow = flow,
                               .felt_depth = felt};
}

INLINE boundary_solution held(const boundary_problem *p, wetted w, double u) {
    const bool is_open = p->condition->kind == BC_OPEN;
    if (meets_water(p->condition->kind)) u = velocity_when_open(p, w);
    const double brought = is_open ? p->condition->outside->sea.tangential : 0;
    return at_face(p, (boundary_state){w.depth, u, u < 0 ? brought : p->inside.tangential},
                   is_law(p->condition->kind) ? outflow_by_law(p, w) : w.area * u, w.depth);
}

static boundary_solution solve_any_wave(const boundary_problem *p) {
    boundary_state outside = p->inside;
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

static boundary_solution solve_by_characteristics(const boundary_problem *p) {
    double depth = 0;
    if (!finds_weak_wave(p, &depth)) return solve_any_wave(p);
    const wetted w = wetted_at(p, depth);
    const double u = velocity_behind_wave(p, w);
    return u < critical_velocity_of(w, p->g) ? held(p, w, u) : solve_any_wave(p);
}

/* An inflow that is faster than the water outside pays for that speed with its level, by
 * Bernoulli's law. Otherwise a jet could draw on the boundary's energy for ever. */
static boundary_solution solve_stage(const boundary_problem *p) {
    const boundary_solution solved = solve_by_characteristics(p);
    const double approach = p->condition->value[1];
    if (solved.outside.outward >= -approach) return solved;
    const boundary_condition head = {
        .kind = BC_HEAD, .value = {p->bed + given_depth(p) + approach * approach / (2 * p->g)}};
    boundary_problem by_head = *p;
    by_head.condition = &head;
    by_head.fastest_inflow = 0;
    return solve_by_characteristics(&by_head);
}

boundary_solution swi_solve_boundary(const boundary_problem *p) {
    const condition_kind kind = p->condition->kind;
    const double *value = p->condition->value;
    if (kind == BC_WALL || kind == BC_PERIODIC) return at_wall(p->inside);
    if (kind == BC_STATE)
        return (boundary_solution){.inside = p->inside, .outside = {value[0], value[1], value[2]}};
    return kind == BC_STAGE || kind == BC_DEPTH ? solve_stage(p) : solve_by_characteristics(p);
}

typedef struct {
    const section *shape;
    boundary_state beyond;
    double flow, g;
} outflow_problem;

static double spare_velocity(const void *problem, double depth) {
    const outflow_problem *p = problem;
    const wetted w = swi_section_at(p->shape, greater(DRY_DEPTH, depth));
    return lesser(critical_velocity_of(w, p->g), velocity_into(p->shape, p->g, p->beyond, w)) -
           p->flow / w.area;
}

boundary_state swi_state_behind_outflow(const section *shape, boundary_state beyond, double flow,
                                        double gravity) {
    const outflow_problem p = {shape, beyond, flow, gravity};
    const double h = beyond.depth, c = celerity_of(swi_section_at(shape, h), gravity);
    double depth = 0;
    if (h <= DRY_DEPTH ||
        !swi_root_nearby(spare_velocity, &p,
                         (root_guess){h, spare_velocity(&p, h),
                                      gravity * (c + beyond.outward) / (c * c), WEAK_WAVE * h},
                         &depth))
        depth = swi_rising_root(spare_velocity, &p, 0, h + 1e-3);
    if (depth <= DRY_DEPTH) return (boundary_state){0};
    return (boundary_state){depth, flow / swi_section_at(shape, depth).area, 0};
}
