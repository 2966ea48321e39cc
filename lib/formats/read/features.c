/* The features of a vector file, as a provider gives them, brought into one coordinate system. */
#include "formats/read/features.h"

#include "core/fpmode.h"
#include "core/letters.h"
#include "core/name_table.h"
#include "formats/read/text.h"
#include "formats/reproject.h"

#include <math.h>
#include <stdio.h>

#define NO_VALUE SIZE_MAX

typedef struct {
    int32_t geometry;
    bool has_heights;
    size_t first, count; /* of its pairs */
} feature;

struct swe_features {
    char *path, *layer, *where, *crs;
    map_crs stated;   /* by the file */
    name_table names; /* of the attributes */
    LIST_OF(feature) all;
    LIST_OF(plane_xy) points;
    LIST_OF(double) heights; /* one for each pair */
    LIST_OF(size_t) values;  /* for each feature and attribute: its place in `text`, or NO_VALUE */
    LIST_OF(char) text;
    size_t other_holders; /* only where a list of providers keeps them */
};

void swe_features_release(swe_features *features) {
    if (!features || features->other_holders-- > 0) return;
    free(features->path);
    free(features->layer);
    free(features->where);
    free(features->crs);
    swi_name_table_free(&features->names);
    free(features->all.items);
    free(features->points.items);
    free(features->heights.items);
    free(features->values.items);
    free(features->text.items);
    free(features);
}

/* NULL and the empty text are both kept as NULL. */
static swe_status keep_text(char **kept, const char *text) {
    free_pointer_at((void *)kept);
    if (!text || !*text) return SWE_OK;
    *kept = swi_duplicate_text(text);
    return *kept ? SWE_OK : SWE_NO_MEMORY;
}

static swe_status add_pair(swe_features *f, double x, double y, double height) {
    APPEND(f->points, ((plane_xy){x, y}));
    APPEND(f->heights, height);
    return SWE_OK;
}

/* Drops the parts that have too few points to be a line or a ring, and so any spare break. */
static swe_status add_shape(swe_features *f, const swe_feature_request *given) {
    const size_t first = f->heights.count, pairs = given->shape ? given->shape_count / 2 : 0;
    const double *n = given->shape;
    if (given->geometry < SWE_NO_GEOMETRY || given->geometry > SWE_POLYGONS)
        return BAD_FEATURE(f, f->all.count, "its kind of geometry is not known");
    const size_t least = (size_t)given->geometry; /* 1 for points, 2 for a line, 3 for a ring */
    for (size_t k = 0, end = 0; least > 0 && k < pairs; k = ++end) {
        while (end < pairs && !(isnan(n[2 * end]) && isnan(n[2 * end + 1]))) end++;
        if (end - k < least) continue;
        if (f->heights.count > first) TRY(add_pair(f, NAN, NAN, NAN));
        for (; k < end; k++) {
            if (!isfinite(n[2 * k]) || !isfinite(n[2 * k + 1]))
                return BAD_FEATURE(f, f->all.count, "it has a coordinate that is not finite");
            TRY(add_pair(f, n[2 * k], n[2 * k + 1], given->heights ? given->heights[k] : NAN));
        }
    }
    const size_t count = f->heights.count - first;
    APPEND(f->all, ((feature){count ? given->geometry : SWE_NO_GEOMETRY, count && given->heights,
                              first, count}));
    return SWE_OK;
}

static swe_status add_values(swe_features *f, const char *const *values) {
    for (size_t k = 0; k < f->names.count; k++) {
        const char *value = values ? values[k] : NULL;
        APPEND(f->values, value ? f->text.count : NO_VALUE);
        if (!value) continue;
        const size_t size = strlen(value) + 1;
        RESERVE(f->text.items, f->text.capacity, f->text.count + size);
        memcpy(f->text.items + f->text.count, value, size);
        f->text.count += size;
    }
    return SWE_OK;
}

