/* The water and the fluxes of a run of faces. */
#ifndef SWI_OPERATOR_FACE_STRIPS_H
#define SWI_OPERATOR_FACE_STRIPS_H

#include "operator/strips.h"

enum { LEFT, RIGHT };

typedef struct {
    strip depth, normal, tangential; /* given */
    strip over, pressure, celerity;  /* work space */
} face_side;

typedef struct {
    face_side side[2];
    strip step;     /* the right bed less the left */
    strip momentum; /* work space */
} face_water;

/* Each side has its own flux of momentum, by momentum_for_side(). */
typedef struct {
    strip mass, tangential, momentum[2];
} face_fluxes;

/* Faces at large steps. Each is turned so that its low side is on the left, and so gets the same
 * bits from whichever side it is listed. */
typedef struct {
    face_water faces;
    face_fluxes fluxes;
    strip bed_slope[2]; /* across the face and along it */
    strip low_velocity, along_bank, weight;
} step_faces;

#endif
