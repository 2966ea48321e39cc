/* Tables of trapezoids, and of faces. */
#include "formats/read/reach.h"

#include "core/memory.h"
#include "formats/read/column.h"
#include "formats/read/heading.h"

static const column_quantity bed = {
    .kind = DISTANCE,
    .names = {"bed", "bed level", "bed elevation", "elevation", "invert", "invert level", "z"}};
static const column_quantity width = {
    .kind = DISTANCE,
    .never_negative = true,
    .names = {"width", "bottom width", "bed width", "base width"}};
static const column_quantity side_slope = {
    .kind = NO_DIMENSION, .never_negative = true, .names = {"side slope", "side slopes"}};

swe_status swi_channel_rows_read(const char *path, reach_rows *rows) {
    SCOPED_TABLE(table);
    TRY(swi_table_read(path, &swi_chainage_quantity, &table));
    *rows = (reach_rows){.count = table.row_count};
    TRY(swi_column_read(&table, &swi_chainage_quantity, &rows->x));
    TRY(swi_column_read(&table, &bed, &rows->elevation));
    TRY(swi_column_read_if_there(&table, &side_slope, &rows->side_slope));
    if (rows->side_slope) TRY(swi_column_read(&table, &width, &rows->width));
    else TRY(swi_column_read_if_there(&table, &width, &rows->width));
    size_t roughness = NO_COLUMN;
    rows->names_roughness =
        swi_column_look_for(&table, swi_named_quantity("roughness"), &roughness) != SWE_OK ||
        roughness != NO_COLUMN;

    const double *x = rows->x;
    for (size_t row = 0; row < rows->count; row++) {
        if (row > 0 && x[row] < x[row - 1])
            return BAD_ROW(&table, row, "the row is out of order: x = %.10g m follows %.10g m",
                           x[row], x[row - 1]);
        if (rows->width && rows->width[row] == 0 &&
            !(rows->side_slope && rows->side_slope[row] > 0))
            return BAD_ROW(&table, row, "the channel has neither a width nor sloping sides");
    }
    if (x[0] < x[rows->count - 1]) return SWE_OK;
    return BAD_ROW(&table, 0, "a channel needs rows at two or more values of x");
}

void swi_reach_rows_release(reach_rows *rows) {
    free(rows->x);
    free(rows->elevation);
    free(rows->width);
    free(rows->side_slope);
    free(rows->station);
    free(rows->manning);
    free(rows->floodplain);
    free(rows->artificial);
}

swe_status swi_faces_read(const char *path, double **faces, size_t *count) {
    SCOPED_TABLE(table);
    TRY(swi_list_read(path, &swi_chainage_quantity, &table));
    TRY(swi_column_read(&table, &swi_chainage_quantity, faces));
    const double *x = *faces;
    *count = table.row_count;
    if (*count < 2) return BAD_ROW(&table, 0, "a reach needs two or more faces");
    for (size_t row = 1; row < *count; row++)
        if (x[row] <= x[row - 1])
            return BAD_ROW(&table, row, "the faces must rise, but %.10g m follows %.10g m", x[row],
                           x[row - 1]);
    return SWE_OK;
}
