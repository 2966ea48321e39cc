/* From the structures' settings to the crests and openings on their faces. */
#include "hydraulics/barriers/layout.h"

/* A profile that is so nearly straight along a stretch (m) is one ramp. */
#define STRAIGHT 0.002

/* A crest of up to the first (m) that is buried by the second was meant as a height. */
#define TALLEST_LEVEE 10
#define FAR_BELOW 3

static bool is_on_terrain(const structure *s) {
    return s->type == &swi_levee && s->now[ON_TERRAIN] != 0;
}

ramp_list swi_ramps_of(const barrier_set *set, const stretch *s, ramp *own) {
    if (s->ramp_count > 0)
        return (ramp_list){set->layout->ramps.items + s->first_ramp, s->ramp_count};
    const structure *whole = structure_of(set, s);
    const double crest = is_on_terrain(whole) ? s->on->highest : whole->now[SILL];
    *own = (ramp){1, crest, crest};
    return (ramp_list){own, 1};
}

static double crest_in_segment(const structure *s, const polyline *line, size_t k, double at) {
    const double *chainage = line->chainage + k;
    const double share = clamp((at - chainage[0]) / greater(TINY, chainage[1] - chainage[0]), 0, 1);
    return s->crests[k] + share * (s->crests[k + 1] - s->crests[k]);
}

double swi_crest_at(const barrier_set *set, size_t index, const traced_face *on, double at) {
    const structure *s = &set->structures->all[index];
    const polyline *line = &set->layout->barriers[index].line;
    if (is_on_terrain(s)) return on->highest;
    if (!s->crests) return s->now[SILL];
    return crest_in_segment(s, line, swi_segment_at(line, line->parts.items[on->part], at), at);
}

/* A ramp for each segment of the line, so that a low point keeps its level and its width. */
static swe_status follow_profile(const barrier_set *set, stretch *s) {
    barrier_layout *layout = set->layout;
    const structure *whole = structure_of(set, s);
    const polyline *line = &layout->barriers[s->structure].line;
    const line_part part = line->parts.items[s->on->part];
    const double from = s->on->from, to = s->on->to;
    const double start = swi_crest_at(set, s->structure, s->on, from),
                 end = swi_crest_at(set, s->structure, s->on, to);
    ramp one = {1, lesser(start, end), greater(start, end)};
    bool is_straight = true;
    for (size_t k = swi_segment_at(line, part, from); k < part.last && line->chainage[k] < to;
         k++) {
        const double a = greater(from, line->chainage[k]), b = lesser(to, line->chainage[k + 1]);
        if (b <= a) continue;
        const double first = crest_in_segment(whole, line, k, a),
                     last = crest_in_segment(whole, line, k, b);
        const double slope = (end - start) / (to - from);
        is_straight &= greater_size(first - start - slope * (a - from),
                                    last - start - slope * (b - from)) <= STRAIGHT;
        APPEND(layout->ramps,
               ((ramp){(b - a) / (to - from), lesser(first, last), greater(first, last)}));
        one.low = lesser(one.low, lesser(first, last));
    }
    if (is_straight) {
        layout->ramps.count = s->first_ramp;
        APPEND(layout->ramps, one);
    }
    s->ramp_count = layout->ramps.count - s->first_ramp;
    return SWE_OK;
}

/* The highest value of a setting at any time. */
static double highest_setting(const structure *s, size_t setting) {
    double highest = s->now[setting];
    for (size_t k = 0; k < s->settings[setting].count; k++)
        highest = greater(highest, s->settings[setting].y[k]);
    return highest;
}

static double length_below(const structure *s, const barrier *b, double level) {
    const line_trace *trace = &b->trace;
    double length = 0;
    for (size_t k = 0; k < trace->count; k++)
        length +=
            length_of_stretch(&trace->items[k]) * share_open_at(s, b, &trace->items[k], level);
    return length;
}

/* A width that is given belongs where the ground is lowest, since a line often runs up the banks.
 * Without one, each stretch has its own length. */
static void place_width(const structure *s, barrier *b) {
    b->highest_open = INFINITY;
    b->open_length = s->length;
    const double width = s->settings[WIDTH].count > 0 ? highest_setting(s, WIDTH) : 0,
                 top = highest_setting(s, SILL) +
                       (s->type == &swi_gate ? highest_setting(s, OPENING) : 0);
    b->cuts_banks = false;
    b->cuts_banks = s->crests || length_below(s, b, top) <= 0.5 * width;
    if (s->settings[WIDTH].count == 0) return;
    for (size_t k = 0; k < b->trace.count && !s->crests; k++) {
        const traced_face *on = &b->trace.items[k];
        for (size_t n = 0; n <= on->ground.count; n++) {
            const double ground = n == 0 ? ground_for_width(s, on) : on->ground.ramps[n - 1].high;
            const double level =
                s->type == &swi_bridge ? ground : greater(ground, highest_setting(s, SILL));
            if (level < b->highest_open && length_below(s, b, level) >= (1 - 1e-6) * width)
                b->highest_open = level;
        }
    }
    b->open_length = greater(TINY, length_below(s, b, b->highest_open));
}

