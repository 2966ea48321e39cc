/* Terrain and fields in other coordinate systems. */
#include "formats/view.h"
#include "slots.h"
#include "support/model.h"
#include "team/threads.h"

static swe_formats *formats;

static void start(void) {
    OK(swe_formats_create(&formats));
    OK(swe_formats_add(formats, swe_gdal_format(), NULL));
}

static void end(void) { swe_formats_release(formats); }

#define UTM "EPSG:32616"
#define FEET "EPSG:2965" /* Indiana East */
#define SURVEY_FOOT (1200.0 / 3937)
static const double middle[] = {638000, 4451000}; /* of the site, in UTM */

static void transform(const char *from, const char *to, double *x, double *y, size_t count) {
    swe_crs_request request = {.crs = to, .source = from, .count = count};
    request.x = x;
    request.y = y;
    OK(CALL(transform, &request));
}

/* A paraboloid, which holds π a² h / 2 up to the height h that it has at the radius a. */
static double bowl(double x, double y) {
    x -= middle[0];
    y -= middle[1];
    return 280 + 4 * (x * x + y * y) / (200 * 200);
}

static double ramp(double x, double y) { return (x - middle[0]) + 2 * (y - middle[1]) + 1e6; }

/* Square pixels about the site's middle, in any system. */
static const char *write_site(const char *path, const char *crs, int side, double pixel,
                              surface height, double unit) {
    double west = middle[0], north = middle[1];
    transform(UTM, crs, &west, &north, 1);
    west -= side * pixel / 2;
    north += side * pixel / 2;
    const size_t count = (size_t)side * (size_t)side;
    double *x = make_array(count), *y = make_array(count);
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            x[row * side + column] = west + (column + 0.5) * pixel;
            y[row * side + column] = north - (row + 0.5) * pixel;
        }
    transform(crs, UTM, x, y, count);
    for (size_t k = 0; k < count; k++) x[k] = height(x[k], y[k]) / unit;
    GDALDatasetH file = make_tiff(path, side, side, 1, GDT_Float64);
    GDALSetGeoTransform(file, (double[]){west, pixel, 0, north, 0, -pixel});
    GDALSetProjection(file, crs);
    ck_assert(GDALRasterIO(GDALGetRasterBand(file, 1), GF_Write, 0, 0, side, side, x, side, side,
                           GDT_Float64, 0, 0) == CE_None);
    GDALClose(file);
    return path;
}

static swe_status read_terrain(const char *path, swe_terrain asked, swe_mesh **mesh) {
    asked.size = sizeof asked;
    asked.paths = &path;
    asked.path_count = 1;
    return swe_terrain_read(formats, &asked, mesh);
}

static void expect_bowl(const swe_mesh *mesh) {
    ck_assert_ptr_nonnull(strstr(swe_mesh_crs(mesh), "16N"));
    ck_assert_ptr_null(strstr(swe_mesh_crs(mesh), "foot"));
    SCOPED double *bed = swi_view_field(mesh, "bed"), *size = swi_view_field(mesh, "size");
    double volume = 0;
    for (size_t k = 0; k < swe_mesh_cell_count(mesh); k++)
        if (bed[k] < 284) volume += (284 - bed[k]) * size[k];
    ck_assert_double_eq_tol(volume / (PI * 200 * 200 * 4 / 2), 1, 2e-3);
}

static const struct {
    const char *crs;
    double pixel, unit;
    const char *height_unit;
} sites[] = {{UTM, 5, 1, NULL},
             {"EPSG:4326", 6e-5, 1, NULL},
             {"EPSG:3857", 7, 1, NULL},
             {"EPSG:3413", 6, 1, NULL},
             {FEET, 16, SURVEY_FOOT, "us-ft"},
             {FEET, 16, 1, "m"},
             {FEET "+6360", 16, SURVEY_FOOT, NULL},
             {UTM "+6360", 5, SURVEY_FOOT, NULL}};

START_TEST(one_site_holds_the_same_water_in_any_system) {
    write_site("a.tif", sites[_i].crs, 100, sites[_i].pixel, bowl, sites[_i].unit);
    SCOPED_MESH *mesh = NULL;
    OK(read_terrain("a.tif", (swe_terrain){.height_unit = sites[_i].height_unit}, &mesh));
    expect_bowl(mesh);
}
END_TEST

START_TEST(a_text_grid_in_feet_is_warped_or_else_refused) {
    translate(write_site("a.tif", FEET, 100, 16, bowl, SURVEY_FOOT), "b.asc", "-of AAIGrid");
    SCOPED_MESH *mesh = NULL;
    REFUSED(swe_mesh_read("b.asc", &mesh), SWE_BAD_FILE,
            "could not convert b.asc: this needs GDAL");
    REFUSED(read_terrain("b.asc", (swe_terrain){0}, &mesh), SWE_BAD_FILE,
            "b.asc: the grid is in feet, and does not state the unit of its heights");
    OK(read_terrain("b.asc", (swe_terrain){.height_unit = "us-ft"}, &mesh));
    expect_bowl(mesh);
}
END_TEST

