/* A field as an ESRI ASCII grid, with its .prj file. */
#include "core/fpmode.h"
#include "core/platform.h"
#include "formats/read/letters.h"
#include "formats/read/prj.h"
#include "formats/write/quote.h"
#include "mesh/raster.h"

#include <swe/io.h>

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

typedef struct {
    const raster *grid;
    const double *values;
    double no_data;
} grid_field;

/* NaN for a cell that has no data. */
static double value_in(const grid_field *field, size_t cell) {
    return field->grid->mesh.active[cell] ? field->values[cell] : NAN;
}

/* A GIS compares in single precision, so a value near the marker would vanish too. */
static swe_status choose_no_data(grid_field *field) {
    const swe_mesh *mesh = &field->grid->mesh;
    field->no_data = -9999;
    for (int nines = 4; nines <= FLT_MAX_10_EXP; nines++) {
        double clashes = 0;
        for (size_t cell = mesh->south_halo; cell < own_end(mesh); cell++) {
            const double value = value_in(field, cell);
            if (isinf(value))
                return FAIL(SWE_INVALID, "a grid cannot hold the infinite value in cell %zu",
                            mesh->first_cell + cell);
            clashes += fabs(value - field->no_data) <= 1e-6 * fabs(field->no_data);
        }
        TRY(swi_team_reduce_max(mesh->team, SWE_OK, &clashes));
        if (clashes == 0) return SWE_OK;
        field->no_data = field->no_data * 10 - 9;
    }
    return FAIL(SWE_INVALID, "the field leaves no number to mark no-data");
}

static void write_key(output_file *file, const char *key, double value) {
    swi_output_text(file, key);
    swi_output_text(file, " ");
    swi_output_number(file, value);
    swi_output_text(file, "\n");
}

static void write_header(output_file *file, const raster *shape, double no_data) {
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
    const swe_mesh *mesh = &field->grid->mesh;
    const size_t columns = field->grid->columns;
    for (size_t end = own_end(mesh); end > mesh->south_halo; end -= columns)
        for (size_t cell = end - columns; cell < end; cell++) {
            const double value = value_in(field, cell);
            swi_output_number(file, isnan(value) ? field->no_data : value);
            swi_output_bytes(file, cell + 1 < end ? " " : "\n", 1);
        }
}

/* The file may be the terrain's own, which is then left as it is. */
static swe_status write_prj(const char *grid_path, const char *crs) {
    char *path = NULL, *present = NULL;
    TRY(swi_prj_path(grid_path, &path));
    memcpy(strrchr(path, '.'), ".prj", sizeof ".prj"); /* and never .PRJ */
    swe_status status = swi_prj_load(grid_path, &present) == SWE_NO_MEMORY ? SWE_NO_MEMORY : SWE_OK;
    output_file *file = NULL;
    if (status == SWE_OK && !(present && strcmp(present, crs) == 0))
        status = swi_output_open(path, &file);
    if (file) {
        swi_output_text(file, crs);
        status = swi_output_close(file, SWE_OK);
    }
    free(present);
    free(path);
    return status;
}

/* A pipe, a device or a name such as /dev/stdout has nothing beside it. */
static bool takes_prj(const char *path) {
    const char *extension = strrchr(swi_file_name(path), '.');
    return extension && !same_word(extension, ".prj") && swi_file_facts(path).kind == ORDINARY_FILE;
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
    grid_field field = {swi_as_raster(mesh), values, 0};
    if (!field.grid)
        return FAIL(SWE_UNSUPPORTED, "%s: a grid needs a raster, and this mesh is of the kind '%s'",
                    path, swe_mesh_kind(mesh));
    TRY(choose_no_data(&field));
    output_file *file = NULL;
    TRY(swi_output_open_for(mesh->team, path, &file));
    write_header(file, field.grid, field.no_data);
    TRY(swi_output_close(file, swi_output_in_turn(file, LAST_RANK_FIRST, write_rows, &field)));
    const bool has_prj = rank_in(mesh->team) == 0 && mesh->crs && takes_prj(path);
    return swi_team_reduce(mesh->team, has_prj ? write_prj(path, mesh->crs) : SWE_OK);
}
