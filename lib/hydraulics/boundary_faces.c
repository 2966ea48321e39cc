/* Gives each boundary its faces, and checks that the boundaries agree with one another. */
#include "hydraulics/boundaries.h"

static swe_status check_periodic(const boundary_set *set, const swe_mesh *mesh, const boundary *b) {
    const boundary_face *faces = mesh->boundary_faces, *own = &faces[b->faces[0]];
    size_t joined = 0;
    for (size_t k = 0; k < b->face_count; k++) {
        size_t opposite = faces[b->faces[k]].opposite;
        if (opposite == NO_CELL) continue;
        joined++;
        const boundary *other = &set->all[set->owner[opposite]];
        if (other->type != PERIODIC)
            return FAIL(SWE_UNSUPPORTED,
                        "boundary '%s' is periodic, so '%s', which lies opposite, must be too",
                        b->name, other->name);
    }
    if (joined == 0)
        return FAIL(SWE_UNSUPPORTED, "boundary '%s' is periodic, but no active cell lies opposite",
                    b->name);
    for (size_t k = 0; k < mesh->boundary_face_count; k++) {
        const boundary *other = &set->all[set->owner[k]];
        bool parallel = fabs(faces[k].normal_x) == fabs(own->normal_x);
        if (parallel && other->type != PERIODIC && other->type != WALL)
            return FAIL(SWE_UNSUPPORTED,
                        "boundary '%s' shares a side with the periodic '%s', so it must be a wall",
                        other->name, b->name);
    }
    return SWE_OK;
}

static void list_faces_by_owner(boundary_set *set, size_t faces) {
    for (size_t k = 0; k < set->count; k++) set->all[k].face_count = 0;
    for (size_t k = 0; k < faces; k++) set->all[set->owner[k]].face_count++;
    for (size_t k = 0, start = 0; k < set->count; k++) {
        set->all[k].faces = set->by_owner + start;
        start += set->all[k].face_count;
        set->all[k].face_count = 0;
    }
    for (size_t k = 0; k < faces; k++) {
        boundary *b = &set->all[set->owner[k]];
        set->by_owner[(size_t)(b->faces - set->by_owner) + b->face_count++] = k;
    }
}

static void measure_bed(const swe_mesh *mesh, boundary *b) {
    const double rounding = 1e-6; /* m */
    double highest = -INFINITY;
    b->lowest_bed = INFINITY;
    for (size_t k = 0; k < b->face_count; k++) {
        b->lowest_bed = lesser(b->lowest_bed, mesh->boundary_faces[b->faces[k]].bed);
        highest = greater(highest, mesh->boundary_faces[b->faces[k]].bed);
    }
    b->is_even = highest - b->lowest_bed < rounding;
}

swe_status swi_boundaries_prepare(boundary_set *set, const swe_mesh *mesh, bool has_friction) {
    list_faces_by_owner(set, mesh->boundary_face_count);
    for (boundary *b = set->all; b < set->all + set->count; b++) {
        measure_bed(mesh, b);
        if (b->type != WALL && b->face_count == 0)
            return FAIL(SWE_INVALID, "boundary '%s' has lost all its faces to other boundaries",
                        b->name);
        if (b->type == NORMAL_DEPTH && !has_friction)
            return FAIL(SWE_UNSUPPORTED,
                        "boundary '%s': 'normal-depth' needs friction; give a roughness, or use "
                        "'open'",
                        b->name);
        if (b->type == PERIODIC) TRY(check_periodic(set, mesh, b));
        if (b->type == OPEN) TRY(swi_survey_valleys(mesh, b->faces, b->face_count, set->valleys));
    }
    for (size_t k = 0; k < mesh->boundary_face_count; k++) {
        boundary_type type = set->all[set->owner[k]].type;
        if (type == PERIODIC && mesh->boundary_faces[k].opposite == NO_CELL) type = WALL;
        set->conditions[k] = (boundary_condition){.kind = swi_boundary_condition(type)};
    }
    set->has_changed = false;
    return swi_stencil_prepare(set, mesh);
}
