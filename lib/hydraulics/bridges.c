/* A bridge: low flow between its piers, pressure flow under its soffit, and weir flow over its
 * deck. The equations are those of HEC-RAS's Hydraulic Reference Manual, "Modeling Bridges", with
 * the jumps between them smoothed. */
#include "core/root.h"
#include "hydraulics/openings.h"

#define PIER_DRAG 1.2    /* of round piers */
#define FULL_ORIFICE 0.8 /* C in Q = C A √(2g (E − tailwater)) */

/* Cd in Q = Cd A √(2g (E − middle of the opening)) rises from the first value, as the water meets
 * the soffit, to the second, as it stands half as deep again. */
#define SLUICE_AT_SOFFIT 0.27
#define SLUICE_WHEN_DEEP 0.5

/* The opening starts to run full once the tailwater fills this share of its height. One that is
 * only the outflow's critical depth fills nothing, so it must also be below this Froude number. */
#define PRIMING 0.85
#define TRANQUIL 0.9

/* The soffit holds back at most this share of the water that stands above it, which joins pressure
 * flow to low flow. With 1 or more, a higher headwater would pass less. */
#define HELD_BY_DIP 0.75

typedef struct {
    const double *settings;
    passage under;          /* with the discharge that goes through the opening */
    const waterway *narrow; /* the side with the higher bed, whose section it has */
    double height, area;    /* of the opening */
    double discharge;       /* with that over the deck */
} bridge;

/* The section between the abutments, less the piers. */
static wetted clear_water(const bridge *b, double level) {
    wetted w = wetted_to_level(b->narrow, level);
    const double between = b->settings[WIDTH], clear = 1 - b->settings[BLOCKAGE];
    for (const section_row *r = b->narrow->shape->rows; r <= w.row && !isnan(between); r++) {
        const double rise = (r == w.row ? w.depth : r[1].depth) - r->depth;
        const double low = r->width - between, high = low + r->widening * rise;
        const double most = greater(low, high), least = lesser(low, high);
        if (most > 0)
            w.area -= 0.5 * rise * (least >= 0 ? low + high : most * most / (most - least));
    }
    w.area = clear * greater(0, w.area);
    w.width = clear * (isnan(between) ? w.width : lesser(between, w.width));
    return w;
}

static double above_critical(const void *context, double level) {
    const bridge *b = context;
    const wetted w = clear_water(b, level);
    return w.area * celerity_of(w, b->under.gravity) - b->under.discharge;
}

/* The stream is as high as the tailwater, or else critical. It loses the piers' drag, and Borda's
 * (V − V₂)² / 2g as it spreads. */
static double low_flow_head(const bridge *b) {
    const passage *p = &b->under;
    const double g = p->gravity, floor = b->narrow->bed;
    double level = greater(floor, surface_of(&p->to));
    if (above_critical(b, level) < 0)
        level = is_rectangular(b->narrow->shape)
                    ? floor + critical_depth_in(b->area / b->height, p->discharge, g)
                    : swi_rising_root(above_critical, b, level, level + b->height);
    const double speed = p->discharge / greater(TINY, clear_water(b, level).area);
    const double spread = head_of(&p->to, g) + velocity_head(greater(0, speed - p->to.speed), g);
    return greater(spread, level + velocity_head(speed, g)) +
           PIER_DRAG * b->settings[BLOCKAGE] * velocity_head(speed, g);
}

static double above_sluice(const void *context, double head) {
    const bridge *b = context;
    const passage *p = &b->under;
    const double depth =
        head - kinetic_head(p->from.water, p->from.speed, p->gravity) - b->narrow->bed;
    const double shallow = clamp(3 - 2 * depth / b->height, 0, 1);
    const double coefficient =
        SLUICE_WHEN_DEEP - (SLUICE_WHEN_DEEP - SLUICE_AT_SOFFIT) * shallow * shallow * shallow;
    return head - b->narrow->bed - 0.5 * b->height -
           velocity_head(p->discharge / (coefficient * b->area), p->gravity);
}

