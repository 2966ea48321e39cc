/* The rule for a negative depth, which conserves water. Nearby donors fill the cell to zero. Each
 * gives the same share of its water and of its momentum, and so keeps its velocity. */
#ifndef SWI_TIME_NEGATIVE_DEPTH_H
#define SWI_TIME_NEGATIVE_DEPTH_H

#include "core/maths.h"

#include <stdbool.h>

/* Whether donors that hold this volume are enough: none then gives more than half its water. */
INLINE bool is_ample(double held, double deficit) { return held >= 2 * deficit; }

/* The share that each donor keeps, if they hold at least the deficit. */
INLINE double share_after_giving(double held, double deficit) { return 1 - deficit / held; }

#endif
