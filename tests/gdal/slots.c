#include "slots.h"

#include "core/error.h"

#include <gdal_utils.h>

#include <stdlib.h>
#include <sys/stat.h>

grid found;
char found_text[1 << 16];

swe_status outcome(swe_status status, const char *message) {
    return status == SWE_OK ? SWE_OK : FAIL(status, "%s", message);
}

void use_gdal(TCase *tests) {
    GDALAllRegister();
    use_scratch_folders(tests);
}

swe_status read_grid(const char *path) {
    free(found.values);
    found = (grid){.transform = {NAN, NAN, NAN, NAN, NAN, NAN}};
    swe_raster_request file = {.path = path, .transform = found.transform};
    TRY(CALL(open_raster, &file));
    found.columns = file.window_columns = file.columns;
    found.rows = file.window_rows = file.rows;
    CPLStrlcpy(found.crs, file.crs ? file.crs : "", sizeof found.crs);
    CPLStrlcpy(found.unit, file.unit ? file.unit : "", sizeof found.unit);
    found.values = file.values = CPLCalloc(file.columns * file.rows, sizeof(double));
    const swe_status status = CALL(read_raster, &file);
    OK(CALL(close_raster, &file));
    return status;
}

#define SAY(...) CPLStrlcat(found_text, CPLSPrintf(__VA_ARGS__), sizeof found_text)

static void say_feature(const swe_feature_request *file) {
    SAY("%d (", file->geometry);
    for (size_t k = 0; 2 * k < file->shape_count; k++) {
        const double *pair = file->shape + 2 * k;
        if (isnan(pair[0]) && isnan(pair[1])) {
            SAY(" | ");
            continue;
        }
        SAY("%s%.9g %.9g", k == 0 || isnan(pair[-1]) ? "" : ", ", pair[0], pair[1]);
        if (file->heights) SAY(" %g", file->heights[k]);
    }
    SAY(")");
    for (size_t k = 0; k < file->attribute_count; k++)
        SAY(" %s=%.100s", file->names[k], file->attributes[k] ? file->attributes[k] : "-");
    SAY("\n");
}

swe_status read_layer(const char *path, const char *layer, const char *where) {
    swe_feature_request file = {.path = path, .layer = layer, .where = where};
    found_text[0] = '\0';
    TRY(CALL(open_features, &file));
    CPLStrlcpy(found.crs, file.crs ? file.crs : "", sizeof found.crs);
    swe_status status = SWE_OK;
    while ((status = CALL(read_feature, &file)) == SWE_OK && !file.has_ended) say_feature(&file);
    OK(CALL(close_features, &file));
    return status;
}

GDALDatasetH make_tiff(const char *path, int columns, int rows, int bands, GDALDataType type) {
    GDALDatasetH file =
        GDALCreate(GDALGetDriverByName("GTiff"), path, columns, rows, bands, type, NULL);
    ck_assert_ptr_nonnull(file);
    GDALSetGeoTransform(file, (double[]){500000, 2, 0, 4000000, 0, -2});
    GDALSetProjection(file, "EPSG:32633");
    double *values = CPLCalloc((size_t)columns * (size_t)rows, sizeof *values);
    for (int k = 0; k < columns * rows; k++) values[k] = k + 1;
    for (int k = 1; k <= bands; k++)
        ck_assert(GDALRasterIO(GDALGetRasterBand(file, k), GF_Write, 0, 0, columns, rows, values,
                               columns, rows, GDT_Float64, 0, 0) == CE_None);
    CPLFree(values);
    return file;
}

const char *translate(const char *source, const char *path, const char *options) {
    char **words = CSLTokenizeString(options);
    GDALTranslateOptions *parsed = GDALTranslateOptionsNew(words, NULL);
    GDALDatasetH from = GDALOpen(source, GA_ReadOnly), to = GDALTranslate(path, from, parsed, NULL);
    ck_assert_msg(to, "cannot make %s", path);
    GDALClose(to);
    GDALClose(from);
    GDALTranslateOptionsFree(parsed);
    CSLDestroy(words);
    return path;
}

const char *convert(const char *source, const char *path, const char *options) {
    char **words = CSLTokenizeString(options);
    GDALVectorTranslateOptions *parsed = GDALVectorTranslateOptionsNew(words, NULL);
    GDALDatasetH from = GDALOpenEx(source, GDAL_OF_VECTOR, NULL, NULL, NULL);
    GDALDatasetH to = GDALVectorTranslate(path, NULL, 1, &from, parsed, NULL);
    ck_assert_msg(to, "cannot make %s", path);
    GDALClose(to);
    GDALClose(from);
    GDALVectorTranslateOptionsFree(parsed);
    CSLDestroy(words);
    return path;
}

const char *write_lines(const char *path, int count) {
    found_text[0] = '\0';
    SAY("{\"type\": \"FeatureCollection\", \"name\": \"lines\", \"crs\": {\"type\": \"name\", "
        "\"properties\": {\"name\": \"EPSG:32633\"}}, \"features\": [");
    for (int k = 1; k <= count; k++)
        SAY("%s{\"type\": \"Feature\", \"properties\": {\"Name\": \"n%d\", \"Width\": %d.5}, "
            "\"geometry\": {\"type\": \"LineString\", \"coordinates\": [[%d, 0], [%d, 10]]}}",
            k > 1 ? "," : "", k, k, k, k);
    SAY("]}");
    return write_text(path, found_text);
}

size_t size_of(const char *path) {
    struct stat facts;
    ck_assert_msg(stat(path, &facts) == 0, "there is no %s", path);
    return (size_t)facts.st_size;
}
