/* What follows from the parts of a scheme together. */
#include "core/error.h"
#include "scheme/scheme.h"

#include <string.h>

static bool has(const plugin *part, uint64_t trait) { return (part->head.traits & trait) != 0; }

static bool calls_limiter(const swe_scheme *scheme) {
    return has(&scheme->part[RECONSTRUCTION], SWE_USES_LIMITER);
}

static swe_status check_waves(const swe_scheme *scheme, choice_kind user, bool is_channel,
                              const char *alternative) {
    const char *kind = swe_catalogue_kind(user), *name = scheme->part[user].name;
    if (!is_channel)
        return FAIL(SWE_UNSUPPORTED, "the %s '%s' works only in channels; use one such as '%s'",
                    kind, name, alternative);
    if (!scheme->part[FLUX].flux.waves)
        return FAIL(SWE_UNSUPPORTED,
                    "the %s '%s' needs the flux's waves, which '%s' does not offer; use the flux "
                    "'roe', or the %s '%s'",
                    kind, name, scheme->part[FLUX].name, kind, alternative);
    if (scheme->part[RECONSTRUCTION].reconstruction.order > 1)
        return FAIL(SWE_UNSUPPORTED,
                    "the %s '%s' works on the cells' own values; use the reconstruction "
                    "'constant', or the %s '%s'",
                    kind, name, kind, alternative);
    return SWE_OK;
}

swe_status swi_scheme_check(const swe_scheme *scheme, bool is_channel) {
    if (scheme->part[BED].bed.correct) TRY(check_waves(scheme, BED, is_channel, "subcell"));
    if (has(&scheme->part[INTEGRATOR], SWE_USES_WAVES))
        TRY(check_waves(scheme, INTEGRATOR, is_channel, "hancock"));
    const swe_reconstruction *reconstruction = &scheme->part[RECONSTRUCTION].reconstruction;
    if (reconstruction->radius > 1)
        return FAIL(SWE_UNSUPPORTED,
                    "the reconstruction '%s' reads %d cells on each side, but the mesh's sweep "
                    "offers one; use a reconstruction such as 'muscl'",
                    reconstruction->name, reconstruction->radius);
    return SWE_OK;
}

bool swi_scheme_has_stock(const swe_scheme *scheme, choice_kind kind, const char *name) {
    return scheme->part[kind].stock && strcmp(scheme->part[kind].name, name) == 0;
}

bool swi_scheme_is_thread_safe(const swe_scheme *scheme) {
    for (choice_kind kind = FLUX; kind < PRESET; kind++)
        if (kind != INTEGRATOR && !has(&scheme->part[kind], SWE_THREAD_SAFE)) return false;
    for (size_t k = 0; k < scheme->source_count; k++)
        if (!has(&scheme->sources[k], SWE_THREAD_SAFE)) return false;
    return true;
}

bool swi_scheme_is_linear(const swe_scheme *scheme) {
    return has(&scheme->part[RECONSTRUCTION], SWE_LINEAR) &&
           (!calls_limiter(scheme) || has(&scheme->part[LIMITER], SWE_SYMMETRIC));
}

/* Without a predictor, limited slopes are free of oscillation only up to half the limit. */
double swi_scheme_usual_courant(const swe_scheme *scheme) {
    const plugin *integrator = &scheme->part[INTEGRATOR];
    bool halved =
        scheme->part[RECONSTRUCTION].reconstruction.order > 1 && !has(integrator, SWE_ONE_STEP);
    double share = scheme->part[FLUX].flux.courant_limit;
    return (halved ? 0.45 : 0.9) * (share > 0 ? share : 1) * integrator->integrator.courant_limit;
}

swe_status swi_slot_failed(const char *kind, const plugin *called, swe_status left) {
    if (left == SWE_UNFINISHED)
        return FAIL(SWE_HOST_FAILED, "the %s '%s' returned without setting its status", kind,
                    called->name);
    return FAIL(SWE_HOST_FAILED, "the %s '%s' failed with status %d", kind, called->name, left);
}
