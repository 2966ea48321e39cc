#include "river.h"

#define POINTS "chainage,station,elevation\n"
#define OF_SECTIONS "[mesh]\nsections = data"
#define OF_CHANNEL "[mesh]\nchannel = data"
#define OF_FACES "[mesh]\nchannel = canal.csv\nfaces = data"
#define WEIR "[structure w]\ntype = weir\ncrest = 1\nwidth = 2\n"

/* `file` is the content of the file "data". */
typedef struct {
    const char *sections, *words, *file;
} fault;

static const fault bad_values[] = {
    {OF_SECTIONS, "line 2: mesh.sections: data, line 4: the section at chainage 5 is out of order",
     POINTS "9,0,1\n9,1,0\n5,0,1\n5,1,0"},
    {OF_SECTIONS, "data, line 4: the section at chainage 5 has one point",
     POINTS "0,0,1\n0,1,0\n5,0,1\n9,0,1\n9,1,0"},
    {OF_SECTIONS, "data, line 4: the section at chainage 5 has no width",
     POINTS "0,0,1\n0,1,0\n5,0,1\n5,0,0"},
    {OF_SECTIONS, "data, line 3: in the section at chainage 0, station 1 follows 2",
     POINTS "0,2,1\n0,1,0\n5,0,1\n5,1,0"},
    {OF_SECTIONS, "needs two or more sections", POINTS "0,0,1\n0,1,0"},
    {OF_SECTIONS, "data, line 4: in the section at chainage 5, the point needs a Manning value",
     "chainage,station,elevation,n\n0,0,1,0.03\n0,1,0,0\n5,0,1,\n5,1,0,0.03"},
    {OF_SECTIONS, "data, line 3: the zone 'bank' is neither",
     "chainage,station,elevation,zone\n0,0,1,\n0,1,0,bank\n5,0,1,\n5,1,0,"},
    {OF_SECTIONS, "data, line 2: the mark 'artifical' is not",
     "chainage,station,elevation,mark\n0,0,1,artifical\n0,1,0,\n5,0,1,\n5,1,0,"},
    {OF_SECTIONS, "data, line 2: no wall starts at this point",
     "chainage,station,elevation,mark\n0,0,1,artificial\n0,9,0,\n5,0,1,\n5,1,0,"},
    {OF_SECTIONS, "data, line 4: no wall starts at this point",
     "chainage,station,elevation,mark\n0,0,0,\n0,9,0,\n0,9,2,artificial\n5,0,1,\n5,1,0,"},
    {OF_SECTIONS, "data, line 2: 35 is no Manning value",
     "chainage,station,elevation,n\n0,0,1,35\n0,1,0,\n5,0,1,35\n5,1,0,"},
    {OF_FACES, "data, line 2: '#REF!' in column 'x'", "x\n#REF!\n5\n9"},
    {CANAL "[output]\ngauges = data", "line 2: there is no value", "name,x\nlost,\nfound,1"},
    {OF_CHANNEL, "data, line 3: the row is out of order", "x,bed\n9,0\n5,0"},
    {OF_CHANNEL, "rows at two or more values of x", "x,bed\n9,0\n9,1"},
    {OF_CHANNEL, "data, line 3: the channel has neither a width", "x,bed,width\n0,0,1\n5,0,0"},
    {OF_CHANNEL, "data, line 2: the width is negative", "x,bed,width\n0,0,-1\n5,0,1"},
    {OF_CHANNEL, "there is no 'width' column", "x,bed,side_slope\n0,0,1\n5,0,1"},
    {OF_FACES, "line 3: mesh.faces: data, line 4: the faces must rise", "x\n0\n5\n5"},
    {OF_FACES, "line 3: mesh.faces: face 2, at 101, lies outside the reach", "x\n0\n101"},
    {OF_FACES, "two or more faces", "x\n0"},
    {CANAL "faces = data", "line 4: give 'faces' or 'cells' (line 3), not both", ""},
    {"[mesh]\nchannel = canal.csv\ncells = 2.5", "line 3: mesh.cells: it must be a whole", ""},
    {"[mesh]\nchannel = canal.csv\ncells = 1e30",
     "line 1: mesh: it brings the cells to 1e+30, but the limit is", ""},
    {"[mesh]\nraster = data\ncells = 4", "line 3: mesh.cells: it is for channels", ""},
    {SURVEYED "[physics]\nfriction = chezy", "the law 'chezy' needs a 'roughness'", ""},
    {CANAL "[physics]\nfriction = manning", "the law 'manning' needs a 'roughness'", ""},

    {CANAL "[initial]\nlevel = data", "data, line 3: x must not fall", "x,level\n9,0\n5,0"},
    {CANAL "[initial]\nlevel = data", "lie outside the reach", "x,level\n200,0\n300,0"},
    {CANAL "[initial]\ndepth = data", "data, line 2: the depth is negative", "x,h\n0,-1"},
    {CANAL "[initial]\nsteady = maybe", "line 5: initial.steady: 'maybe' is neither", ""},
    {CANAL "[region a]\ncircle = 0 0 99\nlevel = 1", "takes a 'range' instead", ""},
    {CANAL "[region a]\nlevel = 1", "it needs a 'range' or a 'reach'", ""},
    {CANAL "[region a]\nrange = 200 300\ninflow = 1", "region a.range: the region holds no", ""},
    {CANAL "[boundary a]\nside = upstream\nrange = 0 1", "only a raster's sides", ""},
    {CANAL "[output]\ngauges = data", "data, line 2: gauge 'far'", "name,x\nfar,101"},

    {NETWORK "[reach stray]\nchannel = canal.csv\nfrom = bnd\nto = sea",
     "line 11: reach stray: reach 'stray', from 'bnd' to 'sea', is not connected", ""},
    {NETWORK "[reach a]\nchannel = canal.csv\nfrom = bend", "line 11: reach a: it needs the", ""},
    {NETWORK "[reach a]\nfrom = bend\nto = sea", "line 11: reach a: it needs a 'channel'", ""},
    {NETWORK "[mesh]\ncells = 9", "line 12: mesh.cells: beside [reach NAME]", ""},
    {NETWORK "[region a]\nrange = 0 50\nlevel = 1", "in a network it needs a 'reach'", ""},
    {NETWORK "[initial]\nlevel = data", "there is no 'reach' column", "x,level\n0,1"},
    {NETWORK "[initial]\nlevel = data", "no row for reach 'Lower'", "reach,x,level\nupper,0,1"},
    {NETWORK "[output]\ngauges = data", "data, line 2: unknown reach 'Lowr'; did you mean 'Lower'",
     "name,reach,x\na,Lowr,1"},

    {CANAL WEIR "x = 101", "line 8: structure w.x: structure 'w': the chainage 101", ""},
    {CANAL WEIR, "line 4: structure w: it needs a 'type', and its chainage", ""},
    {NETWORK WEIR "x = 50", "line 11: structure w: in a network it needs a 'reach'", ""},
    {CANAL WEIR "x = 50\ncoefficient = -1", "line 9: structure w.coefficient: it must not be", ""},
    {CANAL WEIR "x = 50\n[structure p]\ntype = pump\nx = 51", "fall on the same face", ""},
    {CANAL "[structure w]\ntype = weir\nx = 50\nwidth = 2",
     "line 5: structure w.type: a weir needs its 'crest'", ""},
};

