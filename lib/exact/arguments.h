/* Checks of the exact solutions' arguments. Each message names the argument. */
#ifndef SWI_EXACT_ARGUMENTS_H
#define SWI_EXACT_ARGUMENTS_H

#include "core/error.h"

#include <math.h>

static inline swe_status check_finite(const char *name, double value) {
    return isfinite(value) ? SWE_OK : FAIL(SWE_INVALID, "'%s' is not finite (%g)", name, value);
}

static inline swe_status check_not_negative(const char *name, double value) {
    TRY(check_finite(name, value));
    return value >= 0 ? SWE_OK : FAIL(SWE_INVALID, "'%s' is negative (%g)", name, value);
}

static inline swe_status check_above_zero(const char *name, double value) {
    TRY(check_finite(name, value));
    return value > 0 ? SWE_OK : FAIL(SWE_INVALID, "'%s' must be above zero, not %g", name, value);
}

static inline swe_status check_places(const char *name, const double *places, size_t count) {
    if (count > 0 && !places) return FAIL(SWE_INVALID, "'%s' is null", name);
    for (size_t k = 0; k < count; k++)
        if (!isfinite(places[k]))
            return FAIL(SWE_INVALID, "'%s'[%zu] is not finite (%g)", name, k, places[k]);
    return SWE_OK;
}

#endif
