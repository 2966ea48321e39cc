/* Chen (2006): the dam breaks of §5.3 and §7.1, and the flume of §5.4. */
#include "chen.h"
#include "dams.h"
#include "flume.h"

enum { GRIDS = 4, COARSEST = 100, STATED = 200 };

static const dam wet = {GRAVITY, 1000, 10, 2, 30};
static const chart depths = {"Depth on 200 cells", "x (m)", "m", 0, 0},
                   velocities = {"Velocity on 200 cells", "x (m)", "m/s", 0, 0};

/* A table's depths and velocities, from its coarsest grid on. */
typedef struct {
    double depth[GRIDS], velocity[GRIDS];
} table;

static double error_in(dam d, const run *r, const char *field) {
    return mean_difference(read_field(r, field), exact_dam(d, field, r->x, r->cells), r->cells);
}

static void draw_dam(int scheme, const run *r) {
    draw_curve(depths, chen_scheme(scheme), r->x, read_field(r, "depth"), r->cells);
    draw_curve(velocities, chen_scheme(scheme), r->x, read_field(r, "velocity_x"), r->cells);
}

static void draw_exact(dam d) {
    draw_exact_dam(depths, d, "depth");
    draw_exact_dam(velocities, d, "velocity_x");
}

/* The exact depth falls all the way, so any rise is an oscillation. */
static double greatest_rise(const run *r) {
    const double *depth = read_field(r, "depth");
    double least = INFINITY, rise = 0;
    for (size_t k = 0; k < r->cells; k++) {
        least = fmin(least, depth[k]);
        rise = fmax(rise, depth[k] - least);
    }
    return rise;
}

/* Less than a hundredth of the dam's height does not show in a plot. */
static void report_rise(int scheme, const run *r) {
    report_grid("Greatest rise of depth (m)", r->cells, scheme, greatest_rise(r), NAN,
                at_most(0.1));
}

/* How far the water behind the bore stands above its exact depth. */
static double bore_overshoot(dam d, const run *r) {
    const double half_way =
        (exact_dam_get(d, "left_tail") + exact_dam_get(d, "right_head")) * d.time / 2;
    size_t first = 0;
    while (r->x[first] < half_way) first++;
    return greatest(read_field(r, "depth") + first, r->cells - first) -
           exact_dam_get(d, "middle_depth");
}

void chen_wet_bed(void) {
    const table paper[SCHEMES] = {
        {{0.166, 0.102659, 0.061311, 0.038615}, {0.215, 0.13194, 0.076895, 0.049295}},
        {{0.0631, 0.027904, 0.013789, 0.007339}, {0.0839, 0.037978, 0.018404, 0.009969}}};
    draw_exact(wet);
    for (int s = 0; s < SCHEMES; s++)
        for (size_t g = 0, cells = COARSEST; g < GRIDS; g++, cells *= 2) {
            const run r = break_dam(wet, cells, (method){.preset = chen_scheme(s)});
            report_grid("Error of depth (m)", cells, s, error_in(wet, &r, "depth"),
                        paper[s].depth[g], at_most(paper[s].depth[g]));
            report_grid("Error of velocity (m/s)", cells, s, error_in(wet, &r, "velocity_x"),
                        paper[s].velocity[g], at_most(paper[s].velocity[g]));
            if (cells != STATED) continue;
            report_rise(s, &r);
            draw_dam(s, &r);
        }
}

/* The stated step has a Courant number of 2.3. Crank–Nicolson rings there, but stays bounded. */
void chen_long_steps(void) {
    draw_exact(wet);
    for (int s = 0; s < SCHEMES; s++) {
        const char *by = chen_scheme(s);
        const run r = break_dam(wet, STATED, (method){by, .dt = 1});
        const double *depth = read_field(&r, "depth");
        report("Steps", by, read_total(&r, "steps"), 30, near(30, 0));
        report("Retries", by, read_total(&r, "retries"), NAN, at_most(0));
        report("Change of volume", by, lost_volume(&r), NAN, at_most(1e-9));
        report("Overshoot of the first depths, over their range", by,
               overshoot(depth, exact_dam(wet, "depth", r.x, STATED), STATED), NAN, at_most(0.01));
        report("Overshoot behind the bore (m)", by, bore_overshoot(wet, &r), NAN, at_most(1.5));
        report("Error of depth (m)", by, error_in(wet, &r, "depth"), NAN, NO_TARGET);
        draw_dam(s, &r);
    }
}

