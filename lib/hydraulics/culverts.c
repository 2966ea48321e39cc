/* Box culverts and pipes, after FHWA's HDS-5, Hydraulic Design of Highway Culverts. The headwater
 * is the greater of those under inlet control and under outlet control. */
#include "hydraulics/culverts.h"

#include "core/portable.h"
#include "core/root.h"

/* The settings: the invert, a pipe's diameter or a box's width and height, and the rest. */
enum { INVERT, SPAN, AFTER_DIAMETER, AFTER_HEIGHT };
enum { LENGTH, MANNING, ENTRANCE_LOSS, OUTLET_INVERT, INLET, BARRELS, FLAP };

/* HDS-5 states its discharge intensity Q / (A √D) in feet and seconds, in which √g is this. */
#define ROOT_G_IN_FEET 5.672

/* The intensities up to which an inlet is unsubmerged, and from which it is submerged. */
#define UNSUBMERGED 3.5
#define SUBMERGED 4.0

/* The correction for the barrel's slope is not carried beyond this. */
#define STEEPEST 0.5

enum { BACKWATER_STEPS = 6 };

/* HDS-5's table of constants for inlet control. Its second form leaves out the critical head. */
typedef struct {
    double k, m, c, y;
    bool is_second_form;
} inlet_curve;

/* HDS-5 has no box with a socket or a mitre, and they take the pipe's constants. Wingwalls do no
 * more for a pipe than its headwall. */
static const struct {
    inlet_curve pipe, box;
    double pipe_loss, box_loss;
} inlets[] = {
    /* clang-format off */
    [SWE_INLET_SQUARE_EDGE] =
        {{0.0098, 2.00, 0.0398, 0.67, false}, {0.0610, 0.75, 0.0400, 0.80, false}, 0.5, 0.5},
    [SWE_INLET_BEVELLED] =
        {{0.0018, 2.50, 0.0300, 0.74, false}, {0.4950, 0.667, 0.0314, 0.82, true}, 0.2, 0.2},
    [SWE_INLET_GROOVE_HEADWALL] =
        {{0.0018, 2.00, 0.0292, 0.74, false}, {0.0018, 2.00, 0.0292, 0.74, false}, 0.2, 0.2},
    [SWE_INLET_GROOVE_PROJECTING] =
        {{0.0045, 2.00, 0.0317, 0.69, false}, {0.0045, 2.00, 0.0317, 0.69, false}, 0.2, 0.2},
    [SWE_INLET_METAL_HEADWALL] =
        {{0.0078, 2.00, 0.0379, 0.69, false}, {0.0083, 2.00, 0.0379, 0.69, false}, 0.5, 0.5},
    [SWE_INLET_MITRED] =
        {{0.0210, 1.33, 0.0463, 0.75, false}, {0.0210, 1.33, 0.0463, 0.75, false}, 0.7, 0.7},
    [SWE_INLET_PROJECTING] =
        {{0.0340, 1.50, 0.0553, 0.54, false}, {0.0340, 1.50, 0.0496, 0.57, false}, 0.9, 0.9},
    [SWE_INLET_FLARED_WINGWALLS] =
        {{0.0098, 2.00, 0.0398, 0.67, false}, {0.0260, 1.00, 0.0347, 0.81, false}, 0.5, 0.4},
    [SWE_INLET_PARALLEL_WINGWALLS] =
        {{0.0098, 2.00, 0.0398, 0.67, false}, {0.0610, 0.75, 0.0423, 0.82, false}, 0.5, 0.7},
    /* clang-format on */
};

/* One barrel, in the direction of its flow. */
typedef struct {
    bool is_round;
    double span, rise, count, length, manning, entrance_loss;
    double inlet_invert, outlet_invert, slope;
    size_t inlet;
    bool is_shut;
    double g, discharge;
    double full_area, full_friction;
} barrel;

typedef struct {
    double area, width, perimeter;
} barrel_section;

