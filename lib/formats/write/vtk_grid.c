#include "formats/write/vtk_grid.h"

#include "formats/write/vtk_array.h"
#include "mesh/polygons/polygons.h"
#include "mesh/raster.h"

enum { VTK_TRIANGLE = 5, VTK_QUAD = 9 };

typedef struct {
    uint64_t points, cells;
} counts;

typedef struct {
    const swe_mesh *mesh;
    const raster *grid;           /* or else */
    const polygon_mesh *polygons; /* this */
    counts before;                /* of the processes of lower rank */
} layout;

/* A raster's node is a point if an active cell has it. */
static bool is_point(const raster *grid, size_t row, size_t column) {
    for (size_t j = row - (row > 0); j <= row && j < grid->rows; j++)
        for (size_t i = column - (column > 0); i <= column && i < grid->columns; i++)
            if (grid->mesh.active[j * grid->columns + i]) return true;
    return false;
}

static size_t points_in_row(const raster *grid, size_t row) {
    size_t count = 0;
    for (size_t column = 0; column <= grid->columns; column++) count += is_point(grid, row, column);
    return count;
}

/* A process has the nodes to the south of its rows, and the last has the rest. */
static size_t first_node_row(const raster *grid) { return grid->mesh.south_halo / grid->columns; }
static size_t node_row_end(const raster *grid) {
    return own_end(&grid->mesh) / grid->columns + !grid->mesh.north_halo;
}

/* z is zero, so that ParaView's lines and probes meet the cells. */
static void put_point(byte_sink into, double x, double y) {
    into.put(into.context, (double[]){x, y, 0}, 3 * sizeof(double));
}

static void put_index(byte_sink into, uint64_t index) {
    into.put(into.context, &index, sizeof index);
}

static void pour_points(const void *source, byte_sink into) {
    const layout *l = source;
    const raster *grid = l->grid;
    if (!grid) {
        for (size_t k = 0; k < l->polygons->node_count; k++)
            put_point(into, l->polygons->nodes[k].x, l->polygons->nodes[k].y);
        return;
    }
    for (size_t row = first_node_row(grid); row < node_row_end(grid); row++)
        for (size_t column = 0; column <= grid->columns; column++)
            if (is_point(grid, row, column))
                put_point(into, grid->west + (double)column * grid->dx,
                          grid->south + (double)(grid->first_row + row) * grid->dy);
}

static void pour_rectangles(const void *source, byte_sink into) {
    const layout *l = source;
    const raster *grid = l->grid;
    uint64_t first = l->before.points;
    for (size_t row = first_node_row(grid); row < own_end(l->mesh) / grid->columns; row++) {
        uint64_t south = first, north = first += points_in_row(grid, row);
        for (size_t column = 0; column < grid->columns; column++) {
            const uint64_t corners[] = {south, south + 1, north + 1, north};
            if (l->mesh->active[row * grid->columns + column])
                into.put(into.context, corners, sizeof corners);
            south += is_point(grid, row, column);
            north += is_point(grid, row + 1, column);
        }
    }
}

static void pour_polygons(const void *source, byte_sink into) {
    const layout *l = source;
    for (size_t host = 0; host < l->mesh->cell_count; host++) {
        const polygon *cell = &l->polygons->cells[inner_cell(l->mesh, host)];
        for (size_t k = 0; k < cell->count; k++) put_index(into, cell->corner[k]);
    }
}

static size_t corners_of(const layout *l, size_t host) {
    if (!l->grid) return l->polygons->cells[inner_cell(l->mesh, host)].count;
    return l->mesh->active[host] ? 4 : 0;
}

static void pour_ends(const void *source, byte_sink into) {
    const layout *l = source;
    uint64_t end = 4 * l->before.cells;
    for (size_t host = l->mesh->south_halo; host < own_end(l->mesh); host++)
        if (corners_of(l, host)) put_index(into, end += corners_of(l, host));
}

static void pour_types(const void *source, byte_sink into) {
    const layout *l = source;
    for (size_t host = l->mesh->south_halo; host < own_end(l->mesh); host++)
        if (corners_of(l, host))
            into.put(into.context, &(uint8_t){corners_of(l, host) == 3 ? VTK_TRIANGLE : VTK_QUAD},
                     1);
}

static swe_status count_up(layout *l, counts *all) {
    counts own = {l->grid ? 0 : l->polygons->node_count, 0};
    for (size_t host = l->mesh->south_halo; host < own_end(l->mesh); host++)
        own.cells += corners_of(l, host) > 0;
    for (size_t row = l->grid ? first_node_row(l->grid) : 0; l->grid && row < node_row_end(l->grid);
         row++)
        own.points += points_in_row(l->grid, row);
    TRY(swi_ordered_sum_begin(l->mesh->team, &l->before, sizeof l->before));
    *all = (counts){l->before.points + own.points, l->before.cells + own.cells};
    return swi_ordered_sum_end(l->mesh->team, all, sizeof *all);
}

swe_status swi_vtk_grid(output_file *file, const swe_mesh *mesh) {
    layout l = {mesh, swi_as_raster(mesh), swi_as_polygons(mesh), {0}};
    counts all;
    TRY(count_up(&l, &all));
    swi_output_text(file, "<Piece NumberOfPoints=\"");
    swi_output_number(file, (double)all.points);
    swi_output_text(file, "\" NumberOfCells=\"");
    swi_output_number(file, (double)all.cells);
    swi_output_text(file, "\">\n<Points>\n");
    TRY(swi_vtk_array(file, mesh->team, (vtk_array){"Float64", "Points", true, pour_points, &l}));
    swi_output_text(file, "</Points>\n<Cells>\n");
    const vtk_array arrays[] = {
        {"Int64", "connectivity", false, l.grid ? pour_rectangles : pour_polygons, &l},
        {"Int64", "offsets", false, pour_ends, &l},
        {"UInt8", "types", false, pour_types, &l}};
    for (size_t k = 0; k < sizeof arrays / sizeof arrays[0]; k++)
        TRY(swi_vtk_array(file, mesh->team, arrays[k]));
    swi_output_text(file, "</Cells>\n");
    return SWE_OK;
}
