/* A host's flux: HLL with Davis's speeds, and the velocity along the face taken from upwind. */
#include "compare.h"

#include <math.h>

static void evaluate(void *data, swe_flux_batch *batch) {
    (void)data;
    const swe_face_state *l = batch->left, *r = batch->right;
    for (size_t i = 0; i < batch->count; i++) {
        double ul = l->velocity[i], cl = l->celerity[i], ql = l->area[i] * ul;
        double ur = r->velocity[i], cr = r->celerity[i], qr = r->area[i] * ur;
        double slow = fmin(0, fmin(ul - cl, ur - cr)), fast = fmax(0, fmax(ul + cl, ur + cr));
        double per_span = fast > slow ? 1 / (fast - slow) : 0; /* both sides may be dry */

        /* With the pressure that it is given, a flux holds for a section of any shape. */
        double fl = ql * ul + l->pressure[i], fr = qr * ur + r->pressure[i];
        double mass = (fast * ql - slow * qr + slow * fast * (r->area[i] - l->area[i])) * per_span;
        batch->mass[i] = mass;
        batch->momentum[i] = (fast * fl - slow * fr + slow * fast * (qr - ql)) * per_span;
        batch->tangential[i] = mass * (mass > 0 ? l : r)->tangential[i];
    }
    batch->status = SWE_OK;
}

int main(void) {
    const swe_flux flux = {.size = sizeof flux,
                           .name = "davis",
                           .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
                           .evaluate = evaluate};
    check(swe_flux_check(&flux, NULL));
    swe_scheme *scheme = default_scheme();
    check(swe_scheme_set_flux(scheme, &flux, NULL));
    return compare_with_exact(scheme, 0);
}
