/* The parts of the search for a steady flow. */
#ifndef SWI_TIME_STEADY_H
#define SWI_TIME_STEADY_H

#include "time/driver.h"

/* A first guess for a dry mesh: fills in the still water that any steady flow would have. */
swe_status swi_fill_pools(flow_model *model, double *mass);

/* From water that is near a channel's steady flow, gives water whose rate of change is zero, which
 * lasts until the next step; or NULL if it soon finds none. The system must have a Jacobian. */
swe_status swi_solve_for_steady_flow(time_driver *driver, const water **found);

/* Enough for a wave to cross the mesh, which is `across` cells, if the shortest sets the step. */
int swi_steps_in_round(const swe_mesh *mesh, int across);

/* The highest bed less the lowest. */
double swi_relief(const swe_mesh *mesh);

double swi_greatest_depth(const swe_mesh *mesh, const water *w);

/* The greatest difference in depth over the greatest depth, or in flow over the greatest critical
 * flow. Face flows count only if `b` has them. */
double swi_water_distance(const swe_mesh *mesh, double gravity, const water *a, const water *b);

/* The means of the last three rounds, from the oldest. */
enum { EARLIER, LAST, LATEST, REMEMBERED };

/* If the rounds creep on along one line, as when a lake fills, moves the latest mean on by what the
 * rounds to come would add, but by no more than `most` of them. Returns by how many, or zero. */
double swi_leap(const swe_mesh *mesh, const water means[REMEMBERED], double most);

#endif
