/* Shapes from vector files, and the items that [KIND @ATTRIBUTE] makes of their features. */
#include "layers.h"
#include "basin.h"
#include "formats/case/shapes.h"

/* The basin's columns. */
#define FIRST "polygon 0 0, 10 0, 10 20, 0 20"
#define SECOND "polygon 10 0, 20 0, 20 20, 10 20"
#define THIRD "polygon 20 0, 30 0, 30 20, 20 20"
#define FOURTH "polygon 30 0, 40 0, 40 20, 30 20"
#define AWAY "polygon 90 0, 99 0, 99 9, 90 9"

/* Both rows must have these values, from west to east. Releases the case. */
static void expect_columns(swe_case *settings, const char *field, const double *expected) {
    swe_stepper *stepper = built(with_layers(settings));
    const swe_state *state = swe_stepper_state(stepper);
    double values[CELLS];
    if (strcmp(field, "bed") == 0) OK(swe_mesh_get(swe_state_mesh(state), field, values, CELLS));
    else OK(swe_state_get(state, field, values, CELLS));
    for (size_t cell = 0; cell < CELLS; cell++)
        ck_assert_double_eq(values[cell], expected[cell % 4]);
    swe_stepper_release(stepper);
}

START_TEST(features_keep_their_shapes_and_values) {
    write_text("a.vec",
               "MOCK east|Name|n|N\nline 1001 2 7, 1003 4 8; 1005 6 9; 1007 8 1, 1009 9 2|a|1|2\n"
               "none|~|3|4\npoint 1002 3||5|6\n");
    swe_formats *formats = mock_formats();
    swe_features *features = NULL;
    OK(swe_features_read(formats, "a.vec", NULL, NULL, "home", &features));
    ck_assert_uint_eq(swe_features_count(features), 3);
    ck_assert_str_eq(swe_features_crs(features), "home");
    int32_t geometry = 0;
    const double *shape = NULL, *heights = NULL;
    size_t count = 0;
    OK(swe_features_get_shape(features, 0, &geometry, &shape, &count, &heights));
    ck_assert(geometry == SWE_LINES && count == 10); /* a part of one point is no line */
    ck_assert(shape[2] == 3 && shape[3] == 4 && isnan(shape[4]) && isnan(shape[5]) &&
              shape[8] == 9);
    ck_assert(heights[1] == 8 && heights[4] == 2);
    OK(swe_features_get_shape(features, 1, &geometry, NULL, &count, NULL));
    ck_assert(geometry == SWE_NO_GEOMETRY && count == 0);
    OK(swe_features_get_shape(features, 2, &geometry, &shape, NULL, &heights));
    ck_assert(geometry == SWE_POINTS && shape[0] == 2 && !heights);
    REFUSED(swe_features_get_shape(features, 3, NULL, NULL, NULL, NULL), SWE_INVALID, "index 3");

    const char *text = NULL;
    OK(swe_features_get_attribute(features, 0, "NAME", &text));
    ck_assert_str_eq(text, "a");
    OK(swe_features_get_attribute(features, 1, "N", &text));
    ck_assert_str_eq(text, "4");
    OK(swe_features_get_attribute(features, 1, "name", &text));
    ck_assert_ptr_null(text);
    REFUSED(swe_features_get_attribute(features, 0, "Nme", &text), SWE_UNKNOWN_NAME,
            "a.vec: unknown attribute 'Nme'; did you mean 'Name'? The choices are: Name, n, N");
    ck_assert_ptr_null(swe_features_attribute_name(features, 3));
    swe_features_release(features);

    REFUSED(swe_features_read(formats, "a.vec", NULL, "n = '9'", NULL, &features), SWE_BAD_FILE,
            "a.vec: no feature has n = '9'");
    REFUSED(swe_features_read(NULL, "a.vec", NULL, NULL, NULL, &features), SWE_UNSUPPORTED, "GDAL");
    REFUSED(swe_features_read(formats, "b.vec", NULL, NULL, NULL, &features), SWE_FILE_ERROR,
            "b.vec");
    write_text("b.vec", "MOCK east\npoint 1 1\npoint -5 1\n");
    REFUSED(swe_features_read(formats, "b.vec", NULL, NULL, "home", &features), SWE_BAD_FILE,
            "b.vec, feature 2: (-5, 1) cannot be brought");
    ck_assert_int_eq(layers_opened, layers_closed);
    swe_formats_release(formats);
}
END_TEST

