/* Features. A layer is read whole when it is opened, so that a worker is woken only once. */
#include "slots.h"

#include <ogr_api.h>

#include <sys/stat.h>

typedef struct feature {
    struct feature *next;
    int32_t geometry;
    bool has_heights;
    size_t pairs;
    char **attributes;
    double numbers[]; /* the pairs, and then the heights */
} feature;

typedef struct {
    char *crs, **names;
    size_t attribute_count;
    feature *given; /* the last that was read; at first a blank. The rest follow it */
} layer_copy;

static void drop_given(layer_copy *copy) {
    feature *old = copy->given;
    copy->given = old->next;
    for (size_t k = 0; old->attributes && k < copy->attribute_count; k++) free(old->attributes[k]);
    free(old->attributes);
    free(old);
}

static void free_copy_at(layer_copy **copy) {
    if (!*copy) return;
    while ((*copy)->given) drop_given(*copy);
    CSLDestroy((*copy)->names);
    free((*copy)->crs);
    free(*copy);
}

/* Text of no stated encoding that is not UTF-8 is taken for Windows-1252. */
static char *in_utf8(const char *text) {
    return CPLIsUTF8(text, -1) ? CPLStrdup(text) : CPLRecode(text, "CP1252", CPL_ENC_UTF8);
}

static char *copy_attribute(OGRFeatureH source, int index) {
    if (!OGR_F_IsFieldSetAndNotNull(source, index)) return NULL;
    if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(source, index)) != OFTReal)
        return in_utf8(OGR_F_GetFieldAsString(source, index));
    const double number = OGR_F_GetFieldAsDouble(source, index);
    if (isnan(number)) return NULL;
    char text[320];
    (void)snprintf(text, sizeof text, "%.0f", number);
    for (int digits = 15; digits <= 17 && strtod(text, NULL) != number; digits++)
        (void)snprintf(text, sizeof text, "%.*g", digits, number);
    return CPLStrdup(text);
}

/* Counts the pairs of the parts that have this dimension, and with `to` copies them. A collection
 * may also have parts of a lower dimension, as an intersection leaves, which are dropped. */
/* NOLINTNEXTLINE(misc-no-recursion): GDAL limits the depth */
static size_t add_parts(OGRGeometryH geometry, int dimension, size_t pairs, feature *to) {
    const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (OGR_G_IsEmpty(geometry) || OGR_G_GetDimension(geometry) < dimension) return pairs;
    if (type != wkbPoint && type != wkbLineString) {
        const bool has_rings = OGR_GT_IsSubClassOf(type, wkbPolygon);
        for (int k = 0; k < OGR_G_GetGeometryCount(geometry); k++)
            pairs =
                add_parts(OGR_G_GetGeometryRef(geometry, k), has_rings ? 1 : dimension, pairs, to);
        return pairs;
    }
    const size_t first = pairs ? pairs + 1 : 0;
    if (to) {
        double *shape = to->numbers, *heights = shape + 2 * to->pairs;
        if (pairs) shape[2 * pairs] = shape[2 * pairs + 1] = heights[pairs] = NAN;
        OGR_G_GetPoints(geometry, shape + 2 * first, 2 * sizeof *shape, shape + 2 * first + 1,
                        2 * sizeof *shape, heights + first, sizeof *heights);
    }
    return first + (size_t)OGR_G_GetPointCount(geometry);
}

/* NULL if memory runs out. */
static feature *copy_feature(OGRFeatureH source, size_t attribute_count) {
    OGRGeometryH geometry = OGR_F_GetGeometryRef(source);
    OGRGeometryH straight = geometry && OGR_G_HasCurveGeometry(geometry, false)
                                ? OGR_G_GetLinearGeometry(geometry, 1, NULL) /* degree of arc */
                                : NULL;
    if (straight) geometry = straight;
    const int dimension = geometry ? OGR_G_GetDimension(geometry) : 0;
    const size_t pairs = geometry ? add_parts(geometry, dimension, 0, NULL) : 0;
    SCOPED feature *made = swi_gdal_allocate(1, sizeof *made + 3 * pairs * sizeof(double));
    if (made && pairs) {
        made->geometry = SWE_POINTS + dimension;
        made->has_heights = OGR_G_Is3D(geometry);
        made->pairs = pairs;
        add_parts(geometry, dimension, 0, made);
    }
    OGR_G_DestroyGeometry(straight);
    if (!made || !(made->attributes = swi_gdal_allocate(attribute_count + 1, sizeof(char *))))
        return NULL;
    for (size_t k = 0; k < attribute_count; k++)
        made->attributes[k] = copy_attribute(source, (int)k);
    return take_over(&made);
}

