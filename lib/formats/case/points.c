#include "formats/case/points.h"

#include "core/limits.h"
#include "formats/number.h"
#include "formats/read/column.h"
#include "formats/read/features.h"

#include <math.h>

static const column_quantity label = {.kind = NO_DIMENSION,
                                      .names = {"name", "gauge", "station", "label", "id"}};
static const column_quantity easting = {.kind = DISTANCE, .names = {"x", "easting"}};
static const column_quantity northing = {.kind = DISTANCE, .names = {"y", "northing"}};

static const char *const summary_names[] = {"total", "totals",  "grand total", "subtotal", "sum",
                                            "mean",  "average", "avg",         NULL};

static bool is_named_as_summary(const char *name) {
    short_word word = lower_word(name, strcspn(name, ":"));
    return is_any(trim(word.text), summary_names);
}

/* Whether a cell has no number, or to its last digit the sum or the mean of the table's column. */
static bool sums_up(const csv_table *table, size_t column, const char *cell) {
    double value = 0, sum = 0, term = 0;
    if (!swi_parse_number(cell, strlen(cell), &value)) return true;
    for (size_t row = 0; row < table->row_count; row++) {
        const char *above = table_cell(table, row, column);
        if (swi_parse_number(above, strlen(above), &term)) sum += term;
    }
    const char *mark = strpbrk(cell, ".,");
    const double slack = 0.5 * pow(0.1, mark ? (double)strlen(mark + 1) : 0) + 1e-12 * fabs(value);
    return fabs(value - sum) <= slack || fabs(value - sum / (double)table->row_count) <= slack;
}

/* Drops the rows, such as "Total", with which a spreadsheet ends a table. */
static swe_status drop_summaries(csv_table *table, size_t names, const char *what) {
    const size_t end = table->row_count;
    while (table->row_count > 1 && end - table->row_count < COUNT_OF(summary_names) &&
           is_named_as_summary(table_cell(table, table->row_count - 1, names)))
        table->row_count--;
    for (size_t row = table->row_count; row < end; row++)
        for (size_t column = 0; column < table->rows[row].used; column++)
            if (!sums_up(table, column, table_cell(table, row, column)))
                return BAD_ROW(table, row,
                               "'%.60s' is ambiguous: it is named as a summary, but does not hold "
                               "the sum or the mean of the rows above; delete it, or if it is a "
                               "%s, move it up or rename it",
                               table_cell(table, row, names), what);
    return SWE_OK;
}

static swe_status add_from_table(const case_builder *builder, const char *path,
                                 const point_reader *reader) {
    const column_quantity *along = has_channel(builder) ? &swi_chainage_quantity : &easting;
    SCOPED_TABLE(table);
    SCOPED double *x = NULL, *y = NULL;
    size_t names = 0;
    TRY(swi_table_read(path, along, &table));
    TRY(reader->names_are_optional ? swi_column_look_for(&table, &label, &names)
                                   : swi_column_find(&table, &label, &names));
    if (names != NO_COLUMN) TRY(drop_summaries(&table, names, reader->what));
    TRY(swi_column_read(&table, along, &x));
    TRY(has_channel(builder) ? swi_reach_column_read(&table, builder->mesh, ALL_REACHES, &y)
                             : swi_column_read(&table, &northing, &y));
    if (table.row_count > MOST_GAUGES)
        return BAD_ROW(&table, MOST_GAUGES, "a case may have at most %d %ss", MOST_GAUGES,
                       reader->what);

    for (size_t row = 0; row < table.row_count; row++) {
        const char *name = names == NO_COLUMN ? NULL : table_cell(&table, row, names);
        if (name && !*name) return BAD_ROW(&table, row, "the %s has no name", reader->what);
        TRY(for_line(path, table.rows[row].line,
                     reader->add(reader->context, name, x[row], y[row])));
    }
    return SWE_OK;
}

static swe_status add_point(const point_reader *reader, const swe_features *points, size_t index,
                            size_t names) {
    int32_t geometry = SWE_NO_GEOMETRY;
    const double *place = NULL;
    size_t count = 0;
    SCOPED char *name = NULL;
    TRY(swe_features_get_shape(points, index, &geometry, &place, &count, NULL));
    if (names != SIZE_MAX) TRY(swi_feature_text(points, index, names, &name));
    if (geometry != SWE_POINTS || count != 2)
        return FAIL(SWE_INVALID, "it has %s, but a %s needs one point",
                    geometry == SWE_POINTS ? "several points" : swi_geometry_name(geometry),
                    reader->what);
    if (!name && names != SIZE_MAX) return FAIL(SWE_INVALID, "the %s has no name", reader->what);
    return reader->add(reader->context, name, place[0], place[1]);
}

static swe_status add_from_points(const case_builder *builder, const swe_features *points,
                                  const point_reader *reader) {
    if (has_channel(builder))
        return FAIL(SWE_INVALID, "a channel's gauges need a table of their chainages");
    size_t names = SIZE_MAX;
    for (const char *const *name = label.names; *name && names == SIZE_MAX; name++)
        names = swi_features_look_for(points, *name);
    if (names == SIZE_MAX && !reader->names_are_optional)
        TRY(swi_features_find(points, label.names[0], &names));
    if (swe_features_count(points) > MOST_GAUGES)
        return BAD_FEATURE(points, MOST_GAUGES, "a case may have at most %d %ss", MOST_GAUGES,
                           reader->what);
    for (size_t index = 0; index < swe_features_count(points); index++) {
        const swe_status status = add_point(reader, points, index, names);
        if (status != SWE_OK) swi_blame_feature(points, index);
        TRY(status);
    }
    return SWE_OK;
}

/* A table may have any extension, so a file with an unusual one is first tried as a layer. */
swe_status swi_case_read_points(const case_builder *builder, const case_entry *file,
                                const point_reader *reader) {
    const char *extension = extension_of(file->path);
    const bool is_layer = (!reader->takes_all && (swi_section_entry(file->section, "layer") ||
                                                  swi_section_entry(file->section, "where"))) ||
                          is_any(extension, WORDS(".shp", ".gpkg", ".geojson", ".json", ".fgb",
                                                  ".kml", ".gml", ".gdb"));
    if (is_layer || !is_any(extension, WORDS(".csv", ".tsv", ".txt"))) {
        const swe_formats *formats = builder->settings->formats;
        const char *crs = swe_mesh_crs(builder->mesh);
        SCOPED_FEATURES *points = NULL;
        const swe_status status =
            reader->takes_all
                ? for_entry(file, swe_features_read(formats, file->path, NULL, NULL, crs, &points))
                : swi_entry_features(formats, file, crs, &points);
        if (status == SWE_OK) return for_entry(file, add_from_points(builder, points, reader));
        if (is_layer || status == SWE_NO_MEMORY) return status;
    }
    return for_entry(file, add_from_table(builder, file->path, reader));
}

static swe_status add_gauge(void *stepper, const char *name, double x, double y) {
    return swe_stepper_add_gauge(stepper, name, x, y);
}

swe_status swi_case_add_gauges(case_builder *builder) {
    const case_entry *file = swi_case_entry(builder->settings, "output", "gauges");
    const point_reader gauges = {"gauge", add_gauge, .context = builder->stepper};
    return file ? swi_case_read_points(builder, file, &gauges) : SWE_OK;
}
