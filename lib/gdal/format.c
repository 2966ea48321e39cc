/* The provider: each slot hands its request to a worker. */
#include "slots.h"

#include <swe/gdal.h>

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define SLOT(name, request_type, role)                                                             \
    static swe_status name##_job(void *request) { return swi_gdal_##name(request); }               \
    static void name(void *data, request_type *request) {                                          \
        (void)data;                                                                                \
        request->status = swi_gdal_run(role, name##_job, request, &request->message);              \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

SLOT(open_raster, swe_raster_request, READER)
SLOT(create_raster, swe_raster_request, WRITER)
SLOT(read_raster, swe_raster_request, READER)
SLOT(write_raster, swe_raster_request, WRITER)
SLOT(close_raster, swe_raster_request, swi_gdal_raster_is_written(request) ? WRITER : READER)
SLOT(open_features, swe_feature_request, READER)
SLOT(describe_crs, swe_crs_request, READER)
SLOT(transform, swe_crs_request, READER)
SLOT(open_arrays, swe_array_request, request->writes ? WRITER : READER)
SLOT(create_arrays, swe_array_request, WRITER)
SLOT(describe_array, swe_array_request, READER)
SLOT(define_array, swe_array_request, WRITER)
SLOT(read_array, swe_array_request, READER)
SLOT(write_array, swe_array_request, WRITER)
SLOT(close_arrays, swe_array_request, WRITER)

const swe_format *swe_gdal_format(void) {
    static const swe_format format = {.size = sizeof format,
                                      .name = "GDAL",
                                      .open_raster = open_raster,
                                      .create_raster = create_raster,
                                      .read_raster = read_raster,
                                      .write_raster = write_raster,
                                      .close_raster = close_raster,
                                      .open_features = open_features,
                                      .read_feature = swi_gdal_read_feature,
                                      .close_features = swi_gdal_close_features,
                                      .describe_crs = describe_crs,
                                      .transform = transform,
                                      .open_arrays = open_arrays,
                                      .create_arrays = create_arrays,
                                      .describe_array = describe_array,
                                      .define_array = define_array,
                                      .read_array = read_array,
                                      .write_array = write_array,
                                      .close_arrays = close_arrays};
    return &format;
}
