#include "basin.h"

static void expect_refusal(swe_case *settings, swe_status status, const char *words) {
    swe_stepper *stepper = NULL;
    REFUSED(swe_case_build(settings, &stepper), status, words);
    ck_assert_ptr_null(stepper);
    swe_case_release(settings);
}

/* `file` is the content of the file "data". */
static const struct {
    const char *sections, *words, *file;
} bad_values[] = {
    {"[run]", "case.ini: run.end is missing", ""},
    {"[run]\nend = -1", "case.ini, line 2: run.end: it must not be negative", ""},
    {"[run]\nend = 1\ndt = 0", "line 3: run.dt: it must be above zero", ""},
    {"[run]\nend = 1\nthreads = 1.5", "line 3: run.threads: ", ""},
    {"[run]\nend = 1\nstart = 01/02/2024", "line 3: run.start: '01/02/2024' is not a date", ""},
    {"[output]\nfields_every = 0", "line 2: output.fields_every: it must be above zero", ""},
    {"[physics]\nfriction = chezy", "line 2: physics.friction: the law 'chezy' needs a", ""},
    {"[physics]\nroughness = -0.03", "line 2: physics.roughness: it must not be negative", ""},
    {"[physics]\nroughness = 0,03", "write decimals with a point", ""},
    {"[physics]\nroughness = data", "data: row 2, column 3 is negative",
     GRID_HEADER "1 1 1 1\n1 1 -1 1"},
    {"[physics]\nrain = 50 mm/h", "physics.rain: '50 mm/h' is not a finite number", ""},
    {"[physics]\nrain = data", "line 2: physics.rain: data, line 3: the rain is negative",
     "time,rain\n0,1\n1,-1"},
    {"[initial]\ndepth = -1", "line 2: initial.depth: it must not be negative", ""},
    {"[region a]\ncircle = 5 5 1\nroughness = 1", "leave 7 of the cells without a roughness", ""},
    {"[region spring]\ncircle = 99 5 1\ninflow = 1",
     "line 2: region spring.circle: the region holds no cell", ""},
    {"[region a]\nlevel = 1", "line 1: region a: it needs a 'polygon' or a 'circle'", ""},
    {"[region a]\ncircle = 5 5 1", "region a: it sets nothing", ""},
    {"[region a]\ncircle = 5 5\nlevel = 1", "it needs 3 numbers, 'x y radius', but has 2", ""},
    {"[region a]\ncircle = 5,5 9\nlevel = 1", "write decimals with a point", ""},
    {"[region a]\npolygon = 0 0, 9, 9 9 0\nlevel = 1", "do not part pairs of 'x y'", ""},
    {"[region a]\npolygon = 0 0, 9 9\nlevel = 1", "three or more corners", ""},
    {"[boundary inlet]\nside = west\nrange = 50 60", "line 3: boundary inlet.range: ", ""},
    {"[boundary inlet]\nside = west", "needs both 'side' and 'range'", ""},
    {"[boundary a]\nline = -30 0, -30 20",
     "line 2: boundary a.line: boundary 'a': the line runs along no edge of the model: the nearest "
     "is 30 m away",
     ""},
    {"[boundary a]\nline = 0 0, 0 20", "it has a 'line' but no 'type'", ""},
    {"[boundary a]\nline = 0 0, 0 20\nside = west", "give either a 'line', or 'side'", ""},
    {"[boundary west]\ntype = level", "line 2: boundary west.type: the type 'level' needs a", ""},
    {"[boundary west]\nvalue = 1", "boundary west.value: the boundary has no 'type'", ""},
    {"[boundary west]\ntype = open\nvalue = 1", "the type 'open' takes no 'value'", ""},
    {"[boundary west]\ntype = level\nvalue = 1\ncoefficient = 1", "takes no 'coefficient'", ""},
    {"[boundary west]\ntype = rating\nvalue = data", "data, line 3: the levels must rise",
     "level,discharge\n1,0\n1,5"},
    {"[initial]\ndischarge = 1", "line 2: initial.discharge: it is for channels", ""},
    {"[region a]\nreach = main\ncircle = 5 5 1\nlevel = 1", "region a.reach: it is for channels",
     ""},
    {"[structure a]\ntype = pump\nx = 5", "line 3: structure a.x: it is for channels", ""},
    {"[output]\ngauges = data", "data, line 3: gauge 'far'", "name,x,y\nnear,1,1\nfar,99,1"},
    {"[output]\ngauges = data", "data, line 3: ", "name,x,y\ntwin,1,1\ntwin,2,2"},
    {"[output]\ngauges = data", "data, line 2: the gauge has no name", "name,x,y\n,1,1"},
    {"[output]\ngauges = data", "there is no 'y' column", "name,x\na,1"},
};

START_TEST(a_bad_value_is_refused_with_its_place) {
    write_text("data", bad_values[_i].file);
    expect_refusal(basin_case(bad_values[_i].sections), SWE_BAD_FILE, bad_values[_i].words);
}
END_TEST

static const struct {
    const char *sections, *words;
} unknown_names[] = {
    {"[scheme]\npreset = defualt", "did you mean 'default'?"},
    {"[scheme]\nflux = hlcc", "line 2: scheme.flux: unknown flux 'hlcc'; did you mean 'hllc'?"},
    {"[physics]\nfriction = maning", "did you mean 'manning'?"},
    {"[boundary wets]", "line 1: boundary wets: unknown boundary 'wets'; did you mean 'west'?"},
    {"[boundary a]\nside = nort\nrange = 0 9", "did you mean 'north'?"},
    {"[boundary west]\ntype = normal_depth", "did you mean 'normal-depth'?"},
    {"[run]\nend = 1\nisa = basline", "did you mean 'baseline'?"},
};

START_TEST(an_unknown_name_gets_the_nearest) {
    expect_refusal(basin_case(unknown_names[_i].sections), SWE_UNKNOWN_NAME,
                   unknown_names[_i].words);
}
END_TEST

START_TEST(a_missing_file_is_named_with_its_key) {
    swe_case *settings = basin_case("");
    OK(swe_case_set(settings, "mesh.raster", "absent.asc"));
    expect_refusal(settings, SWE_FILE_ERROR,
                   "case.ini: the override of mesh.raster: cannot open absent.asc");
    OK(swe_case_read(write_text("case.ini", "[run]\nend = 1"), &settings));
    expect_refusal(settings, SWE_BAD_FILE, "there is no mesh");
}
END_TEST

START_TEST(settings_that_disagree_are_refused_before_any_step) {
    expect_refusal(basin_case("[boundary west]\ntype = periodic"), SWE_UNSUPPORTED,
                   "case.ini: boundary 'west' is periodic");
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_bad_value_is_refused_with_its_place, 0, LENGTH(bad_values));
    tcase_add_loop_test(tests, an_unknown_name_gets_the_nearest, 0, LENGTH(unknown_names));
    tcase_add_test(tests, a_missing_file_is_named_with_its_key);
    tcase_add_test(tests, settings_that_disagree_are_refused_before_any_step);
}
