/* Files that end too soon, where GDAL would give zeros without a word. */
#include "slots.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define TRUNCATED "%s is truncated"

enum { PADDING = 8192 };

/* Its bytes, or zeros if it has none. */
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
static swe_status check_classic_netcdf(const char *path) {
    char magic[3] = "";
    struct stat facts;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return SWE_OK; /* it is in an archive */
    const bool is_classic =
        read(file, magic, 3) == 3 && memcmp(magic, "CDF", 3) == 0 && fstat(file, &facts) == 0;
    const size_t size = is_classic ? (size_t)facts.st_size : 0;
    const int access = PROT_READ | PROT_WRITE, flags = MAP_PRIVATE | MAP_NORESERVE;
    GByte *bytes = mmap(NULL, size + PADDING, access, flags | MAP_ANONYMOUS, -1, 0);
    swe_status status = SWE_OK;
    if (bytes == MAP_FAILED ||
        (is_classic && mmap(bytes, size, access, flags | MAP_FIXED, file, 0) == MAP_FAILED)) {
        status = REFUSE(SWE_FILE_ERROR, "cannot map it into memory: %s", VSIStrerror(errno));
    } else if (is_classic) {
        const char *padded = "/vsimem/libswe/padded.nc";
        memset(bytes + size, 0x55, PADDING);
        (void)VSIFCloseL(VSIFileFromMemBuffer(padded, bytes, size + PADDING, false));
        if (!end_alike(path, padded))
            status = REFUSE(SWE_BAD_FILE, TRUNCATED, CPLGetFilename(path));
        VSIUnlink(padded);
    }
    if (bytes != MAP_FAILED) munmap(bytes, size + PADDING);
    close(file);
    return status;
}

/* GDAL takes a short ENVI file for a sparse one. */
static swe_status check_envi(GDALDatasetH dataset, const char *path) {
    const char *offset = GDALGetMetadataItem(dataset, "header_offset", "ENVI");
    const char *compression = GDALGetMetadataItem(dataset, "file_compression", "ENVI");
    VSIStatBufL facts;
    if ((compression && !EQUAL(compression, "0")) || VSIStatL(path, &facts) != 0) return SWE_OK;
    const double size =
        (double)GDALGetRasterXSize(dataset) * GDALGetRasterYSize(dataset) *
        GDALGetRasterCount(dataset) *
        GDALGetDataTypeSizeBytes(GDALGetRasterDataType(GDALGetRasterBand(dataset, 1)));
    if ((double)facts.st_size >= size + (offset ? CPLAtof(offset) : 0)) return SWE_OK;
    return REFUSE(SWE_BAD_FILE, TRUNCATED, CPLGetFilename(path));
}

swe_status swi_gdal_check_length(GDALDatasetH dataset, const char *path) {
    if (swi_gdal_has_driver(dataset, "netCDF")) return check_classic_netcdf(path);
    if (swi_gdal_has_driver(dataset, "ENVI")) return check_envi(dataset, path);
    return SWE_OK;
}
