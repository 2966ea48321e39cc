/* Rain and losses in a case: by keys, regions, rasters and materials. */
#include "basin.h"

#define MM_PER_HOUR (1e-3 / 3600)
#define EAST "[region east]\npolygon = 20 0, 40 0, 40 20, 20 20\n"
#define COVER "[physics]\nland_cover = cover.asc\nmaterials = materials.csv\n"

static void write_files(void) {
    write_text("cover.asc", GRID_HEADER "11 21 41 81\n11 21 41 81\n");
    write_text("soils.asc", GRID_HEADER "1 1 6 6\n1 1 6 6\n");
    write_text("groups.csv", "\xef\xbb\xbf,1,6,4\n11,100,100,0\n12,-9999,-9999,-9999\n21,49,69,-"
                             "9999\n41,30,55,-9999\n81,39,61,-9999\n");
    write_text("letters.csv",
               "Curve numbers\nclass;A;B\n11;100;100\n21;49;69\n41;30;55\n81;39;61\n");
    write_text("materials.csv",
               "class,roughness,losses,Initial loss (in),infiltration (cm/h),CN,suction "
               "(cm),moisture deficit\n"
               "11,0.03,none,,,,,\n21,0.04,Initial/continuing,1,0.25,,,\n41,0.1,curve "
               "number,,,60,,\n81,0.05,green_ampt,,0.65,-9999,16.7,0.34\n");
}

/* In the southern row. */
static void expect_row(const swe_stepper *stepper, const char *name, double unit,
                       const double expected[4]) {
    double values[CELLS];
    OK(swe_stepper_get_field(stepper, name, values, CELLS));
    for (size_t k = 0; k < 4; k++) ck_assert_double_eq_tol(values[k] / unit, expected[k], 1e-12);
}

START_TEST(materials_give_each_class_its_model) {
    write_files();
    swe_stepper *stepper = built(basin_case(COVER));
    expect_row(stepper, "losses", 1, (double[]){0, 1, 2, 3});
    expect_row(stepper, "initial_loss", 1e-3, (double[]){0, 25.4, 0, 0});
    expect_row(stepper, "infiltration", MM_PER_HOUR, (double[]){0, 2.5, 0, 6.5});
    expect_row(stepper, "curve_number", 1, (double[]){0, 0, 60, 0});
    expect_row(stepper, "suction", 1e-3, (double[]){0, 0, 0, 167});
    swe_stepper_release(stepper);
}
END_TEST

static const struct {
    const char *sections, *field;
    double unit, expected[4];
} layings[] = {
    {"[physics]\ncurve_number = 70\n" EAST "curve_number = 90\n",
     "curve_number",
     1,
     {70, 70, 90, 90}},
    {"[physics]\ncurve_number = 70\n" EAST "infiltration = 5\n", "losses", 1, {2, 2, 0, 0}},
    {"[physics]\ninfiltration = 5\n" EAST "initial_loss = 9\n", "losses", 1, {0, 0, 1, 1}},
    {"[physics]\ninfiltration = 5\n" EAST "losses = none\n",
     "infiltration",
     MM_PER_HOUR,
     {5, 5, 0, 0}},
    {EAST "infiltration = 5\n", "infiltration", MM_PER_HOUR, {0, 0, 5, 5}},
    {"[physics]\ninfiltration = 0\ninitial_loss = cover.asc\n",
     "initial_loss",
     1e-3,
     {11, 21, 41, 81}},
    {COVER EAST "curve_number = 98\n", "curve_number", 1, {0, 0, 98, 0}},
    {COVER "curve_number = 70\n", "curve_number", 1, {0, 0, 60, 0}},
    {"[physics]\nland_cover = cover.asc\ncurve_number = groups.csv\nsoil_group = 6\n",
     "curve_number",
     1,
     {100, 69, 55, 61}},
    {"[physics]\nland_cover = cover.asc\ncurve_number = groups.csv\nsoil_group = soils.asc\n",
     "curve_number",
     1,
     {100, 49, 55, 61}},
    {"[physics]\nland_cover = cover.asc\ncurve_number = letters.csv\nsoil_group = B\n" EAST
     "soil_group = a\n",
     "curve_number",
     1,
     {100, 69, 30, 39}},
    {"[physics]\nrain = 10\n" EAST "rain = storm.csv\n", "rain", MM_PER_HOUR, {10, 10, 120, 120}},
};