static swe_status copy_features(OGRLayerH layer, layer_copy *copy) {
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    copy->attribute_count = (size_t)OGR_FD_GetFieldCount(fields);
    for (int k = 0; k < OGR_FD_GetFieldCount(fields); k++) {
        SCOPED char *name = in_utf8(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, k)));
        copy->names = CSLAddString(copy->names, name);
    }
    feature *last = copy->given = swi_gdal_allocate(1, sizeof *last);
    OGR_L_ResetReading(layer);
    for (OGRFeatureH next = NULL;
         last && !*swi_gdal_error() && (next = OGR_L_GetNextFeature(layer)); OGR_F_Destroy(next))
        last = last->next = copy_feature(next, copy->attribute_count);
    return last ? SWE_OK : SWE_NO_MEMORY;
}

static swe_status choose_layer(GDALDatasetH dataset, const char *name, OGRLayerH *chosen) {
    listing names = {""};
    int count = 0;
    for (int k = 0; k < GDALDatasetGetLayerCount(dataset); k++) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, k);
        if (!layer || OGR_L_GetGeomType(layer) == wkbNone) continue;
        swi_gdal_list(&names, OGR_L_GetName(layer));
        *chosen = layer;
        count++;
    }
    TRY(swi_gdal_check(SWE_BAD_FILE, UNREADABLE));
    if (count == 0) return REFUSE(SWE_BAD_FILE, "it has no layer with geometry");
    if (name && !(*chosen = GDALDatasetGetLayerByName(dataset, name)))
        return REFUSE(SWE_UNKNOWN_NAME, "it has no layer '%.100s', but only %s", name, names.text);
    if (!name && count > 1)
        return REFUSE(SWE_INVALID, "it has %d layers, so choose one with 'layer': %s", count,
                      names.text);
    return SWE_OK;
}

static bool has_part(const char *path, const char *lower, const char *upper) {
    VSIStatBufL facts;
    return VSIStatL(CPLResetExtension(path, lower), &facts) == 0 ||
           VSIStatL(CPLResetExtension(path, upper), &facts) == 0;
}

/* GDAL passes over a table or a coordinate system that it cannot read. */
static swe_status check_shapefile(GDALDatasetH dataset, OGRLayerH layer) {
    const char *place = GDALGetDescription(dataset), *name = OGR_L_GetName(layer);
    VSIStatBufL facts;
    const bool is_folder = VSIStatL(place, &facts) == 0 && VSI_ISDIR(facts.st_mode);
    SCOPED char *path = CPLStrdup(is_folder ? CPLFormFilename(place, name, "shp") : place);
    if (OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer)) == 0)
        return REFUSE(SWE_BAD_FILE, "%s.dbf, which holds its attributes, is %s", name,
                      has_part(path, "dbf", "DBF") ? "damaged" : "missing");
    if (!OGR_L_GetSpatialRef(layer) && has_part(path, "prj", "PRJ"))
        return REFUSE(SWE_BAD_FILE, "%s.prj holds no coordinate system that GDAL knows", name);
    return SWE_OK;
}

static bool is_all_utf8(OGRLayerH layer) {
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    const char *ignored[] = {"OGR_GEOMETRY", NULL};
    OGR_L_SetIgnoredFields(layer, ignored);
    bool is_utf8 = true;
    for (OGRFeatureH next = NULL; is_utf8 && (next = OGR_L_GetNextFeature(layer));
         OGR_F_Destroy(next))
        for (int k = 0; k < OGR_FD_GetFieldCount(fields); k++) {
            OGRFieldDefnH field = OGR_FD_GetFieldDefn(fields, k);
            is_utf8 &= CPLIsUTF8(OGR_Fld_GetNameRef(field), -1) &&
                       (OGR_Fld_GetType(field) != OFTString ||
                        CPLIsUTF8(OGR_F_GetFieldAsString(next, k), -1));
        }
    OGR_L_SetIgnoredFields(layer, NULL);
    return is_utf8;
}

static swe_status open_layer(const swe_feature_request *request, const char *option,
                             GDALDatasetH *dataset, OGRLayerH *layer) {
    const char *const options[] = {option, NULL};
    close_dataset_at(dataset);
    TRY(swi_gdal_open(request->path, GDAL_OF_VECTOR, options, dataset));
    return choose_layer(*dataset, request->layer, layer);
}

