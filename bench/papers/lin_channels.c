/* Lin, Lai and Guo (2003) in one dimension: the dam breaks of §4.1 and the flume of §4.5. */
#include "dams.h"
#include "flume.h"
#include "lin.h"

static const dam wet = {GRAVITY, 2000, 10, 0.05, 50}, mirrored = {GRAVITY, 2000, 0.05, 10, 50},
                 dry = {GRAVITY, 2000, 10, 0, 30};

static const chart depths = {"Depth", "x (m)", "m", 0, 0};

static double error_in(dam d, const run *r, const char *field) {
    return relative_l2(read_field(r, field), exact_dam(d, field, r->x, r->cells), r->cells);
}

void lin_dam_break(void) {
    enum { CELLS = 100 };
    const double table_depth[] = {0.011, 0.014, 0.018, 0.024},
                 most_depth[] = {0.012, 0.012, 0.018, 0.025},
                 table_velocity[] = {0.050, 0.052, 0.077, 0.147},
                 most_velocity[] = {0.08, 0.08, 0.08, 0.17};
    const chart velocities = {"Velocity", "x (m)", "m/s", 0, 0},
                mirror = {"Depth in the mirrored case", "x (m)", "m", 0, 0};
    draw_exact_dam(depths, wet, "depth");
    draw_exact_dam(velocities, wet, "velocity_x");
    draw_exact_dam(mirror, mirrored, "depth");
    const double *depth[SPLITTINGS];
    for (int s = 0; s < SPLITTINGS; s++) {
        const method by = lin_method(s, 0.9, 0);
        const run r = break_dam(wet, CELLS, by), image = break_dam(mirrored, CELLS, by);
        double *reflected = read_field(&image, "depth"), *turned = new_array(CELLS);
        for (size_t k = 0; k < CELLS; k++) turned[k] = reflected[CELLS - 1 - k];
        depth[s] = read_field(&r, "depth");
        report("L2 error of depth", by.flux, error_in(wet, &r, "depth"), table_depth[s],
               at_most(most_depth[s]));
        report("L2 error of velocity", by.flux, error_in(wet, &r, "velocity_x"), table_velocity[s],
               at_most(most_velocity[s]));
        report("L2 difference from the mirror image", by.flux, relative_l2(turned, depth[s], CELLS),
               0, TO_ROUNDING);
        draw_curve(depths, by.flux, r.x, depth[s], CELLS);
        draw_curve(velocities, by.flux, r.x, read_field(&r, "velocity_x"), CELLS);
        draw_curve(mirror, by.flux, r.x, reflected, CELLS);
    }
    report("L2 difference from liou-steffen", "van-leer",
           relative_l2(depth[VAN_LEER], depth[LIOU_STEFFEN], CELLS), NAN, TO_ROUNDING);
}

/* The paper finds Roe's front very close to those of the first two splittings. */
void lin_finer_dam_break(void) {
    enum { CELLS = 400 };
    const double cell = wet.length / CELLS, right = exact_dam_get(wet, "right_head") * wet.time;
    const chart front = {"Depth at the bore", "x (m)", "m", 540, 720};
    draw_exact_dam(depths, wet, "depth");
    draw_exact_dam(front, wet, "depth");
    const run roe = break_dam(wet, CELLS, (method){"default", "roe", "van-leer", .cfl = 0.9});
    for (int s = 0; s <= SPLITTINGS; s++) {
        const char *name = s < SPLITTINGS ? lin_method(s, 0, 0).flux : "roe, muscl";
        const run r = s < SPLITTINGS ? break_dam(wet, CELLS, lin_method(s, 0.9, 0)) : roe;
        report("L2 error of depth", name, error_in(wet, &r, "depth"), NAN, NO_TARGET);
        report("Bore past the exact one (cells)", name, (find_bore(wet, &r) - right) / cell, NAN,
               NO_TARGET);
        if (s < SPLITTINGS)
            report("Bore past Roe's (cells)", name,
                   (find_bore(wet, &r) - find_bore(wet, &roe)) / cell, NAN,
                   s <= VAN_LEER ? near(0, 1) : NO_TARGET);
        draw_curve(depths, name, r.x, read_field(&r, "depth"), CELLS);
        draw_curve(front, name, r.x, read_field(&r, "depth"), CELLS);
    }
}

/* The paper starts from a film of 0.01 mm, and we from nothing. */
void lin_dry_bed(void) {
    enum { CELLS = 400 };
    const chart front = {"Depth at the front", "x (m)", "m", 400, 650};
    draw_exact_dam(depths, dry, "depth");
    draw_exact_dam(front, dry, "depth");
    for (int s = 0; s < SPLITTINGS; s++) {
        const method by = lin_method(s, 0.8, 0);
        const run r = break_dam(dry, CELLS, by), coarse = break_dam(dry, CELLS / 2, by);
        const double error = error_in(dry, &r, "depth");
        report("L2 error of depth", by.flux, error, NAN, at_most(0.01));
        report("Its order, from 200 cells", by.flux, log2(error_in(dry, &coarse, "depth") / error),
               NAN, at_least(0.8));
        report("Change of volume", by.flux, lost_volume(&r), NAN, TO_ROUNDING);
        draw_curve(depths, by.flux, r.x, read_field(&r, "depth"), CELLS);
        draw_curve(front, by.flux, r.x, read_field(&r, "depth"), CELLS);
    }
}

/* We lack the measurements, so each grid is compared with the next finer. */
void lin_flume(void) {
    const char *const grids[] = {"976 cells", "488 cells", "244 cells", "122 cells"};
    enum { STATIONS = 4, RECORDS = STATIONS * FLUME_SECONDS };
    const double stations[] = {30.5, 68.625, 85.4, 106.625};
    const char *const titles[] = {"At 30.5 m", "At 68.625 m", "At 85.4 m", "At 106.625 m"};
    double difference[COUNT_OF(grids)];
    const double *records[COUNT_OF(grids)];
    for (size_t g = 0; g < COUNT_OF(grids); g++) {
        records[g] = record_flume((method){.preset = "tvd-maccormack"}, (size_t)976 >> g, stations,
                                  STATIONS);
        draw_flume(titles, STATIONS, grids[g], records[g]);
        if (g == 0) continue;
        difference[g] = mean_difference(records[g], records[g - 1], RECORDS);
        report("Mean difference from twice the cells (mm)", grids[g], 1e3 * difference[g], NAN,
               NO_TARGET);
        if (g > 1)
            report("Its order", grids[g], log2(difference[g] / difference[g - 1]), NAN,
                   at_least(0.8));
    }
}