static double pressure_head(const bridge *b) {
    const passage *p = &b->under;
    const double g = p->gravity, floor = b->narrow->bed, speed = p->discharge / b->area;
    const double full = surface_of(&p->to) + velocity_head(speed / FULL_ORIFICE, g);
    const double froude = p->to.speed / greater(TINY, celerity_of(p->to.water, g));
    const double gap = (b->settings[SOFFIT] - surface_of(&p->to)) / ((1 - PRIMING) * b->height);
    const double unprimed = clamp(greater(gap, (froude - TRANQUIL) / (1 - TRANQUIL)), 0, 1);
    if (unprimed == 0) return full;
    const double least = floor + 0.5 * b->height + velocity_head(speed / SLUICE_WHEN_DEEP, g);
    const double sluice = swi_rising_root(above_sluice, b, least, least + b->height);
    return full + unprimed * greater(0, sluice - full);
}

/* Once the water upstream wets the soffit, the higher of the two heads holds. */
static double opening_head(const bridge *b) {
    const double low = low_flow_head(b), dip = surface_of(&b->under.from) - b->settings[SOFFIT];
    return dip <= 0 ? low : clamp(pressure_head(b), low, low + HELD_BY_DIP * dip);
}

static double deck_level(const bridge *b) { return greater(b->settings[DECK], b->narrow->bed); }

/* A roadway is a broad crest, which loses 1% of its flow at a submergence s of 0.8, 10% at 0.9 and
 * 25% at 0.95: a factor of √(1 − s¹⁶). */
static double over_deck(const bridge *b, double head) {
    const double deck = deck_level(b), over = head - deck;
    if (over <= 0) return 0;
    const double length =
        (wetted_to_level(b->narrow, head).area - wetted_to_level(b->narrow, deck).area) / over;
    double drowned = clamp((surface_of(&b->under.to) - deck) / over, 0, 1);
    for (int k = 0; k < 4; k++) drowned *= drowned;
    return weir_rating(b->settings[WEIR_COEFFICIENT], length, b->under.gravity) * over *
           sqrt(over * (1 - drowned));
}

/* Rises through zero at the head for which the deck and the opening together pass the discharge. */
static double above_shared(const void *context, double head) {
    bridge b = *(const bridge *)context;
    const double left = b.discharge - over_deck(&b, head);
    if (b.area < TINY) return -left;
    b.under.discharge = greater(0, left);
    const double surplus = head - opening_head(&b);
    return surplus / (1 + fabs(surplus) / b.height);
}

static bridge bridge_of(const double *settings, const passage *p) {
    bridge b = {settings, *p, p->from.bed > p->to.bed ? &p->from : &p->to,
                .discharge = p->discharge};
    b.height = settings[SOFFIT] - b.narrow->bed;
    b.area = clear_water(&b, settings[SOFFIT]).area;
    return b;
}

static double past_bridge(const double *settings, const passage *p) {
    const bridge b = bridge_of(settings, p);
    const double lowest = greater(deck_level(&b), surface_of(&p->to));
    const double alone = b.area < TINY ? INFINITY : opening_head(&b);
    if (b.area >= TINY && p->shooting_level <= settings[SOFFIT]) return low_flow_head(&b);
    if (alone <= lowest) return alone;
    return swi_rising_root(above_shared, &b, lowest, lesser(alone, lowest + 1));
}

/* The stream fills the opening, so it has spread by the time that it leaves. */
static jet from_opening(const double *settings, const passage *p, double head) {
    const bridge b = bridge_of(settings, p);
    const double speed = p->discharge / greater(TINY, b.area);
    return (jet){lesser(head, settings[SOFFIT] + velocity_head(speed, p->gravity)), b.narrow->bed};
}

/* The deck's coefficient is the manual's 2.6 ft^½/s. */
const structure_type swi_bridge = {
    "bridge",
    past_bridge,
    from_opening,
    {ANY_VALUE("soffit"),
     {.name = "width", .usual = NAN, .is_optional = true, .follows_line = true},
     {.name = "coefficient", .usual = 0.486},
     ANY_VALUE("deck"),
     {.name = "blockage"}},
    ALONG_LINE};
