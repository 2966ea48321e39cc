/* The rule of the structures' face set. A structure's discharge is that at which its law holds for
 * the water behind the waves that it sends out. */
#include "core/root.h"
#include "hydraulics/characteristics.h"
#include "hydraulics/openings.h"
#include "hydraulics/pumps.h"
#include "mesh/channel.h"

#include <float.h>

/* No structure gives the water energy. Heads that differ only by rounding are equal. */
double swi_lacking_head(const structure_type *law, const double *settings, const passage *p) {
    const double arrives = head_of(&p->from, p->gravity);
    const double lacks = greater(law->head(settings, p), head_of(&p->to, p->gravity)) - arrives;
    return fabs(lacks) <= 2 * DBL_EPSILON * fabs(arrives) ? 0 : lacks;
}

/* By how much the discharge exceeds what the structure passes (m³/s). It rises with the discharge,
 * and is infinite if the structure is shut. */
static swe_status find_excess(const structure *s, const passage *p, double *excess) {
    if (s->type->head) {
        *excess = p->admittance * swi_lacking_head(s->type, s->now, p);
        return SWE_OK;
    }
    const waterway *upstream = p->is_reversed ? &p->to : &p->from,
                   *downstream = p->is_reversed ? &p->from : &p->to;
    double given = s->law ? 0 : pump_discharge(s);
    if (s->law)
        TRY(swi_ask_law(s, p->gravity, s->time, surface_of(upstream), surface_of(downstream),
                        &given));
    *excess = p->discharge - (p->is_reversed ? -given : given);
    return SWE_OK;
}

typedef struct {
    const structure *structure;
    const boundary_problem *side; /* UPSTREAM and DOWNSTREAM of it */
    boundary_condition *outflow;  /* the condition of both */
    int giver;
    swe_status *status;
} flow_search;

