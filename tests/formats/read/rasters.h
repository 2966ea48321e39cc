/* A provider of rasters that are formulas of the place. */
#ifndef TESTS_FORMATS_READ_RASTERS_H
#define TESTS_FORMATS_READ_RASTERS_H

#include "support/files.h"
#include "support/model.h"

#include <stdatomic.h>

typedef struct {
    const char *path;
    size_t columns, rows;
    double transform[6];
    surface value; /* at each pixel's centre */
    const char *unit;
} mock_raster;

static mock_raster mocks[300];
static size_t mock_count;
static atomic_size_t open_count, most_open, pixels_read, largest_window;

static void open_mock(void *data, swe_raster_request *request) {
    (void)data;
    request->status = SWE_UNSUPPORTED;
    for (mock_raster *mock = mocks; mock < mocks + mock_count; mock++) {
        if (strcmp(mock->path, request->path) != 0) continue;
        request->file = mock;
        request->columns = mock->columns;
        request->rows = mock->rows;
        request->unit = mock->unit;
        request->block_rows = 16;
        memcpy(request->transform, mock->transform, sizeof mock->transform);
        request->status = SWE_OK;
    }
    if (request->status == SWE_OK && ++open_count > most_open) most_open = open_count;
}

static void read_mock(void *data, swe_raster_request *request) {
    (void)data;
    const mock_raster *mock = request->file;
    const size_t width = request->window_columns, count = width * request->window_rows;
    if (request->first_column + width > mock->columns ||
        request->first_row + request->window_rows > mock->rows)
        return;
    const double *t = mock->transform;
    for (size_t k = 0; k < count; k++) {
        const size_t column = request->first_column + k % width,
                     row = request->first_row + k / width;
        const double c = (double)column + 0.5, r = (double)row + 0.5;
        request->values[k] = mock->value(t[0] + c * t[1] + r * t[2], t[3] + c * t[4] + r * t[5]);
    }
    pixels_read += count;
    if (count > largest_window) largest_window = count;
    request->status = SWE_OK;
}

static void close_mock(void *data, swe_raster_request *request) {
    (void)data;
    open_count--;
    request->status = SWE_OK;
}

static swe_formats *formats;

static void start_mocks(void) {
    static const swe_format mock = {sizeof mock, "mock", .open_raster = open_mock,
                                    .read_raster = read_mock, .close_raster = close_mock};
    mock_count = 0;
    most_open = 0;
    pixels_read = 0;
    largest_window = 0;
    OK(swe_formats_create(&formats));
    OK(swe_formats_add(formats, &mock, NULL));
}

static void end_mocks(void) {
    swe_formats_release(formats);
    ck_assert_uint_eq(open_count, 0);
}

/* Returns its path. */
static inline const char *add_mock(mock_raster mock) {
    mocks[mock_count++] = mock;
    return write_bytes(mock.path, "\1\2\3\4\0", 5);
}

/* With square pixels and the north up, from a south-west corner. */
static inline const char *add_upright(const char *path, size_t columns, size_t rows, double side,
                                      double west, double south, surface value) {
    return add_mock((mock_raster){
        path, columns, rows, {west, side, 0, south + (double)rows * side, 0, -side}, value, NULL});
}

static inline double property(const swe_mesh *mesh, const char *name) {
    double value = NAN;
    OK(swe_mesh_get_property(mesh, name, &value));
    return value;
}

/* It lasts until the test ends. */
static inline double *field_of(const swe_mesh *mesh, const char *name) {
    double *values = make_array(swe_mesh_cell_count(mesh));
    OK(swe_mesh_get(mesh, name, values, swe_mesh_cell_count(mesh)));
    return values;
}

#endif
