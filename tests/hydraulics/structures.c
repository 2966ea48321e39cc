/* Structures against their discharge laws, worked by hand. */
#include "support/channels.h"

#define ROOT_2G sqrt(2 * G)

/* Two basins, 100 m long and 50 m wide, with a structure between them at x = 100. */
static model make_basins(const char *type, const setting *settings, double up, double down) {
    model m = make_river(make_canal((canal){200, .width = 50, .cells = 10}), 0, 0);
    double levels[10];
    for (size_t k = 0; k < 10; k++) levels[k] = k < 5 ? up : down;
    OK(swe_state_set(m.state, "level", levels, 10));
    if (type) add_structure(&m, type, 100, 0, settings);
    return m;
}

/* The steady flow between two held levels, which is the same both ways. */
static double flow_between(const char *type, const setting *settings, double high, double low) {
    double flow[2];
    for (int back = 0; back < 2; back++) {
        model m = make_basins(type, settings, back ? low : high, back ? high : low);
        set_boundary(&m, "upstream", "level", back ? low : high);
        set_boundary(&m, "downstream", "level", back ? high : low);
        OK(swe_stepper_make_steady(m.stepper));
        flow[back] = flow_of(&m, type);
        ck_assert_double_lt(departure(&m, "discharge", flow[back]), 1e-3);
    }
    ck_assert_double_eq_tol(flow[0], -flow[1], 1e-9);
    return flow[0];
}

#define EXPECT_NEAR(found, by_hand, share) ck_assert_double_eq_tol((found) / (by_hand), 1, share)
#define EXPECT_FLOW(found, by_hand) EXPECT_NEAR(found, by_hand, 1e-4)

START_TEST(a_weir_follows_poleni_when_free_and_villemonte_when_drowned) {
    const setting *weir = SETTINGS({"crest", 2}, {"width", 4});
    EXPECT_FLOW(flow_between("weir", weir, 3, 1), 7.0871);
    EXPECT_FLOW(flow_between("weir", weir, 3, 2.64), 7.0871 * pow(1 - 0.512, 0.385));
    ck_assert_double_eq(flow_between("weir", weir, 1.9, 1), 0);
}
END_TEST

/* The basins are so wide that the water in them is all but still. */
START_TEST(a_gate_is_an_orifice_when_free_or_drowned_and_a_broad_crest_when_clear) {
    const setting *gate = SETTINGS({"sill", 1}, {"width", 2}, {"opening", 0.5});
    const double jet = 0.611 * 0.5;
    EXPECT_NEAR(flow_between("gate", gate, 3, 0.8), 2 * jet * ROOT_2G * sqrt(2 - jet), 1e-3);
    EXPECT_NEAR(flow_between("gate", gate, 3, 2.75), 2 * jet * ROOT_2G * 0.5, 0.01);
    EXPECT_NEAR(flow_between("gate", gate, 1.4, 0.8), 2 * sqrt(G) * pow(0.8 / 3, 1.5), 1e-3);
}
END_TEST

START_TEST(a_full_culvert_loses_its_head_at_the_entrance_along_the_barrel_and_at_the_exit) {
    const setting *box = SETTINGS({"invert", 1}, {"width", 2}, {"height", 1}, {"length", 100});
    const setting *pipes = SETTINGS({"invert", 1}, {"outlet_invert", 0.5}, {"diameter", 1},
                                    {"length", 100}, {"barrels", 3}, {"inlet", SWE_INLET_MITRED});
    const setting *rounded = SETTINGS({"invert", 1}, {"diameter", 1}, {"length", 100},
                                      {"entrance_loss", 0.1}, {"inlet", SWE_INLET_PROJECTING});
    const double friction = 2 * G * 0.013 * 0.013 * 100;
    EXPECT_NEAR(flow_between("culvert", box, 4, 3),
                2 * ROOT_2G / sqrt(1.5 + friction * pow(3, 4.0 / 3)), 1e-3);
    EXPECT_NEAR(flow_between("pipe", pipes, 4, 3),
                3 * PI / 4 * ROOT_2G / sqrt(1.7 + friction * pow(4, 4.0 / 3)), 1e-3);
    EXPECT_NEAR(flow_between("pipe", rounded, 4, 3),
                PI / 4 * ROOT_2G / sqrt(1.1 + friction * pow(4, 4.0 / 3)), 1e-3);
}
END_TEST

