/* A case's gauges, from a table of names and places. */
#include "core/limits.h"
#include "core/memory.h"
#include "formats/case/build.h"
#include "formats/read/column.h"

static const column_quantity label = {.kind = NO_DIMENSION,
                                      .names = {"name", "gauge", "station", "label", "id"}};
static const column_quantity easting = {.kind = DISTANCE, .names = {"x", "easting"}};
static const column_quantity northing = {.kind = DISTANCE, .names = {"y", "northing"}};

static swe_status add_rows(swe_stepper *stepper, const csv_table *table, const double *x,
                           const double *y) {
    if (table->row_count > MOST_GAUGES)
        return BAD_ROW(table, MOST_GAUGES, "a case may have at most %d gauges", MOST_GAUGES);
    size_t names = 0;
    TRY(swi_column_find(table, &label, &names));
    for (size_t row = 0; row < table->row_count; row++) {
        const char *name = table_cell(table, row, names);
        if (!*name) return BAD_ROW(table, row, "the gauge has no name");
        swe_status status = swe_stepper_add_gauge(stepper, name, x[row], y[row]);
        if (status == SWE_OK) continue;
        swi_blame_line(table->path, table->rows[row].line);
        return status;
    }
    return SWE_OK;
}

static swe_status add_from_file(const case_builder *builder, const char *path) {
    const column_quantity *along = has_channel(builder) ? &swi_chainage_quantity : &easting;
    csv_table table;
    TRY(swi_table_read(path, along, &table));
    double *x = NULL, *y = NULL;
    swe_status status = swi_column_read(&table, along, &x);
    if (status == SWE_OK)
        status = has_channel(builder)
                     ? swi_reach_column_read(&table, builder->mesh, ALL_REACHES, &y)
                     : swi_column_read(&table, &northing, &y);
    if (status == SWE_OK) status = add_rows(builder->stepper, &table, x, y);
    free(x);
    free(y);
    swi_table_release(&table);
    return status;
}

swe_status swi_case_add_gauges(case_builder *builder) {
    const case_entry *file = swi_case_entry(builder->settings, "output", "gauges");
    return file ? for_entry(file, add_from_file(builder, file->path)) : SWE_OK;
}
