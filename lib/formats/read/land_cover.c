/* A field from the classes of land cover, in a raster or in polygons, and a table of materials. */
#include "formats/read/land_cover.h"

#include "core/fpmode.h"
#include "formats/read/features.h"
#include "formats/read/text.h"
#include "formats/view.h"

#include <math.h>
#include <stdio.h>

enum { MOST_LISTED = 40 };

void swi_cover_reader_free(cover_reader *reader) {
    swi_materials_free(&reader->materials);
    free(reader->codes);
    free(reader->active);
    swi_name_table_free(&reader->words);
    swi_name_table_free(&reader->unknown);
}

typedef struct {
    char text[300];
} name_list;

static name_list list_of(const name_table *names) {
    name_list list = {""};
    for (size_t k = 0, used = 0; k < names->count; k++, used = strlen(list.text)) {
        const bool is_cut = k == MOST_LISTED || used > sizeof list.text - 80;
        (void)snprintf(list.text + used, sizeof list.text - used, "%s%.60s", k ? ", " : "",
                       is_cut ? "..." : names->names[k]);
        if (is_cut) break;
    }
    return list;
}

/* A polygon without a class is passed over. `cells` has room for them all. */
static swe_status paint_polygon(cover_reader *reader, const swe_features *features, size_t index,
                                size_t column, size_t *cells) {
    int32_t geometry = SWE_NO_GEOMETRY;
    const double *shape = NULL;
    size_t count = 0, found = 0;
    TRY(swe_features_get_shape(features, index, &geometry, &shape, &count, NULL));
    if (geometry == SWE_NO_GEOMETRY) return SWE_OK;
    if (geometry != SWE_POLYGONS)
        return BAD_FEATURE(features, index, "it is %s, but land cover needs polygons",
                           swi_geometry_name(geometry));
    SCOPED char *text = NULL;
    TRY(swi_feature_text(features, index, column, &text));
    if (!text) return SWE_OK;
    number_text room;
    const char *word = spell_class(text, &room);
    if (!swi_name_table_has(&reader->words, word)) TRY(swi_name_table_add(&reader->words, word));
    const double code = (double)swi_name_table_place(&reader->words, word);
    TRY(swe_mesh_select(reader->mesh, "polygon", shape, count, cells,
                        swe_mesh_cell_count(reader->mesh), &found));
    for (size_t k = 0; k < found; k++) reader->codes[cells[k]] = code;
    return SWE_OK;
}

static swe_status paint_polygons(cover_reader *reader) {
    const swe_land_cover *cover = &reader->cover;
    const size_t cell_count = swe_mesh_cell_count(reader->mesh);
    SCOPED_FEATURES *features = NULL;
    size_t column = 0;
    TRY(swe_features_read(reader->formats, cover->path, cover->layer, cover->where,
                          swe_mesh_crs(reader->mesh), &features));
    TRY(swi_features_find(features, cover->attribute, &column));
    SCRATCH(size_t, cells, cell_count);
    for (size_t cell = 0; cell < cell_count; cell++) reader->codes[cell] = NAN;
    for (size_t index = 0; index < swe_features_count(features); index++)
        TRY(paint_polygon(reader, features, index, column, cells));
    if (reader->words.count > 0) return SWE_OK;
    return BAD_FILE(cover->path, "no polygon has a value of '%.60s'", cover->attribute);
}

/* A file that is no raster may be polygons whose attribute was not named. */
static swe_status sample_raster(cover_reader *reader) {
    const swe_land_cover *cover = &reader->cover;
    const swe_status status =
        cover->layer || cover->where
            ? BAD_FILE(cover->path, "a raster of classes takes no 'layer' or 'where'")
            : swe_raster_sample(reader->formats, cover->path, reader->mesh, "class", reader->codes,
                                swe_mesh_cell_count(reader->mesh));
    if (status == SWE_OK || status == SWE_NO_MEMORY) return status;
    char message[MESSAGE_CAPACITY];
    (void)snprintf(message, sizeof message, "%s", swe_error_message());
    SCOPED_FEATURES *features = NULL;
    const swe_status as_polygons = swe_features_read(reader->formats, cover->path, cover->layer,
                                                     cover->where, NULL, &features);
    /* These say that it has layers, but that the choice among them is at fault. */
    if (as_polygons == SWE_INVALID || as_polygons == SWE_UNKNOWN_NAME) return as_polygons;
    if (as_polygons != SWE_OK) return FAIL(status, "%s", message);
    for (size_t k = 0; swe_features_attribute_name(features, k); k++)
        TRY(swi_name_table_add(&reader->words, swe_features_attribute_name(features, k)));
    return BAD_FILE(cover->path,
                    "polygons need the attribute that holds their class, which a case gives as "
                    "'land_cover_attribute'. They have: %s",
                    reader->words.count ? list_of(&reader->words).text : "none");
}

static swe_status check_overlaps(const cover_reader *reader) {
    uint64_t covered = 0;
    for (size_t cell = swe_mesh_cell_count(reader->mesh); cell-- > 0 && !covered;)
        covered = !isnan(reader->codes[cell]);
    TRY(swi_team_count(swe_mesh_team(reader->mesh), &covered));
    if (covered || is_window(reader->mesh)) return SWE_OK;
    return BAD_FILE(reader->cover.path,
                    "it does not overlap the model, and gives no cell a class%s",
                    swi_crs_advice(reader->mesh));
}

