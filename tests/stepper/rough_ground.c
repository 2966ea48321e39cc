/* Hours of flow on random rough ground, on each kind of mesh, judged by their answers. SWE_SEEDS
 * asks for more seeds, and SWE_FIRST_SEED for others. */
#include "support/seeds.h"
#include "support/shapes.h"

enum { ON_RASTER, ON_TRIANGLES, IN_CHANNEL, KINDS, USUAL_SEEDS = 2 };
enum { ROWS = 9, WAVES = 6, MOST_COLUMNS = 100 };
#define CELL 10.0
#define HOUR 3600.0

/* A valley that falls to the east, with bumps of several wavelengths and noise in each cell. */
static struct {
    double slope, side_slope, bumps, grain, seed;
    double along[WAVES], across[WAVES], phase[WAVES];
} ground;

static double draw(double least, double most) {
    return least + (most - least) * noise(ground.seed += 0.37, 0.5);
}

static void draw_ground(int seed, double least_slope, double most_slope) {
    ground.seed = 100.0 * seed;
    ground.slope = draw(least_slope, most_slope);
    ground.side_slope = draw(0.01, 0.06);
    ground.bumps = draw(0.05, 0.3);
    ground.grain = draw(0, 0.15);
    for (size_t k = 0; k < WAVES; k++) {
        ground.along[k] = 2 * PI / draw(3 * CELL, 20 * CELL);
        ground.across[k] = draw(-0.15, 0.15);
        ground.phase[k] = draw(0, 2 * PI);
    }
}

static double terrain(double x, double y) {
    double bumps = 0;
    for (size_t k = 0; k < WAVES; k++)
        bumps += sin(ground.along[k] * x + ground.across[k] * y + ground.phase[k]);
    return 100 - ground.slope * x + ground.side_slope * fabs(y - ROWS * CELL / 2) +
           ground.bumps * bumps * sqrt(2.0 / WAVES) +
           ground.grain * (2 * noise(floor(x / CELL) + ground.seed, floor(y / CELL)) - 1);
}

static swe_mesh *make_reach(size_t columns) {
    double x[MOST_COLUMNS + 1], bed[MOST_COLUMNS + 1], width[MOST_COLUMNS + 1],
        side_slope[MOST_COLUMNS + 1];
    for (size_t k = 0; k <= columns; k++) {
        x[k] = CELL * (double)k;
        bed[k] = terrain(x[k], ROWS * CELL / 2);
        width[k] = 25 + 5 * sin(ground.along[0] * x[k] / 2);
        side_slope[k] = 2;
    }
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel(x, bed, width, side_slope, columns + 1, NULL, columns, &mesh));
    return mesh;
}

static model make_valley(int kind, size_t columns) {
    const model m =
        make_model((plan){.columns = columns,
                          .rows = ROWS,
                          .dx = CELL,
                          .shape = kind == ON_RASTER ? RASTER_CELLS : JITTERED_TRIANGLES,
                          .bed = terrain,
                          .mesh = kind == IN_CHANNEL ? make_reach(columns) : NULL,
                          .roughness = 0.035});
    OK(swe_stepper_set_option(m.stepper, "threads", 1));
    return m;
}

/* A short valley that is nearly level and more bumpy. */
static model make_basin(int run) {
    draw_ground(run / KINDS, 0, 0.003);
    ground.bumps *= 1.5;
    return make_valley(run % KINDS, 30);
}

static const char *west(int kind) { return kind == IN_CHANNEL ? "upstream" : "west"; }
static const char *east(int kind) { return kind == IN_CHANNEL ? "downstream" : "east"; }

static size_t cell_at(const model *m, int kind, double x) {
    size_t cell = 0;
    OK(swe_mesh_locate(swe_state_mesh(m->state), x, kind == IN_CHANNEL ? 0 : ROWS * CELL / 2 + 1,
                       &cell));
    return cell;
}

/* Through a stretch of five columns, since triangles have no single section. */
static double mean_discharge(const model *m, double from) {
    const double *discharge = field(m, "discharge_x"), length = 5 * CELL;
    double sum = 0, size = 0;
    for (size_t k = 0; k < m->cells; k++) {
        if (m->x[k] < from || m->x[k] > from + length) continue;
        sum += discharge[k] * m->size[k];
        size += m->size[k];
    }
    return sum / size * (size > 2 * length ? ROWS * CELL : 1);
}