static swe_status read_all(swe_features *f, const provider *by, swe_feature_request *request) {
    TRY(keep_text(&f->crs, request->crs));
    f->stated = swi_crs_parse(f->crs ? f->crs : "");
    f->names.ignores_case = true;
    for (size_t k = 0; k < request->attribute_count; k++)
        TRY(swi_name_table_add(&f->names, request->names[k]));
    for (;;) {
        *request = (swe_feature_request){
            .path = f->path, .layer = f->layer, .where = f->where, .file = request->file};
        TRY(ASK(by, read_feature, request, f->path));
        if (request->has_ended) break;
        TRY(add_shape(f, request));
        TRY(add_values(f, request->attributes));
    }
    if (f->all.count > 0) return SWE_OK;
    if (f->where) return BAD_FILE(f->path, "no feature has %.300s", f->where);
    return BAD_FILE(f->path, "it has no features");
}

static swe_status read_file(swe_features *f, const swe_formats *formats) {
    const file_kind kind = swi_file_facts(f->path).kind;
    if (kind != ORDINARY_FILE && kind != FOLDER)
        return FAIL(SWE_FILE_ERROR, "cannot open %.400s: %s", f->path,
                    kind == NO_FILE ? "there is no such file" : "it is not an ordinary file");
    swe_feature_request request = {.path = f->path, .layer = f->layer, .where = f->where};
    const provider *by = NULL;
    swe_status status = SWE_OK;
    ASK_EACH(status, by, formats, open_features, &request, f->path);
    TRY(status);
    status = read_all(f, by, &request);
    CALL_SLOT(by, close_features, &request); /* which cannot lose anything */
    return status;
}

/* Such a system says only that lengths are in metres, and has no place on the Earth. */
static bool is_local(const char *crs) {
    return after_prefix(skip_blanks(crs), "LOCAL_CS") || after_prefix(skip_blanks(crs), "ENGCRS");
}

static swe_status reproject(swe_features *f, const swe_formats *formats, const char *crs) {
    if (!f->crs || is_local(f->crs) || is_local(crs)) return SWE_OK;
    plane_xy *points = f->points.items;
    size_t failed = 0, index = 0;
    TRY(swi_reproject_all(formats, f->path, f->crs, crs, points, f->points.count, &failed));
    if (failed == f->points.count) return SWE_OK;
    while (f->all.items[index].first + f->all.items[index].count <= failed) index++;
    return BAD_FEATURE(f, index,
                       "(%.10g, %.10g) cannot be brought into the model's coordinate system; check "
                       "the one that the file states. GeoJSON that states none is in degrees",
                       points[failed].x, points[failed].y);
}

static swe_status read_features(const swe_formats *formats, const char *path, const char *layer,
                                const char *where, const char *crs, swe_features **features) {
    SCOPED_FEATURES *made = swi_allocate(1, sizeof *made);
    if (made) made->path = swi_duplicate_text(path);
    if (!made || !made->path) return SWE_NO_MEMORY;
    TRY(keep_text(&made->layer, layer));
    TRY(keep_text(&made->where, where));
    TRY(read_file(made, formats));
    if (crs && *crs) {
        TRY(reproject(made, formats, crs));
        TRY(keep_text(&made->crs, crs));
    }
    *features = take_over((void *)&made);
    return SWE_OK;
}

static void release_kept(void *features) { swe_features_release(features); }

static const char *or_empty(const char *text) { return text ? text : ""; }

swe_status swe_features_read(const swe_formats *formats, const char *path, const char *layer,
                             const char *where, const char *crs, swe_features **features) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(features);
    const size_t room = strlen(path) + strlen(or_empty(layer)) + strlen(or_empty(where)) +
                        strlen(or_empty(crs)) + sizeof "\n\n\n";
    SCRATCH(char, key, room);
    (void)snprintf(key, room, "%s\n%s\n%s\n%s", path, or_empty(layer), or_empty(where),
                   or_empty(crs));
    swe_features *kept = swi_formats_recall(formats, key);
    if (!kept && !swi_formats_have_room(formats))
        return read_features(formats, path, layer, where, crs, features);
    if (!kept) {
        SCOPED_FEATURES *made = NULL;
        TRY(read_features(formats, path, layer, where, crs, &made));
        TRY(swi_formats_keep(formats, key, made, release_kept));
        kept = take_over((void *)&made);
    }
    kept->other_holders++;
    *features = kept;
    return SWE_OK;
}

