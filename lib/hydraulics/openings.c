/* Gates and weirs. The water keeps its energy as it contracts into an opening, and its momentum as
 * it spreads out again. */
#include "hydraulics/openings.h"

#include "core/portable.h"
#include "core/root.h"

/* Flow near the critical has standing waves. They reach a lip that is lower than this many critical
 * depths, and the water that then rises keeps it wet. */
#define WAVE_CREST 1.125

/* The narrowest section of the stream, which is no thicker than `thickest`. */
typedef struct {
    const passage *p;
    double sill, width, thickest;
} throat;

static double speed_in(const throat *t, double level) {
    return t->p->discharge / greater(TINY, t->width * lesser(level - t->sill, t->thickest));
}

/* The level over the throat presses on the whole section downstream. */
static double surplus_momentum(const void *context, double level) {
    const throat *t = context;
    const waterway *to = &t->p->to;
    return t->p->discharge * speed_in(t, level) +
           t->p->gravity * wetted_to_level(to, level).moment - momentum_of(t->p, to);
}

/* The throat is free while its stream has more momentum than the tailwater, that is, until the
 * tailwater passes its conjugate depth. After that the level over it rises to balance the two. */
static double head_in(const throat *t) {
    const passage *p = t->p;
    const double critical = critical_depth_in(t->width, p->discharge, p->gravity);
    const double free = t->sill + lesser(critical, t->thickest), tailwater = surface_of(&p->to);
    if (tailwater <= free) {
        const double speed = critical < t->thickest ? sqrt(p->gravity * critical)
                                                    : p->discharge / (t->width * t->thickest);
        return free + velocity_head(speed, p->gravity);
    }
    const double level = surplus_momentum(t, tailwater) <= 0
                             ? tailwater
                             : swi_rising_root(surplus_momentum, t, free, tailwater);
    return level + velocity_head(speed_in(t, level), p->gravity);
}

/* Just before a jet comes free, the balance of momentum has more head pass less water, by up to 2%.
 * So a drowned jet needs no more head than the one that would just push this tailwater off. */
static double head_in_jet(const throat *t) {
    const waterway *to = &t->p->to;
    const double g = t->p->gravity, top = t->sill + t->thickest, area = t->width * t->thickest;
    const double head = head_in(t);
    const double slowing =
        1 - velocity_profile_of(to->water).beta * area / greater(TINY, to->water.area);
    if (slowing <= 0) return head;
    const double freeing_speed_squared =
        g * (to->water.moment - wetted_to_level(to, top).moment) / (area * slowing);
    const double speed = t->p->discharge / area;
    if (freeing_speed_squared <= greater(speed * speed, g * t->thickest)) return head;
    return lesser(head, top + freeing_speed_squared / (2 * g));
}

/* With nothing over the water. */
static double through_opening(const double *settings, const passage *p) {
    return greater(head_in(&(throat){p, settings[SILL], settings[WIDTH], INFINITY}),
                   head_of(&p->to, p->gravity));
}

/* A lip that dips into the stream holds back at most ten times the depth of its dip, which joins
 * the gate's law to the clear opening's. The limit loosens once the dip exceeds the opening. */
static double head_for_dip(double dip, double height) {
    const double depth = greater(1, dip / height);
    return 10 * dip * depth * depth;
}

/* Whether the lip is wet is judged by the surface that the stream would have without it, so each
 * discharge has one head. */
static double under_gate(const double *settings, const passage *p) {
    const double sill = settings[SILL], width = settings[WIDTH], lip = sill + settings[OPENING];
    const double thickness = settings[CONTRACTION] * settings[OPENING];
    if (width * thickness < TINY || (p->is_reversed && settings[GATE_FLAP] != 0)) return INFINITY;
    const double clear = through_opening(settings, p);
    if (clear <= lip || p->shooting_level <= lip) return clear;
    const double crest = sill + WAVE_CREST * critical_depth_in(width, p->discharge, p->gravity);
    const double dip = swi_approach_level(p, clear, greater(lip, crest)) - lip;
    const double contracted = head_in_jet(&(throat){p, sill, width, thickness});
    return clamp(contracted, clear, clear + head_for_dip(dip, settings[OPENING]));
}

