/* The slots of swe_format, as jobs for a worker, and what they share. */
#ifndef SWI_GDAL_SLOTS_H
#define SWI_GDAL_SLOTS_H

#include "core/memory.h"
#include "worker.h"

#include <swe/format.h>

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

swe_status swi_gdal_open_raster(swe_raster_request *request);
swe_status swi_gdal_create_raster(swe_raster_request *request);
swe_status swi_gdal_read_raster(swe_raster_request *request);
swe_status swi_gdal_write_raster(swe_raster_request *request);
swe_status swi_gdal_close_raster(swe_raster_request *request);
bool swi_gdal_raster_is_written(const swe_raster_request *request);

swe_status swi_gdal_open_features(swe_feature_request *request);
/* These two need no worker, since opening reads the whole layer. */
void swi_gdal_read_feature(void *data, swe_feature_request *request);
void swi_gdal_close_features(void *data, swe_feature_request *request);

swe_status swi_gdal_describe_crs(swe_crs_request *request);
swe_status swi_gdal_transform(swe_crs_request *request);

swe_status swi_gdal_open_arrays(swe_array_request *request);
swe_status swi_gdal_create_arrays(swe_array_request *request);
swe_status swi_gdal_describe_array(swe_array_request *request);
swe_status swi_gdal_define_array(swe_array_request *request);
swe_status swi_gdal_read_array(swe_array_request *request);
swe_status swi_gdal_write_array(swe_array_request *request);
swe_status swi_gdal_close_arrays(swe_array_request *request);

enum { MOST_DIMENSIONS = 32 }; /* as in HDF5 */

#define UNREADABLE "GDAL cannot read it"
#define UNWRITABLE "GDAL cannot write it"

/* files.c */

/* Registers the drivers, unless the host has chosen its own. */
void swi_gdal_register(void);

/* A path, spelled so that GDAL takes it for a local file. It lasts for a few calls to GDAL. */
const char *swi_gdal_local(const char *path);

/* Opens a local file as one `kind`, such as GDAL_OF_RASTER, or declines it. */
swe_status swi_gdal_open(const char *path, unsigned kind, const char *const *options,
                         GDALDatasetH *dataset);

bool swi_gdal_has_driver(GDALDatasetH dataset, const char *name);

/* Adds a name to a list for a message, which ends in "..." once it is full. */
typedef struct {
    char text[300];
} listing;
void swi_gdal_list(listing *list, const char *name);

/* truncation.c */

/* Refuses a file that ends too soon, in the formats for which GDAL would give zeros. */
swe_status swi_gdal_check_length(GDALDatasetH dataset, const char *path);

/* crs.c */

swe_status swi_gdal_parse_crs(const char *text, OGRSpatialReferenceH *system);

/* A file's system as well-known text, to be freed; NULL if it has none, or only a placeholder. */
char *swi_gdal_text_of(OGRSpatialReferenceH system);

/* Variables that are released with their scope. */

static inline void close_dataset_at(GDALDatasetH *dataset) {
    if (*dataset) GDALClose(take_over(dataset));
}
static inline void release_system_at(OGRSpatialReferenceH *system) {
    if (*system) OSRRelease(*system);
}
static inline void destroy_names_at(char ***names) { CSLDestroy(*names); }
static inline void release_group_at(GDALGroupH *group) { GDALGroupRelease(*group); }
static inline void release_array_at(GDALMDArrayH *array) { GDALMDArrayRelease(*array); }
static inline void release_type_at(GDALExtendedDataTypeH *type) {
    GDALExtendedDataTypeRelease(*type);
}

#define DATASET SCOPED_BY(close_dataset_at) GDALDatasetH
#define SYSTEM SCOPED_BY(release_system_at) OGRSpatialReferenceH
#define NAMES SCOPED_BY(destroy_names_at) char **
#define GROUP SCOPED_BY(release_group_at) GDALGroupH
#define ARRAY SCOPED_BY(release_array_at) GDALMDArrayH
#define TYPE SCOPED_BY(release_type_at) GDALExtendedDataTypeH

#endif
