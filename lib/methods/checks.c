/* Checks a host's flux or limiter for the properties that a stepper relies on. */
#include "core/cpu.h"
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "methods/flux/splitting.h"
#include "methods/flux_probe.h"

#include <stdio.h>

enum { FINITE, CONSISTENCY, SECTIONS, MIRROR, DRY, INDEPENDENCE, WAVES_SUM, HALVES_SUM, SWAP, TVD };
static const char *const properties[] = {"finite results",  "consistency", "channel sections",
                                         "mirror symmetry", "dry sides",   "independence of faces",
                                         "waves",           "split",       "SWE_SYMMETRIC",
                                         "SWE_TVD"};

/* The first example of each property that a plug-in lacks. */
typedef struct {
    char examples[COUNT_OF(properties)][200];
} findings;

/* Keeps an example, unless the property has one. It is written as a message, free of the locale. */
#define RECORD_FINDING(found, property, ...)                                                       \
    do {                                                                                           \
        char *example = (found)->examples[property];                                               \
        if (example[0]) break;                                                                     \
        swi_set_message(__VA_ARGS__);                                                              \
        (void)snprintf(example, sizeof *(found)->examples, "%s", swe_error_message());             \
    } while (0)

/* SWE_OK if nothing was found, and otherwise a message with a line for each property. */
static swe_status verdict(const findings *found, const char *kind, const char *name) {
    swe_status status = SWE_OK;
    for (size_t k = 0; k < COUNT_OF(properties); k++) {
        if (!found->examples[k][0]) continue;
        if (status == SWE_OK) swi_set_message("the %s '%s' fails its check", kind, name);
        status = FAIL(SWE_INVALID, "%s\n  %s: %s", swe_error_message(), properties[k],
                      found->examples[k]);
    }
    return status;
}

/* A flux is tried on every pair of these states, and on each pair's mirror image. */
typedef enum { PER_METRE, RECTANGLE, TRIANGLE } shape;

static const double depths[] = {1, 2.5, 0.01, 300, 1e-8, 0};
static const double froudes[] = {0, 0.4, -0.4, 1, -1, 3, -3};
enum {
    SPEEDS = COUNT_OF(froudes),
    STATES = COUNT_OF(depths) * SPEEDS,
    WET_STATES = STATES - SPEEDS
};

/* A dry side may come with any velocity. */
static side state_at(shape section, size_t index) {
    const double g = PROBED_GRAVITY, h = depths[index / SPEEDS];
    const double area = h * (section == PER_METRE ? 1 : section == RECTANGLE ? 5 : h);
    const double c = sqrt(g * h / (section == TRIANGLE ? 2 : 1));
    return (side){area, froudes[index % SPEEDS] * (h > 0 ? c : 1), 2 - (double)(index % 5),
                  g * area * h / (section == TRIANGLE ? 3 : 2), c};
}

/* One face under judgement. Errors are measured against its greatest area and speed. */
typedef struct {
    findings *found;
    const probed_face *face;
    double area, speed;
} trial;

static void expect(const trial *t, size_t property, const char *what, double got, double due,
                   double scale) {
    if (fabs(got - due) <= 1e-9 * scale) return;
    const side l = t->face->left, r = t->face->right;
    RECORD_FINDING(t->found, property,
                   "%s is %.9g, not %.9g, for (A, u, v) = (%g, %.3g, %g) | (%g, %.3g, %g)", what,
                   got, due, l.area, l.u, l.v, r.area, r.u, r.v);
}

static void expect_flux(const trial *t, size_t property, face_flux got, face_flux due) {
    const double flow = t->area * t->speed;
    expect(t, property, "mass", got.mass, due.mass, flow);
    expect(t, property, "momentum", got.momentum, due.momentum, flow * t->speed);
    expect(t, property, "tangential", got.tangential, due.tangential, flow * t->speed);
}

static void judge_waves(const trial *t, const probed_face *mirror, bool is_uniform) {
    const probed_face *f = t->face;
    const side l = f->left, r = f->right;
    expect(t, WAVES_SUM, "the jump in A", f->slow_strength + f->fast_strength, r.area - l.area,
           t->area);
    expect(t, WAVES_SUM, "the jump in A u",
           f->slow_strength * f->slow_speed + f->fast_strength * f->fast_speed,
           r.area * r.u - l.area * l.u, t->area * t->speed);
    expect(t, WAVES_SUM, "the mirrored fast speed", mirror->fast_speed, -f->slow_speed, t->speed);
    if (is_uniform && l.area > 0)
        expect(t, WAVES_SUM, "the slow speed", f->slow_speed, l.u - l.c, t->speed);
}

