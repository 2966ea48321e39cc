#include "core/maths.h"

const double swi_zero = 0;
