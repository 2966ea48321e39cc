/* The water as a VTK unstructured grid, and ParaView's index of such files through time. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "formats/write/quote.h"
#include "formats/write/vtk_array.h"
#include "formats/write/vtk_grid.h"
#include "stepper/readings.h"

#include <swe/io.h>

/* Of one value, or of two that make a vector. */
typedef struct {
    reading parts[2];
    size_t count;
} cell_array;

static void pour_cells(const void *source, byte_sink into) {
    const cell_array *array = source;
    const reading *first = &array->parts[0];
    const swe_mesh *mesh = first->stepper->mesh;
    const bool is_arrival = strcmp(first->name, "arrival") == 0;
    for (size_t host = mesh->south_halo; host < own_end(mesh); host++) {
        const size_t cell = inner_cell(mesh, host);
        if (!mesh->active[cell]) continue;
        double values[3] = {0};
        for (size_t k = 0; k < array->count; k++)
            values[k] = swi_read_cell(&array->parts[k], 0, cell);
        if (is_arrival && !(values[0] <= first->time)) values[0] = NAN;
        into.put(into.context, values, array->count == 1 ? sizeof *values : sizeof values);
    }
}

static swe_status output_piece(output_file *file, const swe_stepper *stepper, double time) {
    static const char *const fields[][2] = {
        {"depth"}, {"level"}, {"bed"}, {"peak_depth"}, {"arrival"}, {"velocity_x", "velocity_y"}};
    TRY(swi_vtk_grid(file, stepper->mesh));
    swi_output_text(file, "<CellData Scalars=\"depth\" Vectors=\"velocity\">\n");
    for (size_t n = 0; n < COUNT_OF(fields); n++) {
        const bool is_vector = fields[n][1];
        cell_array array = {.count = is_vector ? 2 : 1};
        for (size_t k = 0; k < (is_vector ? 2 : 1); k++) {
            TRY(swi_find_reading(stepper, fields[n][k], &array.parts[k]));
            array.parts[k].time = time;
        }
        TRY(swi_vtk_array(file, stepper->mesh->team,
                          (vtk_array){"Float64", is_vector ? "velocity" : fields[n][0], is_vector,
                                      pour_cells, &array}));
    }
    swi_output_text(file, "</CellData>\n</Piece>\n");
    return SWE_OK;
}

static swe_status write_frame(const char *path, const swe_stepper *stepper, double time) {
    output_file *file = NULL;
    TRY(swi_output_open_for(stepper->mesh->team, path, &file));
    swi_vtk_start(file, "UnstructuredGrid");
    swi_output_text(file, "<UnstructuredGrid>\n<FieldData>\n<DataArray type=\"Float64\" "
                          "Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">");
    swi_output_number(file, time);
    swi_output_text(file, "</DataArray>\n</FieldData>\n");
    swe_status status = output_piece(file, stepper, time);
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
    TRY(swi_check_sample_time(stepper, time));
    return write_frame(path, stepper, time);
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
