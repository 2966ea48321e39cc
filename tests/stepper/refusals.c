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

static void give_value(void *value, swe_boundary_query *query) {
    query->value = *(double *)value;
    query->status = SWE_OK;
}

START_TEST(a_callback_must_suit_its_boundary_and_give_a_value_that_can_be) {
    const model m = make_pond();
    double depth = _i ? NAN : -1;
    REFUSED(swe_stepper_set_boundary_callback(m.stepper, "west", "weir", give_value, &depth),
            SWE_INVALID, "cannot follow a callback");
    OK(swe_stepper_set_boundary_callback(m.stepper, "west", "depth", give_value, &depth));
    REFUSED(swe_stepper_advance(m.stepper, 1), SWE_HOST_FAILED, "boundary 'west' gave a value of");
    ck_assert_double_eq(total(&m, "time"), 0);
}
END_TEST

static void forget_status(void *data, swe_structure_flow *flow) {
    (void)data;
    flow->discharge = 0;
}

START_TEST(a_structure_needs_its_own_name_and_a_law_that_finishes) {
    const model m = make_model((plan){.mesh = make_canal((canal){10, .cells = 4}), .depth = one});
    OK(swe_stepper_add_structure_law(m.stepper, "dyke", forget_status, NULL, 5, 0));
    REFUSED(swe_stepper_add_structure(m.stepper, "dyke", "weir", 2.5, 0), SWE_INVALID,
            "exists already");
    REFUSED(swe_stepper_advance(m.stepper, 1), SWE_HOST_FAILED, "the law of structure 'dyke'");
}
END_TEST

START_TEST(a_reach_without_a_roughness_among_surveyed_ones_is_named) {
    swe_mesh *surveyed = NULL;
    OK(swe_mesh_create_sections((double[]){0, 0, 9, 9}, (double[]){0, 2, 0, 2}, (double[4]){0},
                                (double[]){0.03, 0.03, 0.03, 0.03}, NULL, 4, "divided", NULL, 2,
                                &surveyed));
    const model m =
        make_model((plan){.mesh = NETWORK({surveyed, "top", "bend"},
                                          {make_canal((canal){9, .cells = 2}), "bend", "sea"})});
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "has no Manning value");
    ck_assert_ptr_nonnull(strstr(swe_error_message(), "'b'"));
}
END_TEST

START_TEST(water_whose_numbers_overflow_is_refused_with_its_cell) {
    const model m = make_model((plan){.columns = 2, .dx = 1, .depth = one});
    REFUSED(swe_stepper_rate(m.stepper, 0, (double[6]){1e200, 1}, (double[6]){0}, 6), SWE_UNSTABLE,
            "cell");
    OK(swe_state_set(m.state, "depth", (double[]){1, 1e308}, 2));
    REFUSED(swe_stepper_advance(m.stepper, 1), SWE_UNSTABLE, "cell");
}
END_TEST

START_TEST(a_channel_has_no_grid_and_no_vtk_file) {
    const model m = make_river(make_canal((canal){10, .cells = 4}), 0, 0);
    REFUSED(swe_field_write("a.asc", swe_state_mesh(m.state), m.x, m.cells), SWE_UNSUPPORTED,
            "needs a raster");
    REFUSED(swe_stepper_write_vtk(m.stepper, 0, "a.vtu"), SWE_UNSUPPORTED, "as CSV");
}
END_TEST

START_TEST(a_bed_that_needs_waves_refuses_a_split_step) {
    const model m = make_river(make_canal((canal){10, .cells = 4}), 0, 0);
    swe_scheme *scheme = make_scheme("tvd-maccormack");
    OK(swe_scheme_choose(scheme, "bed", "upwind"));
    REFUSED(swe_stepper_create(scheme, m.state, &(swe_stepper *){NULL}), SWE_UNSUPPORTED,
            "sends its force along waves");
}
END_TEST

START_TEST(the_rest_of_a_periodic_side_must_be_a_wall) {
    swe_stepper *s = make_pond().stepper;
    OK(swe_stepper_add_boundary(s, "in", "west", 0, 2));
    OK(swe_stepper_add_boundary(s, "out", "east", 0, 2));
    OK(swe_stepper_set_boundary(s, "in", "periodic", NULL, 0));
    OK(swe_stepper_set_boundary(s, "out", "periodic", NULL, 0));
    OK(swe_stepper_prepare(s));
    OK(swe_stepper_set_boundary(s, "west", "open", NULL, 0));
    REFUSED(swe_stepper_prepare(s), SWE_UNSUPPORTED, "'west' shares a side");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_bad_shape_is_refused);
    tcase_add_test(tests, a_channel_refuses_what_only_a_plane_has);
    tcase_add_test(tests, a_bad_boundary_or_series_is_refused);
    tcase_add_test(tests, a_misspelt_gauge_or_structure_gets_the_nearest_name);
    tcase_add_test(tests, a_step_needs_a_bound_and_arrivals_keep_their_depth);
    tcase_add_loop_test(tests, a_callback_must_suit_its_boundary_and_give_a_value_that_can_be, 0,
                        2);
    tcase_add_test(tests, a_structure_needs_its_own_name_and_a_law_that_finishes);
    tcase_add_test(tests, a_reach_without_a_roughness_among_surveyed_ones_is_named);
    tcase_add_test(tests, water_whose_numbers_overflow_is_refused_with_its_cell);
    tcase_add_test(tests, a_channel_has_no_grid_and_no_vtk_file);
    tcase_add_test(tests, a_bed_that_needs_waves_refuses_a_split_step);
    tcase_add_test(tests, the_rest_of_a_periodic_side_must_be_a_wall);
}
