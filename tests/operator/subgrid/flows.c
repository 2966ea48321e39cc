/* Flows on sub-grid cells whose answers are known. */
#include "coarse.h"

static double dam(double x, double y) { return x < 400 ? 4 : one(x, y); }

/* Stoker's solution after 40 s. */
static double behind_bore(double x, double y) {
    double depth = NAN, velocity = NAN;
    OK(swe_exact_riemann(G, 4, 0, 1, 0, 40, (double[]){x - 400}, 1, &depth, &velocity));
    return depth + zero(x, y);
}

START_TEST(a_bore_is_as_sharp_as_on_plain_cells) {
    const size_t k = (size_t)2 << _i;
    const model m = coarse_model((plan){.columns = 800, .rows = 16, .dx = 1, .depth = dam},
                                 (double)k),
                plain = make_model(
                    (plan){.columns = 800 / k, .rows = 16 / k, .dx = (double)k, .depth = dam});
    OK(swe_stepper_advance(m.stepper, 40));
    OK(swe_stepper_advance(plain.stepper, 40));
    expect_sound(&m);
    ck_assert_double_lt(mean_error(&m, "depth", behind_bore),
                        1.1 * mean_error(&plain, "depth", behind_bore));
}
END_TEST

/* A channel 8 m wide at the bottom, 12 m at the top and 2 m deep, in a floodplain of 80 m. */
static struct { double degrees, depth, slope, k, tolerance; } given;

static double section(double r) { return 2 * fmin(fmax((fabs(r) - 4) / 2, 0), 1); }

static double bottom(double x, double y) {
    const double angle = given.degrees * PI / 180;
    return 10 - given.slope * (x * cos(angle) + (y - 73) * sin(angle));
}

static double channel(double x, double y) {
    const double angle = given.degrees * PI / 180, r = (y - 73) * cos(angle) - x * sin(angle);
    return fabs(r) > 40 ? NAN : bottom(x, y) + section(r);
}

static double normal_level(double x, double y) { return bottom(x, y) + given.depth; }

static double manning_discharge(void) {
    double sum = 0;
    for (int k = -4000; k < 4000; k++)
        sum += 0.01 * pow(fmax(given.depth - section(0.01 * (k + 0.5)), 0), 5.0 / 3);
    return sum * sqrt(given.slope) / 0.03;
}

START_TEST(an_oblique_channel_settles_at_mannings_depth) {
    const __typeof__(given) cases[] = {{0, 1.5, 0.002, 8, 0.1},    {10, 1.5, 0.002, 4, 0.1},
                                       {20, 1.5, 0.002, 5.3, 0.1}, {37, 1.5, 0.002, 8, 0.1},
                                       {45, 1.5, 0.002, 16, 0.1},  {30, 2.5, 0.002, 8, 0.06},
                                       {37, 2.5, 0.002, 16, 0.06}, {20, 1, 0.01, 8, 0.1}};
    given = cases[_i];
    const double angle = given.degrees * PI / 180;
    const model m = coarse_model((plan){.columns = 320,
                                        .rows = 16 * (size_t)ceil(20 * tan(angle) + 4),
                                        .dx = 2.5,
                                        .bed = channel,
                                        .level = normal_level,
                                        .roughness = 0.03},
                                 given.k);
    set_boundary(&m, "west", "discharge", manning_discharge());
    set_boundary(&m, "east", "normal-depth", given.slope * cos(angle) * cos(angle));
    OK(swe_stepper_advance(m.stepper, 2400));
    const double *before = field(&m, "level");
    take_steps(&m, 1);
    const double *level = field(&m, "level"), *depth = field(&m, "depth");
    double error = 0, count = 0;
    for (size_t k = 0; k < m.cells; k++) {
        if (depth[k] > 0.1 && given.k >= 8) ck_assert_double_eq_tol(level[k], before[k], 0.01);
        if (depth[k] > given.depth / 2 && fabs(m.x[k] - 350) < 150)
            error += level[k] - normal_level(m.x[k], m.y[k]), count++;
    }
    ck_assert_double_lt(fabs(error / count), given.tolerance * given.depth);
    expect_sound(&m);
}
END_TEST

/* Thacker's (1981) plane surface, which rocks in a paraboloid 1 m deep and 50 m in radius. */
static double shift;
static double bowl(double x, double y) { return (pow(x - 80, 2) + pow(y - 80, 2)) / 2500; }
static double rocking(double x, double y) { return fmax(1 - bowl(x - shift, y), 0); }
static double rocking_level(double x, double y) { return bowl(x, y) + 1 - bowl(x - shift, y); }

static double error_in_bowl(const model *m) {
    shift = -15;
    OK(swe_stepper_advance(m->stepper, 3 * PI * 50 / sqrt(2 * G)));
    const double *level = field(m, "level");
    double worst = 0;
    for (size_t k = 0; k < m->cells; k++)
        if (rocking(m->x[k], m->y[k]) > 0.5)
            worst = fmax(worst, fabs(level[k] - rocking_level(m->x[k], m->y[k])));
    return worst;
}

START_TEST(a_moving_shore_is_better_than_on_plain_cells) {
    const size_t k = (size_t)4 << _i;
    shift = 15;
    const model m = coarse_model(
                    (plan){.columns = 160, .rows = 160, .dx = 1, .bed = bowl, .depth = rocking},
                    (double)k),
                plain = make_model((plan){.columns = 160 / k,
                                          .rows = 160 / k,
                                          .dx = (double)k,
                                          .bed = bowl,
                                          .depth = rocking});
    ck_assert_double_lt(error_in_bowl(&m), error_in_bowl(&plain));
}
END_TEST

/* The ground rises at 0.3% to a crest at level zero, and falls again. */
static double saddle(double x, double y) { return zero(x, y) - 0.003 * fabs(x - 120); }
static double pond(double x, double y) { return x < 120 ? 0 : saddle(x, y); }

/* The backwater curve, from the normal depth at the crest. A weir's head would be half as high. */
static double level_before_saddle(double q) {
    double depth = pow(0.03 * q / sqrt(0.003), 0.6);
    for (int n = 0; n < 1200; n++)
        depth += 0.1 * (0.003 + pow(0.03 * q, 2) / pow(depth, 10.0 / 3)) /
                 (1 - q * q / (G * pow(depth, 3)));
    return depth + saddle(0, 0);
}

START_TEST(friction_sets_the_flow_over_a_gentle_saddle) {
    const double q = 0.01, sizes[] = {5, 10, 13};
    const model m = coarse_model(
        (plan){
            .columns = 160, .rows = 30, .dx = 2, .bed = saddle, .level = pond, .roughness = 0.03},
        sizes[_i]);
    set_boundary(&m, "west", "discharge", 60 * q);
    set_boundary(&m, "east", "normal-depth", 0.003);
    OK(swe_stepper_advance(m.stepper, 6000));
    const double exact = level_before_saddle(q);
    ck_assert_double_eq_tol(field(&m, "level")[1], exact, 0.2 * exact);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, friction_sets_the_flow_over_a_gentle_saddle, 0, 3);
    tcase_add_loop_test(tests, a_bore_is_as_sharp_as_on_plain_cells, 0, 3);
    tcase_add_loop_test(tests, an_oblique_channel_settles_at_mannings_depth, 0, 8);
    tcase_add_loop_test(tests, a_moving_shore_is_better_than_on_plain_cells, 0, 2);
}
