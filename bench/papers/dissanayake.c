/* Dissanayake and others (2017): central-upwind schemes of second and third order, in a river. */
#include "measures.h"
#include "papers.h"
#include "runs.h"

#include <stdio.h>
#include <string.h>

enum { KP2, KP3, ORDERS, END = 9000, EVERY = 10, RECORDS = END / EVERY + 1 };

static const char *const presets[ORDERS] = {"kp2", "kp3"};

/* The paper's RK4, Euler, RK2, ode45, ode23s, ode23t and ode15s, with the times of its table 2.
 * The others are compared with the first. Euler's method needs the paper's step of 0.25 s: as the
 * paper says, it oscillates at 0.7 s. */
static const struct {
    const char *name;
    double dt, most_steps, paper_seconds[ORDERS];
} solvers[] = {{"rk4", 1.8, INFINITY, {138, 253}},  {"euler", 0.25, INFINITY, {40, 59}},
               {"rk2", 1.5, INFINITY, {68, 130}},   {"dormand-prince", 0, INFINITY, {285, 25}},
               {"rosenbrock", 0, 1000, {374, 147}}, {"trapezoid", 0, 1000, {11, 4}},
               {"bdf", 0, 2000, {120, 6}}};

static void report_solver(const char *measure, int order, size_t solver, double ours, double paper,
                          target t) {
    char row[80];
    (void)snprintf(row, sizeof row, "%s, %s", measure, presets[order]);
    report(row, solvers[solver].name, ours, paper, t);
}

static run start_river(const double x[4], const double bed[4], double width, size_t cells,
                       method by) {
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_channel(x, bed, (double[]){width, width, width, width}, NULL, 4, NULL,
                                 cells, &mesh));
    by.roughness = 0.04;
    return start_run(mesh, by);
}

static void fill(const run *r, const char *field, double value) {
    double *values = new_array(r->cells);
    for (size_t k = 0; k < r->cells; k++) values[k] = value;
    must(swe_state_set(r->state, field, values, r->cells));
}

/* The reach between two power stations. The upper one lets through 40 m³/s more for 900 s. */
static run start_tinnelva(int order, size_t solver) {
    const double times[] = {600, 630, 1500, 1530}, inflow[] = {120, 160, 160, 120};
    const run r = start_river(
        (double[]){0, 2500, 3500, 5000}, (double[]){15, 13, 3, 0}, 180, 200,
        (method){presets[order], .integrator = solvers[solver].name, .dt = solvers[solver].dt});
    fill(&r, "level", 17.05);
    fill(&r, "discharge_x", 120);
    must(swe_stepper_set_boundary_series(r.stepper, "upstream", "discharge", times, inflow,
                                         COUNT_OF(times)));
    must(swe_stepper_set_boundary(r.stepper, "downstream", "discharge", (double[]){-120}, 1));
    must(swe_stepper_set_option(r.stepper, "tolerance", 1e-3));
    must(swe_stepper_set_option(r.stepper, "gauge_every", EVERY));
    must(swe_stepper_add_gauge(r.stepper, "dam", r.x[r.cells - 1], 0));
    return r;
}

void dissanayake_tinnelva(void) {
    const double *first[ORDERS] = {NULL};
    for (int order = 0; order < ORDERS; order++) {
        const chart levels = {presets[order], "Time (s)", "Level at the dam (m)", 0, 0};
        for (size_t s = 0; s < COUNT_OF(solvers); s++) {
            const run r = start_tinnelva(order, s);
            must(swe_stepper_advance(r.stepper, END));
            const double *level = read_gauge(&r, "dam", "level", RECORDS);
            if (s == 0) first[order] = level;
            else
                report_solver("RMS difference from rk4 at the dam (mm)", order, s,
                              1e3 * rms_difference(level, first[order], RECORDS), NAN, at_most(3));
            report_solver("Steps", order, s, read_total(&r, "steps"), NAN,
                          at_most(solvers[s].most_steps));
            /* Steps end on the rows of the inflow, so a method of one step sums it exactly. `bdf`
             * looks back across its corners. */
            const double slack = strcmp(solvers[s].name, "bdf") == 0 ? 36 : 1;
            report_solver("Volume gained (m³)", order, s,
                          read_total(&r, "volume_end") - read_total(&r, "volume_start"), NAN,
                          near(36000, slack));
            draw_curve(levels, solvers[s].name, read_gauge(&r, "dam", "time", RECORDS), level,
                       RECORDS);
        }
    }
    report("RMS difference of kp3 from kp2 (mm)", solvers[0].name,
           1e3 * rms_difference(first[KP3], first[KP2], RECORDS), NAN, at_most(3));
}

