/* The faces in 2D at which the bed has a large step. A sweep finds its fluxes as if there were
 * none, lists these faces, and solves them again through the bed treatment's `climb`. */
#ifndef SWI_OPERATOR_STEPS_H
#define SWI_OPERATOR_STEPS_H

#include "methods/source/step.h"
#include "operator/faces.h"

/* Each face is turned so that its low side is on the left. So it gets the same bits from whichever
 * side it is listed. */
typedef struct {
    face_water faces;
    face_fluxes fluxes;
    strip bed_slope[2]; /* across the face and along it */
    strip low_velocity, along_bank, weight;
} step_faces;

static inline bool climbs_steps(const numerics *with) { return with->scheme->part[BED].bed.climb; }

/* Above zero for a face that is to be listed. `step` is the right bed less the left. */
INLINE double step_margin_at(double g, face_value left, face_value right, double step) {
    const step_water low = {step > 0 ? left.depth : right.depth,
                            step > 0 ? left.normal : right.normal};
    return step_margin(g, fabs(step), low, step > 0 ? right.depth : left.depth);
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
