/* Uniform flow on polygons, between straight, slanting and curved ends. */
#include "support/shapes.h"

enum { LENGTH_OF_RIVER = 150, WIDTH = 40, DISCHARGE = 2 * WIDTH };

static double mild(double x, double y) { return -0.001 * x * one(x, y); }

/* h = (n q / √S)^(3/5) */
static double normal_depth(double x, double y) {
    return pow(0.03 * 2 / sqrt(0.001), 0.6) * one(x, y);
}
static double normal_speed(double x, double y) { return 2 / normal_depth(x, y); }

static double slant(double x, double y) { return 0.8 * (y - WIDTH / 2.0) * x / LENGTH_OF_RIVER; }
static double bulge(double x, double y) { return 10 * sin(PI * y / WIDTH) * x / LENGTH_OF_RIVER; }
static const surface outlets[] = {NULL, slant, bulge};

static model make_river(int shape, surface outlet, bool is_flowing) {
    model m = make_model((plan){.columns = 10,
                                .rows = 4,
                                .dx = 15,
                                .dy = 10,
                                .shape = shape,
                                .eastward_shift = outlet,
                                .bed = mild,
                                .depth = is_flowing ? normal_depth : NULL,
                                .u = is_flowing ? normal_speed : NULL,
                                .roughness = 0.03});
    set_boundary(&m, "west", "discharge", DISCHARGE);
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    return m;
}

/* The depth to 1 mm and the discharge to 0.3%. Upstream of `x` the depth may be 2 mm out, where a
 * front has left the limiter a lasting dent. */
static void expect_uniform_flow_from(const model *m, double x) {
    const double *depth = field(m, "depth"), *q = field(m, "discharge_x");
    for (size_t k = 0; k < m->cells; k++) {
        ck_assert_double_eq_tol(depth[k], normal_depth(0, 0), m->x[k] < x ? 2e-3 : 1e-3);
        ck_assert_double_eq_tol(q[k], 2, 0.006);
    }
}

static void expect_uniform_flow(const model *m) { expect_uniform_flow_from(m, 0); }

START_TEST(an_inlet_gives_normal_depth_from_the_first_cell_on) {
    const double h = normal_depth(0, 0), rating[] = {-0.15, 0, h - 0.1445, DISCHARGE, 3, 300};
    for (int k = 0; k < 3; k++) {
        model m = make_river(_i, NULL, false);
        if (k == 0) set_boundary(&m, "east", "normal-depth", 0.001);
        if (k == 1) set_boundary(&m, "east", "level", h - 0.15);
        if (k == 2) OK(swe_stepper_set_boundary(m.stepper, "east", "rating", rating, 6));
        OK(swe_stepper_advance(m.stepper, 1000));
        if (k < 2) expect_uniform_flow(&m);
        /* A rating is read at the cells' centres, where the bed is up to 8 mm higher. */
        ck_assert_double_le(mean_error(&m, "depth", normal_depth), 0.008);
        ck_assert_double_eq_tol(volume_in(&m, "boundary west"), DISCHARGE * 1000, 1e-8);
        expect_sound(&m);
    }
}
END_TEST

START_TEST(a_river_leaves_an_open_side_of_any_shape_at_its_normal_depth) {
    for (size_t k = 0; k < LENGTH(outlets); k++) {
        model m = make_river(_i, outlets[k], false);
        OK(swe_stepper_advance(m.stepper, 3000));
        expect_uniform_flow_from(&m, LENGTH_OF_RIVER / 3.0);
        expect_sound(&m);
    }
}
END_TEST

START_TEST(a_river_that_flows_in_through_an_open_side_keeps_flowing) {
    model m = make_river(_i, slant, true);
    OK(swe_stepper_set_boundary(m.stepper, "west", "open", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 2000));
    expect_uniform_flow(&m);
}
END_TEST

START_TEST(a_pool_at_an_open_outlet_gives_way_to_the_river) {
    model m = make_river(_i, NULL, false);
    OK(swe_state_set(m.state, "level", (double[]){1.1}, 1));
    OK(swe_stepper_advance(m.stepper, 4000));
    expect_uniform_flow(&m);
}
END_TEST

START_TEST(the_steady_start_finds_normal_depth_from_a_dry_bed) {
    for (size_t k = 0; k < 2; k++) {
        model m = make_river(_i, k ? bulge : NULL, false);
        if (k == 0) set_boundary(&m, "east", "normal-depth", 0.001);
        OK(swe_stepper_make_steady(m.stepper));
        expect_uniform_flow(&m);
        ck_assert_double_eq_tol(mean_outflow(&m, "boundary east", 10), DISCHARGE, 1e-4);
    }
}
END_TEST

void add_tests(TCase *tests) {
    ON_POLYGONS(tests, an_inlet_gives_normal_depth_from_the_first_cell_on);
    ON_POLYGONS(tests, a_river_leaves_an_open_side_of_any_shape_at_its_normal_depth);
    ON_POLYGONS(tests, a_river_that_flows_in_through_an_open_side_keeps_flowing);
    tcase_add_loop_test(tests, a_pool_at_an_open_outlet_gives_way_to_the_river, RASTER_CELLS,
                        GRADED);
    ON_POLYGONS(tests, the_steady_start_finds_normal_depth_from_a_dry_bed);
}
