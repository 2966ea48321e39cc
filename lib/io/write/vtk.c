/* The water as a VTK unstructured grid, and ParaView's index of such files through time. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "io/write/quote.h"
#include "io/write/vtk_array.h"
#include "io/write/vtk_grid.h"
#include "mesh/mesh.h"

#include <swe/io.h>

enum { DEPTH, LEVEL, VELOCITY_X, VELOCITY_Y, BED, PEAK_DEPTH, ARRIVAL, FIELDS };
static const char *const field_names[FIELDS] = {"depth", "level",      "velocity_x", "velocity_y",
                                                "bed",   "peak_depth", "arrival"};

typedef struct {
    double time;
    vtk_grid grid;
    double *fields[FIELDS], (*velocity)[3];
} frame;

static swe_status gather_field(const swe_stepper *stepper, const swe_mesh *mesh, double time,
                               size_t field, double *values) {
    const char *name = field_names[field];
    const size_t count = mesh->cell_count;
    if (field < BED) TRY(swe_stepper_sample(stepper, time, name, values, count));
    else if (field == BED) TRY(swe_mesh_get(mesh, name, values, count));
    else TRY(swe_stepper_get_field(stepper, name, values, count));
    for (size_t host = 0, kept = 0; host < count; host++)
        if (mesh->active[inner_cell(mesh, host)])
            values[kept++] = field == ARRIVAL && values[host] > time ? NAN : values[host];
    return SWE_OK;
}

static swe_status gather(const swe_stepper *stepper, const swe_mesh *mesh, frame *f) {
    for (size_t k = 0; k < FIELDS; k++) {
        f->fields[k] = swi_allocate_doubles(mesh->cell_count);
        if (!f->fields[k]) return SWE_NO_MEMORY;
        TRY(gather_field(stepper, mesh, f->time, k, f->fields[k]));
    }
    f->velocity = swi_allocate(mesh->active_count, sizeof *f->velocity);
    if (!f->velocity) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < mesh->active_count; cell++) {
        f->velocity[cell][0] = f->fields[VELOCITY_X][cell];
        f->velocity[cell][1] = f->fields[VELOCITY_Y][cell];
    }
    return swi_vtk_grid_create(mesh, &f->grid);
}

static swe_status output_piece(output_file *file, const frame *f) {
    const vtk_grid *grid = &f->grid;
    const size_t cells = grid->cell_count;
    swi_output_text(file, "<Piece NumberOfPoints=\"");
    swi_output_number(file, (double)grid->point_count);
    swi_output_text(file, "\" NumberOfCells=\"");
    swi_output_number(file, (double)cells);
    swi_output_text(file, "\">\n<Points>\n");
    TRY(swi_vtk_array(file, "Float64", "Points", true, grid->points,
                      grid->point_count * sizeof *grid->points));
    swi_output_text(file, "</Points>\n<Cells>\n");
    TRY(swi_vtk_array(file, "Int64", "connectivity", false, grid->corners,
                      grid->corner_count * sizeof(int64_t)));
    TRY(swi_vtk_array(file, "Int64", "offsets", false, grid->ends, cells * sizeof(int64_t)));
    TRY(swi_vtk_array(file, "UInt8", "types", false, grid->types, cells));
    swi_output_text(file, "</Cells>\n<CellData Scalars=\"depth\" Vectors=\"velocity\">\n");
    for (size_t k = 0; k < FIELDS; k++)
        if (k != VELOCITY_X && k != VELOCITY_Y)
            TRY(swi_vtk_array(file, "Float64", field_names[k], false, f->fields[k],
                              cells * sizeof(double)));
    TRY(swi_vtk_array(file, "Float64", "velocity", true, f->velocity, cells * sizeof *f->velocity));
    swi_output_text(file, "</CellData>\n</Piece>\n");
    return SWE_OK;
}

static swe_status write_frame(const char *path, const frame *f) {
    output_file *file = NULL;
    TRY(swi_output_open(path, &file));
    swi_vtk_start(file, "UnstructuredGrid");
    swi_output_text(file, "<UnstructuredGrid>\n<FieldData>\n<DataArray type=\"Float64\" "
                          "Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">");
    swi_output_number(file, f->time);
    swi_output_text(file, "</DataArray>\n</FieldData>\n");
    swe_status status = output_piece(file, f);
    swi_output_text(file, "</UnstructuredGrid>\n</VTKFile>\n");
    return swi_output_close(file, status);
}

swe_status swe_stepper_write_vtk(const swe_stepper *stepper, double time, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(stepper));
    if (is_1d(mesh))
        return FAIL(SWE_UNSUPPORTED, "%s: VTK needs a raster or polygons; write a channel as CSV",
                    path);
    frame f = {.time = time};
    swe_status status = gather(stepper, mesh, &f);
    if (status == SWE_OK) status = write_frame(path, &f);
    for (size_t k = 0; k < FIELDS; k++) free(f.fields[k]);
    free(f.velocity);
    swi_vtk_grid_free(&f.grid);
    return status;
}

static swe_status check_entry(const char *const *files, const double *times, size_t k) {
    if (!files[k] || !files[k][0])
        return FAIL(SWE_INVALID, "the name of file %zu of the series is null or empty", k);
    for (const char *at = files[k]; *at;) {
        const uint32_t code = swi_next_character(&at);
        if (code < ' ' || code == 0xFFFE || code == 0xFFFF) /* XML has no way to write them */
            return FAIL(SWE_INVALID, "the name of file %zu of the series has a control character",
                        k);
    }
    if (!isfinite(times[k]))
        return FAIL(SWE_INVALID, "the time of '%s' is not finite (%g)", files[k], times[k]);
    return SWE_OK;
}

swe_status swe_vtk_series_write(const char *path, const char *const *files, const double *times,
                                size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    if (count > 0) REQUIRE(files);
    if (count > 0) REQUIRE(times);
    for (size_t k = 0; k < count; k++) TRY(check_entry(files, times, k));
    output_file *file = NULL;
    TRY(swi_output_open(path, &file));
    swi_vtk_start(file, "Collection");
    swi_output_text(file, "<Collection>\n");
    for (size_t k = 0; k < count; k++) {
        swi_output_text(file, "<DataSet timestep=\"");
        swi_output_number(file, times[k]);
        swi_output_text(file, "\" part=\"0\" file=");
        swi_output_xml_text(file, files[k]);
        swi_output_text(file, "/>\n");
    }
    swi_output_text(file, "</Collection>\n</VTKFile>\n");
    return swi_output_close(file, SWE_OK);
}
