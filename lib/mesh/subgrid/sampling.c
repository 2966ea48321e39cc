/* Which rows of pixels and of cells go together, and the pixels as a host sees them. */
#include "core/fpmode.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/names.h"
#include "mesh/subgrid/windows.h"

row_range swi_pixel_rows_of(const raster *grid, row_range cells) {
    const pixel_source *pixels = &grid->subgrid->pixels;
    const double each = grid->dy / pixels->dy, all = (double)pixels->rows;
    return (row_range){(size_t)clamp(((double)cells.first - 1) * each, 0, all),
                       (size_t)clamp(ceil(((double)cells.end + 1) * each), 0, all)};
}

row_range swi_cell_rows_over(const raster *grid, row_range pixels, size_t reach) {
    const double each = grid->dy / grid->subgrid->pixels.dy;
    const double first = (double)grid->first_row, end = first + (double)grid->rows;
    return (row_range){
        (size_t)clamp(((double)pixels.first + 0.5) / each - (double)reach, first, end),
        (size_t)clamp(((double)pixels.end - 0.5) / each + (double)reach + 1, first, end)};
}

swe_status swi_check_pixel_rows(const swe_mesh *mesh, size_t first_row, size_t rows,
                                const double *values, size_t count) {
    if (!subgrid_of(mesh))
        return FAIL(SWE_INVALID, "the mesh has no pixels, since it was not made with a cell size");
    const size_t all = subgrid_of(mesh)->pixels.rows;
    if (first_row > all || rows > all - first_row)
        return FAIL(SWE_INVALID, "%zu rows from row %zu on do not fit in %zu rows of pixels", rows,
                    first_row, all);
    const size_t columns = subgrid_of(mesh)->pixels.columns;
    if (count != rows * columns || (count > 0 && !values))
        return FAIL(SWE_INVALID, "the array has a length of %zu, but %zu rows have %zu pixels",
                    values ? count : 0, rows, rows * columns);
    double first = 0, own = 0;
    TRY(swe_mesh_get_property(mesh, "pixel_own_row", &first));
    TRY(swe_mesh_get_property(mesh, "pixel_own_rows", &own));
    if (rows == 0 || ((double)first_row >= first && (double)(first_row + rows) <= first + own))
        return SWE_OK;
    return FAIL(SWE_INVALID, "this process has only the %.0f rows of pixels from row %.0f on", own,
                first);
}

enum { BED, ROUGHNESS, CELL, CREST };

typedef struct {
    size_t field, first_row, count;
    double *values;
} pixel_request;

static swe_status copy_field(const pixel_window *window, void *context) {
    const pixel_request *asked = context;
    const pixel_map *map = &window->map;
    for (size_t k = 0, at = row_in_window(window, asked->first_row); k < asked->count; k++, at++)
        asked->values[k] = asked->field == BED || isnan(map->bed[at]) ? map->bed[at]
                           : asked->field == CELL                     ? (double)map->owner[at]
                           : asked->field == CREST                    ? map->crest[at]
                           : window->roughness                        ? window->roughness[at]
                                                                      : 0;
    return SWE_OK;
}

swe_status swe_mesh_sample_pixels(const swe_mesh *mesh, const char *field, size_t first_row,
                                  size_t rows, double *values, size_t count) {
    static const char *const names[] = {MESH_PIXEL_FIELDS, NULL};
    static const unsigned extras[] = {[ROUGHNESS] = WITH_ROUGHNESS, [CREST] = WITH_CRESTS};
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    pixel_request asked = {.first_row = first_row, .count = count, .values = values};
    TRY(swi_check_pixel_rows(mesh, first_row, rows, values, count));
    TRY(swi_find_name("field of pixels", field, swi_name_in_array, names, &asked.field));
    if (rows == 0) return SWE_OK;
    SCRATCH(bool, none, subgrid_of(mesh)->count[0]);
    return swi_with_some_pixels(mesh, (row_range){first_row, first_row + rows},
                                asked.field <= ROUGHNESS ? none : NULL, extras[asked.field],
                                copy_field, &asked);
}
