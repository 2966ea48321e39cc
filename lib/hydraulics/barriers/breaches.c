/* A breach widens about its middle and deepens from the levee's crest, both at a steady rate. */
#include "hydraulics/barriers/layout.h"

/* Its place may be so many cells from the line, or as far as it is wide. */
#define NEAR_LINE 2.0

/* The ground may fill this share of its depth. */
#define BURIED 0.25

/* A flow that is squeezed through fewer faces than this loses head in the cells beside them. */
#define SPREAD_FACES 3.0

/* The ground of the faces that share it may be higher than its own by this share of its depth. */
#define UNEVEN 0.1

static bool has_breach(const structure *s) {
    return s->type == &swi_levee && !isnan(s->now[BREACH_X]);
}

static swe_status check_settings(const structure *s) {
    const setting_rule *rules = s->type->settings;
    const char *given = NULL, *lacking = NULL;
    for (size_t n = BREACH_DURATION; n >= BREACH_X; n--) {
        if (s->settings[n].count > 1)
            return FAIL(SWE_INVALID, "structure '%s': its %s cannot follow a series", s->name,
                        rules[n].name);
        if (s->settings[n].count > 0) given = rules[n].name;
        else if (n <= BREACH_CREST) lacking = rules[n].name;
    }
    if (given && lacking)
        return FAIL(SWE_INVALID, "structure '%s' has a '%s', so its breach needs a '%s' too",
                    s->name, given, lacking);
    if (given && s->now[BREACH_WIDTH] == 0)
        return FAIL(SWE_INVALID, "structure '%s': its breach_width is zero", s->name);
    return SWE_OK;
}

static swe_status find_middle(const swe_mesh *mesh, const structure *s, barrier *b) {
    const double x = s->now[BREACH_X], y = s->now[BREACH_Y], width = s->now[BREACH_WIDTH];
    const plane_xy point = place_on_grid(&mesh->frame, x, y);
    b->breach = swi_place_stretch(&b->line, point, width);
    if (b->breach.distance > greater(width, NEAR_LINE * swi_cell_width_near(mesh, point)))
        return FAIL(SWE_INVALID,
                    "structure '%s': its breach at (%.10g, %.10g) is %.4g m from its line", s->name,
                    x, y, b->breach.distance);
    const line_part part = b->line.parts.items[b->breach.part];
    const double start = b->line.chainage[part.first], end = b->line.chainage[part.last];
    if (width > 1.001 * (end - start))
        return FAIL(
            SWE_INVALID,
            "structure '%s': its breach is %g m wide, but its line there is only %.4g m long",
            s->name, width, end - start);
    return SWE_OK;
}

/* A narrow breach shares its flow with the faces beside it, where they lead to the same water: the
 * line must go on, over ground no higher than `floor`, and meet no other. */
static double least_spread(const barrier_set *set, const barrier *b, double cell, double floor) {
    const plane_xy middle =
        swi_point_at(&b->line, b->line.parts.items[b->breach.part], b->breach.chainage);
    const double half = 0.5 * SPREAD_FACES * cell;
    double open = 0;
    for (const barrier *other = set->layout->barriers;
         other < set->layout->barriers + set->layout->count; other++)
        for (size_t k = 0; !other->levee && k < other->trace.count; k++) {
            const traced_face *on = &other->trace.items[k];
            if (distance_between(on->middle, middle) > half + cell) continue;
            if (other != b || on->part != b->breach.part ||
                fabs(swi_way_from(&b->line, b->breach, on->at)) > 2 * half + cell)
                return 0;
            if (ground_under(on) <= floor) open += length_near(&b->line, on, b->breach, half);
        }
    return open > 1.99 * half ? 2 * half : 0;
}

swe_status swi_place_breach(const barrier_set *set, size_t index) {
    const structure *s = &set->structures->all[index];
    barrier *b = &set->layout->barriers[index];
    b->is_buried = false;
    TRY(check_settings(s));
    if (!has_breach(s)) return SWE_OK;
    TRY(find_middle(set->mesh, s, b));
    b->breached_length = 0;
    double length = 0, ground = 0, crest = 0, nearest = INFINITY, cell = 0, lowest = 0;
    for (const traced_face *on = b->trace.items; on < b->trace.items + b->trace.count; on++) {
        const double own = length_near(&b->line, on, b->breach, 0.5 * s->now[BREACH_WIDTH]);
        const double middle = 0.5 * (on->from + on->to),
                     off = fabs(swi_way_from(&b->line, b->breach, middle));
        length += own;
        if (on->part == b->breach.part) b->breached_length += length_of_stretch(on);
        ground += own * ground_under(on);
        crest += own * swi_crest_at(set, index, on, middle);
        if (own == 0 || off >= nearest) continue;
        nearest = off;
        lowest = lesser(on->bed[0], on->bed[1]);
        cell = on->length;
        for (size_t side = 0; side < 2; side++)
            b->breach_cells[side] = held_cell(set->mesh, (size_t)on->cell[side]);
    }
    const double floor = s->now[BREACH_CREST];
    if (length == 0)
        return FAIL(SWE_INVALID,
                    "structure '%s': its breach at (%.10g, %.10g) is outside the model", s->name,
                    s->now[BREACH_X], s->now[BREACH_Y]);
    ground /= length;
    crest /= length;
    b->least_spread = least_spread(set, b, cell, greater(floor, ground) + UNEVEN * (crest - floor));
    const double high = floor + BURIED * greater(0, crest - floor);
    bool is_cramped = false;
    if (has_tables(set->mesh)) TRY(swi_is_breach_cramped(set, index, high, &is_cramped));
    if (is_cramped || ground > high) TRY(swi_find_toes(set, index, high, crest));
    if (b->is_buried) lowest = lesser(lowest, b->buried.ground);
    if (isless(s->now[BREACH_LEVEL], lowest - DEEPEST_SILL))
        return FAIL(SWE_INVALID,
                    "structure '%s': its breach_level, at %g, is below the ground there, at %g; "
                    "give a level on the terrain's datum, and not a depth",
                    s->name, s->now[BREACH_LEVEL], lowest);
    if (floor >= crest && !s->varies)
        return FAIL(SWE_INVALID,
                    "structure '%s': its breach_crest, at %g, is not below its crest there, at %g",
                    s->name, floor, crest);
    if (ground <= high || b->is_buried) return SWE_OK;
    return FAIL(
        SWE_INVALID,
        "structure '%s': its breach_crest, at %g, is below the ground there, at %g, which "
        "would hold the water back. Check its datum, or raise it. Or lower the ground across the "
        "breach, as a region's bed does, and give the levee its crest",
        s->name, floor, ground);
}

