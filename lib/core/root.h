/* The root of a rising function of one variable. */
#ifndef SWI_CORE_ROOT_H
#define SWI_CORE_ROOT_H

typedef double (*scalar_function)(const void *context, double x);

/* The x ≥ low at which f turns from negative to not, or `low` if it is not negative there. The
 * search starts at `guess`, which must be above `low`, and moves up until it brackets the root. */
double swi_rising_root(scalar_function f, const void *context, double low, double guess);

#endif
