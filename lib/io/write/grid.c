/* A field as an ESRI ASCII grid. */
#include "core/fpmode.h"
#include "core/memory.h"
#include "io/write/output.h"
#include "io/write/shape.h"

#include <swe/io.h>

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* Leaves NaN in `kept` for each cell that has no data. */
static swe_status mask_values(const swe_mesh *mesh, const double *values, double *kept,
                              size_t count) {
    TRY(swe_mesh_get(mesh, "active", kept, count));
    for (size_t cell = 0; cell < count; cell++) {
        kept[cell] = kept[cell] != 0 ? values[cell] : NAN;
        if (isinf(kept[cell]))
            return FAIL(SWE_INVALID, "a grid cannot hold the infinite value in cell %zu", cell);
    }
    return SWE_OK;
}

/* A GIS compares in single precision, so a value near the marker would vanish too. */
static bool any_near(const double *values, size_t count, double marker) {
    for (size_t cell = 0; cell < count; cell++)
        if (fabs(values[cell] - marker) <= 1e-6 * fabs(marker)) return true;
    return false;
}

static swe_status choose_no_data(const double *values, size_t count, double *marker) {
    *marker = -9999;
    for (int nines = 4; nines <= FLT_MAX_10_EXP; nines++) {
        if (!any_near(values, count, *marker)) return SWE_OK;
        *marker = *marker * 10 - 9;
    }
    return FAIL(SWE_INVALID, "the field leaves no number to mark no-data");
}

static void write_key(output_file *file, const char *key, double value) {
    swi_output_text(file, key);
    swi_output_text(file, " ");
    swi_output_number(file, value);
    swi_output_text(file, "\n");
}

static void write_header(output_file *file, const raster_shape *shape, double no_data) {
    write_key(file, "ncols", (double)shape->columns);
    write_key(file, "nrows", (double)shape->rows);
    write_key(file, "xllcorner", shape->west);
    write_key(file, "yllcorner", shape->south);
    if (shape->dx == shape->dy) write_key(file, "cellsize", shape->dx);
    else {
        write_key(file, "dx", shape->dx);
        write_key(file, "dy", shape->dy);
    }
    write_key(file, "NODATA_value", no_data);
}

static swe_status write_grid(const char *path, const raster_shape *shape, const double *values) {
    double no_data = 0;
    TRY(choose_no_data(values, shape->columns * shape->rows, &no_data));
    output_file *file = NULL;
    TRY(swi_output_open(path, &file));
    write_header(file, shape, no_data);
    for (size_t row = shape->rows; row-- > 0;)
        for (size_t column = 0; column < shape->columns; column++) {
            double value = values[row * shape->columns + column];
            swi_output_number(file, isnan(value) ? no_data : value);
            swi_output_bytes(file, column + 1 < shape->columns ? " " : "\n", 1);
        }
    return swi_output_close(file, SWE_OK);
}

swe_status swe_field_write(const char *path, const swe_mesh *mesh, const double *values,
                           size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    REQUIRE(values);
    if (count != swe_mesh_cell_count(mesh))
        return FAIL(SWE_INVALID, "the field for %s has a length of %zu, but the mesh has %zu cells",
                    path, count, swe_mesh_cell_count(mesh));
    raster_shape shape;
    TRY(get_raster_shape(mesh, &shape));
    double *kept = swi_allocate_doubles(count);
    if (!kept) return SWE_NO_MEMORY;
    swe_status status = mask_values(mesh, values, kept, count);
    if (status == SWE_OK) status = write_grid(path, &shape, kept);
    free(kept);
    return status;
}