static double length_in_breach(const barrier_set *set, const stretch *s, double grown) {
    const barrier *b = &set->layout->barriers[s->structure];
    const double width = grown * structure_of(set, s)->now[BREACH_WIDTH],
                 spread = greater(width, b->least_spread);
    return width == 0 ? 0
                      : length_near(&b->line, s->on, b->breach, 0.5 * spread) * (width / spread);
}

bool swi_may_breach(const barrier_set *set, const stretch *s) {
    return has_breach(structure_of(set, s)) && length_in_breach(set, s, 1) > 0;
}

static double share_grown(const structure *s) {
    const double duration = s->now[BREACH_DURATION];
    if (isnan(s->started)) return 0;
    return duration > 0 ? clamp((s->time - s->started) / duration, 0, 1) : 1;
}

static double crest_of_breach(const structure *s, double crest, double grown) {
    return crest - grown * greater(0, crest - s->now[BREACH_CREST]);
}

gap swi_breach_in(const barrier_set *set, const stretch *s) {
    const structure *whole = structure_of(set, s);
    if (!has_breach(whole)) return (gap){0};
    const double grown = share_grown(whole);
    const double length = length_in_breach(set, s, grown);
    if (length == 0) return (gap){0};
    const double crest = swi_crest_at(set, s->structure, s->on, 0.5 * (s->on->from + s->on->to));
    const double width = grown * whole->now[BREACH_WIDTH];
    return (gap){length, crest_of_breach(whole, crest, grown), width / s->on->length,
                 width / set->layout->barriers[s->structure].breached_length};
}

const buried_breach *swi_buried_breach(const barrier_set *set, size_t index) {
    const barrier *b = set->layout ? &set->layout->barriers[index] : NULL;
    return b && b->is_buried ? &b->buried : NULL;
}

/* Poleni's law with Villemonte's factor. Flow on the crest is critical unless it is drowned. */
breach_flow swi_breach_flow(const structure *s, const buried_breach *b, double head, double tail,
                            double froude, double g) {
    const double grown = share_grown(s), width = grown * s->now[BREACH_WIDTH],
                 crest = greater(b->ground, crest_of_breach(s, b->crest, grown)),
                 over = head - crest;
    if (width == 0 || over <= 0 || tail >= head) return (breach_flow){0};
    const double drowned = (1 - share_of_jet(froude)) * greater(0, tail - crest) / over;
    const double discharge = weir_rating(s->now[WEIR_COEFFICIENT], width, g) * over *
                             sqrt(over * villemonte_squared(1 - drowned * sqrt(drowned)));
    return (breach_flow){discharge, discharge / (width * over * greater(drowned, 2.0 / 3))};
}

/* Whether the water on either side has reached its level. */
static swe_status is_reached(const barrier_set *set, size_t index, const swe_state *state,
                             double *reached) {
    const swe_mesh *mesh = set->mesh;
    for (size_t side = 0; side < 2; side++) {
        const size_t cell = set->layout->barriers[index].breach_cells[side];
        if (!owns(mesh, cell)) continue;
        const double mass = state->water.of[MASS][cell];
        if (mass > DRY_DEPTH &&
            level_of_mass(mesh, cell, mass) >= set->structures->all[index].now[BREACH_LEVEL])
            *reached = 1;
    }
    return swi_team_reduce_max(mesh->team, SWE_OK, reached);
}

swe_status swi_start_breaches(const barrier_set *set, const swe_state *state) {
    for (size_t k = 0; set->layout && k < set->layout->count; k++) {
        structure *s = &set->structures->all[k];
        if (!has_breach(s) || !isnan(s->started)) continue;
        double reached = 0;
        if (!isnan(s->now[BREACH_LEVEL])) TRY(is_reached(set, k, state, &reached));
        if (islessequal(s->now[BREACH_TIME], state->time)) s->started = s->now[BREACH_TIME];
        else if (reached > 0) s->started = state->time;
    }
    return SWE_OK;
}

double swi_breaches_next_knot(const barrier_set *set, double time) {
    double knot = INFINITY;
    for (size_t k = 0; set->layout && k < set->layout->count; k++) {
        const structure *s = &set->structures->all[k];
        if (!has_breach(s)) continue;
        const double next =
            isnan(s->started) ? s->now[BREACH_TIME] : s->started + s->now[BREACH_DURATION];
        if (isgreater(next, time)) knot = lesser(knot, next);
    }
    return knot;
}
