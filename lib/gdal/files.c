/* Opening a file of any kind. */
#include "slots.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

void swi_gdal_register(void) {
    if (GDALGetDriverCount() > 0) return;
    GDALAllRegister();
    swi_gdal_clear_error(); /* of a plug-in that could not be loaded */
}

const char *swi_gdal_local(const char *path) {
    return CPLSPrintf("%s%s", path[0] != '/' ? "./" : STARTS_WITH(path, "/vsi") ? "/." : "", path);
}

bool swi_gdal_has_driver(GDALDatasetH dataset, const char *name) {
    return EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), name);
}

void swi_gdal_list(listing *list, const char *name) {
    const size_t used = strlen(list->text), room = sizeof list->text - used;
    if (strlen(name) + sizeof ", '', ..." <= room)
        (void)snprintf(list->text + used, room, "%s'%s'", used ? ", " : "", name);
    else if (used == 0 || list->text[used - 1] != '.')
        (void)snprintf(list->text + used, room, ", ...");
}

static swe_status check_path(const char *path) {
    struct stat facts;
    if (!path) return REFUSE(SWE_INVALID, "the path is null");
    if (stat(path, &facts) != 0 || access(path, R_OK) != 0) {
        const bool is_remote = strstr(path, ":/") || strstr(path, "/vsi");
        return REFUSE(SWE_FILE_ERROR, "cannot open it: %s%s", VSIStrerror(errno),
                      is_remote ? " (libswe never reaches a network)" : "");
    }
    if (S_ISDIR(facts.st_mode)) return SWE_OK;
    if (!S_ISREG(facts.st_mode)) return REFUSE(SWE_FILE_ERROR, "it is not an ordinary file");
    return facts.st_size > 0 ? SWE_OK : REFUSE(SWE_BAD_FILE, "it is empty");
}

/* Tells a damaged file from one of another kind or format. */
static swe_status explain_failure_to_open(const char *name, unsigned kind) {
    const char *wanted = kind & GDAL_OF_RASTER   ? "raster"
                         : kind & GDAL_OF_VECTOR ? "features"
                                                 : "NetCDF variables";
    GDALDriverH driver = GDALIdentifyDriverEx(name, GDAL_OF_RASTER | GDAL_OF_VECTOR, NULL, NULL);
    if (!driver)
        return REFUSE(SWE_UNSUPPORTED,
                      "GDAL finds no %s in it: it is damaged, or in a format that GDAL lacks",
                      wanted);
    const char *format = GDALGetDriverShortName(driver);
    const bool could_hold =
        kind & GDAL_OF_MULTIDIM_RASTER
            ? EQUAL(format, "netCDF") || EQUAL(format, "HDF5")
            : GDALGetMetadataItem(driver,
                                  kind & GDAL_OF_RASTER ? GDAL_DCAP_RASTER : GDAL_DCAP_VECTOR,
                                  NULL) != NULL;
    return REFUSE(could_hold ? SWE_BAD_FILE : SWE_UNSUPPORTED, "GDAL finds no %s in this %s file%s",
                  wanted, format, could_hold ? ": it has none, or is truncated" : "");
}

swe_status swi_gdal_open(const char *path, unsigned kind, const char *const *options,
                         GDALDatasetH *dataset) {
    TRY(check_path(path));
    swi_gdal_register();
    const char *extension = CPLGetExtension(path);
    /* Without its prefix, NetCDF-4 is known only by its extension. */
    const char *form = kind & GDAL_OF_MULTIDIM_RASTER ? "NETCDF:\"%s\""
                       : EQUAL(extension, "zip")      ? "/vsizip/%s"
                       : EQUAL(extension, "gz")       ? "/vsigzip/%s"
                                                      : "%s";
    SCOPED char *name = CPLStrdup(CPLSPrintf(form, swi_gdal_local(path)));
    DATASET opened = GDALOpenEx(name, kind, NULL, options, NULL);
    TRY(swi_gdal_check(kind & GDAL_OF_UPDATE ? SWE_FILE_ERROR : SWE_BAD_FILE, UNREADABLE));
    SCOPED char *local = CPLStrdup(swi_gdal_local(path));
    if (!opened) return explain_failure_to_open(local, kind);
    TRY(swi_gdal_check_length(opened, kind & GDAL_OF_MULTIDIM_RASTER ? local : name));
    *dataset = take_over(&opened);
    return SWE_OK;
}
