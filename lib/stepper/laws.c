/* Each law takes the heads above the structure's sill on its higher and its lower side. The
 * velocity of approach is left to the coefficient. */
#include "stepper/laws.h"

#include "core/maths.h"
#include "core/memory.h"
#include "core/portable.h"

/* A drowned law has an infinite slope where the levels meet. Below these, a parabola with the same
 * value and slope takes over, so that the flow passes smoothly through zero. */
#define SMALL_FALL 1e-4     /* m */
#define SMALL_DROWNING 1e-3 /* of 1 − (H₂/H₁)^1.5 */

static double eased_power(double x, double exponent, double small) {
    if (x == 1) return 1;
    if (x >= small) return exponent == 0.5 ? sqrt(x) : swi_power(x, exponent);
    double t = x / small;
    return swi_power(small, exponent) * t * ((2 - exponent) - (1 - exponent) * t);
}

static double root_of_fall(double fall) { return eased_power(greater(0, fall), 0.5, SMALL_FALL); }

static double three_halves(double x) { return x * sqrt(x); }

typedef double (*law_of_heads)(const double *settings, double g, double high, double low);

/* The first setting is the sill. */
static void apply(swe_structure_flow *flow, law_of_heads law) {
    double up = greater(0, flow->level_upstream - flow->settings[0]);
    double down = greater(0, flow->level_downstream - flow->settings[0]);
    double size =
        up == down ? 0 : law(flow->settings, flow->gravity, greater(up, down), lesser(up, down));
    flow->discharge = up >= down ? size : -size;
    flow->status = SWE_OK;
}

/* Poleni, Q = (2/3) C_d b √(2g) H₁^1.5, times Villemonte's (1947) (1 − (H₂/H₁)^1.5)^0.385. */
static double over_weir(const double *settings, double g, double high, double low) {
    const double width = settings[1], coefficient = settings[2];
    double drowning = eased_power(1 - three_halves(low / high), 0.385, SMALL_DROWNING);
    return 2.0 / 3 * coefficient * width * sqrt(2 * g) * three_halves(high) * drowning;
}

/* Torricelli's velocity summed over the opening: √(2g (H₁ − H₂)) below the tailwater, and
 * √(2g (H₁ − z)) above it. A gate that is clear of the water is a weir. */
static double under_gate(const double *settings, double g, double high, double low) {
    const double width = settings[1], coefficient = settings[3];
    double top = lesser(settings[2], high), drowned = lesser(low, top);
    double free = 2.0 / 3 * (three_halves(high - drowned) - three_halves(high - top));
    return coefficient * width * sqrt(2 * g) * (drowned * root_of_fall(high - low) + free);
}

typedef struct {
    double depth, area, perimeter;
} barrel;

/* The lesser of what the inlet admits as an orifice, and what the barrel carries against the losses
 * of entrance, friction and exit. A free outlet has its pressure line at 3/4 of the wet height.
 * `losses` are the length, the Manning value and the entrance's coefficient. */
static double through_barrel(barrel b, const double *losses, double g, double high, double low) {
    const double orifice_coefficient = 0.6;
    if (b.area <= 0) return 0;
    double radius = greater(b.area / b.perimeter, DRY_DEPTH);
    double friction =
        2 * g * losses[1] * losses[1] * losses[0] * inverse_cube_root(radius) / radius;
    double outlet =
        root_of_fall(high - greater(low, 0.75 * b.depth)) / sqrt(1 + losses[2] + friction);
    return b.area * sqrt(2 * g) * lesser(outlet, orifice_coefficient * sqrt(high - 0.5 * b.depth));
}

/* The roof comes into the perimeter as the head rises a quarter above it, so the flow has no jump.
 */
static double through_box(const double *settings, double g, double high, double low) {
    const double width = settings[1], height = settings[2], depth = lesser(high, height);
    double roof = width * lesser(1, 4 * (high - depth) / greater(TINY, height));
    return through_barrel((barrel){depth, width * depth, width + 2 * depth + roof}, settings + 3, g,
                          high, low);
}

static double through_pipe(const double *settings, double g, double high, double low) {
    const double diameter = settings[1], depth = lesser(high, diameter);
    double cosine = 1 - 2 * depth / greater(TINY, diameter), angle = swi_arc_cosine(cosine);
    double area = diameter * diameter / 4 * (angle - cosine * sqrt(1 - cosine * cosine));
    return through_barrel((barrel){depth, area, diameter * angle}, settings + 2, g, high, low);
}

#define LAW(name, of_heads)                                                                        \
    static void name(void *data, swe_structure_flow *flow) {                                       \
        (void)data;                                                                                \
        apply(flow, of_heads);                                                                     \
    }

LAW(weir, over_weir)
LAW(gate, under_gate)
LAW(box_culvert, through_box)
LAW(pipe_culvert, through_pipe)

static void pump(void *data, swe_structure_flow *flow) {
    (void)data;
    flow->discharge = flow->settings[0];
    flow->status = SWE_OK;
}

/* clang-format off */
#define ANY(name) {(name), NAN, -INFINITY}
#define SIZE(name) {(name), NAN, 0}
#define LOSSES SIZE("length"), {"manning", 0.013, 0}, {"entrance_loss", 0.5, 0}
/* clang-format on */

static const structure_type types[] = {
    {"weir", weir, true, {ANY("crest"), SIZE("width"), {"coefficient", 0.6, 0}}},
    {"gate", gate, true, {ANY("sill"), SIZE("width"), SIZE("opening"), {"coefficient", 0.6, 0}}},
    {"culvert", box_culvert, true, {ANY("invert"), SIZE("width"), SIZE("height"), LOSSES}},
    {"pipe", pipe_culvert, true, {ANY("invert"), SIZE("diameter"), LOSSES}},
    {"pump", pump, false, {ANY("discharge")}},
};

const structure_type *swi_structure_type(size_t index) {
    return index < COUNT_OF(types) ? &types[index] : NULL;
}
