#include "results.h"

#include "folder.h"
#include "report.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const char *field, *file;
    bool of_state; /* or else a record of the stepper's */
} grid;

static const grid grids[] = {{"depth", "depth.asc", true},
                             {"level", "level.asc", true},
                             {"speed", "speed.asc", true},
                             {"peak_depth", "peak_depth.asc", false},
                             {"peak_level", "peak_level.asc", false},
                             {"arrival", "arrival.asc", false}};

static bool write_grid(const swe_stepper *stepper, const char *folder, grid which) {
    const swe_state *state = swe_stepper_state(stepper);
    const swe_mesh *mesh = swe_state_mesh(state);
    size_t count = swe_mesh_cell_count(mesh);
    double *values = allocate(count, sizeof *values);
    if (!values) return false;
    swe_status status = which.of_state ? swe_state_get(state, which.field, values, count)
                                       : swe_stepper_get_field(stepper, which.field, values, count);
    if (status == SWE_OK)
        status = swe_field_write(in_folder(folder, which.file).text, mesh, values, count);
    free(values);
    return succeeded(status);
}

bool write_results(const swe_stepper *stepper, const char *folder, const char *title) {
    bool all =
        succeeded(swe_stepper_write_summary(stepper, in_folder(folder, "summary.json").text));
    all &= succeeded(swe_stepper_write_cells(stepper, in_folder(folder, "final.csv").text));
    if (swe_stepper_gauge_name(stepper, 0))
        all &= succeeded(swe_stepper_write_gauges(stepper, in_folder(folder, "gauges.csv").text));
    if (swe_mesh_reach_name(swe_state_mesh(swe_stepper_state(stepper)), 0)) return all;
    for (size_t k = 0; k < sizeof grids / sizeof grids[0]; k++)
        all &= write_grid(stepper, folder, grids[k]);
    all &= succeeded(swe_stepper_write_picture(stepper, in_folder(folder, "map.png").text, title));
    return all;
}

static double total(const swe_stepper *stepper, const char *name) {
    double value = 0;
    (void)succeeded(swe_stepper_get_total(stepper, name, &value));
    return value;
}

void print_summary(const swe_stepper *stepper, const char *folder) {
    printf("Reached t = %g s in %.0f steps on %.0f cells, which took %.2f s.\n",
           total(stepper, "time"), total(stepper, "steps"), total(stepper, "cells"),
           total(stepper, "seconds"));
    printf("Water (m3): %.6g at the start, %.6g in, %.6g out, %.6g at the end; error %.2g.\n",
           total(stepper, "volume_start"), total(stepper, "volume_in"),
           total(stepper, "volume_out"), total(stepper, "volume_end"),
           total(stepper, "volume_error"));
    printf("The results are in %s, and the picture is %s\n", in_folder(folder, "").text,
           in_folder(folder, "map.png").text);
}
