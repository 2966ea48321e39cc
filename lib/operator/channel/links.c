/* Boundaries, junctions and structures. Each of their faces is solved by characteristics, so that
 * the condition holds for the water behind the waves that it sends out. That makes even the
 * stiffest law stable at the ordinary step. */
#include "core/error.h"
#include "core/root.h"
#include "operator/channel/sweep.h"

static cell_face *face_at(const channel_strip *s, cell_end at) {
    return &s->op->cells[at.cell].face[at.end];
}

static const section *shape_at(const channel_strip *s, cell_end at) {
    return s->op->channel->cells[at.cell].face_shape[at.end];
}

static double bed_at(const channel_strip *s, cell_end at) {
    return s->op->channel->mesh.bed[at.cell] + face_at(s, at)->bed_rise;
}

static double outflow_at(const channel_strip *s, cell_end at) {
    return outward_sign(at.end) * face_at(s, at)->mass;
}

static rim_solution solve(const channel_strip *s, cell_end at, const rim_condition *condition) {
    const cell_face *face = face_at(s, at);
    return swi_rim_solve(condition,
                         (rim_water){face->depth, outward_sign(at.end) * face->velocity, 0},
                         shape_at(s, at), bed_at(s, at), s->with->gravity);
}

static rim_solution solve_for_outflow(const channel_strip *s, cell_end at, double outflow) {
    return solve(s, at, &(rim_condition){.kind = RIM_FLOW, .value = {outflow}});
}

static void impose(const channel_strip *s, cell_end at, const rim_solution *solved) {
    const section *shape = shape_at(s, at);
    double thrust = swi_section_at(shape, solved->outside.depth).moment -
                    swi_section_at(shape, solved->inside.depth).moment;
    face_at(s, at)->mass = outward_sign(at.end) * solved->flow;
    face_at(s, at)->momentum = solved->flow * solved->outside.outward + s->with->gravity * thrust;
}

static swe_status solve_by_flux(const channel_strip *s, cell_end at, const rim_solution *solved) {
    face_water *faces = &s->work->faces;
    face_fluxes *found = &s->work->fluxes;
    for (int k = LEFT; k <= RIGHT; k++) {
        rim_water w = k == LEFT ? solved->inside : solved->outside;
        faces->side[k].depth[0] = w.depth;
        faces->side[k].normal[0] = w.outward;
    }
    faces->step[0] = solved->step;
    swe_bed_batch steps;
    TRY(swi_treat_bed(s->with, 0, 1, NULL, faces, found, &steps));
    for (int k = LEFT; k <= RIGHT; k++)
        fill_section(&faces->side[k], 0, shape_at(s, at), &(uint32_t){0}, s->with->gravity);
    TRY(swi_evaluate_flux(s->with, 0, 1, faces, found));
    face_at(s, at)->mass = solved->flow_is_set ? 0 : outward_sign(at.end) * found->mass[0];
    face_at(s, at)->momentum = found->momentum[LEFT][0];
    return SWE_OK;
}

static cell_end end_of_rim(const rim_face *face) {
    return (cell_end){face->cell, face->normal_x < 0 ? UPSTREAM : DOWNSTREAM};
}

static swe_status solve_boundary(const channel_strip *s, size_t rim) {
    const rim_condition *condition = &s->job->conditions[rim];
    if (condition->kind == RIM_PERIODIC) return SWE_OK;
    const cell_end at = end_of_rim(&s->op->channel->mesh.rim[rim]);
    rim_solution solved = solve(s, at, condition);
    const reach_cell *own = &s->op->cells[at.cell];
    double slope = outward_sign(at.end) * own->level_slope * own->per_length *
                   s->op->channel->mesh.rim[rim].spacing;
    solved.step = step_beyond(condition, &solved, slope);
    if (!solved.is_at_face) return solve_by_flux(s, at, &solved);
    impose(s, at, &solved);
    return SWE_OK;
}

typedef struct {
    const channel_strip *strip;
    const cell_end *ends;
    size_t count;
    double fastest_inflow;
} meeting;

static rim_solution solve_at_level(const meeting *m, size_t k, double level) {
    return solve(
        m->strip, m->ends[k],
        &(rim_condition){.kind = RIM_LEVEL, .value = {level}, .fastest_inflow = m->fastest_inflow});
}

