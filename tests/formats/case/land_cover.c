/* Land cover and its table of materials, in the API and in a case. */
#include "basin.h"
#include "layers.h"

#define ZONES                                                                                      \
    "MOCK |Use|Code\npolygon 0 0, 30 0, 30 20, 0 20|Forêt|1\n"                                    \
    "polygon 10 0, 20 0, 20 20, 10 20|class 2|2.0\npolygon 0 0, 40 0, 40 20, 0 20|~|~\n"           \
    "polygon 90 0, 99 0, 99 9|sea|99\n"
#define BY_CODE                                                                                    \
    "[physics]\nland_cover = zones.vec\nland_cover_attribute = code\nmaterials = m.csv\n"

static void write_inputs(const char *materials) {
    write_text("zones.vec", ZONES);
    write_text("classes.asc", GRID_HEADER "1 2 1 -9999\n1 2 1 -9999\n");
    /* On a finer grid, where the first class has most of the first and third columns. */
    write_text("fine.asc", "ncols 9\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 3.3333333333\ndy 20\n"
                           "1 2 1 2 2 1 1 3 1\n");
    write_text("m.csv", materials ? materials : "class,roughness\n1,0.1\n2,0.02\n3,0.03\n");
}

static swe_status read_cover(swe_land_cover cover, const char *column, double *values) {
    swe_formats *formats = mock_formats();
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_raster(4, 2, 10, 10, 0, 0, (double[CELLS]){0},
                              (uint8_t[]){1, 1, 1, 1, 1, 1, 1, 0}, CELLS, &mesh));
    cover.size = sizeof cover;
    cover.materials = "m.csv";
    const swe_status status = swe_land_cover_read(formats, &cover, mesh, column, values, CELLS);
    swe_mesh_release(mesh);
    swe_formats_release(formats);
    return status;
}

static const struct {
    const char *materials, *path, *attribute, *fill;
} covers[] = {
    {NULL, "zones.vec", "Code", "3.0"},
    {NULL, "classes.asc", NULL, "3"},
    {NULL, "fine.asc", NULL, "3"},
    {"Roughness by land use\nn;Class\n0,1;FORÊT\n0,02;Class 2\n0,03;grass\n;sea\n", "zones.vec",
     "use", "Grass"},
    {"map,description,landuse,N\n1,a,1,0.1\n2,b,2,0.02\n3,c,3,0.03\n0,No data,0,-999\n",
     "classes.asc", NULL, "3"},
    {"id,CODE,manning\n7,01,0.1\n8,2.0,0.02\n9,3,0.03\n9,3,0.03\n", "zones.vec", "code", "3"},
    {"zone,n\n0,N/A\n1,0.1\n2,0.02\n3,0.03\n", "classes.asc", NULL, "3"},
};

START_TEST(each_cell_gets_the_value_of_its_class) {
    write_inputs(covers[_i].materials);
    double values[CELLS];
    OK(read_cover((swe_land_cover){.path = covers[_i].path,
                                   .attribute = covers[_i].attribute,
                                   .default_class = covers[_i].fill},
                  "roughness", values));
    const double expected[CELLS] = {0.1, 0.02, 0.1, 0.03, 0.1, 0.02, 0.1, 0};
    ck_assert_mem_eq(values, expected, sizeof values);
}
END_TEST

START_TEST(other_columns_come_in_si_units) {
    write_inputs("class,roughness,infiltration\n1,0.1,36\n2,0.02,0\n");
    double values[CELLS] = {-1};
    swe_land_cover cover = {.path = "zones.vec", .attribute = "code"};
    REFUSED(read_cover(cover, "infiltration", values), SWE_BAD_FILE, "gives no class to cell 3");
    ck_assert_double_eq(values[0], -1);
    cover.default_class = "2";
    OK(read_cover(cover, "infiltration", values));
    ck_assert_double_eq_tol(values[0], 1e-5, 1e-20);
    REFUSED(read_cover(cover, "colour", values), SWE_UNKNOWN_NAME, "colour");
}
END_TEST

static const struct {
    const char *sections;
    double expected[4];
} layerings[] = {
    {BY_CODE "default_class = 3", {0.1, 0.02, 0.1, 0.03}},
    {BY_CODE "roughness = 0.05", {0.1, 0.02, 0.1, 0.05}},
    {BY_CODE "roughness = 0.05\nwhere = Use = 'class 2'", {0.05, 0.02, 0.05, 0.05}},
    {BY_CODE "[region a]\npolygon = 20 0, 40 0, 40 20, 20 20\nroughness = 0.07",
     {0.1, 0.02, 0.07, 0.07}},
    {"[physics]\nroughness = 0.05\nmaterials = m.csv\n[region a]\npolygon = 10 0, 40 0, 40 20, 10 "
     "20\n"
     "land_cover = classes.asc",
     {0.05, 0.02, 0.1, 0.05}},
};

