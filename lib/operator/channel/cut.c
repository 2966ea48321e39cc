/* The face at a structure. Its discharge is that at which the structure's law holds for the water
 * behind the waves that it sends out. */
#include "core/root.h"
#include "operator/channel/links.h"

typedef struct {
    const cut *cut;
    boundary_problem side[2];
    boundary_condition *outflow; /* the condition of both */
    int giver;
    swe_status *status;
} cut_problem;

static boundary_solution solve_side(const cut_problem *p, int which, double flow) {
    p->outflow->value[0] = which == p->giver ? flow : -flow;
    return swi_solve_posed_boundary(&p->side[which]);
}

static waterway waterway_of(const boundary_problem *end, const boundary_solution *solved) {
    const wetted w =
        section_near(end->shape, solved->felt_depth, (size_t)(end->within.row - end->shape->rows));
    return (waterway){end->shape, end->bed, w, fabs(solved->flow) / greater(TINY, w.area)};
}

static double arriving_flow(const boundary_problem *end) {
    return end->within.area * end->inside.outward;
}

/* Whether a supercritical stream reaches the face without a jump. */
static bool arrives_whole(const boundary_problem *end, double flow) {
    return end->inside.depth > DRY_DEPTH && end->inside.outward >= end->c &&
           flow >= arriving_flow(end);
}

/* A weak wave changes a side's flow by B c for each metre of level. */
static passage passage_of(const cut_problem *p, double flow, const boundary_solution *given,
                          const boundary_solution *taken) {
    const boundary_problem *from = &p->side[p->giver];
    return (passage){.gravity = from->g,
                     .discharge = flow,
                     .is_reversed = p->giver == RIGHT,
                     .from = waterway_of(from, given),
                     .to = waterway_of(&p->side[1 - p->giver], taken),
                     .shooting_level =
                         arrives_whole(from, flow) ? from->bed + from->inside.depth : INFINITY,
                     .admittance = 0.5 * from->within.width * from->c};
}

static double excess_flow(const void *context, double flow) {
    const cut_problem *p = context;
    const boundary_solution given = solve_side(p, p->giver, flow),
                            taken = solve_side(p, 1 - p->giver, flow);
    const passage tried = passage_of(p, flow, &given, &taken);
    double excess = 0;
    if (*p->status == SWE_OK) *p->status = p->cut->law->excess(p->cut->context, &tried, &excess);
    return *p->status == SWE_OK ? beyond_noise(excess, flow) : 0;
}

/* Beside a gate that is all but shut the excess is huge, and false position would creep. */
static double bounded_excess(const void *context, double flow) {
    const cut_problem *p = context;
    const boundary_problem *from = &p->side[p->giver];
    const double excess = excess_flow(p, flow), scale = from->within.area * from->c;
    return excess / (1 + fabs(excess) / scale);
}

/* The flow is seldom far from that of the water beside the structure. */
static bool finds_flow_nearby(cut_problem *p, double *flow) {
    const double beside_it = 0.5 * (arriving_flow(&p->side[LEFT]) - arriving_flow(&p->side[RIGHT]));
    p->giver = beside_it < 0 ? RIGHT : LEFT;
    const boundary_problem *from = &p->side[p->giver];
    if (beside_it == 0 || from->inside.depth <= DRY_DEPTH) return false;
    *flow = arriving_flow(from);
    if (arrives_whole(from, *flow) && excess_flow(p, *flow) <= 0) return true;
    const double size = fabs(beside_it);
    const root_guess guess = {size, excess_flow(p, size), 1, 0.5 * size};
    return swi_root_nearby(excess_flow, p, guess, flow);
}

static double find_flow(cut_problem *p) {
    double flow = 0;
    if (finds_flow_nearby(p, &flow)) return flow;
    for (p->giver = LEFT; p->giver <= RIGHT; p->giver++) {
        if (p->side[p->giver].inside.depth <= DRY_DEPTH) continue;
        const double wanted = -excess_flow(p, 0);
        if (wanted > 0) return swi_rising_root(bounded_excess, p, 0, wanted);
    }
    p->giver = LEFT;
    return 0;
}

/* A jet that sweeps the tailwater away is itself the water at the face. */
static void send_jet(const cut_problem *p, double flow, const boundary_solution *given,
                     boundary_solution *taken) {
    const boundary_problem *from = &p->side[p->giver];
    const passage passed = passage_of(p, given->flow, given, taken);
    const boundary_state arrives = arrives_whole(from, flow) ? from->inside : given->outside;
    const double head =
        from->bed + arrives.depth +
        kinetic_head(swi_section_at(from->shape, arrives.depth), arrives.outward, from->g);
    jet launched;
    waterway swept;
    if (!p->cut->law->launch(p->cut->context, &passed, head, &launched)) return;
    if (swi_jet_sweeps(&passed, launched, &swept))
        taken->outside = (boundary_state){swept.water.depth, -swept.speed, 0};
}

swe_status swi_channel_solve_cut(const channel_strip *s, const cut *c) {
    swe_status status = SWE_OK;
    boundary_condition outflow = {.kind = BC_FLOW};
    cut_problem p = {c,
                     {problem_at(s, side_of_cut(c, LEFT)), problem_at(s, side_of_cut(c, RIGHT))},
                     &outflow,
                     LEFT,
                     &status};
    p.side[LEFT].condition = p.side[RIGHT].condition = &outflow;
    const double flow = find_flow(&p);
    const int giver = p.giver, taker = 1 - giver;
    boundary_solution given = solve_side(&p, giver, flow),
                      taken = solve_side(&p, taker, given.flow);
    taken.flow = -given.flow;
    if (given.flow > 0) send_jet(&p, flow, &given, &taken);
    impose(s, side_of_cut(c, giver), &given);
    impose(s, side_of_cut(c, taker), &taken);
    return status;
}
