/* A model's life and time under the BMI. */
#include "bmi/models.h"

#include <stddef.h>

START_TEST(the_struct_has_the_specifications_41_functions_and_all_are_set) {
    Bmi m = {0};
    void (*slots[41])(void);
    ck_assert_uint_eq(sizeof m, sizeof m.data + sizeof slots);
    ck_assert_uint_eq(offsetof(Bmi, get_var_grid), 10 * sizeof(void *));
    ck_assert_uint_eq(offsetof(Bmi, get_current_time), 16 * sizeof(void *));
    ck_assert_uint_eq(offsetof(Bmi, get_value), 21 * sizeof(void *));
    ck_assert_uint_eq(offsetof(Bmi, get_grid_rank), 26 * sizeof(void *));
    memcpy(slots, (char *)swe_bmi_register(&m) + sizeof m.data, sizeof slots);
    for (size_t k = 0; k < LENGTH(slots); k++) ck_assert(slots[k]);
    ck_assert_ptr_null(swe_bmi_register(NULL));
}
END_TEST

START_TEST(calls_out_of_order_fail_and_the_model_can_start_again) {
    Bmi m = open_pond("[run]\nend = 1\n");
    FAILS(m.initialize(&m, "case.ini"), "already initialised");
    OK(m.finalize(&m));
    OK(m.finalize(&m));
    FAILS(m.update(&m), "not initialised");
    FAILS(m.update(NULL), "null");
    FAILS(m.get_value(&m, DEPTH, &(double){0}), "not initialised");
    FAILS(m.get_grid_rank(&m, 0, &(int){0}), "not initialised");
    FAILS(m.initialize(&m, NULL), "'config_file' is null");
    FAILS(m.initialize(&m, "missing.ini"), "missing.ini");
    FAILS(m.initialize(&m, write_text("endless.ini", "[mesh]\nraster = pond.asc\n")), "run.end");
    OK(m.initialize(&m, "case.ini"));
    OK(m.update_until(&m, 0.5));
    FAILS(m.update_until(&m, 0.25), "before");
    FAILS(m.update_until(&m, NAN), "NaN");
    OK(m.finalize(&m));
}
END_TEST

static const struct {
    const char *text;
    double step, end;
    int updates;
} clocks[] = {
    {"[run]\nend = 1\ndt = 0.1\n[output]\ngauge_every = 0.5\n", 0.1, 1, 10},
    {"[run]\nend = 100\n[output]\ngauge_every = 30\nfields_every = 50\n", 30, 100, 4},
    {"[run]\nend = 100\n[output]\ngauge_every = 0\nfields_every = 50\n", 50, 100, 2},
    {"[run]\nend = 7\n", 0.07, 7, 100},
};

START_TEST(updates_go_by_the_time_step_and_land_on_the_end) {
    Bmi m = open_pond(clocks[_i].text);
    double start = 1, step = 0, end = 0;
    OK(m.get_start_time(&m, &start));
    OK(m.get_time_step(&m, &step));
    OK(m.get_end_time(&m, &end));
    ck_assert_double_eq(start, 0);
    ck_assert_double_eq(step, clocks[_i].step);
    ck_assert_double_eq(end, clocks[_i].end);
    OK(m.update(&m));
    ck_assert_double_eq(current_time(&m), step);
    for (int k = 1; k < clocks[_i].updates; k++) {
        const double before = current_time(&m);
        double next = 0;
        OK(m.get_time_step(&m, &next));
        OK(m.update(&m));
        ck_assert_double_eq_tol(current_time(&m), before + next, 1e-12);
    }
    ck_assert_double_eq(current_time(&m), end);
    OK(m.update(&m));
    ck_assert_double_eq(current_time(&m), end + step);
    OK(m.finalize(&m));
}
END_TEST

START_TEST(a_run_has_the_bits_of_the_plain_api_though_every_array_is_lent) {
    Bmi (*const open[])(const char *) = {open_pond, open_polygons, open_canal};
    write_text("rain.csv", "time,rain\n0,0\n10,900\n");
    Bmi m = open[_i]("[physics]\nrain = rain.csv\n[initial]\nlevel = 6\nvelocity_x = 0.5\n"
                     "[run]\nend = 10\n");
    const char *names[] = {LEVEL, VELOCITY, BED, RAIN};
    for (size_t k = 0; k < LENGTH(names); k++) pointer_to(&m, names[k]);
    const double *depth = pointer_to(&m, DEPTH);

    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    OK(swe_case_read("case.ini", &settings));
    OK(swe_case_build(settings, &stepper));
    const swe_state *state = swe_stepper_state(stepper);
    const size_t cells = swe_mesh_cell_count(swe_state_mesh(state));
    for (int time = 5; time <= 10; time += 5) {
        double expected[10];
        OK(m.update_until(&m, time));
        OK(swe_stepper_advance(stepper, time));
        OK(swe_state_get(state, "depth", expected, cells));
        ck_assert_mem_eq(depth, expected, cells * sizeof *depth);
    }
    swe_stepper_release(stepper);
    swe_case_release(settings);
    OK(m.finalize(&m));
}
END_TEST

START_TEST(a_failed_update_says_why_and_keeps_the_last_good_water) {
    Bmi m = open_pond("[initial]\ndepth = 1\nvelocity_x = 5\n[run]\nend = 1e4\ndt = 1e3\n");
    const double *depth = pointer_to(&m, DEPTH);
    FAILS(m.update_until(&m, 1e4), "time");
    ck_assert_double_lt(current_time(&m), 1e4);
    ck_assert_double_eq(depth[0], value_at(&m, DEPTH, 0));
    OK(m.finalize(&m));
}
END_TEST

START_TEST(the_model_names_itself_its_time_and_its_numbers) {
    Bmi m = open_pond("[run]\nend = 1\n");
    char text[BMI_MAX_COMPONENT_NAME];
    int size = 0;
    OK(m.get_component_name(&m, text));
    ck_assert_str_eq(text, "libswe");
    OK(m.get_time_units(&m, text));
    ck_assert_str_eq(text, "s");
    OK(m.get_var_type(&m, DEPTH, text));
    ck_assert_str_eq(text, "double");
    OK(m.get_var_itemsize(&m, DEPTH, &size));
    ck_assert_int_eq(size, 8);
    OK(m.finalize(&m));
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, the_struct_has_the_specifications_41_functions_and_all_are_set);
    tcase_add_test(tests, calls_out_of_order_fail_and_the_model_can_start_again);
    tcase_add_loop_test(tests, updates_go_by_the_time_step_and_land_on_the_end, 0, LENGTH(clocks));
    tcase_add_loop_test(tests, a_run_has_the_bits_of_the_plain_api_though_every_array_is_lent, 0,
                        3);
    tcase_add_test(tests, a_failed_update_says_why_and_keeps_the_last_good_water);
    tcase_add_test(tests, the_model_names_itself_its_time_and_its_numbers);
}
