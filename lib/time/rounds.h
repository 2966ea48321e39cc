/* What the search for a steady flow learns from the mean water of its rounds of steps. */
#ifndef SWI_TIME_ROUNDS_H
#define SWI_TIME_ROUNDS_H

#include "state/state.h"

/* Enough for a wave to cross the mesh, which is `across` cells, if the shortest sets the step. */
int swi_steps_in_round(const swe_mesh *mesh, int across);

/* The highest bed less the lowest. */
double swi_relief(const swe_mesh *mesh);

double swi_greatest_depth(const swe_mesh *mesh, const water *w);

/* The greatest difference in depth over the greatest depth, or in flow over the greatest critical
 * flow. */
double swi_water_distance(const swe_mesh *mesh, double gravity, const water *a, const water *b);

/* The means of the last three rounds, from the oldest. */
enum { EARLIER, LAST, LATEST, REMEMBERED };

/* If the rounds creep on along one line, as when a lake fills, moves the latest mean on by what the
 * rounds to come would add, but by no more than `most` of them. Returns by how many, or zero. */
double swi_leap(const swe_mesh *mesh, const water means[REMEMBERED], double most);

#endif