static swe_status check_ground(const barrier_set *set, size_t index) {
    const structure *s = &set->structures->all[index];
    const line_trace *trace = &set->layout->barriers[index].trace;
    const bool is_bridge = s->type == &swi_bridge;
    double least = INFINITY, ground = 0, level = 0;
    for (const traced_face *on = trace->items; on < trace->items + trace->count; on++) {
        const double own = s->crests ? swi_crest_at(set, index, on, 0.5 * (on->from + on->to))
                                     : highest_setting(s, SILL);
        if (ground_under(on) - own >= least) continue;
        ground = ground_under(on);
        level = own;
        least = ground - level;
    }
    const double room =
        s->type == &swi_gate ? lesser(DEEPEST_SILL, highest_setting(s, OPENING)) : DEEPEST_SILL;
    if (is_bridge ? least < 0 : least <= 0 || least < room || room == 0) return SWE_OK;
    return FAIL(
        SWE_INVALID,
        "structure '%s': its %s, at %g, is below the ground all along its line, which is at "
        "%g or more; check its datum, lower the ground there, or use a culvert to pass "
        "through an embankment",
        s->name, s->type->settings[SILL].name, level, ground);
}

static swe_status check_direction(const structure *s, const barrier *b) {
    if (!b->pierced || s->settings[WIDTH].count == 0 ||
        highest_setting(s, WIDTH) >= 0.9 * s->length)
        return SWE_OK;
    return FAIL(SWE_INVALID,
                "structure '%s': its line runs through the levee '%s', as a culvert's would, so it "
                "opens nothing; draw it along the levee, or part it in two where it crosses",
                s->name, b->pierced);
}

static swe_status check_crest(const structure *s, const line_trace *trace) {
    if (s->crests || is_on_terrain(s)) return SWE_OK;
    if (isnan(s->now[SILL])) return FAIL(SWE_INVALID, "structure '%s' needs a 'crest'", s->name);
    const double crest = highest_setting(s, SILL);
    double ground = INFINITY;
    for (const traced_face *on = trace->items; on < trace->items + trace->count; on++)
        ground = lesser(ground, lesser(on->bed[0], on->bed[1]));
    if (crest <= 0 || crest > TALLEST_LEVEE || ground - crest < FAR_BELOW) return SWE_OK;
    return FAIL(SWE_INVALID,
                "structure '%s': its crest, at %g, is far below the ground, which is at %g or "
                "more; give a level on the terrain's datum, and not a height",
                s->name, crest, ground);
}

static swe_status shape_barrier(const barrier_set *set, size_t index) {
    const structure *s = &set->structures->all[index];
    if (!is_barrier(s) || s->law) return SWE_OK;
    if (s->type != &swi_levee) {
        TRY(check_direction(s, &set->layout->barriers[index]));
        place_width(s, &set->layout->barriers[index]);
        return check_ground(set, index);
    }
    TRY(check_crest(s, &set->layout->barriers[index].trace));
    return swi_place_breach(set, index);
}

static bool clears_ground(const traced_face *on, double crest) {
    return on->ground.count == 0 ||
           (on->ground.is_bank && swi_share_below(&on->ground, crest, crest) > 1 - 1e-9);
}

static swe_status shape_face(const barrier_set *set, size_t face) {
    barrier_layout *layout = set->layout;
    const size_t first = layout->first[face], end = layout->first[face + 1];
    for (stretch *s = layout->stretches + first; s < layout->stretches + end; s++) {
        const structure *whole = structure_of(set, s);
        s->first_ramp = layout->ramps.count;
        s->ramp_count = 0;
        if (whole->crests && !is_on_terrain(whole)) TRY(follow_profile(set, s));
    }
    const stretch *s = &layout->stretches[first];
    const structure *whole = structure_of(set, s);
    ramp own = {0};
    const bool is_plain = end == first + 1 && whole->type == &swi_levee && !whole->varies &&
                          s->ramp_count <= 1 && !swi_may_breach(set, s) &&
                          clears_ground(s->on, swi_ramps_of(set, s, &own).items->low);
    const ramp crest = is_plain ? *swi_ramps_of(set, s, &own).items : own;
    layout->is_mixed[face] = !is_plain;
    layout->meters[first].portion = (double)s->on->sign;
    layout->values[LOW_CREST][face] = crest.low;
    layout->values[HIGH_CREST][face] = crest.high;
    layout->values[CREST_SHARE][face] = length_of_stretch(s->on) / span_of(layout, face);
    layout->values[CREST_COEFFICIENT][face] = is_plain ? whole->now[WEIR_COEFFICIENT] : 0;
    return SWE_OK;
}

swe_status swi_shape_barriers(const barrier_set *set) {
    set->layout->ramps.count = 0;
    for (size_t k = 0; k < set->layout->count; k++) TRY(shape_barrier(set, k));
    for (size_t face = 0; face < set->faces.count; face++) TRY(shape_face(set, face));
    return SWE_OK;
}
