/* Chamsri (2004): dam breaks in units of the reservoir's depth, in which g is 1. */
#include "dams.h"
#include "measures.h"
#include "papers.h"

enum { CELLS = 400 };

static const dam wet = {1, 10, 1, 0.6, 2}, dry = {1, 10, 1, 0, 2};
static const chart depths = {"Depth", "x", "h", 0, 0};
static const char *const presets[] = {"godunov", "high-resolution"};

static double depth_error(dam d, const run *r) {
    return mean_difference(read_field(r, "depth"), exact_dam(d, "depth", r->x, r->cells), r->cells);
}

static void report_middle(const char *name, double depth, double velocity, double bore_speed,
                          double within, double bore_within) {
    report("Middle depth", name, depth, 0.78661, near(0.78661, within));
    report("Middle velocity", name, velocity, 0.22618, near(0.22618, within));
    report("Speed of the bore", name, bore_speed, 0.95340, near(0.95340, bore_within));
}

/* The exact speed of the bore is 0.95338, so the printed one holds to four decimals. */
void chamsri_wet_bed(void) {
    const chart bore = {"Depth at the bore", "x", "h", 1.6, 2.2};
    draw_exact_dam(depths, wet, "depth");
    draw_exact_dam(bore, wet, "depth");
    report_middle("exact", exact_dam_get(wet, "middle_depth"),
                  exact_dam_get(wet, "middle_velocity"), exact_dam_get(wet, "right_head"), 5e-6,
                  5e-5);
    double error[COUNT_OF(presets)];
    for (size_t p = 0; p < COUNT_OF(presets); p++) {
        const run r = break_dam(wet, CELLS, (method){.preset = presets[p]});
        const double site = 0, half_cell = 0.5 * wet.length / CELLS;
        report_middle(presets[p], *sample_field(&r, "depth", &site, 1),
                      *sample_field(&r, "velocity_x", &site, 1), find_bore(wet, &r) / wet.time,
                      5e-4, half_cell / wet.time);
        error[p] = depth_error(wet, &r);
        report("Mean error of depth", presets[p], error[p], NAN, NO_TARGET);
        draw_curve(depths, presets[p], r.x, read_field(&r, "depth"), CELLS);
        draw_curve(bore, presets[p], r.x, read_field(&r, "depth"), CELLS);
    }
    report("That over godunov's", presets[1], error[1] / error[0], NAN, at_most(0.5));
}

/* The rows without refinement. The error is equation 5.0.4, but over every cell. */
void chamsri_uniform_grids(void) {
    const struct {
        const char *measure;
        double time;
        size_t cells;
        double paper;
    } rows[] = {{"RMS error at t = 0.5, cells of 1/16", 0.5, 160, 1.07e-2},
                {"RMS error at t = 0.5, cells of 1/64", 0.5, 640, 0.56e-2},
                {"RMS error at t = 0.8, cells of 1/32", 0.8, 320, 9.1e-3},
                {"RMS error at t = 0.8, cells of 1/128", 0.8, 1280, 4.4e-3}};
    for (size_t k = 0; k < COUNT_OF(rows); k++) {
        const dam d = {1, wet.length, wet.left, wet.right, rows[k].time};
        const run r = break_dam(d, rows[k].cells, (method){.preset = "godunov"});
        const double *right = exact_dam(d, "depth", r.x, r.cells);
        report(rows[k].measure, "godunov", rms_difference(read_field(&r, "depth"), right, r.cells),
               rows[k].paper, at_most(1.1 * rows[k].paper));
    }
}

/* What friction does to the water is compared with what it does in a fine run that has no
 * fractional steps. Our Manning value is large, to make that plain. */
