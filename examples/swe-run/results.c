#include "results.h"

#include "folder.h"
#include "report.h"
#include "samples.h"
#include "team.h"

#include <stdio.h>
#include <stdlib.h>

static const char *picture_name(const swe_stepper *stepper) {
    return mesh_is(stepper, "channel") ? "profile.png" : "map.png";
}

static bool write_records(const swe_stepper *stepper, const char *folder) {
    static const char *const grids[][2] = {{"peak_depth", "peak_depth.asc"},
                                           {"peak_level", "peak_level.asc"},
                                           {"arrival", "arrival.asc"}};
    const size_t count = swe_mesh_cell_count(mesh_of(stepper));
    double *values = allocate(count, sizeof *values);
    bool all = values != NULL;
    for (size_t k = 0; values && k < sizeof grids / sizeof grids[0]; k++)
        all &= succeeded(swe_stepper_get_field(stepper, grids[k][0], values, count)) &&
               succeeded(swe_field_write(in_folder(folder, grids[k][1]).text, mesh_of(stepper),
                                         values, count));
    free(values);
    return all;
}

bool write_results(const swe_stepper *stepper, const char *folder, const char *title) {
    const double now = swe_state_time(swe_stepper_state(stepper));
    bool all =
        succeeded(swe_stepper_write_summary(stepper, in_folder(folder, "summary.json").text));
    all &= succeeded(swe_stepper_write_cells(stepper, in_folder(folder, "final.csv").text));
    if (swe_stepper_gauge_name(stepper, 0)) {
        all &= succeeded(swe_stepper_write_gauges(stepper, in_folder(folder, "gauges.csv").text));
        all &= succeeded(swe_stepper_write_hydrographs(
            stepper, in_folder(folder, "hydrographs.png").text, title));
    }
    if (!mesh_is(stepper, "channel"))
        all &= succeeded(swe_stepper_write_vtk(stepper, now, in_folder(folder, "final.vtu").text));
    if (mesh_is(stepper, "raster")) {
        all &= write_grids(stepper, now, folder, "");
        all &= write_records(stepper, folder);
    }
    all &= succeeded(
        swe_stepper_write_picture(stepper, in_folder(folder, picture_name(stepper)).text, title));
    return all;
}

static double total(const swe_stepper *stepper, const char *name) {
    double value = 0;
    (void)succeeded(swe_stepper_get_total(stepper, name, &value));
    return value;
}

/* `fields` has room for four. */
static void name_worst_overtopping(const swe_stepper *stepper, double *fields, size_t count) {
    const swe_mesh *mesh = mesh_of(stepper);
    double *peak = fields, *top = peak + count, *x = top + count, *reach = x + count;
    if (!succeeded(swe_stepper_get_field(stepper, "peak_level", peak, count)) ||
        !succeeded(swe_mesh_get(mesh, "top", top, count)) ||
        !succeeded(swe_mesh_get(mesh, "x", x, count)) ||
        !succeeded(swe_mesh_get(mesh, "y", reach, count)))
        return;
    size_t worst = 0;
    for (size_t cell = 0; cell < count; cell++)
        if (peak[cell] - top[cell] > peak[worst] - top[worst]) worst = cell;
    const bool in_network = swe_mesh_reach_name(mesh, 1);
    complain(
        "warning: in %.0f of %zu cells the water stood above the ends of the surveyed section, "
        "and was held by vertical walls; the most was %.3g m, at chainage %g%s%s",
        total(stepper, "overtopped_cells"), count, peak[worst] - top[worst], x[worst],
        in_network ? " of reach " : "",
        in_network ? swe_mesh_reach_name(mesh, (size_t)reach[worst]) : "");
}

void warn_of_overtopping(const swe_stepper *stepper) {
    if (total(stepper, "overtopped_cells") == 0) return;
    const size_t count = swe_mesh_cell_count(mesh_of(stepper));
    double *fields = allocate(count, 4 * sizeof *fields);
    if (fields) name_worst_overtopping(stepper, fields, count);
    free(fields);
}

void print_summary(const swe_stepper *stepper, const char *folder) {
    static const char *const names[] = {"time",       "steps",        "cells",
                                        "seconds",    "volume_start", "volume_in",
                                        "volume_out", "volume_end",   "volume_error"};
    double totals[sizeof names / sizeof names[0]];
    for (size_t k = 0; k < sizeof names / sizeof names[0]; k++)
        totals[k] = total(stepper, names[k]);
    if (!is_leader()) return;
    printf("Reached t = %g s in %.0f steps on %.0f cells, which took %.2f s.\n", totals[0],
           totals[1], totals[2], totals[3]);
    printf("Water (m3): %.6g at the start, %.6g in, %.6g out, %.6g at the end; error %.2g.\n",
           totals[4], totals[5], totals[6], totals[7], totals[8]);
    printf("The results are in %s, and the picture is %s\n", in_folder(folder, "").text,
           in_folder(folder, picture_name(stepper)).text);
}
