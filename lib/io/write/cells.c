/* A CSV row for each active cell, or with refinement for the finest within it. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "io/write/quote.h"

#include <swe/channel.h>
#include <swe/io.h>
#include <swe/refinement.h>

#include <math.h>
#include <stdbool.h>

static const char *const columns[] = {"x",         "y",          "size",       "bed",
                                      "depth",     "level",      "velocity_x", "velocity_y",
                                      "discharge", "peak_depth", "arrival"};

enum { Y_COLUMN = 1, COLUMNS = COUNT_OF(columns) };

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
    TRY(swe_stepper_get_finest_field(stepper, "active", active, count, &count));
    for (size_t k = 0; k < COLUMNS; k++)
        TRY(swe_stepper_get_finest_field(stepper, columns[k], table + k * count, count, &count));

    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(stepper));
    const bool in_network = swe_mesh_reach_name(mesh, 1);
    output_file *file = NULL;
    TRY(swi_output_open(path, &file));
    for (size_t k = 0; k < COLUMNS; k++) {
        if (k > 0) swi_output_bytes(file, ",", 1);
        swi_output_text(file, columns[k]);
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
    size_t count = 0;
    TRY(swe_stepper_get_finest_field(stepper, "x", NULL, 0, &count));
    double *table = swi_allocate(count, (COLUMNS + 1) * sizeof *table);
    if (!table) return SWE_NO_MEMORY;
    swe_status status = write_cells(stepper, path, table, count);
    free(table);
    return status;
}
