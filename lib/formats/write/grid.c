/* A field as an ESRI ASCII grid, with its .prj file. */
#include "formats/write/grid.h"

#include "core/fpmode.h"
#include "core/letters.h"
#include "formats/number.h"
#include "formats/read/crs.h"
#include "formats/read/text.h"
#include "formats/view.h"
#include "formats/write/quote.h"

#include <float.h>
#include <math.h>

typedef struct {
    raster_shape shape;
    own_cells own;
    const double *values;
    double *active;
    double no_data;
} grid_field;

/* NaN for a cell that has no data. */
static double value_in(const grid_field *field, size_t cell) {
    return field->active[cell] != 0 ? field->values[cell] : NAN;
}

/* A GIS compares in single precision, so a value near the marker would vanish too. */
static swe_status choose_no_data(grid_field *field, swe_team *team) {
    field->no_data = -9999;
    for (int nines = 4; nines <= FLT_MAX_10_EXP; nines++) {
        double clashes = 0;
        for (size_t cell = field->own.first; cell < field->own.end; cell++) {
            const double value = value_in(field, cell);
            if (isinf(value))
                return FAIL(SWE_INVALID, "a grid cannot hold the infinite value in cell %zu",
                            field->own.offset + cell);
            clashes += fabs(value - field->no_data) <= 1e-6 * fabs(field->no_data);
        }
        TRY(swi_team_reduce_max(team, SWE_OK, &clashes));
        if (clashes == 0) return SWE_OK;
        field->no_data = field->no_data * 10 - 9;
    }
    return FAIL(SWE_INVALID, "the field leaves no number to mark no-data");
}

static void write_key(output_file *file, const char *key, double value) {
    swi_output_format(file, "%s %s\n", key, swi_format_number(value).text);
}

static void write_header(output_file *file, const raster_shape *shape, double no_data) {
    write_key(file, "ncols", (double)shape->columns);
    write_key(file, "nrows", (double)shape->whole_rows);
    write_key(file, "xllcorner", shape->west);
    write_key(file, "yllcorner", shape->south);
    if (shape->dx == shape->dy) write_key(file, "cellsize", shape->dx);
    else {
        write_key(file, "dx", shape->dx);
        write_key(file, "dy", shape->dy);
    }
    write_key(file, "NODATA_value", no_data);
}

static void write_rows(output_file *file, const void *source) {
    const grid_field *field = source;
    const size_t columns = field->shape.columns;
    for (size_t end = field->own.end; end > field->own.first; end -= columns)
        for (size_t cell = end - columns; cell < end; cell++) {
            const double value = value_in(field, cell);
            swi_output_number(file, isnan(value) ? field->no_data : value);
            swi_output_bytes(file, cell + 1 < end ? " " : "\n", 1);
        }
}

/* The file may be the terrain's own, which is then left as it is. */
static swe_status write_prj(const char *grid_path, const char *crs) {
    SCOPED char *path = NULL, *present = NULL;
    TRY(swi_prj_path(grid_path, &path));
    memcpy(strrchr(path, '.'), ".prj", sizeof ".prj"); /* and never .PRJ */
    if (swi_prj_load(grid_path, &present) == SWE_NO_MEMORY) return SWE_NO_MEMORY;
    if (present && strcmp(present, crs) == 0) return SWE_OK;
    output_file *file = NULL;
    TRY(swi_output_open(path, &file));
    swi_output_text(file, crs);
    return swi_output_close(file, SWE_OK);
}

/* A pipe, a device or a name such as /dev/stdout gets no .prj file. */
static bool takes_prj(const char *path) {
    const char *extension = extension_of(path);
    return *extension && !same_word(extension, ".prj") &&
           swi_file_facts(path).kind == ORDINARY_FILE;
}

swe_status swi_write_ascii_grid(const char *path, const swe_mesh *mesh, const double *values,
                                const char *prj) {
    swe_team *team = swe_mesh_team(mesh);
    SCOPED double *active = swi_view_field(mesh, "active");
    if (!active) return SWE_NO_MEMORY;
    grid_field field = {swi_view_raster(mesh), swi_view_own_cells(mesh), values, active, 0};
    TRY(choose_no_data(&field, team));
    output_file *file = NULL;
    TRY(swi_output_open_for(team, path, &file));
    write_header(file, &field.shape, field.no_data);
    TRY(swi_output_close(file, swi_output_in_turn(file, LAST_RANK_FIRST, write_rows, &field)));
    const bool has_prj = rank_in(team) == 0 && prj && takes_prj(path);
    return swi_team_reduce(team, has_prj ? write_prj(path, prj) : SWE_OK);
}

swe_status swi_check_grid(const char *path, const swe_mesh *mesh, size_t count, bool is_ascii) {
    TRY(swi_view_check_count(path, mesh, count));
    if (!mesh_is(mesh, "raster"))
        return FAIL(SWE_UNSUPPORTED, "%s: a grid needs a raster, and this mesh is of the kind '%s'",
                    path, swe_mesh_kind(mesh));
    if (!is_ascii || property_of(mesh, "rotation") == 0) return SWE_OK;
    return FAIL(
        SWE_UNSUPPORTED,
        "%s: an ESRI ASCII grid cannot hold a raster that is rotated by %g°; write a GeoTIFF", path,
        property_of(mesh, "rotation"));
}

swe_status swe_field_write(const char *path, const swe_mesh *mesh, const double *values,
                           size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    REQUIRE(values);
    TRY(swi_check_grid(path, mesh, count, true));
    return swi_write_ascii_grid(path, mesh, values, swe_mesh_crs(mesh));
}