void dissanayake_times(void) {
    double best = INFINITY;
    size_t fastest = 0;
    for (int order = 0; order < ORDERS; order++)
        for (size_t s = 0; s < COUNT_OF(solvers); s++) {
            const run r = start_tinnelva(order, s);
            const double seconds = advance_timed(&r, END);
            report_solver("Time (s)", order, s, seconds, solvers[s].paper_seconds[order],
                          NO_TARGET);
            if (seconds < best) fastest = s;
            best = fmin(best, seconds);
        }
    report("The best time (s)", solvers[fastest].name, best, 4, at_most(0.1));
}

static const double *froude_numbers(const run *r) {
    const double *depth = read_field(r, "depth");
    double *froude = read_field(r, "velocity_x");
    for (size_t k = 0; k < r->cells; k++) froude[k] /= sqrt(GRAVITY * depth[k]);
    return froude;
}

static const double chute_x[] = {0, 2400, 2500, 5000}, chute_bed[] = {15, 12.6, 2.6, 2.6};

static run start_chute(method by) {
    const run r = start_river(chute_x, chute_bed, 30, 300, by);
    fill(&r, "depth", 2.8);
    fill(&r, "discharge_x", 120);
    must(swe_stepper_set_boundary(r.stepper, "upstream", "discharge", (double[]){120}, 1));
    must(swe_stepper_set_boundary(r.stepper, "downstream", "level", (double[]){5}, 1));
    return r;
}

/* The flow on the chute tends to a normal depth of 0.68 m, at a Froude number of 2.3. The pool
 * stands at 6.7 m, so it has the sequent depth of 1.9 m at 2,478 m. `bdf` finds the steady flow,
 * which the preset's own steps must then keep. */
void dissanayake_jump(void) {
    const double brink = chute_x[1], foot = chute_x[2];
    const chart levels = {"Level", "x (m)", "Level (m)", 0, 0},
                froudes = {"Froude number at the chute", "x (m)", "Froude number", 2300, 2600};
    draw_curve(levels, "bed", chute_x, chute_bed, COUNT_OF(chute_x));
    draw_curve(froudes, "critical", (double[]){2300, 2600}, (double[]){1, 1}, 2);
    for (int order = 0; order < ORDERS; order++) {
        const char *name = presets[order];
        const run settled = start_chute((method){name, .integrator = "bdf"}),
                  r = start_chute((method){.preset = name});
        must(swe_stepper_set_option(settled.stepper, "tolerance", 1e-6));
        must(swe_stepper_advance(settled.stepper, 20000));
        const double *before = read_field(&settled, "level");
        must(swe_state_set(r.state, "level", before, r.cells));
        must(swe_state_set(r.state, "discharge_x", read_field(&settled, "discharge_x"), r.cells));
        must(swe_stepper_advance(r.stepper, 500));

        const double *level = read_field(&r, "level"), *froude = froude_numbers(&r);
        double most = 0;
        size_t supercritical = 0, elsewhere = 0;
        for (size_t k = 0; k < r.cells; k++) {
            most = fmax(most, froude[k]);
            if (froude[k] <= 1) continue;
            supercritical += r.x[k] > brink && r.x[k] < foot;
            elsewhere += r.x[k] < brink - r.size[k] || r.x[k] > foot;
        }
        report("Greatest Froude number", name, most, NAN, near(2.3, 0.3));
        report("Supercritical cells of the chute's six", name, (double)supercritical, NAN,
               at_least(3));
        report("Supercritical cells elsewhere, but for the brink's", name, (double)elsewhere, NAN,
               at_most(0));
        report("Place of the jump (m)", name, last_fall(r.x, froude, r.cells, 1, 1), NAN,
               near(2478, r.size[0]));
        report("Discharge at 4 km (m³/s)", name,
               *sample_field(&r, "discharge_x", (double[]){4000}, 1), NAN, near(120, 1.2));
        report("Greatest change of level in 500 s more (mm)", name,
               1e3 * greatest_difference(level, before, r.cells), NAN, at_most(0.01));
        draw_curve(levels, name, r.x, level, r.cells);
        draw_curve(froudes, name, r.x, froude, r.cells);
    }
}
