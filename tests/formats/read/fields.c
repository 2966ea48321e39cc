/* Fields from rasters on other grids, in the API and in a case. */
#include "core/letters.h"
#include "formats/read/rasters.h"
#include "formats/view.h"

#include <stdio.h>

static double level_ground(double x, double y) { return 0 * x * y; }
static double rough(double x, double y) { return 5 + sin(x * 1.3) * cos(y / 2); }
static double square(double x, double y) { return x > 12 && x < 26 && y > 8 && y < 22 ? 3 : 0; }
static double two_classes(double x, double y) { return x + 0 * y < 24 ? 0.02 : 0.1; }
static double pond(double x, double y) { return x + 0 * y < 24 ? 2 : NAN; }
static double gappy(double x, double y) { return x == 13 && y == 17 ? -9999 : 1; }

static swe_mesh *make_raster(double degrees) {
    SCOPED_MESH *upright = NULL;
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_raster(8, 6, 5, 5, 0, 0, make_array(48), NULL, 48, &upright));
    OK(swe_mesh_copy_rotated(upright, degrees, &mesh));
    return mesh;
}

static double *sampled(const char *path, const swe_mesh *mesh, const char *rule) {
    double *values = make_array(swe_mesh_cell_count(mesh));
    OK(swe_raster_sample(formats, path, mesh, rule, values, swe_mesh_cell_count(mesh)));
    return values;
}

/* Four triangles about a point, and a dart with its kite beside them. */
static swe_mesh *make_polygons(void) {
    const double x[] = {0, 20, 20, 0, 13, 40, 40, 26}, y[] = {0, 0, 30, 30, 11, 0, 30, 14};
    const size_t corners[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4, 1, 5, 7, 2, 5, 6, 2, 7};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_polygons(x, y, make_array(8), 8, corners, (uint8_t[]){3, 3, 3, 3, 4, 4}, 6,
                                NULL, NULL, 0, &mesh));
    return mesh;
}

START_TEST(a_mean_keeps_the_volume) {
    SCOPED_MESH *mesh = _i % 3 == 2 ? make_polygons() : make_raster(_i % 3 * 9);
    const double side = _i < 3 ? 2 : 14;
    add_upright("a", 50, 50, side, -16, -20, square);
    const double *depth = sampled("a", mesh, "mean"), *size = field_of(mesh, "size");
    double volume = 0;
    for (size_t k = 0; k < swe_mesh_cell_count(mesh); k++) volume += depth[k] * size[k];
    ck_assert_double_eq_tol(volume, 3 * 14 * 14, 1e-3);
}
END_TEST

START_TEST(a_class_is_the_one_that_covers_most) {
    SCOPED_MESH *mesh = make_raster(0);
    add_upright("a", 40, 30, 1, 0, 0, two_classes);
    add_upright("b", 2, 1, 22, 0, 0, two_classes);
    const double *fine = sampled("a", mesh, "class"), *coarse = sampled("b", mesh, "class");
    for (size_t k = 0; k < 48; k++) {
        ck_assert_double_eq(fine[k], k % 8 <= 4 ? 0.02 : 0.1);
        if (k / 8 < 4) ck_assert_double_eq(coarse[k], k % 8 < 4 ? 0.02 : 0.1);
        else ck_assert_double_nan(coarse[k]);
    }
    ck_assert_double_eq_tol(sampled("a", mesh, "mean")[4], 0.036, 1e-15);
    ck_assert_double_eq(sampled("a", mesh, "mean")[3], 0.02);
}
END_TEST

START_TEST(among_equal_shares_the_centre_wins) {
    SCOPED_MESH *mesh = make_raster(0);
    add_upright("a", 40, 30, 1, 0, 0, rough);
    const double *x = field_of(mesh, "x"), *y = field_of(mesh, "y");
    const double *class = sampled("a", mesh, "class"), *centre = sampled("a", mesh, "centre");
    for (size_t k = 0; k < 48; k++)
        ck_assert(class[k] == rough(x[k], y[k]) && class[k] == centre[k]);
}
END_TEST

START_TEST(fine_pixels_are_read_by_windows) {
    SCOPED_MESH *mesh = make_raster(0);
    add_upright("a", 2000, 1500, 0.02, 0, 0, square);
    ck_assert_double_eq_tol(sampled("a", mesh, "mean")[10], 3 * 0.6 * 0.4, 1e-9);
    ck_assert_uint_lt(largest_window, 1200000);
    ck_assert_uint_lt(pixels_read, 3100000);
}
END_TEST

