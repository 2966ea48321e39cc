/* The scalar cases of Chen (2006), each with its exact solution. */
#ifndef EXAMPLES_SCALAR_CASES_H
#define EXAMPLES_SCALAR_CASES_H

#include "law.h"

enum { SINE, SQUARE_WAVE, COMPOUND_WAVE, BURGERS, ROTATION, QUADRANTS, SCALAR_CASES };

extern const scalar_law scalar_cases[SCALAR_CASES];

#endif