/* Heads to the power 1.5: that of the discharge if it were free, and that of the tailwater. */
typedef struct {
    double free, tail;
} drowning;

/* Villemonte's (1947) Q = Q_free (1 − (H₂/H₁)^1.5)^0.385, solved for H₁^1.5 − H₂^1.5. */
static double above_villemonte(const void *context, double head) {
    const drowning *d = context;
    return head - d->tail - d->free * swi_power(d->free / head, 1 / 0.385 - 1);
}

static double two_thirds_power(double x) {
    x = lesser(x, 1e29);
    return x * inverse_cube_root(greater(x, 1e-29));
}

/* The share of the approach's area that a weir leaves open, at a level. */
static double open_share(const double *settings, const waterway *from, double level) {
    const double area = wetted_to_level(from, level).area;
    const double above_crest = area - wetted_to_level(from, settings[SILL]).area;
    return lesser(above_crest, settings[WIDTH] * (level - settings[SILL])) / greater(TINY, area);
}

/* Poleni's Q = (2/3) C b √(2g) H₁^1.5 takes the level, and leaves the velocity of approach to its
 * coefficient. As the weir sinks into the bed, it becomes a mere opening. */
static double over_weir(const double *settings, const passage *p) {
    const double g = p->gravity, crest = settings[SILL];
    const double rating = weir_rating(settings[WEIR_COEFFICIENT], settings[WIDTH], g);
    if (rating < TINY) return INFINITY;
    const double tail = greater(0, surface_of(&p->to) - crest);
    const drowning d = {p->discharge / rating, tail * sqrt(tail)};
    const double least = greater(d.free, d.tail);
    const double open =
        open_share(settings, &p->from, crest + greater(tail, two_thirds_power(d.free)));
    const double sunk = sinking_of(open);
    if (sunk == 1) return through_opening(settings, p);

    double head = greater(tail, two_thirds_power(d.free));
    if (d.free > 0 && d.tail > 0)
        head = two_thirds_power(swi_rising_root(above_villemonte, &d, least, d.free + d.tail));
    const double sharp = crest + head + kinetic_head(p->from.water, p->from.speed, g);
    return sunk == 0 ? sharp : sharp + sunk * (through_opening(settings, p) - sharp);
}

static jet off_sill(const double *settings, const passage *p, double head) {
    (void)p;
    return (jet){head, settings[SILL]};
}

const structure_type swi_weir = {
    "weir",
    over_weir,
    off_sill,
    {ANY_VALUE("crest"), SPAN_VALUE("width"), {.name = "coefficient", .usual = 0.6}},
    ALONG_LINE};

/* The jet from a sharp edge contracts to π / (π + 2) of the opening (Kirchhoff 1869). */
const structure_type swi_gate = {"gate",
                                 under_gate,
                                 off_sill,
                                 {ANY_VALUE("sill"),
                                  SPAN_VALUE("width"),
                                  SIZE_VALUE("opening"),
                                  {.name = "coefficient", .usual = 0.611},
                                  {.name = "flap", .choices = 2}},
                                 ALONG_LINE};

/* clang-format off */
#define BREACH_VALUE(title, bound) {.name = (title), .usual = NAN, .least = (bound), .is_optional = true}
/* clang-format on */

/* Critical flow over a broad crest has a coefficient of 1 / √3. Its law is in barriers/. */
const structure_type swi_levee = {
    "levee",
    .settings = {{.name = "crest", .usual = NAN, .least = -INFINITY, .is_optional = true},
                 {.name = "on_terrain", .choices = 2},
                 {.name = "coefficient", .usual = 0.57735},
                 BREACH_VALUE("breach_x", -INFINITY),
                 BREACH_VALUE("breach_y", -INFINITY),
                 BREACH_VALUE("breach_width", 0),
                 BREACH_VALUE("breach_crest", -INFINITY),
                 BREACH_VALUE("breach_time", -INFINITY),
                 BREACH_VALUE("breach_level", -INFINITY),
                 {.name = "breach_duration"}},
    ALONG_LINE};
