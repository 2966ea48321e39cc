/* A case's gauges, from a table of names and places. */
#include "core/limits.h"
#include "formats/case/build.h"
#include "formats/read/column.h"

static const column_quantity label = {.kind = NO_DIMENSION,
                                      .names = {"name", "gauge", "station", "label", "id"}};
static const column_quantity easting = {.kind = DISTANCE, .names = {"x", "easting"}};
static const column_quantity northing = {.kind = DISTANCE, .names = {"y", "northing"}};

static swe_status add_from_file(const case_builder *builder, const char *path) {
    const column_quantity *along = has_channel(builder) ? &swi_chainage_quantity : &easting;
    SCOPED_TABLE(table);
    SCOPED double *x = NULL, *y = NULL;
    size_t names = 0;
    TRY(swi_table_read(path, along, &table));
    TRY(swi_column_find(&table, &label, &names));
    TRY(swi_column_read(&table, along, &x));
    TRY(has_channel(builder) ? swi_reach_column_read(&table, builder->mesh, ALL_REACHES, &y)
                             : swi_column_read(&table, &northing, &y));
    if (table.row_count > MOST_GAUGES)
        return BAD_ROW(&table, MOST_GAUGES, "a case may have at most %d gauges", MOST_GAUGES);

    for (size_t row = 0; row < table.row_count; row++) {
        const char *name = table_cell(&table, row, names);
        if (!*name) return BAD_ROW(&table, row, "the gauge has no name");
        TRY(for_line(path, table.rows[row].line,
                     swe_stepper_add_gauge(builder->stepper, name, x[row], y[row])));
    }
    return SWE_OK;
}

swe_status swi_case_add_gauges(case_builder *builder) {
    const case_entry *file = swi_case_entry(builder->settings, "output", "gauges");
    return file ? for_entry(file, add_from_file(builder, file->path)) : SWE_OK;
}
