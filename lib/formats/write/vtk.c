/* The water as a VTK unstructured grid, and ParaView's index of such files through time. */
#include "core/fpmode.h"
#include "core/letters.h"
#include "core/memory.h"
#include "formats/number.h"
#include "formats/write/fields.h"
#include "formats/write/quote.h"
#include "formats/write/vtk_array.h"

#include <math.h>

/* The fields are "active" and then one value, or two that make a vector. */
typedef struct {
    const cell_fields *fields;
    byte_sink into;
    bool is_arrival;
} cell_array;

static void put_cell(void *context, const double *values) {
    const cell_array *array = context;
    if (values[0] == 0) return;
    const bool is_vector = array->fields->count == 3;
    double item[3] = {values[1], is_vector ? values[2] : 0};
    if (array->is_arrival && !(item[0] <= array->fields->time)) item[0] = NAN;
    array->into.put(array->into.context, item, is_vector ? sizeof item : sizeof *item);
}

static void put_cells(const void *source, byte_sink into) {
    const cell_fields *fields = source;
    swi_view_visit_cells(fields, put_cell,
                         &(cell_array){fields, into, strcmp(fields->names[1], "arrival") == 0});
}

static swe_status output_piece(output_file *file, const swe_stepper *stepper, double time) {
    enum { PEAKS_OF_FLOW = 3 };
    static const char *const arrays[] = {"depth",      "level",       "bed",
                                         "peak_depth", "arrival",     "velocity",
                                         "peak_speed", "peak_hazard", "peak_time"};
    const size_t count = COUNT_OF(arrays) - (swi_keeps_peak_flow(stepper) ? 0 : PEAKS_OF_FLOW);
    TRY(swi_vtk_grid(file, mesh_of(stepper)));
    swi_output_text(file, "<CellData Scalars=\"depth\" Vectors=\"velocity\">\n");
    for (size_t k = 0; k < count; k++) {
        const bool is_vector = strcmp(arrays[k], "velocity") == 0;
        const char *const names[] = {"active", is_vector ? "velocity_x" : arrays[k], "velocity_y"};
        const cell_fields fields = {stepper, time, names, is_vector ? 3 : 2};
        TRY(swi_vtk_array(file, team_of(stepper),
                          (vtk_array){"Float64", arrays[k], is_vector, put_cells, &fields}));
    }
    swi_output_text(file, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    return SWE_OK;
}

swe_status swe_stepper_write_vtk(const swe_stepper *stepper, double time, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    if (mesh_is(mesh_of(stepper), "channel"))
        return FAIL(SWE_UNSUPPORTED, "%s: VTK needs a raster or polygons; write a channel as CSV",
                    path);
    TRY(swe_stepper_sample_range(stepper, time, "depth", 0, NULL, 0));
    output_file *file = NULL;
    TRY(swi_output_open_for(team_of(stepper), path, &file));
    swi_vtk_start(file, "UnstructuredGrid");
    swi_output_format(
        file,
        "<FieldData>\n<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
        "format=\"ascii\">%s</DataArray>\n</FieldData>\n",
        swi_format_number(time).text);
    return swi_output_close(file, output_piece(file, stepper, time));
}

static swe_status check_entry(const char *const *files, const double *times, size_t k) {
    if (!files[k] || !files[k][0])
        return FAIL(SWE_INVALID, "the name of file %zu of the series is null or empty", k);
    for (const char *at = files[k]; *at;) {
        const uint32_t code = take_character(&at);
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
    for (size_t k = 0; k < count; k++) {
        swi_output_format(
            file, "<DataSet timestep=\"%s\" part=\"0\" file=", swi_format_number(times[k]).text);
        swi_output_xml_text(file, files[k]);
        swi_output_text(file, "/>\n");
    }
    swi_output_text(file, "</Collection>\n</VTKFile>\n");
    return swi_output_close(file, SWE_OK);
}
