/* From a boundary's value for all its faces together to the condition at each. */
#include "core/root.h"
#include "hydraulics/model.h"
#include "operator/cells.h"

boundary_state swi_water_at_boundary(const swe_mesh *mesh, const water *inside,
                                     const boundary_face *face) {
    cell_water w = water_in_cell(inside, face->cell);
    double h = depth_of_mass(mesh, face->cell, w.of[MASS]);
    if (h <= DRY_DEPTH) return (boundary_state){0};
    double u = w.of[MOMENTUM_X] / w.of[MASS], v = w.of[MOMENTUM_Y] / w.of[MASS];
    return (boundary_state){h, u * face->normal_x + v * face->normal_y,
                            v * face->normal_x - u * face->normal_y};
}

/* What a face in 2D has for each metre of its width. */
static inline wetted wetted_to(const boundary_face *face, double depth) {
    return face->shape == &swi_unit_section ? (wetted){depth, depth, 1, .row = face->shape->rows}
                                            : swi_section_at(face->shape, depth);
}

static wetted wetted_below(const boundary_view *s, size_t k, double level) {
    return wetted_to(face_of(s, k), greater(0, level - face_of(s, k)->bed));
}

static double area_behind(const boundary_view *s, const boundary_face *face) {
    const double mass = s->inside->of[MASS][face->cell];
    return has_tables(s->mesh) ? mass : wetted_to(face, mass).area;
}

/* A search for the level at which a sum over a boundary's faces reaches a target. */
typedef struct {
    const boundary_view *side;
    double target;
} level_search;

static double excess_area(const void *context, double level) {
    const level_search *search = context;
    const boundary_view *s = search->side;
    double area = 0;
    for (size_t k = 0; k < s->boundary->face_count; k++)
        area += face_of(s, k)->width * wetted_below(s, k, level).area;
    return area - search->target;
}

static double excess_critical_flow(const void *context, double level) {
    const level_search *search = context;
    const boundary_view *s = search->side;
    double flow = 0;
    for (size_t k = 0; k < s->boundary->face_count; k++) {
        const wetted w = wetted_below(s, k, level);
        flow += face_of(s, k)->width * w.area * celerity_of(w, s->g);
    }
    return flow - search->target;
}

/* An inflow comes under one flat level: that of the water already there, or if it is higher the
 * level at which critical flow carries it. So it fills a dry valley from the bottom. */
static double level_of_inflow(const boundary_view *s, double discharge) {
    const double lowest = s->boundary->lowest_bed;
    double area = 0;
    for (size_t k = 0; k < s->boundary->face_count; k++)
        area += face_of(s, k)->width * wetted_to(face_of(s, k), water_behind(s, k).depth).area;
    double level = swi_rising_root(excess_area, &(level_search){s, area}, lowest, lowest + 1);
    level = swi_rising_root(excess_critical_flow, &(level_search){s, discharge}, level, level + 1);
    return greater(level, lowest + 1e-6);
}

/* Shares a discharge by conveyance, as in uniform flow: in proportion to A R^(2/3). */
static void share_outflow(const boundary_view *s, double outflow, boundary_condition *conditions) {
    const boundary *b = s->boundary;
    double level = outflow < 0 ? level_of_inflow(s, -outflow) : 0, total = 0;
    for (size_t k = 0; k < b->face_count; k++) {
        const wetted w = outflow < 0 ? wetted_below(s, k, level)
                                     : wetted_to(face_of(s, k), water_behind(s, k).depth);
        const double radius = radius_of(w),
                     weight = w.area * radius * inverse_cube_root(greater(radius, DRY_DEPTH));
        conditions[b->faces[k]].value[0] = weight;
        total += weight * passage_of(face_of(s, k), &conditions[b->faces[k]]);
    }
    for (size_t k = 0; k < b->face_count; k++)
        conditions[b->faces[k]].value[0] *= total > 0 ? outflow / total : 0;
}

/* Below its first row a rating falls to no flow, which it reaches at the bed at the latest. */
static double rating_at(const void *context, double level) {
    const boundary *b = context;
    const series *curve = &b->curve;
    if (level >= curve->x[0] || curve->y[0] <= 0) return swi_series_extended(curve, level);
    const double by_rows = (curve->y[1] - curve->y[0]) / (curve->x[1] - curve->x[0]),
                 to_bed = curve->y[0] / greater(TINY, curve->x[0] - b->lowest_bed);
    return greater(0, curve->y[0] - greater(by_rows, to_bed) * (curve->x[0] - level));
}

typedef struct {
    const boundary *rating;
    double level, arriving, impedance;
} rating_problem;

static double rating_surplus(const void *context, double rise) {
    const rating_problem *p = context;
    return rating_at(p->rating, p->level + rise) - (p->arriving - p->impedance * rise);
}

