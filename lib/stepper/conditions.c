/* From a boundary's value for all its faces together to the condition at each. */
#include "core/root.h"
#include "operator/forces.h"
#include "stepper/stepper.h"

typedef struct {
    const boundary *boundary;
    const swe_mesh *mesh;
    const water *inside;
    double g;
    double target; /* of a search for a level */
} frontage;

static const rim_face *face_of(const frontage *s, size_t k) {
    return &s->mesh->rim[s->boundary->faces[k]];
}

static double bed_of(const frontage *s, size_t k) {
    return s->mesh->bed[face_of(s, k)->cell] + face_of(s, k)->rise;
}

static double depth_below(const frontage *s, size_t k, double level) {
    return greater(0, level - bed_of(s, k));
}

static double excess_area(const void *context, double level) {
    const frontage *s = context;
    double area = 0;
    for (size_t k = 0; k < s->boundary->face_count; k++)
        area += face_of(s, k)->width * depth_below(s, k, level);
    return area - s->target;
}

static double excess_critical_flow(const void *context, double level) {
    const frontage *s = context;
    double flow = 0;
    for (size_t k = 0; k < s->boundary->face_count; k++) {
        double depth = depth_below(s, k, level);
        flow += face_of(s, k)->width * depth * sqrt(s->g * depth);
    }
    return flow - s->target;
}

/* An inflow comes under one flat level: that of the water already there, or if it is higher the
 * level at which critical flow carries it. So it fills a dry valley from the bottom. */
static double level_of_inflow(frontage s, double discharge) {
    double lowest = INFINITY, area = 0;
    for (size_t k = 0; k < s.boundary->face_count; k++) {
        const rim_face *face = face_of(&s, k);
        lowest = lesser(lowest, bed_of(&s, k));
        area += face->width * swi_water_at_rim(s.mesh, s.inside, face).depth;
    }
    s.target = area;
    double level = swi_rising_root(excess_area, &s, lowest, lowest + 1);
    s.target = discharge;
    level = swi_rising_root(excess_critical_flow, &s, level, level + 1);
    return greater(level, lowest + 1e-6);
}

/* Shares a discharge by conveyance, as in uniform flow: in proportion to depth^(5/3). */
static void share_outflow(const frontage *s, double outflow, rim_condition *conditions) {
    const boundary *b = s->boundary;
    double level = outflow < 0 ? level_of_inflow(*s, -outflow) : 0, total = 0;
    for (size_t k = 0; k < b->face_count; k++) {
        double depth = outflow < 0 ? depth_below(s, k, level)
                                   : swi_water_at_rim(s->mesh, s->inside, face_of(s, k)).depth;
        double weight = depth * depth * inverse_cube_root(greater(depth, DRY_DEPTH));
        conditions[b->faces[k]].value[0] = weight;
        total += weight * face_of(s, k)->width;
    }
    for (size_t k = 0; k < b->face_count; k++)
        conditions[b->faces[k]].value[0] *= total > 0 ? outflow / total : 0;
}

typedef struct {
    const series *rating;
    double level, arriving, impedance;
} rating_problem;

static double rating_surplus(const void *context, double rise) {
    const rating_problem *p = context;
    return swi_series_extended(p->rating, p->level + rise) - (p->arriving - p->impedance * rise);
}

/* The rating is read at the level behind the wave that it sends back, which lowers the flow by
 * (c − u) for each metre of width and of rise. That keeps a steep rating stable. */
static double rated_outflow(const frontage *s) {
    rating_problem p = {.rating = &s->boundary->curve};
    double area = 0, deepest = 0;
    for (size_t k = 0; k < s->boundary->face_count; k++) {
        const rim_face *face = face_of(s, k);
        rim_water w = swi_water_at_rim(s->mesh, s->inside, face);
        area += face->width * w.depth;
        deepest = greater(deepest, w.depth);
        p.level += face->width * w.depth * (s->mesh->bed[face->cell] + w.depth);
        p.arriving += face->width * w.depth * w.outward;
        p.impedance += face->width * greater(0, sqrt(s->g * w.depth) - w.outward);
    }
    if (area == 0) return 0;
    p.level /= area;
    double rise = swi_rising_root(rating_surplus, &p, -deepest, 0);
    return swi_series_extended(p.rating, p.level + lesser(rise, deepest));
}

/* The drag in each face's cell; zero without friction. */
static swe_status find_drag(swe_stepper *stepper, const frontage *s, const physics *with,
                            const double **found) {
    double *const *work = stepper->boundaries.work;
    double *radius = work[0], *roughness = work[1], *drag = work[2];
    size_t count = s->boundary->face_count;
    *found = memset(drag, 0, count * sizeof *drag);
    if (!with->roughness) return SWE_OK;
    for (size_t k = 0; k < count; k++) {
        double depth = swi_water_at_rim(s->mesh, s->inside, face_of(s, k)).depth;
        radius[k] = radius_of(swi_section_at(face_of(s, k)->shape, depth));
        roughness[k] = with->roughness[face_of(s, k)->cell];
    }
    return swi_find_drag(with, count, radius, roughness, work[3], drag);
}

