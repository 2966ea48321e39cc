/* Tries a limiter on every pair of a set of differences. */
#include "core/cpu.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "methods/findings.h"
#include "methods/scheme.h"

enum { FINITE, CONSISTENCY, MIRROR, SWAP, TVD };
static const char *const properties[] = {"finite results", "consistency", "mirror symmetry",
                                         "SWE_SYMMETRIC", "SWE_TVD"};

/* The list reads backwards as its own negative. */
static const double differences[] = {-1e4, -10, -3,  -2,  -1.2, -1,  -0.7, -0.5, -0.2, -1e-3, 0,
                                     1e-3, 0.2, 0.5, 0.7, 1,    1.2, 2,    3,    10,   1e4};
enum { COUNT = COUNT_OF(differences), LAST = COUNT - 1 };

static swe_status find_slopes(const plugin *method, int32_t isa, double upwind, double *slopes) {
    double upwinds[COUNT];
    for (size_t k = 0; k < COUNT; k++) {
        upwinds[k] = upwind;
        slopes[k] = NAN;
    }
    swe_limiter_batch batch = {sizeof batch, SWE_UNFINISHED, isa,   COUNT,
                               upwinds,      differences,    slopes};
    method->limiter.limit(method->data, &batch);
    return slot_outcome("limiter", method, batch.status);
}

static void judge(findings *found, uint64_t traits, double a, double b, double slope,
                  double mirrored, double swapped) {
    const double slack = 1e-9 * (fabs(a) + fabs(b)), steepest = 2 * minmod(a, b);
    const bool fails[] = {[FINITE] = !isfinite(slope),
                          [CONSISTENCY] = a == b && fabs(slope - a) > slack,
                          [MIRROR] = fabs(slope + mirrored) > slack,
                          [SWAP] = (traits & SWE_SYMMETRIC) && fabs(slope - swapped) > slack,
                          [TVD] =
                              (traits & SWE_TVD) && fabs(slope - minmod(slope, steepest)) > slack};
    const char *const rules[] = {[FINITE] = "",
                                 [CONSISTENCY] = "not",
                                 [MIRROR] = "but their negatives give",
                                 [SWAP] = "but swapped they give",
                                 [TVD] = "but Sweby's bound is from 0 to"};
    const double others[] = {
        [CONSISTENCY] = a, [MIRROR] = mirrored, [SWAP] = swapped, [TVD] = steepest};
    if (fails[FINITE])
        RECORD_FINDING(found, FINITE, "upwind %g and downwind %g give %g", a, b, slope);
    for (size_t k = CONSISTENCY; k <= TVD && !fails[FINITE]; k++)
        if (fails[k])
            RECORD_FINDING(found, k, "upwind %g and downwind %g give %.9g, %s %.9g", a, b, slope,
                           rules[k], others[k]);
}

swe_status swe_limiter_check(const swe_limiter *limiter, void *data) {
    STANDARD_FP_MODE;
    swe_scheme holder = {.parameters = parameters_in(NULL)};
    TRY(swe_scheme_set_limiter(&holder, limiter, data));
    const plugin *method = &holder.part[LIMITER];
    findings found = {.properties = properties};
    for (int32_t isa = SWE_ISA_BASELINE; isa <= swi_widest_isa(); isa++) {
        double slope[COUNT][COUNT];
        for (size_t i = 0; i < COUNT; i++)
            if (find_slopes(method, isa, differences[i], slope[i]) != SWE_OK) return SWE_INVALID;
        for (size_t i = 0; i < COUNT; i++)
            for (size_t j = 0; j < COUNT; j++)
                judge(&found, method->head.traits, differences[i], differences[j], slope[i][j],
                      slope[LAST - i][LAST - j], slope[j][i]);
    }
    return swi_findings_verdict(&found, "limiter", method->name);
}
