/* Rasters, read and written by windows. */
#include "slots.h"

#include <float.h>
#include <limits.h>

/* GDAL keeps every block, up to a limit that belongs to the host. Ours are dropped after this many
 * pixels, or after a row of blocks if that is more. */
enum { MOST_HELD = 1 << 20, STRIP_ROWS = 16 };

#define NEARLY_FLT_MAX 3.39e38

typedef struct {
    GDALDatasetH dataset;
    GDALRasterBandH band, mask; /* the mask is NULL if the no-data value says all */
    bool is_written, is_signed_byte;
    size_t columns, rows, block_columns, block_rows;
    size_t held; /* pixels since the blocks were dropped */
    double scale, offset;
    double gap, float_gap; /* the no-data value, and as a float has it; or NaN */
    double limit;          /* any greater magnitude is a gap too */
    char *crs;
} raster;

static void free_raster_at(raster **file) {
    if (!*file) return;
    close_dataset_at(&(*file)->dataset);
    free((*file)->crs);
    free(*file);
}

static void measure(raster *file) {
    int block_columns = 1, block_rows = 1;
    file->band = GDALGetRasterBand(file->dataset, 1);
    GDALGetBlockSize(file->band, &block_columns, &block_rows);
    file->columns = (size_t)GDALGetRasterXSize(file->dataset);
    file->rows = (size_t)GDALGetRasterYSize(file->dataset);
    file->block_columns = block_columns > 0 ? (size_t)block_columns : 1;
    file->block_rows = block_rows > 0 ? (size_t)block_rows : 1;
}

static swe_status refuse_subdatasets(GDALDatasetH dataset) {
    char **metadata = GDALGetMetadata(dataset, "SUBDATASETS");
    const char *first = CSLFetchNameValue(metadata, "SUBDATASET_1_NAME"), *name = first;
    if (!first) return REFUSE(SWE_BAD_FILE, "it holds no raster");
    listing names = {""};
    for (int k = 2; name; name = CSLFetchNameValue(metadata, CPLSPrintf("SUBDATASET_%d_NAME", k++)))
        swi_gdal_list(&names, strrchr(name, ':') ? strrchr(name, ':') + 1 : name);
    return REFUSE(SWE_BAD_FILE,
                  "it holds several rasters: %s. Choose one, as with gdal_translate '%s' one.tif",
                  names.text, first);
}

/* The first band is read, unless the bands are colours or a series of times. */
static swe_status check_bands(GDALDatasetH dataset) {
    const int count = GDALGetRasterCount(dataset);
    if (count == 0) return refuse_subdatasets(dataset);
    GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
    if (GDALDataTypeIsComplex(GDALGetRasterDataType(band)))
        return REFUSE(SWE_BAD_FILE, "it holds complex numbers");
    if (count >= 3 && GDALGetRasterColorInterpretation(band) == GCI_RedBand)
        return REFUSE(SWE_BAD_FILE, "it is a picture in colours. Export the data itself, or if a "
                                    "band holds it, choose that with gdal_translate -b");
    if (count > 1 &&
        (swi_gdal_has_driver(dataset, "netCDF") || swi_gdal_has_driver(dataset, "GRIB")))
        return REFUSE(SWE_BAD_FILE,
                      "it has %d bands, for times or levels. Choose one with gdal_translate -b",
                      count);
    return SWE_OK;
}

static void find_gaps(raster *file) {
    int has_gap = 0;
    const double gap = GDALGetRasterNoDataValue(file->band, &has_gap);
    const bool is_real = GDALDataTypeIsFloating(GDALGetRasterDataType(file->band));
    file->gap = has_gap ? gap : NAN;
    file->float_gap = has_gap && is_real && fabs(gap) <= FLT_MAX ? (float)gap : NAN;
    /* The end of a float's range is often written to a few digits, as in -3.40282e+38. */
    file->limit = has_gap && fabs(gap) > NEARLY_FLT_MAX ? NEARLY_FLT_MAX : INFINITY;

    /* GDAL's mask leaves out an alpha band of real numbers, such as gdalwarp adds to a terrain. */
    GDALRasterBandH last = GDALGetRasterBand(file->dataset, GDALGetRasterCount(file->dataset));
    const int flags = GDALGetMaskFlags(file->band);
    if (last != file->band && GDALGetRasterColorInterpretation(last) == GCI_AlphaBand)
        file->mask = last;
    else if (flags != GMF_ALL_VALID && flags != GMF_NODATA)
        file->mask = GDALGetMaskBand(file->band);
}

static void drop_blocks(raster *file) {
    for (int k = 1; k <= GDALGetRasterCount(file->dataset); k++)
        GDALFlushRasterCache(GDALGetRasterBand(file->dataset, k));
    if (file->mask) GDALFlushRasterCache(file->mask);
    file->held = 0;
}

static bool move_window(GDALRasterBandH band, GDALRWFlag direction,
                        const swe_raster_request *window, void *values, GDALDataType type) {
    const int columns = (int)window->window_columns, rows = (int)window->window_rows;
    return GDALRasterIO(band, direction, (int)window->first_column, (int)window->first_row, columns,
                        rows, values, columns, rows, type, 0, 0) == CE_None;
}

