/* Godunov's (1959) reconstruction: each cell's value holds up to its faces. */
#include <swe/reconstruction.h>

#include <string.h>

static void reconstruct(void *data, swe_reconstruction_batch *batch) {
    (void)data;
    memset(batch->lower, 0, batch->count * sizeof *batch->lower);
    memset(batch->upper, 0, batch->count * sizeof *batch->upper);
    batch->status = SWE_OK;
}

const swe_reconstruction swi_reconstruction_constant = {
    .size = sizeof(swe_reconstruction),
    .name = "constant",
    .summary = "Constant in each cell: first order",
    .traits = SWE_THREAD_SAFE | SWE_LINEAR,
    .order = 1,
    .radius = 0,
    .reconstruct = reconstruct,
};