START_TEST(later_sections_lie_over_earlier_ones) {
    write_files();
    write_text("storm.csv", "time (min),rain (mm)\n0,0\n1,2\n");
    swe_stepper *stepper = built(basin_case(layings[_i].sections));
    expect_row(stepper, layings[_i].field, layings[_i].unit, layings[_i].expected);
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(materials_need_no_roughness) {
    write_files();
    write_text("materials.csv", "class,curve number\n11,100\n21,70\n41,60\n81,65\n");
    swe_stepper *stepper = built(basin_case(COVER "roughness = 0.04\n"));
    expect_row(stepper, "curve_number", 1, (double[]){100, 70, 60, 65});
    expect_row(stepper, "roughness", 1, (double[]){0.04, 0.04, 0.04, 0.04});
    swe_stepper_release(stepper);
}
END_TEST

static const char *const slips[][2] = {
    {"[physics]\nlosses = curve-number\ncurve_number = 70\ninfiltration = 3\n",
     "line 4: physics.infiltration: the model"},
    {"[physics]\nlosses = curve-number\ncurve_number = 70\n" EAST "suction = 3\n",
     "region east.suction"},
    {"[physics]\ncurve_number = 70\ninitial_loss = 3\n", "several models"},
    {"[physics]\nlosses = green-ampt\nsuction = 70\ninfiltration = 3\n", "need 'moisture_deficit'"},
    {"[physics]\ninitial_loss = 10\n", "the continuing loss"},
    {"[physics]\nlosses = horton\n", "green-ampt"},
    {"[physics]\ncurve_number = 0\n", "above 0"},
    {"[physics]\ncurve_number = 101\n", "at most 100"},
    {"[physics]\nsuction = 70\ninfiltration = 3\nmoisture_deficit = 34\n", "no percentage"},
    {"[physics]\nland_cover = cover.asc\ncurve_number = groups.csv\n", "soil_group"},
    {"[physics]\nland_cover = cover.asc\ncurve_number = groups.csv\nsoil_group = 4\n",
     "the class '21'"},
    {"[physics]\nland_cover = cover.asc\ncurve_number = groups.csv\nsoil_group = 2\n",
     "soil group '2'"},
    {"[physics]\nsoil_group = B\n", "no table"},
    {"[physics]\nrain = 5\nrain_unit = in/h\n", "NetCDF"},
    {EAST "rain = radar.nc\n", "under [physics]"},
};

START_TEST(slips_are_refused) {
    write_files();
    swe_case *settings = basin_case(slips[_i][0]);
    ck_assert_int_ne(swe_case_build(settings, &(swe_stepper *){0}), SWE_OK);
    ck_assert_msg(strstr(swe_error_message(), slips[_i][1]), "%s", swe_error_message());
    swe_case_release(settings);
}
END_TEST

START_TEST(a_channel_takes_rain_by_region_but_no_soil) {
    write_text("canal.csv", "x,bed,width\n0,0,5\n100,0,5\n");
    swe_case *settings = NULL;
    OK(swe_case_read(
        write_text("case.ini",
                   "[mesh]\nchannel = canal.csv\ncells = 10\n[physics]\nroughness = 0.03\n"
                   "[region a]\nrange = 0 30\nrain = 360\n[run]\nend = 100\n"),
        &settings));
    swe_stepper *stepper = NULL;
    OK(swe_case_build(settings, &stepper));
    OK(swe_stepper_advance(stepper, 100));
    double volume = 0;
    OK(swe_stepper_get_total(stepper, "volume_end", &volume));
    ck_assert_double_eq_tol(volume, 1.5, 1e-12);
    OK(swe_case_set(settings, "physics.curve_number", "70"));
    REFUSED(swe_case_build(settings, &stepper), SWE_UNSUPPORTED, "wetted width");
    swe_stepper_release(stepper);
    swe_case_release(settings);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, materials_give_each_class_its_model);
    tcase_add_loop_test(tests, later_sections_lie_over_earlier_ones, 0, LENGTH(layings));
    tcase_add_test(tests, materials_need_no_roughness);
    tcase_add_loop_test(tests, slips_are_refused, 0, LENGTH(slips));
    tcase_add_test(tests, a_channel_takes_rain_by_region_but_no_soil);
}
