/* The results of a run in 2D as NetCDF. The file is closed between the calls, so that it can be
 * read while the run goes on, and after the run has been killed. */
#include "core/file.h"
#include "core/fpmode.h"
#include "core/letters.h"
#include "formats/read/date.h"
#include "formats/read/text.h"
#include "formats/write/fields.h"
#include "formats/write/netcdf_mesh.h"
#include "formats/write/source.h"

#include <swe/gis.h>

#include <math.h>

/* Only rank zero opens files. */
typedef struct {
    const swe_formats *formats;
    const swe_stepper *stepper;
    const swe_mesh *mesh;
    bool is_leader;
    array_file file;
    const result_field *field; /* that is being written */
    double time;               /* of the water */
    size_t record;             /* the place of that time in the file */
    field_source *pixels;      /* of that field, if the mesh has any */
} results;

static swe_status start_results(const swe_formats *formats, const char *path,
                                const swe_stepper *stepper, results *out) {
    *out = (results){formats, stepper, mesh_of(stepper), rank_in(team_of(stepper)) == 0,
                     .time = time_of(stepper)};
    if (!mesh_is(out->mesh, "channel")) return SWE_OK;
    return FAIL(SWE_UNSUPPORTED, "%s: NetCDF needs a raster or polygons; write a channel as CSV",
                path);
}

static array_part band_of(const results *out, size_t first_row, size_t rows) {
    array_part part = {.name = out->field->name};
    if (out->field->scope == OF_THE_WATER) part = (array_part){part.name, 1, {out->record}, {1}};
    part.first[part.rank] = first_row;
    part.counts[part.rank++] = rows;
    if (mesh_is(out->mesh, "raster")) part.counts[part.rank++] = swi_map_layout(out->mesh).columns;
    return part;
}

static void read_cells(const void *context, size_t first, double *values, size_t count) {
    const results *out = context;
    if (out->pixels) swi_source_read(out->pixels, first, values, count);
    else (void)swi_result_sample(out->stepper, out->time, out->field, first, values, count);
}

static swe_status write_band(const void *context, size_t first_row, size_t rows, double *values) {
    const results *out = context;
    const array_part part = band_of(out, first_row, rows);
    return swi_array_write(&out->file, &part, values);
}

static swe_status write_field(results out) {
    const band_layout layout = swi_map_layout(out.mesh);
    SCOPED_SOURCE(pixels);
    if (swi_view_has_pixels(out.mesh))
        TRY(swi_source_of_pixels(out.stepper, out.time, out.field->name, true,
                                 out.pixels = &pixels));
    TRY(swi_write_bands(&layout, (band_callbacks){read_cells, write_band, &out}));
    return swi_team_reduce(layout.team, pixels.status);
}

static swe_status write_fields(results *out, field_scope scope) {
    for (size_t k = 0; (out->field = swi_result_at(k)); k++)
        if (out->field->scope == scope) TRY(write_field(*out));
    return SWE_OK;
}

static swe_status define_field(const results *out, const result_field *field, size_t times) {
    array_plan plan = {field->name, .storage = SWE_FLOAT64};
    if (field->scope == OF_THE_WATER) add_dimension(&plan, "time", times);
    add_number(&plan, "_FillValue", NAN);
    /* Velocities are along the map's axes, but CF's names mean the grid's. */
    if (!after_prefix(field->name, "velocity") || !is_rotated_raster(out->mesh))
        add_text(&plan, "standard_name", field->standard_name);
    add_text(&plan, "long_name", field->long_name);
    add_text(&plan, "units", field->unit);
    if (field->scope >= OF_THE_RUN && strcmp(field->unit, "s") != 0)
        add_text(&plan, "cell_methods", "time: maximum");
    swi_netcdf_put_on_cells(out->mesh, &plan);
    return swi_array_define(&out->file, &plan);
}

