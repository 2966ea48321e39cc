/* A face with more than a plain levee: breaches, uneven crests, weirs, gates, bridges and a host's
 * laws. They pass water side by side, so their conductances 1 / √R add up. */
#include "core/root.h"
#include "hydraulics/barriers/layout.h"

/* The share of a drowned breach's loss of head that its cells take, if it is three or more faces
 * wide and goes down to the ground. It is fitted to the flow between two pools. */
#define RESOLVED_LOSS 0.5

/* A staircase takes this much more, times the squared sine of a face's angle to the line. That
 * loss is linear in the speed, so it tells only while the fall is under this share of the head. */
#define STEPPED_LOSS 2.0
#define SLIGHT_FALL 0.07

/* Water that only just reaches a face's sill counts as filling this share of it. */
#define LEAST_FULLNESS 0.01

typedef struct {
    const barrier_set *set;
    const face_water *w;
    double g, span;        /* the second is that of its rectangle */
    size_t first, end;     /* of its stretches */
    const stretch *holder; /* the levee that holds, or NULL */
    double width;          /* of the water that meets it, over the span */
    double open;           /* the share of that which nothing stops */
} mixed_face;

/* The share of a stretch that the water would fill, in the mean over its depth. */
static double wet_share(const traced_face *on, double level) {
    if (!is_in_channel(on)) return 1;
    return greater(LEAST_FULLNESS, swi_share_below(&on->ground, ground_under(on), level));
}

static double lowest_crest(const barrier_set *set, const stretch *s) {
    ramp own;
    const ramp_list ramps = swi_ramps_of(set, s, &own);
    const gap breach = swi_breach_in(set, s);
    double lowest = breach.length > 0 ? breach.crest : INFINITY;
    for (size_t k = 0; k < ramps.count; k++) lowest = lesser(lowest, ramps.items[k].low);
    return lowest;
}

/* Of the levees on a face, the highest. */
static const stretch *holder_of(const barrier_set *set, size_t face) {
    const barrier_layout *layout = set->layout;
    const stretch *holder = NULL;
    for (size_t k = layout->first[face]; k < layout->first[face + 1]; k++) {
        const stretch *s = &layout->stretches[k];
        if (structure_of(set, s)->type == &swi_levee &&
            (!holder || lowest_crest(set, s) > lowest_crest(set, holder)))
            holder = s;
    }
    return holder;
}

/* The length of a stretch that its structure's width leaves open. */
static double open_length(const barrier_set *set, const stretch *s) {
    const barrier *b = &set->layout->barriers[s->structure];
    return share_open_at(structure_of(set, s), b, s->on, b->highest_open) *
           length_of_stretch(s->on) * structure_of(set, s)->now[WIDTH] / b->open_length;
}

/* An opening that is given a width is built so. One that is not follows the ground. */
static const ground_profile *ground_of_opening(const barrier_set *set, const stretch *s) {
    static const ground_profile flat;
    const structure *own = structure_of(set, s);
    const bool is_built = own->settings[WIDTH].count > 0 && own->type != &swi_bridge;
    return is_built ? &flat : ground_of(&set->layout->barriers[s->structure], s->on);
}

/* The mean of its open length between two levels. */
static double clear_length(const barrier_set *set, const stretch *s, double from, double to) {
    const ground_profile *ground = ground_of_opening(set, s);
    const double length = open_length(set, s);
    if (ground->count == 0 || length == 0) return length;
    const barrier *b = &set->layout->barriers[s->structure];
    const double top = b->highest_open, full = clamp(top, from, to),
                 share = swi_share_below(ground, from, full) /
                         share_open_at(structure_of(set, s), b, s->on, top);
    return length * (to > from ? (share * (full - from) + (to - full)) / (to - from) : share);
}

/* The head and the sinking are means, weighted by the flow. */
static void add_overflow(overflow *sum, overflow o) {
    if (o.flow <= 0) return;
    const double share = o.flow / (sum->flow + o.flow);
    *sum = (overflow){
        sum->flow + o.flow, sum->area + o.area, sum->head + share * (o.head - sum->head),
        sum->energy + share * (o.energy - sum->energy), sum->sunk + share * (o.sunk - sum->sunk)};
}

