/* What a run writes and prints at its end. */
#include "outputs.h"

#include "report.h"

#include <stdio.h>
#include <stdlib.h>

bool write_results(const swe_stepper *stepper, results_folder *out) {
    bool all = true;
    const output *file = NULL;
    for (size_t k = 0; (file = output_at(k)); k++)
        if (!file->is_timed) all &= write_output(out, file, stepper, time_of(stepper), "");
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

void print_summary(const swe_stepper *stepper, const results_folder *out) {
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
    printf("The results are in %s", in_folder(out->path, "").text);
    if (out->run & WANTS_PICTURES)
        printf(", and the picture is %s",
               in_folder(out->path, out->run & IN_CHANNEL ? "profile.png" : "map.png").text);
    printf("\n");
}
