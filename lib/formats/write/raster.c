/* A field as a raster in any provider's format. */
#include "core/file.h"
#include "core/fpmode.h"
#include "core/letters.h"
#include "formats/read/text.h"
#include "formats/reproject.h"
#include "formats/write/fields.h"
#include "formats/write/grid.h"

#include <swe/gis.h>

typedef struct {
    const char *path;
    field_source *source;
    const provider *by;
    swe_raster_request *request;
} raster_job;

static void read_values(const void *context, size_t first, double *values, size_t count) {
    swi_source_read(((const raster_job *)context)->source, first, values, count);
}

static swe_status write_band(const void *context, size_t first_row, size_t rows, double *values) {
    const raster_job *job = context;
    job->request->first_row = first_row;
    job->request->window_rows = rows;
    job->request->values = values;
    return ASK(job->by, write_raster, job->request, job->path);
}

/* `name` is NULL on all but rank zero. */
static swe_status write_file(const swe_formats *formats, const char *name, const char *unit,
                             raster_job job) {
    const band_layout layout = job.source->layout;
    double transform[6];
    swi_north_up_transform(&layout.grid, transform);
    SCOPED char *crs = NULL;
    if (name) TRY(swi_crs_text(formats, job.source->mesh, false, &crs));
    swe_raster_request request = {.path = name,
                                  .columns = layout.columns,
                                  .rows = layout.rows,
                                  .transform = transform,
                                  .crs = crs,
                                  .unit = unit,
                                  .window_columns = layout.columns};
    job.request = &request;
    swe_status status = SWE_OK;
    if (name) ASK_EACH(status, job.by, formats, create_raster, &request, job.path);
    TRY(status);
    status = swi_write_bands(&layout, (band_callbacks){read_values, write_band, &job});
    if (status == SWE_OK) status = swi_team_reduce(layout.team, job.source->status);
    return name ? CLOSE_WRITTEN(job.by, close_raster, &request, job.path, status) : status;
}

/* GDAL puts a system that GeoTIFF has no keys for in a file of this name, which few programs read.
 */
static swe_status check_whole(const char *draft, const char *path) {
    const size_t room = strlen(draft) + sizeof ".aux.xml";
    SCRATCH(char, beside, room);
    (void)snprintf(beside, room, "%s.aux.xml", draft);
    if (!swi_file_remove(beside)) return SWE_OK;
    return FAIL(SWE_UNSUPPORTED,
                "%s: a GeoTIFF cannot hold the model's coordinate system; write .asc grids or "
                "NetCDF, or give the model another",
                path);
}

static bool is_ascii(const char *path) { return same_word(extension_of(path), ".asc"); }

static swe_status write_source(const swe_formats *formats, const char *path, field_source *source,
                               const char *unit) {
    if (is_ascii(path)) {
        SCOPED char *prj = NULL;
        TRY(swi_crs_text(formats, source->mesh, true, &prj));
        return swi_write_ascii_grid(path, source, prj);
    }
    swe_team *team = source->layout.team;
    const raster_job job = {path, .source = source};
    /* Another format may be several files, which name one another. */
    if (!is_any(extension_of(path), WORDS(".tif", ".tiff"))) {
        TRY(write_file(formats, rank_in(team) == 0 ? path : NULL, unit, job));
        return swi_team_reduce(team, SWE_OK);
    }
    output_file *file = NULL;
    const char *draft = NULL;
    TRY(swi_output_lend(team, path, &file, &draft));
    const swe_status status = write_file(formats, draft, unit, job);
    return swi_output_close(file, status == SWE_OK && draft ? check_whole(draft, path) : status);
}

swe_status swe_raster_write(const swe_formats *formats, const char *path, const swe_mesh *mesh,
                            const double *values, size_t count, const char *unit) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    REQUIRE(values);
    TRY(swi_check_grid(path, mesh, count, is_ascii(path)));
    SCOPED_SOURCE(source);
    TRY(swi_source_of_cells(mesh, values, &source));
    return write_source(formats, path, &source, unit);
}

swe_status swe_stepper_write_pixels(const swe_stepper *stepper, const swe_formats *formats,
                                    double time, const char *field, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    SCOPED_SOURCE(source);
    TRY(swi_source_of_pixels(stepper, time, field, !is_ascii(path), &source));
    TRY(swi_check_grid(path, source.mesh, swe_mesh_cell_count(source.mesh), is_ascii(path)));
    const result_field *known = swi_result_named(field);
    return write_source(formats, path, &source, known ? known->unit : NULL);
}
