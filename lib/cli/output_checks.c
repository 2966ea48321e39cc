/* Finding out before the run that its results can be written. */
#include "outputs.h"

#include "core/letters.h"
#include "formats.h"
#include "formats/arrays.h"
#include "formats/read/text.h"
#include "formats/reproject.h"
#include "formats/write/grid.h"
#include "report.h"

static bool writes_grids(const results_folder *out, traits format) {
    return (~out->run & (WANTS_GRIDS | ON_RASTER | format)) == 0;
}

/* A system that came from a .prj file is passed on letter for letter. */
static swe_status choose_prj(const swe_case *settings, const swe_mesh *mesh, char **prj) {
    const char *input = NULL;
    for (size_t k = 0; swe_case_input_path(settings, k, &input) == SWE_OK && input; k++) {
        SCOPED char *text = NULL;
        if (same_word(extension_of(input), ".prj") && swi_text_load(input, &text) == SWE_OK &&
            strcmp(text, swe_mesh_crs(mesh)) == 0)
            return swi_crs_text(NULL, mesh, true, prj);
    }
    return swi_crs_text(the_formats(), mesh, true, prj);
}

static swe_status check_outputs(const swe_case *settings, const swe_mesh *mesh,
                                results_folder *out) {
    const bool has_netcdf = out->run & WANTS_NETCDF;
    if ((has_netcdf || writes_grids(out, AS_TIF)) && !the_formats()) {
        swi_ask_for_gdal(has_netcdf ? "output.files = netcdf" : "output.format = tif");
        return SWE_UNSUPPORTED;
    }
    if (!writes_grids(out, AS_ASC)) return SWE_OK;
    TRY(swi_check_grid("output.format = asc", mesh, swe_mesh_cell_count(mesh), true));
    return swe_mesh_crs(mesh) ? choose_prj(settings, mesh, &out->prj) : SWE_OK;
}

bool plan_outputs(const swe_case *settings, const swe_stepper *stepper, results_folder *out) {
    if (!succeeded(swi_case_outputs(settings, &out->run))) return false;
    out->run |= traits_of(settings, stepper);
    return succeeded(check_outputs(settings, mesh_of(stepper), out));
}

/* One cell, with the model's coordinate system. */
static swe_status try_geotiff(const char *trial, const swe_mesh *mesh) {
    const double bed = 0;
    SCOPED_MESH *cell = NULL, *placed = NULL;
    TRY(swe_mesh_create_raster(1, 1, 1, 1, 0, 0, &bed, NULL, 1, &cell));
    TRY(swe_mesh_copy_with_crs(cell, swe_mesh_crs(mesh), &placed));
    return swe_raster_write(the_formats(), trial, placed, &bed, 1, NULL);
}

static swe_status try_netcdf(const char *trial, const swe_mesh *mesh) {
    SCOPED char *crs = NULL;
    TRY(swi_crs_text(the_formats(), mesh, false, &crs));
    array_file file;
    return swi_arrays_close(&file, swi_arrays_create(the_formats(), trial, NETCDF, &file));
}

static bool try_format(const results_folder *out, const char *name, const swe_mesh *mesh,
                       swe_status (*write)(const char *, const swe_mesh *)) {
    const path trial = in_folder(out->path, name);
    const bool is_written = did_alone(write(trial.text, mesh));
    (void)remove(trial.text);
    return is_written;
}

bool try_formats(const results_folder *out, const swe_mesh *mesh) {
    return (!writes_grids(out, AS_TIF) ||
            try_format(out, ".swe-run-trial.tif", mesh, try_geotiff)) &&
           (!(out->run & WANTS_NETCDF) || try_format(out, ".swe-run-trial.nc", mesh, try_netcdf));
}
