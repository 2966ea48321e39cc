/* Files that end too soon, where GDAL would give zeros or fewer features without a word. */
#include "slots.h"

#include <cpl_minixml.h>
#include <ogr_api.h>

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PADDING = 8192, DEEPEST_VRT = 16 };

static swe_status whole_if(bool is_whole, const char *path) {
    return is_whole ? SWE_OK : REFUSE(SWE_BAD_FILE, "%s is truncated", CPLGetFilename(path));
}

/* Reads what there is of some bytes, and returns the file's size: infinite if it is unknown. */
static double peek(const char *path, vsi_l_offset start, void *bytes, size_t count) {
    VSILFILE *file = VSIFOpenL(path, "rb");
    if (!file) return INFINITY;
    if (VSIFSeekL(file, start, SEEK_SET) == 0 && count) (void)!VSIFReadL(bytes, 1, count, file);
    const double size = VSIFSeekL(file, 0, SEEK_END) == 0 ? (double)VSIFTellL(file) : INFINITY;
    (void)VSIFCloseL(file);
    return size;
}

/* Gives the bytes of a variable's last value, or leaves them if it has no numbers. */
static bool read_last_value(GDALGroupH group, const char *name, uint64_t *value) {
    ARRAY array = group ? GDALGroupOpenMDArray(group, name, NULL) : NULL;
    if (!array) return false;
    TYPE type = GDALMDArrayGetDataType(array);
    if (GDALExtendedDataTypeGetClass(type) != GEDTC_NUMERIC ||
        GDALExtendedDataTypeGetSize(type) > sizeof *value ||
        GDALMDArrayGetDimensionCount(array) > MOST_DIMENSIONS ||
        GDALMDArrayGetTotalElementsCount(array) == 0)
        return true;
    GUInt64 last[MOST_DIMENSIONS];
    size_t ones[MOST_DIMENSIONS], rank = 0;
    GDALDimensionH *dimensions = GDALMDArrayGetDimensions(array, &rank);
    for (size_t k = 0; k < rank; k++) {
        last[k] = GDALDimensionGetSize(dimensions[k]) - 1;
        ones[k] = 1;
    }
    GDALReleaseDimensions(dimensions, rank);
    return GDALMDArrayRead(array, last, ones, NULL, NULL, type, value, NULL, 0);
}

static bool end_alike(const char *path, const char *other_path) {
    const char *const netcdf[] = {"netCDF", NULL}, *const all[] = {"SHOW_ALL=YES", NULL};
    DATASET file = GDALOpenEx(path, GDAL_OF_MULTIDIM_RASTER, netcdf, NULL, NULL);
    DATASET other = GDALOpenEx(other_path, GDAL_OF_MULTIDIM_RASTER, netcdf, NULL, NULL);
    if (!file || !other) return false;
    GROUP root = GDALDatasetGetRootGroup(file);
    GROUP other_root = GDALDatasetGetRootGroup(other);
    NAMES names = GDALGroupGetMDArrayNames(root, (CSLConstList)all);
    for (char **name = names; name && *name; name++) {
        uint64_t value = 0, other_value = 0;
        if (!read_last_value(root, *name, &value) ||
            !read_last_value(other_root, *name, &other_value) || value != other_value)
            return false;
    }
    return true;
}

/* Past the end of a classic file, the NetCDF library reads zeros. So a whole file is one that reads
 * the same with other bytes after it. It is mapped, so that only a few pages are touched. */
static swe_status check_netcdf(GDALDatasetH dataset, const char *path) {
    (void)dataset;
    char magic[4] = "";
    const double length = peek(path, 0, magic, 3);
    if (strcmp(magic, "CDF") != 0 || STARTS_WITH(path, "/vsi")) return SWE_OK;
    const size_t size = (size_t)length;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const int access = PROT_READ | PROT_WRITE, flags = MAP_PRIVATE | MAP_NORESERVE;
    GByte *bytes = mmap(NULL, size + PADDING, access, flags | MAP_ANONYMOUS, -1, 0);
    swe_status status = SWE_OK;
    if (bytes == MAP_FAILED ||
        mmap(bytes, size, access, flags | MAP_FIXED, file, 0) == MAP_FAILED) {
        status = REFUSE(SWE_FILE_ERROR, "cannot map it into memory: %s", VSIStrerror(errno));
    } else {
        const char *padded = "/vsimem/libswe/padded.nc";
        memset(bytes + size, 0x55, PADDING);
        (void)VSIFCloseL(VSIFileFromMemBuffer(padded, bytes, size + PADDING, false));
        status = whole_if(end_alike(path, padded), path);
        VSIUnlink(padded);
    }
    if (bytes != MAP_FAILED) munmap(bytes, size + PADDING);
    if (file >= 0) close(file);
    return status;
}

static double pixels_of(GDALDatasetH dataset) {
    return (double)GDALGetRasterXSize(dataset) * GDALGetRasterYSize(dataset) *
           GDALGetRasterCount(dataset);
}

static swe_status check_raw(GDALDatasetH dataset, const char *path, double header) {
    if (pixels_of(dataset) == 0) return SWE_OK;
    const int size = GDALGetDataTypeSizeBytes(GDALGetRasterDataType(GDALGetRasterBand(dataset, 1)));
    return whole_if(peek(path, 0, NULL, 0) >= header + pixels_of(dataset) * size, path);
}