/* Above the crown the depth is that of the pressure line. */
static barrel_section section_of(const barrel *b, double depth) {
    depth = clamp(depth, 0, b->rise);
    if (!b->is_round) return (barrel_section){b->span * depth, b->span, b->span + 2 * depth};
    const double cosine = 1 - 2 * depth / b->rise, width = 2 * sqrt(depth * (b->rise - depth));
    const double arc = b->rise * swi_arc_cosine(cosine);
    return (barrel_section){greater(0, 0.25 * b->rise * (arc - cosine * width)), width, arc};
}

static double head_of_speed(const barrel *b, double area) {
    return velocity_head(b->discharge / greater(DRY_DEPTH * DRY_DEPTH, area), b->g);
}

/* Manning's n² V² / R^(4/3). */
static double manning_slope(const barrel *b, double area, double perimeter) {
    const double radius = clamp(area / greater(TINY, perimeter), DRY_DEPTH, 1 / DRY_DEPTH);
    return 2 * b->g * b->manning * b->manning * head_of_speed(b, area) * inverse_cube_root(radius) /
           radius;
}

/* A barrel that is nearly full carries no more than a full one, since waves wet its roof. */
static double friction_slope(const barrel *b, barrel_section at) {
    return greater(b->full_friction, manning_slope(b, at.area, at.perimeter));
}

static barrel barrel_of(const double *settings, bool is_round, const passage *p) {
    const double *rest = settings + (is_round ? AFTER_DIAMETER : AFTER_HEIGHT);
    barrel b = {.is_round = is_round,
                .span = settings[SPAN],
                .rise = rest[-1],
                .count = rest[BARRELS],
                .length = rest[LENGTH],
                .manning = rest[MANNING],
                .entrance_loss = rest[ENTRANCE_LOSS],
                .inlet_invert = p->is_reversed ? rest[OUTLET_INVERT] : settings[INVERT],
                .outlet_invert = p->is_reversed ? settings[INVERT] : rest[OUTLET_INVERT],
                .inlet = (size_t)rest[INLET],
                .is_shut = p->is_reversed && rest[FLAP] != 0,
                .g = p->gravity,
                .discharge = p->discharge / greater(TINY, rest[BARRELS])};
    b.slope = (b.inlet_invert - b.outlet_invert) / greater(DRY_DEPTH, b.length);
    b.full_area = (is_round ? HALF_TURN / 4 : 1) * b.span * b.rise;
    b.full_friction =
        manning_slope(&b, b.full_area, is_round ? HALF_TURN * b.span : 2 * (b.span + b.rise));
    return b;
}

/* Q² B = g A³, as a fourth root, which is nearly linear in a pipe's depth. */
static double above_critical(const void *context, double depth) {
    const barrel *b = context;
    const barrel_section at = section_of(b, depth);
    const double carried = at.area * sqrt(b->g * at.area / greater(1e-6 * depth + TINY, at.width));
    return 1 - 2 * sqrt(b->discharge) / (sqrt(b->discharge) + sqrt(carried));
}

static double critical_depth(const barrel *b) {
    if (!b->is_round) return lesser(b->rise, critical_depth_in(b->span, b->discharge, b->g));
    if (above_critical(b, b->rise) <= 0) return b->rise;
    const double guess = sqrt(b->discharge / sqrt(b->g * b->rise));
    return swi_rising_root(above_critical, b, 0, lesser(b->rise, 1.1 * guess));
}

static double specific_energy(const barrel *b, double depth) {
    return depth + head_of_speed(b, section_of(b, depth).area);
}

/* The inlet's equations give the headwater over the rise. The term for the slope fades out with the
 * flow, so that none passes below the invert. */
static double by_slope(const barrel *b, double relative_head) {
    const double slope = clamp(b->slope, -STEEPEST, STEEPEST);
    return (b->inlet == SWE_INLET_MITRED ? 0.7 : -0.5) * slope * lesser(1, 2 * relative_head);
}

