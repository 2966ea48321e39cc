/* Cases that would run, but not as their authors meant; and their like that are meant. */
#include "support/files.h"

#include <stdio.h>

#define GRID "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n"

/* Each takes two lines. */
#define FLAT "[mesh]\nraster = flat.asc\n"
#define HILL "[mesh]\nraster = hill.asc\n"
#define CANAL "[mesh]\nchannel = canal.csv\n"
#define OWN(key) "[mesh]\n" key " = data\n"

#define START "[run]\nend = 60\nstart = 2024-01-31 06:00\n"
#define TIDE "[boundary west]\ntype = level\nvalue = data\n"
#define RATING "type = rating\nvalue = data\n"
#define SECTIONS(column, value)                                                                    \
    "chainage,station,elevation," column "\n0,-999,1," value "\n0,0,0," value "\n0,9,1," value     \
    "\n50,0,1," value "\n50,5,0," value "\n50,9,1," value

typedef struct {
    const char *text, *data, *words;
} slip;

static swe_status build(const slip *s, swe_stepper **stepper) {
    char text[1024];
    (void)snprintf(text, sizeof text, "%s\n%s", s->text,
                   strstr(s->text, "[run]") ? "" : "[run]\nend = 60\n");
    write_text("flat.asc", GRID "5 5 5\n5 5 5\n");
    write_text("hill.asc", GRID "9 8 7\n6 5 4\n");
    write_text("canal.csv", "x,bed,width\n0,5.1,2\n100,5,2\n");
    write_text("data", s->data);
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("case.ini", text), &settings));
    const swe_status status = swe_case_build(settings, stepper);
    swe_case_release(settings);
    return status;
}

static const slip slips[] = {
    {OWN("sections"), SECTIONS("n", "0.03") "\n50,12,-999,0.03", "data, line 8: '-999' in column"},
    {OWN("channel"), "x,bed\n0,2\n50,-9999\n90,1", "data, line 3: '-9999' in column 'bed'"},
    {HILL "[initial]\nlevel = data", GRID "12 12 12\n12 -999 12", "row 2, column 2 holds -999"},
    {FLAT "[initial]\nvelocity_x = data", GRID "1 1 1\n1 -999 1", "row 2, column 2 holds -999"},

    {FLAT "[physics]\nrain = data", "time,rain\n0,5\n30,5",
     "line 4: physics.rain: data, line 3: the table ends at 30 s while it still rains"},
    {FLAT "[physics]\nrain = data", "time,rain\n30,5\n90,5", "line 2: the table begins at 30 s"},
    {FLAT START TIDE, "time,level\n2023-01-31 06:00,6\n2023-02-01 06:00,7",
     "data, line 3: the series ends before the run starts"},
    {FLAT START TIDE, "time,level\n2024-01-30 06:00,6\n2024-01-31 06:00,7", "misses the whole run"},
    {FLAT START "[physics]\nrain = data", "time,rain (mm)\n2024-02-01,0\n2024-02-02,7",
     "data, line 2: the series begins only after the run's end"},
    {FLAT TIDE, "time (s),level\n1700000000,6\n1700000060,7", "count its times from the start"},

    {OWN("sections"), SECTIONS("Kst", "30"), "line 2: mesh.sections: 'data' has no column named"},
    {"[reach a]\nsections = data\nfrom = b\nto = c", SECTIONS("note", ""), "'friction = none'"},
    {OWN("channel"), "x,bed,manning\n0,1,0.03\n90,0,0.03", "'data' has a column of roughness"},
    {HILL "[physics]\nrain = 50", "", "line 4: physics.rain: it falls on sloping ground"},
    {CANAL "[physics]\nrain = 50\n[initial]\ndepth = 0.001", "", "falls on sloping ground"},
    {FLAT "[physics]\nroughness = 30", "", "line 4: physics.roughness: 30, in cell 0"},
    {FLAT "[physics]\nroughness = 8", "", "For a Strickler value K, give 1/K"},
    {FLAT "[physics]\nroughness = data", GRID "0.03 0.03 255\n0.03 0.03 0.03", "data: 255, in"},
    {FLAT "[physics]\nroughness = data", GRID "1 1 2\n3 1 2", "is no Manning value"},
    {FLAT "[physics]\nroughness = 0.03\n[region a]\ncircle = 5 5 1\nroughness = 25", "",
     "line 7: region a.roughness: 25, in cell 0"},
    {OWN("sections"), SECTIONS("manning", "9"), "mesh.sections: data: 9, in"},
    {FLAT "[physics]\nfriction = chezy\nroughness = 0.03", "", "is no Chezy value"},

    {CANAL "[boundary downstream]\n" RATING, "level,flow\n0,0\n2,9",
     "data, line 3: the highest level, 2 m, is not above the boundary's lowest bed"},
    {HILL "[boundary out]\nside = east\nrange = 10 20\n" RATING, "level,flow\n4,0\n6,9", "at 7 m"},
};