/* A class that the materials lack is noted, and gets SIZE_MAX. */
static swe_status find_row(cover_reader *reader, double code, size_t *row) {
    const name_table *classes = &reader->materials.classes;
    number_text room = swi_format_number(code + 0.0);
    /* A raster of floats holds the class 1.1 as 1.10000002. */
    if (code != floor(code) && !swi_name_table_has(classes, room.text))
        room = swi_format_rounded(code, 7);
    const char *name = reader->cover.attribute ? reader->words.names[(size_t)code] : room.text;
    *row = swi_name_table_place(classes, name);
    if (*row != SIZE_MAX || swi_name_table_has(&reader->unknown, name)) return SWE_OK;
    return swi_name_table_add(&reader->unknown, name);
}

static swe_status value_in_row(const cover_reader *reader, size_t row, double *value) {
    const double own = reader->materials.values[row];
    if (!isnan(own)) *value = own;
    if (!isnan(own) || reader->takes_blanks) return SWE_OK;
    return BAD_LINE(reader->cover.materials, reader->materials.lines[row],
                    "the class '%.60s' is in the model, but has no %s; give it one",
                    reader->materials.classes.names[row], reader->column);
}

static swe_status find_default(const cover_reader *reader, size_t *row) {
    if (!reader->cover.default_class) return SWE_OK;
    number_text room;
    *row = swi_name_table_place(&reader->materials.classes,
                                spell_class(reader->cover.default_class, &room));
    if (*row != SIZE_MAX) return SWE_OK;
    return BAD_FILE(reader->cover.materials,
                    "it lacks the default class '%.60s'. Its classes are: %s",
                    reader->cover.default_class, list_of(&reader->materials.classes).text);
}

static swe_status read_classes(cover_reader *reader) {
    swi_name_table_free(&reader->words);
    reader->words = (name_table){.ignores_case = true};
    if (!reader->codes) MAKE_ARRAY(reader->codes, swe_mesh_cell_count(reader->mesh));
    if (!reader->active) reader->active = swi_view_field(reader->mesh, "active");
    if (!reader->active) return SWE_NO_MEMORY;
    TRY(reader->cover.attribute ? paint_polygons(reader) : sample_raster(reader));
    return check_overlaps(reader);
}

static swe_status read_materials(cover_reader *reader) {
    const column_quantity *held = swi_named_quantity(reader->column);
    if (!held)
        return FAIL(SWE_UNKNOWN_NAME, "the unit of a column '%.60s' is not known", reader->column);
    swi_materials_free(&reader->materials);
    reader->materials = (material_column){0};
    return swi_materials_read(reader->cover.materials, reader->cover.attribute,
                              (material_request){held, reader->words_held, reader->soil_group},
                              &reader->materials);
}

swe_status swi_land_cover_lay(cover_reader *reader, const swe_land_cover *cover,
                              const size_t *cells, size_t count, double *values) {
    if (mesh_is(reader->mesh, "channel")) return FAIL(SWE_INVALID, "land cover needs a mesh in 2D");
    const swe_land_cover old = reader->cover;
    const bool has_classes =
        is_same_text(old.path, cover->path) && is_same_text(old.attribute, cover->attribute) &&
        is_same_text(old.layer, cover->layer) && is_same_text(old.where, cover->where);
    reader->cover = *cover;
    size_t default_row = SIZE_MAX, row = SIZE_MAX;
    if (!has_classes || !is_same_text(old.materials, cover->materials)) TRY(read_materials(reader));
    TRY(find_default(reader, &default_row));
    if (!has_classes) TRY(read_classes(reader));

    double last = NAN;
    for (size_t k = 0; k < count && reader->unknown.count <= MOST_LISTED; k++) {
        const size_t cell = cells ? cells[k] : k;
        const double code = reader->codes[cell];
        if (reader->active[cell] == 0) continue;
        if (!isnan(code) && code != last) TRY(find_row(reader, last = code, &row));
        const size_t own_row = isnan(code) ? default_row : row;
        if (own_row != SIZE_MAX) TRY(value_in_row(reader, own_row, &values[cell]));
    }
    if (reader->unknown.count == 0) return SWE_OK;
    return BAD_FILE(cover->materials,
                    "it lacks the class%s %s, which %.200s has. Its classes are: %s",
                    reader->unknown.count > 1 ? "es" : "", list_of(&reader->unknown).text,
                    swi_file_name(cover->path), list_of(&reader->materials.classes).text);
}

swe_status swe_land_cover_read(const swe_formats *formats, const swe_land_cover *cover,
                               const swe_mesh *mesh, const char *column, double *values,
                               size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(cover);
    REQUIRE(mesh);
    REQUIRE(column);
    REQUIRE(values);
    if (cover->size < offsetof(swe_land_cover, materials) + sizeof cover->materials)
        return FAIL(SWE_INVALID, "land cover needs its size");
    REQUIRE(cover->path);
    REQUIRE(cover->materials);
    TRY(swi_view_check_count(cover->path, mesh, count));
    SCOPED double *field = swi_view_field(mesh, "active");
    if (!field) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < count; cell++) field[cell] = field[cell] != 0 ? NAN : 0;
    SCOPED_BY(swi_cover_reader_free) cover_reader reader = {formats, mesh, .column = column};
    TRY(swi_land_cover_lay(&reader, cover, NULL, count, field));
    for (size_t cell = 0; cell < count; cell++)
        if (isnan(field[cell]))
            return BAD_FILE(cover->path, "it gives no class to %s; give a default class",
                            swi_view_cell_name(mesh, cell).text);
    memcpy(values, field, count * sizeof *values);
    return SWE_OK;
}
