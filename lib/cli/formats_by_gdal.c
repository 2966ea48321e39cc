/* GDAL brings a hundred libraries with it, so libswe-gdal is not linked, but loaded. */
#include "formats.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

const swe_format *load_provider(swe_status *status, const char **message) {
    static const swe_format *gdal;
    static char failure[600];
    if (gdal) return gdal;
    void *library = dlopen(SWE_GDAL_LIBRARY, RTLD_LAZY);
    void *symbol = library ? dlsym(library, "swe_gdal_format") : NULL;
    const swe_format *(*get_format)(void) = NULL;
    memcpy(&get_format, &symbol, sizeof symbol);
    if (get_format) return gdal = get_format();
    (void)snprintf(failure, sizeof failure,
                   "this needs libswe-gdal, which is installed with swe-run, and GDAL: %s",
                   dlerror());
    *status = SWE_UNSUPPORTED;
    *message = failure;
    return NULL;
}
