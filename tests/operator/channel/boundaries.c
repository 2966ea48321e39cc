/* Each type of boundary at a channel's ends, in sub- and supercritical flow. */
#include "support/channels.h"

/* A trapezoid with a bottom of 4 m, sides of 1:1 and a Manning value of 0.02, in uniform flow 1 m
 * deep. The Froude number is 0.4 on the mild slope and 1.8 on the steep one. */
#define MILD 0.001
#define STEEP 0.02

static double uniform_flow(double slope) {
    return 5 * pow(5 / (4 + 2 * sqrt(2)), 2.0 / 3) * sqrt(slope) / 0.02;
}

static model make_chute(double slope, int preset) {
    const canal c = {200, 200 * slope, 0, 4, 1, 40};
    return make_river(make_canal(c), 0.02, preset);
}

static void set_values(const model *m, const char *name, const char *type, const double *values,
                       size_t count) {
    OK(swe_stepper_set_boundary(m->stepper, name, type, values, count));
}

static const char *const outlets[] = {"level",  "depth", "head", "normal-depth",
                                      "rating", "weir",  "open", "discharge"};

/* An outlet that suits the mild slope's uniform flow. */
static void set_outlet(const model *m, size_t which) {
    const double q = uniform_flow(MILD), u = q / 5;
    /* Over a crest 0.25 m high, the flow has an area of 5 − 4.25 / 4. */
    const double coefficient = q / (2.0 / 3 * sqrt(2 * G * 0.75) * (5 - 4.25 / 4));
    const double values[][4] = {
        {1}, {1}, {1 + u * u / (2 * G)}, {MILD}, {0.5, 0, 1.5, 2 * q}, {0.25, coefficient},
        {0}, {-q}};
    const size_t counts[] = {1, 1, 1, 1, 4, 2, 0, 1};
    set_values(m, "downstream", outlets[which], values[which], counts[which]);
}

START_TEST(every_outlet_holds_uniform_subcritical_flow) {
    for (size_t k = 0; k < LENGTH(outlets); k++) {
        model m = make_chute(MILD, _i);
        set_water(&m, "depth", k < 6 ? 0.7 : 1);
        set_water(&m, "discharge", k < 6 ? 0 : uniform_flow(MILD));
        set_boundary(&m, "upstream", "discharge", uniform_flow(MILD));
        set_outlet(&m, k);
        OK(swe_stepper_advance(m.stepper, 2500));
        ck_assert_msg(departure(&m, "depth", 1) < 1e-4, "%s", outlets[k]);
        expect_sound(&m);
    }
}
END_TEST

START_TEST(every_inlet_drives_uniform_subcritical_flow_into_a_dry_channel) {
    const char *types[] = {"level", "depth", "head", "discharge"};
    const double q = uniform_flow(MILD), values[] = {1.2, 1, 1.2 + q * q / (50 * G), q};
    for (size_t k = 0; k < LENGTH(types); k++) {
        model m = make_chute(MILD, _i);
        set_boundary(&m, "upstream", types[k], values[k]);
        set_boundary(&m, "downstream", "normal-depth", MILD);
        OK(swe_stepper_advance(m.stepper, 2500));
        ck_assert_msg(departure(&m, "depth", 1) < 1e-4, "%s", types[k]);
        ck_assert_double_lt(departure(&m, "discharge", q), 1e-3);
    }
}
END_TEST

static void feed_supercritically(const model *m) {
    set_values(m, "upstream", "state", (double[]){1, uniform_flow(STEEP) / 5, 0}, 3);
}

START_TEST(supercritical_flow_leaves_without_feeling_a_low_outlet) {
    const char *types[] = {"level", "depth", "head", "normal-depth", "rating", "weir", "open"};
    const double values[][4] = {{1.3}, {0.2}, {1}, {STEEP}, {0, 0, 1, 40}, {0, 2}, {0}};
    const size_t counts[] = {1, 1, 1, 1, 4, 2, 0};
    for (size_t k = 0; k < LENGTH(types); k++) {
        model m = make_chute(STEEP, _i);
        feed_supercritically(&m);
        set_values(&m, "downstream", types[k], values[k], counts[k]);
        OK(swe_stepper_advance(m.stepper, 300));
        ck_assert_msg(departure(&m, "depth", 1) < 1e-4, "%s", types[k]);
    }
}
END_TEST

START_TEST(a_rising_tailwater_sends_a_jump_upstream_and_a_falling_one_lets_it_out) {
    model m = make_chute(STEEP, _i);
    feed_supercritically(&m);
    OK(swe_stepper_set_boundary_series(m.stepper, "downstream", "level",
                                       (double[]){100, 150, 500, 550}, (double[]){0, 3.5, 3.5, 0},
                                       4));
    OK(swe_stepper_advance(m.stepper, 500));
    ck_assert_double_eq_tol(value_at(&m, "level", 199, 0), 3.5, 0.01);
    ck_assert_double_gt(value_at(&m, "depth", 160, 0), 2);
    ck_assert_double_eq_tol(value_at(&m, "depth", 100, 0), 1, 1e-4);
    OK(swe_stepper_advance(m.stepper, 900));
    ck_assert_double_lt(departure(&m, "depth", 1), 1e-4);
    expect_sound(&m);
}
END_TEST