START_TEST(regions_cover_land_cover_which_covers_roughness) {
    write_inputs(NULL);
    swe_stepper *stepper = built(with_layers(basin_case(layerings[_i].sections)));
    double values[CELLS];
    OK(swe_stepper_get_field(stepper, "roughness", values, CELLS));
    for (size_t cell = 0; cell < CELLS; cell++)
        ck_assert_double_eq(values[cell], layerings[_i].expected[cell % 4]);
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(the_regions_of_a_layer_share_one_reading_of_their_land_cover) {
    write_inputs(NULL);
    write_text("other.csv", "class,roughness\n1,0.2\n");
    write_text("lots.vec", "MOCK |Name|Table\npolygon 0 0, 10 0, 10 20, 0 20|a|other.csv\n"
                           "polygon 10 0, 20 0, 20 20, 10 20|b|m.csv\n"
                           "polygon 20 0, 40 0, 40 20, 20 20|c|m.csv\n");
    const int before = layers_opened;
    swe_stepper *stepper = built(with_layers(
        basin_case("[region @Name]\npolygon = lots.vec\nland_cover = zones.vec\n"
                   "land_cover_attribute = code\nmaterials = @Table\ndefault_class = 1\n"
                   "[region c]\ndefault_class = 3\n")));
    ck_assert_int_eq(layers_opened, before + 2);
    double values[CELLS];
    OK(swe_stepper_get_field(stepper, "roughness", values, CELLS));
    ck_assert_mem_eq(values, ((double[]){0.2, 0.02, 0.1, 0.03}), 4 * sizeof *values);
    swe_stepper_release(stepper);
}
END_TEST

static const char *const faults[][3] = {
    {NULL, BY_CODE, "'zones.vec' leaves 2 of the cells without a class"},
    {NULL, BY_CODE "default_class = 4", "lacks the default class '4'. Its classes are: 1, 2, 3"},
    {NULL, BY_CODE "default_class = 3\nwhere = Use = 'sea'",
     "zones.vec: it does not overlap the model"},
    {"class,n\n3,0.1\n4,0.1\n", BY_CODE "default_class = 3",
     "m.csv: it lacks the classes 1, 2, which zones.vec has. Its classes are: 3, 4"},
    {"class,n\n1,0.1\n2,-999\n", BY_CODE "default_class = 1",
     "the class '2' is in the model, but has no roughness"},
    {"class,n\n1,0.1\n2,0.1\n1.0,0.2\n", BY_CODE, "the class '1' has another roughness on line 2"},
    {"map,landuse,n\n1,2,0.1\n2,1,0.2\n", BY_CODE, "both 'map' and 'landuse' could be the class"},
    {"class,n\n1,0.1\n2,35\n", BY_CODE "default_class = 1",
     "physics.materials: m.csv: 35, in cell 1"},
    {"class,k\n1,30\n", BY_CODE, "no header names a 'roughness' column"},
    {NULL, "[physics]\nland_cover = zones.vec\nmaterials = m.csv",
     "'land_cover_attribute'. They have: Use, Code"},
    {NULL, "[physics]\nland_cover = zones.vec\nmaterials = m.csv\nland_cover_attribute = kind",
     "zones.vec: unknown attribute 'kind'"},
    {NULL, "[physics]\nland_cover = classes.asc", "it needs 'materials'"},
    {NULL, "[physics]\nroughness = 0.03\nmaterials = m.csv", "there is no 'land_cover' for it"},
};

START_TEST(faults_are_named) {
    write_inputs(faults[_i][0]);
    ck_assert_int_ne(build_layers(basin_case(faults[_i][1]), NULL), SWE_OK);
    ck_assert_msg(strstr(swe_error_message(), faults[_i][2]), "%s", swe_error_message());
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, each_cell_gets_the_value_of_its_class, 0, LENGTH(covers));
    tcase_add_test(tests, other_columns_come_in_si_units);
    tcase_add_loop_test(tests, regions_cover_land_cover_which_covers_roughness, 0,
                        LENGTH(layerings));
    tcase_add_test(tests, the_regions_of_a_layer_share_one_reading_of_their_land_cover);
    tcase_add_loop_test(tests, faults_are_named, 0, LENGTH(faults));
}
