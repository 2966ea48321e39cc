/* What a forecasting host does between steps: it reads boundaries, resets records and cancels. */
#include "hydraulics/coast.h"

static void answer(void *stepper, swe_boundary_query *query) {
    REFUSED(swe_stepper_reset_records(stepper), SWE_BUSY, "during a step");
    query->value = query->level + query->time;
    query->status = SWE_OK;
}

static void expect_values(const model *m, const double *expected, size_t count) {
    double values[4] = {0};
    size_t found = 0;
    OK(swe_stepper_get_boundary_values(m->stepper, "west", values, LENGTH(values), &found));
    ck_assert_uint_eq(found, count);
    for (size_t k = 0; k < count; k++) ck_assert_double_eq_tol(values[k], expected[k], 1e-12);
}

START_TEST(a_boundary_tells_its_present_values) {
    const model m = make_model((plan){4, 4, 1, .level = one});
    const double times[] = {0, 20}, rows[] = {1, 2, 3, 6};
    OK(swe_stepper_advance(m.stepper, 5));
    expect_values(&m, NULL, 0);
    OK(swe_stepper_set_boundary_series(m.stepper, "west", "level", times, rows, 2));
    expect_values(&m, &(double){1.25}, 1);
    OK(swe_stepper_set_boundary_stations(m.stepper, "west", "level", (double[]){0, 0, 0, 4}, 2,
                                         times, rows, 2));
    expect_values(&m, (double[]){1.5, 3}, 2);
    OK(swe_stepper_set_boundary(m.stepper, "west", "rating", rows, 4));
    expect_values(&m, rows, 4);
    set_boundary(&m, "west", "weir", 2);
    expect_values(&m, (double[]){2, 0.6}, 2);
    OK(swe_stepper_set_boundary_callback(m.stepper, "west", "absorbing", answer, m.stepper));
    expect_values(&m, &(double){6}, 1);
    REFUSED(swe_stepper_get_boundary_values(m.stepper, "wets", NULL, 0, &(size_t){0}),
            SWE_UNKNOWN_NAME, "west");
}
END_TEST

static double dam(double x, double y) { return (x < 8 ? 2 : 0.2) * one(x, y); }

/* The records are then those of a new run from the same water. */
START_TEST(a_reset_starts_the_records_afresh_and_leaves_the_run_alone) {
    model runs[3];
    for (size_t k = 0; k < LENGTH(runs); k++) {
        runs[k] = make_model((plan){40, 4, 1, .shape = _i ? GRADED : RASTER_CELLS, .level = dam,
                                    .scheme = make_stepping(_i ? STEPPINGS - 1 : 0)});
        OK(swe_stepper_set_option(runs[k].stepper, "peak_flow", 1));
        OK(swe_stepper_set_option(runs[k].stepper, _i ? "max_step" : "dt", 1.0 / 64));
        OK(swe_stepper_add_gauge(runs[k].stepper, "g", 20, 2));
        set_boundary(&runs[k], "west", "discharge", 1);
    }
    const model *reset = &runs[0], *plain = &runs[1], *fresh = &runs[2];
    OK(swe_stepper_advance(reset->stepper, 3));
    OK(swe_stepper_advance(plain->stepper, 3));
    OK(swe_stepper_reset_records(reset->stepper));
    OK(swe_state_set_time(fresh->state, 3));
    static const char *const water[] = {"depth", "discharge_x", "discharge_y"};
    for (size_t k = 0; k < LENGTH(water); k++)
        OK(swe_state_set(fresh->state, water[k], field(reset, water[k]), reset->cells));
    for (size_t k = 0; k < LENGTH(runs); k++) OK(swe_stepper_advance(runs[k].stepper, 5));
    ck_assert(largest_difference(field(reset, "depth"), field(plain, "depth"), reset->cells) == 0);
    ck_assert_double_eq_tol(volume_in(reset, "boundary west"), 5, 1e-9);

    static const char *const records[] = {"start_depth", "peak_depth", "arrival", "peak_speed",
                                          "peak_time"};
    const double slack =
        _i ? 0.04 : 1e-9; /* local steps cannot be fixed, and differ at the start */
    for (size_t n = 0; n < LENGTH(records) - (size_t)_i; n++) {
        const double *found = field(reset, records[n]), *expected = field(fresh, records[n]);
        for (size_t k = 0; k < reset->cells; k++)
            ck_assert(isnan(expected[k]) ? isnan(found[k]) : fabs(found[k] - expected[k]) < slack);
    }
    double values[200];
    size_t count = 0;
    OK(swe_stepper_get_gauge(reset->stepper, "g", "time", values, 1, &count));
    ck_assert_double_eq(values[0], 3);
    OK(swe_stepper_get_flow(reset->stepper, "boundary west", "volume", values, LENGTH(values),
                            &count));
    ck_assert_double_eq(values[0], 0);
    ck_assert_double_eq_tol(values[count - 1], 2, 1e-9);
    OK(swe_stepper_reset_records(reset->stepper));
    expect_snapshots_to_continue(reset, 3);
}
END_TEST

static void reply(void *status, swe_progress *progress) {
    progress->status = *(swe_status *)status;
}

START_TEST(a_cancelled_search_leaves_the_water_and_can_be_made_again) {
    const model m = make_river(make_canal((canal){500, 1, 0, 10, 0, 20}), 0.03, 0);
    set_water(&m, "level", 2);
    set_boundary(&m, "upstream", "discharge", 10);
    set_boundary(&m, "downstream", "level", 1);
    REFUSED(swe_stepper_make_steady_with_progress(m.stepper, reply, &(swe_status){SWE_CANCELLED}),
            SWE_CANCELLED, "cancelled");
    REFUSED(swe_stepper_make_steady_with_progress(m.stepper, reply, &(swe_status){SWE_UNFINISHED}),
            SWE_HOST_FAILED, "its status");
    ck_assert_double_lt(departure(&m, "level", 2), 1e-12);
    OK(swe_stepper_make_steady_with_progress(m.stepper, reply, &(swe_status){SWE_OK}));
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary downstream", 50), 10, 1e-3);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_boundary_tells_its_present_values);
    tcase_add_loop_test(tests, a_reset_starts_the_records_afresh_and_leaves_the_run_alone, 0, 2);
    tcase_add_test(tests, a_cancelled_search_leaves_the_water_and_can_be_made_again);
}