START_TEST(a_bad_sample_is_refused_and_changes_nothing) {
    SCOPED_MESH *mesh = make_raster(0);
    double *values = make_array(48);
    add_upright("far", 4, 4, 1, 900, 0, rough);
    add_upright("gappy", 20, 15, 2, 0, 0, gappy);
    add_upright("dust", 400000, 300000, 1e-4, 0, 0, rough);
    REFUSED(swe_raster_sample(formats, "far", mesh, "mean", values, 48), SWE_BAD_FILE,
            "far: the grid, from (900, 0) to (904, 4), has no overlap with the model");
    REFUSED(swe_raster_sample(formats, "gappy", mesh, "mean", values, 48), SWE_BAD_FILE,
            "gappy: row 7, column 7 holds -9999");
    REFUSED(swe_raster_sample(formats, "dust", mesh, "mean", values, 48), SWE_BAD_FILE,
            "dust: 1.2e+11 of its pixels lie under the model");
    REFUSED(swe_raster_sample(formats, "far", mesh, "mode", values, 48), SWE_UNKNOWN_NAME, "class");
    REFUSED(swe_raster_sample(formats, "far", mesh, "mean", values, 47), SWE_INVALID, "48 cells");
    for (size_t k = 0; k < 48; k++) ck_assert_double_eq(values[k], 0);
}
END_TEST

static double depths[48], roughness[48];

static swe_status build(const char *lines) {
    char text[512];
    (void)snprintf(text, sizeof text, "[run]\nend = 1\n[mesh]\nraster = bed.x\n%s", lines);
    add_upright("bed.x", 8, 6, 5, 0, 0, level_ground);
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    OK(swe_case_read(write_text("a.ini", text), &settings));
    OK(swe_case_set_formats(settings, formats));
    const swe_status status = swe_case_build(settings, &stepper);
    if (stepper) OK(swe_state_get(swe_stepper_state(stepper), "depth", depths, 48));
    if (stepper && strstr(lines, "roughness"))
        OK(swe_stepper_get_field(stepper, "roughness", roughness, 48));
    swe_stepper_release(stepper);
    swe_case_release(settings);
    return status;
}

START_TEST(a_level_and_a_roughness_are_not_smeared_and_a_depth_is_averaged) {
    add_upright("pond.x", 50, 40, 1, -3, -3, pond);
    add_upright("n.x", 50, 40, 1, -3, -3, two_classes);
    OK(build("[initial]\nlevel = pond.x\n[physics]\nroughness = n.x"));
    for (size_t k = 0; k < 48; k++) {
        ck_assert_double_eq(depths[k], k % 8 <= 4 ? 2 : 0);
        ck_assert_double_eq(roughness[k], k % 8 <= 4 ? 0.02 : 0.1);
    }
    OK(build("[initial]\ndepth = pond.x"));
    ck_assert(depths[3] == 2 && fabs(depths[4] - 1.6) < 1e-15 && depths[5] == 0);
    REFUSED(build("[physics]\nroughness = pond.x"), SWE_BAD_FILE,
            "pond.x: row 35, column 31 has no data, under the mesh's cell 5 at (27.5, 2.5)");
}
END_TEST

START_TEST(a_regions_field_needs_to_cover_only_the_region) {
    add_upright("pond.x", 10, 10, 1, 0, 0, pond);
    OK(build("[region a]\npolygon = 0 0, 10 0, 10 10, 0 10\nlevel = pond.x"));
    ck_assert(depths[9] == 2 && depths[10] == 0);
    REFUSED(build("[initial]\nlevel = pond.x"), SWE_BAD_FILE,
            "pond.x: the grid, from (0, 0) to (10, 10), does not cover the mesh's cell 2");
}
END_TEST

START_TEST(a_level_is_converted_from_its_own_unit_and_never_guessed) {
    add_mock((mock_raster){"feet.x", 8, 6, {0, 5, 0, 30, 0, -5}, pond, "ft"});
    add_upright("bare.x", 8, 6, 5, 0, 0, pond);
    OK(build("[initial]\nlevel = feet.x"));
    ck_assert_double_eq(depths[0], 2 * 0.3048);
    OK(build("height_unit = ft\n[initial]\nlevel = 2"));
    ck_assert_double_eq(depths[0], 2);
    REFUSED(build("height_unit = ft\n[initial]\nlevel = bare.x"), SWE_BAD_FILE,
            "bare.x: it does not state the unit of its values");
}
END_TEST

