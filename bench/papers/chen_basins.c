/* Chen (2006): the partial dam break of §7.4, and Fraccarollo and Toro's tank of §7.5. */
#include "chen.h"

/* A flat basin, crossed by a dam with a breach in its middle. */
typedef struct {
    double length, width, dam_at, thickness, breach, upstream, downstream;
} basin;

/* Implicit steps would take minutes on the finest grids. */
static method explicit_method(int scheme) {
    return (method){chen_scheme(scheme), .integrator = "ssp-rk3", .cfl = 0.9};
}

static run fill_basin(basin b, double size, method by) {
    const size_t columns = (size_t)lround(b.length / size), rows = (size_t)lround(b.width / size),
                 cells = columns * rows;
    uint8_t *active = (uint8_t *)new_array(cells);
    double *depth = new_array(cells);
    for (size_t row = 0, k = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++, k++) {
            const double x = ((double)column + 0.5) * size - b.dam_at,
                         y = ((double)row + 0.5) * size - b.width / 2;
            active[k] = x < 0 || x > b.thickness || fabs(y) < b.breach / 2;
            depth[k] = x < 0 ? b.upstream : b.downstream;
        }
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_raster(columns, rows, size, size, 0, 0, new_array(cells), active, cells,
                                &mesh));
    const run r = start_run(mesh, by);
    must(swe_state_set(r.state, "depth", depth, cells));
    return r;
}

static run break_partly(double thickness, double breach, size_t side, method by) {
    const basin b = {200, 200, 100, thickness, breach, 10, 5};
    by.roughness = 0.03;
    const run r = fill_basin(b, b.length / (double)side, by);
    must(swe_stepper_set_boundary(r.stepper, "west", "depth", &b.upstream, 1));
    must(swe_stepper_set_boundary(r.stepper, "east", "depth", &b.downstream, 1));
    must(swe_stepper_advance(r.stepper, 9));
    return r;
}

static double difference_in(const run *coarse, size_t side, const run *fine, const char *field) {
    return mean_difference(read_field(coarse, field), coarsen_square(fine, field, side),
                           coarse->cells);
}

/* On the stated cells of 4 m, the breach of 75 m comes out as 72 m. */
void chen_partial_dam_break(void) {
    enum { SIDE = 50, CELLS = SIDE * SIDE };
    const run fine = break_partly(4, 72, 4 * SIDE, (method){.preset = "default"});
    const chart along = {"Depth through the middle of the breach", "x (m)", "m", 0, 0};
    const double *right = coarsen_square(&fine, "depth", SIDE);
    for (int s = 0; s < SCHEMES; s++) {
        const char *by = chen_scheme(s);
        const run r = break_partly(4, 72, SIDE, (method){by, .integrator = "adi", .dt = 0.1});
        const double *depth = read_field(&r, "depth");
        double *turned = new_array(CELLS);
        for (size_t k = 0; k < CELLS; k++)
            turned[k] = depth[(SIDE - 1 - k / SIDE) * SIDE + k % SIDE];
        report("Steps", by, read_total(&r, "steps"), 90, near(90, 0));
        report("L2 difference from the mirror image", by, relative_l2(turned, depth, CELLS), NAN,
               at_most(1e-4));
        report("L2 difference from a fine run", by, relative_l2(depth, right, CELLS), NAN,
               at_most(0.03));
        if (s == 0) draw_curve(along, "default, 200 x 200", r.x, right + CELLS / 2, SIDE);
        draw_curve(along, by, r.x, depth + CELLS / 2, SIDE);
        draw_map(by, r.x, r.y, read_field(&r, "level"), CELLS);
    }
    draw_map("default, 200 x 200", fine.x, fine.y, read_field(&fine, "level"), fine.cells);
}

