#include "io/write/vtk_grid.h"

#include "core/memory.h"
#include "mesh/polygons/polygons.h"
#include "mesh/raster.h"

enum { VTK_TRIANGLE = 5, VTK_QUAD = 9 };

static void end_cell(vtk_grid *grid, size_t corners) {
    grid->types[grid->cell_count] = corners == 3 ? VTK_TRIANGLE : VTK_QUAD;
    grid->ends[grid->cell_count++] = (int64_t)grid->corner_count;
}

static void add_point(vtk_grid *grid, double x, double y) {
    grid->points[grid->point_count][0] = x;
    grid->points[grid->point_count++][1] = y;
}

static swe_status list_polygons(const polygon_mesh *m, vtk_grid *grid) {
    grid->points = swi_allocate(m->node_count, sizeof *grid->points);
    if (!grid->points) return SWE_NO_MEMORY;
    for (size_t k = 0; k < m->node_count; k++) add_point(grid, m->nodes[k].x, m->nodes[k].y);
    for (size_t host = 0; host < m->mesh.cell_count; host++) {
        const polygon *cell = &m->cells[inner_cell(&m->mesh, host)];
        for (size_t k = 0; k < cell->count; k++)
            grid->corners[grid->corner_count++] = (int64_t)cell->corner[k];
        end_cell(grid, cell->count);
    }
    return SWE_OK;
}

/* A node becomes a point when an active cell first uses it. `numbers` counts points from one. */
static void list_rectangles(const raster *r, size_t *numbers, vtk_grid *grid) {
    for (size_t cell = 0; cell < r->mesh.cell_count; cell++) {
        if (!r->mesh.active[cell]) continue;
        for (size_t k = 0; k < 4; k++) {
            const size_t column = cell % r->columns + (k == 1 || k == 2);
            const size_t row = cell / r->columns + k / 2;
            size_t *number = &numbers[row * (r->columns + 1) + column];
            if (!*number) {
                add_point(grid, r->west + (double)column * r->dx, r->south + (double)row * r->dy);
                *number = grid->point_count;
            }
            grid->corners[grid->corner_count++] = (int64_t)*number - 1;
        }
        end_cell(grid, 4);
    }
}

swe_status swi_vtk_grid_create(const swe_mesh *mesh, vtk_grid *grid) {
    *grid = (vtk_grid){.corners = swi_allocate(mesh->active_count, MOST_SIDES * sizeof(int64_t)),
                       .ends = swi_allocate(mesh->active_count, sizeof(int64_t)),
                       .types = swi_allocate(mesh->active_count, sizeof(uint8_t))};
    if (!grid->corners || !grid->ends || !grid->types) return SWE_NO_MEMORY;
    const raster *r = swi_as_raster(mesh);
    if (!r) return list_polygons(swi_as_polygons(mesh), grid);

    const size_t nodes = (r->columns + 1) * (r->rows + 1);
    grid->points = swi_allocate(nodes, sizeof *grid->points);
    size_t *numbers = grid->points ? swi_allocate(nodes, sizeof *numbers) : NULL;
    if (!numbers) return SWE_NO_MEMORY;
    list_rectangles(r, numbers, grid);
    free(numbers);
    return SWE_OK;
}

void swi_vtk_grid_free(vtk_grid *grid) {
    free(grid->points);
    free(grid->corners);
    free(grid->ends);
    free(grid->types);
}