START_TEST(a_valley_that_ends_in_an_open_side_has_the_flow_of_a_longer_one) {
    const int kind = _i % KINDS;
    draw_ground(_i / KINDS, 0.001, 0.005);
    const double discharge = draw(15, 60);
    const model cut = make_valley(kind, 60), longer = make_valley(kind, MOST_COLUMNS);
    OK(swe_stepper_set_boundary(cut.stepper, east(kind), "open", NULL, 0));
    set_boundary(&longer, east(kind), "normal-depth", ground.slope);
    double depth[2];
    for (int k = 0; k < 2; k++) {
        const model *m = k ? &longer : &cut;
        set_boundary(m, west(kind), "discharge", discharge);
        OK(swe_stepper_advance(m->stepper, 1.5 * HOUR));
        depth[k] = field(m, "depth")[cell_at(m, kind, 40.4 * CELL)];
        expect_sound(m);
    }
    ck_assert_double_eq_tol(depth[0], depth[1], 0.15);
    double worst = 0;
    for (int column = 0; column < 60; column += 5)
        worst = fmax(worst, fabs(mean_discharge(&cut, column * CELL) / discharge - 1));
    ck_assert_double_le(worst, 0.1);
}
END_TEST

static double fastest(const model *m) {
    const double *depth = field(m, "depth"), *u = field(m, "velocity_x"),
                 *v = field(m, "velocity_y");
    double speed = 0;
    for (size_t k = 0; k < m->cells; k++)
        if (depth[k] > 0.01) speed = fmax(speed, hypot(u[k], v[k]));
    return speed;
}

START_TEST(a_bay_behind_a_level_comes_to_rest_at_that_level) {
    const int kind = _i % KINDS;
    const model bay = make_basin(_i);
    const double level = terrain(29.5 * CELL, ROWS * CELL / 2) + draw(1, 2);
    set_boundary(&bay, east(kind), "level", level);
    OK(swe_stepper_advance(bay.stepper, 4 * HOUR));
    ck_assert_double_le(fastest(&bay), 0.05);
    ck_assert_double_eq_tol(field(&bay, "level")[cell_at(&bay, kind, 29.5 * CELL)], level, 0.01);
    expect_sound(&bay);
}
END_TEST

/* The head rises slowly, since a surge could rightly run up above it. */
START_TEST(no_water_ends_above_the_head_that_fed_it) {
    const int kind = _i % KINDS;
    const model m = make_basin(_i);
    const double head = 100 + draw(1, 2);
    OK(swe_stepper_set_boundary_series(m.stepper, west(kind), "head", (double[]){0, HOUR},
                                       (double[]){99, head}, 2));
    set_boundary(&m, east(kind), "level", head - draw(0.02, 1.5));
    OK(swe_stepper_advance(m.stepper, 2 * HOUR));
    const double *depth = field(&m, "depth"), *level = field(&m, "level");
    double highest = 0;
    for (size_t k = 0; k < m.cells; k++)
        if (depth[k] > 0.01) highest = fmax(highest, level[k]);
    ck_assert_double_le(highest, head + 0.05);
    expect_sound(&m);
}
END_TEST

START_TEST(water_flows_from_the_higher_level_to_the_lower) {
    const int kind = _i % KINDS;
    const model m = make_basin(_i);
    const double level = 100 + draw(1.5, 2.5), fall = _i / KINDS % 2 ? 0.01 : -0.01;
    set_boundary(&m, west(kind), "level", level);
    set_boundary(&m, east(kind), "level", level - fall);
    OK(swe_stepper_advance(m.stepper, 2 * HOUR));
    ck_assert_double_gt(mean_discharge(&m, 10 * CELL) * fall, 0);
}
END_TEST

void add_tests(TCase *tests) {
    const int first = KINDS * first_seed(), end = first + KINDS * seed_count(USUAL_SEEDS);
    tcase_add_loop_test(tests, a_valley_that_ends_in_an_open_side_has_the_flow_of_a_longer_one,
                        first, end);
    tcase_add_loop_test(tests, a_bay_behind_a_level_comes_to_rest_at_that_level, first, end);
    tcase_add_loop_test(tests, no_water_ends_above_the_head_that_fed_it, first, end);
    tcase_add_loop_test(tests, water_flows_from_the_higher_level_to_the_lower, first, end);
}
