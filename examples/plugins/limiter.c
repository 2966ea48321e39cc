/* A host's limiter: Sweby's family, φ(r) = max(0, min(β r, 1), min(r, β)), with β as its data. */
#include "compare.h"

#include <math.h>

static void limit(void *data, swe_limiter_batch *batch) {
    const double beta = *(const double *)data;
    for (size_t i = 0; i < batch->count; i++) {
        /* φ(r) times the downwind difference, with no division: either may be zero. */
        double upwind = batch->upwind[i], downwind = batch->downwind[i];
        double a = fabs(upwind), b = fabs(downwind);
        double size = fmax(fmin(beta * a, b), fmin(a, beta * b));
        batch->slope[i] = upwind * downwind > 0 ? copysign(size, downwind) : 0;
    }
    batch->status = SWE_OK;
}

int main(void) {
    const swe_limiter limiter = {.size = sizeof limiter,
                                 .name = "sweby",
                                 .traits = SWE_THREAD_SAFE | SWE_TVD | SWE_SYMMETRIC,
                                 .limit = limit};
    double beta = 1.5;
    check(swe_limiter_check(&limiter, &beta));
    swe_scheme *scheme = default_scheme();
    check(swe_scheme_set_limiter(scheme, &limiter, &beta));
    return compare_with_exact(scheme, 0);
}
