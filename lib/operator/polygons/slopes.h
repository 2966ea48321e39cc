/* The steps from a block of cells to the slopes towards their sides. */
#ifndef SWI_OPERATOR_POLYGONS_SLOPES_H
#define SWI_OPERATOR_POLYGONS_SLOPES_H

#include "operator/polygons/sweep.h"

/* To the image of a cell beyond an outer face. */
deltas swi_jump_beyond(const polygon_strip *s, const listed_face *face);

/* Leaves the block's slopes in the workspace's `upper`, with the velocities' in each side's frame.
 */
swe_status swi_find_side_slopes(const polygon_strip *s, block b);

/* While slopes are found, these scratch strips hold the depth of each side's cell, 1 / that, and
 * the greatest bend of its bed. */
enum { OWN_DEPTH, PER_OWN_DEPTH, OWN_BEND };

/* In deep water, the jumps are so small that neither taming nor the guard of shallows would change
 * a slope of `mc`. In uniform water there are none. */
typedef enum { SHALLOW_WATER, DEEP_WATER, UNIFORM_WATER } block_water;

/* Leaves the jumps across the block's sides in the workspace's `across`. */
block_water swi_find_side_jumps(const polygon_strip *s, block b);

/* These cut the block's limited slopes where a skewed mesh would make them unstable. */
void swi_guard_shallows(const polygon_strip *s, block b);
void swi_guard_slivers(const polygon_strip *s, block b, bool with_velocities);
void swi_make_planes(const polygon_strip *s, block b);

#endif
