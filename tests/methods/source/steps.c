/* Flow over roads, levees and hollows, and along oblique banks, in the default preset. C is the
 * discharge per metre over the head to the power 3/2: critical flow gives 1.705. */
#include "support/shapes.h"

static struct { double width, batter, offset, angle; } road;

/* 2 m high. Its upstream shoulder crosses y = 0 at x = `offset`. */
static double embankment(double x, double y) {
    const double across = (x - road.offset) * cos(road.angle) - y * sin(road.angle);
    return fmax(0, 2 - fmax(0, fabs(across - road.width / 2) - road.width / 2) / road.batter);
}

static double weir_coefficient(cell_shape shape, size_t rows, double head, double tailwater) {
    const model m = make_model((plan){.columns = 24 + (size_t)((double)rows * tan(road.angle)),
                                      .rows = rows,
                                      .dx = 5,
                                      .shape = shape,
                                      .bed = embankment,
                                      .roughness = 0.02});
    set_boundary(&m, "west", "head", 2 + head);
    set_boundary(&m, "east", "level", tailwater);
    OK(swe_stepper_advance(m.stepper, 900));
    const double length = 5 * (double)rows / cos(road.angle);
    return mean_outflow(&m, "boundary east", 200) / (length * pow(head, 1.5));
}

static const cell_shape shapes[] = {RASTER_CELLS, RECTANGLES, REGULAR_TRIANGLES};

/* The values are those of the backwater curve from critical flow at the downstream shoulder. */
START_TEST(a_road_passes_what_a_broad_crested_weir_does) {
    const double by_width[] = {1.61, 1.55, 1.49, 1.45};
    road.width = 5.0 * (1 + _i % 4), road.batter = 1e-9, road.offset = 60, road.angle = 0;
    ck_assert_double_eq_tol(weir_coefficient(shapes[_i / 4], 1, 0.5, -1) / by_width[_i % 4], 1,
                            0.1);
}
END_TEST

/* With a tenth of the head lost, Bernoulli's law gives C = 0.9 √(0.2 g) = 1.26 if the crest's level
 * is the tailwater's, and more if some of its velocity head is regained. */
START_TEST(a_drowned_road_still_passes_its_flow) {
    road.width = 10, road.batter = 1e-9, road.offset = 60, road.angle = 0;
    ck_assert_double_eq_tol(weir_coefficient(shapes[_i], 1, 0.5, 2.45), 1.4, 0.3);
}
END_TEST

START_TEST(levees_of_any_batter_and_offset_pass_a_weirs_flow) {
    enum { LEVEES = 120 };
    int usual = 0;
    for (int k = 0; k < LEVEES; k++) {
        road.width = 5 + 10 * noise(k, 1), road.batter = 0.5 + 3.5 * noise(k, 2);
        road.offset = 60 + 5 * noise(k, 3), road.angle = 0;
        const double c = weir_coefficient(RASTER_CELLS, 1, 0.4 + 0.6 * noise(k, 4), -1);
        ck_assert_double_eq_tol(c, 1.6, 0.4);
        usual += c >= 1.35 && c <= 1.75;
    }
    ck_assert_int_ge(usual, LEVEES * 9 / 10);
}
END_TEST

START_TEST(an_oblique_levee_passes_a_weirs_flow) {
    road.width = 10, road.batter = _i % 2 ? 2 : 1e-9, road.offset = 60;
    const int degrees = 15 * (1 + _i / 2);
    road.angle = degrees * PI / 180;
    ck_assert_double_eq_tol(weir_coefficient(RASTER_CELLS, 24, 0.5, -1), 1.45, 0.35);
}
END_TEST

static double pitted(double x, double y) { return -0.02 * x - (x > 150 && x < 160) * one(x, y); }

START_TEST(a_hollow_shows_the_discharge_that_passes_it) {
    const model m = make_model(
        (plan){.columns = 30, .dx = 10, .shape = shapes[_i], .bed = pitted, .roughness = 0.03});
    set_boundary(&m, "west", "discharge", 0.5);
    set_boundary(&m, "east", "normal-depth", 0.02);
    OK(swe_stepper_advance(m.stepper, 3000));
    size_t cell = 0;
    OK(swe_mesh_locate(swe_state_mesh(m.state), 155, 5, &cell));
    ck_assert_double_eq_tol(field(&m, "discharge_x")[cell], 0.05, 0.0025);
}
END_TEST

enum { UPRIGHT, SLOPING, NO_DATA, BANKS };
static struct {
    int banks;
    double angle;
} canal;
#define HALF_WIDTH 7.5
#define FIRST_AXIS 27.3

static double along_canal(double x, double y) {
    return x * cos(canal.angle) + (y - FIRST_AXIS) * sin(canal.angle);
}

static double beyond_foot(double x, double y) {
    return fabs((y - FIRST_AXIS) * cos(canal.angle) - x * sin(canal.angle)) - HALF_WIDTH;
}

