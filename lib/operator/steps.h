/* The faces in 2D at which the bed has a large step. A sweep finds its fluxes as if there were
 * none, lists these faces, and solves them again through the bed treatment's `climb`. */
#ifndef SWI_OPERATOR_STEPS_H
#define SWI_OPERATOR_STEPS_H

#include "operator/faces.h"
#include "physics/large_steps.h"

static inline bool climbs_steps(const numerics *with) { return with->scheme->part[BED].bed.climb; }

INLINE double step_margin_at(double g, face_value left, face_value right, double step) {
    return face_step_margin(g, (step_water){left.depth, left.normal},
                            (step_water){right.depth, right.normal}, step);
}

/* The terrain's slope at a face, between the cells' centres and square to that. */
typedef struct {
    double across, along;
} bed_slope;

INLINE void list_step(step_faces *s, size_t k, face_value left, face_value right, double step,
                      bed_slope slope) {
    const double turn = step > 0 ? 1 : -1;
    const size_t left_becomes = step > 0 ? LEFT : RIGHT;
    put_value(&s->faces.side[left_becomes], k,
              (face_value){left.depth, turn * left.normal, turn * left.tangential});
    put_value(&s->faces.side[1 - left_becomes], k,
              (face_value){right.depth, turn * right.normal, turn * right.tangential});
    s->faces.step[k] = fabs(step);
    s->bed_slope[0][k] = slope.across;
    s->bed_slope[1][k] = slope.along;
}

/* Finds the fluxes of the first `count` faces. */
swe_status swi_solve_steps(const numerics *with, size_t count, step_faces *s);

/* Turns the `k`th face back, and makes its fluxes the `i`th of `to`. */
INLINE void take_step_fluxes(const step_faces *s, size_t k, double step, face_fluxes *to,
                             size_t i) {
    const size_t left_became = step > 0 ? LEFT : RIGHT;
    to->mass[i] = (step > 0 ? 1 : -1) * s->fluxes.mass[k];
    to->tangential[i] = s->fluxes.tangential[k];
    to->momentum[LEFT][i] = s->fluxes.momentum[left_became][k];
    to->momentum[RIGHT][i] = s->fluxes.momentum[1 - left_became][k];
}

#endif
