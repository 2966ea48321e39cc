/* Convergence to exact solutions on polygons. */
#include "support/shapes.h"

/* The limiter cuts many slopes of obtuse triangles. */
static double least_order(int shape) { return shape == JITTERED_TRIANGLES ? 1.5 : 1.7; }

/* A steady vortex over a radial mound: the level's slope holds the swirl, g η' = v² / r. */
static double swirl(double x, double y) { return 1.5 * exp(-(x * x + y * y)); }
static double vortex_u(double x, double y) { return -y * swirl(x, y); }
static double vortex_v(double x, double y) { return x * swirl(x, y); }
static double vortex_level(double x, double y) { return 1 - pow(swirl(x, y), 2) / (4 * G); }
static double mound(double x, double y) { return 0.5 * exp(-0.5 * (x * x + y * y)); }

static double vortex_error(int shape, size_t n) {
    model m = make_model((plan){.columns = n,
                                .rows = n,
                                .dx = 7.0 / (double)n,
                                .west = -3.5,
                                .south = -3.5,
                                .shape = shape,
                                .bed = mound,
                                .level = vortex_level,
                                .u = vortex_u,
                                .v = vortex_v});
    OK(swe_stepper_advance(m.stepper, 0.2));
    return mean_error(&m, "velocity_x", vortex_u) + mean_error(&m, "level", vortex_level);
}

START_TEST(a_vortex_over_a_mound_converges_at_second_order_on_fair_cells) {
    ck_assert_double_ge(log2(vortex_error(_i, 16) / vortex_error(_i, 64)) / 2, least_order(_i));
}
END_TEST

/* A chosen depth carries 1 m²/s over the bed that Bernoulli's law asks for. Neither is level at the
 * ends. */
static double stream_depth(double x, double y) { return 1 + 0.2 * sin(0.5 * x) * one(x, y); }
static double stream_speed(double x, double y) { return 1 / stream_depth(x, y); }
static double stream_bed(double x, double y) {
    return -stream_depth(x, y) - pow(stream_speed(x, y), 2) / (2 * G);
}

static double stream_error(int shape, size_t n) {
    model m = make_model((plan){.columns = 4 * n,
                                .rows = n,
                                .dx = 2.0 / (double)n,
                                .shape = shape,
                                .bed = stream_bed,
                                .depth = stream_depth,
                                .u = stream_speed});
    set_boundary(&m, "west", "discharge", 2);
    set_boundary(&m, "east", "level", stream_bed(8, 0) + stream_depth(8, 0));
    OK(swe_stepper_advance(m.stepper, 3));
    return mean_error(&m, "depth", stream_depth) + mean_error(&m, "velocity_x", stream_speed);
}

START_TEST(a_stream_between_an_inlet_and_an_outlet_converges_at_second_order_on_fair_cells) {
    ck_assert_double_ge(log2(stream_error(_i, 4) / stream_error(_i, 16)) / 2, least_order(_i));
}
END_TEST

/* Thacker (1981): a tilted plane circles in a paraboloid. This is half a turn. */
static double bowl(double x, double y) { return 0.1 * (x * x + y * y - 1); }
static double depth_before(double x, double y) { return fmax(0, -bowl(x - 0.5, y)); }
static double depth_after(double x, double y) { return depth_before(-x, y); }
static double circling_v(double x, double y) { return 0.5 * sqrt(0.2 * G) * one(x, y); }

static double bowl_error(int shape, size_t n) {
    model m = make_model((plan){.columns = n,
                                .rows = n,
                                .dx = 4.0 / (double)n,
                                .west = -2,
                                .south = -2,
                                .shape = shape,
                                .bed = bowl,
                                .depth = depth_before,
                                .v = circling_v});
    OK(swe_stepper_advance(m.stepper, PI / sqrt(0.2 * G)));
    expect_sound(&m);
    return mean_error(&m, "depth", depth_after) * 16 / total(&m, "volume_end");
}

START_TEST(a_moving_shoreline_converges_to_thackers_solution) {
    ck_assert_double_ge(log2(bowl_error(_i, 24) / bowl_error(_i, 48)), 1.3);
}
END_TEST

static double reservoir(double x, double y) { return x < 0 ? one(x, y) : 0; }

/* Ritter (1892), after one second. */
static double ritter(double x, double y) {
    return fmin(one(x, y), pow(fmax(0, 2 * sqrt(G) - x), 2) / (9 * G));
}

static double ritter_error(int shape, size_t n) {
    model m = make_model((plan){.columns = n,
                                .rows = 4,
                                .dx = 16.0 / (double)n,
                                .west = -8,
                                .shape = shape,
                                .depth = reservoir});
    OK(swe_stepper_advance(m.stepper, 1));
    expect_sound(&m);
    const double *speed = field(&m, "speed"), *depth = field(&m, "depth");
    for (size_t k = 0; k < m.cells; k++)
        if (depth[k] > 1e-4) ck_assert_double_le(speed[k], 1.15 * 2 * sqrt(G));
    return mean_error(&m, "depth", ritter);
}

/* Less water is misplaced than a column of the reservoir's cells holds. */
START_TEST(a_dam_break_on_a_dry_bed_converges_to_ritters) {
    const double coarse = ritter_error(_i, 40), fine = ritter_error(_i, 160);
    ck_assert_double_le(fine, 1.0 / 160);
    ck_assert_double_ge(log2(coarse / fine) / 2, 0.75);
}
END_TEST

void add_tests(TCase *tests) {
    ON_POLYGONS(tests, a_vortex_over_a_mound_converges_at_second_order_on_fair_cells);
    ON_POLYGONS(tests,
                a_stream_between_an_inlet_and_an_outlet_converges_at_second_order_on_fair_cells);
    ON_POLYGONS(tests, a_moving_shoreline_converges_to_thackers_solution);
    ON_POLYGONS(tests, a_dam_break_on_a_dry_bed_converges_to_ritters);
}
