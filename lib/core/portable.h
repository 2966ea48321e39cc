/* Functions whose last bit in libm depends on the processor. These use only arithmetic and square
 * roots, and are right to about 1e-14. */
#ifndef SWI_CORE_PORTABLE_H
#define SWI_CORE_PORTABLE_H

#define HALF_TURN 3.14159265358979323846

/* For x ≥ 0 and an exponent above zero. */
double swi_power(double x, double exponent);

/* For |x| ≤ π/2. */
double swi_sine(double x);

/* For |x| ≤ π. */
double swi_cosine(double x);

/* For |x| ≤ 1. */
double swi_arc_cosine(double x);

#endif