/* Reads the region's `polygon` as if it had another key's name. */
static swe_status shape_as(const char *key, const char *sections, case_shape *shape) {
    swe_case *settings = with_layers(basin_case(sections));
    swe_mesh *plain = NULL;
    case_builder builder = {.settings = settings};
    OK(swe_mesh_read("bed.asc", &plain));
    OK(swe_mesh_copy_with_crs(plain, "home", &builder.mesh));
    case_entry entry = *swi_case_entry(settings, "region", "polygon");
    entry.key = key;
    const swe_status status = swi_case_shape(&builder, &entry, shape);
    swe_mesh_release(builder.mesh);
    swe_mesh_release(plain);
    swe_case_release(settings);
    return status;
}

START_TEST(a_key_gets_the_shape_that_it_asks_for) {
    write_text("a.vec",
               "MOCK east|k\npolygon 1000 0 1, 1009 0 2, 1009 9 3|a\nnone|a\n"
               "line 1001 1, 1002 2|b\npolygon 1000 0, 1005 0, 1005 5|a\npoint 1000 0|c\n");
    SCOPED_SHAPE(outlines);
    OK(shape_as("line", "[region a]\npolygon = a.vec\nwhere = k = 'a'", &outlines));
    ck_assert_uint_eq(outlines.count, 2 * (4 + 1 + 4));
    ck_assert(outlines.numbers[2] == 9 && outlines.numbers[6] == 0 && !outlines.crs);
    ck_assert(outlines.heights[2] == 3 && outlines.heights[3] == 1 && isnan(outlines.heights[5]));
    SCOPED_SHAPE(domain);
    OK(shape_as("domain", "[region a]\npolygon = a.vec\nwhere = k = 'a'", &domain));
    ck_assert(domain.count == 2 * (3 + 2 + 3) && domain.numbers[2] == 1009);
    ck_assert_str_eq(domain.crs, "east");
    SCOPED_SHAPE(wrong);
    REFUSED(shape_as("polygon", "[region a]\npolygon = a.vec", &wrong), SWE_BAD_FILE,
            "a.vec, feature 3: it is a line, but a 'polygon' needs polygons");
    REFUSED(shape_as("line", "[region a]\npolygon = a.vec\nwhere = k = 'c'", &wrong), SWE_BAD_FILE,
            "feature 1 of those with k = 'c': it is a point");
    REFUSED(shape_as("line", "[region a]\npolygon = 1 2", &wrong), SWE_BAD_FILE,
            "two or more points");
}
END_TEST

START_TEST(features_that_overlap_make_a_union) {
    write_text("a.vec", "MOCK \npolygon 0 0, 20 0, 20 20, 0 20\n" SECOND "\n"
                        "polygon 20 -30, 70 -30, 70 50, 20 50; 22 1, 29 1, 29 19, 22 19\n");
    expect_columns(basin_case("[region a]\npolygon = a.vec\nlevel = 1"), "depth",
                   (double[]){1, 1, 0, 1});
    write_text("a.vec", "MOCK \npolygon 0 0, 20 0, 20 20, 0 20\n" SECOND "\n");
    expect_columns(basin_case("[region a]\npolygon = a.vec\nraise = 1"), "bed",
                   (double[]){1, 1, 0, 0});
}
END_TEST

START_TEST(a_region_sets_the_bed) {
    expect_columns(basin_case("[region a]\npolygon = 0 0, 30 0, 30 20, 0 20\nraise = 1\n"
                              "[region b]\npolygon = 10 0, 40 0, 40 20, 10 20\nbed = -3\n"
                              "[region c]\npolygon = 20 0, 30 0, 30 20, 20 20\nraise = 1\n"),
                   "bed", (double[]){1, -3, -2, -3});
    write_text("design.asc", GRID_HEADER "1 2 3 4\n1 2 3 4\n");
    expect_columns(basin_case("[region a]\npolygon = 10 0, 30 0, 30 20, 10 20\nbed = design.asc"),
                   "bed", (double[]){0, 2, 3, 0});
    swe_case *settings = NULL;
    REFUSED(swe_case_read(write_text("a.ini", "[region a]\nbed = 1\nraise = 1\n"), &settings),
            SWE_BAD_FILE, "not both");
}
END_TEST

