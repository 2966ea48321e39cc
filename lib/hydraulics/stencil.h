/* The water behind the boundary, as boundaries read it. A boundary of a shared raster may cross
 * many bands, and its faces depend on each other. So every process gets the water behind all of
 * them, and works out all their conditions as a single one would. */
#ifndef SWI_HYDRAULICS_STENCIL_H
#define SWI_HYDRAULICS_STENCIL_H

#include "operator/operator.h"

#include <swe/stepper.h>

/* On the stepper's mesh, on a refinement of it, or on its boundary stencil. */
typedef struct {
    const swe_mesh *mesh;
    const numerics *with;
    const water *water;
} stencil_water;

/* All zero unless the mesh is shared. */
typedef struct {
    size_t *faces, count; /* those that water can pass */
    double *packed;
    water of_state, of_stage;
    uint64_t revision; /* of the state that the first is from; zero for none */
    double *roughness;
    numerics with;
} boundary_stencil;

/* After the boundaries. */
swe_status swi_stencil_prepare(swe_stepper *stepper);
void swi_stencil_free(boundary_stencil *freed);

/* What is found lasts until the next call for the state's water, or for other water. */
swe_status swi_find_stencil_water(swe_stepper *stepper, const water *inside, stencil_water *found);

/* Ends the collective phase of a sweep: every process gets the flow through every face. */
swe_status swi_stencil_share_flows(swe_stepper *stepper);

#endif
