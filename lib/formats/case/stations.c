/* A boundary's `stations`, and their levels in its `value`. */
#include "formats/case/points.h"
#include "formats/read/times.h"

typedef struct {
    LIST_OF(double) places;
    name_table names; /* of all the stations, or of none */
} station_list;

static void free_stations(station_list *list) {
    free(list->places.items);
    swi_name_table_free(&list->names);
}

static swe_status add_station(void *context, const char *name, double x, double y) {
    station_list *list = context;
    if (name && swi_name_table_has(&list->names, name))
        return FAIL(SWE_INVALID, "two stations are named '%.60s'", name);
    if (name) TRY(swi_name_table_add(&list->names, name));
    APPEND(list->places, x);
    APPEND(list->places, y);
    return SWE_OK;
}

/* The section's `layer` and `where` are its line's, if that is in a file. */
static swe_status read_stations(const case_builder *builder, const case_entry *entry,
                                station_list *list) {
    const case_entry *line = swi_section_entry(entry->section, "line");
    if (swi_entry_names_layer(entry))
        return swi_case_read_points(
            builder, entry,
            &(point_reader){"station", add_station, list, .names_are_optional = true,
                            .takes_all = line && swi_entry_names_layer(line)});
    TRY(swi_entry_points(entry, &list->places.items, &list->places.count));
    if (list->places.count % 2 == 0) return SWE_OK;
    return BAD_ENTRY(entry, "it needs the x and y of each station, but has %zu numbers",
                     list->places.count);
}

static bool is_same_name(const char *one, const char *other) {
    while (*one && to_lower(*one) == to_lower(*other)) one++, other++;
    return *one == *other;
}

static void replace_marks(char *text, const char *marks, char by) {
    while ((text = strpbrk(text, marks))) *text = by;
}

/* A heading is the station's name, and perhaps a unit. */
static bool is_headed(const char *heading, const char *name) {
    short_word word = lowered(name);
    replace_marks(word.text, "_", ' ');
    return is_same_name(heading, name) ||
           swi_read_heading(heading, &(column_quantity){.names = {word.text}}).match ==
               MATCH_BY_NAME;
}

static swe_status find_named(const csv_table *table, const time_columns *clock, const char *name,
                             size_t *column) {
    *column = NO_COLUMN;
    const char *heading = table->header.cells;
    for (size_t k = 0; k < table->header.used; k++, heading = cell_after(heading)) {
        if (k == clock->time || k == clock->date || !is_headed(heading, name)) continue;
        if (*column != NO_COLUMN)
            return BAD_HEADER(table, "two columns are named for the station '%.60s'", name);
        *column = k;
    }
    if (*column != NO_COLUMN) return SWE_OK;
    return BAD_HEADER(table, "no column is named for the station '%.60s'", name);
}

static swe_status find_columns(csv_table *table, const time_columns *clock,
                               const station_list *list, size_t *columns) {
    const size_t count = list->places.count / 2;
    for (size_t k = 0; k < list->names.count; k++)
        TRY(find_named(table, clock, list->names.names[k], &columns[k]));
    /* The ending of a name such as "Pier D" is no unit. */
    for (size_t k = 0; k < list->names.count; k++) {
        char *heading = (char *)swi_record_cell(&table->header, columns[k]);
        if (is_same_name(heading, list->names.names[k]) &&
            *swi_read_heading(heading, &(column_quantity){0}).unit.text)
            replace_marks(heading, " _/,([", '-');
    }
    if (list->names.count > 0) return SWE_OK;
    size_t found = 0;
    const char *heading = table->header.cells;
    for (size_t k = 0; k < table->header.used; k++, heading = cell_after(heading))
        if (*heading && k != clock->time && k != clock->date && found++ < count)
            columns[found - 1] = k;
    if (found == count) return SWE_OK;
    return BAD_HEADER(table, "there are %zu stations, but %zu columns of levels", count, found);
}

/* Each of the rows gets a value for each station. */
static swe_status read_levels(const char *path, const station_list *list, series_rows *rows) {
    const size_t count = list->places.count / 2;
    SCOPED_TABLE(table);
    time_columns clock;
    TRY(swi_series_table_read(path, &table, &clock, rows));
    SCRATCH(size_t, columns, count);
    TRY(find_columns(&table, &clock, list, columns));
    SCOPED double *column = take_over(&rows->values);
    rows->values = swi_allocate(rows->count, count * sizeof(double));
    if (!rows->values) return SWE_NO_MEMORY;
    const column_quantity level = {DISTANCE, .is_gauged = true, .is_in_series = true,
                                   .names = {"station's level"}};
    for (size_t k = 0; k < count; k++) {
        TRY(swi_column_numbers(&table, columns[k], &level, column));
        for (size_t row = 0; row < rows->count; row++) rows->values[row * count + k] = column[row];
    }
    return SWE_OK;
}

swe_status swi_case_set_stations(case_builder *builder, const case_section *section,
                                 const char *name, const char *type) {
    const case_entry *stations = swi_section_entry(section, "stations"),
                     *value = swi_section_entry(section, "value");
    if (has_channel(builder)) return BAD_ENTRY(stations, "only a mesh in 2D has stations");
    SCOPED_BY(free_stations) station_list list = {0};
    TRY(read_stations(builder, stations, &list));
    const size_t count = list.places.count / 2;
    SCOPED_BY(swi_series_rows_release) series_rows rows = {0};
    if (swi_entry_names_file(value)) {
        TRY(for_entry(value, read_levels(value->path, &list, &rows)));
        TRY(swi_case_place_series(builder, value, &rows));
    } else {
        TRY(swi_series_rows_allocate(&rows, count));
        rows.count = 1;
        TRY(swi_entry_numbers(value, "a level for each station", rows.values, count));
    }
    return for_entry(
        stations, swe_stepper_set_boundary_stations(builder->stepper, name, type, list.places.items,
                                                    count, rows.times, rows.values, rows.count));
}
