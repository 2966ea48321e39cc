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
    field_source *source;
    double no_data;
} grid_field;

/* A GIS compares in single precision, so a value near the marker would vanish too. */
static swe_status count_clashes(const field_source *source, double no_data, double *clashes) {
    const own_cells own = source->layout.own;
    for (size_t cell = own.first; cell < own.end; cell++) {
        const double value = source->active[cell] != 0 ? source->values[cell] : NAN;
        if (isinf(value))
            return FAIL(SWE_INVALID, "a grid cannot hold the infinite value in cell %zu",
                        own.offset + cell);
        *clashes += fabs(value - no_data) <= 1e-6 * fabs(no_data);
    }
    return SWE_OK;
}

static void keep_least(void *least, const double *values) {
    for (size_t k = 0; k < 2; k++) *(double *)least = fmin(*(double *)least, values[k]);
}

/* The pixels are read only once, so their marker lies well below every bed and time. */
static swe_status choose_no_data(grid_field *field) {
    static const char *const lowest[] = {"bed", "arrival"};
    const field_source *source = field->source;
    double least = 0;
    if (source->stepper)
        swi_view_visit_cells(&(cell_fields){source->stepper, source->time, lowest, 2}, keep_least,
                             &least);
    field->no_data = -9999;
    for (int nines = 4; nines <= FLT_MAX_10_EXP; nines++) {
        double clashes = least < 0.9 * field->no_data;
        if (!source->stepper) TRY(count_clashes(source, field->no_data, &clashes));
        TRY(swi_team_reduce_max(source->layout.team, SWE_OK, &clashes));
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

static void write_rows(output_file *file, const void *context) {
    enum { PIECE = 1024 };
    const grid_field *field = context;
    const band_layout *layout = &field->source->layout;
    for (size_t end = layout->own.end; end > layout->own.first; end -= layout->columns)
        for (size_t first = end - layout->columns; first < end; first += PIECE) {
            double values[PIECE];
            const size_t count = end - first < PIECE ? end - first : PIECE;
            swi_source_read(field->source, first, values, count);
            if (field->source->status != SWE_OK) return;
            for (size_t k = 0; k < count; k++) {
                swi_output_number(file, isnan(values[k]) ? field->no_data : values[k]);
                swi_output_bytes(file, first + k + 1 < end ? " " : "\n", 1);
            }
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

swe_status swi_write_ascii_grid(const char *path, field_source *source, const char *prj) {
    swe_team *team = source->layout.team;
    grid_field field = {.source = source};
    TRY(choose_no_data(&field));
    output_file *file = NULL;
    TRY(swi_output_open_for(team, path, &file));
    write_header(file, &source->layout.grid, field.no_data);
    const swe_status status = swi_output_in_turn(file, LAST_RANK_FIRST, write_rows, &field);
    TRY(swi_output_close(file, status == SWE_OK ? swi_team_reduce(team, source->status) : status));
    const bool has_prj = rank_in(team) == 0 && prj && takes_prj(path);
    return swi_team_reduce(team, has_prj ? write_prj(path, prj) : SWE_OK);
}

swe_status swi_check_grid(const char *path, const swe_mesh *mesh, size_t count, bool is_ascii) {
    TRY(swi_view_check_count(path, mesh, count));
    if (!mesh_is(mesh, "raster"))
        return FAIL(SWE_UNSUPPORTED, "%s: a grid needs a raster, and this mesh is of the kind '%s'",
                    path, swe_mesh_kind(mesh));
    if (is_window(mesh))
        return FAIL(SWE_UNSUPPORTED, "%s: a window of pixels cannot be written", path);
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
    SCOPED_SOURCE(source);
    TRY(swi_source_of_cells(mesh, values, &source));
    return swi_write_ascii_grid(path, &source, swe_mesh_crs(mesh));
}
