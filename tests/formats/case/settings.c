#include "support/files.h"

static swe_case *case_of(const char *text) {
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("case.ini", text), &settings));
    return settings;
}

START_TEST(keys_are_read_as_people_type_them) {
    swe_case *settings = case_of("\xef\xbb\xbf# A title\r\n; another\r\n"
                                 "[ RUN ]  # how long\r\n\tEnd\u00a0=  1.5e3  # s\r\n\r\n"
                                 "[mesh]\rraster = \"vallée #2.asc\" # quoted\r"
                                 "[Region  St. Mary's Pond ]\nlevel=2");
    double end = 0;
    OK(swe_case_get_number(settings, "run.end", &end));
    ck_assert_double_eq(end, 1500);
    ck_assert_str_eq(swe_case_get(settings, "Mesh.Raster"), "vallée #2.asc");
    ck_assert_str_eq(swe_case_get(settings, "region st. mary's pond.level"), "2");
    ck_assert_ptr_null(swe_case_get(settings, "region St.level"));
    ck_assert_ptr_null(swe_case_get(settings, "run.cfl"));
    ck_assert_ptr_null(swe_case_get(settings, "nonsense"));
    swe_case_release(settings);
}
END_TEST

static const struct {
    const char *text;
    swe_status status;
    const char *words;
} bad_files[] = {
    {"[run]\n[phisics]", SWE_UNKNOWN_NAME,
     "case.ini, line 2: unknown section 'phisics'; did you mean 'physics'?"},
    {"[physics]\n\nroughnes = 1", SWE_UNKNOWN_NAME,
     "line 3: unknown [physics] key 'roughnes'; did you mean 'roughness'?"},
    {"[scheme]\ncfl = 1", SWE_UNKNOWN_NAME, "it is a key of [run]"},
    {"[run]\nend = 1\nEND = 2", SWE_BAD_FILE, "line 3: 'END' was already given on line 2"},
    {"[region a]\n[region A]", SWE_BAD_FILE, "line 2: [region A] was already given on line 1"},
    {"[run]\ncfl = 1\ndt = 2", SWE_BAD_FILE, "line 3: give 'dt' or 'cfl' (line 2), not both"},
    {"[initial]\nlevel = 1\ndepth = 2", SWE_BAD_FILE, "give 'depth' or 'level'"},
    {"[region a]\ncircle = 1\npolygon = 2", SWE_BAD_FILE, "give 'polygon' or 'circle'"},
    {"[run]\nend = # soon", SWE_BAD_FILE, "line 2: 'end' has no value"},
    {"[run]\nend: 5", SWE_BAD_FILE, "line 2: 'end: 5' is neither"},
    {"end = 5", SWE_BAD_FILE, "line 1: 'end' comes before any [section]"},
    {"[run", SWE_BAD_FILE, "does not end in ']'"},
    {"[boundary]", SWE_BAD_FILE, "a boundary needs a name"},
    {"[run fast]", SWE_BAD_FILE, "[run] takes no name"},
};

START_TEST(a_bad_line_is_refused_with_its_number) {
    swe_case *settings = NULL;
    REFUSED(swe_case_read(write_text("case.ini", bad_files[_i].text), &settings),
            bad_files[_i].status, bad_files[_i].words);
    ck_assert_ptr_null(settings);
}
END_TEST

START_TEST(an_override_replaces_or_adds_a_key) {
    swe_case *settings = case_of("[run]\nend = 5\ncfl = 0.5\n[boundary west]\ntype = wall\n");
    OK(swe_case_set(settings, "run.end", " 9 "));
    OK(swe_case_set(settings, "run.dt", "0.1"));
    OK(swe_case_set(settings, "boundary.West.type", "open"));
    OK(swe_case_set(settings, "boundary east.type", "level"));
    OK(swe_case_set(settings, "run.end", swe_case_get(settings, "run.end")));
    ck_assert_str_eq(swe_case_get(settings, "run.end"), "9");
    ck_assert_str_eq(swe_case_get(settings, "run.dt"), "0.1");
    ck_assert_ptr_null(swe_case_get(settings, "run.cfl"));
    ck_assert_str_eq(swe_case_get(settings, "boundary west.type"), "open");
    ck_assert_str_eq(swe_case_get(settings, "boundary.east.type"), "level");
    swe_case_release(settings);
}
END_TEST

START_TEST(a_bad_override_is_named_and_changes_nothing) {
    swe_case *settings = case_of("[run]\ncfl = 0.5\n");
    REFUSED(swe_case_set(settings, "run.edn", "1"), SWE_UNKNOWN_NAME,
            "the override of run.edn: unknown [run] key 'edn'; did you mean 'end'?");
    REFUSED(swe_case_set(settings, "end", "1"), SWE_INVALID, "SECTION.KEY");
    REFUSED(swe_case_set(settings, "boundary.type", "open"), SWE_INVALID, "needs a name");
    REFUSED(swe_case_set(settings, "run.dt", " "), SWE_INVALID, "the value is empty");
    ck_assert_str_eq(swe_case_get(settings, "run.cfl"), "0.5");
    swe_case_release(settings);
}
END_TEST

START_TEST(a_number_must_be_there_and_plain) {
    swe_case *settings = case_of("[run]\nend = 2 h\ncfl = 0,5\n");
    double value = 7;
    REFUSED(swe_case_get_number(settings, "run.end", &value), SWE_BAD_FILE,
            "case.ini, line 2: run.end: '2 h' is not a finite number; write it alone");
    REFUSED(swe_case_get_number(settings, "run.cfl", &value), SWE_BAD_FILE, "with a point");
    REFUSED(swe_case_get_number(settings, "run.dt", &value), SWE_BAD_FILE, "run.dt is missing");
    OK(swe_case_set(settings, "run.end", "nan"));
    REFUSED(swe_case_get_number(settings, "run.end", &value), SWE_BAD_FILE,
            "case.ini: the override of run.end: 'nan' is not a finite number");
    ck_assert_double_eq(value, 7);
    swe_case_release(settings);
}
END_TEST

START_TEST(a_null_or_a_missing_file_is_refused) {
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    REFUSED(swe_case_read("absent.ini", &settings), SWE_FILE_ERROR, "cannot open absent.ini");
    REFUSED(swe_case_read(NULL, &settings), SWE_INVALID, "'path' is null");
    REFUSED(swe_case_set(NULL, "run.end", "1"), SWE_INVALID, "'settings' is null");
    REFUSED(swe_case_build(NULL, &stepper), SWE_INVALID, "'settings' is null");
    ck_assert_ptr_null(swe_case_get(NULL, "run.end"));
    swe_case_release(NULL);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, keys_are_read_as_people_type_them);
    tcase_add_loop_test(tests, a_bad_line_is_refused_with_its_number, 0, LENGTH(bad_files));
    tcase_add_test(tests, an_override_replaces_or_adds_a_key);
    tcase_add_test(tests, a_bad_override_is_named_and_changes_nothing);
    tcase_add_test(tests, a_number_must_be_there_and_plain);
    tcase_add_test(tests, a_null_or_a_missing_file_is_refused);
}