/* Without a .cpg file, a table that states no code page or only "ANSI" is in UTF-8 or Windows-1252.
 * GDAL must be told which, to compare its text with that of a condition. */
static swe_status detect_encoding(const swe_feature_request *request, GDALDatasetH *dataset,
                                  OGRLayerH *layer) {
    const char *stated = GDALGetMetadataItem(*layer, "ENCODING_FROM_LDID", "SHAPEFILE");
    if (GDALGetMetadataItem(*layer, "ENCODING_FROM_CPG", "SHAPEFILE") ||
        (stated && !EQUAL(stated, CPL_ENC_ISO8859_1)))
        return SWE_OK;
    TRY(open_layer(request, "ENCODING=", dataset, layer));
    return is_all_utf8(*layer) ? SWE_OK : open_layer(request, "ENCODING=CP1252", dataset, layer);
}

/* SQLite takes an unknown name in double quotes for text, so a slip could pick every feature. */
static swe_status check_quoted_names(OGRLayerH layer, const char *where) {
    for (const char *at = where, *end = NULL;
         (at = strpbrk(at, "'\"")) && (end = strchr(at + 1, *at)); at = end + 1) {
        char name[256];
        (void)snprintf(name, sizeof name, "%.*s", (int)(end - at - 1), at + 1);
        if (*at == '"' && OGR_L_FindFieldIndex(layer, name, true) < 0 && !EQUAL(name, "fid") &&
            !EQUAL(name, OGR_L_GetFIDColumn(layer)) && !EQUAL(name, OGR_L_GetGeometryColumn(layer)))
            return REFUSE(SWE_INVALID,
                          "'where' names \"%s\", which is no attribute. Text takes single quotes",
                          name);
    }
    return SWE_OK;
}

static swe_status explain_condition(OGRLayerH layer) {
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    listing names = {""};
    for (int k = 0; k < OGR_FD_GetFieldCount(fields); k++)
        swi_gdal_list(&names, OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, k)));
    return REFUSE(SWE_INVALID, "'where' fails on the attributes %s: %.250s", names.text,
                  swi_gdal_error());
}

static swe_status choose_features(OGRLayerH layer, const char *where) {
    TRY(check_quoted_names(layer, where));
    if (OGR_L_SetAttributeFilter(layer, where) != OGRERR_NONE) return explain_condition(layer);
    /* A database looks at the condition only when it is read. */
    OGR_F_Destroy(OGR_L_GetNextFeature(layer));
    return strstr(swi_gdal_error(), where) ? explain_condition(layer) : SWE_OK;
}

swe_status swi_gdal_open_features(swe_feature_request *request) {
    DATASET dataset = NULL;
    OGRLayerH layer = NULL;
    TRY(open_layer(request, NULL, &dataset, &layer));
    if (swi_gdal_has_driver(dataset, "ESRI Shapefile")) {
        TRY(check_shapefile(dataset, layer));
        TRY(detect_encoding(request, &dataset, &layer));
    }
    if (request->where && *request->where) TRY(choose_features(layer, request->where));

    SCOPED_BY(free_copy_at) layer_copy *copy = swi_gdal_allocate(1, sizeof *copy);
    if (!copy) return SWE_NO_MEMORY;
    copy->crs = swi_gdal_text_of(OGR_L_GetSpatialRef(layer));
    TRY(copy_features(layer, copy));
    TRY(swi_gdal_check(SWE_BAD_FILE, UNREADABLE));
    request->crs = copy->crs;
    request->names = (const char *const *)copy->names;
    request->attribute_count = copy->attribute_count;
    request->file = take_over(&copy);
    return SWE_OK;
}

void swi_gdal_read_feature(void *data, swe_feature_request *request) {
    (void)data;
    layer_copy *copy = request->file;
    request->has_ended = !copy || !copy->given->next;
    if (!request->has_ended) {
        drop_given(copy);
        const feature *next = copy->given;
        request->geometry = next->geometry;
        request->shape = next->numbers;
        request->shape_count = 2 * next->pairs;
        request->heights = next->has_heights ? next->numbers + 2 * next->pairs : NULL;
        request->attributes = (const char *const *)next->attributes;
    }
    request->status = copy ? SWE_OK : SWE_INVALID;
}

void swi_gdal_close_features(void *data, swe_feature_request *request) {
    (void)data;
    layer_copy *copy = take_over(&request->file);
    free_copy_at(&copy);
    request->status = SWE_OK;
}
