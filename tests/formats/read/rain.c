/* Rain as rates, as depths for each interval, and as cumulative depths. */
#include "support/files.h"

/* The millimetres that fall from time zero to `end`, with the last rate held. */
static double fallen_by(const char *text, double end) {
    double t[32], rates[32], depth = 0;
    size_t count = 0;
    OK(swe_series_read(write_text("rain.csv", text), "rain", t, rates, LENGTH(t) - 1, &count));
    ck_assert_uint_lt(count, LENGTH(t));
    ck_assert(t[0] == 0 || rates[0] == 0);
    t[count] = fmax(end, t[count - 1]);
    rates[count] = rates[count - 1];
    for (size_t k = 0; k < count; k++)
        depth += (rates[k] + rates[k + 1]) / 2 * fmax(0, fmin(t[k + 1], end) - fmax(t[k], 0));
    return 1000 * depth;
}

/* 10 mm in the first hour, and 5.4 mm in the second. */
static const char *const same_storm[] = {
    "time (h),rain\n0,10\n1,10\n1,5.4\n2,5.4\n2,0",
    "time (h),Accra summit\n0,10\n1,10\n1,5.4\n2,5.4\n2,0",
    "time (h),CumRain\n0,0\n1,10\n2,15.4",
    "time (h),rain (mm)\n0,0\n1,10\n2,5.4",
    "time (h),rain (mm)\n1,10\n2,5.4\n3,0",
    "time (min),rainfall_mm\n60,10\n90,2.7\n105,1.35\n120,1.35",
    "time;Precipitation\nh;cm\n0;0\n1;1\n2;0,54",
    "time (h),Niederschlag [l/m²]\n0,0\n1,10\n2,5.4",
    "time (h),depth\n0,0\n1,10\n2,5.4",
    "time (h),wind,Rainfall depth\n0,3,0\n1,3,10\n2,3,5.4",
    "time (h),Total precipitation (kg m-2)\n0,0\n1,10\n2,5.4",
    "time (h),cumulative rain (mm)\n0,0\n1,10\n2,15.4",
    "time (h),Cumulative rainfall\n0,312\n1,322\n2,327.4\n5,327.4",
    "time (h),Rain (cumulative)\n0,0\n1,10\n2,15.4",
    "time (h),Rainfall (mm) cumulative\n0,0\n1,10\n2,15.4",
    "time (h),wind,rain_cum_mm\n0,3,0\n1,3,10\n2,3,15.4",
    "time (h),Lluvia acumulada (m)\n0,0\n1,0.01\n2,0.0154",
    "time (h),Accumulated rain (mm),rain (mm)\n0,0,0\n1,10,10\n2,15.4,5.4",
    "date,rain (mm)\n2024-01-31 23:00,0\n2024-02-01 00:00,10\n2024-02-01 01:00,5.4",
};

START_TEST(every_form_of_a_storm_gives_the_same_rain) {
    ck_assert_double_eq_tol(fallen_by(same_storm[_i], 1800), 5, 1e-9);
    ck_assert_double_eq_tol(fallen_by(same_storm[_i], 5400), 12.7, 1e-9);
    ck_assert_double_eq_tol(fallen_by(same_storm[_i], 86400), 15.4, 1e-9);
}
END_TEST

START_TEST(a_late_table_of_even_steps_starts_one_step_early) {
    const char *const text = "time (h),rain (in)\n5,1\n6,2\n7,1";
    ck_assert_double_eq(fallen_by(text, 4 * 3600), 0);
    ck_assert_double_eq_tol(fallen_by(text, 5 * 3600), 25.4, 1e-9);
}
END_TEST

static const char *const doubtful[][2] = {
    {"time,rain (mm)\n0,5\n60,2", "rain.csv, line 2: each depth is what fell up to its row"},
    {"date,rain (mm)\n2024-01-31,5\n2024-02-01,2", "line 2: each depth"},
    {"time,rain (mm)\n0,0\n60,2\n60,1", "line 4: rain falls in no time"},
    {"time,cumulative rain\n0,0\n60,9\n90,2", "line 4: the cumulative rain falls from 9 to 2 mm"},
    {"time,cumulative rain\n60,9\n90,12", "line 2: the cumulative rain starts above zero"},
    {"time,cumulative rain (mm/h)\n0,0\n60,9", "unknown unit 'mm/h'"},
    {"time,intensity (mm)\n0,0\n60,9", "unknown unit 'mm'"},
    {"time,Total rain (mm)\n0,0\n60,4\n90,9", "line 1: 'Total rain (mm)' is ambiguous"},
};

START_TEST(doubtful_rain_is_refused) {
    write_text("rain.csv", doubtful[_i][0]);
    REFUSED(swe_series_read("rain.csv", "rain", NULL, NULL, 0, &(size_t){0}), SWE_BAD_FILE,
            doubtful[_i][1]);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, every_form_of_a_storm_gives_the_same_rain, 0, LENGTH(same_storm));
    tcase_add_test(tests, a_late_table_of_even_steps_starts_one_step_early);
    tcase_add_loop_test(tests, doubtful_rain_is_refused, 0, LENGTH(doubtful));
}