static const fault unknown_names[] = {
    {SURVEYED "[physics]\nconveyance = debort", "line 5: physics.conveyance: unknown", ""},
    {CANAL "[boundary upsteam]", "did you mean 'upstream'?", ""},
    {NETWORK "[boundary bend]", "line 11: boundary bend: unknown boundary 'bend'", ""},
    {NETWORK "[region a]\nreach = Uper\nlevel = 1", "did you mean 'Upper'?", ""},
    {CANAL "[structure w]\ntype = wier\nx = 50", "line 5: structure w.type: unknown", ""},
    {CANAL WEIR "x = 50\nopening = 1", "line 9: structure w.opening: ", ""},
};

static void expect_refusal(fault given, swe_status status) {
    write_text("data", given.file);
    swe_stepper *stepper = NULL;
    REFUSED(build_river(given.sections, &stepper), status, given.words);
    ck_assert_ptr_null(stepper);
}

START_TEST(a_bad_value_is_refused_with_its_place) { expect_refusal(bad_values[_i], SWE_BAD_FILE); }
END_TEST

START_TEST(an_unknown_name_is_refused_with_its_place) {
    expect_refusal(unknown_names[_i], SWE_UNKNOWN_NAME);
}
END_TEST

START_TEST(a_steady_start_that_cannot_be_names_its_line) {
    expect_refusal((fault){CANAL "[initial]\nsteady = yes\n"
                                 "[boundary upstream]\ntype = discharge\nvalue = 1",
                           "line 5: initial.steady: there is no steady flow", ""},
                   SWE_UNSTABLE);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_bad_value_is_refused_with_its_place, 0, LENGTH(bad_values));
    tcase_add_loop_test(tests, an_unknown_name_is_refused_with_its_place, 0, LENGTH(unknown_names));
    tcase_add_test(tests, a_steady_start_that_cannot_be_names_its_line);
}
