#include "river.h"

#include "measures.h"
#include "runs.h"

#include <stdio.h>

enum { HOUR = 3600, DAY = 24 * HOUR, END = 10 * DAY, EVERY = 900, RECORDS = END / EVERY + 1 };
enum { UPPER, TRIBUTARY, LOWER, REACHES };

static const struct {
    const char *name;
    double x, reach;
} gauges[] = {{"Near the inlet", 5e3, UPPER},        {"Above the junction", 39e3, UPPER},
              {"In the tributary", 15e3, TRIBUTARY}, {"Above the gate", 19.9e3, LOWER},
              {"Below the gate", 20.1e3, LOWER},     {"Near the outlet", 35e3, LOWER}};

/* 100 km of trapezoids, in cells of one length. */
static swe_mesh *make_network(size_t cells) {
    const struct {
        double length, bed[2], width;
        size_t fifths;
    } plans[REACHES] = {{40e3, {20, 12}, 40, 2}, {20e3, {17, 12}, 20, 1}, {40e3, {12, 4}, 60, 2}};
    swe_mesh *reaches[REACHES] = {NULL}, *network = NULL;
    for (int k = 0; k < REACHES; k++)
        must(swe_mesh_create_channel((double[]){0, plans[k].length}, plans[k].bed,
                                     (double[]){plans[k].width, plans[k].width}, (double[]){2, 2},
                                     2, NULL, cells / 5 * plans[k].fifths, &reaches[k]));
    const char *const names[] = {"upper", "tributary", "lower"},
                      *const from[] = {"inlet", "spring", "junction"},
                      *const to[] = {"junction", "junction", "outlet"};
    const swe_status status = swe_mesh_create_network((const swe_mesh *const *)reaches, names, from,
                                                      to, REACHES, &network);
    for (int k = 0; k < REACHES; k++) swe_mesh_release(reaches[k]);
    must(status);
    return network;
}

/* The inflow is given by the hour. It rises from 60 m³/s to 360 m³/s after three days. */
static void set_boundaries(swe_stepper *stepper) {
    double times[END / HOUR + 1], inflow[COUNT_OF(times)];
    for (size_t k = 0; k < COUNT_OF(times); k++) {
        times[k] = (double)k * HOUR;
        inflow[k] = 60 + 300 * exp(-pow(times[k] / DAY - 3, 2));
    }
    must(swe_stepper_set_boundary_series(stepper, "inlet", "discharge", times, inflow,
                                         COUNT_OF(times)));
    must(swe_stepper_set_boundary(stepper, "spring", "discharge", (double[]){20}, 1));
    must(swe_stepper_set_boundary(stepper, "outlet", "normal-depth", (double[]){2e-4}, 1));
}

static run start_flood(size_t cells, method by) {
    by.roughness = 0.03;
    const run r = start_run(make_network(cells), by);
    const double base_flow[REACHES] = {60, 20, 80};
    double *depth = new_array(r.cells), *discharge = new_array(r.cells);
    for (size_t k = 0; k < r.cells; k++) {
        depth[k] = 2;
        discharge[k] = base_flow[(int)r.y[k]];
    }
    must(swe_state_set(r.state, "depth", depth, r.cells));
    must(swe_state_set(r.state, "discharge_x", discharge, r.cells));
    set_boundaries(r.stepper);
    must(swe_stepper_add_structure(r.stepper, "gate", "gate", 20e3, LOWER));
    must(swe_stepper_set_structure(r.stepper, "gate", "sill", 8.2));
    must(swe_stepper_set_structure(r.stepper, "gate", "width", 40));
    must(swe_stepper_set_structure(r.stepper, "gate", "opening", 2.5));
    must(swe_stepper_set_option(r.stepper, "gauge_every", EVERY));
    for (size_t g = 0; g < COUNT_OF(gauges); g++)
        must(swe_stepper_add_gauge(r.stepper, gauges[g].name, gauges[g].x, gauges[g].reach));
    return r;
}

static void report_run(const char *name, const run *r) {
    report("Steps", name, read_total(r, "steps"), NAN, NO_TARGET);
    report("Error of the ledger, over the inflow", name,
           fabs(read_total(r, "volume_error")) / read_total(r, "volume_in"), NAN, at_most(1e-9));
}

void compare_river_with_default(size_t cells, bool is_timed) {
    const run slow = start_flood(cells, (method){.preset = "default"}),
              fast = start_flood(cells, (method){.preset = "river"});
    const double slow_time = advance_timed(&slow, END), fast_time = advance_timed(&fast, END);
    report_run("default", &slow);
    report_run("river", &fast);
    report("Face fluxes, over default's", "river",
           read_total(&fast, "face_fluxes") / read_total(&slow, "face_fluxes"), NAN, at_most(0.1));
    if (is_timed) {
        report("Time (s)", "default", slow_time, NAN, NO_TARGET);
        report("Time (s)", "river", fast_time, NAN, NO_TARGET);
        report("Speed, over default's", "river", slow_time / fast_time, NAN, at_least(10));
    }
    double *days = read_gauge(&slow, gauges[0].name, "time", RECORDS);
    for (size_t k = 0; k < RECORDS; k++) days[k] /= DAY;
    for (size_t g = 0; g < COUNT_OF(gauges); g++) {
        const chart levels = {gauges[g].name, "Time (days)", "Level (m)", 0, 0};
        const double *right = read_gauge(&slow, gauges[g].name, "level", RECORDS),
                     *ours = read_gauge(&fast, gauges[g].name, "level", RECORDS);
        char row[80];
        (void)snprintf(row, sizeof row, "%s: greatest difference of level (mm)", gauges[g].name);
        report(row, "river", 1e3 * greatest_difference(ours, right, RECORDS), NAN, at_most(10));
        draw_curve(levels, "default", days, right, RECORDS);
        draw_curve(levels, "river", days, ours, RECORDS);
    }
}

/* On 50 cells, until a day after the peak. `adi` is for rasters. */
void river_ledgers(void) {
    const char *name = NULL;
    for (size_t k = 0; (name = swe_catalogue_name("integrator", k)); k++) {
        const uint64_t traits = swe_integrator_find(name)->traits;
        if (!(traits & SWE_IMPLICIT) || traits & SWE_ALTERNATING) continue;
        const run r = start_flood(50, (method){"river", .integrator = name});
        must(swe_stepper_advance(r.stepper, 4 * DAY));
        report_run(name, &r);
    }
}

void river_scaling(void) {
    double first = 0;
    for (size_t cells = 2000; cells <= 32000; cells *= 4) {
        char name[32];
        (void)snprintf(name, sizeof name, "%zu cells", cells);
        const run r = start_flood(cells, (method){.preset = "river"});
        const double seconds = advance_timed(&r, END), step = seconds / read_total(&r, "steps"),
                     cell = step / (double)cells;
        report_run(name, &r);
        report("Time (s)", name, seconds, NAN, NO_TARGET);
        report("Face fluxes a step and cell", name,
               read_total(&r, "face_fluxes") / read_total(&r, "steps") / (double)cells, NAN,
               NO_TARGET);
        report("Time a step (ms)", name, 1e3 * step, NAN, NO_TARGET);
        if (first == 0) first = cell;
        else report("That for a cell, over the first", name, cell / first, NAN, at_most(2));
    }
}
