#include "outputs.h"

#include "formats.h"
#include "formats/write/fields.h"
#include "formats/write/grid.h"
#include "report.h"

bool is_foreign(results_folder *out, const char *name) {
    const entry_kind kind = kind_of_entry(in_folder(out->path, name).text);
    return kind == LINK || (kind == PLAIN_FILE && !is_own_file(&out->list, name));
}

bool refuse_foreign(const results_folder *out, const char *name) {
    const path place = in_folder(out->path, name);
    const char *fault = kind_of_entry(place.text) == LINK ? "is a link that swe-run did not make"
                        : find_listed(&out->list, name)   ? "has changed since swe-run wrote it"
                                                          : "was not written by swe-run";
    return complain("%s %s, and a result needs its name; move it, or give another --out",
                    place.text, fault);
}

bool begin_file(results_folder *out, const char *name) {
    if (!is_leader()) return true;
    return is_foreign(out, name) ? refuse_foreign(out, name) : note_writing(&out->list, name);
}

bool begin_table(results_folder *out, const char *name, const char *header, table *made,
                 const path *earlier, row_visitor copy, void *context) {
    const path place = in_folder(out->path, name);
    if (!begin_file(out, name) || !open_table(made, &place)) return false;
    put_bytes(made, header, strlen(header));
    if (visit_rows(earlier->text, copy, context) && publish_table(made)) return true;
    abandon_table(made);
    return false;
}

bool end_file(results_folder *out, const char *name) {
    return !is_leader() || note_written(&out->list, name);
}

/* The level in an .asc is the bed's where it is dry. */
static bool write_grid(const results_folder *out, const output *grid, const swe_stepper *stepper,
                       double time, const char *grid_path) {
    const swe_mesh *mesh = mesh_of(stepper);
    const size_t count = swe_mesh_cell_count(mesh);
    const char *name = grid->needs & HAS_CRESTS ? "crest" : grid->stem;
    SCOPED_SOURCE(source);
    if (swi_view_has_pixels(mesh) && grid->form == GEOTIFF)
        return succeeded(swe_stepper_write_pixels(stepper, the_formats(), time, name, grid_path));
    if (swi_view_has_pixels(mesh))
        return succeeded(swi_source_of_pixels(stepper, time, name, false, &source)) &&
               succeeded(swi_write_ascii_grid(grid_path, &source, out->prj));
    const result_field *field = swi_result_named(name);
    SCOPED double *values = allocate(count, sizeof *values);
    if (!values) return false;
    if (grid->form == GEOTIFF)
        return succeeded(swi_result_sample(stepper, time, field, 0, values, count)) &&
               succeeded(
                   swe_raster_write(the_formats(), grid_path, mesh, values, count, field->unit));
    return succeeded(swe_stepper_sample_range(stepper, time, name, 0, values, count)) &&
           succeeded(swi_source_of_cells(mesh, values, &source)) &&
           succeeded(swi_write_ascii_grid(grid_path, &source, out->prj));
}

static const char *const columns[] = {"x", "y", "bed", "depth", "level", "velocity_x", "discharge"};
enum { COLUMNS = COUNT_OF(columns) };

static void write_row(void *context, const double *values) {
    table *out = context;
    for (size_t k = 0; k < COLUMNS; k++) put_number(out, values[k]);
    end_row(out);
}

/* A channel's table, with a row for each cell. */
static bool write_profile(const swe_stepper *stepper, double time, const path *table_path) {
    table out = {0};
    const bool ready = succeeded(swe_stepper_sample_range(stepper, time, "depth", 0, NULL, 0)) &&
                       open_table(&out, table_path);
    if (ready) {
        for (size_t k = 0; k < COLUMNS; k++) put_text(&out, columns[k]);
        end_row(&out);
        swi_view_visit_cells(&(cell_fields){stepper, time, columns, COLUMNS}, write_row, &out);
    }
    return close_table(&out) && ready;
}

/* The library writes a grid's .prj with it. One that is there already has the right text. */
static bool write_grid_and_prj(results_folder *out, const output *grid, const swe_stepper *stepper,
                               double time, const char *stamp) {
    const output *prj = grid + 1;
    const file_name name = name_of_output(prj, stamp);
    const bool is_new = is_leader() && is_wanted(prj, out->run) && !is_foreign(out, name.text);
    if (!all_did(!is_new || begin_file(out, name.text))) return false;
    const bool written = write_grid(out, grid, stepper, time,
                                    in_folder(out->path, name_of_output(grid, stamp).text).text);
    return all_did(!is_new || end_file(out, name.text)) && written;
}

static bool write_form(results_folder *out, const output *file, const swe_stepper *stepper,
                       double time, const char *stamp) {
    const path place = in_folder(out->path, name_of_output(file, stamp).text);
    switch (file->form) {
    case SUMMARY_JSON: return succeeded(swe_stepper_write_summary(stepper, place.text));
    case CELL_TABLE: return succeeded(swe_stepper_write_cells(stepper, place.text));
    case PROFILE_TABLE: return write_profile(stepper, time, &place);
    case VTK_GRID: return succeeded(swe_stepper_write_vtk(stepper, time, place.text));
    case MAP_OR_PROFILE:
        return succeeded(swe_stepper_write_picture(stepper, place.text, out->title));
    case HAZARD_MAP:
        return succeeded(swe_stepper_write_map(stepper, "peak_hazard", place.text, out->title));
    case GEOTIFF: return write_grid(out, file, stepper, time, place.text);
    case FLOW_HYDROGRAPHS:
        return succeeded(swe_stepper_write_flow_hydrographs(
            stepper, in_folder(out->path, FLOWS).text, place.text, out->title));
    case HYDROGRAPHS:
        return succeeded(swe_stepper_write_hydrographs_from(
            stepper, in_folder(out->path, GAUGES).text, place.text, out->title));
    default: return write_grid_and_prj(out, file, stepper, time, stamp);
    }
}

bool write_output(results_folder *out, const output *file, const swe_stepper *stepper, double time,
                  const char *stamp) {
    if (!is_wanted(file, out->run) || file->form >= FIRST_WRITTEN_APART) return true;
    /* Rows that went into a pipe cannot be read back. */
    const char *drawn = file->form == HYDROGRAPHS        ? GAUGES
                        : file->form == FLOW_HYDROGRAPHS ? FLOWS
                                                         : NULL;
    if (drawn && !all_did(!is_leader() || is_own_file(&out->list, drawn))) return true;
    const file_name name = name_of_output(file, stamp);
    if (!all_did(begin_file(out, name.text))) return false;
    const bool written = write_form(out, file, stepper, time, stamp);
    return all_did(end_file(out, name.text)) && written;
}
