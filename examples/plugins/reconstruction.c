/* A host's reconstruction: second-order ENO, which takes the smoother of a cell's two stencils. */
#include "compare.h"

#include <math.h>

static void reconstruct(void *data, swe_reconstruction_batch *batch) {
    (void)data;
    const double *behind = batch->differences[0], *ahead = batch->differences[1];
    for (size_t i = 0; i < batch->count; i++) {
        double a = behind[i], b = ahead[i];
        /* A tie favours neither side, so that a mirrored case gives the mirror image. */
        double slope = fabs(a) < fabs(b) ? a : fabs(b) < fabs(a) ? b : (a + b) / 2;
        batch->lower[i] = slope;
        batch->upper[i] = slope;
    }
    batch->status = SWE_OK;
}

int main(void) {
    const swe_reconstruction reconstruction = {.size = sizeof reconstruction,
                                               .name = "eno2",
                                               .traits = SWE_THREAD_SAFE | SWE_LINEAR,
                                               .order = 2,
                                               .radius = 1,
                                               .reconstruct = reconstruct};
    swe_scheme *scheme = default_scheme();
    check(swe_scheme_set_reconstruction(scheme, &reconstruction, NULL));
    return compare_with_exact(scheme, 0);
}
