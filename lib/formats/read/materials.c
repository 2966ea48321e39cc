#include "formats/read/materials.h"

#include "formats/read/column.h"
#include "formats/read/gaps.h"

#include <math.h>

static const column_quantity class_quantity = {.kind = NO_DIMENSION,
                                               .names = {"class", "land use", "land cover", "lulc",
                                                         "material", "class id", "material id",
                                                         "code", "grid code", "id"}};

void swi_materials_free(material_column *materials) {
    swi_name_table_free(&materials->classes);
    free(materials->values);
    free(materials->lines);
}

static const char *heading_of(const csv_table *table, size_t column) {
    return swi_record_cell(&table->header, column);
}

static bool is_number(const char *text) {
    return swi_parse_number(text, strlen(text), &(double){0});
}

/* A table that maps one set of classes to another has those of the map in its first column. */
static swe_status check_first_column(const csv_table *table, size_t classes) {
    bool differs = false;
    for (size_t row = 0; row < table->row_count; row++) {
        const char *first = table_cell(table, row, 0), *own = table_cell(table, row, classes);
        number_text rooms[2];
        if (!is_number(first) || !is_number(own)) return SWE_OK;
        differs |= !same_word(spell_class(first, &rooms[0]), spell_class(own, &rooms[1]));
    }
    if (!differs) return SWE_OK;
    return BAD_HEADER(table, "both '%.60s' and '%.60s' could be the class; name one 'class'",
                      heading_of(table, 0), heading_of(table, classes));
}

static size_t column_headed(const csv_table *table, const char *name) {
    const char *heading = table->header.cells;
    for (size_t k = 0; name && k < table->header.used; k++, heading = cell_after(heading))
        if (same_word(heading, name)) return k;
    return NO_COLUMN;
}

static swe_status find_classes(const csv_table *table, const char *attribute, size_t values,
                               size_t *column) {
    const bool has_class = column_headed(table, "class") != NO_COLUMN;
    *column = has_class ? NO_COLUMN : column_headed(table, attribute);
    if (*column != NO_COLUMN) return SWE_OK;
    TRY(swi_column_find_values(table, &class_quantity, (size_t[]){values, NO_COLUMN}, column));
    return has_class || values == 0 ? SWE_OK : check_first_column(table, *column);
}

static bool has_value(const char *cell) {
    double number = 0;
    return !is_any(cell, WORDS("", "-", "n/a", "na", "#n/a", "nan", "null")) &&
           !(swi_parse_number(cell, strlen(cell), &number) && swi_is_gap_code(number, false));
}

/* A class that no cell has may lack its value, so only the other rows are read as numbers. */
static swe_status read_values(const csv_table *table, size_t column, const column_quantity *held,
                              double *values) {
    SCRATCH(csv_record, rows, table->row_count);
    csv_table known = *table;
    known.rows = rows;
    known.row_count = 0;
    for (size_t row = 0; row < table->row_count; row++)
        if (has_value(table_cell(table, row, column))) rows[known.row_count++] = table->rows[row];
    if (known.row_count > 0) TRY(swi_column_numbers(&known, column, held, values));
    for (size_t row = table->row_count; row-- > 0;)
        values[row] = has_value(table_cell(table, row, column)) ? values[--known.row_count] : NAN;
    return SWE_OK;
}

static swe_status read_words(const csv_table *table, size_t column, material_request asked,
                             double *values) {
    for (size_t row = 0; row < table->row_count; row++) {
        size_t place = 0;
        const char *cell = table_cell(table, row, column);
        if (has_value(cell) &&
            swi_find_word(asked.held->names[0], cell, asked.words, &place) != SWE_OK)
            return BAD_ROW(table, row, "%s", swe_error_message());
        values[row] = has_value(cell) ? (double)place : NAN;
    }
    return SWE_OK;
}

swe_status swi_find_word(const char *what, const char *text, const char *const *words,
                         size_t *place) {
    short_word word = lowered(text);
    for (char *at = word.text; *at; at++)
        if (is_one_of(*at, " _/")) *at = '-';
    return swi_find_name(what, word.text, swi_name_in_array, words, place);
}

/* The header is found by the values' name, since classes that are words may look like one. */
static swe_status find_values(const char *path, const column_quantity *held, csv_table *table,
                              size_t *column) {
    TRY(swi_table_read(path, held, table));
    return swi_column_find(table, held, column);
}

/* Numbers too may head the groups, and then only the first line can be told to be the header. */
static swe_status find_group(const char *path, const char *group, csv_table *table,
                             size_t *column) {
    const short_word name = lowered(group);
    const column_quantity heading = {.names = {name.text}};
    TRY(is_number(group) ? swi_bare_table_read(path, table)
                         : swi_table_read(path, &heading, table));
    *column = column_headed(table, group);
    if (*column != NO_COLUMN && *column > 0) return SWE_OK;
    return BAD_HEADER(table, "no column is headed by the soil group '%.60s'", group);
}

bool swi_materials_have(const char *path, const char *quantity) {
    const column_quantity *held = swi_named_quantity(quantity);
    SCOPED_TABLE(table);
    if (swi_table_read(path, held, &table) != SWE_OK) return false;
    size_t column = NO_COLUMN;
    if (swi_column_look_for(&table, held, &column) != SWE_OK) return true; /* reading reports it */
    return column != NO_COLUMN;
}

swe_status swi_materials_read(const char *path, const char *attribute, material_request asked,
                              material_column *materials) {
    const column_quantity *held = asked.held;
    SCOPED_TABLE(table);
    size_t values = 0, classes = 0;
    TRY(asked.soil_group ? find_group(path, asked.soil_group, &table, &values)
                         : find_values(path, held, &table, &values));
    if (!asked.soil_group) TRY(find_classes(&table, attribute, values, &classes));
    MAKE_ARRAY(materials->values, table.row_count);
    MAKE_ARRAY(materials->lines, table.row_count);
    TRY(asked.words ? read_words(&table, values, asked, materials->values)
                    : read_values(&table, values, held, materials->values));
    materials->classes.ignores_case = true;
    for (size_t row = 0; row < table.row_count; row++) {
        number_text room;
        const char *name = spell_class(table_cell(&table, row, classes), &room);
        const size_t earlier = swi_name_table_place(&materials->classes, name);
        const double value = materials->values[row];
        if (!*name) continue;
        if (earlier == SIZE_MAX) {
            materials->values[materials->classes.count] = value;
            materials->lines[materials->classes.count] = table.rows[row].line;
            TRY(swi_name_table_add(&materials->classes, name));
        } else if (value != materials->values[earlier] && !isnan(value)) {
            return BAD_ROW(&table, row, "the class '%.60s' has another %s on line %zu", name,
                           held->names[0], materials->lines[earlier]);
        }
    }
    return SWE_OK;
}
