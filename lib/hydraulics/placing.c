/* Gives the boundaries their faces. A face beside a no-data cell joins the table only when a
 * boundary takes it, so the walls of a ragged outline cost nothing. */
#include "core/fpmode.h"
#include "core/names.h"
#include "hydraulics/boundaries.h"
#include "mesh/channel.h"
#include "mesh/edge.h"
#include "mesh/raster.h"
#include "mesh/subgrid/subgrid.h"

/* Gives a copy of a set new arrays, for so many faces. */
static swe_status allocate_faces(boundary_set *set, size_t count) {
    owned_arrays *o = &set->owned;
    *o = (owned_arrays){0};
    OWN_ITEMS(o, set->table.faces, count);
    OWN_ITEMS(o, set->claim, count);
    OWN_ITEMS(o, set->by_owner, count);
    OWN_ITEMS(o, set->conditions, count);
    OWN_ITEMS(o, set->outside, count);
    OWN_ITEMS(o, set->valleys, count);
    for (size_t k = 0; k < COUNT_OF(set->work); k++) OWN_ITEMS(o, set->work[k], count);
    set->table.count = count;
    set->faces = (face_set){"boundaries", swi_solve_boundary_face, set->conditions, .count = count,
                            .size = 1};
    OWN_ITEMS(o, set->faces.meters, count);
    OWN_ITEMS(o, set->faces.flow, count);
    if (swi_as_channel(set->mesh)) OWN_ITEMS(o, set->faces.faces, count);
    if (o->status == SWE_OK) return SWE_OK;
    free_owned(o);
    return SWE_NO_MEMORY;
}

swe_status swi_boundaries_create(boundary_set *set, const swe_mesh *mesh) {
    set->mesh = mesh;
    set->rest = NO_BOUNDARY;
    set->table.of_mesh = mesh->boundary_face_count;
    TRY(allocate_faces(set, mesh->boundary_face_count));
    for (size_t k = 0; k < set->table.count; k++) {
        const boundary_face *face = &mesh->boundary_faces[k];
        set->table.faces[k] = *face;
        set->claim[k] = face->side;
        if (set->faces.faces)
            set->faces.faces[k] =
                (mesh_face){(uint32_t)face->cell, face->normal_x < 0 ? UPSTREAM : DOWNSTREAM};
    }
    return SWE_OK;
}

void swi_boundaries_free(boundary_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        swi_series_free(&set->all[k].curve);
        swi_stations_free(&set->all[k].stations);
    }
    for (size_t k = 0; k < set->placings.count; k++) free((void *)set->placings.items[k].numbers);
    swi_stencil_free(&set->stencil);
    free(set->placings.items);
    free(set->all);
    free_owned(&set->owned);
}

swe_status swi_boundaries_add_wall(boundary_set *set, const char *name, size_t account) {
    RESERVE(set->all, set->capacity, set->count + 1);
    const bool is_of_mesh = swe_mesh_boundary_name(set->mesh, set->count) != NULL;
    set->all[set->count++] =
        (boundary){.name = name,
                   .account = account,
                   .is_of_mesh = is_of_mesh,
                   .yields = is_of_mesh && (swi_as_raster(set->mesh) || strcmp(name, "rest") == 0),
                   .type = WALL};
    set->has_changed = true;
    return SWE_OK;
}

static size_t index_in_table(const boundary_set *set, const found_face *found) {
    return found->index != NO_CELL ? found->index : swi_find_face(&set->table, found->face.key);
}

/* Adds the faces that the table lacks, with no claim on them. Its order is always that of the keys,
 * so no sum depends on the order of the calls. */
static swe_status add_to_table(boundary_set *set, const found_faces *found) {
    size_t count = set->table.count;
    for (size_t n = 0; n < found->count; n++)
        count += index_in_table(set, &found->items[n]) == NO_CELL;
    if (count == set->table.count) return SWE_OK;
    boundary_set grown = *set;
    TRY(allocate_faces(&grown, count));
    for (size_t k = 0, old = 0, n = 0; k < count; k++) {
        while (n < found->count && index_in_table(set, &found->items[n]) != NO_CELL) n++;
        if (k >= set->table.of_mesh && n < found->count &&
            (old == set->table.count || found->items[n].face.key < set->table.faces[old].key)) {
            grown.table.faces[k] = found->items[n++].face;
            grown.claim[k] = NO_BOUNDARY;
            continue;
        }
        grown.table.faces[k] = set->table.faces[old];
        grown.claim[k] = set->claim[old];
        grown.outside[k] = set->outside[old];
        grown.valleys[k] = set->valleys[old++];
    }
    free_owned(&set->owned);
    *set = grown;
    for (boundary *b = set->all; b < set->all + set->count; b++) b->face_count = 0;
    set->has_changed = true;
    return SWE_OK;
}

static void free_found(found_faces *found) { free(found->items); }

swe_status swi_boundaries_list_gaps(boundary_set *set) {
    STANDARD_FP_MODE;
    SCOPED_BY(free_found) found_faces found = {0};
    if (!set->lists_gaps && swi_as_raster(set->mesh)) TRY(swi_faces_beside_gaps(set->mesh, &found));
    TRY(add_to_table(set, &found));
    set->lists_gaps = true;
    return SWE_OK;
}

