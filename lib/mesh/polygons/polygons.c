/* Polygons as a kind of mesh, and their nodes and corners for the host. */
#include "mesh/polygons/polygons.h"

#include <swe/polygons.h>

#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"

static const char *const field_names[] = {COMMON_MESH_FIELDS, "node_bed", NULL};
static const char *const property_names[] = {"active_cells", "nodes", NULL};

static double property(const swe_mesh *mesh, size_t index) {
    return (double)(index == 0 ? mesh->active_count : ((const polygon_mesh *)mesh)->node_count);
}

static double own_field(const swe_mesh *mesh, size_t index, size_t cell) {
    (void)index;
    const polygon_mesh *m = (const polygon_mesh *)mesh;
    return swi_polygon_mean_height(m->nodes, &m->cells[cell]);
}

static void centre(const swe_mesh *mesh, size_t cell, double *x, double *y) {
    const polygon_mesh *m = (const polygon_mesh *)mesh;
    const polygon *p = &m->cells[cell];
    *x = m->nodes[p->corner[0]].x + p->centre_x;
    *y = m->nodes[p->corner[0]].y + p->centre_y;
}

static double cell_size(const swe_mesh *mesh, size_t cell) {
    return ((const polygon_mesh *)mesh)->cells[cell].area;
}

static size_t list_sides(const swe_mesh *mesh, size_t cell, cell_side *sides) {
    const polygon_mesh *m = (const polygon_mesh *)mesh;
    const polygon *p = &m->cells[cell];
    for (size_t k = 0; k < p->count; k++) {
        const bool is_boundary = p->beyond[k] >= mesh->cell_count;
        sides[k] = swi_polygon_side(m->nodes, p, k);
        sides[k].neighbour = is_boundary ? NO_CELL : p->beyond[k];
        sides[k].boundary_index = is_boundary ? p->beyond[k] - mesh->cell_count : NO_CELL;
    }
    return p->count;
}

static swe_status fill_copy(const polygon_mesh *from, const double *bed, polygon_mesh *to) {
    TRY(swi_mesh_share(&to->mesh, &from->mesh));
    to->mesh.inner_of_host = from->mesh.inner_of_host;
    to->mesh.host_of_inner = from->mesh.host_of_inner;
    to->nodes = from->nodes;
    to->node_count = from->node_count;
    to->cells = from->cells;
    to->boxes = from->boxes;
    to->leaf_count = from->leaf_count;
    TRY(swi_mesh_set_cells(&to->mesh, bed, NULL, from->mesh.cell_count));
    return swi_polygons_measure_boundary(to);
}

static swe_status copy_with_bed(const swe_mesh *mesh, const double *bed, swe_mesh **copy) {
    STANDARD_FP_MODE;
    polygon_mesh *made = swi_polygons_allocate();
    if (!made) return SWE_NO_MEMORY;
    return swi_mesh_finish(&made->mesh, fill_copy((const polygon_mesh *)mesh, bed, made), copy);
}

static const mesh_kind polygons_kind = {.name = "polygons",
                                        .field_names = field_names,
                                        .property_names = property_names,
                                        .property = property,
                                        .own_field = own_field,
                                        .centre = centre,
                                        .cell_size = cell_size,
                                        .locate = swi_polygons_locate,
                                        .sides = list_sides,
                                        .copy_with_bed = copy_with_bed};

polygon_mesh *swi_polygons_allocate(void) {
    const polygon_mesh empty = {.mesh = {.kind = &polygons_kind, .holders = 1}};
    return swi_duplicate(&empty, 1, sizeof empty);
}

const polygon_mesh *swi_as_polygons(const swe_mesh *mesh) {
    return mesh->kind == &polygons_kind ? (const polygon_mesh *)mesh : NULL;
}

swe_status swe_mesh_get_nodes(const swe_mesh *mesh, double *x, double *y, double *z, size_t count) {
    REQUIRE(mesh);
    const polygon_mesh *m = swi_as_polygons(mesh);
    if (!m) return FAIL(SWE_UNSUPPORTED, "a %s has no nodes; only polygons do", mesh->kind->name);
    if (count != m->node_count)
        return FAIL(SWE_INVALID, "the arrays have a length of %zu, but the mesh has %zu nodes",
                    count, m->node_count);
    for (size_t k = 0; k < count; k++) {
        if (x) x[k] = m->nodes[k].x;
        if (y) y[k] = m->nodes[k].y;
        if (z) z[k] = m->nodes[k].z;
    }
    return SWE_OK;
}

swe_status swe_mesh_get_corners(const swe_mesh *mesh, size_t *corners, size_t capacity,
                                size_t *found, uint8_t *corner_counts, size_t cells) {
    REQUIRE(mesh);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(corners);
    const polygon_mesh *m = swi_as_polygons(mesh);
    if (!m) return FAIL(SWE_UNSUPPORTED, "a %s has no corners; only polygons do", mesh->kind->name);
    if (corner_counts && cells != mesh->cell_count)
        return FAIL(SWE_INVALID, "'corner_counts' has a length of %zu, but the mesh has %zu cells",
                    cells, mesh->cell_count);
    size_t total = 0;
    for (size_t host = 0; host < mesh->cell_count; host++) {
        const polygon *cell = &m->cells[inner_cell(mesh, host)];
        if (corner_counts) corner_counts[host] = (uint8_t)cell->count;
        for (size_t k = 0; k < cell->count; k++, total++)
            if (total < capacity) corners[total] = cell->corner[k];
    }
    *found = total;
    return SWE_OK;
}
