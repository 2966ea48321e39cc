/* What a run writes and prints at its end. */
#include "outputs.h"

#include "core/letters.h"
#include "report.h"

#include <stdio.h>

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

enum { PEAK, TOP, CHAINAGE, REACH, FIELDS };

static void keep_worst(void *context, const double *values) {
    double *worst = context;
    if (values[PEAK] - values[TOP] > worst[PEAK] - worst[TOP])
        memcpy(worst, values, FIELDS * sizeof *worst);
}

void warn_of_overtopping(const swe_stepper *stepper) {
    static const char *const names[FIELDS] = {"peak_level", "top", "x", "y"};
    const double count = total(stepper, "overtopped_cells");
    if (count == 0) return;
    double worst[FIELDS] = {0};
    swi_view_visit_cells(&(cell_fields){stepper, time_of(stepper), names, FIELDS}, keep_worst,
                         worst);
    const swe_mesh *mesh = mesh_of(stepper);
    const bool in_network = swe_mesh_reach_name(mesh, 1);
    complain(
        "warning: in %.0f of %zu cells the water stood above the ends of the surveyed section, "
        "and was held by vertical walls; the most was %.3g m, at chainage %g%s%s",
        count, swe_mesh_cell_count(mesh), worst[PEAK] - worst[TOP], worst[CHAINAGE],
        in_network ? " of reach " : "",
        in_network ? swe_mesh_reach_name(mesh, (size_t)worst[REACH]) : "");
}

/* The terrain may have been warped. Well-known text begins with its system's name, in quotes. */
static void print_place(const swe_mesh *mesh) {
    const char *name = swe_mesh_crs(mesh) ? strchr(swe_mesh_crs(mesh), '"') : NULL;
    if (!name++) return;
    const char *end = name;
    for (const char *at = name; *at != '"'; end = at) {
        const uint32_t code = take_character(&at);
        if (code < ' ' || (code >= 0x7f && code < 0xa0)) break; /* it could command a terminal */
    }
    printf("The model is in %.*s", (int)(end - name), name);
    if (mesh_is(mesh, "raster"))
        printf(", on cells of %g by %g m", property_of(mesh, "dx"), property_of(mesh, "dy"));
    printf(".\n");
}

static void print_breaches(const swe_stepper *stepper) {
    enum { MOST_LISTED = 10 };
    size_t count = 0;
    const char *name = NULL;
    for (size_t k = 0; (name = swe_stepper_structure_name(stepper, k)); k++) {
        const breach gap = breach_of(stepper, name);
        if (isnan(gap.x) || ++count > MOST_LISTED) continue;
        if (isnan(gap.start)) printf("The levee '%s' did not breach.\n", name);
        else printf("The levee '%s' breached at t = %g s.\n", name, gap.start);
    }
    if (count > MOST_LISTED) printf("summary.json has %zu more breaches.\n", count - MOST_LISTED);
}

void print_summary(const swe_stepper *stepper, const results_folder *out) {
    static const char *const names[] = {"time",       "steps",        "cells",
                                        "seconds",    "volume_start", "volume_in",
                                        "volume_out", "volume_end",   "volume_error"};
    double totals[COUNT_OF(names)];
    for (size_t k = 0; k < COUNT_OF(names); k++) totals[k] = total(stepper, names[k]);
    const double gap = total(stepper, "rain_gap");
    if (!is_leader()) return;
    printf("Reached t = %g s in %.0f steps on %.0f cells, which took %.2f s.\n", totals[0],
           totals[1], totals[2], totals[3]);
    print_place(mesh_of(stepper));
    printf("Water (m3): %.6g at the start, %.6g in, %.6g out, %.6g at the end; error %.2g.\n",
           totals[4], totals[5], totals[6], totals[7], totals[8]);
    print_breaches(stepper);
    if (gap > 0)
        complain(
            "warning: for %g s of the run the rain's file has no data, so no rain fell from it "
            "then; check its times, and 'start' and 'end' under [run]",
            gap);
    printf("The results are in %s", in_folder(out->path, "").text);
    if (out->run & WANTS_PICTURES)
        printf(", and the picture is %s",
               in_folder(out->path, out->run & IN_CHANNEL ? "profile.png" : "map.png").text);
    printf("\n");
}