/* GDAL takes a short ENVI file for a sparse one. */
static swe_status check_envi(GDALDatasetH dataset, const char *path) {
    const char *offset = GDALGetMetadataItem(dataset, "header_offset", "ENVI");
    const char *compression = GDALGetMetadataItem(dataset, "file_compression", "ENVI");
    if (compression && !EQUAL(compression, "0")) return SWE_OK;
    return check_raw(dataset, path, offset ? CPLAtof(offset) : 0);
}

static swe_status check_pcraster(GDALDatasetH dataset, const char *path) {
    return check_raw(dataset, path, 256);
}

/* SQLite misses whole pages, but fills a part of the last with zeros. */
static swe_status check_sqlite(GDALDatasetH dataset, const char *path) {
    (void)dataset;
    GByte page[2] = {0};
    const double size = peek(path, 16, page, 2), page_size = 256 * page[0] + 65536 * page[1];
    return whole_if(!(fmod(size, page_size) > 0), path);
}

static swe_status check_flatgeobuf(GDALDatasetH dataset, const char *path) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset, 0);
    GIntBig left = layer ? OGR_L_GetFeatureCount(layer, false) : 0;
    for (OGRFeatureH next = NULL; left > 0 && (next = OGR_L_GetNextFeature(layer)); left--)
        OGR_F_Destroy(next);
    return whole_if(left <= 0, path);
}

/* A .mid file has a row for each shape in the .mif. */
static swe_status check_mapinfo(GDALDatasetH dataset, const char *path) {
    NAMES parts = GDALGetFileList(dataset);
    if (!EQUAL(CPLGetExtension(path), "mif") || CSLCount(parts) != 2) return SWE_OK;
    VSILFILE *table = VSIFOpenL(parts[1], "rb");
    GIntBig rows = 0;
    bool is_quoted = false;
    for (const char *line = NULL; table && (line = CPLReadLineL(table));) {
        rows += !is_quoted && line[strspn(line, " \t\x1a")];
        for (; *line; line++) is_quoted ^= *line == '"';
    }
    if (table) (void)VSIFCloseL(table);
    return whole_if(OGR_L_GetFeatureCount(GDALDatasetGetLayer(dataset, 0), true) >= rows, path);
}

/* To look for a row past the end of a grid of text, GDAL takes a time that doubles with each row.
 */
static swe_status check_text_grid(GDALDatasetH dataset, const char *path) {
    enum { WORDS_OF_HEADER = 10 }; /* or a few more */
    VSILFILE *file = VSIFOpenL(path, "rb");
    if (!file) return SWE_OK;
    unsigned char piece[1 << 16], last = ' ';
    uint64_t words = 0;
    for (size_t count = 0; (count = VSIFReadL(piece, 1, sizeof piece, file)) > 0;)
        for (size_t k = 0; k < count; last = piece[k++]) words += last <= ' ' && piece[k] > ' ';
    (void)VSIFCloseL(file);
    return whole_if((double)words >= pixels_of(dataset) + WORDS_OF_HEADER, path);
}

/* It may hold the no-data value, the scale or the coordinate system. */
static swe_status check_sidecar(const char *path) {
    SCOPED char *sidecar = CPLStrdup(CPLSPrintf("%s.aux.xml", path));
    VSIStatBufL facts;
    if (VSIStatL(sidecar, &facts) != 0 || facts.st_size == 0) return SWE_OK;
    CPLXMLNode *tree = CPLParseXMLFile(sidecar);
    CPLDestroyXMLNode(tree);
    return tree ? SWE_OK : REFUSE(SWE_BAD_FILE, "%s is damaged", CPLGetFilename(sidecar));
}

static const struct {
    const char *driver;
    swe_status (*check)(GDALDatasetH dataset, const char *path);
} checks[] = {
    {"AAIGrid", check_text_grid},
    {"ENVI", check_envi},
    {"FlatGeobuf", check_flatgeobuf},
    {"GPKG", check_sqlite},
    {"GRASSASCIIGrid", check_text_grid},
    {"MapInfo File", check_mapinfo},
    {"netCDF", check_netcdf},
    {"PCRaster", check_pcraster},
    {"SQLite", check_sqlite},
};

/* NOLINTNEXTLINE(misc-no-recursion): `depth` bounds it */
static swe_status check(GDALDatasetH dataset, const char *path, int depth) {
    TRY(check_sidecar(path));
    const char *drivers[COUNT_OF(checks) + 3] = {"VRT", "OGR_VRT"};
    for (size_t k = 0; k < COUNT_OF(checks); k++) {
        if (swi_gdal_has_driver(dataset, checks[k].driver)) return checks[k].check(dataset, path);
        drivers[k + 2] = checks[k].driver;
    }
    const bool has_rasters = swi_gdal_has_driver(dataset, "VRT");
    if (!has_rasters && !swi_gdal_has_driver(dataset, "OGR_VRT")) return SWE_OK;
    if (depth == DEEPEST_VRT) return REFUSE(SWE_BAD_FILE, "%s names itself", CPLGetFilename(path));
    NAMES sources = GDALGetFileList(dataset);
    TRY(swi_gdal_check(SWE_BAD_FILE, UNREADABLE));
    for (int k = 1; sources && sources[0] && sources[k]; k++) {
        DATASET source = GDALOpenEx(sources[k], has_rasters ? GDAL_OF_RASTER : GDAL_OF_VECTOR,
                                    drivers, NULL, NULL);
        if (source) TRY(check(source, sources[k], depth + 1));
        swi_gdal_clear_error(); /* a source that fails will say so again if it is needed */
    }
    return SWE_OK;
}

swe_status swi_gdal_check_length(GDALDatasetH dataset, const char *path) {
    return check(dataset, path, 0);
}
