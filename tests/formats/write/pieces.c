/* What a host's own writer needs of a stepper. */
#include "support/model.h"

START_TEST(a_range_of_cells_is_that_part_of_the_whole_field) {
    model m = make_model((plan){.columns = 8,
                                .rows = 6,
                                .dx = 1,
                                .shape = _i ? MIXED : RASTER_CELLS,
                                .bed = hills,
                                .depth = one});
    take_steps(&m, 3);
    const double time = swe_state_time(m.state) - 1e-3;
    double *whole = make_array(m.cells), piece[9];
    OK(swe_stepper_sample(m.stepper, time, "depth", whole, m.cells));
    const struct {
        const char *name;
        const double *values;
    } fields[] = {{"depth", whole}, {"x", m.x}, {"peak_depth", field(&m, "peak_depth")}};
    for (size_t k = 0; k < LENGTH(fields); k++) {
        OK(swe_stepper_sample_range(m.stepper, time, fields[k].name, m.cells - 9, piece, 9));
        ck_assert_mem_eq(piece, fields[k].values + m.cells - 9, sizeof piece);
    }
    REFUSED(swe_stepper_sample_range(m.stepper, time, "x", m.cells - 8, piece, 9), SWE_INVALID,
            "do not fit");
    REFUSED(swe_stepper_sample_range(m.stepper, time, "x", SIZE_MAX, piece, 2), SWE_INVALID,
            "do not fit");
    REFUSED(swe_stepper_sample_range(m.stepper, 0, "x", 0, NULL, 0), SWE_INVALID, "not within");
    REFUSED(swe_stepper_sample_range(m.stepper, time, "dept", 0, NULL, 0), SWE_UNKNOWN_NAME,
            "mean 'depth'");
    ck_assert_ptr_null(swe_mesh_team(swe_state_mesh(m.state)));
}
END_TEST

START_TEST(a_copy_keeps_the_start_date_which_may_be_before_1970) {
    model m = make_model((plan){.columns = 2, .rows = 2, .dx = 1});
    double date = 0;
    OK(swe_stepper_get_option(m.stepper, "start_date", &date));
    ck_assert_double_nan(date);
    REFUSED(swe_stepper_set_option(m.stepper, "start_date", INFINITY), SWE_INVALID, "not finite");
    OK(swe_stepper_set_option(m.stepper, "start_date", -318211200));
    swe_stepper *copy = NULL;
    OK(swe_stepper_clone(m.stepper, &copy));
    OK(swe_stepper_get_option(copy, "start_date", &date));
    ck_assert_double_eq(date, -318211200);
    swe_stepper_release(copy);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_range_of_cells_is_that_part_of_the_whole_field, 0, 2);
    tcase_add_test(tests, a_copy_keeps_the_start_date_which_may_be_before_1970);
}
