/* Gauges' records that are too long to keep: discarding them, and drawing them from a table. */
#include "formats/read/text.h"
#include "picture/chart.h"
#include "support/files.h"

#include <stdlib.h>

static const char *const names[] = {"Pool, \"west\"", "=east\nside"};

/* Water sloshes in a trough, and is recorded four times a second. */
static swe_stepper *trough(void) {
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    OK(swe_mesh_create_raster(4, 1, 5, 5, 0, 0, (double[4]){0}, NULL, 4, &mesh));
    OK(swe_state_create(mesh, &state));
    OK(swe_state_set(state, "depth", (double[]){2, 2, 1, 1}, 4));
    OK(swe_scheme_create("default", &scheme));
    OK(swe_stepper_create(scheme, state, &stepper));
    OK(swe_stepper_set_option(stepper, "gauge_every", 0.25));
    OK(swe_stepper_add_gauge(stepper, names[0], 1, 1));
    OK(swe_stepper_add_gauge(stepper, names[1], 19, 1));
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    return stepper;
}

static size_t read_gauge(const swe_stepper *stepper, const char *field, double values[16]) {
    size_t found = 0;
    OK(swe_stepper_get_gauge(stepper, names[1], field, values, 16, &found));
    return found;
}

START_TEST(discarding_forgets_the_earlier_records_and_changes_no_later_one) {
    swe_stepper *kept = trough(), *streamed = trough();
    double all[16], rest[16];
    OK(swe_stepper_discard_gauge_records(streamed, INFINITY));
    OK(swe_stepper_advance(kept, 2.1));
    OK(swe_stepper_advance(streamed, 2.1));
    OK(swe_stepper_discard_gauge_records(streamed, 1.5));
    ck_assert_uint_eq(read_gauge(streamed, "time", rest), 3);
    ck_assert_double_eq(rest[0], 1.5);

    OK(swe_stepper_discard_gauge_records(streamed, INFINITY));
    OK(swe_stepper_advance(kept, 3));
    OK(swe_stepper_advance(streamed, 3));
    ck_assert_uint_eq(read_gauge(kept, "level", all), 13);
    ck_assert_uint_eq(read_gauge(streamed, "level", rest), 5);
    ck_assert_mem_eq(rest, all + 8, 5 * sizeof *rest);
    REFUSED(swe_stepper_discard_gauge_records(streamed, NAN), SWE_INVALID, "NaN");
    REFUSED(swe_stepper_discard_gauge_records(NULL, 0), SWE_INVALID, "'stepper' is null");
    swe_stepper_release(kept);
    swe_stepper_release(streamed);
}
END_TEST

static void expect_rain_in_gauge(const swe_stepper *stepper, size_t first, size_t count) {
    static double times[1 << 15], depths[1 << 15];
    size_t found = 0;
    OK(swe_stepper_get_gauge(stepper, names[0], "time", times, LENGTH(times), &found));
    OK(swe_stepper_get_gauge(stepper, names[0], "depth", depths, LENGTH(depths), &found));
    ck_assert_uint_eq(found, count);
    for (size_t k = 0; k < count; k++)
        if (times[k] != (double)(first + k) / 4 || fabs(depths[k] - 1e-12 * times[k]) > 1e-22)
            ck_abort_msg("record %zu is %g at %g", k, depths[k], times[k]);
}

/* The records of such a step are not stored until the next step or a snapshot needs that. */
START_TEST(a_step_with_thousands_of_records_has_them_all) {
    swe_stepper *stepper = trough(), *clone = NULL;
    OK(swe_state_set(swe_stepper_state(stepper), "depth", &(double){0}, 1));
    OK(swe_stepper_set_field(stepper, "rain", &(double){1e-12}, 1));
    OK(swe_stepper_set_option(stepper, "dt", 1000));
    OK(swe_stepper_advance(stepper, 1000));
    expect_rain_in_gauge(stepper, 0, 4001);
    OK(swe_stepper_discard_gauge_records(stepper, 100));
    expect_rain_in_gauge(stepper, 400, 3601);
    OK(swe_stepper_advance(stepper, 2000));
    OK(swe_stepper_discard_gauge_records(stepper, 200));
    expect_rain_in_gauge(stepper, 800, 7201);
    OK(swe_stepper_clone(stepper, &clone));
    expect_rain_in_gauge(clone, 800, 7201);

    OK(swe_stepper_save(stepper, "a.swe"));
    OK(swe_stepper_advance(stepper, 3000));
    OK(swe_stepper_resume(stepper, "a.swe"));
    expect_rain_in_gauge(stepper, 800, 7201);
    OK(swe_stepper_advance(stepper, 3000));
    OK(swe_stepper_discard_gauge_records(stepper, INFINITY));
    expect_rain_in_gauge(stepper, 12000, 1);
    swe_stepper_release(stepper);
    swe_stepper_release(clone);
}
END_TEST