/* The first steps leave one dip at the foot of the rarefaction, which is the greatest rise. */
void chen_dry_bed(void) {
    const dam film = {GRAVITY, 1000, 10, 0.02, 30};
    draw_exact(film);
    for (int s = 0; s < SCHEMES; s++) {
        const method by = {.preset = chen_scheme(s)};
        const run r = break_dam(film, STATED, by), coarse = break_dam(film, COARSEST, by);
        const double error = error_in(film, &r, "depth");
        report("Error of depth (m)", by.preset, error, NAN, NO_TARGET);
        report("Its order, from half the cells", by.preset,
               log2(error_in(film, &coarse, "depth") / error), NAN, at_least(0.8));
        report("Change of volume", by.preset, lost_volume(&r), NAN, at_most(1e-9));
        report("Overshoot behind the bore (m)", by.preset, bore_overshoot(film, &r), NAN,
               at_most(0.1));
        report("Greatest rise of depth (m)", by.preset, greatest_rise(&r), NAN, NO_TARGET);
        draw_dam(s, &r);
    }
}

/* Equation 7.1, at the coarser grid's centres. */
static double difference_in(const run *coarse, const run *fine, const char *field) {
    return mean_difference(read_field(coarse, field),
                           sample_field(fine, field, coarse->x, coarse->cells), coarse->cells);
}

static void converge_with_friction(dam d, const table paper[SCHEMES]) {
    const run fine = break_dam(d, 3200, (method){"default", .roughness = 0.03});
    draw_curve(depths, "default, 3,200 cells", fine.x, read_field(&fine, "depth"), fine.cells);
    draw_curve(velocities, "default, 3,200 cells", fine.x, read_field(&fine, "velocity_x"),
               fine.cells);
    for (int s = 0; s < SCHEMES; s++) {
        const method by = {chen_scheme(s), .roughness = 0.03};
        run coarse = break_dam(d, COARSEST, by);
        for (size_t g = 0; g + 1 < GRIDS; g++) {
            const run r = break_dam(d, 2 * coarse.cells, by);
            report_grid("Change of depth (m)", r.cells, s, difference_in(&coarse, &r, "depth"),
                        paper[s].depth[g], at_most(1.1 * paper[s].depth[g]));
            report_grid("Change of velocity (m/s)", r.cells, s,
                        difference_in(&coarse, &r, "velocity_x"), paper[s].velocity[g],
                        at_most(1.1 * paper[s].velocity[g]));
            if (r.cells == STATED) {
                report_rise(s, &r);
                draw_dam(s, &r);
            }
            coarse = r;
        }
        report_grid("Depth's difference from a fine run (m)", coarse.cells, s,
                    difference_in(&coarse, &fine, "depth"), NAN, at_most(paper[s].depth[2]));
    }
}

void chen_rough_wet_bed(void) {
    const table paper[SCHEMES] = {{{0.0862, 0.047765, 0.024939}, {0.118, 0.06249, 0.032079}},
                                  {{0.0513, 0.023091, 0.00973}, {0.0663, 0.029332, 0.012907}}};
    converge_with_friction(wet, paper);
}

void chen_rough_dry_bed(void) {
    const table paper[SCHEMES] = {{{0.063359, 0.042403, 0.024013}, {0.114282, 0.071197, 0.040499}},
                                  {{0.027474, 0.014666, 0.006948}, {0.061766, 0.029811, 0.01289}}};
    converge_with_friction((dam){GRAVITY, 1000, 10, 0.01, 30}, paper);
}

/* We lack the measurements, so each grid is compared with a fine run. */
void chen_flume(void) {
    enum { STATIONS = 2, RECORDS = STATIONS * FLUME_SECONDS };
    const double stations[STATIONS] = {70.1, 85.4};
    const char *const titles[STATIONS] = {"At 70.1 m", "At 85.4 m"};
    const double *fine = record_flume((method){.preset = "default"}, 1952, stations, STATIONS);
    draw_flume(titles, STATIONS, "default, 1,952 cells", fine);
    for (int s = 0; s < SCHEMES; s++) {
        const method by = {.preset = chen_scheme(s)};
        const double *own = record_flume(by, 122, stations, STATIONS),
                     *finer = record_flume(by, 244, stations, STATIONS),
                     difference = mean_difference(own, fine, RECORDS);
        report("Mean difference from a fine run (mm)", by.preset, 1e3 * difference, NAN, NO_TARGET);
        report("Its order, to twice the cells", by.preset,
               log2(difference / mean_difference(finer, fine, RECORDS)), NAN, at_least(0.8));
        draw_flume(titles, STATIONS, by.preset, own);
    }
}