/* The rating is read at the level behind the wave that it sends back, which lowers the flow by
 * (c − u) for each metre of width and of rise. That keeps a steep rating stable. */
static double rated_outflow(const boundary_view *s) {
    rating_problem p = {.rating = s->boundary};
    double area = 0, deepest = 0;
    for (size_t k = 0; k < s->boundary->face_count; k++) {
        const boundary_face *face = face_of(s, k);
        boundary_state w = swi_water_at_boundary(s->mesh, s->inside, face);
        const wetted own = wetted_to(face, w.depth);
        area += face->width * own.area;
        deepest = greater(deepest, w.depth);
        p.level += face->width * own.area * (s->mesh->bed[face->cell] + w.depth);
        p.arriving += face->width * own.area * w.outward;
        p.impedance += face->width * own.width * greater(0, celerity_of(own, s->g) - w.outward);
    }
    if (area == 0) return 0;
    p.level /= area;
    double rise = swi_rising_root(rating_surplus, &p, -deepest, 0);
    return rating_at(p.rating, p.level + lesser(rise, deepest));
}

swe_status swi_view_boundary(const boundary_set *set, boundary *b, stencil_water inside,
                             boundary_view *s) {
    double *const *work = set->work;
    double *radius = work[0], *roughness = work[1], *drag = work[2];
    *s = (boundary_view){b,
                         inside.mesh,
                         faces_on(set, inside.mesh),
                         inside.water,
                         memset(drag, 0, b->face_count * sizeof *drag),
                         inside.with->gravity};
    const bool needs_drag = has_trait(b->type, USES_DRAG) ||
                            (has_trait(b->type, GIVES_STAGE) && b->face_count > 1) ||
                            (b->type == GIVEN_HEAD && b->has_steps);
    if (!needs_drag || !inside.with->roughness) return SWE_OK;
    for (size_t k = 0; k < b->face_count; k++) {
        double depth = water_behind(s, k).depth;
        radius[k] = radius_of(swi_section_at(face_of(s, k)->shape, depth));
        roughness[k] = inside.with->roughness[face_of(s, k)->cell];
    }
    return swi_find_drag(inside.with, b->face_count, radius, roughness, work[3], drag);
}

static bool is_wet(const water *w, size_t cell) {
    return cell != NO_CELL && w->of[MASS][cell] > DRY_DEPTH;
}

static void difference(const swe_mesh *mesh, const water *w, size_t from, size_t to, double *jump) {
    cell_water a = water_in_cell(w, from), b = water_in_cell(w, to);
    jump[DEPTH] = b.of[MASS] - a.of[MASS];
    jump[LEVEL] = jump[DEPTH] + (mesh->bed[to] - mesh->bed[from]);
    jump[VELOCITY_X] = b.of[MOMENTUM_X] / b.of[MASS] - a.of[MOMENTUM_X] / a.of[MASS];
    jump[VELOCITY_Y] = b.of[MOMENTUM_Y] / b.of[MASS] - a.of[MOMENTUM_Y] / a.of[MASS];
}

/* Sets the jumps from a face's cell to its ghost state, which continue the flow's trend. */
static void continue_trend(const swe_mesh *mesh, const water *inside, const boundary_face *face,
                           boundary_condition *condition) {
    deltas last = {{0}}, before = {{0}};
    if (is_wet(inside, face->cell) && is_wet(inside, face->inner[0]) &&
        is_wet(inside, face->inner[1])) {
        difference(mesh, inside, face->inner[0], face->cell, last.of);
        difference(mesh, inside, face->inner[1], face->inner[0], before.of);
    }
    condition->jump = jump_at_open_side(last, before);
}

static void set_face(const boundary_view *s, size_t k, double value, boundary_condition *c) {
    const boundary_face *face = face_of(s, k);
    const double *given = s->boundary->constants;
    if (dimensions_of(s->mesh) == 2) continue_trend(s->mesh, s->inside, face, c);
    switch (s->boundary->type) {
    case GIVEN_STATE: {
        const plane_xy u = vector_on_grid(&s->mesh->frame, given[1], given[2]);
        c->value[0] = given[0];
        c->value[1] = u.x * face->normal_x + u.y * face->normal_y;
        c->value[2] = u.y * face->normal_x - u.x * face->normal_y;
        break;
    }
    case NORMAL_DEPTH: c->value[0] = sqrt(s->g * given[0] / greater(s->drag[k], TINY)); break;
    case WEIR: memcpy(c->value, given, sizeof c->value); break;
    case GIVEN_DEPTH: /* An uneven side has one level, over its lowest bed. */
        c->kind = s->boundary->is_even ? BC_DEPTH : BC_STAGE;
        c->value[0] = s->boundary->is_even ? value : level_of_value(s->boundary, value);
        break;
    case ABSORBING: /* A steady flow has no waves, so this is a stage until the sea is set. */
        c->kind = BC_STAGE;
        c->value[0] = value;
        break;
    case GIVEN_DISCHARGE: c->value[0] = -value / face->width; break;
    default: c->value[0] = value;
    }
}