/* A crest below the cells' ground counts, as far as the water can reach it over that ground. */
static overflow over_notch(const mixed_face *f, ramp r, double length, double coefficient) {
    const double ground = f->w->ground;
    const overflow asked = over_ramp(f->w, r.low, r.high, length, coefficient, f->g);
    if (r.low >= ground) return asked;
    const overflow fed = over_ramp(f->w, ground, greater(ground, r.high),
                                   greater(length, r.share * f->width), coefficient, f->g);
    return fed.flow < asked.flow ? fed : asked;
}

/* The cells themselves contract the flow through a wide breach, and so take part of its loss of
 * head. The law adds no loss for a breach that takes the whole levee, or whose tailwater is only
 * its own jet. */
static double sinking_of_breach(const mixed_face *f, const traced_face *on, gap breach,
                                double head) {
    const double open = head / greater(SMALL, depth_at(f->w));
    const double sine = on->normal.x * on->true_normal.y - on->normal.y * on->true_normal.x;
    const double stepped = STEPPED_LOSS * sine * sine * clamp(breach.faces - 1, 0, 1) *
                           smooth_step(1 - f->w->fall / greater(SMALL, SLIGHT_FALL * head));
    const double resolved =
        lesser(1, RESOLVED_LOSS * clamp(0.5 * (breach.faces - 1), 0, 1) + stepped);
    const double shooting = share_of_jet(f->w->lower.speed / greater(SMALL, f->w->lower.celerity));
    return greater(sinking_of(breach.share * open), greater(resolved, shooting) * open * open);
}

/* A breach draws its water from a pool, so the head in its cell lacks the velocity head. */
static overflow over_levee_stretch(mixed_face *f, const stretch *s) {
    const double coefficient = structure_of(f->set, s)->now[WEIR_COEFFICIENT];
    const gap breach = swi_breach_in(f->set, s);
    double left = length_of_stretch(s->on) - breach.length;
    for (size_t k = f->first; k < f->end; k++) {
        const stretch *other = &f->set->layout->stretches[k];
        const structure_type *type = structure_of(f->set, other)->type;
        if (type == &swi_bridge) left -= length_of_stretch(other->on);
        if (type == &swi_weir) left -= open_length(f->set, other);
    }
    overflow sum = {0};
    ramp own;
    const ramp_list ramps = swi_ramps_of(f->set, s, &own);
    const double standing = greater(0, left) / f->span;
    const double of_width = left < length_of_stretch(s->on)
                                ? standing / f->width
                                : 1 / wet_share(s->on, f->w->upper.level);
    for (const ramp *crest = ramps.items; crest < ramps.items + ramps.count; crest++) {
        if (crest->low >= f->w->upper.level && crest->high > f->w->ground) continue;
        ramp parts[MOST_RAMPS + 1];
        const size_t count = swi_lay_over(&s->on->ground, *crest, parts);
        for (const ramp *r = parts; r < parts + count; r++) {
            double open = 0;
            add_overflow(&sum, over_levee(f->w, r->low, r->high, r->share * standing, coefficient,
                                          f->g, &open));
            f->open += r->share * of_width * open;
        }
    }
    if (breach.length > 0 && !swi_buried_breach(f->set, s->structure)) {
        overflow o = over_notch(f, (ramp){1, breach.crest, breach.crest}, breach.length / f->span,
                                coefficient);
        o.sunk = sinking_of_breach(f, s->on, breach, o.head);
        add_overflow(&sum, with_approach(o, f->w, 1, f->g));
    }
    return sum;
}

/* A weir in a levee draws from a pool too, as a breach does. */
static overflow over_weir_stretch(mixed_face *f, const stretch *s) {
    const double length = open_length(f->set, s) / f->span;
    overflow sum = {0};
    ramp own;
    const ramp_list ramps = swi_ramps_of(f->set, s, &own);
    for (const ramp *crest = ramps.items; crest < ramps.items + ramps.count; crest++) {
        ramp parts[MOST_RAMPS + 1];
        const size_t count = swi_lay_over(ground_of_opening(f->set, s), *crest, parts);
        for (const ramp *r = parts; r < parts + count; r++)
            add_overflow(&sum, over_notch(f, *r, r->share * length,
                                          structure_of(f->set, s)->now[WEIR_COEFFICIENT]));
    }
    const double open = sum.area / greater(SMALL, f->width * depth_at(f->w));
    sum.sunk = sinking_of(open);
    if (!f->holder) f->open += open;
    return with_approach(sum, f->w, f->holder ? 1 : sum.sunk, f->g);
}

