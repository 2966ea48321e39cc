#include "core/portable.h"

#include <math.h>

#define LN_2 0.69314718055994530942

/* Σ sign^k t^(2k+1) / (2k+1): artanh t for a sign of 1, and arctan t for −1. */
static double odd_series(double t, double sign) {
    double sum = 0;
    for (int k = 15; k >= 0; k--) sum = 1.0 / (2 * k + 1) + sign * t * t * sum;
    return t * sum;
}

double swi_power(double x, double exponent) {
    if (x <= 0) return 0;
    int twos = 0;
    double fraction = frexp(x, &twos);
    double y = exponent * (twos + 2 * odd_series((fraction - 1) / (fraction + 1), 1) / LN_2);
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

/* From the tangent of an eighth of the angle, by halving. */
double swi_arc_cosine(double x) {
    double t = sqrt((1 - fabs(x)) / (1 + fabs(x)));
    for (int k = 0; k < 2; k++) t /= 1 + sqrt(1 + t * t);
    double angle = 8 * odd_series(t, -1);
    return x < 0 ? HALF_TURN - angle : angle;
}
