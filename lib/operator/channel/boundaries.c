/* Solves a channel's face sets by their rules, and limits them to the water that is there. */
#include "core/error.h"
#include "operator/channel/sweep.h"

INLINE const cell_faces *faces_at(const channel_strip *s, mesh_face at) {
    return &s->cells->face[at.side];
}

INLINE wetted wetted_at(const channel_strip *s, mesh_face at, double depth) {
    return wetted_near(&faces_at(s, at)->water_rows, at.cell, depth);
}

INLINE double outflow_at(const channel_strip *s, mesh_face at) {
    return outward_sign((int)at.side) * faces_at(s, at)->mass[at.cell];
}

INLINE void set_fluxes(const channel_strip *s, mesh_face at, double outflow, double momentum) {
    faces_at(s, at)->mass[at.cell] = outward_sign((int)at.side) * outflow;
    faces_at(s, at)->momentum[at.cell] = momentum;
}

INLINE boundary_problem problem_at(const channel_strip *s, mesh_face at) {
    const end_water *w = &faces_at(s, at)->water;
    const boundary_state inside = {w->depth[at.cell],
                                   outward_sign((int)at.side) * w->velocity[at.cell], 0};
    const wetted within = wetted_at(s, at, inside.depth);
    return (boundary_problem){.shape = s->op->channel->cells[at.cell].face_shape[at.side],
                              .inside = inside,
                              .within = within,
                              .c = celerity_against(velocity_profile_of(within),
                                                    celerity_of(within, s->with->gravity),
                                                    inside.outward),
                              .bed = s->cells->bed[at.cell] + w->bed_rise[at.cell],
                              .g = s->with->gravity};
}

static swe_status solve_by_flux(const channel_strip *s, mesh_face at,
                                const boundary_solution *solved) {
    face_water *faces = &s->work->faces;
    face_fluxes *found = &s->work->fluxes;
    for (int k = LEFT; k <= RIGHT; k++) {
        boundary_state w = k == LEFT ? solved->inside : solved->outside;
        faces->side[k].depth[0] = w.depth;
        faces->side[k].normal[0] = w.outward;
    }
    faces->step[0] = 0;
    swe_bed_batch steps;
    TRY(swi_treat_bed(s->with, 0, 1, NULL, faces, found, &steps));
    for (int k = LEFT; k <= RIGHT; k++) {
        const wetted w = wetted_at(s, at, faces->side[k].over[0]);
        fill_section(&faces->side[k], 0, w, s->with->gravity);
        s->work->excess_momentum[k][0] = add_profile(&faces->side[k], 0, velocity_profile_of(w));
    }
    TRY(swi_evaluate_flux(s->with, 0, 1, faces, found));
    found->momentum[LEFT][0] += s->work->excess_momentum[LEFT][0];
    set_fluxes(s, at, solved->flow_is_set ? 0 : found->mass[0], found->momentum[LEFT][0]);
    return SWE_OK;
}

static swe_status impose(const channel_strip *s, mesh_face at, const boundary_solution *solved) {
    if (!solved->is_at_face) return solve_by_flux(s, at, solved);
    const wetted outside = wetted_at(s, at, solved->outside.depth);
    const double thrust = outside.moment - wetted_at(s, at, solved->inside.depth).moment;
    set_fluxes(s, at, solved->flow,
               velocity_profile_of(outside).beta * solved->flow * solved->outside.outward +
                   s->with->gravity * thrust);
    return SWE_OK;
}

/* The critical velocity falls steeply over the banks, so a critical inflow would flood a steep
 * river's floodplain. It may come as fast as uniform flow, up to the celerity at the banks. */
static swe_status allow_uniform_inflow(const channel_strip *s, mesh_face at, boundary_problem *p) {
    double speed = 0;
    TRY(swi_channel_uniform_inflow(s, at.cell, (int)at.side, &speed));
    p->fastest_inflow = lesser(speed, swi_section_fastest_wave(p->shape, p->within, p->g));
    return SWE_OK;
}

typedef swe_status (*group_task)(const channel_strip *, const face_set *, size_t, face_group);

/* A subdomain holds all the cells of a group, or none. A periodic boundary is a plain face. */
INLINE swe_status on_groups(const channel_strip *s, group_task visit) {
    UNROLLED for (size_t n = 0; n < FACE_SETS; n++) {
        const face_set *set = s->with->sets[n];
        for (size_t k = 0; k < set->count; k++) {
            const face_group group = group_in(set, k);
            const mesh_face first = group.faces[0];
            if (is_own(s->with->within, first.cell) &&
                faces_at(s, first)->neighbour[first.cell] == NO_CELL)
                TRY(visit(s, set, k, group));
        }
    }
    return SWE_OK;
}

static swe_status solve(const channel_strip *s, const face_set *set, size_t k, face_group group) {
    boundary_problem *problems = s->op->problems;
    for (size_t n = 0; n < group.count; n++) problems[n] = problem_at(s, group.faces[n]);
    if (s->cells->is_compound && !set->conserves)
        TRY(allow_uniform_inflow(s, group.faces[0], problems));
    TRY(set->rule(set->context, k, group.count, problems, s->op->solutions));
    for (size_t n = 0; n < group.count; n++) TRY(impose(s, group.faces[n], &s->op->solutions[n]));
    return SWE_OK;
}

swe_status swi_channel_solve_boundaries(const channel_strip *s) { return on_groups(s, solve); }

static void pass_only(const channel_strip *s, mesh_face at, double share) {
    const cell_faces *face = faces_at(s, at);
    limit_face_flux(&face->mass[at.cell], &face->momentum[at.cell], share,
                    face->water.velocity[at.cell]);
}

/* Whichever of what comes and what leaves is greater is cut to the other, so no water is lost. */
static void balance(const channel_strip *s, face_group group) {
    double comes = 0, leaves = 0;
    for (size_t k = 0; k < group.count; k++) {
        comes += greater(0, outflow_at(s, group.faces[k]));
        leaves -= lesser(0, outflow_at(s, group.faces[k]));
    }
    for (size_t k = 0; k < group.count && comes != leaves; k++)
        if ((outflow_at(s, group.faces[k]) > 0) == (comes > leaves))
            pass_only(s, group.faces[k], lesser(comes, leaves) / greater(comes, leaves));
}

static swe_status limit(const channel_strip *s, const face_set *set, size_t k, face_group group) {
    for (const mesh_face *at = group.faces; at < group.faces + group.count; at++)
        if (outflow_at(s, *at) > 0) pass_only(s, *at, s->cells->outflow_share[at->cell]);
    if (set->conserves) balance(s, group);
    set->flow[k] = outflow_at(s, group.faces[0]);
    return SWE_OK;
}

swe_status swi_channel_limit_boundaries(const channel_strip *s) { return on_groups(s, limit); }
