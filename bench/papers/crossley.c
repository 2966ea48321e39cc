/* Crossley (1999), chapter 6. She gives plots and no errors, so only ours are reported. */
#include "crossley_runs.h"
#include "measures.h"
#include "papers.h"
#include "runs.h"

#include <stdio.h>

enum { CELLS = 161, FINE_CELLS = 3201 };

typedef struct {
    const char *name;
    method by;
    double ratio;
} variant;

static const variant variants[] = {{"default", {.preset = "default"}, 1},
                                   {"default, graded", {.preset = "default"}, 4},
                                   {"roe-upwind", {.preset = "roe-upwind"}, 1},
                                   {"roe-upwind, graded", {.preset = "roe-upwind"}, 4}};

static run start_case(int which, const variant *v, size_t cells) {
    swe_stepper *stepper = NULL;
    must(crossley_create(&crossley_cases[which], new_scheme(v->by),
                         (crossley_grid){cells, v->ratio}, &stepper));
    return adopt_run(stepper);
}

static run solve(int which, const variant *v, size_t cells) {
    const run r = start_case(which, v, cells);
    must(crossley_run(&crossley_cases[which], r.stepper));
    return r;
}

/* Where there is an exact solution, only the cells of this run are needed. */
static run find_fine(int which) {
    const bool is_exact = crossley_is_exact(&crossley_cases[which]);
    const run r = (is_exact ? start_case : solve)(which, &variants[0], FINE_CELLS);
    if (is_exact) must(swe_state_set_time(r.state, crossley_cases[which].end));
    return r;
}

static const double *right_depth(int which, const run *r, const run *fine) {
    double *depth = new_array(r->cells);
    must(crossley_reference(&crossley_cases[which], r->state, fine->state, depth));
    return depth;
}

static double error_in_mm(int which, const run *r, const run *fine) {
    double mean = NAN, greatest = NAN;
    must(crossley_error(&crossley_cases[which], r->state, fine->state, &mean, &greatest));
    return 1e3 * mean;
}

static void report_case(int which, const char *measure, const char *name, double ours, target t) {
    char row[100];
    (void)snprintf(row, sizeof row, "%s: %s", crossley_cases[which].name, measure);
    report(row, name, ours, NAN, t);
}

static void draw_case(int which, const char *y_label, const char *name, const run *r,
                      const double *values) {
    char title[100];
    (void)snprintf(title, sizeof title, "%s. %s", crossley_cases[which].name,
                   crossley_cases[which].summary);
    draw_curve((chart){title, "x (m)", y_label, 0, 0}, name, r->x, values, r->cells);
}

static double steepest_rise(const double *depth) {
    size_t at = 0;
    for (size_t k = 1; k + 1 < CELLS; k++)
        if (depth[k + 1] - depth[k] > depth[at + 1] - depth[at]) at = k;
    return (double)at;
}

static void report_steady(int which, const variant *v, const run *r, const run *fine) {
    if (which == S1 || which == S2 || which == S7) {
        const double shift =
            steepest_rise(read_field(r, "depth")) - steepest_rise(right_depth(which, r, fine));
        report_case(which, "jump past its place (cells)", v->name, shift, near(0, 2));
        return;
    }
    const run coarse = solve(which, v, (CELLS + 1) / 2);
    const double gain = error_in_mm(which, &coarse, fine) / error_in_mm(which, r, fine);
    report_case(which, "order, from 81 cells", v->name, log2(gain), at_least(1.7));
}

/* An unsteady case may be out by 0.5% of its greatest depth. */
static target error_target(int which, const double *right, size_t count) {
    if (which <= S7) return which == S4 || which == S5 ? at_most(0.3) : NO_TARGET;
    double deepest = 0;
    for (size_t k = 0; k < count; k++) deepest = fmax(deepest, right[k]);
    return at_most(round(0.005 * 1e3 * deepest));
}

static void compare(int first, int last) {
    for (int which = first; which <= last; which++) {
        const run fine = find_fine(which);
        const double *right = right_depth(which, &fine, &fine);
        draw_case(which, "Depth (m)", crossley_is_exact(&crossley_cases[which]) ? "exact" : "fine",
                  &fine, right);
        for (const variant *v = variants; v < variants + COUNT_OF(variants); v++) {
            const run r = solve(which, v, CELLS);
            report_case(which, "mean error (mm)", v->name, error_in_mm(which, &r, &fine),
                        error_target(which, right, fine.cells));
            if (which <= S7) report_steady(which, v, &r, &fine);
            draw_case(which, "Depth (m)", v->name, &r, read_field(&r, "depth"));
        }
    }
}

void crossley_steady(void) { compare(S1, S7); }
void crossley_unsteady(void) { compare(U1, U6); }

/* U1 to U3 have no sources. */
void crossley_sources(void) {
    const variant upwind = {"upwind", {"roe-upwind", .bed = "upwind"}, 1},
                  pointwise = {"pointwise", {"roe-upwind", .bed = "pointwise"}, 1};
    for (int which = S1; which <= U6; which = which == S7 ? U4 : which + 1) {
        const run fine = find_fine(which), up = solve(which, &upwind, CELLS),
                  point = solve(which, &pointwise, CELLS);
        const double error[] = {error_in_mm(which, &up, &fine), error_in_mm(which, &point, &fine)};
        report_case(which, "mean error (mm)", upwind.name, error[0], NO_TARGET);
        report_case(which, "mean error (mm)", pointwise.name, error[1], NO_TARGET);
        report_case(which, "mean error (mm)", "ratio", error[1] / error[0], NO_TARGET);
        draw_case(which, "Discharge (m³/s)", upwind.name, &up, read_field(&up, "discharge_x"));
        draw_case(which, "Discharge (m³/s)", pointwise.name, &point,
                  read_field(&point, "discharge_x"));
    }
}