START_TEST(a_reservoir_feeds_a_steep_channel_with_critical_flow) {
    model m = make_river(make_canal((canal){100, 2, 0, .cells = 100}), 0, _i);
    set_boundary(&m, "upstream", "head", 3.5);
    set_boundary(&m, "downstream", "level", -1);
    OK(swe_stepper_advance(m.stepper, 200));
    ck_assert_double_lt(departure(&m, "discharge", sqrt(G)), 0.01 * sqrt(G));
}
END_TEST

START_TEST(a_sharp_crested_weir_holds_the_head_of_its_law) {
    model m = make_river(make_canal((canal){50, .width = 5, .cells = 10}), 0, _i);
    set_boundary(&m, "upstream", "discharge", 4);
    set_boundary(&m, "downstream", "weir", 1);
    OK(swe_stepper_advance(m.stepper, 1500));
    ck_assert_double_lt(departure(&m, "level", 1 + pow(4 / (0.4 * 5 * sqrt(2 * G)), 2.0 / 3)),
                        1e-6);
}
END_TEST

/* Stopping a flow of u raises a bore with u² = g (h₂ − h₁)² (h₁ + h₂) / (2 h₁ h₂). */
START_TEST(a_wall_raises_the_exact_bore) {
    model m = make_river(make_canal((canal){100, .cells = 100}), 0, _i / 2);
    set_water(&m, "depth", 1);
    const double high = _i % 2 ? 4 : 1.5, u = (high - 1) * sqrt(G * (1 + high) / (2 * high));
    set_water(&m, "velocity_x", u);
    set_values(&m, "upstream", "state", (double[]){1, u, 0}, 3);
    OK(swe_stepper_advance(m.stepper, 15));
    ck_assert_double_eq_tol(value_at(&m, "depth", 85, 0), high, 0.01 * high);
    ck_assert_double_eq(volume_out(&m, "boundary downstream"), 0);
}
END_TEST

static double hump(double x, double y) { return 1 + 1e-4 * exp(-pow((x - 50) / 8, 2)) + y; }

START_TEST(waves_come_round_periodic_ends_and_leave_open_ones) {
    model m = make_model((plan){.mesh = make_canal((canal){100, .cells = 200}), .depth = hump});
    set_sides(&m, "periodic");
    OK(swe_stepper_advance(m.stepper, 100 / sqrt(G)));
    ck_assert_double_lt(mean_error(&m, "depth", hump), 2e-7);
    set_sides(&m, "open");
    OK(swe_stepper_advance(m.stepper, 70));
    ck_assert_double_lt(departure(&m, "depth", 1), 1e-7);
}
END_TEST

static void drain_by_level(void *fails, swe_boundary_query *query) {
    query->value = -2 * query->level;
    if (!*(bool *)fails) query->status = SWE_OK;
}

START_TEST(a_hosts_callback_sees_the_level_and_may_fail) {
    model m = make_river(make_canal((canal){50, 0, 0, 4, 1, 10}), 0, _i);
    bool fails = false;
    set_water(&m, "level", 1);
    set_boundary(&m, "upstream", "discharge", 3);
    OK(swe_stepper_set_boundary_callback(m.stepper, "downstream", "discharge", drain_by_level,
                                         &fails));
    OK(swe_stepper_advance(m.stepper, 3000));
    ck_assert_double_lt(departure(&m, "level", 1.5), 1e-4);
    fails = true;
    REFUSED(swe_stepper_advance(m.stepper, 3100), SWE_HOST_FAILED, "boundary 'downstream'");
    ck_assert_double_eq(swe_state_time(m.state), 3000);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_outlet_holds_uniform_subcritical_flow, 0, CHANNEL_PRESETS);
    tcase_add_loop_test(tests, every_inlet_drives_uniform_subcritical_flow_into_a_dry_channel, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(tests, supercritical_flow_leaves_without_feeling_a_low_outlet, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(tests,
                        a_rising_tailwater_sends_a_jump_upstream_and_a_falling_one_lets_it_out, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(tests, a_reservoir_feeds_a_steep_channel_with_critical_flow, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(tests, a_sharp_crested_weir_holds_the_head_of_its_law, 0, CHANNEL_PRESETS);
    tcase_add_loop_test(tests, a_wall_raises_the_exact_bore, 0, 2 * CHANNEL_PRESETS);
    tcase_add_test(tests, waves_come_round_periodic_ends_and_leave_open_ones);
    tcase_add_loop_test(tests, a_hosts_callback_sees_the_level_and_may_fail, 0, CHANNEL_PRESETS);
}