/* The ramp's error is that of the place, on a model so wide that the lattice has to be fine. */
START_TEST(a_warp_shifts_nothing) {
    SCOPED_MESH *mesh = NULL;
    OK(read_terrain(write_site("a.tif", "EPSG:4326", 150, 0.01, ramp, 1), (swe_terrain){0}, &mesh));
    SCOPED double *x = swi_view_field(mesh, "x"), *y = swi_view_field(mesh, "y"),
                  *bed = swi_view_field(mesh, "bed");
    double worst = 0;
    for (size_t k = 0; k < swe_mesh_cell_count(mesh); k++)
        if (fabs(x[k] - middle[0]) < 58e3 && fabs(y[k] - middle[1]) < 78e3)
            worst = fmax(worst, fabs(bed[k] - ramp(x[k], y[k])));
    ck_assert_double_lt(worst / sqrt(5), 0.01 * property_of(mesh, "dx"));
}
END_TEST

START_TEST(warped_tiles_give_the_mesh_of_one_file) {
    write_site("a.tif", "EPSG:4326", 40, 0.02, ramp, 1);
    const char *paths[] = {translate("a.tif", "north.tif", "-srcwin 0 0 40 15"),
                           translate("a.tif", "south.tif", "-srcwin 0 15 40 25")};
    SCOPED_MESH *whole = NULL, *tiled = NULL;
    OK(read_terrain("a.tif", (swe_terrain){0}, &whole));
    OK(swe_terrain_read(formats, &(swe_terrain){sizeof(swe_terrain), paths, .path_count = 2},
                        &tiled));
    ck_assert_double_eq(property_of(tiled, "dx"), property_of(whole, "dx"));
    ck_assert_uint_eq(swe_mesh_cell_count(tiled), swe_mesh_cell_count(whole));
    SCOPED double *one = swi_view_field(whole, "bed"), *other = swi_view_field(tiled, "bed");
    for (size_t k = 0; k < swe_mesh_cell_count(whole); k++)
        ck_assert(isnan(one[k]) ? isnan(other[k]) : fabs(one[k] - other[k]) < 0.01);
}
END_TEST

START_TEST(a_system_that_is_asked_for_is_used_if_it_is_true) {
    write_site("a.tif", "EPSG:32617", 100, 5, bowl, 1);
    SCOPED_MESH *mesh = NULL, *named = NULL;
    OK(read_terrain("a.tif", (swe_terrain){.crs = UTM}, &mesh));
    expect_bowl(mesh);
    REFUSED(read_terrain("a.tif", (swe_terrain){.crs = FEET}, &mesh), SWE_INVALID, "is in feet");
    REFUSED(read_terrain("a.tif", (swe_terrain){.crs = "EPSG:3857"}, &mesh), SWE_BAD_FILE,
            "stretches the ground there by 31%");
    translate(write_site("b.tif", UTM, 100, 5, bowl, 1), "c.asc", "-of AAIGrid");
    ck_assert_int_eq(remove("c.prj"), 0);
    OK(read_terrain("c.asc", (swe_terrain){.crs = UTM}, &named));
    expect_bowl(named);
    ck_assert_double_eq(property_of(named, "west"), middle[0] - 250);
}
END_TEST

/* Its longitudes run from 0 to 360. */
START_TEST(a_map_of_the_world_goes_into_the_zone_of_the_domain) {
    GDALDatasetH file = make_tiff("world.tif", 720, 360, 1, GDT_Float32);
    GDALSetGeoTransform(file, (double[]){0, 0.5, 0, 90, 0, -0.5});
    GDALSetProjection(file, "EPSG:4326");
    GDALClose(file);
    const double domain[] = {-88, 39, -85, 39, -85, 42, -88, 42};
    SCOPED_MESH *mesh = NULL;
    REFUSED(read_terrain("world.tif", (swe_terrain){0}, &mesh), SWE_BAD_FILE, "a smaller 'domain'");
    OK(read_terrain("world.tif",
                    (swe_terrain){.domain = domain, .domain_count = 8, .domain_crs = "EPSG:4326"},
                    &mesh));
    ck_assert_ptr_nonnull(strstr(swe_mesh_crs(mesh), "16N"));
    ck_assert_double_eq_tol(property_of(mesh, "active_cells"), 36, 6);
    SCOPED double *bed = swi_view_field(mesh, "bed");
    ck_assert_double_eq_tol(bed[cell_at(mesh, 540000, 4480000)], 99 * 720 + 547, 2 * 720);
}
END_TEST

