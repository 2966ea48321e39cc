/* What boundaries, junctions and structures share. Each of their faces is solved by
 * characteristics, so that the condition holds for the water behind the waves that it sends out.
 * That makes even the stiffest law stable at the ordinary step. */
#ifndef SWI_OPERATOR_CHANNEL_LINKS_H
#define SWI_OPERATOR_CHANNEL_LINKS_H

#include "operator/channel/sweep.h"

static inline cell_face *face_at(const channel_strip *s, cell_end at) {
    return &s->op->cells[at.cell].face[at.end];
}

static inline const section *shape_at(const channel_strip *s, cell_end at) {
    return s->op->channel->cells[at.cell].face_shape[at.end];
}

static inline double bed_at(const channel_strip *s, cell_end at) {
    return s->op->channel->mesh.bed[at.cell] + face_at(s, at)->bed_rise;
}

static inline double outflow_at(const channel_strip *s, cell_end at) {
    return outward_sign(at.end) * face_at(s, at)->mass;
}

static inline rim_solution solve(const channel_strip *s, cell_end at,
                                 const rim_condition *condition) {
    const cell_face *face = face_at(s, at);
    return swi_rim_solve(condition,
                         (rim_water){face->depth, outward_sign(at.end) * face->velocity, 0},
                         shape_at(s, at), bed_at(s, at), s->with->gravity);
}

static inline void impose(const channel_strip *s, cell_end at, const rim_solution *solved) {
    const section *shape = shape_at(s, at);
    double thrust = swi_section_at(shape, solved->outside.depth).moment -
                    swi_section_at(shape, solved->inside.depth).moment;
    face_at(s, at)->mass = outward_sign(at.end) * solved->flow;
    face_at(s, at)->momentum = solved->flow * solved->outside.outward + s->with->gravity * thrust;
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
