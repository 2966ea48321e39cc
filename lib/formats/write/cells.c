/* A CSV row for each active cell, or with refinement for the finest within it. */
#include "core/fpmode.h"
#include "core/memory.h"
#include "formats/write/quote.h"
#include "stepper/readings.h"

#include <swe/channel.h>
#include <swe/io.h>

static const char *const columns[] = {"x",         "y",          "size",       "bed",
                                      "depth",     "level",      "velocity_x", "velocity_y",
                                      "discharge", "peak_depth", "arrival"};

enum { Y_COLUMN = 1, COLUMNS = COUNT_OF(columns) };

typedef struct {
    const swe_stepper *stepper;
    output_file *file;
    reading fields[COLUMNS];
    bool in_network; /* then a row ends in the name of its reach */
} cell_table;

static void write_row(void *context, int halvings, size_t cell) {
    const cell_table *table = context;
    for (size_t k = 0; k < COLUMNS; k++) {
        const double value = swi_read_cell(&table->fields[k], halvings, cell);
        if (k > 0) swi_output_bytes(table->file, ",", 1);
        if (!isnan(value)) swi_output_number(table->file, value);
    }
    if (table->in_network) {
        const double y = swi_read_cell(&table->fields[Y_COLUMN], halvings, cell);
        swi_output_text(table->file, ",");
        swi_output_csv_text(table->file, swe_mesh_reach_name(table->stepper->mesh, (size_t)y));
    }
    swi_output_text(table->file, "\n");
}

static void write_rows(output_file *file, const void *source) {
    cell_table table = *(const cell_table *)source;
    const swe_mesh *mesh = table.stepper->mesh;
    table.file = file;
    for (size_t host = mesh->south_halo; host < own_end(mesh); host++)
        if (mesh->active[inner_cell(mesh, host)])
            swi_visit_finest(table.stepper, inner_cell(mesh, host), write_row, &table);
}

swe_status swe_stepper_write_cells(const swe_stepper *stepper, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    cell_table table = {stepper, .in_network = swe_mesh_reach_name(stepper->mesh, 1)};
    for (size_t k = 0; k < COLUMNS; k++)
        TRY(swi_find_reading(stepper, columns[k], &table.fields[k]));
    output_file *file = NULL;
    TRY(swi_output_open_for(stepper->mesh->team, path, &file));
    for (size_t k = 0; k < COLUMNS; k++) {
        if (k > 0) swi_output_bytes(file, ",", 1);
        swi_output_text(file, columns[k]);
    }
    swi_output_text(file, table.in_network ? ",reach\n" : "\n");
    return swi_output_close(file, swi_output_in_turn(file, FIRST_RANK_FIRST, write_rows, &table));
}