static swe_status build_case(swe_team *team, swe_stepper **stepper) {
    swe_case *settings = NULL;
    swe_status status = swe_case_read("a.ini", &settings);
    if (status == SWE_OK) status = swe_case_set_formats(settings, formats);
    if (status == SWE_OK) status = swe_team_build_case(team, settings, stepper);
    swe_case_release(settings);
    return status;
}

static double *depths_of(const swe_stepper *stepper) {
    double *depths = swi_view_field(mesh_of(stepper), "bed");
    (void)swe_state_get(swe_stepper_state(stepper), "depth", depths,
                        swe_mesh_cell_count(mesh_of(stepper)));
    return depths;
}

static swe_status compare_band(swe_team *team, int rank, void *whole) {
    swe_stepper *stepper = NULL;
    TRY(build_case(team, &stepper));
    SCOPED double *depths = depths_of(stepper);
    const own_cells own = swi_view_own_cells(mesh_of(stepper));
    swe_stepper_release(stepper);
    if (memcmp(depths, (double *)whole + own.offset, own.end * sizeof *depths) == 0) return SWE_OK;
    return FAIL(SWE_INVALID, "rank %d differs", rank);
}

static double lake(double x, double y) { return 284 + 0 * x * y; }

START_TEST(a_case_mixes_systems_and_ranks_get_its_bits) {
    write_site("wide.tif", "EPSG:4326", 70, 1e-4, bowl, 1);
    write_site("patch.tif", FEET, 40, 13, bowl, SURVEY_FOOT);
    write_site("lake.tif", FEET, 60, 60, lake, SURVEY_FOOT);
    write_text("a.ini", "[mesh]\nraster = wide.tif, patch.tif\nheight_unit = us-ft\n"
                        "[initial]\nlevel = lake.tif\n[run]\nend = 1\nthreads = 1");
    swe_stepper *stepper = NULL;
    OK(build_case(NULL, &stepper));
    const swe_mesh *mesh = mesh_of(stepper);
    ck_assert_double_eq(property_of(mesh, "dx"), 3.96);
    SCOPED double *depths = depths_of(stepper);
    double volume = 0;
    for (size_t k = 0; k < swe_mesh_cell_count(mesh); k++)
        if (depths[k] > 0) volume += depths[k] * 3.96 * 3.96;
    ck_assert_double_eq_tol(volume / (PI * 200 * 200 * 4 / 2), 1, 5e-3);
    swe_stepper_release(stepper);
    OK(run_team(3, compare_band, depths));
}
END_TEST

static double plain(double x, double y) { return 280 + 0 * x * y; }

/* As gdalwarp leaves a terrain that was upright in UTM. */
static double collared(double x, double y) {
    return fabs(x - middle[0]) < 120 && fabs(y - middle[1]) < 150 ? 280 : NAN;
}

