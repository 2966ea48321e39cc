#include "support/files.h"

static void expect_rows(const char *text, const char *quantity, double second_time,
                        double second_value) {
    double times[2] = {NAN, NAN}, values[2] = {NAN, NAN};
    size_t found = 0;
    OK(swe_series_read(write_text("s.csv", text), quantity, times, values, 2, &found));
    ck_assert_uint_eq(found, 2);
    ck_assert_double_eq(times[0], 0);
    ck_assert_double_eq(times[1], second_time);
    ck_assert_double_eq_tol(values[1], second_value, 1e-15 * fabs(second_value));
}

static const char *const same_series[] = {
    "time,level\n0,1\n5400,-1.25\n",
    "time;level\r\n0;1\r\n5400;-1,25",
    "time\tlevel\r0\t1\r5400\t-1,25\r",
    "\"time\",\"level\"\n\"0\",\"1\"\n\" 5400 \",\"-1,25\"\n",
    " LEVEL , Time ,\n1 , 0 ,\n\n , ,\n-1.25 , 5.4e3 ,\n,,\n",
    "sep=;\nTime series, from the harbour\nDate;1 May\n\ntime;level\n0;1\n5400;-1,25\n",
    "# time,level\n0,1\n# after the storm\n5400,-1.25\n",
    "note,time,depth,level\n\"a \"\"long\"\",\nnote\",0,9,1\n,5400,9,-1.25\n",
    "time,level,note\n0,1\n5400,-1.25",
    "time,harbour\n0,1\n5400,-1.25\n",
    "t,resid,Stage\n0,9,1\n5400,9,-1.25\n",
    "time,height,level,level_model\n0,9,1,9\n5400,9,-1.25,9\n",
    "Time (min),Water level [cm]\n0,1\n90,-125\n",
    "time_h,level_mm\n0,1\n1.5,-1250\n",
    "time / d,\"level in\ncm\"\n0,1\n0.0625,-125\n",
    "time,harbour_cm\n0,1\n5400,-125\n",
    "time,Level (m a.s.l.)\n0,1\n5400,-1.25\n",
    "time,level\n(h),cm\n0,1\n1.5,-125\n",
    "time,level\n-,-\n0,1\n5400,-1.25\n",
    "time;level\n0;1.000\n5400;-1.250\n",
    "time;level\n0;1\n5400;-1,250\n",
    "time\tlevel\n0\t0,5\n5400\t-1,250\n",
    "time (h:mm:ss),level\n0:00:00,1\n1:30:00,-1.25\n",
    "time,level\n2024-02-29 23:00:00,1\n2024-03-01T00:30,-1.25\n",
    "Timestamp (UTC),level\n2023-10-29T02:30:00.5+02:00,1\n2023-10-29T02:00:00.5Z,-1.25\n",
    "time,level\n1999/12/31 11:00 PM,1\n2000/1/1 12:30 AM,-1.25\n",
    "date;time;harbour\n01.02.2024;23:00;1\n02.02.2024;00:30;-1,25\n",
    "time,level\n31/01/2024 23:00,1\n01/02/2024 00:30,-1.25\n",
    "time,level\n1/31/2024 23:00,1\n2/1/2024 0:30,-1.25\n",
    "date,level\n28 February 1900 23:00,1\n01-Mar-1900 00:30,-1.25\n",
    "date,level\n2024-05-01,1\n2024-05-01 01:30,-1.25\n",
};

START_TEST(every_way_of_writing_a_series_gives_the_same_rows) {
    expect_rows(same_series[_i], "level", 5400, -1.25);
}
END_TEST

START_TEST(units_are_converted_to_si) {
    expect_rows("time,level (ft)\n0,0\n1,10\n", "level", 1, 3.048);
    expect_rows("time,Q (m³/s)\n0,0\n1,7\n", "discharge", 1, 7);
    expect_rows("time,flow [m^3 s-1]\n0,0\n1,7\n", "discharge", 1, 7);
    expect_rows("time,discharge_l_per_s\n0,0\n1,250\n", "inflow", 1, 0.25);
    expect_rows("time,discharge_cfs\n0,0\n1,1000\n", "discharge", 1, 28.316846592);
    expect_rows("time,rain\n0,0\n1,36\n", "rain", 1, 1e-5);
    expect_rows("time,rain_mm_h\n0,0\n1,36\n", "rain", 1, 1e-5);
    expect_rows("time,rainfall (mm/d)\n0,0\n1,864\n", "rain", 1, 1e-5);
    expect_rows("time,rain (m/s)\n0,0\n1,1e-5\n", "rain", 1, 1e-5);
}
END_TEST

