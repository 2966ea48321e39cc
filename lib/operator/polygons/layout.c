/* Finds each side's twin, and lists the faces. */
#include "operator/polygons/layout.h"

#include "core/error.h"
#include "core/memory.h"

enum { MOST_CELLS = 500000000 }; /* so that a side's number fits 32 bits */

static size_t sides_of(const swe_mesh *mesh, size_t cell, cell_side *sides) {
    return cell < mesh->cell_count && mesh->active[cell] ? mesh->kind->sides(mesh, cell, sides) : 0;
}

static swe_status allocate_list(const layout *cells, size_t most, face_list *list) {
    list->all = swi_allocate(most, sizeof *list->all);
    list->first = swi_allocate(cells->padded_count / LANES + 1, sizeof *list->first);
    return list->all && list->first ? SWE_OK : SWE_NO_MEMORY;
}

swe_status swi_layout_create(const swe_mesh *mesh, layout *made) {
    if (mesh->cell_count > MOST_CELLS)
        return FAIL(SWE_UNSUPPORTED, "the mesh has %zu cells, and this scheme takes at most %d",
                    mesh->cell_count, MOST_CELLS);
    const size_t packs = (mesh->cell_count + LANES - 1) / LANES;
    *made = (layout){.mesh = mesh,
                     .tiles = swi_tiling(mesh->cell_count, 1),
                     .padded_count = packs * LANES,
                     .area = swi_allocate_doubles(packs * LANES),
                     .per_area = swi_allocate_doubles(packs * LANES),
                     .bed = swi_allocate_doubles(packs * LANES),
                     .is_sliver = swi_allocate(packs * LANES, sizeof *made->is_sliver),
                     .rim = swi_allocate(mesh->rim_count, sizeof *made->rim)};
    if (!made->area || !made->per_area || !made->bed || !made->is_sliver || !made->rim)
        return SWE_NO_MEMORY;
    size_t all = 0, outer = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        cell_side sides[MOST_SIDES];
        const size_t count = sides_of(mesh, cell, sides);
        if (count > made->slots_in_pack) made->slots_in_pack = count;
        made->has_triangles |= count == 3;
        made->area[cell] = mesh->kind->cell_size(mesh, cell);
        made->per_area[cell] = 1 / made->area[cell];
        made->bed[cell] = mesh->bed[cell];
        all += count;
        for (size_t k = 0; k < count; k++) outer += sides[k].neighbour == NO_CELL;
    }
    made->slots = (side_slot *)swi_allocate_doubles(packs * made->slots_in_pack *
                                                    (sizeof(side_slot) / sizeof(double)));
    if (!made->slots) return SWE_NO_MEMORY;
    TRY(allocate_list(made, all / 2, &made->inner));
    return allocate_list(made, outer, &made->outer);
}

void swi_layout_free(layout *freed) {
    void *arrays[] = {freed->area,        freed->bed,       freed->per_area,    freed->slots,
                      freed->rim,         freed->inner.all, freed->inner.first, freed->outer.all,
                      freed->outer.first, freed->is_sliver};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

/* Periodic faces are found by their place in the rim. Others, by their cell and their direction. */
static void find_twin(const layout *cells, size_t cell, const cell_side *own, uint32_t *neighbour,
                      uint32_t *twin) {
    const swe_mesh *mesh = cells->mesh;
    const bool is_joined = own->rim != NO_CELL && cells->rim[own->rim].is_joined;
    const size_t opposite = is_joined ? mesh->rim[own->rim].opposite : NO_CELL;
    const size_t beyond = is_joined ? mesh->rim[opposite].cell : own->neighbour;
    cell_side others[MOST_SIDES];
    for (size_t k = 0, count = sides_of(mesh, beyond, others); k < count; k++) {
        const cell_side *other = &others[k];
        if (is_joined ? other->rim != opposite
                      : other->neighbour != cell || other->normal_x != -own->normal_x ||
                            other->normal_y != -own->normal_y)
            continue;
        *neighbour = (uint32_t)beyond;
        *twin = (uint32_t)side_of(cells, beyond, k);
    }
}

static void link_cell(layout *cells, size_t cell) {
    cell_side sides[MOST_SIDES];
    const size_t count = sides_of(cells->mesh, cell, sides), i = cell % LANES;
    for (size_t k = 0; k < cells->slots_in_pack; k++) {
        side_slot *slot = &slots_of(cells, cell)[k];
        slot->neighbour[i] = (uint32_t)cell;
        slot->twin[i] = NONE;
        if (k >= count) continue;
        slot->normal_x[i] = sides[k].normal_x;
        slot->normal_y[i] = sides[k].normal_y;
        slot->length[i] = sides[k].length;
        slot->reach[i] = sides[k].to_x * sides[k].normal_x + sides[k].to_y * sides[k].normal_y;
        find_twin(cells, cell, &sides[k], &slot->neighbour[i], &slot->twin[i]);
    }
}

static void list_faces(layout *cells, size_t cell, uint32_t *inner_count, uint32_t *outer_count) {
    const double *bed = cells->mesh->bed;
    cell_side sides[MOST_SIDES];
    for (size_t k = 0, count = sides_of(cells->mesh, cell, sides); k < count; k++) {
        const uint32_t own = (uint32_t)side_of(cells, cell, k);
        const side_link link = link_at(cells, own);
        if (link.twin == NONE)
            cells->outer.all[(*outer_count)++] =
                (listed_face){(uint32_t)cell,
                              own,
                              NONE,
                              sides[k].rim == NO_CELL ? NONE : (uint32_t)sides[k].rim,
                              0,
                              0.5};
        else if (link.twin > own)
            cells->inner.all[(*inner_count)++] =
                (listed_face){(uint32_t)cell,
                              own,
                              link.neighbour,
                              link.twin,
                              bed[link.neighbour] - bed[cell],
                              link.reach / (link.reach + link_at(cells, link.twin).reach)};
    }
}

bool swi_layout_link(layout *cells, const rim_condition *conditions) {
    for (size_t k = 0; k < cells->mesh->rim_count; k++) {
        const bool is_joined = conditions[k].kind == RIM_PERIODIC;
        if (is_joined != cells->rim[k].is_joined) cells->is_linked = false;
        cells->rim[k].is_joined = is_joined;
    }
    if (cells->is_linked) return false;
    for (size_t cell = 0; cell < cells->padded_count; cell++) link_cell(cells, cell);

    uint32_t inner_count = 0, outer_count = 0;
    for (size_t cell = 0; cell < cells->mesh->cell_count; cell++) {
        list_faces(cells, cell, &inner_count, &outer_count);
        if (cells->mesh->active[cell]) swi_layout_weigh(cells, cell);
        cells->inner.first[cell / LANES + 1] = inner_count;
        cells->outer.first[cell / LANES + 1] = outer_count;
    }
    cells->is_linked = true;
    return true;
}
