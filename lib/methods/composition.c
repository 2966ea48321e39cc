/* Refuses the compositions that cannot work, each with its reason and an alternative. */
#include "core/error.h"
#include "methods/scheme.h"

#include <string.h>

/* For a part that builds on the flux between the cells' own values. */
static swe_status check_upwinding(const swe_scheme *scheme, choice_kind user, bool needs_split,
                                  const char *alternative) {
    const char *kind = swe_catalogue_kind(user), *name = scheme->part[user].name;
    const swe_flux *flux = &scheme->part[FLUX].flux;
    if (needs_split ? !flux->split : !flux->waves)
        return FAIL(SWE_UNSUPPORTED,
                    "the %s '%s' needs the flux's %s, which '%s' does not offer; use the flux "
                    "'%s', or the %s '%s'",
                    kind, name, needs_split ? "split halves" : "waves", flux->name,
                    needs_split ? "rusanov" : "roe", kind, alternative);
    if (scheme->part[RECONSTRUCTION].reconstruction.order > 1)
        return FAIL(SWE_UNSUPPORTED,
                    "the %s '%s' works on the cells' own values; use the reconstruction "
                    "'constant', or the %s '%s'",
                    kind, name, kind, alternative);
    return SWE_OK;
}

static swe_status check_bed(const swe_scheme *scheme, uint32_t shapes) {
    const plugin *bed = &scheme->part[BED], *integrator = &scheme->part[INTEGRATOR];
    if (!bed->bed.correct) return SWE_OK;
    if (shapes & HAS_TWO_DIMENSIONS)
        return FAIL(SWE_UNSUPPORTED,
                    "the bed '%s' works only in channels; use one such as 'subcell'", bed->name);
    if (declares(integrator, SWE_USES_SPLITTING))
        return FAIL(SWE_UNSUPPORTED,
                    "the bed '%s' sends its force along waves, which the integrator '%s' does not "
                    "see; use the bed 'subcell', or the integrator 'wave-propagation'",
                    bed->name, integrator->name);
    if (!declares(&scheme->part[FLUX], SWE_ROE_WAVES))
        return FAIL(SWE_UNSUPPORTED,
                    "the bed '%s' keeps a lake at rest only with Roe's waves, which '%s' does not "
                    "offer; use the flux 'roe', or the bed 'subcell'",
                    bed->name, scheme->part[FLUX].name);
    return check_upwinding(scheme, BED, false, "subcell");
}

static swe_status check_integrator(const swe_scheme *scheme, uint32_t shapes) {
    const plugin *integrator = &scheme->part[INTEGRATOR];
    if (swi_scheme_corrects_fluxes(scheme) && (shapes & HAS_TRIANGLES))
        return FAIL(SWE_UNSUPPORTED,
                    "the integrator '%s' compares each side of a cell with the opposite one, which "
                    "a triangle lacks; use quadrilaterals, or the integrator 'hancock'",
                    integrator->name);
    if (integrator->integrator.order == 1 && swi_scheme_calls_limiter(scheme) &&
        !declares(&scheme->part[LIMITER], SWE_TVD))
        return FAIL(
            SWE_UNSUPPORTED,
            "the integrator '%s' is of first order, so it is unstable with the slopes of '%s', "
            "which is not TVD; use the limiter 'mc', or the integrator 'ssp-rk3'",
            integrator->name, scheme->part[LIMITER].name);
    if (declares(integrator, SWE_ALTERNATING) &&
        (shapes & (HAS_TWO_DIMENSIONS | HAS_POLYGONS)) != HAS_TWO_DIMENSIONS)
        return FAIL(SWE_UNSUPPORTED,
                    "the integrator '%s' solves along a raster's rows and columns; use a raster, "
                    "or the integrator 'crank-nicolson'",
                    integrator->name);
    if (declares(integrator, SWE_ADAPTIVE) &&
        (swi_scheme_has_stock(scheme, FRICTION_STEP, "split") ||
         swi_scheme_has_stock(scheme, FRICTION_STEP, "strang")))
        return FAIL(SWE_UNSUPPORTED,
                    "the integrator '%s' cannot control the error of the friction_step '%s'; use "
                    "the friction_step 'implicit'",
                    integrator->name, scheme->part[FRICTION_STEP].name);
    if (declares(integrator, SWE_USES_WAVES))
        TRY(check_upwinding(scheme, INTEGRATOR, false, "hancock"));
    if (declares(integrator, SWE_USES_SPLITTING))
        TRY(check_upwinding(scheme, INTEGRATOR, true, "hancock"));
    return SWE_OK;
}