/* A discharge is spread over a boundary's faces, so the rows that it wets show where those are. */
START_TEST(the_sides_of_a_warped_terrain_are_its_own) {
    write_site("a.tif", "+proj=tmerc +lon_0=-77 +datum=WGS84 +units=ft", 80, 16,
               _i ? collared : plain, 1);
    write_text("a.ini", "[mesh]\nraster = a.tif\nheight_unit = m\n[run]\nend = 1\n"
                        "[boundary inlet]\nside = west\nrange = 4451000 4451050\n"
                        "type = discharge\nvalue = 20\n"
                        "[boundary west]\ntype = discharge\nvalue = 1\n");
    swe_stepper *stepper = NULL;
    OK(build_case(NULL, &stepper));
    OK(swe_stepper_advance(stepper, 1));
    const raster_shape cells = swi_view_raster(mesh_of(stepper));
    SCOPED double *depths = depths_of(stepper);
    double fed = 0, flooded = 0;
    for (size_t row = 0; row < cells.rows; row++) {
        double deepest = 0;
        for (size_t k = 0; k < cells.columns; k++)
            deepest = fmax(deepest, depths[row * cells.columns + k]);
        fed += cells.dy * (deepest > 1e-4);
        flooded += cells.dy * (deepest > 0.02);
    }
    ck_assert_double_eq_tol(fed, _i ? 300 : 80 * 16 * 0.3048, 3 * cells.dy);
    ck_assert_double_eq_tol(flooded, 50, 2 * cells.dy);
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(polygons_in_feet_are_projected) {
    double x[] = {middle[0], middle[0] + 100, middle[0]},
           y[] = {middle[1], middle[1], middle[1] + 80};
    transform(UTM, FEET, x, y, 3);
    write_text("a.2dm", CPLSPrintf("MESH2D\nE3T 1 1 2 3 1\nND 1 %.9f %.9f 900\nND 2 %.9f %.9f 900\n"
                                   "ND 3 %.9f %.9f 930\nNS 1 -2 inlet\n",
                                   x[0], y[0], x[1], y[1], x[2], y[2]));
    swe_crs_request feet = {.crs = FEET};
    OK(CALL(describe_crs, &feet));
    write_text("a.prj", feet.esri_text);
    SCOPED_MESH *mesh = NULL;
    REFUSED(read_terrain("a.2dm", (swe_terrain){0}, &mesh), SWE_BAD_FILE, "'height_unit'");
    OK(read_terrain("a.2dm", (swe_terrain){.height_unit = "ft"}, &mesh));
    double size = 0, bed = 0, value = 0;
    OK(swe_mesh_get(mesh, "size", &size, 1));
    OK(swe_mesh_get(mesh, "bed", &bed, 1));
    ck_assert(fabs(size - 4000) < 1e-3 && fabs(bed - 910 * 0.3048) < 1e-9);
    ck_assert_str_eq(swe_mesh_boundary_name(mesh, 0), "inlet");
    write_site("b.tif", "EPSG:3857", 150, 2, ramp, 1);
    OK(swe_raster_sample(formats, "b.tif", mesh, "mean", &value, 1));
    ck_assert_double_eq_tol(value, 1e6 + 100.0 / 3 + 2 * 80.0 / 3, 0.05);
}
END_TEST

/* Each row has what GDAL reads from a file. One that is warped keeps its range and its mean. */
START_TEST(real_rasters_read_as_gdal_reads_them) {
    char **rows = CSLLoad(real_data("gis/expected.csv"));
    ck_assert_int_gt(CSLCount(rows), 16);
    for (char **row = rows + 1; *row; row++) {
        char **cells = CSLTokenizeString2(*row, ",", CSLT_ALLOWEMPTYTOKENS);
        const bool is_feet = strstr(*cells, "feet"),
                   is_warped = is_feet || strstr(*cells, "degrees");
        const double unit = is_feet ? SURVEY_FOOT : 1;
        SCOPED_MESH *mesh = NULL;
        OK(read_terrain(real_data(CPLSPrintf("gis/%s", *cells)),
                        (swe_terrain){.height_unit = is_feet ? "us-ft" : NULL}, &mesh));
        SCOPED double *bed = swi_view_field(mesh, "bed");
        double lowest = INFINITY, highest = -INFINITY, sum = 0;
        for (size_t k = 0; k < swe_mesh_cell_count(mesh); k++) {
            lowest = fmin(lowest, bed[k] / unit);
            highest = fmax(highest, bed[k] / unit);
            if (!isnan(bed[k])) sum += bed[k] / unit;
        }
        const double active = property_of(mesh, "active_cells");
        ck_assert_double_eq_tol(active / CPLAtof(cells[10]), 1, is_warped ? 0.01 : 1e-12);
        ck_assert_double_eq_tol(lowest, CPLAtof(cells[11]), is_warped ? 0.5 : 1e-4);
        ck_assert_double_eq_tol(highest, CPLAtof(cells[12]), is_warped ? 0.5 : 1e-4);
        ck_assert_double_eq_tol(sum / active, CPLAtof(cells[13]), is_warped ? 0.02 : 1e-5);
        if (!is_warped) {
            ck_assert_double_eq(property_of(mesh, "columns"), CPLAtof(cells[1]));
            ck_assert_double_eq_tol(property_of(mesh, "west"), CPLAtof(cells[4]), 1e-5);
        }
        CSLDestroy(cells);
    }
    CSLDestroy(rows);
}
END_TEST

void add_tests(TCase *tests) {
    use_gdal(tests);
    tcase_add_checked_fixture(tests, start, end);
    tcase_add_loop_test(tests, one_site_holds_the_same_water_in_any_system, 0, LENGTH(sites));
    tcase_add_test(tests, a_text_grid_in_feet_is_warped_or_else_refused);
    tcase_add_test(tests, a_warp_shifts_nothing);
    tcase_add_test(tests, warped_tiles_give_the_mesh_of_one_file);
    tcase_add_test(tests, a_system_that_is_asked_for_is_used_if_it_is_true);
    tcase_add_test(tests, a_map_of_the_world_goes_into_the_zone_of_the_domain);
    tcase_add_test(tests, a_case_mixes_systems_and_ranks_get_its_bits);
    tcase_add_loop_test(tests, the_sides_of_a_warped_terrain_are_its_own, 0, 2);
    tcase_add_test(tests, polygons_in_feet_are_projected);
    if (have_real_data()) tcase_add_test(tests, real_rasters_read_as_gdal_reads_them);
}