static swe_status find_range(const swe_mesh *mesh, placing *call, found_faces *found) {
    const double from = call->numbers[0], to = call->numbers[1];
    size_t side = 0;
    TRY(swi_find_name("side", call->side, swi_name_in_array, mesh->boundary_names, &side));
    call->side = mesh->boundary_names[side];
    if (isnan(from) || isnan(to))
        return FAIL(SWE_INVALID, "boundary '%s': its range has a NaN", call->name);
    for (size_t k = 0; k < mesh->boundary_face_count; k++) {
        const boundary_face *face = &mesh->boundary_faces[k];
        if (face->side == side && face->position >= lesser(from, to) &&
            face->position <= greater(from, to))
            APPEND(*found, ((found_face){*face, k}));
    }
    /* Over pixels, a range may be shorter than a cell. */
    for (size_t k = 0; subgrid_of(mesh) && found->count == 0 && k < mesh->boundary_face_count;
         k++) {
        const boundary_face *face = &mesh->boundary_faces[k];
        if (face->side == side && fabs(face->position - (from + to) / 2) <= face->width / 2)
            APPEND(*found, ((found_face){*face, k}));
    }
    if (found->count > 0) return SWE_OK;
    return FAIL(SWE_INVALID,
                "boundary '%s' lies outside the mesh: no active cell on the %s side has its "
                "centre between %.10g and %.10g",
                call->name, call->side, from, to);
}

static swe_status find_faces(const boundary_set *set, placing *call, found_faces *found) {
    if (swi_as_channel(set->mesh))
        return FAIL(SWE_UNSUPPORTED, "boundary '%s': the end of a channel has no parts",
                    call->name);
    if (call->kind == BY_RANGE) return find_range(set->mesh, call, found);
    if (call->kind == AS_REST)
        return set->rest == NO_BOUNDARY
                   ? SWE_OK
                   : FAIL(SWE_INVALID, "boundary '%s': '%s' has the rest of the edge already",
                          call->name, set->all[set->rest].name);
    const swe_status status = swi_faces_along_line(set->mesh, call->numbers, call->count, found);
    return status == SWE_INVALID
               ? FAIL(status, "boundary '%s': %s", call->name, swe_error_message())
               : status;
}

/* A line may have the name of any of the mesh's boundaries, and the rest that of the mesh's rest.
 */
static size_t namesake_of(const boundary_set *set, const placing *call) {
    const bool may_share =
        call->kind == BY_LINE || (call->kind == AS_REST && strcmp(call->name, "rest") == 0);
    for (size_t k = 0; may_share && swe_mesh_boundary_name(set->mesh, k); k++)
        if (set->all[k].is_of_mesh && strcmp(set->all[k].name, call->name) == 0) return k;
    return NO_BOUNDARY;
}

bool swi_boundaries_has_place(const boundary_set *set, const placing *call) {
    return namesake_of(set, call) != NO_BOUNDARY;
}

swe_status swi_boundaries_place(boundary_set *set, const placing *call) {
    STANDARD_FP_MODE;
    placing kept = *call;
    SCOPED_BY(free_found) found_faces found = {0};
    TRY(find_faces(set, &kept, &found));
    SCRATCH(double, numbers, call->count);
    for (size_t k = 0; k < call->count; k++) numbers[k] = call->numbers[k];
    RESERVE(set->placings.items, set->placings.capacity, set->placings.count + 1);
    RESERVE(set->all, set->capacity, set->count + 1);
    TRY(add_to_table(set, &found));

    size_t index = namesake_of(set, call);
    if (index == NO_BOUNDARY) {
        index = set->count;
        TRY(swi_boundaries_add_wall(set, call->name, call->account));
    }
    boundary *b = &set->all[index];
    for (size_t k = 0; b->is_of_mesh && k < set->table.count; k++)
        if (set->claim[k] == index) set->claim[k] = NO_BOUNDARY;
    b->is_of_mesh = b->yields = b->knows_outside = false;
    for (size_t n = 0; n < found.count; n++) {
        const size_t k = index_in_table(set, &found.items[n]);
        set->table.faces[k] = found.items[n].face;
        set->claim[k] = index;
        set->valleys[k] = (valley){0};
    }
    if (call->kind == AS_REST) set->rest = index;
    kept.name = b->name;
    kept.numbers = take_over(&numbers);
    set->placings.items[set->placings.count++] = kept;
    set->has_changed = true;
    return SWE_OK;
}

swe_status swi_boundaries_read(const boundary_set *set, const char *name, const char *field,
                               double *values, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    size_t owner = 0, index = 0, count = 0;
    TRY(swi_find_name("boundary", name, swi_boundary_name, set, &owner));
    TRY(swi_find_name("field of a boundary", field, swi_name_in_array, swi_face_fields, &index));
    SCOPED_BY(free_found) found_faces gaps = {0};
    if (owner == set->rest && !set->lists_gaps && swi_as_raster(set->mesh))
        TRY(swi_faces_beside_gaps(set->mesh, &gaps));
    for (size_t k = 0; k < set->table.count; k++)
        if (boundary_at(set, k) == owner && count++ < capacity)
            values[count - 1] = swi_face_field(set->mesh, &set->table.faces[k], index);
    for (size_t n = 0; n < gaps.count; n++)
        if (index_in_table(set, &gaps.items[n]) == NO_CELL && count++ < capacity)
            values[count - 1] = swi_face_field(set->mesh, &gaps.items[n].face, index);
    *found = count;
    return SWE_OK;
}