START_TEST(a_culverts_defaults_follow_its_invert_and_its_inlet) {
    model m = make_basins("pipe", SETTINGS({"invert", 1}, {"diameter", 1}, {"length", 9}), 3, 2);
    swe_stepper *s = m.stepper;
    double value = 0;
    OK(swe_stepper_set_structure(s, "pipe", "invert", 1.5));
    OK(swe_stepper_get_structure(s, "pipe", "outlet_invert", &value));
    ck_assert_double_eq(value, 1.5);
    OK(swe_stepper_set_structure(s, "pipe", "inlet", SWE_INLET_PROJECTING));
    OK(swe_stepper_get_structure(s, "pipe", "entrance_loss", &value));
    ck_assert_double_eq(value, 0.9);
    REFUSED(swe_stepper_set_structure(s, "pipe", "inlet", 9), SWE_INVALID, "from 0 to 8, not 9");
    REFUSED(swe_stepper_set_structure(s, "pipe", "inlet", 0.5), SWE_INVALID, "whole number");
    REFUSED(swe_stepper_set_structure(s, "pipe", "inlet", NAN), SWE_INVALID, "whole number");
    REFUSED(
        swe_stepper_set_structure_series(s, "pipe", "inlet", (double[]){0, 9}, (double[]){0, 2}, 2),
        SWE_INVALID, "cannot follow a series");
    OK(swe_stepper_set_structure(s, "pipe", "barrels", 0));
    take_steps(&m, 1);
    ck_assert_double_eq(flow_of(&m, "pipe"), 0);
}
END_TEST

START_TEST(a_pump_lifts_its_discharge_until_the_water_is_gone) {
    model m = make_basins("pump", SETTINGS({"discharge", 2}), 0.5, 3);
    OK(swe_stepper_advance(m.stepper, 500));
    ck_assert_double_eq_tol(flow_of(&m, "pump"), 2, 1e-12);
    OK(swe_stepper_advance(m.stepper, 20000));
    ck_assert_double_lt(flow_of(&m, "pump"), 0.01);
    ck_assert_double_eq_tol(value_at(&m, "level", 150, 0), 3.5, 0.01);
    expect_sound(&m);
}
END_TEST

START_TEST(nothing_passes_between_equal_levels_or_dry_beds) {
    const setting *box = SETTINGS({"invert", -1}, {"width", 2}, {"height", 2}, {"length", 10});
    const setting *gate = SETTINGS({"sill", -1}, {"width", 2}, {"opening", 2});
    model m = make_basins(_i % 2 ? "gate" : "culvert", _i % 2 ? gate : box, _i & 2, _i & 2);
    OK(swe_stepper_advance(m.stepper, 1000));
    ck_assert_double_eq(departure(&m, "level", _i & 2), 0);
    ck_assert_double_eq(departure(&m, "discharge_x", 0), 0);
}
END_TEST

/* Each step could move a fifth of the difference. The water's own inertia carries it about 1 cm too
 * far. */
START_TEST(levels_meet_through_a_large_culvert_without_overshoot_or_chatter) {
    model m = make_river(make_canal((canal){20, .width = 50, .cells = 2}), 0, 0);
    OK(swe_state_set(m.state, "level", (double[]){3, 2}, 2));
    add_structure(&m, "culvert", 10, 0,
                  SETTINGS({"invert", 0}, {"width", 4}, {"height", 2}, {"length", 5}));
    for (int k = 0; k < 200; k++) {
        take_steps(&m, 1);
        const double *level = field(&m, "level");
        ck_assert_double_gt(level[0] - level[1], -0.02);
    }
    ck_assert_double_lt(departure(&m, "level", 2.5), 1e-9);
}
END_TEST

START_TEST(a_rising_tailwater_turns_a_weirs_flow_smoothly_through_zero) {
    model m = make_basins("weir", SETTINGS({"crest", 2}, {"width", 4}), 3, 2.8);
    set_boundary(&m, "upstream", "level", 3);
    OK(swe_stepper_set_boundary_series(m.stepper, "downstream", "level", (double[]){0, 20000},
                                       (double[]){2.8, 3.2}, 2));
    OK(swe_stepper_make_steady(m.stepper));
    double last = flow_of(&m, "weir");
    while (swe_state_time(m.state) < 20000) {
        take_steps(&m, 1);
        ck_assert_double_lt(flow_of(&m, "weir"), last + 1e-3);
        ck_assert_double_gt(flow_of(&m, "weir"), last - 0.05);
        last = flow_of(&m, "weir");
    }
    ck_assert_double_lt(last, -4);
}
END_TEST