/* A gate or a bridge on a face is that of a rectangular channel, a metre wide. */
typedef struct {
    const structure_type *type;
    double settings[MOST_SETTINGS];
    passage still;
} unit_channel;

static passage passing(const unit_channel *c, double flow) {
    passage p = c->still;
    p.discharge = flow;
    if (flow * flow > p.gravity * p.to.water.depth * p.to.water.depth * p.to.water.depth)
        p.to.water = wetted_to_depth(swi_unit_section.rows, critical_depth_in(1, flow, p.gravity));
    p.from.speed = flow / greater(SMALL, p.from.water.area);
    p.to.speed = flow / greater(SMALL, p.to.water.area);
    return p;
}

/* The head that is lacking grows as the flow's square, so this is nearly linear. */
static double lacking_head(const void *context, double flow_squared) {
    const unit_channel *c = context;
    const passage p = passing(c, sqrt(flow_squared));
    const double lacks = lesser(1 / SMALL, swi_lacking_head(c->type, c->settings, &p));
    return lacks / (1 + greater(0, lacks) / p.from.water.depth);
}

static waterway unit_waterway(double bed, double level) {
    return (waterway){&swi_unit_section, bed,
                      wetted_to_depth(swi_unit_section.rows, greater(0, level - bed)), 0};
}

/* Returns the share of the water that it leaves open. */
static double scale_to_face(const mixed_face *f, const stretch *s, unit_channel *c) {
    const face_water *w = f->w;
    double *own = c->settings;
    const double whole = f->span * f->width;
    memcpy(own, structure_of(f->set, s)->now, sizeof c->settings);
    double open = 0;
    if (c->type == &swi_bridge) {
        const double deck = greater(w->ground, own[DECK]),
                     spilling =
                         ground_of_opening(f->set, s)->count > 0
                             ? swi_share_below(&s->on->ground, deck, greater(deck, w->upper.level))
                             : 1,
                     length = spilling * length_of_stretch(s->on) / whole;
        own[WIDTH] =
            lesser(1, clear_length(f->set, s, w->ground,
                                   greater(w->ground, lesser(w->upper.level, own[SOFFIT]))) /
                          whole);
        own[WEIR_COEFFICIENT] *= length;
        open = own[WIDTH] * (1 - own[BLOCKAGE]) *
                   greater(0, lesser(w->upper.level, own[SOFFIT]) - w->ground) +
               length * greater(0, w->upper.level - deck);
    } else {
        const double lip = own[SILL] + own[OPENING];
        own[SILL] = greater(own[SILL], w->ground - DEEPEST_SILL);
        own[OPENING] = greater(0, lip - own[SILL]);
        own[WIDTH] =
            clear_length(f->set, s, own[SILL], greater(own[SILL], lesser(w->upper.level, lip))) /
            whole;
        if (own[GATE_FLAP] == 0)
            open = own[WIDTH] *
                   greater(0, lesser(w->upper.level, lip) - greater(w->ground, own[SILL]));
    }
    return open / greater(SMALL, depth_at(w));
}

/* The jet is supercritical. Its depth is at most that which it has at the critical speed. */
static double speed_of_jet(const unit_channel *c, double flow) {
    const passage p = passing(c, flow);
    const double g = p.gravity;
    const jet launched = c->type->launch(c->settings, &p, head_of(&p.from, g));
    const double energy = greater(SMALL, launched.head - p.to.bed);
    const double kinetic =
        lesser(launched.head - launched.floor, energy - flow / sqrt(2.0 / 3 * g * energy));
    return sqrt(g * greater(2 * kinetic, critical_depth_in(1, flow, g)));
}

static face_rating rate_opening(const mixed_face *f, const unit_channel *c) {
    const face_water *w = f->w;
    const double depth = depth_at(w), most = greater(depth * sqrt(f->g * depth), w->upper.flow);
    const double squared = lacking_head(c, most * most) <= 0
                               ? most * most
                               : swi_rising_root(lacking_head, c, 0, most * most);
    if (squared <= 0) return (face_rating){.resistance = INFINITY};
    return (face_rating){greater(LEAST_FALL, w->fall) / (squared * f->width * f->width),
                         f->width * most, -f->width * most * greater(0, 1 - w->fall / depth),
                         speed_of_jet(c, sqrt(squared))};
}