/* A dam 10 m thick with a breach of 80 m is the same on every grid. */
void chen_partial_grids(void) {
    const char *const fields[] = {"depth", "velocity_x", "velocity_y"};
    const char *const rows[] = {"Change of depth (m)", "Change of u (m/s)", "Change of v (m/s)"};
    const double table[SCHEMES][3][3] = {{{0.18331, 0.198273, 0.128682},
                                          {0.099212, 0.118665, 0.089897},
                                          {0.050276, 0.065183, 0.05502}},
                                         {{0.12501, 0.157837, 0.108179},
                                          {0.05971, 0.07653, 0.05649},
                                          {0.026987, 0.035468, 0.027979}}};
    for (int s = 0; s < SCHEMES; s++) {
        const method by = explicit_method(s);
        run coarse = break_partly(10, 80, 20, by);
        for (size_t g = 0, side = 20; g < 3; g++, side *= 2) {
            const run r = break_partly(10, 80, 2 * side, by);
            for (size_t f = 0; f < COUNT_OF(fields); f++)
                report_grid(rows[f], 2 * side, s, difference_in(&coarse, side, &r, fields[f]),
                            table[s][g][f], at_most(1.1 * table[s][g][f]));
            coarse = r;
        }
        draw_map(by.preset, coarse.x, coarse.y, read_field(&coarse, "level"), coarse.cells);
    }
}

enum { GAUGES = 5, TIMES = 40, RECORDS = GAUGES * TIMES };
static const double EVERY = 0.05;
static const struct {
    const char *name;
    double x, y;
} gauges[GAUGES] = {{"Gauge -5A", 0.18, 1},
                    {"Gauge C", 0.48, 0.4},
                    {"Gauge 4", 1, 1.16},
                    {"Gauge 0", 1, 1},
                    {"Gauge 8A", 1.722, 1}};

/* Bilinear between the centres of square cells, leaving out the dam's, which have no level. */
static double level_at(const run *r, const double *level, double size, double x, double y) {
    double sum = 0, weights = 0;
    for (size_t k = 0; k < r->cells; k++) {
        const double along = 1 - fabs(r->x[k] - x) / size, across = 1 - fabs(r->y[k] - y) / size;
        if (along <= 0 || across <= 0 || isnan(level[k])) continue;
        sum += along * across * level[k];
        weights += along * across;
    }
    return sum / weights;
}

/* The depths at each time, gauge after gauge. */
static const double *record_tank(double size, method by) {
    const basin tank = {3, 2, 1, 0.1, 0.4, 0.6, 0};
    const run r = fill_basin(tank, size, by);
    must(swe_stepper_add_boundary(r.stepper, "right bank", "south", tank.dam_at, tank.length));
    must(swe_stepper_add_boundary(r.stepper, "left bank", "north", tank.dam_at, tank.length));
    const char *const open[] = {"right bank", "left bank", "east"};
    for (size_t k = 0; k < COUNT_OF(open); k++)
        must(swe_stepper_set_boundary(r.stepper, open[k], "open", NULL, 0));
    double *records = new_array(RECORDS);
    for (int t = 0; t < TIMES; t++) {
        must(swe_stepper_advance(r.stepper, EVERY * (t + 1)));
        const double *level = read_field(&r, "level");
        for (int g = 0; g < GAUGES; g++)
            records[g * TIMES + t] = level_at(&r, level, size, gauges[g].x, gauges[g].y);
    }
    return records;
}

static void draw_tank(const char *label, const double *records) {
    double times[TIMES];
    for (int t = 0; t < TIMES; t++) times[t] = EVERY * (t + 1);
    for (size_t g = 0; g < GAUGES; g++)
        draw_curve((chart){gauges[g].name, "Time (s)", "Depth (m)", 0, 0}, label, times,
                   records + g * TIMES, TIMES);
}

/* We lack the measurements, so each grid is compared with a fine run. The breach's corners are
 * singular, and gauge 4 is 4 cm from one, so convergence is slow and uneven. */
void chen_tank(void) {
    enum { GRIDS = 3 };
    const double *fine = record_tank(0.0125, (method){.preset = "default"});
    draw_tank("default, cells of 12.5 mm", fine);
    for (int s = 0; s < SCHEMES; s++) {
        double difference[GRIDS];
        for (size_t g = 0, columns = 30; g < GRIDS; g++, columns *= 2) {
            const double *records = record_tank(3 / (double)columns, explicit_method(s));
            difference[g] = mean_difference(records, fine, RECORDS);
            report_grid("Mean difference from a fine run (mm)", columns, s, 1e3 * difference[g],
                        NAN, NO_TARGET);
            if (g == 0) draw_tank(chen_scheme(s), records);
        }
        report("Its order, over both doublings", chen_scheme(s),
               log2(difference[0] / difference[2]) / 2, NAN, at_least(0.5));
    }
}