/* The pond's value is 2. NaN stands for a refusal. */
static const struct {
    const char *quantity, *unit;
    double in_si;
} units[] = {{"depth", "Centimeters", 0.02},
             {"depth", "dm", 0.2},
             {"depth", "fathoms", 3.6576},
             {"depth", "cm above the ground", 0.02},
             {"velocity_x", "cm s-1", 0.02},
             {"velocity_x", "metre", 2},
             {"velocity_x", "knots", 2 * 1852 / 3600.0},
             {"velocity_x", "beaufort", NAN},
             {"infiltration", "unspecified", 2 / 3.6e6},
             {"infiltration", "cm/day", NAN},
             {"infiltration", "m d-1", NAN}};

START_TEST(a_stated_unit_is_converted_or_refused) {
    SCOPED_MESH *mesh = make_raster(0);
    add_mock((mock_raster){"a", 1, 1, {-50, 99, 0, 50, 0, -99}, pond, units[_i].unit});
    double values[48];
    const swe_status status = swe_field_sample(formats, "a", mesh, units[_i].quantity, values, 48);
    if (isnan(units[_i].in_si)) REFUSED(status, SWE_BAD_FILE, units[_i].unit);
    else ck_assert(status == SWE_OK && fabs(values[0] / units[_i].in_si - 1) < 1e-12);
}
END_TEST

static void fail_with_escapes(void *data, swe_raster_request *request) {
    (void)data;
    request->status = SWE_BAD_FILE;
    request->message = "it holds '\x1b[2J\xff'";
}

START_TEST(a_providers_message_stays_text) {
    const swe_format failing = {sizeof failing, "failing", .open_raster = fail_with_escapes};
    SCOPED_MESH *mesh = make_raster(0);
    OK(swe_formats_add(formats, &failing, NULL));
    REFUSED(swe_raster_sample(formats, write_text("a", "-"), mesh, "mean", make_array(48), 48),
            SWE_BAD_FILE, "a: it holds '?[2J?'");
}
END_TEST

START_TEST(the_keys_of_the_mesh_are_checked) {
    REFUSED(build("height_unit = rod"), SWE_BAD_FILE, "line 5: mesh.height_unit: 'rod' is no unit");
    REFUSED(build("crs = EPSG:32633"), SWE_UNSUPPORTED,
            "line 5: mesh.crs: the system 'EPSG:32633'");
    REFUSED(build("domain = 0 0, 9 9"), SWE_BAD_FILE, "line 5: mesh.domain: a polygon needs");
}
END_TEST

START_TEST(a_case_lists_each_raster_and_its_side_files) {
    static const char *const files[] = {"a.ini",    "a b.tif", "a b.tif.aux.xml", "a b.tfw",
                                        "c.flt",    "c.HDR",   "edge.shp",        "edge.shx",
                                        "edge.dbf", "d,e.asc", "a b.asc",         "d,e.dbf"};
    for (size_t k = 1; k < LENGTH(files); k++) write_text(files[k], "-");
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("a.ini", "[mesh]\nraster = \"a b.tif\" , c.flt\ndomain = edge.shp\n"
                                         "[initial]\nlevel = d,e.asc"),
                     &settings));
    for (size_t k = 0; k <= 10; k++) {
        const char *path = NULL;
        OK(swe_case_input_path(settings, k, &path));
        ck_assert_msg(k < 10 ? path && same_word(path, files[k]) : !path, "%zu is %s", k, path);
    }
    swe_case_release(settings);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_checked_fixture(tests, start_mocks, end_mocks);
    tcase_add_loop_test(tests, a_mean_keeps_the_volume, 0, 6);
    tcase_add_test(tests, a_class_is_the_one_that_covers_most);
    tcase_add_test(tests, among_equal_shares_the_centre_wins);
    tcase_add_test(tests, fine_pixels_are_read_by_windows);
    tcase_add_test(tests, a_bad_sample_is_refused_and_changes_nothing);
    tcase_add_test(tests, a_level_and_a_roughness_are_not_smeared_and_a_depth_is_averaged);
    tcase_add_test(tests, a_regions_field_needs_to_cover_only_the_region);
    tcase_add_test(tests, a_level_is_converted_from_its_own_unit_and_never_guessed);
    tcase_add_loop_test(tests, a_stated_unit_is_converted_or_refused, 0, LENGTH(units));
    tcase_add_test(tests, a_providers_message_stays_text);
    tcase_add_test(tests, the_keys_of_the_mesh_are_checked);
    tcase_add_test(tests, a_case_lists_each_raster_and_its_side_files);
}
