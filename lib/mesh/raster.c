#include "mesh/raster.h"

#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "mesh/subgrid/subgrid.h"

#include <math.h>

static const char *const field_names[] = {COMMON_MESH_FIELDS, NULL};
static const char *const side_names[] = {"west", "east", "south", "north", NULL};
#define RASTER_PROPERTIES                                                                          \
    "active_cells", "columns", "rows", "dx", "dy", "west", "south", "first_row", "own_row",        \
        "own_rows", "whole_rows", "whole_south", "rotation"
static const char *const property_names[] = {RASTER_PROPERTIES, NULL};
static const char *const subgrid_fields[] = {COMMON_MESH_FIELDS, "roughness", "mean_bed", NULL};
static const char *const subgrid_properties[] = {RASTER_PROPERTIES, SUBGRID_PROPERTIES, NULL};

static double property(const swe_mesh *mesh, size_t index) {
    const raster *grid = (const raster *)mesh;
    const size_t own_from = mesh->south_halo / grid->columns,
                 own_to = own_end(mesh) / grid->columns;
    const double values[] = {(double)mesh->active_count,
                             (double)grid->columns,
                             (double)grid->rows,
                             grid->dx,
                             grid->dy,
                             grid->west,
                             grid->south + (double)grid->first_row * grid->dy,
                             (double)grid->first_row,
                             (double)(grid->first_row + own_from),
                             (double)(own_to - own_from),
                             (double)grid->whole_rows,
                             grid->south,
                             mesh->frame.degrees};
    return index < COUNT_OF(values) ? values[index]
                                    : swi_subgrid_property(grid, index - COUNT_OF(values));
}