START_TEST(a_slip_is_refused_with_its_place_and_cure) {
    swe_stepper *stepper = NULL;
    REFUSED(build(&slips[_i], &stepper), SWE_BAD_FILE, slips[_i].words);
}
END_TEST

static const slip meant[] = {
    {OWN("channel"), "x,bed\n-999,-999\n0,-999", ""},
    {FLAT "[initial]\nlevel = data", GRID "12 -999 -999\n12 -999 -999", ""},
    {HILL "[initial]\nlevel = data", GRID "-999 -999 -999\n6.5 6.5 6.5", ""},
    {FLAT "[physics]\nrain = data", "time,rain\n0,5\n60,5", ""},
    {FLAT "[physics]\nrain = data", "time,rain\n10,0\n10,5\n30,5\n30,0", ""},
    {FLAT START TIDE, "time,level\n2024-01-30 06:00,6\n2024-02-01 06:00,7", ""},
    {FLAT TIDE, "time,level\n3600,6\n7200,7", ""},
    {OWN("sections") "[physics]\nfriction = none", SECTIONS("note", ""), ""},
    {OWN("sections") "[physics]\nroughness = 0.03", SECTIONS("Kst", "30"), ""},
    {OWN("channel") "[physics]\nroughness = data", "x,bed,manning\n0,1,0.03\n90,0,0.03", ""},
    {HILL "[initial]\ndepth = 1", "", ""},
    {HILL "[physics]\nrain = 0", "", ""},
    {HILL "[physics]\nrain = 50\nfriction = none", "", ""},
    {HILL "[physics]\nrain = 50\n[initial]\nlevel = 10", "", ""},
    {FLAT "[physics]\nroughness = data", GRID "10 10 10\n10 10 0.03", ""},
    {FLAT "[physics]\nroughness = 0.8", "", ""},
    {FLAT "[physics]\nfriction = chezy\nroughness = 30", "", ""},
    {FLAT "[physics]\nfriction = darcy-weisbach\nroughness = 30", "", ""},
    {HILL "[boundary east]\n" RATING, "level,flow\n4,0\n6,9", ""},
};

START_TEST(what_is_meant_is_built) {
    swe_stepper *stepper = NULL;
    OK(build(&meant[_i], &stepper));
    swe_stepper_release(stepper);
}
END_TEST

/* Each gives 3 mm within the run. */
static const slip storms[] = {
    {FLAT "[physics]\nrain = data", "time,cumulative rain (mm)\n0,0\n10,1\n20,3", ""},
    {FLAT "[physics]\nrain = data", "time,rain (mm)\n40,2\n80,2", ""},
    {FLAT START "[physics]\nrain = data",
     "time,rain (mm)\n2024-01-31 06:00:20,1\n2024-01-31 06:00:40,2", ""},
    {FLAT START "[physics]\nrain = data", "time,rain (mm)\n2024-01-31 06:00,9\n2024-01-31 06:02,6",
     ""},
};

START_TEST(depths_of_rain_fall_once) {
    swe_stepper *stepper = NULL;
    double in = 0, out = 0;
    OK(build(&storms[_i], &stepper));
    OK(swe_stepper_advance(stepper, 60));
    OK(swe_stepper_get_account(stepper, "rain", &in, &out));
    ck_assert_double_eq_tol(in, 0.003 * 600, 1e-12);
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(a_host_may_block_or_damp_cells_but_not_give_strickler_values) {
    swe_stepper *stepper = NULL;
    OK(build(&(slip){FLAT, "", ""}, &stepper));
    OK(swe_stepper_set_field(stepper, "roughness", (double[]){1e3, 1e3, 0.03, 1, 1, 1}, 6));
    OK(swe_stepper_set_field(stepper, "roughness", &(double){5}, 1));
    REFUSED(swe_stepper_set_field(stepper, "roughness", (double[]){8, 30, 30, 8, 8, 8}, 6),
            SWE_INVALID, "the roughness 30, in cell 1");
    double kept[6];
    OK(swe_stepper_get_field(stepper, "roughness", kept, 6));
    ck_assert_double_eq(kept[1], 5);
    swe_stepper_release(stepper);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_slip_is_refused_with_its_place_and_cure, 0, LENGTH(slips));
    tcase_add_loop_test(tests, what_is_meant_is_built, 0, LENGTH(meant));
    tcase_add_loop_test(tests, depths_of_rain_fall_once, 0, LENGTH(storms));
    tcase_add_test(tests, a_host_may_block_or_damp_cells_but_not_give_strickler_values);
}