static const struct {
    const char *text, *words;
} bad_series[] = {
    {"0,1\n60,2\n", "s.csv: no header names a 'time' column"},
    {"time level\n0 1\n", "line 1: the header has only one column"},
    {"time,depth\n", "line 1: there is no row below the header"},
    {"time,a,b\n0,1,2\n", "there is no 'depth' column among 'time', 'a', 'b'"},
    {"time,depth,Depth (cm)\n0,1,2\n", "both 'depth' and 'Depth (cm)' could be the depth"},
    {"time,depth (fathoms)\n0,1\n", "line 1: unknown unit 'fathoms'"},
    {"time,depth_fathoms\n0,1\n", "unknown unit 'fathoms'"},
    {"time,flow (l/s)\n0,1\n", "unknown unit 'l/s' for the depth"},
    {"time (ms),depth\n0,1\n", "unknown unit 'ms' for the time"},
    {"time,depth (m)\ns,cm\n0,1\n", "line 2: the unit 'cm' disagrees"},
    {"time,depth\n0,1\n\n60,NaN\n", "s.csv, line 4: 'NaN' in column 'depth' is not a finite"},
    {"time,depth\n0,1\n60,\n", "line 3: there is no value in column 'depth'"},
    {"time,depth\n0,1\n60,-2\n", "line 3: the depth is negative"},
    {"time,depth\n0,1\nTotal,1\n", "line 3: 'Total'"},
    {"time,depth\n60,1\n0,1\n", "line 3: the time falls from 60 to 0"},
    {"time,depth\n0,1,5\n", "line 2: the row has 3 values, but the header has 2"},
    {"time,depth\n0,\"1\n60,2\n", "line 2: a quote is opened and never closed"},
    {"time,depth,speed\n0,1.25,3\n60,1.", "line 3: the file ends in the middle of a row"},
    {"time,depth\n0,1\n\"1,200\",2\n", "line 3: '1,200' is ambiguous"},
    {"time;depth\n0;0,5\n60;1.200\n", "line 3: '1.200' is ambiguous"},
    {"time;depth\n0;800\n60;1.200\n", "line 3: '1.200' is ambiguous"},
    {"time;depth\n0;1.234,5\n", "without thousands separators"},
    {"time,depth\n01/02/2024,1\n01/03/2024,1\n", "the day or the month could be first"},
    {"time,depth\n2023-02-28,1\n2023-02-29,1\n", "line 3: '2023-02-29' is not a date"},
    {"time,depth\n2023-02-28 10:00,1\n2023-02-28 11:00Z,1\n", "some times have a time zone"},
    {"time,depth\n0:00,1\n1:30,1\n", "line 2: '0:00' is not a time"},
    {"time,depth\n45322.5,1\n45322.75,1\n", "'45322.5' is ambiguous"},
    {"time,depth\n1700000000,1\n1700000600,1\n", "'1700000000' is ambiguous"},
    {"date,time,depth\n2024-01-31,0930,1\n", "'0930' is ambiguous"},
};

START_TEST(a_bad_or_ambiguous_series_is_refused_with_its_cause) {
    double time = 7, value = 7;
    size_t found = 7;
    write_text("s.csv", bad_series[_i].text);
    REFUSED(swe_series_read("s.csv", "depth", &time, &value, 1, &found), SWE_BAD_FILE,
            bad_series[_i].words);
    ck_assert(time == 7 && value == 7 && found == 7);
}
END_TEST

START_TEST(rows_beyond_the_capacity_are_only_counted) {
    double times[] = {0, 0, -1}, values[] = {0, 0, -1};
    size_t found = 0;
    write_text("s.csv", "time,head\n0,1\n60,2\n60,3\n");
    OK(swe_series_read("s.csv", "head", NULL, NULL, 0, &found));
    ck_assert_uint_eq(found, 3);
    OK(swe_series_read("s.csv", "head", times, values, 2, &found));
    ck_assert(found == 3 && times[1] == 60 && values[1] == 2 && times[2] == -1 && values[2] == -1);
}
END_TEST

START_TEST(a_null_or_an_unknown_quantity_is_refused) {
    double value = 0;
    size_t found = 0;
    REFUSED(swe_series_read("s.csv", "levle", NULL, NULL, 0, &found), SWE_UNKNOWN_NAME,
            "did you mean 'level'?");
    REFUSED(swe_series_read("s.csv", NULL, NULL, NULL, 0, &found), SWE_INVALID, "is null");
    REFUSED(swe_series_read("s.csv", "level", NULL, &value, 1, &found), SWE_INVALID, "'times'");
    REFUSED(swe_series_read("s.csv", "level", NULL, NULL, 0, NULL), SWE_INVALID, "'found'");
    REFUSED(swe_series_read("s.csv", "level", NULL, NULL, 0, &found), SWE_FILE_ERROR, "s.csv");
}
END_TEST

static void expect_real(const char *name, size_t rows, double step, double lowest, double highest) {
    double times[800], levels[800], least = INFINITY, most = -INFINITY;
    size_t found = 0;
    OK(swe_series_read(real_data(name), "level", times, levels, LENGTH(times), &found));
    ck_assert_uint_eq(found, rows);
    for (size_t row = 0; row < rows; row++) {
        ck_assert_double_eq(times[row], step * (double)row);
        least = fmin(least, levels[row]);
        most = fmax(most, levels[row]);
    }
    ck_assert_double_eq_tol(least, lowest, 5e-7);
    ck_assert_double_eq_tol(most, highest, 5e-7);
}

START_TEST(series_from_other_programs_are_read) {
    expect_real("formats/hilo_stage.csv", 780, 30, -0.665127, 1.024191);
    expect_real("formats/tide_gauge_dates.csv", 720, 60, 0.318, 1.582);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, every_way_of_writing_a_series_gives_the_same_rows, 0,
                        LENGTH(same_series));
    tcase_add_test(tests, units_are_converted_to_si);
    tcase_add_loop_test(tests, a_bad_or_ambiguous_series_is_refused_with_its_cause, 0,
                        LENGTH(bad_series));
    tcase_add_test(tests, rows_beyond_the_capacity_are_only_counted);
    tcase_add_test(tests, a_null_or_an_unknown_quantity_is_refused);
    if (have_real_data()) tcase_add_test(tests, series_from_other_programs_are_read);
}