static void set_face(const frontage *s, size_t k, double value, double drag, rim_condition *c) {
    const rim_face *face = face_of(s, k);
    const double *given = s->boundary->constants;
    if (!is_1d(s->mesh)) swi_continue_trend(s->mesh, s->inside, face, c);
    switch (s->boundary->type) {
    case GIVEN_STATE:
        c->value[0] = given[0];
        c->value[1] = given[1] * face->normal_x + given[2] * face->normal_y;
        c->value[2] = given[2] * face->normal_x - given[1] * face->normal_y;
        break;
    case NORMAL_DEPTH: c->value[0] = sqrt(s->g * given[0] / greater(drag, TINY)); break;
    case WEIR: memcpy(c->value, given, sizeof c->value); break;
    case GIVEN_DISCHARGE: c->value[0] = -value / face->width; break;
    default: c->value[0] = value;
    }
}

/* The water outside is that which stood in the state when the boundary opened. */
static swe_status note_outside(swe_stepper *stepper, boundary *b) {
    hinterland first;
    TRY(swi_find_hinterland(stepper, &stepper->state->water, &first));
    for (size_t k = 0; k < b->face_count; k++) {
        const rim_face *face = &first.mesh->rim[b->faces[k]];
        stepper->boundaries.outside[b->faces[k]] = swi_incoming_invariant(
            face, swi_water_at_rim(first.mesh, first.water, face), stepper->physics.gravity);
    }
    b->knows_outside = true;
    return SWE_OK;
}

static swe_status set_open(swe_stepper *stepper, boundary *b, const frontage *s,
                           const double *drag) {
    const boundary_set *set = &stepper->boundaries;
    if (!b->knows_outside || (stepper->steps == 0 && !stepper->is_settling && !stepper->is_steady))
        TRY(note_outside(stepper, b));
    for (size_t k = 0; k < b->face_count; k++)
        swi_open_face(s->mesh, s->inside, face_of(s, k), s->g, drag[k], set->outside[b->faces[k]],
                      &set->conditions[b->faces[k]]);
    return SWE_OK;
}

static swe_status ask_host(const frontage *s, double time, double *value) {
    const boundary *b = s->boundary;
    swe_boundary_query query = {
        .size = sizeof query, .status = SWE_UNFINISHED, .time = time, .value = NAN};
    double area = 0, lowest = INFINITY;
    for (size_t k = 0; k < b->face_count; k++) {
        const rim_face *face = face_of(s, k);
        rim_water w = swi_water_at_rim(s->mesh, s->inside, face);
        double own = face->width * s->inside->of[MASS][face->cell], bed = s->mesh->bed[face->cell];
        area += own;
        query.level += own * (bed + w.depth);
        query.discharge -= own * w.outward;
        lowest = lesser(lowest, bed);
    }
    query.level = area > 0 ? query.level / area : lowest;
    b->callback(b->data, &query);
    if (query.status != SWE_OK)
        return FAIL(SWE_HOST_FAILED, "the callback of boundary '%s' %s", b->name,
                    callback_fault(query.status));
    if (!isfinite(query.value) || (b->type == GIVEN_DEPTH && query.value < 0))
        return FAIL(SWE_HOST_FAILED, "the callback of boundary '%s' gave a value of %g", b->name,
                    query.value);
    *value = query.value;
    return SWE_OK;
}

static double rating_at(const void *curve, double level) {
    return swi_series_extended(curve, level);
}

swe_status swi_set_conditions(swe_stepper *stepper, boundary *b, hinterland inside, moment when) {
    if (b->type == WALL || b->type == PERIODIC) return SWE_OK;
    const frontage s = {b, inside.mesh, inside.water, stepper->physics.gravity, 0};
    rim_condition *conditions = stepper->boundaries.conditions;
    const double *drag = NULL;
    if (b->type == OPEN || b->type == NORMAL_DEPTH) TRY(find_drag(stepper, &s, inside.with, &drag));
    if (b->type == OPEN) return set_open(stepper, b, &s, drag);
    double value = follows_series(b->type) ? swi_series_at(&b->curve, when) : 0;
    if (b->callback) TRY(ask_host(&s, when.time, &value));
    for (size_t k = 0; k < b->face_count; k++)
        set_face(&s, k, value, drag ? drag[k] : 0, &conditions[b->faces[k]]);

    /* The one face of a channel's end needs no share, and can solve its rating by itself. */
    if (is_1d(s.mesh) && b->type == RATING)
        conditions[b->faces[0]] =
            (rim_condition){.kind = RIM_RATED, .rating = rating_at, .curve = &b->curve};
    else if (b->type == RATING) share_outflow(&s, rated_outflow(&s), conditions);
    else if (b->type == GIVEN_DISCHARGE && !is_1d(s.mesh)) share_outflow(&s, -value, conditions);
    return SWE_OK;
}
