/* A host in control: the clock, edits, records, progress, and an outside solver. */
#include "support/model.h"

static double mound(double x, double y) { return 1.5 + exp(-(pow(x - 8, 2) + pow(y - 9, 2)) / 9); }

static const cell_shape shapes[] = {RASTER_CELLS, MIXED};

static model make_pond(int kind) {
    return make_model((plan){.columns = 24,
                             .rows = 20,
                             .dx = 1,
                             .bed = hills,
                             .shape = shapes[kind],
                             .level = mound,
                             .roughness = 0.03});
}

START_TEST(the_clock_lands_on_each_stated_time) {
    model m = make_pond(_i);
    for (int k = 1; k <= 1200; k++) {
        OK(swe_stepper_advance(m.stepper, 0.1 * k));
        ck_assert(swe_state_time(m.state) == 0.1 * k);
    }
    REFUSED(swe_stepper_advance(m.stepper, 100), SWE_INVALID, "before the state's");
    REFUSED(swe_stepper_advance(m.stepper, NAN), SWE_INVALID, "NaN");
}
END_TEST

START_TEST(a_fixed_step_leaves_no_sliver) {
    model m = make_pond(0);
    OK(swe_stepper_set_option(m.stepper, "dt", 0.01));
    OK(swe_stepper_advance(m.stepper, 30));
    ck_assert_double_eq(total(&m, "steps"), 3000);
}
END_TEST

START_TEST(a_step_that_would_blow_up_fails_and_the_run_can_go_on) {
    model m = make_pond(_i), unbroken = make_pond(_i);
    OK(swe_stepper_advance(m.stepper, 1));
    OK(swe_stepper_set_option(m.stepper, "dt", 1));
    REFUSED(swe_stepper_advance(m.stepper, 9), SWE_UNSTABLE, "Courant number");
    OK(swe_stepper_set_option(m.stepper, "dt", 0));
    OK(swe_stepper_advance(m.stepper, 2));
    OK(swe_stepper_advance(unbroken.stepper, 1));
    OK(swe_stepper_advance(unbroken.stepper, 2));
    expect_same_bits(&m, &unbroken);
}
END_TEST

static void sample_midway(void *data, swe_progress *progress) {
    const model *m = data;
    double levels[2 * 24 * 20];
    progress->status = swe_stepper_sample(m->stepper, progress->time - progress->dt / 2, "level",
                                          levels, m->cells);
}

START_TEST(gauges_and_samples_do_not_change_the_result) {
    model plain = make_pond(_i), watched = make_pond(_i);
    OK(swe_stepper_add_gauge(watched.stepper, "quay", 3, 4));
    OK(swe_stepper_set_option(watched.stepper, "gauge_every", 0.013));
    OK(swe_stepper_set_progress(watched.stepper, sample_midway, &watched));
    OK(swe_stepper_advance(plain.stepper, 5));
    OK(swe_stepper_advance(watched.stepper, 5));
    expect_same_bits(&plain, &watched);
    REFUSED(swe_stepper_sample(watched.stepper, 1, "level", make_array(plain.cells), plain.cells),
            SWE_INVALID, "not within");
}
END_TEST

START_TEST(records_are_interpolated_in_time) {
    model m = make_model((plan){.columns = 4, .rows = 4, .dx = 50, .depth = one});
    OK(swe_stepper_set_field(m.stepper, "rain", (double[]){0.004}, 1));
    OK(swe_stepper_add_gauge(m.stepper, "quay", 60, 60));
    OK(swe_stepper_set_option(m.stepper, "gauge_every", 0.05));
    OK(swe_stepper_advance(m.stepper, 30));
    ck_assert_double_lt(total(&m, "steps"), 10);

    double times[700], depths[700];
    size_t found = 0;
    OK(swe_stepper_get_gauge(m.stepper, "quay", "time", times, 700, &found));
    OK(swe_stepper_get_gauge(m.stepper, "quay", "depth", depths, 700, &found));
    ck_assert_uint_eq(found, 601);
    for (size_t k = 0; k < found; k++) {
        ck_assert(times[k] == (double)k / 20);
        ck_assert_double_eq_tol(depths[k], 1 + 0.004 * times[k], 1e-14);
    }
    ck_assert_double_eq_tol(field(&m, "arrival")[5], 25, 1e-11);

    OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){0.01}, 1));
    OK(swe_stepper_advance(m.stepper, 100));
    ck_assert_double_eq_tol(field(&m, "peak_depth")[5], 1.12, 1e-14);
}
END_TEST

