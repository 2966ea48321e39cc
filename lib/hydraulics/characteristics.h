/* The water at a face that meets a condition. Boundaries, junctions and structures are all solved
 * so: the condition holds for the water behind the waves that it sends out. That makes even the
 * stiffest law stable at the ordinary step. */
#ifndef SWI_HYDRAULICS_CHARACTERISTICS_H
#define SWI_HYDRAULICS_CHARACTERISTICS_H

#include "operator/face_set.h"

/* A wave is weak if it changes the depth by less than this share. */
#define WEAK_WAVE 0.1

/* The water beyond an open face. Either body may be dry. */
typedef struct outer_water {
    boundary_state sea;   /* as it was when the side opened */
    double sea_level;     /* in place of its depth, unless it is NaN */
    double drift;         /* the outward velocity that a lasting outflow has added to it */
    boundary_state river; /* what has left since then, on its way down the valley */
} outer_water;

boundary_solution swi_solve_boundary(const boundary_problem *p);

/* The water at a face when this outflow runs into the water `beyond` it. It is at most critical. */
boundary_state swi_state_behind_outflow(const section *shape, boundary_state beyond, double flow,
                                        double gravity);

/* A balance of flows, each from a search of its own, is known only so well. Searching on within
 * that noise would double the cost. */
static inline double beyond_noise(double imbalance, double flow) {
    return fabs(imbalance) <= 1e-13 * flow ? 0 : imbalance;
}

#endif
