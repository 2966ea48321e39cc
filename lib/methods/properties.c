/* What follows from the parts of a scheme together. */
#include "methods/scheme.h"

extern const swe_reconstruction swi_reconstruction_muscl;

bool swi_scheme_is_high_order(const swe_scheme *scheme) {
    const swe_reconstruction *method = &scheme->part[RECONSTRUCTION].reconstruction;
    return method->order > 2 || method->radius > 1 || method->correct_line;
}

const swe_reconstruction *swi_scheme_slopes(const swe_scheme *scheme) {
    return swi_scheme_is_high_order(scheme) ? &swi_reconstruction_muscl
                                            : &scheme->part[RECONSTRUCTION].reconstruction;
}

bool swi_scheme_calls_limiter(const swe_scheme *scheme) {
    return (swi_scheme_slopes(scheme)->traits & SWE_USES_LIMITER) != 0;
}

bool swi_scheme_corrects_fluxes(const swe_scheme *scheme) {
    return declares(&scheme->part[INTEGRATOR], SWE_USES_WAVES | SWE_USES_SPLITTING);
}

bool swi_scheme_is_linear(const swe_scheme *scheme) {
    return (swi_scheme_slopes(scheme)->traits & SWE_LINEAR) && !scheme->part[BED].bed.shape &&
           (!swi_scheme_calls_limiter(scheme) || declares(&scheme->part[LIMITER], SWE_SYMMETRIC));
}

bool swi_scheme_keeps_rest(const swe_scheme *scheme) {
    const plugin *bed = &scheme->part[BED];
    const bool is_flat = swi_scheme_slopes(scheme)->order == 1;
    return declares(bed, SWE_WELL_BALANCED) && declares(bed, SWE_DRY_BEDS) && !bed->bed.shape &&
           scheme->source_count == 0 &&
           (swi_scheme_calls_limiter(scheme) ? declares(&scheme->part[LIMITER], SWE_TVD) : is_flat);
}

/* Without a predictor, limited slopes are free of oscillation only up to half the Courant limit. A
 * one-sided slope is stable only up to that half, even with a predictor. */
double swi_scheme_usual_courant(const swe_scheme *scheme) {
    const plugin *integrator = &scheme->part[INTEGRATOR];
    if (isinf(integrator->integrator.courant_limit)) return 0.9;
    /* A first-order step makes waves grow in proportion to its length, and slopes damp little. */
    if (integrator->integrator.order == 1 && scheme->part[RECONSTRUCTION].reconstruction.order > 1)
        return 0.1 * integrator->integrator.courant_limit;
    const bool is_one_sided =
        swi_scheme_calls_limiter(scheme) && declares(&scheme->part[LIMITER], SWE_ONE_SIDED);
    const bool halved = scheme->part[RECONSTRUCTION].reconstruction.order > 1 &&
                        (is_one_sided || !declares(integrator, SWE_ONE_STEP));
    double share = scheme->part[FLUX].flux.courant_limit;
    return (halved ? 0.45 : 0.9) * (share > 0 ? share : 1) * integrator->integrator.courant_limit;
}
