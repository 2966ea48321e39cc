/* From the water on both sides of a strip of faces, through the bed treatment, to the fluxes. */
#ifndef SWI_OPERATOR_FACES_H
#define SWI_OPERATOR_FACES_H

#include "operator/operator.h"

enum { LEFT, RIGHT };

typedef struct {
    double *depth, *normal, *tangential; /* given */
    double *over, *pressure, *celerity;  /* work space */
} face_side;

typedef struct {
    face_side side[2];
    double *step; /* the right bed less the left */
} face_water;

/* A side's cell gets `momentum` plus its own `thrust`: the force of the bed at the face, less the
 * pressure that the cell's own slope of level accounts for. */
typedef struct {
    double *mass, *momentum, *tangential, *thrust[2];
} face_fluxes;

/* For faces of unit width, from index `first` of every array. */
swe_status swi_solve_faces(const physics *with, size_t first, size_t count, const face_water *given,
                           const face_fluxes *found);

#endif
