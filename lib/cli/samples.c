#include "samples.h"

#include "report.h"
#include "table.h"

#include <stdlib.h>

/* A field of the water at that time; or with no time, one of the run's records. */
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
enum { COLUMNS = sizeof columns / sizeof columns[0] };

static void write_row(void *context, const double *values) {
    table *out = context;
    for (size_t k = 0; k < COLUMNS; k++) put_number(&out->rows, values[k]);
    end_row(out);
}

/* A channel's table, with a row for each cell. */
bool write_profile(const swe_stepper *stepper, double time, const path *table_path) {
    table out = {0};
    const bool ready = succeeded(swe_stepper_sample_range(stepper, time, "depth", 0, NULL, 0)) &&
                       open_table(&out, table_path);
    if (ready) {
        for (size_t k = 0; k < COLUMNS; k++) put_text(&out.rows, columns[k]);
        end_row(&out);
        swi_view_visit_cells(&(cell_fields){stepper, time, columns, COLUMNS}, write_row, &out);
    }
    return close_table(&out) && ready;
}