static swe_status read_part(raster *file, const swe_raster_request *part) {
    const size_t count = part->window_columns * part->window_rows;
    double *values = part->values;
    TRY(CHECKED(move_window(file->band, GF_Read, part, values, GDT_Float64), SWE_BAD_FILE,
                UNREADABLE));
    const bool is_scaled = file->scale != 1 || file->offset != 0;
    for (size_t k = 0; k < count; k++) {
        const double stored = file->is_signed_byte && values[k] > 127 ? values[k] - 256 : values[k];
        const bool is_gap =
            stored == file->gap || stored == file->float_gap || fabs(stored) > file->limit;
        values[k] = is_gap ? NAN : is_scaled ? stored * file->scale + file->offset : stored;
    }
    if (!file->mask) return SWE_OK;
    SCOPED GByte *is_valid = swi_gdal_allocate(count, 1);
    if (!is_valid) return SWE_NO_MEMORY;
    TRY(CHECKED(move_window(file->mask, GF_Read, part, is_valid, GDT_Byte), SWE_BAD_FILE,
                UNREADABLE));
    for (size_t k = 0; k < count; k++)
        if (!is_valid[k]) values[k] = NAN;
    return SWE_OK;
}

static swe_status check_window(const raster *file, const swe_raster_request *window) {
    if (file && window->values && window->window_columns <= file->columns &&
        window->first_column <= file->columns - window->window_columns &&
        window->window_rows <= file->rows && window->first_row <= file->rows - window->window_rows)
        return SWE_OK;
    return REFUSE(SWE_INVALID, "the window is not within an open raster");
}

swe_status swi_gdal_read_raster(swe_raster_request *request) {
    raster *file = request->file;
    TRY(check_window(file, request));
    if (request->window_columns == 0) return SWE_OK;
    const size_t end = request->first_row + request->window_rows;
    const size_t width = request->window_columns > file->block_columns ? request->window_columns
                                                                       : file->block_columns;
    const size_t stride = (MOST_HELD / width / file->block_rows + 1) * file->block_rows;
    for (swe_raster_request part = *request; part.first_row < end;) {
        const size_t next = (part.first_row / stride + 1) * stride;
        part.window_rows = (next < end ? next : end) - part.first_row;
        TRY(read_part(file, &part));
        part.first_row += part.window_rows;
        part.values += part.window_rows * part.window_columns;
        file->held += part.window_rows * width;
        if (file->held >= stride * width) drop_blocks(file);
    }
    return SWE_OK;
}

/* A truncated file is refused even if the model lies in the part that is left. A VRT's last pixel
 * may be in a source that is never needed. */
static swe_status read_corners(raster *file) {
    if (swi_gdal_has_driver(file->dataset, "VRT")) return SWE_OK;
    double value = 0;
    swe_raster_request corner = {
        .first_column = file->columns - 1, .window_columns = 1, .window_rows = 1, .values = &value};
    TRY(read_part(file, &corner));
    corner.first_row = file->rows - 1;
    TRY(read_part(file, &corner));
    if (file->block_rows < file->rows) drop_blocks(file);
    return SWE_OK;
}

/* By the CF conventions a grid of longitudes and latitudes need not name its datum. */
static char *implied_crs(GDALDatasetH dataset) {
    if (!swi_gdal_has_driver(dataset, "netCDF") || GDALGetMetadata(dataset, "GEOLOCATION"))
        return NULL;
    for (char **item = GDALGetMetadata(dataset, NULL); item && *item; item++)
        if (strstr(*item, "#units=degrees_east")) return CPLStrdup(SRS_WKT_WGS84_LAT_LONG);
    return NULL;
}

static void locate(raster *file, swe_raster_request *request) {
    double t[6];
    const bool is_known = GDALGetGeoTransform(file->dataset, t) == CE_None &&
                          !(t[0] == 0 && t[1] == 1 && t[3] == 0 && t[5] == 1); /* GDAL's default */
    if (is_known && request->transform) memcpy(request->transform, t, sizeof t);
    file->crs = swi_gdal_text_of(GDALGetSpatialRef(file->dataset));
    if (!file->crs) file->crs = implied_crs(file->dataset);
    request->crs = file->crs;
}

