#include "mesh/raster.h"

#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"

#include <math.h>

static const char *const field_names[] = {COMMON_MESH_FIELDS, NULL};
static const char *const side_names[] = {"west", "east", "south", "north", NULL};
static const char *const property_names[] = {"active_cells", "columns", "rows",  "dx",
                                             "dy",           "west",    "south", NULL};

static const double normals[SIDES][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

static double property(const swe_mesh *mesh, size_t index) {
    const raster *grid = (const raster *)mesh;
    const double values[] = {(double)mesh->active_count,
                             (double)grid->columns,
                             (double)grid->rows,
                             grid->dx,
                             grid->dy,
                             grid->west,
                             grid->south};
    return values[index];
}

static void centre(const swe_mesh *mesh, size_t cell, double *x, double *y) {
    const raster *grid = (const raster *)mesh;
    size_t column = cell % grid->columns, row = cell / grid->columns;
    *x = grid->west + ((double)column + 0.5) * grid->dx;
    *y = grid->south + ((double)row + 0.5) * grid->dy;
}

static double cell_size(const swe_mesh *mesh, size_t cell) {
    (void)cell;
    const raster *grid = (const raster *)mesh;
    return grid->dx * grid->dy;
}

/* A point on the outer edge, give or take rounding, belongs to the cell within. */
static size_t index_along(double cells_from_edge, size_t count) {
    const double slack = 1e-6;
    if (!(cells_from_edge >= -slack && cells_from_edge <= (double)count + slack)) return NO_CELL;
    size_t index = cells_from_edge > 0 ? (size_t)cells_from_edge : 0;
    return index < count ? index : count - 1;
}

static size_t locate(const swe_mesh *mesh, double x, double y) {
    const raster *grid = (const raster *)mesh;
    size_t column = index_along((x - grid->west) / grid->dx, grid->columns);
    size_t row = index_along((y - grid->south) / grid->dy, grid->rows);
    return column == NO_CELL || row == NO_CELL ? NO_CELL : row * grid->columns + column;
}

static size_t rim_at(const raster *grid, size_t side, size_t line) {
    return grid->rim_index[2 * (side < SOUTH ? line : grid->rows + line) + side % 2];
}

static size_t sides(const swe_mesh *mesh, size_t cell, cell_side *found) {
    static const size_t anticlockwise[] = {EAST, NORTH, WEST, SOUTH};
    const raster *grid = (const raster *)mesh;
    const size_t column = cell % grid->columns, row = cell / grid->columns;
    const bool on_rim[SIDES] = {column == 0, column == grid->columns - 1, row == 0,
                                row == grid->rows - 1};
    const size_t beyond[SIDES] = {cell - 1, cell + 1, cell - grid->columns, cell + grid->columns};
    for (size_t k = 0; k < SIDES; k++) {
        const size_t side = anticlockwise[k];
        const double *normal = normals[side];
        found[k] = (cell_side){
            .neighbour = !on_rim[side] && mesh->active[beyond[side]] ? beyond[side] : NO_CELL,
            .rim = on_rim[side] ? rim_at(grid, side, side < SOUTH ? row : column) : NO_CELL,
            .normal_x = normal[0],
            .normal_y = normal[1],
            .length = side < SOUTH ? grid->dy : grid->dx,
            .to_x = normal[0] * grid->dx / 2,
            .to_y = normal[1] * grid->dy / 2};
    }
    return SIDES;
}

static void free_own(swe_mesh *mesh) { free(((raster *)mesh)->rim_index); }

static swe_status copy_with_bed(const swe_mesh *mesh, const double *bed, swe_mesh **copy) {
    const raster *grid = (const raster *)mesh;
    return swe_mesh_create_raster(grid->columns, grid->rows, grid->dx, grid->dy, grid->west,
                                  grid->south, bed, mesh->active, mesh->cell_count, copy);
}

static const mesh_kind raster_kind = {.name = "raster",
                                      .field_names = field_names,
                                      .property_names = property_names,
                                      .property = property,
                                      .centre = centre,
                                      .cell_size = cell_size,
                                      .locate = locate,
                                      .sides = sides,
                                      .free_own = free_own,
                                      .copy_with_bed = copy_with_bed};

const raster *swi_as_raster(const swe_mesh *mesh) {
    return mesh->kind == &raster_kind ? (const raster *)mesh : NULL;
}

/* The cell `inwards` from a side, on the `line`th row or column; or NO_CELL if it is not active. */
static size_t cell_from_side(const raster *grid, size_t side, size_t line, size_t inwards) {
    size_t length = side < SOUTH ? grid->columns : grid->rows;
    if (inwards >= length) return NO_CELL;
    size_t along = side == WEST || side == SOUTH ? inwards : length - 1 - inwards;
    size_t cell = side < SOUTH ? line * grid->columns + along : along * grid->columns + line;
    return grid->mesh.active[cell] ? cell : NO_CELL;
}

static double fall_towards(const raster *grid, size_t side, size_t line) {
    double distance[TREND_CELLS], bed[TREND_CELLS];
    size_t count = 0;
    for (; count < TREND_CELLS && cell_from_side(grid, side, line, count) != NO_CELL; count++) {
        distance[count] = (double)count;
        bed[count] = grid->mesh.bed[cell_from_side(grid, side, line, count)];
    }
    return swi_fitted_fall(distance, bed, count);
}

/* Returns the new face's index, or NO_CELL where a no-data cell lies on the side. */
static size_t add_rim_face(raster *grid, size_t side, size_t line) {
    size_t cell = cell_from_side(grid, side, line, 0), next = cell_from_side(grid, side, line, 1);
    if (cell == NO_CELL) return NO_CELL;
    double x = 0, y = 0;
    centre(&grid->mesh, cell, &x, &y);
    grid->mesh.rim[grid->mesh.rim_count] =
        (rim_face){.cell = cell,
                   .inner = {next, next == NO_CELL ? NO_CELL : cell_from_side(grid, side, line, 2)},
                   .side = side,
                   .shape = &swi_unit_section,
                   .normal_x = normals[side][0],
                   .normal_y = normals[side][1],
                   .width = side < SOUTH ? grid->dy : grid->dx,
                   .spacing = side < SOUTH ? grid->dx : grid->dy,
                   .fall = fall_towards(grid, side, line),
                   .position = side < SOUTH ? y : x};
    return grid->mesh.rim_count++;
}

static swe_status build_rim(raster *grid) {
    rim_face *rim = grid->mesh.rim = swi_allocate(2 * (grid->columns + grid->rows), sizeof *rim);
    size_t *index = grid->rim_index = swi_allocate(2 * (grid->columns + grid->rows), sizeof *index);
    if (!rim || !index) return SWE_NO_MEMORY;
    for (size_t side = WEST; side < SIDES; side += 2)
        for (size_t line = 0; line < (side == WEST ? grid->rows : grid->columns); line++) {
            size_t first = add_rim_face(grid, side, line),
                   last = add_rim_face(grid, side + 1, line);
            *index++ = first;
            *index++ = last;
            if (first != NO_CELL) rim[first].opposite = last;
            if (last != NO_CELL) rim[last].opposite = first;
        }
    return SWE_OK;
}

static swe_status check_geometry(const raster *grid, size_t count) {
    if (grid->columns < 1 || grid->rows < 1 || grid->columns > RASTER_LONGEST_SIDE ||
        grid->rows > RASTER_LONGEST_SIDE)
        return FAIL(SWE_INVALID, "a raster needs from 1 to %d columns and rows, not %zu by %zu",
                    RASTER_LONGEST_SIDE, grid->columns, grid->rows);
    if (count / grid->columns != grid->rows || count % grid->columns)
        return FAIL(SWE_INVALID, "the bed has a length of %zu, but the raster has %zu by %zu cells",
                    count, grid->columns, grid->rows);
    if (!(grid->dx > 0 && grid->dy > 0 && isnormal(grid->dx * grid->dy)))
        return FAIL(SWE_INVALID,
                    "the cell size must be finite and above zero, not dx = %g, dy = %g", grid->dx,
                    grid->dy);
    if (!isfinite(grid->west) || !isfinite(grid->south))
        return FAIL(SWE_INVALID, "the raster's corner (%g, %g) is not finite", grid->west,
                    grid->south);
    return SWE_OK;
}

swe_status swe_mesh_create_raster(size_t columns, size_t rows, double dx, double dy, double west,
                                  double south, const double *bed, const uint8_t *active,
                                  size_t count, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(bed);
    REQUIRE(mesh);
    const raster shape = {{.kind = &raster_kind, .holders = 1, .boundary_names = side_names},
                          columns,
                          rows,
                          dx,
                          dy,
                          west,
                          south,
                          NULL};
    TRY(check_geometry(&shape, count));
    raster *grid = swi_duplicate(&shape, 1, sizeof shape);
    if (!grid) return SWE_NO_MEMORY;
    swe_status status = swi_mesh_set_cells(&grid->mesh, bed, active, count);
    if (status == SWE_OK) status = build_rim(grid);
    if (status == SWE_OK) *mesh = &grid->mesh;
    else swe_mesh_release(&grid->mesh);
    return status;
}
