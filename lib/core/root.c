#include "core/root.h"

#include <float.h>
#include <math.h>

enum { MOST_ITERATIONS = 200, MOST_SECANTS = 8 };

/* A secant's step of this share of the reach leaves an error like rounding's, but at a kink. */
#define LAST_STEP 1e-10

/* By how much to scale the value at an end that stays put (Anderson and Björck 1973). Where the
 * function is nearly flat their rule would creep, so it does no more than halve. */
static double scaling(double f_new, double f_replaced) {
    const double scale = 1 - f_new / f_replaced;
    return scale > 0.5 ? scale : 0.5;
}

/* False position. */
double swi_rising_root(scalar_function f, const void *context, double low, double guess) {
    double f_low = f(context, low);
    if (!(f_low < 0)) return low;
    double high = guess, f_high = f(context, high);
    for (int k = 0; f_high < 0 && k < MOST_ITERATIONS; k++) {
        double reach = 4 * (high - low);
        low = high;
        f_low = f_high;
        high += reach;
        f_high = f(context, high);
    }
    for (int k = 0, last_moved = 0; f_high > 0 && k < MOST_ITERATIONS; k++) {
        double x = low + (high - low) * (f_low / (f_low - f_high));
        double resolution = 2 * DBL_EPSILON * fabs(x);
        if (x - low <= resolution || high - x <= resolution) return x;
        double f_x = f(context, x);
        if (f_x < 0) {
            if (last_moved < 0) f_high *= scaling(f_x, f_low);
            low = x;
            f_low = f_x;
            last_moved = -1;
        } else {
            if (last_moved > 0) f_low *= scaling(f_x, f_high);
            high = x;
            f_high = f_x;
            last_moved = 1;
        }
    }
    return high;
}

/* The secant method. */
bool swi_root_nearby(scalar_function f, const void *context, root_guess guess, double *root) {
    const double rounding = 2 * DBL_EPSILON * fabs(guess.x);
    const double small = LAST_STEP * guess.reach + rounding;
    double x = guess.x, value = guess.value, step = -value / guess.slope;
    for (int k = 0; k < MOST_SECANTS && fabs(x + step - guess.x) <= guess.reach; k++) {
        *root = x += step;
        if (fabs(step) <= (k == 0 ? rounding : small)) return true;
        const double next = f(context, x), rise = next - value;
        if (!(rise * step > 0)) return fabs(step) <= small; /* it is lost in noise, or falls */
        step *= -next / rise;
        value = next;
    }
    return false;
}
