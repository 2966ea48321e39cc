/* Levees and structures in 2D, from coordinates and from layers. */
#include "basin.h"
#include "layers.h"

#define DYKE "[levee dyke]\nline = 20 -5, 20 25\n"
#define BREACH DYKE "crest = 2\nbreach_at = 20 10\nbreach_width = 5\nbreach_crest = 0.5\n"
#define PIPE "[structure drain]\ntype = pipe\nline = 5 5, 35 5\ninvert = 0\n"
#define OF_LAYER "[levee dyke]\nline = a.vec\n"
#define PIPES "[structure @id]\ntype = pipe\nline = a.vec\ninvert = 0\ndiameter = @d\n"
#define IN_FEET "PROJCS[\"a\",UNIT[\"foot\",0.3048]]"

static swe_stepper *stepper;

static void release(void) {
    swe_stepper_release(stepper);
    stepper = NULL;
}

static void build(const char *sections) {
    release();
    OK(build_layers(basin_case(sections), &stepper));
}

static double of(const char *name, const char *quantity) {
    double value = 0;
    OK(swe_stepper_get_structure(stepper, name, quantity, &value));
    return value;
}

START_TEST(one_section_reads_a_layer_of_mixed_structures) {
    write_text("a.vec", "MOCK |ID|Type|Dia|W|H|N|Flap\n"
                        "line 5 5, 35 5|a|C|600|~|~|~|Y\n"
                        "line 5 15, 15 15; 15 15, 25 15|b|box|0|2|1.5|3|no\n"
                        "line 15 5, 35 15|c|culvert|450|0|0|2|~\n"
                        "line 35 15, 5 5|~|pump|~|~|~|~|0\nnone| |~|~|~|~|~|~\n");
    build("[structure @id]\nline = a.vec\ntype = @type\ninvert = 0.1\ndiameter = @dia mm\n"
          "width = @w\nheight = @h\nbarrels = @n\nflap = @flap\ndischarge = 0.5\n"
          "[structure b]\ninlet = Flared wingwalls");
    ck_assert(of("a", "diameter") == 0.6 && of("a", "barrels") == 1 && of("a", "flap") == 1);
    ck_assert(of("b", "width") == 2 && of("b", "barrels") == 3 && of("b", "length") == 20);
    ck_assert(of("b", "inlet") == SWE_INLET_FLARED_WINGWALLS && of("b", "flap") == 0);
    ck_assert_str_eq(swe_stepper_structure_type(stepper, "c"), "pipe");
    ck_assert_double_eq(of("c", "diameter"), 0.45);
    ck_assert_double_eq(of("structure 4", "discharge"), 0.5);
}
END_TEST

START_TEST(a_crest_is_a_level_a_series_or_the_terrain) {
    write_text("crest.csv", "time,crest (cm)\n0,150\n60,50\n");
    build(DYKE "crest = crest.csv");
    OK(swe_stepper_advance(stepper, 30));
    ck_assert_double_eq(of("dyke", "crest"), 1);
    build(DYKE "crest = Terrain");
    ck_assert_double_eq(of("dyke", "on_terrain"), 1);
    build(DYKE "crest = 10 ft\n[structure Dyke]\ntype = weir\nline = 10 0, 10 20\ncrest = 1");
    ck_assert_double_eq_tol(of("levee dyke", "crest"), 3.048, 1e-12);
    ck_assert_double_eq(of("Dyke", "width"), 20);
}
END_TEST

START_TEST(a_plain_levee_joins_its_features_with_their_heights) {
    write_text("a.vec", "MOCK \nline 20 -5 4, 20 10 3\nline 20 10 3, 20 25 2\n");
    build(OF_LAYER "crest = Z");
    size_t count = 0;
    OK(swe_stepper_get_structure_line(stepper, "dyke", NULL, 0, &count));
    ck_assert_uint_eq(count, 10);
    ck_assert_double_eq(of("dyke", "crest"), 2);
    build(OF_LAYER "crest = z ft");
    ck_assert_double_eq_tol(of("dyke", "crest"), 0.6096, 1e-12);
}
END_TEST

