/* Lists the faces of a mesh's edge, and links them into chains. */
#include "mesh/edge.h"

#include "core/maths.h"
#include "mesh/raster.h"

#include <stddef.h>

/* A raster's sides start with the eastern one. */
mesh_vertex swi_end_of_side(const swe_mesh *mesh, size_t key, int end) {
    const size_t cell = key / MOST_SIDES, side = key % MOST_SIDES;
    const raster *grid = swi_as_raster(mesh);
    if (!grid) {
        const polygon_mesh *m = swi_as_polygons(mesh);
        const polygon *p = &m->cells[cell];
        const size_t node = p->corner[end == END ? next_corner(p, side) : side];
        return (mesh_vertex){{m->nodes[node].x, m->nodes[node].y}, node};
    }
    const size_t k = (side + (end == END)) % MOST_SIDES;
    const size_t column = cell % grid->columns + (k < 2),
                 row = cell / grid->columns + (k == 1 || k == 2);
    return (mesh_vertex){
        {grid->west + (double)column * grid->dx, grid->south + (double)row * grid->dy},
        row * (grid->columns + 1) + column};
}

static double breadth_at(const cell_side *side) {
    return 2 * (side->to_x * side->normal_x + side->to_y * side->normal_y);
}

plane_xy swi_bed_gradient(const swe_mesh *mesh, size_t cell) {
    cell_side sides[MOST_SIDES];
    plane_xy gradient = {0};
    const size_t axes = mesh->kind->sides(mesh, cell, sides) == MOST_SIDES ? 2 : 0;
    for (size_t k = 0; k < axes; k++) {
        const size_t next = sides[k].neighbour, last = sides[k + 2].neighbour;
        const double ahead = next == NO_CELL ? 0 : mesh->bed[next] - mesh->bed[cell],
                     behind = last == NO_CELL ? 0 : mesh->bed[cell] - mesh->bed[last];
        const double rise =
            next == NO_CELL || last == NO_CELL ? ahead + behind : minmod(ahead, behind);
        gradient.x += rise * sides[k].normal_x / breadth_at(&sides[k]);
        gradient.y += rise * sides[k].normal_y / breadth_at(&sides[k]);
    }
    return gradient;
}

static size_t count_behind(const swe_mesh *mesh, size_t cell, size_t side) {
    size_t count = 1;
    for (cell_side sides[MOST_SIDES]; count < CELLS_BEHIND_FACE; count++) {
        mesh->kind->sides(mesh, cell, sides);
        cell = sides[(side + 2) % MOST_SIDES].neighbour;
        if (cell == NO_CELL) break;
    }
    return count;
}

typedef LIST_OF(edge_face) own_faces;

static swe_status list_sides(const swe_mesh *mesh, size_t cell, own_faces *own) {
    cell_side sides[MOST_SIDES];
    for (size_t k = 0, count = mesh->kind->sides(mesh, cell, sides); k < count; k++) {
        const cell_side *side = &sides[k];
        if (side->neighbour != NO_CELL) continue;
        double x = 0, y = 0;
        mesh->kind->centre(mesh, cell, &x, &y);
        const edge_face face = {
            .key = MOST_SIDES * (mesh->first_cell + cell) + k,
            .index = side->boundary_index,
            .behind = side->boundary_index == NO_CELL ? count_behind(mesh, cell, k) : 0,
            .middle = {x + side->to_x, y + side->to_y},
            .normal = {side->normal_x, side->normal_y},
            .length = side->length,
            .breadth = count == MOST_SIDES ? breadth_at(side)
                                           : greater(side->length, 1.5 * breadth_at(side)),
            .bed = mesh->bed[cell],
            .gradient = swi_bed_gradient(mesh, cell)};
        APPEND(*own, face);
    }
    return SWE_OK;
}

static size_t index_within(double place, size_t least, size_t most) {
    return (size_t)clamp(place, (double)least, (double)most);
}

static swe_status list_on_raster(const raster *grid, extent box, own_faces *own) {
    const swe_mesh *mesh = &grid->mesh;
    const double margin = 2 * FITTED_FACES, first_row = (double)grid->first_row;
    const size_t columns = grid->columns, least = mesh->south_halo / columns,
                 most = own_end(mesh) / columns;
    const size_t west = index_within((box.west - grid->west) / grid->dx - margin, 0, columns),
                 east = index_within((box.east - grid->west) / grid->dx + margin, 0, columns);
    const size_t south = index_within((box.south - grid->south) / grid->dy - first_row - margin,
                                      least, most),
                 north = index_within((box.north - grid->south) / grid->dy - first_row + margin,
                                      least, most);
    const uint8_t *active = mesh->active;
    for (size_t row = south; row < north; row++)
        for (size_t column = west; column < east; column++) {
            const size_t cell = row * columns + column;
            const bool is_within = column > 0 && column + 1 < columns && row > 0 &&
                                   row + 1 < grid->rows && active[cell - 1] && active[cell + 1] &&
                                   active[cell - columns] && active[cell + columns];
            if (active[cell] && !is_within) TRY(list_sides(mesh, cell, own));
        }
    return SWE_OK;
}

