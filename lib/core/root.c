#include "core/root.h"

#include <float.h>
#include <math.h>

enum { MOST_ITERATIONS = 200 };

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
