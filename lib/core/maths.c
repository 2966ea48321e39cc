#include "core/maths.h"

const double swi_veiled[] = {0, 1e-10, INFINITY};
