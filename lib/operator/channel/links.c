/* Solves the boundaries, junctions and structures, and limits them to the water that is there. */
#include "operator/channel/links.h"

#include "core/error.h"

static swe_status solve_by_flux(const channel_strip *s, cell_end at,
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

/* A subdomain holds all the cells of a junction or a structure, or none. */
static bool is_swept(const channel_strip *s, cell_end at) {
    return is_own(s->with->within, at.cell);
}

static cell_end end_of_boundary(const boundary_face *face) {
    return (cell_end){face->cell, face->normal_x < 0 ? UPSTREAM : DOWNSTREAM};
}

/* The critical velocity falls steeply over the banks, so a critical inflow would flood a steep
 * river's floodplain. It may come as fast as uniform flow, up to the celerity at the banks. */
static swe_status allow_uniform_inflow(const channel_strip *s, cell_end at,
                                       boundary_condition *posed) {
    const boundary_problem p = problem_at(s, at);
    double speed = 0;
    TRY(swi_channel_uniform_inflow(s, at.cell, at.end, &speed));
    posed->fastest_inflow = greater(
        posed->fastest_inflow, lesser(speed, swi_section_fastest_wave(p.shape, p.within, p.g)));
    return SWE_OK;
}

static swe_status solve_boundary(const channel_strip *s, size_t boundary_index) {
    const boundary_condition *condition = &s->job->conditions[boundary_index];
    const cell_end at = end_of_boundary(&s->op->channel->mesh.boundary_faces[boundary_index]);
    if (condition->kind == BC_PERIODIC || !is_swept(s, at)) return SWE_OK;
    boundary_condition posed = *condition;
    if (s->cells->is_compound) TRY(allow_uniform_inflow(s, at, &posed));
    const boundary_solution solved = solve(s, at, &posed);
    if (!solved.is_at_face) return solve_by_flux(s, at, &solved);
    impose(s, at, &solved);
    return SWE_OK;
}

swe_status swi_channel_solve_links(const channel_strip *s) {
    const channel *c = s->op->channel;
    for (size_t k = 0; k < c->mesh.boundary_face_count; k++) TRY(solve_boundary(s, k));
    for (size_t k = 0; k < c->junction_count; k++)
        if (is_swept(s, c->joined[c->junctions[k].first]))
            swi_channel_solve_junction(s, &c->junctions[k]);
    for (size_t k = 0; k < s->with->cut_count; k++)
        if (is_swept(s, side_of_cut(&s->with->cuts[k], LEFT)))
            TRY(swi_channel_solve_cut(s, &s->with->cuts[k]));
    return SWE_OK;
}

static void pass_only(const channel_strip *s, cell_end at, double share) {
    const cell_faces *face = faces_at(s, at);
    limit_face_flux(&face->mass[at.cell], &face->momentum[at.cell], share,
                    face->water.velocity[at.cell]);
}

static void limit_outflow(const channel_strip *s, cell_end at) {
    if (outflow_at(s, at) > 0) pass_only(s, at, s->cells->outflow_share[at.cell]);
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
            pass_only(s, ends[k], lesser(comes, leaves) / greater(comes, leaves));
}

swe_status swi_channel_limit_links(const channel_strip *s) {
    const channel *c = s->op->channel;
    for (size_t k = 0; k < c->mesh.boundary_face_count; k++) {
        const cell_end at = end_of_boundary(&c->mesh.boundary_faces[k]);
        if (s->job->conditions[k].kind == BC_PERIODIC || !is_swept(s, at)) continue;
        limit_outflow(s, at);
        s->job->boundary_flow[k] = outflow_at(s, at);
    }
    for (size_t k = 0; k < c->junction_count; k++)
        if (is_swept(s, c->joined[c->junctions[k].first]))
            balance(s, c->joined + c->junctions[k].first, c->junctions[k].count);
    for (size_t k = 0; k < s->with->cut_count; k++) {
        cut *one = &s->with->cuts[k];
        const cell_end sides[] = {side_of_cut(one, LEFT), side_of_cut(one, RIGHT)};
        if (!is_swept(s, sides[LEFT])) continue;
        balance(s, sides, 2);
        one->flow = outflow_at(s, sides[LEFT]);
    }
    return SWE_OK;
}