void chamsri_friction(void) {
    const double roughness = 0.5, site = 0;
    const chart velocities = {"Velocity", "x", "u", 0, 0};
    const run fine = break_dam(wet, 4 * CELLS, (method){"default", .roughness = roughness});
    const double right =
        exact_dam_get(wet, "middle_velocity") - *sample_field(&fine, "velocity_x", &site, 1);
    draw_curve(depths, "default, 1,600 cells", fine.x, read_field(&fine, "depth"), fine.cells);
    draw_curve(velocities, "default, 1,600 cells", fine.x, read_field(&fine, "velocity_x"),
               fine.cells);
    for (size_t p = 0; p < COUNT_OF(presets); p++) {
        const run smooth = break_dam(wet, CELLS, (method){.preset = presets[p]}),
                  r = break_dam(wet, CELLS, (method){presets[p], .roughness = roughness});
        const double *depth = read_field(&r, "depth");
        const double slowing = *sample_field(&smooth, "velocity_x", &site, 1) -
                               *sample_field(&r, "velocity_x", &site, 1);
        report("Slowing at the dam, over the fine run's", presets[p], slowing / right, NAN,
               near(1, 0.02));
        report("Mean difference of depth from the fine run", presets[p],
               mean_difference(depth, sample_field(&fine, "depth", r.x, CELLS), CELLS), NAN,
               NO_TARGET);
        report("Change of volume", presets[p], lost_volume(&r), NAN, TO_ROUNDING);
        draw_curve(depths, presets[p], r.x, depth, CELLS);
        draw_curve(velocities, presets[p], r.x, read_field(&r, "velocity_x"), CELLS);
    }
    draw_curve(depths, "no friction", fine.x, exact_dam(wet, "depth", fine.x, fine.cells),
               fine.cells);
    draw_curve(velocities, "no friction", fine.x, exact_dam(wet, "velocity_x", fine.x, fine.cells),
               fine.cells);
}

void chamsri_dry_bed(void) {
    const char *const names[] = {"hll", "hlle", "hll, limited waves", "hlle, limited waves"};
    const chart front = {"Depth at the front", "x", "h", 2.8, 4.3};
    draw_exact_dam(depths, dry, "depth");
    draw_exact_dam(front, dry, "depth");
    for (size_t k = 0; k < COUNT_OF(names); k++) {
        const method by = {.preset = presets[k / 2], .flux = names[k % 2]};
        const run r = break_dam(dry, CELLS, by), coarse = break_dam(dry, CELLS / 2, by);
        const double error = depth_error(dry, &r);
        report("Mean error of depth", names[k], error, NAN, at_most(0.005));
        report("Its order, from 200 cells", names[k], log2(depth_error(dry, &coarse) / error), NAN,
               at_least(0.5));
        report("Change of volume", names[k], lost_volume(&r), NAN, TO_ROUNDING);
        draw_curve(depths, names[k], r.x, read_field(&r, "depth"), CELLS);
        draw_curve(front, names[k], r.x, read_field(&r, "depth"), CELLS);
    }
}

static double fall_at_dam(const run *r) {
    const double *depth = read_field(r, "depth") + r->cells / 2;
    return depth[-1] - depth[0];
}

/* The flow is critical at the dam's site. A smooth fall across one face shrinks with the cells, and
 * a jump does not. */
void chamsri_entropy_fix(void) {
    const dam sonic = {1, 10, 1, 0.01, 2};
    const chart site = {"Depth round the sonic point", "x", "h", -0.6, 0.6};
    draw_exact_dam(site, sonic, "depth");
    for (int fixed = 0; fixed <= 1; fixed++) {
        const char *name = fixed ? "with the fix" : "without it";
        const method by = {"godunov", .no_entropy_fix = !fixed};
        const run r = break_dam(sonic, CELLS, by), fine = break_dam(sonic, 4 * CELLS, by);
        report("Fall in depth at the dam", name, fall_at_dam(&r), NAN, NO_TARGET);
        report("The part of it left on 1,600 cells", name, fall_at_dam(&fine) / fall_at_dam(&r),
               NAN, fixed ? at_most(0.3) : at_least(0.8));
        draw_curve(site, name, r.x, read_field(&r, "depth"), CELLS);
    }
}
