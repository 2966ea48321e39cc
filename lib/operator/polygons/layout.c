/* Finds each side's twin. */
#include "operator/polygons/layout.h"

#include "core/error.h"
#include "core/memory.h"

static size_t sides_of(const swe_mesh *mesh, size_t cell, cell_side *sides) {
    return mesh->active[cell] ? mesh->kind->sides(mesh, cell, sides) : 0;
}

swe_status swi_layout_create(const swe_mesh *mesh, layout *made) {
    const size_t count = mesh->cell_count;
    if (count >= NONE / MOST_SIDES)
        return FAIL(SWE_UNSUPPORTED, "the mesh has %zu cells, and this scheme takes fewer than %u",
                    count, NONE / MOST_SIDES);
    *made = (layout){.mesh = mesh,
                     .first_side = swi_allocate(count + 1, sizeof *made->first_side),
                     .area = swi_allocate_doubles(count),
                     .per_area = swi_allocate_doubles(count),
                     .rim = swi_allocate(mesh->rim_count, sizeof *made->rim)};
    if (!made->first_side || !made->area || !made->per_area || !made->rim) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < count; cell++) {
        cell_side sides[MOST_SIDES];
        const uint32_t first = made->first_side[cell], own = (uint32_t)sides_of(mesh, cell, sides);
        made->first_side[cell + 1] = first + own;
        made->has_triangles |= own == 3;
        made->area[cell] = mesh->kind->cell_size(mesh, cell);
        made->per_area[cell] = 1 / made->area[cell];
        for (uint32_t k = 0; k < own; k++)
            if (sides[k].rim != NO_CELL) made->rim[sides[k].rim].side = first + k;
    }
    made->links = swi_allocate(made->first_side[count], sizeof *made->links);
    made->lines = swi_allocate(made->first_side[count], sizeof *made->lines);
    return made->links && made->lines ? SWE_OK : SWE_NO_MEMORY;
}

void swi_layout_free(layout *freed) {
    void *arrays[] = {freed->first_side, freed->area,  freed->per_area,
                      freed->links,      freed->lines, freed->rim};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

static uint32_t twin_of(const layout *cells, size_t cell, const cell_side *own) {
    cell_side others[MOST_SIDES];
    const size_t count = sides_of(cells->mesh, own->neighbour, others);
    uint32_t k = 0;
    while (k + 1 < count && (others[k].neighbour != cell || others[k].normal_x != -own->normal_x ||
                             others[k].normal_y != -own->normal_y))
        k++;
    return cells->first_side[own->neighbour] + k;
}

static side_link link_of(const layout *cells, size_t cell, const cell_side *own) {
    side_link link = {own->normal_x, own->normal_y,
                      own->length,   own->to_x * own->normal_x + own->to_y * own->normal_y,
                      NONE,          own->rim == NO_CELL ? NONE : (uint32_t)own->rim};
    if (own->neighbour != NO_CELL) {
        link.neighbour = (uint32_t)own->neighbour;
        link.twin = twin_of(cells, cell, own);
    } else if (own->rim != NO_CELL && cells->rim[own->rim].is_joined) {
        const size_t opposite = cells->mesh->rim[own->rim].opposite;
        link.neighbour = (uint32_t)cells->mesh->rim[opposite].cell;
        link.twin = cells->rim[opposite].side;
    }
    return link;
}

bool swi_layout_link(layout *cells, const rim_condition *conditions) {
    const swe_mesh *mesh = cells->mesh;
    for (size_t k = 0; k < mesh->rim_count; k++) {
        const bool is_joined = conditions[k].kind == RIM_PERIODIC;
        if (is_joined != cells->rim[k].is_joined) cells->is_linked = false;
        cells->rim[k].is_joined = is_joined;
    }
    if (cells->is_linked) return false;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        cell_side sides[MOST_SIDES];
        for (size_t k = 0, count = sides_of(mesh, cell, sides); k < count; k++)
            cells->links[cells->first_side[cell] + k] = link_of(cells, cell, &sides[k]);
    }
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        if (mesh->active[cell]) swi_layout_weigh(cells, cell);
    cells->is_linked = true;
    return true;
}