/* `way` is 1 for a flow from the upper side. A flow that its inertia carries the other way meets
 * the resistance that the same fall would find on that way. */
static unit_channel channel_of(const mixed_face *f, const stretch *s, double way) {
    const face_water *w = f->w;
    double from = way > 0 ? w->upper.bed : w->lower.bed, to = way > 0 ? w->lower.bed : w->upper.bed;
    if (structure_of(f->set, s)->type == &swi_bridge)
        from = to = floor_of_bridge(structure_of(f->set, s), s->on);
    else if (is_in_channel(s->on) && way > 0 && w->lower.depth > 0)
        to = w->lower.level - w->lower.depth;
    return (unit_channel){
        structure_of(f->set, s)->type,
        .still = {.gravity = f->g,
                  .from = unit_waterway(from, w->upper.level),
                  .to = unit_waterway(to, w->upper.level - greater(LEAST_FALL, w->fall)),
                  .shooting_level = INFINITY}};
}

static bool is_opening(const structure *s) {
    return s->type == &swi_gate || s->type == &swi_bridge;
}

/* Ways through a face that are open together. */
typedef struct {
    double conductance, most, least, jet;
} ways;

static void add_way(ways *sum, face_rating r, double conductance) {
    if (conductance <= 0) return;
    sum->conductance += conductance;
    sum->most += r.most;
    sum->least += r.least;
    sum->jet += (r.jet - sum->jet) * conductance / sum->conductance;
}

static double flow_by(const face_water *w, ways open) {
    if (open.conductance == 0) return 0;
    return flow_through(
        w, (face_rating){1 / (open.conductance * open.conductance), open.most, open.least, 0});
}

/* 1 if a flap lets water pass only from the upper side, −1 if only to it, and 0 without one. */
static double flap_of(const mixed_face *f, const stretch *s) {
    const structure *own = structure_of(f->set, s);
    return own->type == &swi_gate && own->now[GATE_FLAP] != 0 ? f->w->way * (double)s->on->sign : 0;
}

/* Leaves each crest's free flow in its meter. */
static overflow over_crests(mixed_face *f) {
    const barrier_layout *layout = f->set->layout;
    overflow sum = {0};
    for (size_t k = f->first; k < f->end; k++) {
        const stretch *s = &layout->stretches[k];
        const overflow o = f->holder && s == f->holder                  ? over_levee_stretch(f, s)
                           : structure_of(f->set, s)->type == &swi_weir ? over_weir_stretch(f, s)
                                                                        : (overflow){0};
        add_overflow(&sum, o);
        layout->meters[k].portion = o.flow;
    }
    return sum;
}

/* Adds the gates and bridges that let water pass this way, and leaves their conductances in their
 * meters. */
static ways with_openings(const mixed_face *f, ways sum, double way) {
    const barrier_layout *layout = f->set->layout;
    for (size_t k = f->first; k < f->end; k++) {
        const stretch *s = &layout->stretches[k];
        if (!is_opening(structure_of(f->set, s))) continue;
        layout->meters[k].portion = 0;
        if (way * flap_of(f, s) < 0) continue;
        unit_channel c = channel_of(f, s, way);
        scale_to_face(f, s, &c);
        const face_rating r = rate_opening(f, &c);
        layout->meters[k].portion = 1 / sqrt(r.resistance);
        add_way(&sum, r, layout->meters[k].portion);
    }
    return sum;
}