START_TEST(only_the_levees_with_a_place_for_a_breach_get_one) {
    write_text("a.vec", "MOCK |name|at\nline 10 -5, 10 25|a|~\nline 30 -5, 30 25|b|30 12\n");
    build("[levee @name]\nline = a.vec\ncrest = 2\nbreach_at = @at\nbreach_width = 5\n"
          "breach_crest = 1\nbreach_level = 1.5");
    ck_assert(isnan(of("a", "breach_width")) && of("b", "breach_y") == 12);
}
END_TEST

START_TEST(a_breach_starts_after_seconds_or_at_a_date) {
    static const char *const times[] = {"5400", "1:30:00", "1.5 h", "2024-02-01 00:30"};
    char text[512];
    (void)snprintf(
        text, sizeof text,
        BREACH "breach_time = %s\nbreach_duration = %s\n[run]\nstart = 2024-01-31 23:00\nend = 60",
        times[_i], times[_i % 3]);
    build(text);
    ck_assert_double_eq(of("dyke", "breach_time"), 5400);
    ck_assert_double_eq(of("dyke", "breach_duration"), 5400);
}
END_TEST

/* `layer` is the content of a.vec. */
static const struct {
    const char *sections, *words, *layer;
} faults[] = {
    {DYKE, "line 1: levee dyke: it needs a 'line', and a 'crest'", ""},
    {DYKE "crest = z", "line 3: levee dyke.crest: its line has no heights", ""},
    {DYKE "crest = 1\nbreach_width = 5", "line 4: levee dyke.breach_width: a breach needs its", ""},
    {BREACH, "line 4: levee dyke.breach_at: a breach needs a 'breach_time' or", ""},
    {DYKE "crest = 1\nbreach_at = 20 9\nbreach_time = 0", "line 1: levee dyke: structure 'dyke'",
     ""},
    {BREACH "breach_time = 2 m", "line 7: levee dyke.breach_time: '2 m' is neither", ""},
    {BREACH "breach_level = -1", "its breach_level, at -1, is below the ground there", ""},
    {DYKE "crest = 2\n[region all]\ncircle = 20 10 99\nraise = 80", "and not a height", ""},
    {DYKE
     "crest = 2\n[structure a]\ntype = gate\nline = 12 9, 28 11\nsill = 0\nopening = 1\nwidth = 2",
     "runs through the levee 'dyke'", ""},
    {BREACH "breach_time = 01/02/2024 06:00", "is neither a time in seconds", ""},
    {BREACH "breach_time = 2024-01-31", "give that of time zero as 'start'", ""},
    {BREACH "breach_time = 2024-01-31T06:00Z\n[run]\nstart = 2024-01-31\nend = 1", "time zone", ""},
    {"[levee far]\nline = 900 0, 900 9\ncrest = 1", "levee far", ""},
    {OF_LAYER "crest = z", "from (20, 10) are all zero",
     "MOCK \nline 20 -5 4, 20 10 3\nline 20 10 0, 20 25 0\n"},
    {OF_LAYER "crest = z", "height at (20, 10) is zero",
     "MOCK \nline 20 0 41, 20 10 0, 20 20 40\n"},
    {OF_LAYER "crest = z", "no height at (20, 10)", "MOCK \nline 20 -5 4, 20 10 -9999\n"},
    {OF_LAYER "crest = z", "no height at (20, 10)",
     "MOCK \nline 20 -5 4, 20 10 3\nline 20 10, 20 25\n"},
    {"[structure a]\ntype = pipe", "line 1: structure a: it needs a 'type', and a 'line'", ""},
    {"[structure a]\ntype = weir\nline = 20 0, 20 20\ncrest = terrain", "only a levee's", ""},
    {PIPE "diameter = 1\noutlet_invert = terrain", "only a levee's", ""},
    {PIPE, "line 2: structure drain.type: a pipe needs its 'diameter'", ""},
    {PIPE "diameter = 1\nflap = maybe", "line 6: structure drain.flap: 'maybe' is neither", ""},
    {PIPE "diameter = 1\nmanning = 70", "line 6: structure drain.manning: 70 is no Manning", ""},
    {PIPE "diameter = 1\noutlet_invert = -9999", "marks a value that is missing", ""},
    {PIPE "diameter = 1\nreach = a", "line 6: structure drain.reach: it is for channels", ""},
    {"[structure far]\ntype = pump\nline = 5 5, 900 5\ndischarge = 1", "structure far", ""},
    {PIPES, "line 5: structure b.diameter: a.vec, feature 2: 600 m is too large for a pipe",
     "MOCK |id|d\nline 5 5, 35 5|a|0.6\nline 5 15, 35 15|b|600\n"},
    {PIPES, "structure a.diameter: a.vec, feature 1: it is zero",
     "MOCK |id|d\nline 5 5, 35 5|a|0\n"},
    {PIPES, "line 3: structure a.line: a.vec, feature 1: structure 'a': the parts of its line",
     "MOCK |id|d\nline 5 5, 35 5; 5 15, 35 15|a|1\n"},
    {"[structure a]\ntype = pump\nline = a.vec\ndischarge = 1", "as in [structure @ID]",
     "MOCK \nline 5 5, 35 5\nline 5 15, 35 15\n"},
};