START_TEST(each_feature_makes_an_item) {
    write_text("deep.asc", GRID_HEADER "7 7 7 7\n7 7 7 7\n");
    write_text("a.vec", "MOCK |Name|H\n" FIRST "|a|1\n" SECOND "|b| 2.5 \n" AWAY "|c|~\n" FOURTH
                        "|d|deep.asc\n");
    const char *sections = "[region under]\ncircle = 20 10 99\ndepth = 9\n"
                           "[region @name]\npolygon = a.vec\ndepth = @h\n"
                           "[region over]\npolygon = 0 0, 10 0, 10 20, 0 20\ndepth = 4";
    const int before = layers_opened;
    expect_columns(basin_case(sections), "depth", (double[]){4, 2.5, 9, 7});
    ck_assert_int_eq(layers_opened, before + 1);

    swe_case *settings = with_layers(basin_case(sections));
    bool is_listed = false;
    const char *input = "";
    for (size_t k = 0; input; k++) {
        is_listed |= strcmp(input, "deep.asc") == 0;
        OK(swe_case_input_path(settings, k, &input));
    }
    ck_assert(is_listed);
    ck_assert_str_eq(swe_case_get(settings, "region @Name.depth"), "@h");
    OK(swe_case_set(settings, "region @name.level", "3"));
    OK(swe_case_set(settings, "region D.depth", "5"));
    expect_columns(settings, "depth", (double[]){4, 3, 9, 5});
    expect_columns(basin_case("[region b]\ndepth = 8\n[region @name]\npolygon = a.vec\ndepth = @h"),
                   "depth", (double[]){1, 8, 0, 7});
    expect_columns(basin_case("[region one]\npolygon = a.vec\nwhere = Name = 'b'\ndepth = @h"),
                   "depth", (double[]){0, 2.5, 0, 0});
}
END_TEST

START_TEST(a_raster_needs_to_cover_only_the_items_that_take_it) {
    write_text("design.asc", GRID_HEADER "1 -9999 -9999 4\n1 -9999 -9999 4\n");
    write_text("a.vec", "MOCK |Name\n" FIRST "|a\n" SECOND "|b\n" AWAY "|c\n" FOURTH "|d\n");
    expect_columns(
        basin_case("[region @Name]\npolygon = a.vec\nbed = design.asc\n[region b]\nraise = 2"),
        "bed", (double[]){1, 2, 0, 4});
    REFUSED(build_layers(basin_case("[region @Name]\npolygon = a.vec\nbed = design.asc"), NULL),
            SWE_BAD_FILE, "region @Name.bed: design.asc");
}
END_TEST