/* Leaves each stretch's conductance in its meter. */
static mixed_flow solve_laws(mixed_face *f) {
    const barrier_layout *layout = f->set->layout;
    const overflow crests = over_crests(f);
    size_t openings = 0;
    for (size_t k = f->first; k < f->end; k++) {
        if (!is_opening(structure_of(f->set, &layout->stretches[k]))) continue;
        unit_channel c = channel_of(f, &layout->stretches[k], 1);
        f->open += scale_to_face(f, &layout->stretches[k], &c);
        openings++;
    }
    const double weight = weight_of(f->open);
    if (weight == 0 || depth_at(f->w) <= DRY_DEPTH || (openings == 0 && crests.flow == 0))
        return (mixed_flow){.weight = weight};

    const face_rating over = rate_crest(f->w, crests, f->width, f->g);
    double conductance = crests.flow > 0 ? 1 / sqrt(greater(SMALL, over.resistance)) : 0;
    if (openings > 0)
        conductance = lesser(conductance, over.most / sqrt(greater(LEAST_FALL, f->w->fall)));
    ways over_all = {0};
    add_way(&over_all, over, conductance);
    for (size_t k = f->first; k < f->end; k++)
        layout->meters[k].portion *= conductance / greater(TINY, crests.flow);
    const ways ahead = with_openings(f, over_all, 1);
    const double falling = flow_by(f->w, ahead);
    if (falling > 0) return (mixed_flow){falling, ahead.jet, weight};
    const ways back = with_openings(f, over_all, -1);
    return (mixed_flow){lesser(0, flow_by(f->w, back)), back.jet, weight};
}

double swi_fullness_of(const barrier_set *set, size_t face, double level) {
    const traced_face *on = set->layout->stretches[set->layout->first[face]].on;
    if (!is_in_channel(on)) return 1;
    return greater(LEAST_FULLNESS, swi_share_below(&on->section, ground_under(on), level) *
                                       projection_of(on) / span_of(set->layout, face));
}

mixed_flow swi_solve_mixed_face(const barrier_set *set, size_t face, const face_water *w,
                                double fullness, double g) {
    const barrier_layout *layout = set->layout;
    mixed_face f = {set,
                    w,
                    g,
                    fullness * span_of(layout, face),
                    layout->first[face],
                    layout->first[face + 1],
                    holder_of(set, face),
                    .width = 1};
    for (size_t k = f.first; k < f.end; k++) {
        const traced_face *on = layout->stretches[k].on;
        f.width = greater(f.width, length_of_stretch(on) * wet_share(on, w->upper.level) / f.span);
    }
    mixed_flow found = solve_laws(&f);

    double all = 0, given = 0;
    for (size_t k = f.first; k < f.end; k++) {
        all += layout->meters[k].portion;
        given += swi_host_law_flow(set, &layout->stretches[k], w) / span_of(layout, face);
    }
    const double total = found.flow + given;
    for (size_t k = f.first; k < f.end; k++) {
        const stretch *s = &layout->stretches[k];
        double portion = all > 0 ? layout->meters[k].portion / all : k == f.first;
        if (given != 0 && total != 0)
            portion =
                (portion * found.flow + swi_host_law_flow(set, s, w) / span_of(layout, face)) /
                total;
        layout->meters[k].portion = (double)s->on->sign * portion;
    }
    if (given == 0) return found;
    const double critical = sqrt(g * critical_depth_in(1, total, g));
    return (mixed_flow){total, greater(critical, found.jet), 1};
}

static double sill_of(const barrier_set *set, const stretch *s) {
    const structure *own = structure_of(set, s);
    if (own->law) return INFINITY;
    const bool is_open = open_length(set, s) > 0;
    if (own->type == &swi_bridge)
        return is_open && own->now[SOFFIT] > ground_under(s->on) ? -INFINITY : own->now[DECK];
    if (own->type == &swi_weir) return is_open ? lowest_crest(set, s) : INFINITY;
    return is_open && own->now[OPENING] > 0 && own->now[GATE_FLAP] == 0 ? own->now[SILL] : INFINITY;
}

double swi_barrier_sill(const barrier_set *set, size_t cell, size_t other) {
    if (!set->layout) return -INFINITY;
    const size_t lower = cell < other ? cell : other, higher = cell < other ? other : cell;
    const group_range faces = swi_groups_of_cells(&set->faces, lower, lower + 1);
    size_t face = faces.first;
    while (face < faces.end && pair_in(&set->faces, face).other.cell != higher) face++;
    if (face == faces.end) return -INFINITY;
    const stretch *holder = holder_of(set, face);
    double sill = holder ? lowest_crest(set, holder) : INFINITY;
    for (size_t k = set->layout->first[face]; k < set->layout->first[face + 1]; k++)
        if (structure_of(set, &set->layout->stretches[k])->type != &swi_levee)
            sill = lesser(sill, sill_of(set, &set->layout->stretches[k]));
    return sill;
}