static swe_status check_high_order_stencil(const swe_reconstruction *method, uint32_t shapes) {
    if (method->radius < 1 || method->radius > MOST_RADIUS)
        return FAIL(SWE_UNSUPPORTED,
                    "the reconstruction '%s' reads %d cells on each side, but a sweep offers from "
                    "1 to %d; use a reconstruction such as 'muscl'",
                    method->name, method->radius, MOST_RADIUS);
    if (shapes & HAS_POLYGONS)
        return FAIL(SWE_UNSUPPORTED,
                    "the reconstruction '%s' needs straight lines of equal cells, which polygons "
                    "lack; use a raster, or the reconstruction 'muscl'",
                    method->name);
    if (shapes & HAS_UNEQUAL_CELLS)
        return FAIL(SWE_UNSUPPORTED,
                    "the reconstruction '%s' needs cells of one length within each reach; use "
                    "equal cells, or the reconstruction 'muscl'",
                    method->name);
    return SWE_OK;
}

/* An explicit step of order 1 or 2 makes a wave of θ a cell grow as θ² or θ⁴. Upwinding damps it as
 * θ⁴ at third order, and as θ⁶ or less beyond. */
static swe_status check_high_order_parts(const swe_scheme *scheme) {
    const plugin *method = &scheme->part[RECONSTRUCTION], *integrator = &scheme->part[INTEGRATOR],
                 *bed = &scheme->part[BED], *limiter = &scheme->part[LIMITER];
    if (declares(integrator, SWE_ONE_STEP))
        return FAIL(SWE_UNSUPPORTED,
                    "the integrator '%s' makes its step from straight slopes or none, which '%s' "
                    "does not give; use the integrator 'ssp-rk3', or the reconstruction 'muscl'",
                    integrator->name, method->name);
    if (!declares(integrator, SWE_IMPLICIT) && method->reconstruction.order > 3 &&
        integrator->integrator.order < 3)
        return FAIL(SWE_UNSUPPORTED,
                    "the integrator '%s' makes waves grow faster than '%s' damps them; use the "
                    "integrator 'ssp-rk3', or the reconstruction 'muscl'",
                    integrator->name, method->name);
    if (bed->bed.shape || bed->bed.correct)
        return FAIL(SWE_UNSUPPORTED,
                    "the bed '%s' is straight between centres, which is of lower order than '%s'; "
                    "use the bed 'subcell', or the reconstruction 'muscl'",
                    bed->name, method->name);
    if (!declares(limiter, SWE_TVD))
        return FAIL(SWE_UNSUPPORTED,
                    "the reconstruction '%s' falls back on limited slopes at fronts, but '%s' is "
                    "not TVD; use the limiter 'mc'",
                    method->name, limiter->name);
    return SWE_OK;
}

swe_status swi_scheme_check_subdomains(const swe_scheme *scheme, const char *user) {
    const plugin *integrator = &scheme->part[INTEGRATOR];
    if (declares(integrator, SWE_ADAPTIVE | SWE_IMPLICIT))
        return FAIL(SWE_UNSUPPORTED,
                    "%s needs explicit steps that follow the Courant number, which those of '%s' "
                    "do not; use an integrator such as 'hancock'",
                    user, integrator->name);
    if (swi_scheme_is_high_order(scheme))
        return FAIL(SWE_UNSUPPORTED,
                    "%s joins its parts at second order at best, which would spoil '%s'; use the "
                    "reconstruction 'muscl'",
                    user, scheme->part[RECONSTRUCTION].name);
    return SWE_OK;
}

