/* A CSV row for each active cell, or with refinement for the finest within it. */
#include "core/fpmode.h"
#include "core/memory.h"
#include "formats/view.h"
#include "formats/write/quote.h"

#include <math.h>

static const char *const columns[] = {"x",         "y",          "size",       "bed",
                                      "depth",     "level",      "velocity_x", "velocity_y",
                                      "discharge", "peak_depth", "arrival"};

enum { Y_COLUMN = 1, BED_COLUMN = 3, COLUMNS = COUNT_OF(columns) };

typedef struct {
    const swe_stepper *stepper;
    output_file *file;
    bool in_network; /* then a row ends in the name of its reach */
} cell_table;

static void write_row(void *context, const double *values) {
    const cell_table *table = context;
    if (isnan(values[BED_COLUMN])) return;
    for (size_t k = 0; k < COLUMNS; k++) {
        if (k > 0) swi_output_bytes(table->file, ",", 1);
        if (!isnan(values[k])) swi_output_number(table->file, values[k]);
    }
    if (table->in_network) {
        swi_output_text(table->file, ",");
        swi_output_csv_text(table->file,
                            swe_mesh_reach_name(mesh_of(table->stepper), (size_t)values[Y_COLUMN]));
    }
    swi_output_text(table->file, "\n");
}

static void write_own_cells(output_file *file, const void *source) {
    cell_table table = *(const cell_table *)source;
    table.file = file;
    swi_view_visit_cells(&(cell_fields){table.stepper, time_of(table.stepper), columns, COLUMNS},
                         write_row, &table);
}

static swe_status write_rows(cell_table *table) {
    size_t count = 0;
    TRY(swe_stepper_get_finest_field(table->stepper, "x", NULL, 0, &count));
    if (count == swe_mesh_cell_count(mesh_of(table->stepper)))
        return swi_output_in_turn(table->file, FIRST_RANK_FIRST, write_own_cells, table);
    SCRATCH(double, finest, COLUMNS *count);
    for (size_t k = 0; k < COLUMNS; k++)
        TRY(swe_stepper_get_finest_field(table->stepper, columns[k], finest + k * count, count,
                                         &count));
    for (size_t cell = 0; cell < count; cell++) {
        double values[COLUMNS];
        for (size_t k = 0; k < COLUMNS; k++) values[k] = finest[k * count + cell];
        write_row(table, values);
    }
    return SWE_OK;
}

swe_status swe_stepper_write_cells(const swe_stepper *stepper, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    cell_table table = {stepper, .in_network = swe_mesh_reach_name(mesh_of(stepper), 1)};
    TRY(swi_output_open_for(team_of(stepper), path, &table.file));
    for (size_t k = 0; k < COLUMNS; k++)
        swi_output_format(table.file, "%s%s", k ? "," : "", columns[k]);
    swi_output_text(table.file, table.in_network ? ",reach\n" : "\n");
    return swi_output_close(table.file, write_rows(&table));
}