static double net_outflow(const void *context, double level) {
    const meeting *m = context;
    double outflow = 0;
    for (size_t k = 0; k < m->count; k++) outflow -= solve_at_level(m, k, level).flow;
    return outflow;
}

/* One level for all branches, at which as much leaves as comes. Water may leave as fast as it
 * comes on average, so that a supercritical flow passes through. */
static void solve_junction(const channel_strip *s, const junction *j) {
    meeting m = {s, s->op->channel->joined + j->first, j->count, 0};
    double lowest = INFINITY, highest = -INFINITY, arriving = 0;
    for (size_t k = 0; k < m.count; k++) {
        const cell_face *face = face_at(s, m.ends[k]);
        double speed = greater(0, outward_sign(m.ends[k].end) * face->velocity);
        double discharge = speed * swi_section_at(shape_at(s, m.ends[k]), face->depth).area;
        arriving += discharge;
        m.fastest_inflow += discharge * speed;
        lowest = lesser(lowest, bed_at(s, m.ends[k]));
        highest = greater(highest, bed_at(s, m.ends[k]) + face->depth);
    }
    m.fastest_inflow /= greater(TINY, arriving);
    double level = swi_rising_root(net_outflow, &m, lowest, highest + 1e-6);
    for (size_t k = 0; k < m.count; k++) {
        rim_solution solved = solve_at_level(&m, k, level);
        impose(s, m.ends[k], &solved);
    }
}

typedef struct {
    const channel_strip *strip;
    const cut *cut;
    double direction;
    swe_status *status;
} passage;

static cell_end side_of_cut(const cut *c, int which) {
    return which == LEFT ? (cell_end){c->cell, DOWNSTREAM} : (cell_end){c->cell + 1, UPSTREAM};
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
    return *p->status == SWE_OK ? flow - p->direction * by_law : 0;
}

static swe_status solve_cut(const channel_strip *s, const cut *c) {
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

swe_status swi_channel_solve_links(const channel_strip *s) {
    const channel *c = s->op->channel;
    for (size_t k = 0; k < c->mesh.rim_count; k++) TRY(solve_boundary(s, k));
    for (size_t k = 0; k < c->junction_count; k++) solve_junction(s, &c->junctions[k]);
    for (size_t k = 0; k < s->with->cut_count; k++) TRY(solve_cut(s, &s->with->cuts[k]));
    return SWE_OK;
}

static void limit_outflow(const channel_strip *s, cell_end at) {
    if (outflow_at(s, at) > 0)
        hold_back(face_at(s, at), s->op->cells[at.cell].share, face_at(s, at)->velocity);
}

/* Whichever of what comes and what leaves is greater is cut to the other, so no water is lost. */
static void balance(const channel_strip *s, const cell_end *ends, size_t count) {
    double comes = 0, leaves = 0;
    for (size_t k = 0; k < count; k++) {
        limit_outflow(s, ends[k]);
        comes += greater(0, outflow_at(s, ends[k]));
        leaves -= lesser(0, outflow_at(s, ends[k]));
    }
    for (size_t k = 0; k < count && comes != leaves; k++)
        if ((outflow_at(s, ends[k]) > 0) == (comes > leaves))
            hold_back(face_at(s, ends[k]), lesser(comes, leaves) / greater(comes, leaves),
                      face_at(s, ends[k])->velocity);
}

swe_status swi_channel_limit_links(const channel_strip *s) {
    const channel *c = s->op->channel;
    for (size_t k = 0; k < c->mesh.rim_count; k++) {
        if (s->job->conditions[k].kind == RIM_PERIODIC) continue;
        limit_outflow(s, end_of_rim(&c->mesh.rim[k]));
        s->job->rim_flow[k] = outflow_at(s, end_of_rim(&c->mesh.rim[k]));
    }
    for (size_t k = 0; k < c->junction_count; k++)
        balance(s, c->joined + c->junctions[k].first, c->junctions[k].count);
    for (size_t k = 0; k < s->with->cut_count; k++) {
        cut *one = &s->with->cuts[k];
        const cell_end sides[] = {side_of_cut(one, LEFT), side_of_cut(one, RIGHT)};
        balance(s, sides, 2);
        one->flow = face_at(s, sides[LEFT])->mass;
    }
    return SWE_OK;
}
