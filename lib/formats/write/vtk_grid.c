/* The active cells of a 2D mesh, as VTK lists them. */
#include "core/memory.h"
#include "formats/view.h"
#include "formats/write/vtk_array.h"

enum { VTK_TRIANGLE = 5, VTK_QUAD = 9 };

typedef struct {
    uint64_t points, cells;
} counts;

typedef struct {
    own_cells own;
    polygon_arrays cells; /* a raster has only the counts of corners, which are zero if inactive */
    counts before;        /* of the processes of lower rank */
    /* Of a raster. A process has the nodes to the south of its rows, and the last has the rest. */
    raster_shape grid;
    size_t first_node_row, node_row_end;
} layout;

/* A raster's node is a point if an active cell has it. */
static bool is_point(const layout *l, size_t row, size_t column) {
    for (size_t j = row - (row > 0); j <= row && j < l->grid.rows; j++)
        for (size_t i = column - (column > 0); i <= column && i < l->grid.columns; i++)
            if (l->cells.counts[j * l->grid.columns + i]) return true;
    return false;
}

static size_t points_in_row(const layout *l, size_t row) {
    size_t count = 0;
    for (size_t column = 0; column <= l->grid.columns; column++) count += is_point(l, row, column);
    return count;
}

/* z is zero, so that ParaView's lines and probes meet the cells. */
static void put_point(byte_sink into, plane_xy at) {
    into.put(into.context, (double[]){at.x, at.y, 0}, 3 * sizeof(double));
}

static void put_index(byte_sink into, uint64_t index) {
    into.put(into.context, &index, sizeof index);
}

static void put_points(const void *source, byte_sink into) {
    const layout *l = source;
    const raster_shape *grid = &l->grid;
    for (size_t k = 0; k < l->cells.node_count; k++)
        put_point(into, (plane_xy){l->cells.x[k], l->cells.y[k]});
    for (size_t row = l->first_node_row; row < l->node_row_end; row++)
        for (size_t column = 0; column <= grid->columns; column++)
            if (is_point(l, row, column))
                put_point(into,
                          place_in_raster(grid, (double)column, (double)(grid->first_row + row)));
}

static void put_corners(const void *source, byte_sink into) {
    const layout *l = source;
    const size_t columns = l->grid.columns;
    for (size_t k = 0; k < l->cells.corner_count; k++) put_index(into, l->cells.corners[k]);
    uint64_t first = l->before.points;
    for (size_t row = l->first_node_row; !l->cells.corners && row * columns < l->own.end; row++) {
        uint64_t south = first, north = first += points_in_row(l, row);
        for (size_t column = 0; column < columns; column++) {
            const uint64_t corners[] = {south, south + 1, north + 1, north};
            if (l->cells.counts[row * columns + column])
                into.put(into.context, corners, sizeof corners);
            south += is_point(l, row, column);
            north += is_point(l, row + 1, column);
        }
    }
}

static void put_ends(const void *source, byte_sink into) {
    const layout *l = source;
    uint64_t end = 4 * l->before.cells;
    for (size_t cell = l->own.first; cell < l->own.end; cell++)
        if (l->cells.counts[cell]) put_index(into, end += l->cells.counts[cell]);
}

static void put_types(const void *source, byte_sink into) {
    const layout *l = source;
    for (size_t cell = l->own.first; cell < l->own.end; cell++)
        if (l->cells.counts[cell])
            into.put(into.context, &(uint8_t){l->cells.counts[cell] == 3 ? VTK_TRIANGLE : VTK_QUAD},
                     1);
}

static swe_status lay_out_raster(layout *l, const swe_mesh *mesh) {
    SCOPED double *active = swi_view_field(mesh, "active");
    const size_t cells = swe_mesh_cell_count(mesh);
    if (!active || !OWN_ITEMS(&l->cells.owned, l->cells.counts, cells)) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < cells; cell++) l->cells.counts[cell] = active[cell] != 0 ? 4 : 0;
    l->grid = swi_view_raster(mesh);
    l->first_node_row = l->own.first / l->grid.columns;
    l->node_row_end = l->own.end / l->grid.columns + (l->own.end == cells);
    return SWE_OK;
}

static swe_status count_up(layout *l, swe_team *team, counts *all) {
    counts own = {l->cells.node_count, 0};
    for (size_t cell = l->own.first; cell < l->own.end; cell++)
        own.cells += l->cells.counts[cell] > 0;
    for (size_t row = l->first_node_row; row < l->node_row_end; row++)
        own.points += points_in_row(l, row);
    TRY(swi_ordered_sum_begin(team, &l->before, sizeof l->before));
    *all = (counts){l->before.points + own.points, l->before.cells + own.cells};
    return swi_ordered_sum_end(team, all, sizeof *all);
}

static void free_layout(layout *l) { free_polygon_arrays(&l->cells); }

swe_status swi_vtk_grid(output_file *file, const swe_mesh *mesh) {
    SCOPED_BY(free_layout) layout l = {.own = swi_view_own_cells(mesh)};
    swe_team *team = swe_mesh_team(mesh);
    counts all;
    TRY(mesh_is(mesh, "raster") ? lay_out_raster(&l, mesh) : swi_view_polygons(mesh, &l.cells));
    TRY(count_up(&l, team, &all));
    swi_output_format(file, "<Piece NumberOfPoints=\"%llu\" NumberOfCells=\"%llu\">\n<Points>\n",
                      (unsigned long long)all.points, (unsigned long long)all.cells);
    TRY(swi_vtk_array(file, team, (vtk_array){"Float64", "Points", true, put_points, &l}));
    swi_output_text(file, "</Points>\n<Cells>\n");
    TRY(swi_vtk_array(file, team, (vtk_array){"Int64", "connectivity", false, put_corners, &l}));
    TRY(swi_vtk_array(file, team, (vtk_array){"Int64", "offsets", false, put_ends, &l}));
    TRY(swi_vtk_array(file, team, (vtk_array){"UInt8", "types", false, put_types, &l}));
    swi_output_text(file, "</Cells>\n");
    return SWE_OK;
}
