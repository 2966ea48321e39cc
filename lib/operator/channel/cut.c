/* The face at a structure, whose discharge follows a law of the levels on its two sides. */
#include "core/root.h"
#include "operator/channel/links.h"

typedef struct {
    const channel_strip *strip;
    const cut *cut;
    double direction;
    swe_status *status;
} passage;

static rim_solution solve_for_outflow(const channel_strip *s, cell_end at, double outflow) {
    return solve(s, at, &(rim_condition){.kind = RIM_FLOW, .value = {outflow}});
}

/* How far a flow in the passage's direction exceeds what the law gives at the levels it causes. */
static double excess_flow(const void *context, double flow) {
    const passage *p = context;
    double level[2], by_law = 0;
    for (int k = LEFT; k <= RIGHT; k++) {
        cell_end at = side_of_cut(p->cut, k);
        level[k] =
            bed_at(p->strip, at) +
            solve_for_outflow(p->strip, at, outward_sign(at.end) * p->direction * flow).felt_depth;
    }
    if (*p->status == SWE_OK)
        *p->status = p->cut->law(p->cut->context, level[LEFT], level[RIGHT], &by_law);
    return *p->status == SWE_OK ? beyond_noise(flow - p->direction * by_law, flow) : 0;
}

swe_status swi_channel_solve_cut(const channel_strip *s, const cut *c) {
    swe_status status = SWE_OK;
    passage p = {s, c, 1, &status};
    double unhindered = -excess_flow(&p, 0);
    p.direction = unhindered < 0 ? -1 : 1;
    double flow = unhindered == 0 ? 0 : swi_rising_root(excess_flow, &p, 0, fabs(unhindered));
    const cell_end giver = side_of_cut(c, p.direction > 0 ? LEFT : RIGHT);
    const cell_end taker = side_of_cut(c, p.direction > 0 ? RIGHT : LEFT);
    rim_solution given = solve_for_outflow(s, giver, flow),
                 taken = solve_for_outflow(s, taker, -given.flow);
    taken.flow = -given.flow;
    impose(s, giver, &given);
    impose(s, taker, &taken);
    return status;
}
