/* How the ground falls towards a boundary face, and so how it is taken to go on beyond. */
#ifndef SWI_MESH_VALLEY_H
#define SWI_MESH_VALLEY_H

#include "mesh/mesh.h"

/* A survey goes up to so many strides inwards. A channel's reach is cut into half as many. */
enum { MOST_STRIDES = 256, STRIDES_IN_REACH = MOST_STRIDES / 2 };

/* Slopes are positive downhill, along the outward normal. */
typedef struct {
    double slope;                 /* over many cells; zero unless the ground plainly falls */
    double fitted, error;         /* that of the face's own profile, and its standard error */
    double near_slope, near_fall; /* over the last few, and their whole fall (m) */
    double length;                /* of the ground that was surveyed (m); zero until it has been */
    double breadth;               /* of the stretch of the boundary that it lies in (m) */
} valley;

/* Surveys the `faces` of one boundary, of which there is at least one. They are indices in `all`
 * and in `found`. All the processes of a team must call it. */
swe_status swi_survey_valleys(const swe_mesh *mesh, const boundary_face *all, const size_t *faces,
                              size_t count, valley *found);

/* Of one or more values, which it reorders. */
double swi_median(double *values, size_t count);

#endif