static void centre(const swe_mesh *mesh, size_t cell, double *x, double *y) {
    const raster *grid = (const raster *)mesh;
    size_t column = cell % grid->columns, row = grid->first_row + cell / grid->columns;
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

size_t swi_raster_locate_in_whole(const raster *grid, double x, double y) {
    size_t column = index_along((x - grid->west) / grid->dx, grid->columns);
    size_t row = index_along((y - grid->south) / grid->dy, grid->whole_rows);
    return column == NO_CELL || row == NO_CELL ? NO_CELL : row * grid->columns + column;
}

static size_t locate(const swe_mesh *mesh, double x, double y) {
    const size_t cell = swi_raster_locate_in_whole((const raster *)mesh, x, y);
    return cell != NO_CELL && cell - mesh->first_cell < mesh->cell_count ? cell - mesh->first_cell
                                                                         : NO_CELL;
}

static size_t boundary_at(const raster *grid, size_t side, size_t line) {
    return grid->boundary_index[2 * (side < SOUTH ? line : grid->whole_rows + line) + side % 2];
}

static size_t sides(const swe_mesh *mesh, size_t cell, cell_side *found) {
    const raster *grid = (const raster *)mesh;
    const size_t column = cell % grid->columns, row = cell / grid->columns;
    const bool on_boundary[SIDES] = {column == 0, column == grid->columns - 1, row == 0,
                                     row == grid->rows - 1};
    const size_t beyond[SIDES] = {cell - 1, cell + 1, cell - grid->columns, cell + grid->columns};
    for (size_t k = 0; k < SIDES; k++) {
        const size_t side = side_by_number[k];
        const double *normal = side_normals[side];
        const size_t line = side < SOUTH ? grid->first_row + row : column;
        found[k] = (cell_side){
            .neighbour = !on_boundary[side] && mesh->active[beyond[side]] ? beyond[side] : NO_CELL,
            .boundary_index = on_boundary[side] ? boundary_at(grid, side, line) : NO_CELL,
            .normal_x = normal[0],
            .normal_y = normal[1],
            .length = side < SOUTH ? grid->dy : grid->dx,
            .to_x = normal[0] * grid->dx / 2,
            .to_y = normal[1] * grid->dy / 2};
    }
    return SIDES;
}

static swe_status copy_with_bed(const swe_mesh *mesh, const double *bed, swe_mesh **copy) {
    for (size_t cell = 0; subgrid_of(mesh) && cell < mesh->cell_count; cell++)
        if (mesh->active[cell] && bed[cell] != mesh->bed[cell])
            return FAIL(SWE_UNSUPPORTED,
                        "the bed of cells that are made from pixels cannot be set; "
                        "change the pixels, and make the mesh again");
    return swi_raster_create((const raster *)mesh, mesh->frame, bed, mesh->active, copy);
}

static double subgrid_field(const swe_mesh *mesh, size_t index, size_t cell) {
    const subgrid_cell *own = &((const raster *)mesh)->subgrid->cells[cell];
    return index == 0 ? own->roughness : mesh->active[cell] ? own->mean_bed : NAN;
}

static section_row storage(const swe_mesh *mesh, size_t cell, double value, bool by_area) {
    return row_of_cell(&((const raster *)mesh)->subgrid->cells[cell], value, by_area);
}

static void release_subgrid(swe_mesh *mesh) { swi_subgrid_release(((raster *)mesh)->subgrid); }

#define ANY_RASTER                                                                                 \
    .name = "raster", .property = property, .centre = centre, .cell_size = cell_size,              \
    .locate = locate, .sides = sides, .copy_with_bed = copy_with_bed
#define OVER_PIXELS                                                                                \
    ANY_RASTER, .field_names = subgrid_fields, .property_names = subgrid_properties,               \
                .own_field = subgrid_field, .release = release_subgrid

const mesh_kind swi_raster_kind = {ANY_RASTER, .field_names = field_names,
                                   .property_names = property_names};
static const mesh_kind plain_kind = {OVER_PIXELS},
                       tabulated_kind = {OVER_PIXELS, .cell_row = storage};

const raster *swi_as_raster(const swe_mesh *mesh) {
    return mesh->kind->sides == sides ? (const raster *)mesh : NULL;
}

swe_status swi_raster_check(const raster *grid, size_t count) {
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

swe_status swi_raster_create(const raster *shape, grid_frame frame, const double *bed,
                             const uint8_t *active, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    raster *grid = swi_duplicate(shape, 1, sizeof *shape);
    if (!grid) return SWE_NO_MEMORY;
    if (grid->subgrid) atomic_fetch_add(&grid->subgrid->holders, 1);
    grid->mesh = (swe_mesh){.kind = !grid->subgrid            ? &swi_raster_kind
                                    : grid->subgrid->is_plain ? &plain_kind
                                                              : &tabulated_kind,
                            .holders = 1,
                            .boundary_names = side_names,
                            .frame = frame,
                            .team = swi_team_hold(shape->mesh.team),
                            .first_cell = shape->first_row * shape->columns,
                            .south_halo = shape->mesh.south_halo,
                            .north_halo = shape->mesh.north_halo,
                            .others_active = shape->mesh.others_active};
    swe_status status = swi_mesh_set_cells(&grid->mesh, bed, active, grid->columns * grid->rows);
    if (status == SWE_OK) status = swi_raster_build_boundary(grid);
    return swi_mesh_finish(&grid->mesh, status, mesh);
}

swe_status swe_mesh_create_raster(size_t columns, size_t rows, double dx, double dy, double west,
                                  double south, const double *bed, const uint8_t *active,
                                  size_t count, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(bed);
    REQUIRE(mesh);
    const raster shape = {.columns = columns,
                          .rows = rows,
                          .dx = dx,
                          .dy = dy,
                          .west = west,
                          .south = south,
                          .whole_rows = rows};
    TRY(swi_raster_check(&shape, count));
    return swi_raster_create(&shape, (grid_frame){0}, bed, active, mesh);
}

swe_status swe_mesh_copy_rotated(const swe_mesh *mesh, double degrees, swe_mesh **copy) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    REQUIRE(copy);
    const raster *grid = swi_as_raster(mesh);
    if (!grid)
        return FAIL(SWE_UNSUPPORTED,
                    "only a raster can be rotated, and this mesh is of the kind '%s'",
                    mesh->kind->name);
    if (!isfinite(degrees)) return FAIL(SWE_INVALID, "the rotation is not finite (%g)", degrees);
    const grid_frame frame = swi_frame(mesh->frame.degrees + degrees, grid->west, grid->south);
    const double own = frame.degrees + 180;
    double greatest = own;
    TRY(swi_team_reduce_max(mesh->team, SWE_OK, &greatest));
    if (own != greatest) return FAIL(SWE_INVALID, "the ranks differ in the raster's rotation");
    SCOPED char *crs = mesh->crs ? swi_duplicate_text(mesh->crs) : NULL;
    if (mesh->crs && !crs) return SWE_NO_MEMORY;
    TRY(swi_raster_create(grid, frame, mesh->bed, mesh->active, copy));
    (*copy)->crs = take_over(&crs);
    return SWE_OK;
}