static double unsubmerged(const barrel *b, const inlet_curve *curve, double intensity,
                          double critical) {
    const double contraction = curve->k * swi_power(intensity, curve->m);
    if (curve->is_second_form) return contraction;
    const double critical_head = specific_energy(b, critical) / b->rise;
    return critical_head + contraction + by_slope(b, critical_head);
}

static double submerged(const barrel *b, const inlet_curve *curve, double intensity) {
    return curve->c * intensity * intensity + curve->y + by_slope(b, 1);
}

/* A straight line joins the two equations. */
static double by_inlet(const barrel *b, double critical) {
    const inlet_curve *curve = b->is_round ? &inlets[b->inlet].pipe : &inlets[b->inlet].box;
    const double unit = b->full_area * sqrt(b->g * b->rise) / ROOT_G_IN_FEET;
    const double intensity = b->discharge / unit;
    if (intensity <= UNSUBMERGED) return b->rise * unsubmerged(b, curve, intensity, critical);
    if (intensity >= SUBMERGED) return b->rise * submerged(b, curve, intensity);
    barrel limit = *b;
    limit.discharge = UNSUBMERGED * unit;
    const double high = submerged(b, curve, SUBMERGED);
    const double low = unsubmerged(&limit, curve, UNSUBMERGED, critical_depth(&limit));
    return b->rise * (low + (high - low) * (intensity - UNSUBMERGED) / (SUBMERGED - UNSUBMERGED));
}

typedef struct {
    const barrel *b;
    double length, energy; /* that downstream, over the invert upstream */
} backwater_step;

static double surplus_energy(const void *context, double depth) {
    const backwater_step *step = context;
    const barrel_section at = section_of(step->b, depth);
    return depth + head_of_speed(step->b, at.area) - step->length * friction_slope(step->b, at) -
           step->energy;
}

/* y + (1 + k) V² / 2g is least at the critical depth of Q √(1 + k). The loss is held below that, or
 * a rising tailwater would lower the headwater. */
static double entrance_loss(const barrel *b, double depth) {
    barrel faster = *b;
    faster.discharge *= sqrt(1 + b->entrance_loss);
    if (above_critical(&faster, depth) < 0) depth = greater(depth, critical_depth(&faster));
    return b->entrance_loss * head_of_speed(b, section_of(b, depth).area);
}

/* The backwater curve dE/dx = S_f − S₀ from the outlet, and the entrance's loss. The outlet's
 * velocity head is lost. Implicit steps keep the result monotone, and are shortest at the outlet,
 * where the curve is steepest. Where a steep barrel turns supercritical, the energy falls short of
 * the critical, and so the inlet takes control. */
static double by_outlet(const barrel *b, double critical, double tailwater) {
    const double fall = b->inlet_invert - b->outlet_invert;
    const double full_head = head_of_speed(b, b->full_area);
    double depth = greater(critical, tailwater), energy = specific_energy(b, depth);
    for (int k = 0; k < BACKWATER_STEPS; k++) {
        const double share = (2.0 * k + 1) / (BACKWATER_STEPS * BACKWATER_STEPS);
        const backwater_step step = {b, share * b->length, energy - share * fall};
        const double if_full = step.energy + step.length * b->full_friction - full_head;
        depth = if_full >= b->rise ? if_full
                                   : swi_rising_root(surplus_energy, &step, critical,
                                                     clamp(1.02 * depth, 1.1 * critical, b->rise));
        energy = step.energy + step.length * friction_slope(b, section_of(b, depth));
    }
    return energy + entrance_loss(b, depth);
}

