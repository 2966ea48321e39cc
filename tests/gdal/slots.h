/* Whole files through the provider's slots, and GDAL's own calls to make them. */
#ifndef TESTS_GDAL_SLOTS_H
#define TESTS_GDAL_SLOTS_H

#include "support/files.h"

#include <swe/gdal.h>

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <stdio.h>

/* Calls a slot. A failure sets the library's message, as OK and REFUSED expect. */
#define CALL(slot, request)                                                                        \
    ((request)->size = sizeof *(request), (request)->status = SWE_UNFINISHED,                      \
     swe_gdal_format()->slot(NULL, request), outcome((request)->status, (request)->message))
swe_status outcome(swe_status status, const char *message);

/* Starts GDAL once for all the tests, each of which gets a folder of its own. */
void use_gdal(TCase *tests);

typedef struct {
    size_t columns, rows;
    double transform[6];
    char crs[4096], unit[64]; /* empty for none */
    double *values;
} grid;

/* Both leave what they read in these, until the next call. */
extern grid found;
extern char found_text[1 << 16];

swe_status read_grid(const char *path);

/* A line for each feature, such as "2 (0 0 5, 1 1 6 | 2 2 7, 3 3 8) Name=a Width=-". */
swe_status read_layer(const char *path, const char *layer, const char *where);

/* A GeoTIFF in UTM, still open, whose pixels count up from one. */
GDALDatasetH make_tiff(const char *path, int columns, int rows, int bands, GDALDataType type);

/* As gdal_translate and ogr2ogr. Both return `path`. */
const char *translate(const char *source, const char *path, const char *options);
const char *convert(const char *source, const char *path, const char *options);

/* A GeoJSON file of this many lines in UTM, with the attributes Name and Width. */
const char *write_lines(const char *path, int count);

size_t size_of(const char *path);

#endif
