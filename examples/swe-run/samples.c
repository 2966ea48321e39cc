#include "samples.h"

#include "report.h"
#include "table.h"

#include <stdlib.h>
#include <string.h>

const swe_mesh *mesh_of(const swe_stepper *stepper) {
    return swe_state_mesh(swe_stepper_state(stepper));
}

bool mesh_is(const swe_stepper *stepper, const char *kind) {
    return strcmp(swe_mesh_kind(mesh_of(stepper)), kind) == 0;
}

bool write_grids(const swe_stepper *stepper, double time, const char *folder, const char *stamp) {
    static const char *const fields[] = {"depth", "level", "speed"};
    const size_t count = swe_mesh_cell_count(mesh_of(stepper));
    double *values = allocate(count, sizeof *values);
    bool all = values != NULL;
    for (size_t k = 0; values && k < sizeof fields / sizeof fields[0]; k++) {
        char name[LONGEST_FILE_NAME + 1];
        (void)snprintf(name, sizeof name, "%s%s.asc", fields[k], stamp);
        all &= succeeded(swe_stepper_sample(stepper, time, fields[k], values, count)) &&
               succeeded(
                   swe_field_write(in_folder(folder, name).text, mesh_of(stepper), values, count));
    }
    free(values);
    return all;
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
    for (size_t k = 0; k < COLUMNS; k++) put_text(out, columns[k]);
    end_row(out);
    for (size_t cell = 0; cell < count; cell++) {
        for (size_t k = 0; k < COLUMNS; k++) put_number(out, values[k * count + cell]);
        end_row(out);
    }
}

bool write_profile(const swe_stepper *stepper, double time, const char *folder, const char *stamp) {
    char name[LONGEST_FILE_NAME + 1];
    (void)snprintf(name, sizeof name, "profile%s.csv", stamp);
    const size_t count = swe_mesh_cell_count(mesh_of(stepper));
    double *values = allocate(count, COLUMNS * sizeof *values);
    table out;
    bool ready =
        values && sample_columns(stepper, time, values, count) && open_table(&out, folder, name);
    if (ready) write_rows(&out, values, count);
    free(values);
    return ready && close_table(&out);
}