START_TEST(a_setting_acts_in_the_very_next_step_or_follows_its_series) {
    model m = make_basins("gate", SETTINGS({"sill", 0}, {"width", 2}, {"opening", 0}), 3, 2);
    take_steps(&m, 1);
    ck_assert_double_eq(flow_of(&m, "gate"), 0);
    OK(swe_stepper_set_structure(m.stepper, "gate", "opening", 0.5));
    take_steps(&m, 1);
    ck_assert_double_eq_tol(flow_of(&m, "gate"), 0.611 * ROOT_2G, 0.05);

    model pumped = make_basins("pump", SETTINGS({"discharge", 9}), 3, 2);
    OK(swe_stepper_set_structure_series(pumped.stepper, "pump", "discharge",
                                        (double[]){100, 130, 160}, (double[]){0, 10, 0}, 3));
    OK(swe_stepper_advance(pumped.stepper, 1000));
    double moved = -5 * 100 * 20;
    for (size_t k = 5; k < 10; k++) moved += 20 * field(&pumped, "area")[k];
    ck_assert_double_eq_tol(moved, 300, 1e-8);
}
END_TEST

static void leak(void *rate, swe_structure_flow *flow) {
    flow->discharge = *(double *)rate * (flow->level_upstream - flow->level_downstream);
    flow->status = SWE_OK;
}

START_TEST(a_hosts_law_is_followed_and_its_failure_leaves_the_last_good_state) {
    model m = make_basins(NULL, NULL, 3, 2);
    double rate = 0.5;
    OK(swe_stepper_add_structure_law(m.stepper, "dyke", leak, &rate, 100, 0));
    OK(swe_stepper_advance(m.stepper, 5000));
    const double *level = field(&m, "level");
    ck_assert_double_eq_tol(level[2] - level[7], exp(-1), 2e-3);
    rate = NAN;
    REFUSED(swe_stepper_advance(m.stepper, 6000), SWE_HOST_FAILED, "structure 'dyke'");
    ck_assert_double_eq(largest_difference(level, field(&m, "level"), 10), 0);
}
END_TEST

START_TEST(a_misplaced_or_unfinished_structure_is_named) {
    model m = make_basins("weir", SETTINGS({"crest", 2}), 3, 2);
    swe_stepper *s = m.stepper;
    REFUSED(swe_stepper_prepare(s), SWE_INVALID, "structure 'weir' needs a 'width'");
    REFUSED(swe_stepper_add_structure(s, "mill", "gate", 201, 0), SWE_INVALID, "structure 'mill'");
    REFUSED(swe_stepper_add_structure(s, "mill", "gate", 50, 1), SWE_INVALID, "structure 'mill'");
    REFUSED(swe_stepper_add_structure(s, "mill", "gate", 104, 0), SWE_INVALID, "the same face");
    REFUSED(swe_stepper_add_structure(s, "mill", "gait", 50, 0), SWE_UNKNOWN_NAME, "gate");
    REFUSED(swe_stepper_set_structure(s, "weir", "width", -1), SWE_INVALID, "negative");
    REFUSED(swe_stepper_set_structure(s, "weir", "width", NAN), SWE_INVALID, "weir");
    REFUSED(swe_stepper_set_structure(s, "weir", "opening", 1), SWE_UNKNOWN_NAME,
            "structure 'weir'");
    model flat = make_model((plan){.columns = 4, .dx = 1});
    REFUSED(swe_stepper_add_structure(flat.stepper, "mill", "gate", 2, 0), SWE_UNSUPPORTED,
            "channel");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_weir_follows_poleni_when_free_and_villemonte_when_drowned);
    tcase_add_test(tests, a_gate_is_an_orifice_when_free_or_drowned_and_a_broad_crest_when_clear);
    tcase_add_test(tests,
                   a_full_culvert_loses_its_head_at_the_entrance_along_the_barrel_and_at_the_exit);
    tcase_add_test(tests, a_culverts_defaults_follow_its_invert_and_its_inlet);
    tcase_add_test(tests, a_pump_lifts_its_discharge_until_the_water_is_gone);
    tcase_add_loop_test(tests, nothing_passes_between_equal_levels_or_dry_beds, 0, 4);
    tcase_add_test(tests, levels_meet_through_a_large_culvert_without_overshoot_or_chatter);
    tcase_add_test(tests, a_rising_tailwater_turns_a_weirs_flow_smoothly_through_zero);
    tcase_add_test(tests, a_setting_acts_in_the_very_next_step_or_follows_its_series);
    tcase_add_test(tests, a_hosts_law_is_followed_and_its_failure_leaves_the_last_good_state);
    tcase_add_test(tests, a_misplaced_or_unfinished_structure_is_named);
}