/* Of the flux q across the true edge, a face with the normal n passes q (u·n) / (u·N), where N is
 * the true normal. So an even flow passes a staircase untouched, at any angle. Its direction is
 * held between the staircase's two normals, so that no face passes water the wrong way; and as it
 * turns along the edge it counts for less and less. The shares always add up to the true length. */
static double share_of_flux(const boundary_face *face, double outward, double tangential) {
    const double steepest = 1.5, kept = 0.98, plain = face->width / face->step.length;
    if (face->step.sine == 0 || outward == 0) return plain;
    const double tangent = fabs(face->step.sine) / greater(0.01, face->step.cosine);
    const double lean =
        (face->step.sine > 0 ? tangential : -tangential) * outward /
        (greater(outward * outward, tangential * tangential / (steepest * steepest)) + TINY);
    return plain * (1 + tangent * clamp(lean, -kept / tangent, kept * tangent));
}

/* A level holds on the true edge. From there to a face it falls by the slope of friction, as far as
 * the bed does, so neither a river nor a lake is disturbed. */
static double fall_to_face(const boundary_view *s, size_t k, boundary_state w) {
    const double speed = sqrt(w.outward * w.outward + w.tangential * w.tangential),
                 friction = s->drag[k] * w.outward * speed / (s->g * greater(w.depth, DRY_DEPTH));
    return face_of(s, k)->step.offset * minmod(friction, face_of(s, k)->step.slope);
}

static void set_stepped_face(const boundary_view *s, size_t k, double value,
                             boundary_condition *c) {
    const boundary_face *face = face_of(s, k);
    const boundary_state w = water_behind(s, k);
    const bool is_inlet = s->boundary->type == GIVEN_DISCHARGE && value >= 0;
    if (c->kind == BC_STAGE || c->kind == BC_HEAD) c->value[0] -= fall_to_face(s, k, w);
    else if (c->kind == BC_STATE) c->turn.share = share_of_flux(face, c->value[1], c->value[2]);
    else if (c->kind == BC_OPEN) c->turn.share = share_of_flux(face, w.outward, w.tangential);
    else if (!lets_water_slip(c->kind))
        c->turn.share = share_of_flux(face, is_inlet ? 0 : greater(0, w.outward), w.tangential);
}

