/* A mesh of polygons from nodes and cells, which are checked first. */

#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "mesh/polygons/plan.h"

#include <stdio.h>

static swe_status take_nodes(const polygon_plan *plan, polygon_mesh *m) {
    const double beyond_any_map = 1e30;
    m->node_count = plan->node_count;
    if (!OWN_ITEMS(&m->mesh.owned, m->nodes, m->node_count)) return SWE_NO_MEMORY;
    for (size_t k = 0; k < m->node_count; k++) {
        const mesh_node at = m->nodes[k] = (mesh_node){plan->x[k], plan->y[k], plan->z[k]};
        const double sum = fabs(at.x) + fabs(at.y) + fabs(at.z);
        if (!(sum < beyond_any_map))
            return FAIL(SWE_INVALID, "node %zu has a coordinate that is %s: (%g, %g, %g)",
                        node_number(plan, k), isfinite(sum) ? "too large" : "not finite", at.x,
                        at.y, at.z);
    }
    return SWE_OK;
}

static swe_status take_cell(const polygon_plan *plan, polygon_mesh *m, size_t index,
                            const size_t *corners) {
    polygon *cell = &m->cells[index];
    cell->count = plan->corner_counts[index];
    if (cell->count < 3 || cell->count > MOST_SIDES)
        return FAIL(SWE_INVALID, "cell %zu has %zu corners, but must have 3 or 4", index,
                    cell->count);
    for (size_t k = 0; k < cell->count; k++) {
        cell->corner[k] = corners[k];
        if (corners[k] >= m->node_count)
            return FAIL(SWE_INVALID, "cell %zu has the node %zu, but there are only %zu nodes",
                        index, corners[k], m->node_count);
    }
    const char *fault = swi_polygon_measure(m->nodes, cell);
    if (!fault) return SWE_OK;

    char fourth[24] = "";
    if (cell->count == 4)
        (void)snprintf(fourth, sizeof fourth, ", %zu", node_number(plan, corners[3]));
    return FAIL(SWE_INVALID, "%s %zu (nodes %zu, %zu, %zu%s) at (%.10g, %.10g) %s", cell_noun(plan),
                cell_number(plan, index), node_number(plan, corners[0]),
                node_number(plan, corners[1]), node_number(plan, corners[2]), fourth,
                m->nodes[corners[0]].x, m->nodes[corners[0]].y, fault);
}

static swe_status take_cells(polygon_plan *plan, polygon_mesh *m) {
    m->mesh.cell_count = plan->cell_count;
    if (!OWN_ITEMS(&m->mesh.owned, m->cells, plan->cell_count)) return SWE_NO_MEMORY;
    const size_t *corners = plan->corners;
    for (size_t k = 0; k < plan->cell_count; corners += plan->corner_counts[k++]) {
        plan->blamed_cell = k;
        TRY(take_cell(plan, m, k, corners));
    }
    plan->blamed_cell = NO_CELL;
    return SWE_OK;
}

static swe_status take_bed(const polygon_plan *plan, polygon_mesh *m) {
    swe_mesh *mesh = &m->mesh;
    if (plan->bed) return swi_mesh_set_cells(mesh, plan->bed, NULL, plan->cell_count);
    SCRATCH(double, bed, plan->cell_count);
    for (size_t cell = 0; cell < plan->cell_count; cell++)
        bed[host_cell(mesh, cell)] = swi_polygon_mean_height(m->nodes, &m->cells[cell]);
    return swi_mesh_set_cells(mesh, bed, NULL, plan->cell_count);
}

static swe_status check_arrays(const polygon_plan *plan) {
    static const char *const names[] = {"x",          "y",         "z", "corners", "corner_counts",
                                        "edge_nodes", "edge_names"};
    const void *const arrays[] = {
        plan->x,          plan->y,         plan->z, plan->corners, plan->corner_counts,
        plan->edge_nodes, plan->edge_names};
    for (size_t k = 0; k < COUNT_OF(arrays) - (plan->edge_count > 0 ? 0 : 2); k++)
        if (!arrays[k]) return FAIL(SWE_INVALID, "the polygons' '%s' is null", names[k]);
    return SWE_OK;
}

static swe_status build(polygon_plan *plan, polygon_mesh *m) {
    TRY(take_nodes(plan, m));
    TRY(take_cells(plan, m));
    TRY(swi_polygons_order(m));
    TRY(take_bed(plan, m));
    TRY(swi_polygons_connect(plan, m));
    TRY(swi_polygons_measure_boundary(m));
    TRY(swi_polygons_index(m));
    return swi_polygons_check_contacts(plan, m);
}

swe_status swe_mesh_import_polygons(swe_polygon_import *source, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(source);
    REQUIRE(mesh);
    if (source->size < offsetof(swe_polygon_import, blamed_cell) + sizeof source->blamed_cell)
        return FAIL(SWE_INVALID, "the size of the swe_polygon_import is only %zu", source->size);
    source->blamed_cell = NO_CELL;
    TRY(check_arrays(source));
    if (source->cell_count == 0) return FAIL(SWE_INVALID, "the mesh has no cell");
    polygon_mesh *made = swi_polygons_allocate();
    if (!made) return SWE_NO_MEMORY;
    return swi_mesh_finish(&made->mesh, build(source, made), mesh);
}

swe_status swe_mesh_create_polygons(const double *x, const double *y, const double *z, size_t nodes,
                                    const size_t *corners, const uint8_t *corner_counts,
                                    size_t cells, const size_t *edge_nodes,
                                    const char *const *edge_names, size_t edges, swe_mesh **mesh) {
    REQUIRE(mesh);
    polygon_plan plan = {
        sizeof plan,        x, y, z, nodes, corners, corner_counts, cells, edge_nodes, edge_names,
        .edge_count = edges};
    return swe_mesh_import_polygons(&plan, mesh);
}
