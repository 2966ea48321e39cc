/* Setting boundaries, and checking that they agree. */
#include "hydraulics/boundaries.h"

#include "core/memory.h"
#include "core/names.h"

#define USUAL_WEIR_COEFFICIENT 0.6

const boundary_rule swi_boundary_types[BOUNDARY_TYPES] = {
    [WALL] = {"wall", "no value", 0, 0, BC_WALL, 0},
    [OPEN] = {"open", "no value", 0, 0, BC_OPEN, HAS_OUTFLOW_LAW | USES_DRAG},
    [PERIODIC] = {"periodic", "no value", 0, 0, BC_PERIODIC, 0},
    [GIVEN_LEVEL] = {"level", "one value", 1, 1, BC_STAGE,
                     FOLLOWS_SERIES | CAN_FLOOD | GIVES_STAGE | TAKES_STATIONS},
    [GIVEN_DEPTH] = {"depth", "one value", 1, 1, BC_DEPTH,
                     FOLLOWS_SERIES | CAN_FLOOD | GIVES_STAGE},
    [GIVEN_HEAD] = {"head", "one value", 1, 1, BC_HEAD,
                    FOLLOWS_SERIES | CAN_FLOOD | TAKES_STATIONS},
    [GIVEN_DISCHARGE] = {"discharge", "one value", 1, 1, BC_FLOW, FOLLOWS_SERIES | CAN_FLOOD},
    [GIVEN_STATE] = {"state", "a depth and two velocities", 3, 3, BC_STATE, CAN_FLOOD},
    [NORMAL_DEPTH] = {"normal-depth", "the energy slope", 1, 1, BC_NORMAL,
                      HAS_OUTFLOW_LAW | USES_DRAG},
    [RATING] = {"rating", "two or more pairs of level and discharge", 4, SIZE_MAX, BC_FLOW,
                HAS_OUTFLOW_LAW},
    [WEIR] = {"weir", "the crest's level and optionally a coefficient", 1, 2, BC_WEIR,
              HAS_OUTFLOW_LAW},
    [ABSORBING] = {"absorbing", "one value", 1, 1, BC_SEA,
                   FOLLOWS_SERIES | CAN_FLOOD | GIVES_STAGE | TAKES_STATIONS},
};

const char *swe_boundary_type_name(size_t index) {
    return index < BOUNDARY_TYPES ? swi_boundary_types[index].name : NULL;
}

static const char *type_name(const void *unused, size_t index) {
    (void)unused;
    return swe_boundary_type_name(index);
}

const char *swi_boundary_name(const void *list, size_t index) {
    const boundary_set *set = list;
    return index < set->count ? set->all[index].name : NULL;
}

/* The sea outside an open face may come in at its own speed. */
swe_status swi_solve_boundary_face(const void *conditions, size_t face, size_t count,
                                   boundary_problem *p, boundary_solution *solved) {
    (void)count;
    p->condition = (const boundary_condition *)conditions + face;
    if (p->condition->kind == BC_OPEN)
        p->fastest_inflow = greater(-p->condition->outside->sea.outward, p->fastest_inflow);
    *solved = swi_solve_boundary(p);
    return SWE_OK;
}

static swe_status find(boundary_set *set, const char *name, const char *type, boundary **found,
                       boundary_type *found_type) {
    size_t index = 0, type_index = 0;
    TRY(swi_find_name("boundary", name, swi_boundary_name, set, &index));
    TRY(swi_find_name("boundary type", type, type_name, NULL, &type_index));
    *found = &set->all[index];
    *found_type = (boundary_type)type_index;
    if (type_index == WALL) return SWE_OK;
    if (index == set->rest) TRY(swi_boundaries_list_gaps(set));
    for (size_t k = 0; k < set->table.count; k++)
        if (set->claim[k] == index || boundary_at(set, k) == index) return SWE_OK;
    return FAIL(SWE_INVALID,
                "boundary '%s' lies outside the mesh: all its cells are no-data, or belong to "
                "other boundaries",
                name);
}

static void change_type(boundary_set *set, boundary *b, boundary_type type) {
    set->has_changed |= b->yields && set->rest != NO_BOUNDARY;
    b->yields = false;
    b->callback = NULL;
    swi_stations_free(&b->stations);
    if (b->type == type) return;
    b->type = type;
    b->constant_count = swi_boundary_types[type].most;
    b->knows_outside = false;
    set->has_changed = true;
}

static swe_status set_curve(boundary_set *set, boundary *b, boundary_type type, const double *x,
                            const double *y, size_t count) {
    for (size_t k = 0; y && type == GIVEN_DEPTH && k < count; k++)
        if (isless(y[k], 0))
            return FAIL(SWE_INVALID, "boundary '%s': the depth is negative (%g)", b->name, y[k]);
    TRY(swi_series_set(&b->curve, "boundary", b->name, x, y, count, type == RATING ? 2 : 1));
    change_type(set, b, type);
    return SWE_OK;
}

