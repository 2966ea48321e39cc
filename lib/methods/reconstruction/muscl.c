/* MUSCL (van Leer 1979): q at a face is q_i ± φ(r) Δq / 2, with Δq the difference across that face
 * and r the ratio to it of the difference across the other. */
#include <swe/reconstruction.h>

static swe_status limit(const swe_reconstruction_batch *batch, size_t face, double *slope) {
    swe_limiter_batch cells = {.size = sizeof cells,
                               .status = SWE_UNFINISHED,
                               .isa = batch->isa,
                               .count = batch->count,
                               .upwind = batch->differences[1 - face],
                               .downwind = batch->differences[face]};
    cells.slope = slope;
    batch->limiter->limit(batch->limiter_data, &cells);
    return cells.status;
}

static void reconstruct(void *data, swe_reconstruction_batch *batch) {
    (void)data;
    swe_status status = limit(batch, 1, batch->upper);
    if (status == SWE_OK && batch->lower != batch->upper) status = limit(batch, 0, batch->lower);
    batch->status = status;
}

const swe_reconstruction swi_reconstruction_muscl = {
    .size = sizeof(swe_reconstruction),
    .name = "muscl",
    .summary = "Limited slopes: second order",
    .traits = SWE_THREAD_SAFE | SWE_LINEAR | SWE_USES_LIMITER,
    .order = 2,
    .radius = 1,
    .reconstruct = reconstruct,
};
