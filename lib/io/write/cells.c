/* A CSV row for each active cell. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "io/write/quote.h"

#include <swe/channel.h>
#include <swe/io.h>

#include <math.h>
#include <stdbool.h>

typedef struct {
    const char *name;
    enum { OF_MESH, OF_STATE, OF_STEPPER } owner;
} cell_column;

static const cell_column columns[] = {{"x", OF_MESH},           {"y", OF_MESH},
                                      {"size", OF_MESH},        {"bed", OF_MESH},
                                      {"depth", OF_STATE},      {"level", OF_STATE},
                                      {"velocity_x", OF_STATE}, {"velocity_y", OF_STATE},
                                      {"discharge", OF_STATE},  {"peak_depth", OF_STEPPER},
                                      {"arrival", OF_STEPPER}};

enum { Y_COLUMN = 1, COLUMNS = COUNT_OF(columns) };

static swe_status get_column(const swe_stepper *stepper, cell_column column, double *values,
                             size_t count) {
    const swe_state *state = swe_stepper_state(stepper);
    switch (column.owner) {
    case OF_MESH: return swe_mesh_get(swe_state_mesh(state), column.name, values, count);
    case OF_STATE: return swe_state_get(state, column.name, values, count);
    default: return swe_stepper_get_field(stepper, column.name, values, count);
    }
}

/* In a network, the row ends in the name of its reach. */
static void end_row(output_file *file, const char *reach) {
    if (reach) {
        swi_output_text(file, ",");
        swi_output_csv_text(file, reach);
    }
    swi_output_text(file, "\n");
}

/* `table` has room for each column and then the mask. */
static swe_status write_cells(const swe_stepper *stepper, const char *path, double *table,
                              size_t count) {
    double *active = table + COLUMNS * count;
    TRY(get_column(stepper, (cell_column){"active", OF_MESH}, active, count));
    for (size_t k = 0; k < COLUMNS; k++)
        TRY(get_column(stepper, columns[k], table + k * count, count));

    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(stepper));
    const bool in_network = swe_mesh_reach_name(mesh, 1);
    output_file *file = NULL;
    TRY(swi_output_open(path, &file));
    for (size_t k = 0; k < COLUMNS; k++) {
        if (k > 0) swi_output_bytes(file, ",", 1);
        swi_output_text(file, columns[k].name);
    }
    end_row(file, in_network ? "reach" : NULL);
    for (size_t cell = 0; cell < count; cell++) {
        if (active[cell] == 0) continue;
        for (size_t k = 0; k < COLUMNS; k++) {
            double value = table[k * count + cell];
            if (k > 0) swi_output_bytes(file, ",", 1);
            if (!isnan(value)) swi_output_number(file, value);
        }
        double y = table[Y_COLUMN * count + cell];
        end_row(file, in_network ? swe_mesh_reach_name(mesh, (size_t)y) : NULL);
    }
    return swi_output_close(file, SWE_OK);
}

swe_status swe_stepper_write_cells(const swe_stepper *stepper, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    size_t count = swe_mesh_cell_count(swe_state_mesh(swe_stepper_state(stepper)));
    double *table = swi_allocate(count, (COLUMNS + 1) * sizeof *table);
    if (!table) return SWE_NO_MEMORY;
    swe_status status = write_cells(stepper, path, table, count);
    free(table);
    return status;
}