static const char *fault_of_values(boundary_type type, const double *values, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (!isfinite(values[k])) return "a value is NaN or infinite";
    if (type == GIVEN_STATE && values[0] < 0) return "the depth is negative";
    if (type == NORMAL_DEPTH && values[0] <= 0) return "the energy slope must be above zero";
    if (type == WEIR && count > 1 && values[1] <= 0) return "the coefficient must be above zero";
    for (size_t k = 2; type == RATING && k < count; k += 2) {
        if (values[k] <= values[k - 2]) return "the rating's levels must rise";
        if (values[k + 1] < values[k - 1]) return "the rating's discharges must not fall";
    }
    return NULL;
}

swe_status swi_boundaries_set(boundary_set *set, const char *name, const char *type,
                              const double *values, size_t count) {
    boundary *b = NULL;
    boundary_type chosen = WALL;
    TRY(find(set, name, type, &b, &chosen));
    if (count < swi_boundary_types[chosen].fewest || count > swi_boundary_types[chosen].most ||
        (chosen == RATING && count % 2))
        return FAIL(SWE_INVALID, "boundary '%s': the type '%s' takes %s, not %zu numbers", name,
                    type, swi_boundary_types[chosen].values, count);
    if (count == 0) {
        change_type(set, b, chosen);
        return SWE_OK;
    }
    const char *fault = fault_of_values(chosen, values, count);
    if (fault) return FAIL(SWE_INVALID, "boundary '%s': %s", name, fault);

    if (has_trait(chosen, FOLLOWS_SERIES))
        return set_curve(set, b, chosen, &(double){0}, values, 1);
    if (chosen == RATING) return set_curve(set, b, chosen, values, values + 1, count / 2);
    if (chosen == WEIR) b->constants[1] = USUAL_WEIR_COEFFICIENT;
    memcpy(b->constants, values, count * sizeof *values);
    change_type(set, b, chosen);
    return SWE_OK;
}

swe_status swi_boundaries_follow(boundary_set *set, const char *name, const char *type,
                                 const double *times, const double *values, size_t count,
                                 swe_boundary_callback callback, void *data) {
    boundary *b = NULL;
    boundary_type chosen = WALL;
    TRY(find(set, name, type, &b, &chosen));
    if (!has_trait(chosen, FOLLOWS_SERIES))
        return FAIL(SWE_INVALID, "boundary '%s': the type '%s' cannot follow a %s", name, type,
                    callback ? "callback" : "series");
    if (!callback) return set_curve(set, b, chosen, times, values, count);
    change_type(set, b, chosen);
    swi_series_free(&b->curve);
    b->callback = callback;
    b->data = data;
    return SWE_OK;
}

swe_status swi_boundaries_set_stations(boundary_set *set, const char *name, const char *type,
                                       const station_table *given) {
    boundary *b = NULL;
    boundary_type chosen = WALL;
    TRY(find(set, name, type, &b, &chosen));
    if (!has_trait(chosen, TAKES_STATIONS))
        return FAIL(
            SWE_INVALID,
            "boundary '%s': the type '%s' takes no stations; 'level', 'absorbing' and 'head' do",
            name, type);
    if (dimensions_of(set->mesh) == 1)
        return FAIL(SWE_UNSUPPORTED,
                    "boundary '%s': the end of a channel has one level, and no stations", name);
    if (given->stations == 0) return FAIL(SWE_INVALID, "boundary '%s': it has no stations", name);
    SCOPED_BY(swi_stations_free) station_set made = {0};
    SCRATCH(double, lowest, given->rows);
    TRY(swi_stations_copy(name, given, &made, lowest));
    /* A host that only gives new levels, as often as it likes, pays for no survey of the edge. */
    const bool has_moved =
        made.count != b->stations.count ||
        memcmp(made.places, b->stations.places, 2 * made.count * sizeof(double)) != 0;
    if (has_moved) TRY(swi_stations_weigh(set, b, &made));
    TRY(swi_series_set(&b->curve, "boundary", name, given->times, lowest, given->rows, 1));
    if (!has_moved) made.weights = take_over(&b->stations.weights);
    change_type(set, b, chosen);
    b->stations = made;
    made = (station_set){0};
    return SWE_OK;
}

