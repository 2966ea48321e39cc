#include "formats/read/rating.h"

#include "core/memory.h"
#include "formats/read/column.h"

static swe_status pair_up(const csv_table *table, const double *levels, const double *discharges,
                          double **pairs) {
    if (table->row_count < 2) return BAD_ROW(table, 0, "a rating needs two or more rows");
    *pairs = swi_allocate(table->row_count, 2 * sizeof **pairs);
    if (!*pairs) return SWE_NO_MEMORY;
    for (size_t row = 0; row < table->row_count; row++) {
        if (row > 0 && levels[row] <= levels[row - 1])
            return BAD_ROW(table, row, "the levels must rise, but %.10g m follows %.10g m",
                           levels[row], levels[row - 1]);
        (*pairs)[2 * row] = levels[row];
        (*pairs)[2 * row + 1] = discharges[row];
    }
    return SWE_OK;
}

swe_status swi_rating_read(const char *path, double bed, double **pairs, size_t *count) {
    csv_table table;
    TRY(swi_table_read(path, &swi_level_quantity, &table));
    double *levels = NULL, *discharges = NULL;
    swe_status status = swi_column_read(&table, &swi_level_quantity, &levels);
    if (status == SWE_OK) status = swi_column_read(&table, &swi_discharge_quantity, &discharges);
    if (status == SWE_OK) status = pair_up(&table, levels, discharges, pairs);
    const size_t last = table.row_count - 1;
    if (status == SWE_OK && levels[last] <= bed)
        status = BAD_ROW(&table, last,
                         "the highest level, %.10g m, is not above the boundary's lowest bed, at "
                         "%.10g m; give levels on the datum of the bed, and not depths or a "
                         "gauge's readings",
                         levels[last], bed);
    *count = 2 * table.row_count;
    free(levels);
    free(discharges);
    swi_table_release(&table);
    return status;
}
