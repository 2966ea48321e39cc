/* Tables of surveyed cross-sections. */
#include "core/limits.h"
#include "core/memory.h"
#include "formats/read/column.h"
#include "formats/read/reach.h"

#include <math.h>

static const column_quantity chainage = {.kind = DISTANCE, .names = {"chainage"}};
static const column_quantity station = {.kind = DISTANCE, .names = {"station", "offset"}};
static const column_quantity elevation = {.kind = DISTANCE,
                                          .names = {"elevation", "z", "level", "height", "bed"}};
static const column_quantity manning = {
    .kind = ROUGHNESS_UNIT,
    .never_negative = true,
    .may_be_blank = true,
    .names = {"manning", "n", "manning n", "manning's", "manning's n", "roughness"}};
static const column_quantity zone = {.kind = NO_DIMENSION, .names = {"zone"}};
static const column_quantity mark = {.kind = NO_DIMENSION, .names = {"mark"}};

static bool starts_section(const reach_rows *rows, size_t row) {
    return row == 0 || row == rows->count || rows->x[row] != rows->x[row - 1];
}

static swe_status check_order(const csv_table *table, const reach_rows *rows) {
    const double *x = rows->x;
    for (size_t row = 1; row < rows->count; row++)
        if (x[row] < x[row - 1])
            return BAD_ROW(table, row,
                           "the section at chainage %.10g is out of order: it follows the one at "
                           "%.10g",
                           x[row], x[row - 1]);
    if (x[0] < x[rows->count - 1]) return SWE_OK;
    return BAD_ROW(table, 0, "a reach needs two or more sections, but all is at chainage %.10g",
                   x[0]);
}

static swe_status check_points(const csv_table *table, const reach_rows *rows) {
    const double *across = rows->station;
    for (size_t row = 0, first = 0; row < rows->count; row++) {
        if (starts_section(rows, row)) first = row;
        else if (across[row] < across[row - 1])
            return BAD_ROW(
                table, row,
                "in the section at chainage %.10g, station %.10g follows %.10g; stations "
                "must not fall",
                rows->x[row], across[row], across[row - 1]);
        if (starts_section(rows, row + 1) && across[row] == across[first])
            return BAD_ROW(table, first, "the section at chainage %.10g has %s", rows->x[row],
                           row == first ? "one point, and needs two or more" : "no width");
    }
    return SWE_OK;
}

static bool is_wall(const reach_rows *rows, size_t row) {
    return rows->station[row + 1] - rows->station[row] <=
           fabs(rows->elevation[row + 1] - rows->elevation[row]);
}

/* A mark applies to the segment from its point to the next, and a blank does not repeat it. */
static swe_status read_marks(const csv_table *table, reach_rows *rows) {
    size_t column = NO_COLUMN;
    TRY(swi_column_look_for(table, &mark, &column));
    if (column == NO_COLUMN) return SWE_OK;
    MAKE_ARRAY(rows->artificial, rows->count);
    for (size_t row = 0; row < rows->count; row++) {
        const char *name = table_cell(table, row, column);
        if (!after_prefix(name, "art")) continue; /* a surveyor's remark */
        if (!same_word(name, "artificial"))
            return BAD_ROW(table, row, "the mark '%.60s' is not known; did you mean 'artificial'?",
                           name);
        if (starts_section(rows, row + 1) ? !rows->artificial[row - 1] : !is_wall(rows, row))
            return BAD_ROW(table, row,
                           "no wall starts at this point; put 'artificial' on the first point of a "
                           "segment at least as steep as 1:1");
        rows->artificial[row] = 1;
    }
    return SWE_OK;
}

/* A blank repeats the value before it. A section's last point needs no value, and nor does an
 * artificial wall. */
static swe_status read_manning(const csv_table *table, reach_rows *rows) {
    TRY(swi_column_read_if_there(table, &manning, &rows->manning));
    for (size_t row = 0; rows->manning && row < rows->count; row++) {
        double *n = &rows->manning[row];
        if (isnan(*n) && !starts_section(rows, row)) *n = n[-1];
        if (*n > ROUGHEST_BUILDING)
            return BAD_ROW(table, row, "%g is no Manning value; for a Strickler value K, give 1/K",
                           *n);
        if (rows->artificial && rows->artificial[row]) continue;
        if (!(*n > 0) && !starts_section(rows, row + 1))
            return BAD_ROW(
                table, row,
                "in the section at chainage %.10g, the point needs a Manning value above "
                "zero%s",
                rows->x[row],
                *n == 0 ? "; a wall without friction is 'artificial' in a column 'mark'" : "");
    }
    return SWE_OK;
}

/* The API takes a Manning value of zero for an artificial wall, and NaN for none. */
static swe_status apply_marks(reach_rows *rows) {
    if (!rows->artificial) return SWE_OK;
    const bool is_surveyed = rows->manning;
    if (!is_surveyed) MAKE_ARRAY(rows->manning, rows->count);
    for (size_t row = 0; row < rows->count; row++)
        rows->manning[row] = rows->artificial[row] ? 0 : is_surveyed ? rows->manning[row] : NAN;
    return SWE_OK;
}

static swe_status read_zones(const csv_table *table, reach_rows *rows) {
    size_t column = NO_COLUMN;
    TRY(swi_column_look_for(table, &zone, &column));
    if (column == NO_COLUMN) return SWE_OK;
    MAKE_ARRAY(rows->floodplain, rows->count);
    for (size_t row = 0; row < rows->count; row++) {
        const char *name = table_cell(table, row, column);
        if (!*name) rows->floodplain[row] = !starts_section(rows, row) && rows->floodplain[row - 1];
        else if (same_word(name, "floodplain") || same_word(name, "flood plain"))
            rows->floodplain[row] = 1;
        else if (!same_word(name, "channel"))
            return BAD_ROW(table, row, "the zone '%.60s' is neither 'channel' nor 'floodplain'",
                           name);
    }
    return SWE_OK;
}

swe_status swi_section_rows_read(const char *path, reach_rows *rows) {
    SCOPED_TABLE(table);
    TRY(swi_table_read(path, &chainage, &table));
    *rows = (reach_rows){.count = table.row_count};
    TRY(swi_column_read(&table, &chainage, &rows->x));
    TRY(swi_column_read(&table, &station, &rows->station));
    TRY(swi_column_read(&table, &elevation, &rows->elevation));
    TRY(check_order(&table, rows));
    TRY(check_points(&table, rows));
    TRY(read_marks(&table, rows));
    TRY(read_manning(&table, rows));
    TRY(apply_marks(rows));
    return read_zones(&table, rows);
}
