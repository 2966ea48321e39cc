/* Kurganov and Petrova's bed, against their formulas and Thacker's bowl. */
#include "support/model.h"

typedef struct {
    double west, east;
} face_depths;

/* The faces' depths in a cell on a bed that rises by `bed` from each cell to the next. */
static face_depths shape_cell(double depth, double bed, double level_slope) {
    double deeper = level_slope - bed, depth_slopes[2] = {0},
           level_slopes[] = {level_slope, level_slope};
    swe_bed_shaping batch = {.size = sizeof batch,
                             .status = SWE_UNFINISHED,
                             .count = 1,
                             .depth = &depth,
                             .depth_differences = (const double *[]){&deeper, &deeper},
                             .level_differences = (const double *[]){&level_slope, &level_slope},
                             .depth_slopes = (double *[]){&depth_slopes[0], &depth_slopes[1]},
                             .level_slopes = (double *[]){&level_slopes[0], &level_slopes[1]}};
    swe_bed_find("kurganov-petrova")->shape(NULL, &batch);
    OK(batch.status);
    for (size_t k = 0; k < 2; k++) /* the bed is continuous */
        ck_assert_double_eq_tol(level_slopes[k] - depth_slopes[k], bed, 1e-15);
    return (face_depths){depth - depth_slopes[0] / 2, depth + depth_slopes[1] / 2};
}

START_TEST(a_face_is_as_deep_as_its_level_stands_above_the_bed) {
    const face_depths found = shape_cell(1, 0.5, 0.1);
    ck_assert_double_eq_tol(found.west, 1.2, 1e-15);
    ck_assert_double_eq_tol(found.east, 0.8, 1e-15);
}
END_TEST

START_TEST(a_level_that_dips_under_the_bed_is_tilted_until_one_face_is_dry) {
    const double sign = _i ? -1 : 1;
    const face_depths found = shape_cell(0.05, sign, 0.8 * sign);
    ck_assert_double_eq_tol(_i ? found.west : found.east, 0, 1e-15);
    ck_assert_double_eq_tol(_i ? found.east : found.west, 0.1, 1e-15);
}
END_TEST

static double bowl(double x, double y) { return x * x - 1 + zero(x, y); }

static double sloshing(double time, double x) {
    double depth = 0;
    OK(swe_exact_thacker(G, "sloshing", 1, 1, 0.3, time, &x, NULL, 1, &depth, NULL, NULL));
    return depth;
}

static double at_first(double x, double y) { return sloshing(0, x) + zero(x, y); }

static double at_last(double x, double y) { return sloshing(1, x) + zero(x, y); }

static double bowl_error(size_t cells) {
    const model m = make_model((plan){.columns = cells,
                                      .dx = 3 / (double)cells,
                                      .dy = 1,
                                      .west = -1.5,
                                      .scheme = make_scheme("kp2"),
                                      .bed = bowl,
                                      .depth = at_first});
    OK(swe_stepper_advance(m.stepper, 1));
    expect_sound(&m);
    return mean_error(&m, "depth", at_last);
}

START_TEST(the_preset_converges_with_a_moving_shore) {
    ck_assert_double_gt(log2(bowl_error(50) / bowl_error(200)) / 2, 1.2);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_face_is_as_deep_as_its_level_stands_above_the_bed);
    tcase_add_loop_test(tests, a_level_that_dips_under_the_bed_is_tilted_until_one_face_is_dry, 0,
                        2);
    tcase_add_test(tests, the_preset_converges_with_a_moving_shore);
}