START_TEST(a_hosts_edits_are_booked_and_reach_dry_land) {
    model m = make_model((plan){.columns = 300, .rows = 70, .dx = 1});
    OK(swe_stepper_advance(m.stepper, 1));
    double *depth = field(&m, "depth");
    depth[68 * 300 + 290] = 2;
    OK(swe_state_set(m.state, "depth", depth, m.cells));
    ck_assert_double_eq(volume_in(&m, "host"), 2);
    OK(swe_stepper_advance(m.stepper, 2));
    ck_assert_double_gt(field(&m, "depth")[68 * 300 + 288], 0);
    ck_assert_double_eq(field(&m, "peak_depth")[68 * 300 + 290], 2);
    ck_assert_double_eq(field(&m, "arrival")[68 * 300 + 290], 1);
    OK(swe_state_set(m.state, "depth", (double[]){0}, 1));
    OK(swe_stepper_advance(m.stepper, 3));
    ck_assert_double_eq_tol(volume_out(&m, "host"), 2, 1e-14);
    ck_assert_double_eq(total(&m, "volume_end"), 0);
}
END_TEST

START_TEST(two_steppers_may_take_turns_on_one_state) {
    model m = make_pond(_i);
    swe_stepper *other = NULL;
    OK(swe_stepper_create(make_scheme("first-order"), m.state, &other));
    OK(swe_stepper_set_field(other, "rain", (double[]){0.001}, 1));
    for (int k = 0; k < 6; k++) OK(swe_stepper_advance(k % 2 ? other : m.stepper, k + 1));
    swe_stepper_release(other);
    OK(swe_stepper_advance(m.stepper, 7));
    ck_assert_double_eq_tol(volume_in(&m, "host"), 3 * 0.48, 1e-12);
    expect_sound(&m);
}
END_TEST

static void cancel_at_ten_steps(void *data, swe_progress *progress) {
    REFUSED(swe_stepper_advance(data, 99), SWE_BUSY, "own callback");
    progress->status = progress->steps == 10 ? SWE_CANCELLED : SWE_OK;
}

static void forget_status(void *data, swe_progress *progress) { *(double *)data = progress->time; }

static void count_calls(void *data, swe_progress *progress) {
    ++*(int *)data;
    progress->status = SWE_OK;
}

START_TEST(seldom_progress_still_reports_the_last_step) {
    model m = make_pond(0);
    int calls = 0;
    OK(swe_stepper_set_progress(m.stepper, count_calls, &calls));
    OK(swe_stepper_advance(m.stepper, 2));
    ck_assert_double_eq(calls, total(&m, "steps"));
    calls = 0;
    OK(swe_stepper_set_option(m.stepper, "progress_every", 1e6));
    OK(swe_stepper_advance(m.stepper, 4));
    ck_assert_int_eq(calls, 1);
}
END_TEST

START_TEST(a_lent_handle_that_is_held_outlives_its_lender) {
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    OK(swe_mesh_create_raster(2, 1, 1, 1, 0, 0, (double[]){0, 0}, NULL, 2, &mesh));
    OK(swe_state_create(mesh, &state));
    swe_mesh_release(mesh);
    swe_state *held_state = swe_state_hold(state);
    swe_state_release(state);
    swe_mesh *held_mesh = swe_mesh_hold(swe_state_mesh(held_state));
    swe_state_release(held_state);
    ck_assert_uint_eq(swe_mesh_cell_count(held_mesh), 2);
    swe_mesh_release(held_mesh);
    ck_assert(!swe_mesh_hold(NULL) && !swe_state_hold(NULL));
}
END_TEST

START_TEST(a_cancelled_run_goes_on_to_the_same_bits) {
    model m = make_pond(_i), unbroken = make_pond(_i);
    OK(swe_stepper_set_progress(m.stepper, cancel_at_ten_steps, m.stepper));
    REFUSED(swe_stepper_advance(m.stepper, 5), SWE_CANCELLED, "cancelled");
    ck_assert_double_eq(total(&m, "steps"), 10);
    double seen = 0;
    OK(swe_stepper_set_progress(m.stepper, forget_status, &seen));
    REFUSED(swe_stepper_advance(m.stepper, 5), SWE_HOST_FAILED, "without setting its status");
    ck_assert(seen == swe_state_time(m.state));
    OK(swe_stepper_set_progress(m.stepper, NULL, NULL));
    OK(swe_stepper_advance(m.stepper, 5));
    OK(swe_stepper_advance(unbroken.stepper, 5));
    expect_same_bits(&m, &unbroken);
}
END_TEST

static void release(void *data, swe_progress *progress) {
    swe_stepper_release(data);
    progress->status = SWE_OK;
}

START_TEST(a_stepper_may_be_released_from_its_own_callback) {
    model m = make_pond(0);
    swe_stepper *doomed = NULL;
    OK(swe_stepper_create(make_scheme("default"), m.state, &doomed));
    OK(swe_stepper_set_progress(doomed, release, doomed));
    REFUSED(swe_stepper_advance(doomed, 5), SWE_CANCELLED, "released");
    OK(swe_stepper_advance(m.stepper, 1));
}
END_TEST