swe_status swi_gdal_open_raster(swe_raster_request *request) {
    SCOPED_BY(free_raster_at) raster *file = swi_gdal_allocate(1, sizeof *file);
    if (!file) return SWE_NO_MEMORY;
    const char *const options[] = {"BAND_COUNT=1",
                                   NULL}; /* Vertical Mapper's heights, uncoloured */
    TRY(swi_gdal_open(request->path, GDAL_OF_RASTER, options, &file->dataset));
    TRY(check_bands(file->dataset));
    measure(file);
    find_gaps(file);
    locate(file, request);
    file->scale = GDALGetRasterScale(file->band, NULL);
    file->offset = GDALGetRasterOffset(file->band, NULL);
    const char *pixels = GDALGetMetadataItem(file->band, "PIXELTYPE", "IMAGE_STRUCTURE");
    file->is_signed_byte =
        pixels && EQUAL(pixels, "SIGNEDBYTE") && GDALGetRasterDataType(file->band) == GDT_Byte;
    if (file->is_signed_byte && file->gap > 127) file->gap -= 256;
    TRY(swi_gdal_check(SWE_BAD_FILE, UNREADABLE));
    TRY(read_corners(file));

    const char *unit = GDALGetRasterUnitType(file->band);
    request->unit = unit && *unit ? unit : NULL;
    request->columns = file->columns;
    request->rows = file->rows;
    request->block_rows = file->block_rows;
    request->file = take_over(&file);
    return SWE_OK;
}

static GDALDriverH find_writer(const char *path) {
    swi_gdal_register();
    for (int k = 0; k < GDALGetDriverCount(); k++) {
        GDALDriverH driver = GDALGetDriver(k);
        const char *extensions = GDALGetMetadataItem(driver, GDAL_DMD_EXTENSIONS, NULL);
        const char *types = GDALGetMetadataItem(driver, GDAL_DMD_CREATIONDATATYPES, NULL);
        NAMES known = CSLTokenizeString(extensions ? extensions : "");
        if (CSLFindString(known, CPLGetExtension(path)) >= 0 && types && strstr(types, "Float64") &&
            GDALGetMetadataItem(driver, GDAL_DCAP_CREATE, NULL) &&
            !EQUAL(GDALGetDriverShortName(driver), "VRT"))
            return driver;
    }
    return NULL;
}

swe_status swi_gdal_create_raster(swe_raster_request *request) {
    if (!request->path || request->columns > INT_MAX || request->rows > INT_MAX)
        return REFUSE(SWE_INVALID, "a raster needs a path, and sides that fit in 32 bits");
    GDALDriverH driver = find_writer(request->path);
    if (!driver)
        return REFUSE(SWE_UNSUPPORTED, "GDAL writes no raster of doubles with this extension; .tif "
                                       "is one that it does");
    SYSTEM system = NULL;
    if (request->crs) TRY(swi_gdal_parse_crs(request->crs, &system));
    SCOPED_BY(free_raster_at) raster *file = swi_gdal_allocate(1, sizeof *file);
    if (!file) return SWE_NO_MEMORY;

    char strips[32];
    (void)snprintf(strips, sizeof strips, "BLOCKYSIZE=%d", STRIP_ROWS);
    char *geotiff[] = {"COMPRESS=DEFLATE", "ZLEVEL=1", "PREDICTOR=3",
                       "BIGTIFF=IF_SAFER", strips,     NULL};
    SCOPED char *path = CPLStrdup(swi_gdal_local(request->path));
    /* GDAL first deletes any old file with those beside it, and may complain of a damaged one. */
    file->dataset =
        GDALCreate(driver, path, (int)request->columns, (int)request->rows, 1, GDT_Float64,
                   EQUAL(GDALGetDriverShortName(driver), "GTiff") ? geotiff : NULL);
    if (!file->dataset) return CHECKED(false, SWE_FILE_ERROR, UNWRITABLE);
    swi_gdal_clear_error();
    file->is_written = true;
    measure(file);
    if (request->transform && !isnan(request->transform[0]))
        GDALSetGeoTransform(file->dataset, request->transform);
    if (system) GDALSetSpatialRef(file->dataset, system);
    if (request->unit) GDALSetRasterUnitType(file->band, request->unit);
    GDALSetRasterNoDataValue(file->band, NAN);
    TRY(swi_gdal_check(SWE_FILE_ERROR, UNWRITABLE));
    request->file = take_over(&file);
    return SWE_OK;
}

swe_status swi_gdal_write_raster(swe_raster_request *request) {
    raster *file = request->file;
    TRY(check_window(file, request));
    const size_t end = request->first_row + request->window_rows;
    /* A strip that was stored in part would be compressed and stored again. */
    for (swe_raster_request part = *request; part.first_row < end;) {
        const size_t next = (part.first_row / file->block_rows + 1) * file->block_rows;
        part.window_rows = (next < end ? next : end) - part.first_row;
        const bool is_done = move_window(file->band, GF_Write, &part, part.values, GDT_Float64) &&
                             (next > end || GDALFlushRasterCache(file->band) == CE_None);
        TRY(CHECKED(is_done, SWE_FILE_ERROR, UNWRITABLE));
        part.first_row += part.window_rows;
        part.values += part.window_rows * part.window_columns;
    }
    return SWE_OK;
}

bool swi_gdal_raster_is_written(const swe_raster_request *request) {
    return request->file && ((const raster *)request->file)->is_written;
}

swe_status swi_gdal_close_raster(swe_raster_request *request) {
    const bool is_written = swi_gdal_raster_is_written(request);
    raster *file = take_over(&request->file);
    free_raster_at(&file);
    return is_written ? swi_gdal_check(SWE_FILE_ERROR, UNWRITABLE) : SWE_OK;
}
