/* The first moments of a dam break (Pohle 1950; Chamsri 2004, §2.7 and appendix B). The particle
 * that starts at (a, b) is at (a + X t², b + Z t²), where Z + i X is analytic in a + i b, with
 * Z = 0 on the bed, Z = −g/2 on the dam's face, and X = 0 on the surface. For a depth h:
 *
 *   X = −(g / 2π) ln[(cos² β + sinh² α) / (sin² β + sinh² α)],   α = π a / 4h,
 *   Z = −(g / π) atan(sin 2β / sinh 2α),                         β = π b / 4h. */
#include "core/fpmode.h"
#include "exact/arguments.h"

#include <swe/exact.h>

static swe_status check_particle(double depth, double a, double b, size_t index) {
    if (a < 0 || b < 0 || b > depth)
        return FAIL(SWE_INVALID, "particle %zu starts at (%g, %g), outside the water", index, a, b);
    if (a + b < 1e-100 * depth)
        return FAIL(SWE_INVALID, "particle %zu starts at the dam's foot, which is singular", index);
    return SWE_OK;
}

swe_status swe_exact_small_time(double gravity, double depth, double time, const double *start_x,
                                const double *start_z, size_t count, double *x, double *z) {
    STANDARD_FP_MODE;
    TRY(check_above_zero("gravity", gravity));
    TRY(check_above_zero("depth", depth));
    TRY(check_not_negative("time", time));
    TRY(check_places("start_x", start_x, count));
    TRY(check_places("start_z", start_z, count));
    for (size_t k = 0; k < count; k++) TRY(check_particle(depth, start_x[k], start_z[k], k));

    const double pi = acos(-1), reach = gravity * time * time / pi;
    for (size_t k = 0; k < count; k++) {
        const double a = start_x[k], b = start_z[k];
        const double alpha = pi * a / (4 * depth), beta = pi * b / (4 * depth);
        double below = sin(beta) * sin(beta) + sinh(alpha) * sinh(alpha);
        if (x) x[k] = a - 0.5 * reach * log1p(cos(2 * beta) / below);
        if (z) z[k] = b - reach * atan2(sin(2 * beta), sinh(2 * alpha));
    }
    return SWE_OK;
}
