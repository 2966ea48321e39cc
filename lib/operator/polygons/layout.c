/* Finds each side's twin, and lists the faces. */
#include "operator/polygons/layout.h"

#include "core/error.h"

enum { MOST_CELLS = 500000000 }; /* so that a side's number fits 32 bits */

static size_t sides_of(const swe_mesh *mesh, size_t cell, cell_side *sides) {
    return cell < mesh->cell_count && mesh->active[cell] ? mesh->kind->sides(mesh, cell, sides) : 0;
}

size_t swi_layout_sides(const layout *cells, size_t cell, cell_side *sides) {
    const size_t count = sides_of(cells->mesh, cell, sides);
    for (size_t k = 0; k < count; k++)
        if (sides[k].neighbour == NO_CELL && sides[k].boundary_index == NO_CELL)
            sides[k].boundary_index = swi_find_face(&cells->boundary, MOST_SIDES * cell + k);
    return count;
}

static void allocate_list(layout *cells, size_t most, face_list *list) {
    OWN_ITEMS(&cells->owned, list->all, most);
    OWN_ITEMS(&cells->owned, list->first, cells->padded_count / LANES + 1);
}

swe_status swi_layout_create(const swe_mesh *mesh, layout *made) {
    if (mesh->cell_count > MOST_CELLS)
        return FAIL(SWE_UNSUPPORTED, "the mesh has %zu cells, and this scheme takes at most %d",
                    mesh->cell_count, MOST_CELLS);
    const size_t packs = (mesh->cell_count + LANES - 1) / LANES;
    *made = (layout){
        .mesh = mesh, .tiles = swi_tiling(mesh->cell_count, 1), .padded_count = packs * LANES};
    owned_arrays *o = &made->owned;
    OWN_ALIGNED(o, made->packs, packs);
    OWN_ALIGNED(o, made->area, made->padded_count);
    OWN_ALIGNED(o, made->per_area, made->padded_count);
    OWN_ALIGNED(o, made->bed, made->padded_count);
    OWN_ALIGNED(o, made->bed_gradient[0], made->padded_count);
    OWN_ALIGNED(o, made->bed_gradient[1], made->padded_count);
    OWN_ALIGNED(o, made->slack, made->padded_count);
    TRY(o->status);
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
    const size_t slots = packs * made->slots_in_pack;
    OWN_ALIGNED(o, made->slots, slots);
    OWN_ALIGNED(o, made->weights, slots * made->slots_in_pack);
    OWN_ALIGNED(o, made->neighbour, slots * LANES);
    OWN_ALIGNED(o, made->twin, slots * LANES);
    OWN_ALIGNED(o, made->distance, slots * LANES);
    OWN_ALIGNED(o, made->bed_step, slots * LANES);
    allocate_list(made, all / 2, &made->inner);
    allocate_list(made, all / 2, &made->distant);
    allocate_list(made, outer, &made->outer);
    return o->status;
}

/* Periodic faces are found by their place in the boundary. Others, by their cell and their
 * direction. */
static void find_twin(const layout *cells, size_t cell, const cell_side *own, uint32_t *neighbour,
                      uint32_t *twin) {
    const swe_mesh *mesh = cells->mesh;
    const bool is_joined =
        own->boundary_index != NO_CELL && cells->ghosts[own->boundary_index].is_joined;
    const size_t opposite =
        is_joined ? mesh->boundary_faces[own->boundary_index].opposite : NO_CELL;
    const size_t beyond = is_joined ? mesh->boundary_faces[opposite].cell : own->neighbour;
    cell_side others[MOST_SIDES];
    for (size_t k = 0, count = sides_of(mesh, beyond, others); k < count; k++) {
        const cell_side *other = &others[k];
        if (is_joined ? other->boundary_index != opposite
                      : other->neighbour != cell || other->normal_x != -own->normal_x ||
                            other->normal_y != -own->normal_y)
            continue;
        *neighbour = (uint32_t)beyond;
        *twin = (uint32_t)side_of(cells, beyond, k);
    }
}

