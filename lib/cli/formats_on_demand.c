/* A provider of GIS files is slow to load, which a run of text files should not wait for. So it is
 * loaded by the first request that the text provider declines. */
#include "formats.h"

#define SLOTS(X)                                                                                   \
    X(open_raster, raster)                                                                         \
    X(create_raster, raster)                                                                       \
    X(read_raster, raster)                                                                         \
    X(write_raster, raster)                                                                        \
    X(close_raster, raster)                                                                        \
    X(open_features, feature)                                                                      \
    X(read_feature, feature)                                                                       \
    X(close_features, feature)                                                                     \
    X(describe_crs, crs)                                                                           \
    X(transform, crs)                                                                              \
    X(open_arrays, array)                                                                          \
    X(create_arrays, array)                                                                        \
    X(describe_array, array)                                                                       \
    X(define_array, array)                                                                         \
    X(read_array, array)                                                                           \
    X(write_array, array)                                                                          \
    X(close_arrays, array)

#define DEFINE(slot, kind)                                                                         \
    static void slot(void *data, swe_##kind##_request *request) {                                  \
        const swe_format *loaded = load_provider(&request->status, &request->message);             \
        if (loaded) loaded->slot(data, request);                                                   \
    }
SLOTS(DEFINE)

#define MEMBER(slot, kind) .slot = (slot),

const swe_formats *the_formats(void) {
    static const swe_format on_demand = {.size = sizeof on_demand, .name = "GDAL", SLOTS(MEMBER)};
    static swe_formats *formats;
    if (!formats && swe_formats_create(&formats) == SWE_OK)
        (void)swe_formats_add(formats, &on_demand, NULL);
    return formats;
}
