#include "core/portable.h"

#include <math.h>

#define LN_2 0.69314718055994530942

/* Σ t^(2k+1) / (2k+1). */
static double small_artanh(double t) {
    double sum = 0;
    for (int k = 15; k >= 0; k--) sum = 1.0 / (2 * k + 1) + t * t * sum;
    return t * sum;
}

double swi_power(double x, double exponent) {
    if (x <= 0) return 0;
    int twos = 0;
    double fraction = frexp(x, &twos);
    double y = exponent * (twos + 2 * small_artanh((fraction - 1) / (fraction + 1)) / LN_2);
    double whole = floor(y), rest = (y - whole) * LN_2, sum = 1;
    for (int k = 17; k > 0; k--) sum = 1 + sum * rest / k;
    return ldexp(sum, (int)whole);
}

double swi_sine(double x) {
    if (fabs(x) > HALF_TURN / 4) return copysign(swi_cosine(HALF_TURN / 2 - fabs(x)), x);
    double sum = 1;
    for (int k = 22; k > 0; k -= 2) sum = 1 - x * x / (k * (k + 1)) * sum;
    return x * sum;
}

double swi_cosine(double x) {
    double sum = 1;
    for (int k = 30; k > 0; k -= 2) sum = 1 - sum * x * x / (k * (k - 1));
    return sum;
}

/* Taylor's series, for |x| up to a half. */
static double small_arc_sine(double x) {
    double term = x, rest = 0;
#pragma GCC unroll 23
    for (int k = 1; k < 47; k += 2) rest += term *= x * x * (k * k / ((k + 1.0) * (k + 2)));
    return x + rest;
}

double swi_arc_cosine(double x) {
    if (fabs(x) <= 0.5) return HALF_TURN / 2 - small_arc_sine(x);
    const double angle = 2 * small_arc_sine(sqrt(0.5 * (1 - fabs(x))));
    return x < 0 ? HALF_TURN - angle : angle;
}
