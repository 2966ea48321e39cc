/* Naming boundaries, and setting them. */
#include "hydraulics/boundaries.h"

#include "core/memory.h"
#include "core/names.h"
#include "mesh/channel.h"

#define USUAL_WEIR_COEFFICIENT 0.6

static const struct {
    const char *name, *values;
    size_t fewest, most;
    condition_kind condition;
} types[BOUNDARY_TYPES] = {
    [WALL] = {"wall", "no value", 0, 0, BC_WALL},
    [OPEN] = {"open", "no value", 0, 0, BC_OPEN},
    [PERIODIC] = {"periodic", "no value", 0, 0, BC_PERIODIC},
    [GIVEN_LEVEL] = {"level", "one value", 1, 1, BC_STAGE},
    [GIVEN_DEPTH] = {"depth", "one value", 1, 1, BC_DEPTH},
    [GIVEN_HEAD] = {"head", "one value", 1, 1, BC_HEAD},
    [GIVEN_DISCHARGE] = {"discharge", "one value", 1, 1, BC_FLOW},
    [GIVEN_STATE] = {"state", "a depth and two velocities", 3, 3, BC_STATE},
    [NORMAL_DEPTH] = {"normal-depth", "the energy slope", 1, 1, BC_NORMAL},
    [RATING] = {"rating", "two or more pairs of level and discharge", 4, SIZE_MAX, BC_FLOW},
    [WEIR] = {"weir", "the crest's level and optionally a coefficient", 1, 2, BC_WEIR},
};

const char *swe_boundary_type_name(size_t index) {
    return index < BOUNDARY_TYPES ? types[index].name : NULL;
}

condition_kind swi_boundary_condition(boundary_type type) { return types[type].condition; }

size_t swi_boundary_constant_count(boundary_type type) { return types[type].most; }

static const char *type_name(const void *unused, size_t index) {
    (void)unused;
    return swe_boundary_type_name(index);
}

static const char *boundary_name(const void *list, size_t index) {
    const boundary_set *set = list;
    return index < set->count ? set->all[index].name : NULL;
}

swe_status swi_boundaries_add_wall(boundary_set *set, const char *name, size_t account) {
    boundary *all = swi_reserve(set->all, &set->capacity, set->count + 1, sizeof *all);
    if (!all) return SWE_NO_MEMORY;
    set->all = all;
    all[set->count++] = (boundary){.name = name, .account = account, .type = WALL};
    set->has_changed = true;
    return SWE_OK;
}

swe_status swi_boundaries_create(boundary_set *set, const swe_mesh *mesh) {
    size_t faces = mesh->boundary_face_count;
    set->owner = swi_allocate(faces, sizeof *set->owner);
    set->by_owner = swi_allocate(faces, sizeof *set->by_owner);
    set->conditions = swi_allocate(faces, sizeof *set->conditions);
    set->outside = swi_allocate(faces, sizeof *set->outside);
    set->valleys = swi_allocate(faces, sizeof *set->valleys);
    set->flow = swi_allocate(faces, sizeof *set->flow);
    set->work[0] = swi_allocate(faces * COUNT_OF(set->work), sizeof(double));
    if (!set->owner || !set->by_owner || !set->conditions || !set->outside || !set->valleys ||
        !set->flow || !set->work[0])
        return SWE_NO_MEMORY;
    for (size_t k = 1; k < COUNT_OF(set->work); k++) set->work[k] = set->work[k - 1] + faces;
    for (size_t k = 0; k < faces; k++) set->owner[k] = mesh->boundary_faces[k].side;
    return SWE_OK;
}

void swi_boundaries_free(boundary_set *set) {
    for (size_t k = 0; k < set->count; k++) swi_series_free(&set->all[k].curve);
    swi_stencil_free(&set->stencil);
    free(set->all);
    free(set->owner);
    free(set->by_owner);
    free(set->conditions);
    free(set->outside);
    free(set->valleys);
    free(set->flow);
    free(set->work[0]);
}

static bool lies_in_part(const boundary_face *face, size_t side, double from, double to) {
    return face->side == side && face->position >= lesser(from, to) &&
           face->position <= greater(from, to);
}

