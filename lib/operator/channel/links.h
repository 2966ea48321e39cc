/* What boundaries, junctions and structures share. Each of their faces is solved by
 * characteristics, so that the condition holds for the water behind the waves that it sends out.
 * That makes even the stiffest law stable at the ordinary step. */
#ifndef SWI_OPERATOR_CHANNEL_LINKS_H
#define SWI_OPERATOR_CHANNEL_LINKS_H

#include "operator/channel/sweep.h"

static inline const cell_faces *faces_at(const channel_strip *s, cell_end at) {
    return &s->cells->face[at.end];
}

static inline wetted wetted_at(const channel_strip *s, cell_end at, double depth) {
    return wetted_near(&faces_at(s, at)->water_rows, at.cell, depth);
}

static inline double outflow_at(const channel_strip *s, cell_end at) {
    return outward_sign(at.end) * faces_at(s, at)->mass[at.cell];
}

static inline void set_fluxes(const channel_strip *s, cell_end at, double outflow,
                              double momentum) {
    faces_at(s, at)->mass[at.cell] = outward_sign(at.end) * outflow;
    faces_at(s, at)->momentum[at.cell] = momentum;
}

/* All but the condition. */
static inline boundary_problem problem_at(const channel_strip *s, cell_end at) {
    const end_water *w = &faces_at(s, at)->water;
    const boundary_state inside = {w->depth[at.cell], outward_sign(at.end) * w->velocity[at.cell],
                                   0};
    const wetted within = wetted_at(s, at, inside.depth);
    return (boundary_problem){.shape = s->op->channel->cells[at.cell].face_shape[at.end],
                              .inside = inside,
                              .within = within,
                              .c = celerity_against(velocity_profile_of(within),
                                                    celerity_of(within, s->with->gravity),
                                                    inside.outward),
                              .bed = s->cells->bed[at.cell] + w->bed_rise[at.cell],
                              .g = s->with->gravity};
}

static inline boundary_solution solve(const channel_strip *s, cell_end at,
                                      const boundary_condition *condition) {
    boundary_problem posed = problem_at(s, at);
    posed.condition = condition;
    return swi_solve_posed_boundary(&posed);
}

static inline void impose(const channel_strip *s, cell_end at, const boundary_solution *solved) {
    const wetted outside = wetted_at(s, at, solved->outside.depth);
    const double thrust = outside.moment - wetted_at(s, at, solved->inside.depth).moment;
    set_fluxes(s, at, solved->flow,
               velocity_profile_of(outside).beta * solved->flow * solved->outside.outward +
                   s->with->gravity * thrust);
}

static inline cell_end side_of_cut(const cut *c, int which) {
    return which == LEFT ? (cell_end){c->cell, DOWNSTREAM} : (cell_end){c->cell + 1, UPSTREAM};
}

/* A balance of flows, each from a search of its own, is known only so well. Searching on within
 * that noise would double the cost. */
static inline double beyond_noise(double imbalance, double flow) {
    return fabs(imbalance) <= 1e-13 * flow ? 0 : imbalance;
}

void swi_channel_solve_junction(const channel_strip *s, const junction *j);
swe_status swi_channel_solve_cut(const channel_strip *s, const cut *c);

#endif
