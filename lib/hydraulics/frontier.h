/* The water behind the rim, as boundaries read it. A boundary of a shared raster may cross many
 * bands, and its faces depend on each other. So every process gets the water behind all of them,
 * and works out all their conditions as a single one would. */
#ifndef SWI_HYDRAULICS_FRONTIER_H
#define SWI_HYDRAULICS_FRONTIER_H

#include "operator/operator.h"

#include <swe/stepper.h>

/* On the stepper's mesh, on a refinement of it, or on its frontier. */
typedef struct {
    const swe_mesh *mesh;
    const physics *with;
    const water *water;
} hinterland;

/* All zero unless the mesh is shared. */
typedef struct {
    size_t *faces, count; /* those that water can pass */
    double *packed;
    water of_state, of_stage;
    uint64_t revision; /* of the state that the first is from; zero for none */
    double *roughness;
    physics with;
} frontier;

/* After the boundaries. */
swe_status swi_frontier_prepare(swe_stepper *stepper);
void swi_frontier_free(frontier *freed);

/* What is found lasts until the next call for the state's water, or for other water. */
swe_status swi_find_hinterland(swe_stepper *stepper, const water *inside, hinterland *found);

/* Ends the bout of a sweep: every process gets the flow through every face. */
swe_status swi_frontier_share_flows(swe_stepper *stepper);

#endif
