#include "core/maths.h"

const double swi_zero = 0, swi_dry_depth = DRY_DEPTH, swi_infinity = INFINITY;
