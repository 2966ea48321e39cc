#include "basin.h"

#define ENDLESS                                                                                    \
    "[boundary west]\ntype = periodic\n[boundary east]\ntype = periodic\n"                         \
    "[boundary south]\ntype = periodic\n[boundary north]\ntype = periodic\n"

static double after_a_minute(const char *sections, const char *field) {
    swe_stepper *stepper = built(basin_case(sections));
    double values[CELLS];
    OK(swe_stepper_advance(stepper, 60));
    OK(swe_state_get(swe_stepper_state(stepper), field, values, CELLS));
    swe_stepper_release(stepper);
    return values[0];
}

/* The discharge grows at (ρ_air / ρ) C_d |W| W, where the ratio is about 0.0012. */
START_TEST(a_wind_drives_the_water_once) {
    const char *windy =
        ENDLESS "[initial]\ndepth = 1\n[physics]\nwind_x = 6\nwind_y = -8\nwind_drag = 0.002";
    const double gain = 60 * 0.0012 * 0.002 * 10;
    ck_assert_double_eq_tol(after_a_minute(windy, "discharge_x"), 6 * gain, 0.03 * 6 * gain);
    ck_assert_double_eq_tol(after_a_minute(windy, "discharge_y"), -8 * gain, 0.03 * 8 * gain);
}
END_TEST

/* At 30° north, f = 2 Ω sin φ is Ω. */
START_TEST(a_latitude_turns_the_flow_to_the_right) {
    const char *north = ENDLESS "[initial]\ndepth = 1\nvelocity_x = 1\n[physics]\nlatitude = 30";
    ck_assert_double_eq_tol(after_a_minute(north, "velocity_y"), -sin(60 * 7.2921e-5), 1e-6);
}
END_TEST

#define SLOPING "[initial]\ndepth = depth.asc\n[scheme]\n"

START_TEST(theta_runs_from_minmod_to_mc) {
    write_text("depth.asc", GRID_HEADER "1 2 5 6\n1 2 5 6\n");
    double minmod = after_a_minute(SLOPING "limiter = minmod", "depth");
    double mc = after_a_minute(SLOPING "limiter = mc", "depth");
    ck_assert_double_gt(fabs(mc - minmod), 1e-6);
    ck_assert_double_eq_tol(
        after_a_minute(SLOPING "limiter = generalized-minmod\ntheta = 1", "depth"), minmod, 1e-10);
    ck_assert_double_eq_tol(
        after_a_minute(SLOPING "limiter = generalized-minmod\ntheta = 2", "depth"), mc, 1e-10);
}
END_TEST

START_TEST(the_entropy_fix_is_a_switch) {
    write_text("depth.asc", GRID_HEADER "9 9 0.1 0.1\n9 9 0.1 0.1\n");
    double usual = after_a_minute(SLOPING "flux = roe", "depth");
    ck_assert_double_eq(after_a_minute(SLOPING "flux = roe\nentropy_fix = on", "depth"), usual);
    ck_assert_double_ne(after_a_minute(SLOPING "flux = roe\nentropy_fix = no", "depth"), usual);
}
END_TEST

static const struct {
    const char *sections, *words;
} faults[] = {
    {"[scheme]\ntheta = 1.5", "line 2: scheme.theta: it belongs to the limiter 'generalized-min"},
    {"[scheme]\nentropy_fix = no", "it belongs to the flux 'roe', but the scheme has 'hllc'"},
    {"[scheme]\nlimiter = generalized-minmod\ntheta = 3", "line 3: scheme.theta: 'theta' must be"},
    {"[physics]\nlatitude = 91", "line 2: physics.latitude: 'latitude' must be from -90 to 90"},
};

START_TEST(a_parameter_that_cannot_act_is_refused) {
    swe_case *settings = basin_case(faults[_i].sections);
    swe_stepper *stepper = NULL;
    REFUSED(swe_case_build(settings, &stepper), SWE_BAD_FILE, faults[_i].words);
    swe_case_release(settings);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, a_wind_drives_the_water_once);
    tcase_add_test(tests, a_latitude_turns_the_flow_to_the_right);
    tcase_add_test(tests, theta_runs_from_minmod_to_mc);
    tcase_add_test(tests, the_entropy_fix_is_a_switch);
    tcase_add_loop_test(tests, a_parameter_that_cannot_act_is_refused, 0, LENGTH(faults));
}
