/* The root of a rising function of one variable. */
#ifndef SWI_CORE_ROOT_H
#define SWI_CORE_ROOT_H

#include <stdbool.h>

typedef double (*scalar_function)(const void *context, double x);

/* The x ≥ low at which f turns from negative to not, or `low` if it is not negative there. The
 * search starts at `guess`, which must be above `low`, and moves up until it brackets the root. */
double swi_rising_root(scalar_function f, const void *context, double low, double guess);

/* A point near the root, the function's value there, and roughly its slope. */
typedef struct {
    double x, value, slope;
    double reach; /* the function is not tried further from x than this */
} root_guess;

/* Far quicker from a good guess. Returns false if it finds no root within reach. */
bool swi_root_nearby(scalar_function f, const void *context, root_guess guess, double *root);

#endif