START_TEST(an_outside_solver_with_the_rate_agrees_with_the_stepper) {
    model m = make_pond(_i);
    OK(swe_stepper_set_field(m.stepper, "rain", (double[]){0.02}, 1));
    OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){0.01}, 1));
    set_boundary(&m, "east", "level", 1.6);
    const char *names[] = {"depth", "discharge_x", "discharge_y"};
    const size_t n = m.cells;
    const double dt = 0.002;
    double *y = make_array(3 * n), *midway = make_array(3 * n), *rate = make_array(3 * n);
    for (size_t k = 0; k < 3; k++) OK(swe_state_get(m.state, names[k], y + k * n, n));
    for (int step = 0; step < 500; step++) {
        OK(swe_stepper_rate(m.stepper, step * dt, y, rate, 3 * n));
        for (size_t k = 0; k < 3 * n; k++) midway[k] = y[k] + dt / 2 * rate[k];
        OK(swe_stepper_rate(m.stepper, (step + 0.5) * dt, midway, rate, 3 * n));
        for (size_t k = 0; k < 3 * n; k++) y[k] += dt * rate[k];
    }
    ck_assert_double_eq(total(&m, "volume_in"), 0);
    OK(swe_stepper_set_option(m.stepper, "dt", 1e-4));
    OK(swe_stepper_advance(m.stepper, 1));
    for (size_t k = 0; k < 3; k++)
        ck_assert_double_le(largest_difference(field(&m, names[k]), y + k * n, n),
                            _i ? 1e-3 : 2e-4);

    REFUSED(swe_stepper_rate(m.stepper, 0, y, rate, n), SWE_INVALID, "length of");
    y[n + 7] = NAN;
    REFUSED(swe_stepper_rate(m.stepper, 0, y, rate, 3 * n), SWE_INVALID, "NaN");
}
END_TEST

START_TEST(every_listed_name_can_be_read) {
    model m = make_pond(0);
    double value = 0, *values = make_array(m.cells);
    for (size_t k = 0; swe_stepper_option_name(m.stepper, k); k++) {
        OK(swe_stepper_get_option(m.stepper, swe_stepper_option_name(m.stepper, k), &value));
        OK(swe_stepper_set_option(m.stepper, swe_stepper_option_name(m.stepper, k), value));
    }
    for (size_t k = 0; swe_stepper_total_name(m.stepper, k); k++)
        OK(swe_stepper_get_total(m.stepper, swe_stepper_total_name(m.stepper, k), &value));
    for (size_t k = 0; swe_stepper_field_name(m.stepper, k); k++)
        OK(swe_stepper_get_field(m.stepper, swe_stepper_field_name(m.stepper, k), values, m.cells));
    ck_assert_str_eq(swe_stepper_account_name(m.stepper, 3), "boundary west");
    REFUSED(swe_stepper_set_option(m.stepper, "clf", 0.5), SWE_UNKNOWN_NAME, "mean 'cfl'");
    REFUSED(swe_stepper_set_option(m.stepper, "cfl", 3), SWE_INVALID, "limit of the integrator");
    REFUSED(swe_stepper_set_option(m.stepper, "threads", 1.5), SWE_INVALID, "whole number");
    REFUSED(swe_stepper_set_option(m.stepper, "gravity", 0), SWE_INVALID, "above zero");
    REFUSED(swe_stepper_set_option(NULL, "cfl", 0.5), SWE_INVALID, "'stepper' is null");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_clock_lands_on_each_stated_time, 0, LENGTH(shapes));
    tcase_add_test(tests, a_fixed_step_leaves_no_sliver);
    tcase_add_loop_test(tests, a_step_that_would_blow_up_fails_and_the_run_can_go_on, 0,
                        LENGTH(shapes));
    tcase_add_loop_test(tests, gauges_and_samples_do_not_change_the_result, 0, LENGTH(shapes));
    tcase_add_test(tests, records_are_interpolated_in_time);
    tcase_add_test(tests, a_hosts_edits_are_booked_and_reach_dry_land);
    tcase_add_loop_test(tests, two_steppers_may_take_turns_on_one_state, 0, LENGTH(shapes));
    tcase_add_loop_test(tests, a_cancelled_run_goes_on_to_the_same_bits, 0, LENGTH(shapes));
    tcase_add_test(tests, a_stepper_may_be_released_from_its_own_callback);
    tcase_add_test(tests, seldom_progress_still_reports_the_last_step);
    tcase_add_test(tests, a_lent_handle_that_is_held_outlives_its_lender);
    tcase_add_loop_test(tests, an_outside_solver_with_the_rate_agrees_with_the_stepper, 0,
                        LENGTH(shapes));
    tcase_add_test(tests, every_listed_name_can_be_read);
}