static swe_status check_periodic(const boundary_set *set, const boundary *b) {
    const swe_mesh *mesh = set->mesh;
    const boundary_face *faces = set->table.faces, *own = &faces[b->faces[0]];
    if (b->has_steps || b->faces[b->face_count - 1] >= set->table.of_mesh)
        return FAIL(SWE_UNSUPPORTED,
                    "boundary '%s' cannot be periodic: it runs beside no-data cells or along a "
                    "staircase, and only a raster's own sides have opposites",
                    b->name);
    size_t joined = 0;
    for (size_t k = 0; k < b->face_count; k++) {
        size_t opposite = faces[b->faces[k]].opposite;
        if (opposite == NO_CELL) continue;
        joined++;
        const size_t other = boundary_at(set, opposite);
        if (type_at(set, opposite) != PERIODIC)
            return FAIL(SWE_UNSUPPORTED,
                        "boundary '%s' is periodic, so '%s', which lies opposite, must be too",
                        b->name, other == NO_BOUNDARY ? "the wall" : set->all[other].name);
    }
    if (joined == 0)
        return FAIL(SWE_UNSUPPORTED, "boundary '%s' is periodic, but no active cell lies opposite",
                    b->name);
    for (size_t k = 0; k < mesh->boundary_face_count; k++) {
        bool parallel = fabs(mesh->boundary_faces[k].normal_x) == fabs(own->normal_x);
        if (parallel && type_at(set, k) != PERIODIC && type_at(set, k) != WALL)
            return FAIL(SWE_UNSUPPORTED,
                        "boundary '%s' shares a side with the periodic '%s', so it must be a wall",
                        set->all[boundary_at(set, k)].name, b->name);
    }
    return SWE_OK;
}

static void list_faces_by_owner(boundary_set *set) {
    for (size_t k = 0; k < set->count; k++) set->all[k].face_count = 0;
    for (size_t k = 0; k < set->table.count; k++)
        if (boundary_at(set, k) != NO_BOUNDARY) set->all[boundary_at(set, k)].face_count++;
    for (size_t k = 0, start = 0; k < set->count; k++) {
        set->all[k].faces = set->by_owner + start;
        start += set->all[k].face_count;
        set->all[k].face_count = 0;
    }
    for (size_t k = 0; k < set->table.count; k++) {
        if (boundary_at(set, k) == NO_BOUNDARY) continue;
        boundary *b = &set->all[boundary_at(set, k)];
        set->by_owner[(size_t)(b->faces - set->by_owner) + b->face_count++] = k;
    }
}

static void measure(const boundary_face *faces, boundary *b) {
    const double rounding = 1e-6; /* m */
    double highest = -INFINITY;
    b->lowest_bed = INFINITY;
    b->has_steps = false;
    for (size_t k = 0; k < b->face_count; k++) {
        b->lowest_bed = lesser(b->lowest_bed, faces[b->faces[k]].bed);
        highest = greater(highest, faces[b->faces[k]].bed);
        b->has_steps |= faces[b->faces[k]].is_stepped;
    }
    b->is_even = !b->has_steps && highest - b->lowest_bed < rounding;
}

swe_status swi_boundaries_prepare(boundary_set *set, bool has_friction) {
    const boundary_face *faces = set->table.faces;
    list_faces_by_owner(set);
    for (boundary *b = set->all; b < set->all + set->count; b++) {
        measure(faces, b);
        if (b->type != WALL && b->face_count == 0)
            return FAIL(SWE_INVALID, "boundary '%s' has lost all its faces to other boundaries",
                        b->name);
        if (b->type == NORMAL_DEPTH && !has_friction)
            return FAIL(SWE_UNSUPPORTED,
                        "boundary '%s': 'normal-depth' needs friction; give a roughness, or use "
                        "'open'",
                        b->name);
        if (b->type == PERIODIC) TRY(check_periodic(set, b));
        if (b->stations.count > 0) TRY(swi_stations_weigh(set, b, &b->stations));
        if (b->type == ABSORBING) b->length_behind = swi_length_behind(set->mesh, faces, b);
        if (b->type == OPEN)
            TRY(swi_survey_valleys(set->mesh, faces, b->faces, b->face_count, set->valleys));
    }
    set->faces.meter_count = 0;
    for (size_t k = 0; k < set->table.count; k++) {
        const boundary_face *face = &faces[k];
        boundary_type type = type_at(set, k);
        if (type == PERIODIC && face->opposite == NO_CELL) type = WALL;
        set->conditions[k] = (boundary_condition){.kind = swi_boundary_types[type].condition};
        if (face->is_stepped)
            set->conditions[k].turn =
                (face_turn){face->width / face->step.length, face->step.cosine, face->step.sine};
        if (type != WALL && type != PERIODIC)
            set->faces.meters[set->faces.meter_count++] =
                (flow_meter){k, set->all[boundary_at(set, k)].account};
    }
    set->has_changed = false;
    TRY(swi_stencil_prepare(set));
    for (boundary *b = set->all; set->stencil.openings && b < set->all + set->count; b++)
        if (b->type != WALL) measure(set->stencil.mesh.boundary_faces, b);
    return SWE_OK;
}
