/* The face at a structure, whose discharge follows a law of the levels on its two sides. */
#include "core/root.h"
#include "operator/channel/links.h"

typedef struct {
    const cut *cut;
    rim_problem side[2];
    rim_condition *outflow; /* the condition of both */
    double direction;
    swe_status *status;
} passage;

/* For a flow in the passage's direction. */
static rim_solution solve_side(const passage *p, int which, double flow) {
    p->outflow->value[0] = (which == LEFT ? p->direction : -p->direction) * flow;
    return swi_rim_solve_posed(&p->side[which]);
}

/* How far such a flow exceeds what the law gives at the levels that it causes. */
static double excess_flow(const void *context, double flow) {
    const passage *p = context;
    double level[2], by_law = 0;
    for (int k = LEFT; k <= RIGHT; k++)
        level[k] = p->side[k].bed + solve_side(p, k, flow).felt_depth;
    if (*p->status == SWE_OK)
        *p->status = p->cut->law(p->cut->context, level[LEFT], level[RIGHT], &by_law);
    return *p->status == SWE_OK ? beyond_noise(flow - p->direction * by_law, flow) : 0;
}

/* The flow is seldom far from that of the water beside the structure. */
static double find_flow(passage *p) {
    const double beside_it = 0.5 * (p->side[LEFT].within.area * p->side[LEFT].inside.outward -
                                    p->side[RIGHT].within.area * p->side[RIGHT].inside.outward);
    double flow = 0;
    if (beside_it != 0) {
        p->direction = beside_it < 0 ? -1 : 1;
        const double size = fabs(beside_it);
        const root_guess guess = {size, excess_flow(p, size), 1, 0.5 * size};
        if (swi_root_nearby(excess_flow, p, guess, &flow)) return flow;
    }
    p->direction = 1;
    const double unhindered = -excess_flow(p, 0);
    p->direction = unhindered < 0 ? -1 : 1;
    return unhindered == 0 ? 0 : swi_rising_root(excess_flow, p, 0, fabs(unhindered));
}

swe_status swi_channel_solve_cut(const channel_strip *s, const cut *c) {
    swe_status status = SWE_OK;
    rim_condition outflow = {.kind = RIM_FLOW};
    passage p = {c,
                 {problem_at(s, side_of_cut(c, LEFT)), problem_at(s, side_of_cut(c, RIGHT))},
                 &outflow,
                 1,
                 &status};
    p.side[LEFT].condition = p.side[RIGHT].condition = &outflow;
    const double flow = find_flow(&p);
    const int giver = p.direction > 0 ? LEFT : RIGHT, taker = 1 - giver;
    rim_solution given = solve_side(&p, giver, flow), taken = solve_side(&p, taker, given.flow);
    taken.flow = -given.flow;
    impose(s, side_of_cut(c, giver), &given);
    impose(s, side_of_cut(c, taker), &taken);
    return status;
}
