/* The rule for a negative depth, which conserves water. Nearby donors fill the cell to zero. Each
 * gives the same share of its water and of its momentum, and so keeps its velocity. */
#ifndef SWI_PHYSICS_NEGATIVE_DEPTH_H
#define SWI_PHYSICS_NEGATIVE_DEPTH_H

#include "physics/water.h"

/* Whether donors that hold this volume are enough: none then gives more than half its water. */
INLINE truth is_ample(real held, real deficit) { return held >= 2 * deficit; }

/* The share that each donor keeps, if they hold at least the deficit. */
INLINE real share_after_giving(real held, real deficit) { return 1 - deficit / held; }

#endif