static double through_barrels(const double *settings, bool is_round, const passage *p) {
    const barrel b = barrel_of(settings, is_round, p);
    if (b.is_shut || b.full_area * b.count < DRY_DEPTH * DRY_DEPTH) return INFINITY;
    if (b.discharge < DRY_DEPTH * DRY_DEPTH) return greater(b.inlet_invert, b.outlet_invert);
    const double critical = critical_depth(&b), tailwater = surface_of(&p->to) - b.outlet_invert;
    return b.inlet_invert + greater(by_inlet(&b, critical), by_outlet(&b, critical, tailwater));
}

static double above_normal(const void *context, double depth) {
    const barrel *b = context;
    return 1 - 2 / (1 + sqrt(sqrt(b->slope / (TINY + friction_slope(b, section_of(b, depth))))));
}

/* The water leaves at the critical depth, or in a steep barrel at the normal depth. */
static double outlet_depth(const barrel *b) {
    const double critical = critical_depth(b);
    return b->slope > 0 && above_normal(b, critical) > 0
               ? swi_rising_root(above_normal, b, 0, critical)
               : critical;
}

static jet from_barrels(const double *settings, bool is_round, const passage *p, double head) {
    const barrel b = barrel_of(settings, is_round, p);
    return (jet){lesser(head, b.outlet_invert + specific_energy(&b, outlet_depth(&b))),
                 b.outlet_invert};
}

double swi_outlet_speed(const structure_type *type, const double *settings, const passage *p) {
    const barrel b = barrel_of(settings, type == &swi_pipe_culvert, p);
    const double tailwater = surface_of(&p->to) - b.outlet_invert;
    const double depth = tailwater >= b.rise ? b.rise : greater(tailwater, outlet_depth(&b));
    return b.discharge / greater(TINY, section_of(&b, depth).area);
}

culvert_shape swi_culvert_shape(const structure_type *type, const double *settings) {
    const barrel b = barrel_of(settings, type == &swi_pipe_culvert, &(passage){.gravity = 1});
    return (culvert_shape){
        b.count * b.span, b.count * b.full_area, b.rise, {b.inlet_invert, b.outlet_invert}};
}

static double through_box(const double *settings, const passage *p) {
    return through_barrels(settings, false, p);
}

static double through_pipe(const double *settings, const passage *p) {
    return through_barrels(settings, true, p);
}

static jet from_box(const double *settings, const passage *p, double head) {
    return from_barrels(settings, false, p, head);
}

static jet from_pipe(const double *settings, const passage *p, double head) {
    return from_barrels(settings, true, p, head);
}

static double same_invert(const double *settings) { return settings[INVERT]; }
static double box_loss(const double *settings) {
    return inlets[(size_t)settings[AFTER_HEIGHT + INLET]].box_loss;
}
static double pipe_loss(const double *settings) {
    return inlets[(size_t)settings[AFTER_DIAMETER + INLET]].pipe_loss;
}

/* clang-format off */
#define BARREL_SETTINGS(loss)                                                                      \
    {.name = "length", .usual = NAN, .follows_line = true},                                        \
    {.name = "manning", .usual = 0.013},                                                           \
    {.name = "entrance_loss", .usual = NAN, .follows = (loss)},                                    \
    {.name = "outlet_invert", .usual = NAN, .least = -INFINITY, .follows = same_invert},           \
    {.name = "inlet", .usual = SWE_INLET_SQUARE_EDGE, .choices = SWE_INLET_PARALLEL_WINGWALLS + 1},                 \
    {.name = "barrels", .usual = 1},                                                               \
    {.name = "flap", .choices = 2}
/* clang-format on */

const structure_type swi_box_culvert = {
    "culvert",
    through_box,
    from_box,
    {ANY_VALUE("invert"), SIZE_VALUE("width"), SIZE_VALUE("height"), BARREL_SETTINGS(box_loss)},
    BETWEEN_ENDS};

const structure_type swi_pipe_culvert = {
    "pipe",
    through_pipe,
    from_pipe,
    {ANY_VALUE("invert"), SIZE_VALUE("diameter"), BARREL_SETTINGS(pipe_loss)},
    BETWEEN_ENDS};