/* CF's time needs a date, so a run without one starts as 1970 does. */
static swe_status write_times(const results *out, double *times, size_t count) {
    double start = NAN;
    TRY(swe_stepper_get_option(out->stepper, "start_date", &start));
    const date_text date = swi_format_date(isnan(start) ? 0 : start);
    if (!*date.text) return FAIL(SWE_INVALID, "the start_date %g is not in a year to 9999", start);
    char unit[sizeof date + sizeof "seconds since "];
    (void)snprintf(unit, sizeof unit, "seconds since %s", date.text);
    array_plan plan = {"time", .storage = SWE_FLOAT64};
    add_dimension(&plan, "time", count);
    add_text(&plan, "standard_name", "time");
    add_text(&plan, "long_name", "Time");
    add_text(&plan, "units", unit);
    add_text(&plan, "calendar", "proleptic_gregorian");
    add_text(&plan, "axis", "T");
    TRY(swi_array_define(&out->file, &plan));
    return swi_array_write(&out->file, &(array_part){"time", 1, {0}, {count}}, times);
}

static swe_status define_all(const results *out, double *times, size_t count) {
    char source[64];
    (void)snprintf(source, sizeof source, "libswe %s", swe_library_version());
    array_plan whole = {0};
    add_text(&whole, "Conventions", mesh_is(out->mesh, "raster") ? "CF-1.8" : "CF-1.8 UGRID-1.0");
    add_text(&whole, "title", "Results of a shallow-water model");
    add_text(&whole, "source", source);
    TRY(swi_array_define(&out->file, &whole));
    TRY(write_times(out, times, count));
    TRY(swi_netcdf_write_mesh(out->formats, &out->file, out->mesh));
    const result_field *field = NULL;
    for (size_t k = 0; (field = swi_result_at(k)); k++)
        if (field->scope != OF_PEAK_FLOW || swi_keeps_peak_flow(out->stepper))
            TRY(define_field(out, field, count));
    return SWE_OK;
}

/* Reads the times of a file of results on this mesh, into an array with room for `spare` more. */
static swe_status read_times(const results *out, const array_file *file, size_t spare,
                             double **times, size_t *count) {
    array_plan plan = {0};
    add_dimension(&plan, "time", 0);
    swi_netcdf_put_on_cells(out->mesh, &plan);
    SCOPED_ARRAY_INFO depth = {0};
    TRY(swi_array_describe(file, "depth", &depth));
    *count = plan.lengths[0] = depth.lengths[0];
    if (depth.rank != plan.rank || memcmp(depth.lengths, plan.lengths, sizeof plan.lengths) != 0)
        return BAD_FILE(file->subject, "its results are not those of this mesh");
    MAKE_ARRAY(*times, *count + spare);
    return swi_array_read(file, &(array_part){"time", 1, {0}, {*count}}, *times);
}

static swe_status copy_water(results *out, const array_file *earlier, size_t records) {
    const band_layout layout = swi_map_layout(out->mesh);
    SCRATCH(double, band, records ? layout.band_rows *layout.columns : 0);
    for (out->record = 0; out->record < records; out->record++)
        for (size_t k = 0; (out->field = swi_result_at(k)); k++)
            for (size_t row = 0; out->field->scope == OF_THE_WATER && row < layout.rows;
                 row += layout.band_rows) {
                const array_part part = band_of(out, row, rows_in_band(&layout, row));
                TRY(swi_array_read(earlier, &part, band));
                TRY(swi_array_write(&out->file, &part, band));
            }
    return SWE_OK;
}

/* A dimension cannot grow, so a file that goes on is written anew. */
static swe_status start_file(results *out, const char *draft, const char *path, const char *earlier,
                             const double *times, size_t count) {
    SCOPED_ARRAYS old = {0};
    SCOPED double *all = NULL;
    size_t held = 0, kept = 0;
    if (earlier) {
        TRY(swi_arrays_open(out->formats, earlier, false, &old));
        TRY(read_times(out, &old, count, &all, &held));
    } else MAKE_ARRAY(all, count);
    while (kept < held && all[kept] < fmin(out->time, times[0])) kept++;
    memcpy(all + kept, times, count * sizeof *times);
    TRY(swi_arrays_create(out->formats, draft, path, &out->file));
    TRY(define_all(out, all, kept + count));
    return copy_water(out, &old, kept);
}