static void connect_cell(layout *cells, size_t cell) {
    cell_side sides[MOST_SIDES];
    const size_t count = sides_of(cells->mesh, cell, sides), i = cell % LANES;
    for (size_t k = 0; k < cells->slots_in_pack; k++) {
        side_slot *slot = &slots_of(cells, cell)[k];
        const size_t own = side_of(cells, cell, k);
        cells->neighbour[own] = (uint32_t)cell;
        cells->twin[own] = NONE;
        if (k >= count) continue;
        slot->normal_x[i] = sides[k].normal_x;
        slot->normal_y[i] = sides[k].normal_y;
        slot->length[i] = sides[k].length;
        cells->distance[own] =
            sides[k].to_x * sides[k].normal_x + sides[k].to_y * sides[k].normal_y;
        find_twin(cells, cell, &sides[k], &cells->neighbour[own], &cells->twin[own]);
        cells->bed_step[own] = cells->bed[cells->neighbour[own]] - cells->bed[cell];
    }
}

/* Σ L n δ / A, with δ the bed's rise to each side. It is level towards an outer one. */
static void find_bed_gradient(layout *cells, size_t cell) {
    double x = 0, y = 0;
    for (size_t k = 0; k < cells->slots_in_pack; k++) {
        const size_t own = side_of(cells, cell, k);
        const edge_geometry edge = edge_at(cells, own);
        if (edge.twin == NONE) continue;
        const double rise =
            cells->bed_step[own] * edge.distance / (edge.distance + cells->distance[edge.twin]);
        x += edge.length * edge.normal.x * rise;
        y += edge.length * edge.normal.y * rise;
    }
    cells->bed_gradient[0][cell] = x * cells->per_area[cell];
    cells->bed_gradient[1][cell] = y * cells->per_area[cell];
}

/* A pack's run starts empty, where the last pack's ends. */
static void append(face_list *list, listed_face face) {
    list->all[list->first[face.cell / LANES + 1]++] = face;
}

static void list_faces(layout *cells, size_t cell) {
    face_list *lists[] = {&cells->inner, &cells->outer, &cells->distant};
    for (size_t n = 0; n < COUNT_OF(lists) && cell % LANES == 0; n++)
        lists[n]->first[cell / LANES + 1] = lists[n]->first[cell / LANES];
    cell_side sides[MOST_SIDES];
    for (size_t k = 0, count = swi_layout_sides(cells, cell, sides); k < count; k++) {
        const uint32_t own = (uint32_t)side_of(cells, cell, k);
        const edge_geometry edge = edge_at(cells, own);
        if (edge.twin == NONE) {
            const uint32_t boundary_index =
                sides[k].boundary_index == NO_CELL ? NONE : (uint32_t)sides[k].boundary_index;
            append(&cells->outer, (listed_face){(uint32_t)cell, own, NONE, boundary_index, 0.5});
        } else if (edge.twin > own) {
            const listed_face face = {(uint32_t)cell, own, edge.neighbour, edge.twin,
                                      edge.distance / (edge.distance + cells->distance[edge.twin])};
            append(&cells->inner, face);
            if (edge.neighbour > cell + STRIP_WIDTH) append(&cells->distant, face);
        }
    }
}

swe_status swi_layout_connect(layout *cells, const numerics *with, bool *is_new) {
    if (!cells->ghosts || with->boundary.count != cells->boundary.count) {
        free(cells->ghosts);
        cells->is_connected = false;
        MAKE_ARRAY(cells->ghosts, with->boundary.count);
    }
    cells->boundary = with->boundary;
    for (size_t k = 0; k < cells->boundary.count; k++) {
        const bool is_joined = with->conditions[k].kind == BC_PERIODIC;
        if (is_joined != cells->ghosts[k].is_joined) cells->is_connected = false;
        cells->ghosts[k].is_joined = is_joined;
    }
    *is_new = !cells->is_connected;
    if (cells->is_connected) return SWE_OK;
    for (size_t cell = 0; cell < cells->padded_count; cell++) connect_cell(cells, cell);

    memset(cells->packs, 0, cells->padded_count / LANES * sizeof *cells->packs);
    for (size_t cell = 0; cell < cells->mesh->cell_count; cell++) {
        list_faces(cells, cell);
        find_bed_gradient(cells, cell);
        if (cells->mesh->active[cell]) swi_layout_weigh(cells, cell);
    }
    cells->is_connected = true;
    return SWE_OK;
}