size_t swe_features_count(const swe_features *features) {
    return features ? features->all.count : 0;
}

const char *swe_features_crs(const swe_features *features) {
    return features ? features->crs : NULL;
}

map_crs swi_features_stated_crs(const swe_features *features) { return features->stated; }

static swe_status check_index(const swe_features *features, size_t index) {
    if (index < features->all.count) return SWE_OK;
    return FAIL(SWE_INVALID, "there is no feature of index %zu among the %zu of %.400s", index,
                features->all.count, features->path);
}

swe_status swe_features_get_shape(const swe_features *features, size_t index, int32_t *geometry,
                                  const double **shape, size_t *count, const double **heights) {
    REQUIRE(features);
    TRY(check_index(features, index));
    const feature *one = &features->all.items[index];
    if (geometry) *geometry = one->geometry;
    if (shape) *shape = one->count ? &features->points.items[one->first].x : NULL;
    if (count) *count = 2 * one->count;
    if (heights) *heights = one->has_heights ? features->heights.items + one->first : NULL;
    return SWE_OK;
}

const char *swe_features_attribute_name(const swe_features *features, size_t index) {
    return features && index < features->names.count ? features->names.names[index] : NULL;
}

/* GeoJSON may have both "n" and "N", so the very spelling comes first. */
size_t swi_features_look_for(const swe_features *features, const char *attribute) {
    for (size_t k = 0; k < features->names.count; k++)
        if (strcmp(features->names.names[k], attribute) == 0) return k;
    return swi_name_table_place(&features->names, attribute);
}

swe_status swi_features_find(const swe_features *features, const char *attribute, size_t *column) {
    *column = swi_features_look_for(features, attribute);
    if (*column != SIZE_MAX) return SWE_OK;
    const swe_status status = swi_name_table_find(&features->names, "attribute", attribute, column);
    swi_blame_line(features->path, 0);
    return status;
}

static const char *value_of(const swe_features *features, size_t index, size_t column) {
    const size_t place = features->values.items[index * features->names.count + column];
    return place == NO_VALUE ? NULL : features->text.items + place;
}

swe_status swe_features_get_attribute(const swe_features *features, size_t index,
                                      const char *attribute, const char **text) {
    REQUIRE(features);
    REQUIRE(attribute);
    REQUIRE(text);
    size_t column = 0;
    TRY(check_index(features, index));
    TRY(swi_features_find(features, attribute, &column));
    *text = value_of(features, index, column);
    return SWE_OK;
}

swe_status swi_feature_text(const swe_features *features, size_t index, size_t column,
                            char **text) {
    SCOPED char *copy = NULL;
    TRY(keep_text(&copy, value_of(features, index, column)));
    for (char *at = copy; at && *at; at++)
        if ((uint8_t)*at < ' ' || *at == '\x7f') *at = ' ';
    *text = NULL;
    return keep_text(text, copy ? trim(copy) : NULL);
}

void swi_blame_feature(const swe_features *features, size_t index) {
    const char *layer = features->layer, *where = features->where;
    swi_set_message("%.400s%s%.60s, feature %zu%s%.100s: %s", features->path,
                    layer ? ", layer " : "", layer ? layer : "", index + 1,
                    where ? " of those with " : "", where ? where : "", swe_error_message());
}

const char *swi_geometry_name(int32_t geometry) {
    static const char *const names[] = {"no geometry", "a point", "a line", "a polygon"};
    return names[geometry];
}