static swe_status create(const swe_formats *formats, const char *path, const char *earlier,
                         const swe_stepper *stepper, const double *times, size_t count) {
    STANDARD_FP_MODE;
    results out;
    TRY(start_results(formats, path, stepper, &out));
    if (count == 0) return FAIL(SWE_INVALID, "%s needs at least one time", path);
    for (size_t k = 0; k < count; k++)
        if (!isfinite(times[k]) || (k > 0 && times[k] <= times[k - 1]))
            return FAIL(SWE_INVALID, "the times of %s must be finite and rise, but time %zu is %g",
                        path, k, times[k]);
    output_file *file = NULL;
    const char *draft = NULL;
    TRY(swi_output_lend(team_of(stepper), path, &file, &draft));
    swe_status status = draft ? start_file(&out, draft, path, earlier, times, count) : SWE_OK;
    if (status == SWE_OK) status = write_fields(&out, OF_THE_MESH);
    return swi_output_close(file, swi_arrays_close(&out.file, status));
}

swe_status swe_netcdf_create(const swe_formats *formats, const char *path,
                             const swe_stepper *stepper, const double *times, size_t count) {
    REQUIRE(path);
    REQUIRE(stepper);
    REQUIRE(times);
    return create(formats, path, NULL, stepper, times, count);
}

swe_status swe_netcdf_continue(const swe_formats *formats, const char *path, const char *earlier,
                               const swe_stepper *stepper, const double *times, size_t count) {
    REQUIRE(path);
    REQUIRE(earlier);
    REQUIRE(stepper);
    REQUIRE(times);
    return create(formats, path, earlier, stepper, times, count);
}

/* A program that is reading the file has a lock on it, which must not end a run. */
static swe_status open_to_write(results *out, const char *path) {
    if (swi_arrays_open(out->formats, path, true, &out->file) == SWE_OK) return SWE_OK;
    close_arrays_at(&out->file);
    TRY(swi_arrays_close(&out->file, swi_arrays_open(out->formats, path, false, &out->file)));
    TRY(swi_file_renew(path));
    return swi_arrays_open(out->formats, path, true, &out->file);
}

static swe_status open_results(results *out, const char *path, bool needs_time) {
    if (!out->is_leader) return SWE_OK;
    SCOPED double *times = NULL;
    size_t count = 0;
    TRY(open_to_write(out, path));
    TRY(read_times(out, &out->file, 0, &times, &count));
    while (out->record < count && times[out->record] != out->time) out->record++;
    if (out->record < count || !needs_time) return SWE_OK;
    return FAIL(SWE_INVALID, "%s was not made with the time %.17g", path, out->time);
}

static swe_status close_results(results *out, const char *path, swe_status status) {
    TRY(swi_arrays_close(&out->file, status));
    return swi_team_reduce(team_of(out->stepper), out->is_leader ? swi_file_store(path) : SWE_OK);
}

swe_status swe_netcdf_write_water(const swe_formats *formats, const char *path,
                                  const swe_stepper *stepper, double time) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(stepper);
    results out;
    TRY(start_results(formats, path, stepper, &out));
    TRY(swe_stepper_sample_range(stepper, out.time = time, "depth", 0, NULL, 0));
    const swe_status status = open_results(&out, path, true);
    return close_results(&out, path, status == SWE_OK ? write_fields(&out, OF_THE_WATER) : status);
}

/* The option may have changed since the file was made. */
static swe_status write_peaks(results *out, const char *path) {
    TRY(open_results(out, path, false));
    TRY(write_fields(out, OF_THE_RUN));
    double has_room = swi_name_table_has(&out->file.variables, "peak_speed");
    TRY(swi_team_reduce_max(team_of(out->stepper), SWE_OK, &has_room));
    return has_room > 0 && swi_keeps_peak_flow(out->stepper) ? write_fields(out, OF_PEAK_FLOW)
                                                             : SWE_OK;
}

swe_status swe_netcdf_write_peaks(const swe_formats *formats, const char *path,
                                  const swe_stepper *stepper) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(stepper);
    results out;
    TRY(start_results(formats, path, stepper, &out));
    return close_results(&out, path, write_peaks(&out, path));
}