static swe_status check_local_stepping(const swe_scheme *scheme, uint32_t shapes) {
    const bool freezes = swi_scheme_has_stock(scheme, LOCAL_STEPPING, "frozen-flux");
    if (swi_scheme_has_stock(scheme, LOCAL_STEPPING, "off")) return SWE_OK;
    if ((shapes & (HAS_TWO_DIMENSIONS | HAS_POLYGONS)) == HAS_TWO_DIMENSIONS)
        return FAIL(SWE_UNSUPPORTED,
                    "the local_stepping '%s' is for channels and polygons, whose cells differ in "
                    "size as a raster's do not; use 'off'",
                    scheme->part[LOCAL_STEPPING].name);
    if (freezes && (shapes & HAS_POLYGONS))
        return FAIL(SWE_UNSUPPORTED,
                    "the local_stepping 'frozen-flux' works only in channels; use 'levels'");
    TRY(swi_scheme_check_subdomains(scheme, freezes ? "the local_stepping 'frozen-flux'"
                                                    : "the local_stepping 'levels'"));
    if (freezes && scheme->part[INTEGRATOR].integrator.work_vectors > 0)
        return FAIL(SWE_UNSUPPORTED,
                    "the local_stepping 'frozen-flux' keeps one flux for each face, but '%s' has "
                    "several stages; use 'levels', or the integrator 'hancock'",
                    scheme->part[INTEGRATOR].name);
    return SWE_OK;
}

swe_status swi_scheme_check(const swe_scheme *scheme, uint32_t shapes) {
    if (swi_scheme_is_high_order(scheme)) {
        TRY(check_high_order_stencil(&scheme->part[RECONSTRUCTION].reconstruction, shapes));
        TRY(check_high_order_parts(scheme));
    }
    if (declares(&scheme->part[FLUX], SWE_RECTANGULAR) && (shapes & HAS_SLOPING_BANKS))
        return FAIL(SWE_UNSUPPORTED,
                    "the flux '%s' holds only for rectangular sections; use one such as 'hllc'",
                    scheme->part[FLUX].name);
    TRY(check_bed(scheme, shapes));
    TRY(check_integrator(scheme, shapes));
    return check_local_stepping(scheme, shapes);
}

bool swi_scheme_has_stock(const swe_scheme *scheme, choice_kind kind, const char *name) {
    return scheme->part[kind].stock && strcmp(scheme->part[kind].name, name) == 0;
}

bool swi_scheme_is_thread_safe(const swe_scheme *scheme) {
    for (choice_kind kind = FLUX; kind < PRESET; kind++)
        if (kind != INTEGRATOR && !declares(&scheme->part[kind], SWE_THREAD_SAFE)) return false;
    for (size_t k = 0; k < scheme->source_count; k++)
        if (!declares(&scheme->sources[k], SWE_THREAD_SAFE)) return false;
    return true;
}

swe_status swi_scheme_check_shared(const swe_scheme *scheme) {
    static const char *const refusal = "cannot step a raster that processes share";
    const plugin *integrator = &scheme->part[INTEGRATOR];
    if (swi_scheme_is_high_order(scheme))
        return FAIL(SWE_UNSUPPORTED, "the reconstruction '%s' %s; use 'muscl'",
                    scheme->part[RECONSTRUCTION].name, refusal);
    if (swi_scheme_corrects_fluxes(scheme) || declares(integrator, SWE_ADAPTIVE) ||
        declares(integrator, SWE_IMPLICIT))
        return FAIL(SWE_UNSUPPORTED, "the integrator '%s' %s; use 'hancock' or 'ssp-rk2'",
                    integrator->name, refusal);
    return SWE_OK;
}