static boundary_solution solve_side(const flow_search *p, int which, double flow) {
    p->outflow->value[0] = which == p->giver ? flow : -flow;
    return swi_solve_boundary(&p->side[which]);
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
static passage passage_of(const flow_search *p, double flow, const boundary_solution *given,
                          const boundary_solution *taken) {
    const boundary_problem *from = &p->side[p->giver];
    return (passage){.gravity = from->g,
                     .discharge = flow,
                     .is_reversed = p->giver == DOWNSTREAM,
                     .from = waterway_of(from, given),
                     .to = waterway_of(&p->side[1 - p->giver], taken),
                     .shooting_level =
                         arrives_whole(from, flow) ? from->bed + from->inside.depth : INFINITY,
                     .admittance = 0.5 * from->within.width * from->c};
}

static double excess_flow(const void *context, double flow) {
    const flow_search *p = context;
    const boundary_solution given = solve_side(p, p->giver, flow),
                            taken = solve_side(p, 1 - p->giver, flow);
    const passage tried = passage_of(p, flow, &given, &taken);
    double excess = 0;
    if (*p->status == SWE_OK) *p->status = find_excess(p->structure, &tried, &excess);
    return *p->status == SWE_OK ? beyond_noise(excess, flow) : 0;
}

/* Beside a gate that is all but shut the excess is huge, and false position would creep. */
static double bounded_excess(const void *context, double flow) {
    const flow_search *p = context;
    const boundary_problem *from = &p->side[p->giver];
    const double excess = excess_flow(p, flow), scale = from->within.area * from->c;
    return excess / (1 + fabs(excess) / scale);
}

/* The flow is seldom far from that of the water beside the structure. */
static bool finds_flow_nearby(flow_search *p, double *flow) {
    const double beside_it =
        0.5 * (arriving_flow(&p->side[UPSTREAM]) - arriving_flow(&p->side[DOWNSTREAM]));
    p->giver = beside_it < 0 ? DOWNSTREAM : UPSTREAM;
    const boundary_problem *from = &p->side[p->giver];
    if (beside_it == 0 || from->inside.depth <= DRY_DEPTH) return false;
    *flow = arriving_flow(from);
    if (arrives_whole(from, *flow) && excess_flow(p, *flow) <= 0) return true;
    const double size = fabs(beside_it);
    const root_guess guess = {size, excess_flow(p, size), 1, 0.5 * size};
    return swi_root_nearby(excess_flow, p, guess, flow);
}

static double find_flow(flow_search *p) {
    double flow = 0;
    if (finds_flow_nearby(p, &flow)) return flow;
    for (p->giver = UPSTREAM; p->giver <= DOWNSTREAM; p->giver++) {
        if (p->side[p->giver].inside.depth <= DRY_DEPTH) continue;
        const double wanted = -excess_flow(p, 0);
        if (wanted > 0) return swi_rising_root(bounded_excess, p, 0, wanted);
    }
    p->giver = UPSTREAM;
    return 0;
}

/* A jet that sweeps the tailwater away is itself the water at the face. */
static void send_jet(const flow_search *p, double flow, const boundary_solution *given,
                     boundary_solution *taken) {
    const boundary_problem *from = &p->side[p->giver];
    const passage passed = passage_of(p, given->flow, given, taken);
    const boundary_state arrives = arrives_whole(from, flow) ? from->inside : given->outside;
    const double head =
        from->bed + arrives.depth +
        kinetic_head(swi_section_at(from->shape, arrives.depth), arrives.outward, from->g);
    const jet launched = p->structure->type->launch(p->structure->now, &passed, head);
    waterway swept;
    if (swi_jet_sweeps(&passed, launched, &swept))
        taken->outside = (boundary_state){swept.water.depth, -swept.speed, 0};
}

static swe_status solve_structure(const void *set, size_t group, size_t count,
                                  boundary_problem *problems, boundary_solution *solved) {
    swe_status status = SWE_OK;
    boundary_condition outflow = {.kind = BC_FLOW};
    flow_search p = {&((const structure_set *)set)->all[group], problems, &outflow, UPSTREAM,
                     &status};
    for (size_t k = 0; k < count; k++) problems[k].condition = &outflow;
    const double flow = find_flow(&p);
    boundary_solution *given = &solved[p.giver], *taken = &solved[1 - p.giver];
    *given = solve_side(&p, p.giver, flow);
    *taken = solve_side(&p, 1 - p.giver, given->flow);
    taken->flow = -given->flow;
    if (given->flow > 0 && p.structure->type->head) send_jet(&p, flow, given, taken);
    return status;
}

double swi_structure_sill(const structure *s, double gravity) {
    if (s->type == &swi_bridge) return -INFINITY;
    const section *shape = &swi_unit_section;
    const waterway dry = {shape, s->now[0], swi_section_at(shape, 0), 0};
    const passage still = {.gravity = gravity, .from = dry, .to = dry, .shooting_level = INFINITY};
    return s->type->head ? s->type->head(s->now, &still) : INFINITY;
}

swe_status swi_structures_prepare(structure_set *set, size_t first_entry) {
    face_set *pairs = &set->faces;
    const size_t count = set->is_taken ? set->count : 0;
    TRY(swi_structures_check(set));
    set->first_entry = first_entry;
    free_owned(&pairs->owned);
    *pairs = (face_set){"structures", solve_structure, set, true, count, .size = ENDS};
    OWN_ITEMS(&pairs->owned, pairs->faces, ENDS * count);
    OWN_ITEMS(&pairs->owned, pairs->flow, count);
    OWN_ITEMS(&pairs->owned, pairs->meters, count);
    TRY(pairs->owned.status);
    for (size_t k = 0; k < count; k++) {
        const structure *s = &set->all[k];
        pairs->faces[ENDS * k] = (mesh_face){(uint32_t)s->cell, DOWNSTREAM};
        pairs->faces[ENDS * k + 1] = (mesh_face){(uint32_t)s->cell + 1, UPSTREAM};
        pairs->meters[pairs->meter_count++] = (flow_meter){k, first_entry + k};
    }
    return SWE_OK;
}
