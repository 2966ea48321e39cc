#include "samples.h"

#include "report.h"
#include "table.h"

#include <stdlib.h>

const swe_mesh *mesh_of(const swe_stepper *stepper) {
    return swe_state_mesh(swe_stepper_state(stepper));
}

double time_of(const swe_stepper *stepper) { return swe_state_time(swe_stepper_state(stepper)); }

bool write_grid(const swe_stepper *stepper, const char *field, const double *time,
                const char *grid_path) {
    const size_t count = swe_mesh_cell_count(mesh_of(stepper));
    double *values = allocate(count, sizeof *values);
    const bool written = values &&
                         succeeded(time ? swe_stepper_sample(stepper, *time, field, values, count)
                                        : swe_stepper_get_field(stepper, field, values, count)) &&
                         succeeded(swe_field_write(grid_path, mesh_of(stepper), values, count));
    free(values);
    return written;
}

static const char *const columns[] = {"x", "y", "bed", "depth", "level", "velocity_x", "discharge"};
enum { OF_MESH = 3, COLUMNS = sizeof columns / sizeof columns[0] };

static bool sample_columns(const swe_stepper *stepper, double time, double *values, size_t count) {
    for (size_t k = 0; k < COLUMNS; k++, values += count)
        if (!succeeded(k < OF_MESH ? swe_mesh_get(mesh_of(stepper), columns[k], values, count)
                                   : swe_stepper_sample(stepper, time, columns[k], values, count)))
            return false;
    return true;
}

static void write_rows(table *out, const double *values, size_t count) {
    for (size_t k = 0; k < COLUMNS; k++) put_text(&out->rows, columns[k]);
    end_row(out);
    for (size_t cell = 0; cell < count; cell++) {
        for (size_t k = 0; k < COLUMNS; k++) put_number(&out->rows, values[k * count + cell]);
        end_row(out);
    }
}

bool write_profile(const swe_stepper *stepper, double time, const path *table_path) {
    const size_t count = swe_mesh_cell_count(mesh_of(stepper));
    double *values = allocate(count, COLUMNS * sizeof *values);
    table out = {0};
    const bool ready =
        values && sample_columns(stepper, time, values, count) && open_table(&out, table_path);
    if (ready) write_rows(&out, values, count);
    free(values);
    return close_table(&out) && ready;
}