START_TEST(names_stay_apart_and_stay_text) {
    write_text("a.vec",
               "MOCK |Name|Q\n" FIRST "|=\"Rød\", å.1|1\n" SECOND "|=\"RØD\", Å.1|2\n" THIRD
               "|  |3\n" FOURTH "|~|4\n" FOURTH "|spring|5\n" FOURTH "|Gate #2\t]|6\n");
    swe_stepper *stepper =
        built(with_layers(basin_case("[region @Name]\npolygon = a.vec\ninflow = @Q\n[region "
                                     "spring]\ncircle = 5 5 1\ninflow = 7")));
    static const char *const accounts[] = {
        "inflow =\"Rød\", å.1", "inflow =\"RØD\", Å.1 (2)", "inflow region 3", "inflow region 4",
        "inflow spring (5)",    "inflow Gate #2 ]",         "inflow spring"};
    OK(swe_stepper_advance(stepper, 1));
    for (size_t k = 0; k < LENGTH(accounts); k++) {
        double volume = 0;
        OK(swe_stepper_get_account(stepper, accounts[k], &volume, &(double){0}));
        ck_assert_double_eq_tol(volume, (double)k + 1, 1e-12);
    }
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(a_condition_keeps_its_quotes) {
    swe_case *settings =
        basin_case("[region a]\nWhere = Name = 'Gate #2' # the second\n"
                   "[region b]\nwhere = \"A\" = \"B\"\n[region c]\nwhere = \"A = 'x'\"");
    ck_assert_str_eq(swe_case_get(settings, "region a.where"), "Name = 'Gate #2'");
    ck_assert_str_eq(swe_case_get(settings, "region b.where"), "\"A\" = \"B\"");
    ck_assert_str_eq(swe_case_get(settings, "region c.where"), "A = 'x'");
    swe_case_release(settings);
}
END_TEST

START_TEST(an_at_sign_is_plain_without_a_layer) {
    write_text("@h", GRID_HEADER "2 2 2 2\n2 2 2 2\n");
    write_text("a.vec", "MOCK |h\n" FOURTH "|1\n");
    expect_columns(basin_case("[region @home]\npolygon = 0 0, 1.e1 0, 10 20, 0 20\ndepth = @h\n"
                              "[region b]\npolygon = a.vec\ndepth = @h"),
                   "depth", (double[]){2, 0, 0, 2});
}
END_TEST

static const char *const faults[][2] = {
    {"[region @Nam]\npolygon = a.vec\nlevel = 1", "region @Nam: a.vec: unknown attribute 'Nam'"},
    {"[region @Name]\npolygon = a.vec\nlevel = @Z", "The choices are: Name, H"},
    {"[region @Name]\npolygon = a.vec\nlevel = @H\nroughness = 0.1",
     "region b.level: a.vec, feature 2: '2 m' is not"},
    {"[region @Name]\npolygon = a.vec\nwhere = Name = 'c'\nlevel = @H", "it sets nothing"},
    {"[region @Name]\npolygon = a.vec\ninflow = 1", "feature 4: the region holds no cell"},
    {"[region @Name]\npolygon = a.vec\nwhere = Name = 'd'\nlevel = 1", "nor any other region"},
    {"[region all]\npolygon = a.vec\nlevel = @H", "has 4 features; name it after one"},
    {"[region @Name]\npolygon = b.vec\nlevel = 1", "feature 1: 'b.vec' gives it no geometry"},
    {"[region a]\ncircle = 5 5 5\nwhere = H = '1'\nlevel = 1", "region a.where: it picks from"},
    {"[region a]\npolygon = c.vec\nlevel = 1", "cannot open c.vec"},
    {"[output]\ngauges = a.vec", "a.vec, feature 1: it has a polygon, but a gauge needs one point"},
    {"[output]\ngauges = b.vec\nwhere = Name = 'p'",
     "feature 2 of those with Name = 'p': the gauge 'p' exists"},
    {"[output]\ngauges = b.vec\nwhere = Name = ''", "the gauge has no name"},
    {"[output]\ngauges = b.vec\nwhere = Name = 'far'", "lies outside the mesh"},
};

START_TEST(faults_name_the_file_and_the_feature) {
    write_text("a.vec",
               "MOCK |Name|H\n" FIRST "|a|1\n" SECOND "|b|2 m\n" THIRD "|c|~\n" AWAY "|d|1\n");
    write_text("b.vec",
               "MOCK |Name\nnone|a\npoint 5 5|p\npoint 6 6|p\npoint 7 7|~\npoint 99 9|far\n");
    ck_assert_int_ne(build_layers(basin_case(faults[_i][0]), NULL), SWE_OK);
    ck_assert_msg(strstr(swe_error_message(), faults[_i][1]), "%s", swe_error_message());
}
END_TEST

START_TEST(layers_that_leave_the_water_in_doubt_are_refused) {
    write_text("a.vec", "MOCK |Name|Q\n" FIRST "|In|2\n" SECOND "|in|3\n");
    OK(build_layers(basin_case("[region @Name]\npolygon = a.vec\ninflow = @Q"), NULL));
    REFUSED(build_layers(basin_case("[region @Name]\npolygon = a.vec\ninflow = 2"), NULL),
            SWE_BAD_FILE, "each would bring in all of '2'");
    write_text("feet.vec", "MOCK PROJCS[\"a\",UNIT[\"Foot_US\",0.3048006]]|Name\n" FIRST "|a\n");
    REFUSED(build_layers(basin_case("[region a]\npolygon = feet.vec\ndepth = 1"), NULL),
            SWE_BAD_FILE, "the terrain states no coordinate system");
    swe_case *clipped = basin_case("");
    OK(swe_case_set(clipped, "mesh.domain", "feet.vec"));
    REFUSED(build_layers(clipped, NULL), SWE_BAD_FILE, "the terrain states no coordinate system");
}
END_TEST

START_TEST(gauges_may_be_points) {
    write_text("points.vec", "MOCK |id|NAME\npoint 5 5|1|Mill, upper\npoint 35 15 9|2|Ford\n");
    write_text("table.vec", "name,x,y\nMill,5,5\nFord,35,15\n");
    swe_stepper *stepper = built(with_layers(
        basin_case(_i ? "[output]\ngauges = table.vec" : "[output]\ngauges = points.vec")));
    ck_assert_str_eq(swe_stepper_gauge_name(stepper, 0), _i ? "Mill" : "Mill, upper");
    size_t cell = 0;
    OK(swe_stepper_get_gauge_cell(stepper, "Ford", &cell));
    ck_assert_uint_eq(cell, 7);
    swe_stepper_release(stepper);
}
END_TEST

#define SHED "polygon 5.6 5, 6.4 5, 6.4 11, 5.6 11\n"
#define HOUSE "polygon 20 20, 24 20, 24 24, 20 24\n"
#define SQUARE "polygon 2 2, 28 2, 28 28, 2 28; "

/* On cells of 1 m. */
static const struct {
    const char *features, *change, *words;
} walls[] = {
    {SHED, "raise = 1", "holds no cell"},
    {SHED HOUSE, "raise = 1", NULL},
    {HOUSE "polygon 5.6 0, 6.4 0, 6.4 30, 5.6 30\n", "raise = 1", "raises leave a gap near (5.6"},
    {SQUARE "3.5 3.6, 26.4 3.6, 26.4 26.4, 3.5 26.4\n", "raise = 1", NULL},
    {SQUARE "2.4 3.6, 26.4 3.6, 26.4 26.4, 2.4 26.4\n", "bed = 1", "raises leave a gap"},
    {HOUSE SQUARE "2.4 3.6, 26.4 3.6, 26.4 26.4, 2.4 26.4\n", "raise = 1", "raises leave a gap"},
    {"polygon 0 -0.5, 30 29.5, 30 30.5, 0 0.5\n", "bed = 1", NULL},
    {"polygon 0 -0.5, 30 29.5, 30 30.5, 0 0.5\n", "bed = -1", "lowers leave a gap"},
};

START_TEST(a_wall_from_a_file_may_not_leak) {
    char text[4096] = "ncols 30\nnrows 30\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
    for (size_t k = 0, used = strlen(text); k < 900; k++) memcpy(text + used + 2 * k, "0 ", 3);
    write_text("fine.asc", text);
    (void)snprintf(text, sizeof text, "MOCK \n%s", walls[_i].features);
    write_text("a.vec", text);
    (void)snprintf(text, sizeof text, "[region a]\npolygon = a.vec\n%s", walls[_i].change);
    swe_case *settings = basin_case(text);
    OK(swe_case_set(settings, "mesh.raster", "fine.asc"));
    if (walls[_i].words) REFUSED(build_layers(settings, NULL), SWE_BAD_FILE, walls[_i].words);
    else OK(build_layers(settings, NULL));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, layers_that_leave_the_water_in_doubt_are_refused);
    use_scratch_folders(tests);
    tcase_add_test(tests, features_keep_their_shapes_and_values);
    tcase_add_test(tests, a_key_gets_the_shape_that_it_asks_for);
    tcase_add_test(tests, features_that_overlap_make_a_union);
    tcase_add_test(tests, a_region_sets_the_bed);
    tcase_add_test(tests, each_feature_makes_an_item);
    tcase_add_test(tests, a_raster_needs_to_cover_only_the_items_that_take_it);
    tcase_add_test(tests, names_stay_apart_and_stay_text);
    tcase_add_test(tests, a_condition_keeps_its_quotes);
    tcase_add_test(tests, an_at_sign_is_plain_without_a_layer);
    tcase_add_loop_test(tests, faults_name_the_file_and_the_feature, 0, LENGTH(faults));
    tcase_add_loop_test(tests, gauges_may_be_points, 0, 2);
    tcase_add_loop_test(tests, a_wall_from_a_file_may_not_leak, 0, LENGTH(walls));
}
