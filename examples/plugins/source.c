/* A host's source term: a fall in the air's pressure along x, as in a storm, which pushes the water
 * with a force of −(h / ρ) ∂p/∂x. */
#include "compare.h"

static const double DENSITY = 1000; /* kg/m³ */

static void add(void *data, swe_source_batch *batch) {
    const double gradient = *(const double *)data;
    /* Other sources may have been here first, so the force is added. */
    for (size_t i = 0; i < batch->count; i++)
        batch->force_x[i] -= batch->depth[i] / DENSITY * gradient;
    batch->status = SWE_OK;
}

int main(void) {
    const swe_source source = {
        .size = sizeof source, .name = "air-pressure", .traits = SWE_THREAD_SAFE, .add = add};
    double gradient = -400; /* Pa/m: far beyond any storm, so that it shows in two seconds */
    swe_scheme *scheme = default_scheme();
    check(swe_scheme_add_source(scheme, &source, &gradient));
    return compare_with_exact(scheme, -gradient / DENSITY);
}