START_TEST(a_fault_names_the_structure_and_its_line) {
    write_text("a.vec", faults[_i].layer);
    REFUSED(build_layers(basin_case(faults[_i].sections), NULL), SWE_BAD_FILE, faults[_i].words);
    ck_assert_ptr_nonnull(strstr(swe_error_message(), "case.ini, line "));
}
END_TEST

/* The layer's system is local, so that nothing is reprojected. */
static swe_status build_in_feet(const char *crest, const char *height_unit) {
    write_text("bed.prj", "LOCAL_CS[\"site\",UNIT[\"metre\",1]]");
    write_text("a.vec", "MOCK " IN_FEET "|h\nline 20 -5 10, 20 25 20|10\n");
    swe_case *settings = basin_case(OF_LAYER);
    OK(swe_case_set(settings, "levee dyke.crest", crest));
    if (height_unit) OK(swe_case_set(settings, "mesh.height_unit", height_unit));
    release();
    return build_layers(settings, &stepper);
}

START_TEST(a_layer_in_feet_is_never_guessed_at) {
    REFUSED(build_in_feet("z", NULL), SWE_BAD_FILE, "could be metres or feet");
    REFUSED(build_in_feet("@h", "ft"), SWE_BAD_FILE, "as in '@h ft' or '@h m'");
    OK(build_in_feet("z", "ft"));
    ck_assert_double_eq_tol(of("dyke", "crest"), 3.048, 1e-12);
    OK(build_in_feet("@h ft", "ft"));
    ck_assert_double_eq_tol(of("dyke", "crest"), 3.048, 1e-12);
    OK(build_in_feet("z m", "ft"));
    ck_assert_double_eq(of("dyke", "crest"), 10);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_checked_fixture(tests, NULL, release);
    tcase_add_test(tests, one_section_reads_a_layer_of_mixed_structures);
    tcase_add_test(tests, a_crest_is_a_level_a_series_or_the_terrain);
    tcase_add_test(tests, a_plain_levee_joins_its_features_with_their_heights);
    tcase_add_test(tests, only_the_levees_with_a_place_for_a_breach_get_one);
    tcase_add_loop_test(tests, a_breach_starts_after_seconds_or_at_a_date, 0, 4);
    tcase_add_loop_test(tests, a_fault_names_the_structure_and_its_line, 0, LENGTH(faults));
    tcase_add_test(tests, a_layer_in_feet_is_never_guessed_at);
}