static bool is_finite(face_flux f) { return isfinite(f.mass + f.momentum + f.tangential); }

static void judge_dry_sides(const trial *t) {
    const probed_face *f = t->face;
    const double mass = f->flux.mass, flow = t->area * t->speed;
    if (f->left.area == 0)
        expect(t, DRY, "the flow out of the dry side", greater(0, mass), 0, flow);
    if (f->right.area == 0)
        expect(t, DRY, "the flow out of the dry side", greater(0, -mass), 0, flow);
}

static void judge_face(findings *found, const swe_flux *flux, shape section, const probed_face *f,
                       const probed_face *mirror, const probed_face *alone) {
    const side l = f->left, r = f->right;
    const trial t = {found, f, greater(l.area, r.area),
                     greater(fabs(l.u) + fabs(l.v) + l.c, fabs(r.u) + fabs(r.v) + r.c)};
    if (!is_finite(f->flux)) {
        RECORD_FINDING(found, lesser(l.area, r.area) > 0 ? FINITE : DRY,
                       "a result is unwritten or not finite for (A, u) = (%g, %.3g) | (%g, %.3g)",
                       l.area, l.u, r.area, r.u);
        return;
    }
    const bool is_uniform = l.area == r.area && l.u == r.u;
    if (is_uniform && !found->examples[CONSISTENCY][0])
        expect_flux(&t, section == PER_METRE ? CONSISTENCY : SECTIONS, f->flux, physical_flux(l));
    if (section != PER_METRE) return;
    if (is_finite(mirror->flux)) expect_flux(&t, MIRROR, f->flux, mirrored_flux(mirror->flux));
    expect_flux(&t, INDEPENDENCE, f->flux, alone->flux);
    judge_dry_sides(&t);
    if (flux->waves) judge_waves(&t, mirror, is_uniform);
    if (!flux->split) return;
    expect_flux(&t, HALVES_SUM, sum_of(f->forward, f->backward), f->flux);
    expect_flux(&t, HALVES_SUM, f->forward, mirrored_flux(mirror->backward));
}

static swe_status try_section(findings *found, const plugin *method, int32_t isa, shape section) {
    const size_t count = method->head.traits & SWE_DRY_BEDS ? STATES : WET_STATES;
    probed_face faces[STATES], mirrors[STATES];
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++) {
            const side l = state_at(section, i), r = state_at(section, j);
            faces[j] = (probed_face){.left = l, .right = r};
            mirrors[j] = (probed_face){.left = mirrored_side(r), .right = mirrored_side(l)};
        }
        TRY(swi_probe_flux(method, isa, faces, count));
        TRY(swi_probe_flux(method, isa, mirrors, count));
        for (size_t j = 0; j < count; j++) {
            probed_face alone = faces[j];
            TRY(swi_probe_flux(method, isa, &alone, 1));
            judge_face(found, &method->flux, section, &faces[j], &mirrors[j], &alone);
        }
    }
    return SWE_OK;
}

swe_status swe_flux_check(const swe_flux *flux, void *data) {
    _Static_assert((int)STATES <= (int)MOST_PROBED_FACES, "a probe holds one face for each state");
    STANDARD_FP_MODE;
    swe_scheme holder = {.parameters = parameters_in(NULL)};
    TRY(swe_scheme_set_flux(&holder, flux, data));
    const plugin *method = &holder.part[FLUX];
    const shape last = method->head.traits & SWE_RECTANGULAR ? RECTANGLE : TRIANGLE;
    findings found = {0};
    for (int32_t isa = SWE_ISA_BASELINE; isa <= swi_widest_isa(); isa++)
        for (shape section = PER_METRE; section <= last; section++)
            if (try_section(&found, method, isa, section) != SWE_OK) return SWE_INVALID;
    return verdict(&found, "flux", method->name);
}

/* A limiter is tried on every pair of these. The list reads backwards as its own negative. */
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

static void judge_slope(findings *found, uint64_t traits, double a, double b, double slope,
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
    findings found = {0};
    for (int32_t isa = SWE_ISA_BASELINE; isa <= swi_widest_isa(); isa++) {
        double slope[COUNT][COUNT];
        for (size_t i = 0; i < COUNT; i++)
            if (find_slopes(method, isa, differences[i], slope[i]) != SWE_OK) return SWE_INVALID;
        for (size_t i = 0; i < COUNT; i++)
            for (size_t j = 0; j < COUNT; j++)
                judge_slope(&found, method->head.traits, differences[i], differences[j],
                            slope[i][j], slope[LAST - i][LAST - j], slope[j][i]);
    }
    return verdict(&found, "limiter", method->name);
}
