/* Calls that a host gets wrong, each refused with its cause. */
#include "support/channels.h"

static model make_pond(void) {
    return make_model((plan){.columns = 4, .rows = 4, .dx = 1, .depth = one});
}

START_TEST(a_bad_shape_is_refused) {
    const swe_mesh *mesh = swe_state_mesh(make_pond().state);
    size_t found = 0;
    REFUSED(swe_mesh_select(mesh, "circle", (double[]){1, 1}, 2, NULL, 0, &found), SWE_INVALID,
            "x, y and a radius");
    REFUSED(swe_mesh_select(mesh, "circle", (double[]){1, NAN, 1}, 3, NULL, 0, &found), SWE_INVALID,
            "number 2 of the circle");
    REFUSED(swe_mesh_select(mesh, "circle", (double[]){1, 1, 0}, 3, NULL, 0, &found), SWE_INVALID,
            "radius must be above zero");
}
END_TEST

START_TEST(a_channel_refuses_what_only_a_plane_has) {
    const model m = make_river(make_canal((canal){10, 0, 0, .cells = 4}), 0, 0);
    const swe_mesh *mesh = swe_state_mesh(m.state);
    size_t found = 0;
    double reaches = 0;
    REFUSED(swe_mesh_select(mesh, "range", (double[]){1}, 1, NULL, 0, &found), SWE_INVALID,
            "two values of x");
    REFUSED(swe_state_set(m.state, "velocity_y", &(double){1}, 1), SWE_INVALID, "must be zero");
    REFUSED(swe_stepper_add_boundary(m.stepper, "gap", "upstream", 0, 1), SWE_UNSUPPORTED,
            "has no parts");
    OK(swe_mesh_get_property(mesh, swe_mesh_property_name(mesh, 1), &reaches));
    ck_assert_double_eq(reaches, 1);
}
END_TEST

START_TEST(a_bad_boundary_or_series_is_refused) {
    swe_stepper *s = make_pond().stepper;
    REFUSED(swe_stepper_add_boundary(s, "gap", "west", 0, NAN), SWE_INVALID, "has a NaN");
    REFUSED(swe_stepper_set_boundary_series(s, "west", "level", (double[]){0, 1},
                                            (double[]){1, NAN}, 2),
            SWE_INVALID, "row 2");
    OK(swe_stepper_set_boundary(s, "west", "open", NULL, 0));
    OK(swe_stepper_add_boundary(s, "gap", "west", 0, 4));
    REFUSED(swe_stepper_prepare(s), SWE_INVALID, "'west' has lost all its faces");
}
END_TEST

START_TEST(a_misspelt_gauge_or_structure_gets_the_nearest_name) {
    const model m = make_river(make_canal((canal){10, 0, 0, .cells = 4}), 0, 0);
    OK(swe_stepper_add_gauge(m.stepper, "bridge", 5, 0));
    OK(swe_stepper_add_structure(m.stepper, "sluice", "gate", 5, 0));
    REFUSED(swe_stepper_get_gauge_cell(m.stepper, "brige", &(size_t){0}), SWE_UNKNOWN_NAME,
            "did you mean 'bridge'");
    REFUSED(swe_stepper_set_structure(m.stepper, "sluce", "width", 1), SWE_UNKNOWN_NAME,
            "did you mean 'sluice'");
}
END_TEST

START_TEST(a_step_needs_a_bound_and_arrivals_keep_their_depth) {
    const model dry = make_model((plan){.columns = 4, .dx = 1}), wet = make_pond();
    REFUSED(swe_stepper_step(dry.stepper, INFINITY), SWE_INVALID, "nothing bounds the step");
    take_steps(&wet, 1);
    REFUSED(swe_stepper_set_option(wet.stepper, "arrival_depth", 1), SWE_INVALID, "cannot change");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_bad_shape_is_refused);
    tcase_add_test(tests, a_channel_refuses_what_only_a_plane_has);
    tcase_add_test(tests, a_bad_boundary_or_series_is_refused);
    tcase_add_test(tests, a_misspelt_gauge_or_structure_gets_the_nearest_name);
    tcase_add_test(tests, a_step_needs_a_bound_and_arrivals_keep_their_depth);
}
