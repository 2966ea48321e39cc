/* The steady flows of MacDonald, Baines, Nichols and Samuels, as in Crossley (1999, §6.1). The bed
 * is made to suit the depth: S₀ = E′ + S_f, with the specific energy E = h + Q² / (2 g A²) and the
 * friction slope S_f = n² Q² P^(4/3) / A^(10/3). */
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"
#include "core/portable.h"
#include "exact/arguments.h"

#include <swe/exact.h>

#define WIDTH 10.0
#define DISCHARGE 20.0

/* The friction slope is integrated over this many panels. A depth's pieces meet between them. */
enum { PANELS = 200 };

/* A depth is a function of s = x / 1000. It takes the formula of the piece that holds `within`. */
typedef double (*profile)(double g, double s, double within);

static double critical_in_rectangle(double g) { return cbrt(4 / g); }

static double subcritical(double g, double s, double within) {
    (void)within;
    return critical_in_rectangle(g) * (1 + 0.5 * exp(-16 * (s - 0.5) * (s - 0.5)));
}

static double transcritical(double g, double s, double within) {
    double steepness = within <= 0.5 ? 3 : 6;
    return critical_in_rectangle(g) * (1 - tanh(steepness * (s - 0.5)) / steepness);
}

static double undulating(double g, double s, double within) {
    (void)g;
    (void)within;
    return 9.0 / 8 + sin(2 * HALF_TURN * s) / 4;
}

static double jumping(double g, double s, double within) {
    (void)g;
    double steepness = within <= 0.3 ? 1 : 6;
    if (within <= 0.6) return 0.723449 * (1 - tanh(steepness * (s - 0.3)) / steepness);
    double decay = exp(-20 * (s - 0.6));
    return 0.75 + decay * (-0.111051 + decay * (0.026876 - 0.217567 * decay)) + 0.6 * exp(s - 1);
}

typedef struct {
    const char *name;
    double length, side_slope, roughness;
    profile depth;
} macdonald;

static const macdonald channels[] = {
    {"subcritical-rectangle", 1000, 0, 0.03, subcritical},
    {"transcritical-rectangle", 1000, 0, 0.02, transcritical},
    {"undulating-trapezoid", 5000, 2, 0.03, undulating},
    {"jump-trapezoid", 1000, 1, 0.02, jumping},
};

const char *swe_exact_macdonald_name(size_t index) {
    return index < COUNT_OF(channels) ? channels[index].name : NULL;
}

static swe_status find_channel(const char *name, const macdonald **found) {
    size_t index = 0;
    TRY(FIND_ROW("MacDonald channel", name, channels, &index));
    *found = &channels[index];
    return SWE_OK;
}

static double area_of(const macdonald *c, double h) { return (WIDTH + c->side_slope * h) * h; }

static double energy_of(const macdonald *c, double g, double h) {
    double velocity = DISCHARGE / area_of(c, h);
    return h + velocity * velocity / (2 * g);
}

static double friction_slope(const macdonald *c, double h) {
    double perimeter = WIDTH + 2 * h * hypot(1, c->side_slope);
    return pow(c->roughness * DISCHARGE, 2) * pow(perimeter, 4.0 / 3) /
           pow(area_of(c, h), 10.0 / 3);
}

/* The bed's fall from x to the end of a panel, by three-point Gauss quadrature. */
static double fall_in_panel(const macdonald *c, double g, int panel, double x) {
    const double size = c->length / 1000 / PANELS, within = (panel + 0.5) * size;
    const double from = x / 1000, to = (panel + 1) * size, offset = sqrt(0.15) * (to - from);
    double mean_slope = 0;
    for (int k = -1; k <= 1; k++)
        mean_slope += (k == 0 ? 8.0 : 5.0) / 18 *
                      friction_slope(c, c->depth(g, 0.5 * (from + to) + k * offset, within));
    return energy_of(c, g, c->depth(g, to, within)) - energy_of(c, g, c->depth(g, from, within)) +
           1000 * (to - from) * mean_slope;
}

static swe_status check_request(const macdonald *c, double g, const double *x, size_t count) {
    TRY(check_above_zero("gravity", g));
    TRY(check_places("x", x, count));
    if (c->depth == jumping && fabs(g - 9.81) > 0.011)
        return FAIL(SWE_UNSUPPORTED,
                    "the jump of '%s' stands only for a gravity from 9.80 to 9.82, not %g", c->name,
                    g);
    for (size_t k = 0; k < count; k++)
        if (!(x[k] >= 0 && x[k] <= c->length))
            return FAIL(SWE_INVALID, "'x'[%zu], at %g, lies outside '%s', which runs from 0 to %g",
                        k, x[k], c->name, c->length);
    return SWE_OK;
}

swe_status swe_exact_macdonald(double gravity, const char *name, const double *x, size_t count,
                               double *bed, double *depth) {
    STANDARD_FP_MODE;
    const macdonald *c = NULL;
    TRY(find_channel(name, &c));
    TRY(check_request(c, gravity, x, count));
    double bed_after[PANELS] = {0};
    for (int panel = PANELS - 1; bed && panel > 0; panel--)
        bed_after[panel - 1] =
            bed_after[panel] + fall_in_panel(c, gravity, panel, c->length * panel / PANELS);
    for (size_t k = 0; k < count; k++) {
        const double at = x[k];
        const int panel = (int)fmin(PANELS - 1, at / c->length * PANELS);
        if (bed) bed[k] = bed_after[panel] + fall_in_panel(c, gravity, panel, at);
        if (depth) depth[k] = c->depth(gravity, at / 1000, at / 1000);
    }
    return SWE_OK;
}

swe_status swe_exact_macdonald_get(const char *name, const char *quantity, double *value) {
    static const char *const quantities[] = {"length",    "width",     "side_slope",
                                             "roughness", "discharge", NULL};
    REQUIRE(value);
    const macdonald *c = NULL;
    size_t index = 0;
    TRY(find_channel(name, &c));
    TRY(swi_find_name("quantity of a channel", quantity, swi_name_in_array, quantities, &index));
    const double values[] = {c->length, WIDTH, c->side_slope, c->roughness, DISCHARGE};
    *value = values[index];
    return SWE_OK;
}