static swe_status ask_host(const boundary_view *s, double time, double *value) {
    const boundary *b = s->boundary;
    swe_boundary_query query = {
        .size = sizeof query, .status = SWE_UNFINISHED, .time = time, .value = NAN};
    double area = 0, lowest = INFINITY;
    for (size_t k = 0; k < b->face_count; k++) {
        const boundary_face *face = face_of(s, k);
        boundary_state w = swi_water_at_boundary(s->mesh, s->inside, face);
        double own = face->width * area_behind(s, face), bed = s->mesh->bed[face->cell];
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

swe_status swi_boundary_value(const boundary_view *s, moment when, double *value) {
    const boundary *b = s->boundary;
    *value = has_trait(b->type, FOLLOWS_SERIES) ? swi_series_at(&b->curve, when) : 0;
    return b->callback ? ask_host(s, when.time, value) : SWE_OK;
}

static double value_at_face(const boundary *b, size_t k, double value, moment when) {
    return b->stations.count > 0 ? swi_level_between_stations(b, k, when) : value;
}

/* The lowest level that another boundary gives. Water may leave at any level by one that has a law
 * of outflow, and a model with no way out has nothing to compare with. */
static swe_status lowest_other_level(const boundary_set *set, const boundary_view *s, moment when,
                                     double *lowest) {
    *lowest = INFINITY;
    for (size_t k = 0; k < set->count && *lowest != -INFINITY; k++) {
        boundary *b = &set->all[k];
        if (has_trait(b->type, HAS_OUTFLOW_LAW)) *lowest = -INFINITY;
        if (b == s->boundary || !(has_trait(b->type, GIVES_STAGE) || b->type == GIVEN_HEAD))
            continue;
        double value = 0;
        TRY(swi_boundary_value(&(boundary_view){b, s->mesh, s->faces, s->inside, NULL, s->g}, when,
                               &value));
        *lowest = lesser(*lowest, level_of_value(b, value));
    }
    if (*lowest == INFINITY) *lowest = -INFINITY;
    return SWE_OK;
}

/* In uniform flow, each face's velocity is in proportion to this. */
static double relative_speed(const boundary_view *s, size_t k, wetted w) {
    return s->drag[k] > 0 ? sqrt(radius_of(w) / s->drag[k]) : 1;
}

/* Sets the speed at which the water outside approaches a given level. It moves only with the net
 * inflow, as a river or a tide does, so only that speed costs no head. It is zero for a critical
 * inflow, which is an overfall from still water, and for one that must run uphill to leave. */
static swe_status set_approach(const boundary_set *set, const boundary_view *s, double level,
                               moment when) {
    const double slack = 1.25, heads_per_fall = 10;
    const boundary *b = s->boundary;
    double net_inflow = 0, conveyance = 0, lowest = -INFINITY;
    for (size_t k = 0; k < b->face_count; k++) {
        const boundary_face *face = face_of(s, k);
        const boundary_state w = swi_water_at_boundary(s->mesh, s->inside, face);
        const wetted own = swi_section_at(face->shape, w.depth);
        net_inflow -= face->width * area_behind(s, face) * w.outward;
        conveyance += face->width * own.area * relative_speed(s, k, own);
        set->conditions[b->faces[k]].value[1] = 0;
    }
    if (net_inflow <= 0 || conveyance <= 0) return SWE_OK;
    TRY(lowest_other_level(set, s, when, &lowest));
    for (size_t k = 0; k < b->face_count; k++) {
        const double fall = value_at_face(b, k, level, when) - lowest,
                     most = sqrt(2 * s->g * heads_per_fall * greater(0, fall));
        const section *shape = face_of(s, k)->shape;
        const wetted own = swi_section_at(shape, water_behind(s, k).depth);
        const double u = net_inflow * relative_speed(s, k, own) / conveyance,
                     c = swi_section_fastest_wave(shape, own, s->g);
        set->conditions[b->faces[k]].value[1] = clamp(lesser(slack * u, 4 * (c - u)), 0, most);
    }
    return SWE_OK;
}

/* All that a face's condition has from the boundary's value alone. */
static swe_status set_faces(const boundary_set *set, const boundary_view *s, moment when,
                            double *value) {
    const boundary *b = s->boundary;
    TRY(swi_boundary_value(s, when, value));
    for (size_t k = 0; k < b->face_count; k++) {
        boundary_condition *c = &set->conditions[b->faces[k]];
        set_face(s, k, value_at_face(b, k, *value, when), c);
        if (face_of(s, k)->is_stepped) set_stepped_face(s, k, *value, c);
    }
    return SWE_OK;
}

swe_status swi_note_outside(flow_model *model, boundary *b) {
    const boundary_set *set = &model->boundaries;
    stencil_water inside;
    boundary_view s;
    TRY(swi_find_stencil_water(model, &model->state->water, &inside));
    TRY(swi_view_boundary(set, b, inside, &s));
    if (b->type == OPEN) {
        swi_note_open(set, &s);
        return SWE_OK;
    }
    TRY(set_faces(set, &s, (moment){model->state->time, model->state->time}, &(double){0}));
    swi_note_sea(set, &s);
    return SWE_OK;
}

swe_status swi_model_set_boundary(flow_model *model, boundary *b, stencil_water inside,
                                  moment when) {
    if (b->type == WALL || b->type == PERIODIC) return SWE_OK;
    const bool has_sea = b->type == ABSORBING && !model->is_time_held;
    if ((b->type == OPEN || has_sea) &&
        (!b->knows_outside || !(model->has_started || model->is_time_held)))
        TRY(swi_note_outside(model, b));
    if (model->is_time_held) b->knows_river = false;
    boundary_set *set = &model->boundaries;
    boundary_condition *conditions = set->conditions;
    boundary_view s;
    double value = 0;
    TRY(swi_view_boundary(set, b, inside, &s));
    TRY(set_faces(set, &s, when, &value));
    if (has_sea) swi_set_sea(set, &s);
    if (has_trait(b->type, GIVES_STAGE))
        return set_approach(set, &s, level_of_value(b, value), when);

    /* The one face of a channel's end needs no share, and can solve its rating by itself. */
    if (b->type == OPEN) swi_set_open(set, &s);
    else if (dimensions_of(s.mesh) == 1 && b->type == RATING)
        conditions[b->faces[0]] =
            (boundary_condition){.kind = BC_RATED, .rating = rating_at, .curve = b};
    else if (b->type == RATING) share_outflow(&s, rated_outflow(&s), conditions);
    else if (b->type == GIVEN_DISCHARGE && dimensions_of(s.mesh) == 2)
        share_outflow(&s, -value, conditions);
    return SWE_OK;
}
