/* Where a reconstruction of high order must give way: shores, masks and walls. */
#include "methods.h"

static double islands(double x, double y) { return 1.6 * hills(x, y) + 0.1 * noise(x, y); }

static double masked_islands(double x, double y) {
    return noise(y, x) < 0.02 ? NAN : islands(x, y);
}

START_TEST(a_lake_with_islands_stays_at_rest) {
    const bool in_channel = _i % 2;
    const model m = make_high_order(
        _i / 2, in_channel_if(in_channel, (plan){.columns = in_channel ? 120 : 24,
                                                 .rows = 16,
                                                 .dx = 0.3,
                                                 .bed = _i % 2 ? islands : masked_islands,
                                                 .level = one}));
    take_steps(&m, in_channel ? 500 : 60);
    ck_assert_double_lt(largest(field(&m, "discharge_x"), m.cells), 1e-13);
    ck_assert_double_lt(largest(field(&m, "discharge_y"), m.cells), 1e-13);
}
END_TEST

static double bowl(double x, double y) { return 0.1 * (x * x + y * y - 1); }
static double tilted(double x, double y) { return fmax(0, -bowl(x - 0.5, y)); }
static double circling(double x, double y) { return 0.5 * sqrt(0.2 * G) * one(x, y); }

/* Thacker's plane sloshes in a trough, or circles in a bowl. The error is a share of the water. */
static double bowl_error(int method, bool in_channel, size_t side) {
    const model m = make_high_order(
        method, in_channel_if(in_channel, (plan){.columns = side,
                                                 .rows = side,
                                                 .dx = 3.2 / (double)side,
                                                 .west = -1.6,
                                                 .south = -1.6,
                                                 .bed = bowl,
                                                 .depth = tilted,
                                                 .v = in_channel ? NULL : circling}));
    OK(swe_stepper_advance(m.stepper, 2 * PI / sqrt(0.2 * G)));
    expect_sound(&m);
    return mean_error(&m, "depth", tilted) * (in_channel ? 3.2 : 3.2 * 3.2) /
           total(&m, "volume_end");
}

START_TEST(a_moving_shoreline_converges_to_thackers) {
    const size_t side = _i % 2 ? 100 : 18;
    const double coarse = bowl_error(_i / 2, _i % 2, side),
                 fine = bowl_error(_i / 2, _i % 2, 2 * side);
    ck_assert_double_gt(log2(coarse / fine), 1.2);
    ck_assert_double_lt(fine, _i % 2 ? 0.005 : 0.1);
}
END_TEST

static double hump(double x, double y) { return 1 + 0.3 * exp(-(x * x + 2 * y * y) / 4); }
static double mound(double x, double y) { return 0.2 * cos(PI * x / 5) * cos(PI * y / 3); }

START_TEST(walls_act_as_mirrors) {
    plan p = {.columns = 10, .rows = 6, .dx = 0.5, .bed = mound, .level = hump};
    const model quarter = make_high_order(_i, p);
    p.columns *= 2, p.rows *= 2, p.west = -5, p.south = -3;
    const model whole = make_high_order(_i, p);
    set_sides(&whole, "periodic");
    OK(swe_stepper_advance(quarter.stepper, 2));
    OK(swe_stepper_advance(whole.stepper, 2));
    const double *part = field(&quarter, "depth"), *all = field(&whole, "depth");
    for (size_t row = 0; row < 6; row++)
        ck_assert_double_lt(largest_difference(part + 10 * row, all + 20 * (row + 6) + 10, 10),
                            1e-9);
}
END_TEST

static double reservoir(double x, double y) { return x + y < 9 ? 3 : 0; }

static model flood_islands(int method, double threads, const char *isa, int steps) {
    const model m = make_high_order(method, (plan){.columns = 60,
                                                   .rows = 22,
                                                   .dx = 0.3,
                                                   .bed = masked_islands,
                                                   .level = reservoir,
                                                   .roughness = 0.02});
    set_boundary(&m, "west", "discharge", 2);
    set_boundary(&m, "north", "level", 0.5);
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    OK(swe_stepper_set_isa(m.stepper, isa));
    take_steps(&m, steps);
    return m;
}

START_TEST(a_flood_round_islands_and_masks_is_sound_and_has_the_same_bits_on_any_machine) {
    const model plain = flood_islands(_i, 1, "baseline", 50),
                fast = flood_islands(_i, 3, "auto", 50);
    expect_same_bits(&plain, &fast);
    expect_sound(&plain);
    ck_assert_double_lt(largest(field(&plain, "speed"), plain.cells), 2 * sqrt(G * 4.6));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_lake_with_islands_stays_at_rest, 0, 2 * METHODS);
    tcase_add_loop_test(tests, a_moving_shoreline_converges_to_thackers, 0, 2 * METHODS);
    tcase_add_loop_test(tests, walls_act_as_mirrors, 0, METHODS);
    tcase_add_loop_test(
        tests, a_flood_round_islands_and_masks_is_sound_and_has_the_same_bits_on_any_machine, 0,
        METHODS);
}