swe_status swi_boundaries_add_part(boundary_set *set, const swe_mesh *mesh, const char *name,
                                   size_t account, const char *side, double from, double to) {
    if (swi_as_channel(mesh))
        return FAIL(SWE_UNSUPPORTED, "boundary '%s': the end of a channel has no parts", name);
    size_t index = 0, held = 0;
    TRY(swi_find_name("side", side, swi_name_in_array, mesh->boundary_names, &index));
    if (isnan(from) || isnan(to))
        return FAIL(SWE_INVALID, "boundary '%s': its range has a NaN", name);
    for (size_t k = 0; k < mesh->boundary_face_count; k++)
        held += lies_in_part(&mesh->boundary_faces[k], index, from, to);
    if (held == 0)
        return FAIL(SWE_INVALID,
                    "boundary '%s' lies outside the mesh: no active cell on the %s side has its "
                    "centre between %.10g and %.10g",
                    name, side, from, to);
    TRY(swi_boundaries_add_wall(set, name, account));
    boundary *added = &set->all[set->count - 1];
    added->part_of = mesh->boundary_names[index];
    added->range[0] = from;
    added->range[1] = to;
    for (size_t k = 0; k < mesh->boundary_face_count; k++)
        if (lies_in_part(&mesh->boundary_faces[k], index, from, to)) set->owner[k] = set->count - 1;
    return SWE_OK;
}

static swe_status find(const boundary_set *set, const swe_mesh *mesh, const char *name,
                       const char *type, boundary **found, boundary_type *found_type) {
    size_t index = 0, type_index = 0;
    TRY(swi_find_name("boundary", name, boundary_name, set, &index));
    TRY(swi_find_name("boundary type", type, type_name, NULL, &type_index));
    *found = &set->all[index];
    *found_type = (boundary_type)type_index;
    if (type_index == WALL) return SWE_OK;
    for (size_t k = 0; k < mesh->boundary_face_count; k++)
        if (set->owner[k] == index) return SWE_OK;
    return FAIL(SWE_INVALID,
                "boundary '%s' lies outside the mesh: all its cells are no-data, or belong to "
                "other boundaries",
                name);
}

static void change_type(boundary_set *set, boundary *b, boundary_type type) {
    b->callback = NULL;
    if (b->type == type) return;
    b->type = type;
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

swe_status swi_boundaries_set(boundary_set *set, const swe_mesh *mesh, const char *name,
                              const char *type, const double *values, size_t count) {
    boundary *b = NULL;
    boundary_type chosen = WALL;
    TRY(find(set, mesh, name, type, &b, &chosen));
    if (count < types[chosen].fewest || count > types[chosen].most ||
        (chosen == RATING && count % 2))
        return FAIL(SWE_INVALID, "boundary '%s': the type '%s' takes %s, not %zu numbers", name,
                    type, types[chosen].values, count);
    if (count == 0) {
        change_type(set, b, chosen);
        return SWE_OK;
    }
    const char *fault = fault_of_values(chosen, values, count);
    if (fault) return FAIL(SWE_INVALID, "boundary '%s': %s", name, fault);

    if (follows_series(chosen)) return set_curve(set, b, chosen, &(double){0}, values, 1);
    if (chosen == RATING) return set_curve(set, b, chosen, values, values + 1, count / 2);
    if (chosen == WEIR) b->constants[1] = USUAL_WEIR_COEFFICIENT;
    memcpy(b->constants, values, count * sizeof *values);
    change_type(set, b, chosen);
    return SWE_OK;
}

swe_status swi_boundaries_set_series(boundary_set *set, const swe_mesh *mesh, const char *name,
                                     const char *type, const double *times, const double *values,
                                     size_t count) {
    boundary *b = NULL;
    boundary_type chosen = WALL;
    TRY(find(set, mesh, name, type, &b, &chosen));
    if (!follows_series(chosen))
        return FAIL(SWE_INVALID, "boundary '%s': the type '%s' cannot follow a series", name, type);
    return set_curve(set, b, chosen, times, values, count);
}

swe_status swi_boundaries_set_callback(boundary_set *set, const swe_mesh *mesh, const char *name,
                                       const char *type, swe_boundary_callback callback,
                                       void *data) {
    boundary *b = NULL;
    boundary_type chosen = WALL;
    TRY(find(set, mesh, name, type, &b, &chosen));
    if (!follows_series(chosen))
        return FAIL(SWE_INVALID, "boundary '%s': the type '%s' cannot follow a callback", name,
                    type);
    change_type(set, b, chosen);
    swi_series_free(&b->curve);
    b->callback = callback;
    b->data = data;
    return SWE_OK;
}