static swe_status list_own(const swe_mesh *mesh, extent box, own_faces *own) {
    if (swi_as_raster(mesh)) return list_on_raster(swi_as_raster(mesh), box, own);
    const boundary_face *faces = mesh->boundary_faces;
    for (size_t k = 0; k < mesh->boundary_face_count; k++)
        if (k == 0 || faces[k].cell != faces[k - 1].cell) TRY(list_sides(mesh, faces[k].cell, own));
    return SWE_OK;
}

/* The bands are in the order of their ranks, and so are their keys. */
static swe_status gather(const own_faces *own, edge_list *list) {
    swe_team *team = list->mesh->team;
    uint64_t count = 0;
    TRY(swi_ordered_sum_begin(team, &count, sizeof count));
    const size_t first = count;
    count += own->count;
    TRY(swi_ordered_sum_end(team, &count, sizeof count));
    list->count = count;
    MAKE_ARRAY(list->faces, count);
    for (size_t k = 0; k < own->count; k++) list->faces[first + k] = own->items[k];
    TRY(swi_team_reduce(team, SWE_OK));
    swi_team_merge(team, list->faces, count * sizeof *list->faces / sizeof(uint64_t));
    return swi_team_end_phase(team);
}

typedef struct {
    size_t vertex, face;
} face_start;

static int by_vertex_and_face(const void *a, const void *b) {
    const face_start *one = a, *other = b;
    return one->vertex != other->vertex ? compare_sizes(one->vertex, other->vertex)
                                        : compare_sizes(one->face, other->face);
}

/* Where two cells touch only at a corner, the edge keeps to its own cell. */
static size_t next_face(const edge_list *list, const face_start *starts, size_t face) {
    const size_t key = list->faces[face].key, vertex = swi_end_of_side(list->mesh, key, END).number;
    const face_start *at = bsearch(&vertex, starts, list->count, sizeof *starts, by_index);
    size_t next = NO_CELL;
    while (at && at > starts && at[-1].vertex == vertex) at--;
    for (; at && at < starts + list->count && at->vertex == vertex; at++)
        if (list->beside[at->face][START] == NO_CELL &&
            (next == NO_CELL || list->faces[at->face].key / MOST_SIDES == key / MOST_SIDES))
            next = at->face;
    return next;
}

static swe_status link_faces(edge_list *list) {
    SCRATCH(face_start, starts, list->count);
    MAKE_ARRAY(list->beside, list->count);
    for (size_t k = 0; k < list->count; k++) {
        starts[k] = (face_start){swi_end_of_side(list->mesh, list->faces[k].key, START).number, k};
        list->beside[k][START] = NO_CELL;
    }
    qsort(starts, list->count, sizeof *starts, by_vertex_and_face);
    for (size_t k = 0; k < list->count; k++) {
        const size_t next = list->beside[k][END] = next_face(list, starts, k);
        if (next != NO_CELL) list->beside[next][START] = k;
    }
    return SWE_OK;
}

swe_status swi_list_edge(const swe_mesh *mesh, extent box, edge_list *list) {
    own_faces own = {0};
    list->mesh = mesh;
    swe_status status = list_own(mesh, box, &own);
    if (status == SWE_OK) status = gather(&own, list);
    free(own.items);
    return status == SWE_OK ? link_faces(list) : status;
}

void swi_edge_list_free(edge_list *list) {
    free(list->faces);
    free(list->beside);
}

edge_chain swi_take_chain(const edge_list *list, bool *members, size_t face, size_t *order) {
    edge_chain chain = {list, order, 0, false};
    size_t at = face;
    for (size_t last;
         !chain.is_closed && (last = list->beside[at][START]) != NO_CELL && members[last];
         at = last)
        chain.is_closed = last == face;
    for (; at != NO_CELL && members[at]; at = list->beside[at][END]) {
        members[at] = false;
        order[chain.count++] = at;
    }
    return chain;
}

void swi_sort_found_faces(found_faces *found) {
    _Static_assert(offsetof(found_face, face.key) == 0, "faces are sorted by their first member");
    if (found->count > 1) qsort(found->items, found->count, sizeof *found->items, by_index);
}

size_t swi_find_face(const face_table *table, size_t key) {
    const boundary_face *found = bsearch(&key, table->faces + table->of_mesh,
                                         table->count - table->of_mesh, sizeof *found, by_index);
    return found ? (size_t)(found - table->faces) : NO_CELL;
}

swe_status swi_faces_beside_gaps(const swe_mesh *mesh, found_faces *found) {
    SCOPED_BY(swi_edge_list_free) edge_list list = {0};
    TRY(swi_list_edge(mesh, EVERYWHERE, &list));
    SCRATCH(bool, members, list.count);
    SCRATCH(size_t, order, list.count);
    for (size_t k = 0; k < list.count; k++) members[k] = true;
    for (size_t k = 0; k < list.count; k++) {
        if (!members[k]) continue;
        const edge_chain chain = swi_take_chain(&list, members, k, order);
        TRY(swi_fit_chain(&chain, found));
    }
    size_t kept = 0;
    for (size_t k = 0; k < found->count; k++)
        if (found->items[k].index == NO_CELL) found->items[kept++] = found->items[k];
    found->count = kept;
    swi_sort_found_faces(found);
    return SWE_OK;
}
