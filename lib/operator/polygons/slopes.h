/* The steps from a block of cells to the slopes towards their sides. */
#ifndef SWI_OPERATOR_POLYGONS_SLOPES_H
#define SWI_OPERATOR_POLYGONS_SLOPES_H

#include "operator/polygons/sweep.h"

/* Leaves the block's slopes in the workspace's `upper`, each in its side's frame. */
swe_status swi_find_side_slopes(const polygon_strip *s, block b);

/* While slopes are found, these scratch strips hold the depth of each side's cell, 1 / that, and
 * the greatest bend of its bed. */
enum { OWN_DEPTH, PER_OWN_DEPTH, OWN_BEND };

/* In deep water, the jumps are so small that no wet–dry limiting would change a slope of `mc`. In
 * uniform water there are none. */
typedef enum { SHALLOW_WATER, DEEP_WATER, UNIFORM_WATER } block_water;

/* Leaves the jumps across the block's sides in the workspace's `across`. */
block_water swi_find_side_jumps(const polygon_strip *s, block b);

/* Reduces the block's limited slopes where a skewed mesh would make them unstable. The fused kernel
 * runs only in deep water, and bounds the velocities of slivers itself. */
void swi_limit_skewed_slopes(const polygon_strip *s, block b, bool is_fused);

/* One variable's jumps across all the sides of a cell. */
typedef struct {
    double across[MOST_SIDES];
} jumps_round;

/* Those of the cell whose first side is at `first`. */
INLINE jumps_round jumps_of(size_t slots, const double *jumps, size_t first) {
    jumps_round found = {{0}};
    FOR_SIDES (k, slots) found.across[k] = jumps[first + k * LANES];
    return found;
}

/* Those of the velocity along a side's normal, and along its tangent. */
INLINE void turn_jumps(size_t slots, strip *jumps, size_t first, vector2 n, jumps_round *normal,
                       jumps_round *tangential) {
    const jumps_round u = jumps_of(slots, jumps[VELOCITY_X], first),
                      v = jumps_of(slots, jumps[VELOCITY_Y], first);
    FOR_SIDES (k, slots) {
        const vector2 turned = into_frame(n, u.across[k], v.across[k]);
        normal->across[k] = turned.x;
        tangential->across[k] = turned.y;
    }
}

typedef struct {
    double least, most;
} range;

/* Of the jumps, and of the cell's own `slack` each way. */
INLINE range range_of(size_t slots, jumps_round jumps, double slack) {
    range found = {-slack, slack};
    FOR_SIDES (k, slots)
        found = (range){lesser(found.least, jumps.across[k]), greater(found.most, jumps.across[k])};
    return found;
}

/* A sliver's sides reach far beyond its neighbours' centres, and so would feed a jet along it.
 * Their velocities are held within the neighbours' range (Barth and Jespersen 1989). */
INLINE double bounded_velocity(size_t slots, double slope, jumps_round jumps, double slack) {
    const range allowed = range_of(slots, jumps, slack);
    return clamp(slope, 2 * allowed.least, 2 * allowed.most);
}

#endif