START_TEST(an_envelope_keeps_every_spike_and_both_ends) {
    enum { COUNT = 1000003, GAP = 9973 };
    static envelope thinned;
    static double times[ENVELOPE_POINTS], values[ENVELOPE_POINTS];
    for (int k = 0; k < COUNT; k++) {
        const double spike = k % GAP == 5 ? k : k % GAP == 6 ? -k : 0;
        swi_envelope_add(&thinned, (timed_value){k, spike});
    }
    const size_t count = swi_envelope_points(&thinned, times, values);
    size_t spikes = 0;
    for (size_t k = 1; k < count; k++) {
        ck_assert_double_gt(times[k], times[k - 1]);
        spikes += fabs(values[k]) == times[k];
    }
    ck_assert_uint_eq(spikes, (size_t)2 * (COUNT / GAP + 1));
    ck_assert_double_eq(times[0], 0);
    ck_assert_double_eq(times[count - 1], COUNT - 1);
}
END_TEST

START_TEST(a_table_gives_the_picture_of_the_records_that_it_holds) {
    swe_stepper *stepper = trough();
    OK(swe_stepper_advance(stepper, 4000)); /* its table is longer than one piece of the reader's */
    OK(swe_stepper_write_gauges(stepper, "gauges.csv"));
    OK(swe_stepper_write_hydrographs(stepper, "kept.png", "A trough"));
    OK(swe_stepper_discard_gauge_records(stepper, INFINITY));
    OK(swe_stepper_write_hydrographs_from(stepper, "gauges.csv", "read.png", "A trough"));
    char *kept = NULL, *read = NULL;
    size_t sizes[2];
    OK(swi_bytes_load("kept.png", &kept, &sizes[0]));
    OK(swi_bytes_load("read.png", &read, &sizes[1]));
    ck_assert(sizes[0] == sizes[1] && memcmp(kept, read, sizes[0]) == 0);
    free(kept);
    free(read);
    swe_stepper_release(stepper);
}
END_TEST

#define HEADER "time,name,depth,level,velocity_x,velocity_y,discharge\r\n"

static const char *const bad_tables[][2] = {
    {"name,x,y\n", "a.csv, line 1: a table of gauges' records starts with 'time,name,"},
    {HEADER "0,other,1,1,0,0\n", "line 2: the row does not have 7 fields"},
    {HEADER "\n0,\"'=east\nside\",1,high,0,0,0\n", "line 3: 'high' is not a number"},
    {HEADER "0,other,1,1,0,0,0\n", "a.csv: it has no row of any gauge that is drawn"}};

START_TEST(another_table_is_refused) {
    swe_stepper *stepper = trough();
    write_text("a.csv", bad_tables[_i][0]);
    REFUSED(swe_stepper_write_hydrographs_from(stepper, "a.csv", "a.png", NULL), SWE_BAD_FILE,
            bad_tables[_i][1]);
    swe_stepper_release(stepper);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, discarding_forgets_the_earlier_records_and_changes_no_later_one);
    tcase_add_test(tests, a_step_with_thousands_of_records_has_them_all);
    tcase_add_test(tests, an_envelope_keeps_every_spike_and_both_ends);
    tcase_add_test(tests, a_table_gives_the_picture_of_the_records_that_it_holds);
    tcase_add_loop_test(tests, another_table_is_refused, 0, LENGTH(bad_tables));
}