static double canal_level(double x, double y) { return 1.5 - 0.001 * along_canal(x, y); }

static double canal_bed(double x, double y) {
    const double beyond = beyond_foot(x, y), bed = canal_level(x, y) - 1.5;
    if (beyond <= 0) return bed;
    return canal.banks == NO_DATA ? NAN : bed + fmin(4, canal.banks == SLOPING ? beyond / 2 : 4);
}

/* Of the depth over Manning's, 500 m above the end of a canal that is three cells wide. */
static double excess_depth(double links) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_set_parameter(scheme, "bank_links", links));
    const double columns = floor(120 * cos(canal.angle));
    const model m = make_model((plan){.columns = (size_t)columns,
                                      .rows = (size_t)(columns * tan(canal.angle)) + 12,
                                      .dx = 5,
                                      .bed = canal_bed,
                                      .level = canal_level,
                                      .roughness = 0.03,
                                      .scheme = scheme});
    const double carrying =
        2 * HALF_WIDTH * pow(1.5, 5.0 / 3) + (canal.banks == SLOPING ? 1.5 * pow(1.5, 8.0 / 3) : 0);
    set_boundary(&m, "west", "discharge", carrying * sqrt(0.001) / 0.03);
    set_boundary(&m, "east", "level", 1.5 - 0.005 * columns / cos(canal.angle));
    OK(swe_stepper_advance(m.stepper, 1800));
    expect_sound(&m);
    size_t cell = 0;
    OK(swe_mesh_locate(swe_state_mesh(m.state), 100 * cos(canal.angle),
                       FIRST_AXIS + 100 * sin(canal.angle), &cell));
    return (field(&m, "level")[cell] - canal_level(m.x[cell], m.y[cell])) / 1.5;
}

START_TEST(a_canal_at_an_angle_to_the_grid_has_mannings_depth) {
    const double degrees[] = {10, 20, 30, 45};
    canal.banks = _i % BANKS;
    canal.angle = degrees[_i / BANKS] * PI / 180;
    ck_assert_double_eq_tol(excess_depth(1), 0, 0.1);
}
END_TEST

START_TEST(without_links_the_staircase_drags) {
    canal.banks = UPRIGHT;
    canal.angle = PI / 6;
    ck_assert_double_gt(excess_depth(0), 0.3);
}
END_TEST

static double rough(double x, double y) { return 0.9 * noise(x, y); }
static double bowl(double x, double y) {
    return 0.4 * noise(x, y) + (pow(x - 10, 2) + pow(y - 10, 2)) / 70;
}
static double round_pond(double x, double y) {
    return hypot(x - 10, y - 10) < 9 ? rough(x, y) : NAN;
}
static double ripples(double x, double y) { return 1 + 2e-3 * (noise(y, x) - 0.5); }

/* Above that of still water at the level 1. */
static double energy(const model *m) {
    const double *h = field(m, "depth"), *level = field(m, "level"), *u = field(m, "velocity_x"),
                 *v = field(m, "velocity_y");
    double sum = 0;
    for (size_t k = 0; k < m->cells; k++) {
        const double dry = fmax(0, level[k] - h[k] - 1);
        if (h[k] > 0)
            sum += m->size[k] *
                   (h[k] * (u[k] * u[k] + v[k] * v[k]) + G * (pow(level[k] - 1, 2) - dry * dry));
    }
    return sum / 2;
}

START_TEST(ripples_in_a_rough_basin_without_friction_do_not_grow) {
    const surface beds[] = {rough, rough, bowl, round_pond};
    const model m = make_model((plan){.columns = 20,
                                      .rows = _i % 4 ? 20 : 1,
                                      .dx = 1,
                                      .shape = _i < 4 ? RASTER_CELLS : JITTERED_TRIANGLES,
                                      .bed = beds[_i % 4],
                                      .level = ripples});
    const double start = energy(&m);
    double least = start;
    for (int k = 0; k < 200; k++) {
        take_steps(&m, 100);
        ck_assert_double_le(energy(&m), least + 0.1 * start);
        least = fmin(least, energy(&m));
    }
    ck_assert_double_lt(energy(&m), start);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_road_passes_what_a_broad_crested_weir_does, 0, 4 * LENGTH(shapes));
    tcase_add_loop_test(tests, a_drowned_road_still_passes_its_flow, 0, LENGTH(shapes));
    tcase_add_test(tests, levees_of_any_batter_and_offset_pass_a_weirs_flow);
    tcase_add_loop_test(tests, an_oblique_levee_passes_a_weirs_flow, 0, 6);
    tcase_add_loop_test(tests, a_hollow_shows_the_discharge_that_passes_it, 0, 2);
    tcase_add_loop_test(tests, a_canal_at_an_angle_to_the_grid_has_mannings_depth, 0, 4 * BANKS);
    tcase_add_test(tests, without_links_the_staircase_drags);
    tcase_add_loop_test(tests, ripples_in_a_rough_basin_without_friction_do_not_grow, 0, 7);
}
