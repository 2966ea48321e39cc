#include "orders.h"

#include "dams.h"
#include "driver.h"
#include "measures.h"

#include <stdio.h>

#define PI 3.14159265358979323846

enum { FIRST_CELLS = 20, MOST_GRIDS = 12 };

/* Each has the default's other parts, and the cheapest integrator that suits its order. */
static const method methods[] = {
    {"default", .reconstruction = "muscl"},
    {"first-order", .reconstruction = "constant"},
    {"default", .reconstruction = "eno3", .integrator = "ssp-rk3"},
    {"default", .reconstruction = "cweno3", .integrator = "ssp-rk3"},
    {"default", .reconstruction = "weno5", .integrator = "rk4"},
    {"default", .reconstruction = "weno7", .integrator = "rk4"},
    {"default", .reconstruction = "eno-pade", .integrator = "rk4"},
    {"default", .reconstruction = "weno-pade", .integrator = "rk4"},
};

typedef struct {
    double depth, discharge;
} water;

/* A flat, wide channel from −0.5 m to 0.5 m, with an exact solution. */
typedef struct {
    const char *title, *ends;
    water (*exact)(double x, double time);
    double end, errors[3]; /* when to stop (s), and the errors whose cost is reported (m) */
} problem;

/* A simple wave: u = 2 (c − c₀), and each c runs at u + c. It would break at 0.24 s. */
static water smooth_wave(double x, double time) {
    const double still = sqrt(GRAVITY);
    double c = still;
    for (int pass = 0; pass < 50; pass++)
        c = still * (1 + 0.07 * sin(2 * PI * (x - (3 * c - 2 * still) * time)));
    return (water){c * c / GRAVITY, c * c / GRAVITY * 2 * (c - still)};
}

static water dam_break(double x, double time) {
    double depth = x < 0 ? 1 : 0.2, velocity = 0;
    if (time > 0) must(swe_exact_riemann(GRAVITY, 1, 0, 0.2, 0, time, &x, 1, &depth, &velocity));
    return (water){depth, depth * velocity};
}

/* What a cell holds for a method: the value at its centre, or its mean by Gauss's rule. */
static water held_in(const problem *p, method by, double x, double dx, double time) {
    static const double at[] = {-0.8611363115940526, -0.3399810435848563, 0.3399810435848563,
                                0.8611363115940526},
                        weight[] = {0.3478548451374538, 0.6521451548625461, 0.6521451548625461,
                                    0.3478548451374538};
    if (swe_reconstruction_find(by.reconstruction)->traits & SWE_POINT_VALUES)
        return p->exact(x, time);
    water mean = {0, 0};
    for (size_t k = 0; k < COUNT_OF(at); k++) {
        const water w = p->exact(x + at[k] * dx / 2, time);
        mean.depth += weight[k] / 2 * w.depth;
        mean.discharge += weight[k] / 2 * w.discharge;
    }
    return mean;
}

/* Returns the mean error of depth, and the time of the stepping in `seconds`. */
static double solve(const problem *p, method by, size_t cells, double *seconds) {
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_channel((double[]){-0.5, 0.5}, (double[]){0, 0}, NULL, NULL, 2, NULL,
                                 cells, &mesh));
    const run r = start_run(mesh, by);
    double *depth = new_array(cells), *discharge = new_array(cells), *right = new_array(cells);
    for (size_t k = 0; k < cells; k++) {
        const water first = held_in(p, by, r.x[k], r.size[k], 0);
        depth[k] = first.depth;
        discharge[k] = first.discharge;
        right[k] = held_in(p, by, r.x[k], r.size[k], p->end).depth;
    }
    must(swe_state_set(r.state, "depth", depth, cells));
    must(swe_state_set(r.state, "discharge_x", discharge, cells));
    must(swe_stepper_set_boundary(r.stepper, "upstream", p->ends, NULL, 0));
    must(swe_stepper_set_boundary(r.stepper, "downstream", p->ends, NULL, 0));
    *seconds = advance_timed(&r, p->end);
    const double error = mean_difference(read_field(&r, "depth"), right, cells);
    release_runs();
    return error;
}

/* Read off the straight line between two grids, on logarithmic axes. */
static void report_cost(const problem *p, const char *name, double wanted, const double *times,
                        const double *errors, size_t grids) {
    for (size_t k = 1; k < grids; k++) {
        if (errors[k - 1] < wanted || errors[k] >= wanted) continue;
        const double along = log(wanted / errors[k - 1]) / log(errors[k] / errors[k - 1]);
        char row[80];
        (void)snprintf(row, sizeof row, "%s: time to %.0e m (ms)", p->title, wanted);
        report(row, name, 1e3 * times[k - 1] * pow(times[k] / times[k - 1], along), NAN, NO_TARGET);
        return;
    }
}

/* Doubles the cells until a run takes a twentieth of a second. A time is the best of three. */
static void refine(const problem *p, method by) {
    double times[MOST_GRIDS], errors[MOST_GRIDS];
    size_t grids = 0;
    do {
        times[grids] = INFINITY;
        for (int repeat = 0; repeat < 3; repeat++) {
            double seconds = NAN;
            errors[grids] = solve(p, by, (size_t)FIRST_CELLS << grids, &seconds);
            times[grids] = fmin(times[grids], seconds);
        }
    } while (times[grids++] < 0.05 && grids < MOST_GRIDS);
    for (size_t k = 0; k < COUNT_OF(p->errors); k++)
        report_cost(p, by.reconstruction, p->errors[k], times, errors, grids);
    draw_log_curve((chart){p->title, "Run time (s)", "Mean error of depth (m)", 0, 0},
                   by.reconstruction, times, errors, grids);
}

void compare_reconstructions(void) {
    const problem problems[] = {{"Smooth wave", "periodic", smooth_wave, 0.12, {1e-4, 1e-6, 1e-8}},
                                {"Dam break", "wall", dam_break, 0.12, {5e-3, 2e-3, 1e-3}}};
    for (size_t p = 0; p < COUNT_OF(problems); p++)
        for (size_t m = 0; m < COUNT_OF(methods); m++) refine(&problems[p], methods[m]);
}
