/* Rasters and NetCDF files of results, as GDAL's own calls read them. */
#include "formats/read/text.h"
#include "slots.h"
#include "support/model.h"
#include "team/threads.h"

#include <swe/gis.h>

#include <sys/file.h>
#include <unistd.h>

static swe_formats *formats;

static void make_formats(void) {
    /* NetCDF keeps HDF5 quiet only on the thread that uses it first. */
    GDALClose(GDALCreate(GDALGetDriverByName("netCDF"), "first.nc", 1, 1, 1, GDT_Byte, NULL));
    ck_assert_int_eq(remove("first.nc"), 0);
    OK(swe_formats_create(&formats));
    OK(swe_formats_add(formats, swe_gdal_format(), NULL));
}

static void release_formats(void) { swe_formats_release(formats); }

static double slope(double x, double y) { return (x - 500000) / 4 + (y - 6e6) / 64; }
static double lake(double x, double y) { return 0 * x * y + 1; }

/* A lake on a plane, whose first cell is inactive. */
static model make_lake(size_t columns, size_t rows, double rotation) {
    double *bed = make_array(columns * rows);
    uint8_t *active = (uint8_t *)make_array(columns * rows);
    memset(active + 1, 1, columns * rows - 1);
    const double c = cos(rotation * PI / 180), s = sin(rotation * PI / 180);
    for (size_t cell = 0; cell < columns * rows; cell++) {
        const size_t row = cell / columns;
        const double along = 2 * (double)(cell % columns) + 1, up = 4 * (double)row + 2;
        bed[cell] = slope(500000 + c * along - s * up, 6e6 + s * along + c * up);
    }
    swe_mesh *plain = NULL, *turned = NULL, *placed = NULL;
    OK(swe_mesh_create_raster(columns, rows, 2, 4, 500000, 6e6, bed, active, columns * rows,
                              &plain));
    OK(swe_mesh_copy_rotated(plain, rotation, &turned));
    OK(swe_mesh_copy_with_crs(turned, "EPSG:32760", &placed));
    swe_mesh_release(plain);
    swe_mesh_release(turned);
    return make_model((plan){.mesh = placed, .level = lake});
}

/* Each pixel has the plane's height at the place where GDAL puts it. */
static void expect_plane(const char *name) {
    GDALDatasetH file = GDALOpen(name, GA_ReadOnly);
    ck_assert_ptr_nonnull(file);
    ck_assert_ptr_nonnull(strstr(GDALGetProjectionRef(file), "UTM zone 60S"));
    const int columns = GDALGetRasterXSize(file), rows = GDALGetRasterYSize(file);
    double t[6], *values = make_array((size_t)columns * rows), worst = 0;
    ck_assert_int_eq(GDALGetGeoTransform(file, t), CE_None);
    GDALRasterBandH band = GDALGetRasterBand(file, 1);
    ck_assert_str_eq(GDALGetRasterUnitType(band), "m");
    ck_assert_double_nan(GDALGetRasterNoDataValue(band, NULL));
    ck_assert_int_eq(
        GDALRasterIO(band, GF_Read, 0, 0, columns, rows, values, columns, rows, GDT_Float64, 0, 0),
        CE_None);
    int gaps = 0;
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++, values++) {
            double x = 0, y = 0;
            GDALApplyGeoTransform(t, column + 0.5, row + 0.5, &x, &y);
            gaps += isnan(*values) != 0;
            worst = fmax(worst, fabs(*values - slope(x, y)));
        }
    ck_assert_int_eq(gaps, 1);
    ck_assert_double_le(worst, 1e-8);
    GDALClose(file);
}

static const struct {
    size_t columns, rows;
    double rotation;
} rasters[] = {
    {5, 3, 0}, {5, 3, 30}, {5, 3, -90}, {5, 1, 0}, {1100, 520, 0}}; /* the last in bands */

START_TEST(gdal_finds_each_cell_in_its_place) {
    const model m = make_lake(rasters[_i].columns, rasters[_i].rows, rasters[_i].rotation);
    const swe_mesh *mesh = swe_state_mesh(m.state);
    double *bed = make_array(m.cells);
    OK(swe_mesh_get(mesh, "bed", bed, m.cells));
    bed[0] = 7;
    OK(swe_raster_write(formats, "bed.tif", mesh, bed, m.cells, "m"));
    expect_plane("bed.tif");
    OK(swe_netcdf_create(formats, "a.nc", m.stepper, (double[]){0}, 1));
    expect_plane("NETCDF:a.nc:bed");
}
END_TEST

START_TEST(an_ascii_grid_gets_esris_form_of_the_system) {
    const model m = make_lake(5, 3, 0), turned = make_lake(5, 3, 30);
    OK(swe_raster_write(formats, "x.ASC", swe_state_mesh(m.state), m.size, m.cells, NULL));
    char *prj = NULL;
    OK(swi_text_load("x.prj", &prj));
    ck_assert_ptr_eq(strstr(prj, "PROJCS[\"WGS_1984_UTM_Zone_60S\""), prj);
    free(prj);
    REFUSED(swe_raster_write(formats, "y.asc", swe_state_mesh(turned.state), m.size, m.cells, NULL),
            SWE_UNSUPPORTED, "rotated by 30");
}
END_TEST

static void refuse_rows(void *data, swe_raster_request *request) {
    request->status = SWE_FILE_ERROR;
    request->message = data;
}

static void refuse_values(void *data, swe_array_request *request) {
    request->status = SWE_FILE_ERROR;
    request->message = data;
}

START_TEST(a_failure_leaves_the_earlier_file_and_no_draft) {
    const model m = make_lake(5, 3, 0);
    const swe_mesh *mesh = swe_state_mesh(m.state);
    write_text("a.tif", "earlier");
    write_text("a.nc", "earlier");
    swe_format failing = *swe_gdal_format();
    failing.write_raster = refuse_rows;
    failing.write_array = refuse_values;
    swe_formats *full = NULL;
    OK(swe_formats_create(&full));
    OK(swe_formats_add(full, &failing, "the disk is full"));
    REFUSED(swe_raster_write(full, "a.tif", mesh, m.size, m.cells, NULL), SWE_FILE_ERROR,
            "a.tif: the disk is full");
    REFUSED(swe_netcdf_create(full, "a.nc", m.stepper, (double[]){0}, 1), SWE_FILE_ERROR,
            "a.nc: the disk is full");
    swe_formats_release(full);
    REFUSED(swe_raster_write(NULL, "a.tif", mesh, m.size, m.cells, NULL), SWE_UNSUPPORTED,
            "a.tif: this needs GDAL");
    REFUSED(swe_netcdf_create(formats, "a.nc", m.stepper, (double[]){1, 1}, 2), SWE_INVALID,
            "rise");
    swe_mesh *urban = NULL;
    OK(swe_mesh_copy_with_crs(mesh, "+proj=col_urban +lat_0=4.7 +lon_0=-74.1 +h_0=2550", &urban));
    REFUSED(swe_raster_write(formats, "a.tif", urban, m.size, m.cells, NULL), SWE_UNSUPPORTED,
            "a GeoTIFF cannot hold");
    swe_mesh_release(urban);
    ck_assert_uint_eq(size_of("a.tif") + size_of("a.nc"), 2 * strlen("earlier"));
    char **names = VSIReadDir(".");
    ck_assert_int_eq(CSLCount(names), 4); /* with . and .. */
    CSLDestroy(names);
}
END_TEST

/* The northern row of a variable at one of the times, which are counted from one. */
static const double *northern_row(const char *name, int time, int times) {
    static double row[5];
    GDALDatasetH file = GDALOpen(name, GA_ReadOnly);
    ck_assert_ptr_nonnull(file);
    ck_assert_int_eq(GDALGetRasterCount(file), times);
    ck_assert_int_eq(GDALRasterIO(GDALGetRasterBand(file, time), GF_Read, 0, 0, 5, 1, row, 5, 1,
                                  GDT_Float64, 0, 0),
                     CE_None);
    GDALClose(file);
    return row;
}

START_TEST(the_water_is_written_at_its_times_with_no_level_where_it_is_dry) {
    const model m = make_lake(5, 3, 0);
    OK(swe_stepper_set_option(m.stepper, "start_date", 1709251199.25));
    OK(swe_netcdf_create(formats, "a.nc", m.stepper, (double[]){0, 2, 4}, 3));
    REFUSED(swe_netcdf_write_water(formats, "a.nc", m.stepper, 2), SWE_INVALID, "not within");
    OK(swe_stepper_advance(m.stepper, 1));
    REFUSED(swe_netcdf_write_water(formats, "a.nc", m.stepper, 1), SWE_INVALID, "with the time 1");
    REFUSED(swe_netcdf_write_peaks(formats, "a.nc", make_lake(3, 5, 0).stepper), SWE_BAD_FILE,
            "not those of this mesh");
    OK(swe_stepper_advance(m.stepper, 2));
    FILE *reader = fopen("a.nc", "rb"); /* with the lock that HDF5 takes */
    ck_assert_int_eq(flock(fileno(reader), LOCK_SH), 0);
    OK(swe_netcdf_write_water(formats, "a.nc", m.stepper, 2));
    ck_assert_int_eq(fclose(reader), 0);
    ck_assert_double_nan(northern_row("NETCDF:a.nc:depth", 3, 3)[0]);

    OK(swe_stepper_advance(m.stepper, 3));
    OK(swe_netcdf_continue(formats, "a.nc", "a.nc", m.stepper, (double[]){5, 6}, 2));
    OK(swe_netcdf_write_peaks(formats, "a.nc", m.stepper));
    const double *row = northern_row("NETCDF:a.nc:depth", 2, 4);
    ck_assert_double_eq_tol(row[1], 1 - slope(500003, 6e6 + 10), 1e-12);
    ck_assert_double_eq(row[2], 0);
    for (int k = 0; k < 2; k++) {
        row = k ? northern_row("NETCDF:a.nc:peak_level", 1, 1)
                : northern_row("NETCDF:a.nc:level", 2, 4);
        ck_assert_double_eq_tol(row[1], 1, 1e-12);
        ck_assert_double_nan(row[2]);
    }

    GDALDatasetH file = GDALOpen("NETCDF:a.nc:depth", GA_ReadOnly);
    static const char *const attributes[][2] = {
        {"time#units", "seconds since 2024-02-29 23:59:59.250000"},
        {"NETCDF_DIM_time_VALUES", "{0,2,5,6}"},
        {"crs#grid_mapping_name", "transverse_mercator"},
        {"crs#longitude_of_central_meridian", "177"},
        {"crs#false_northing", "10000000"},
        {"crs#inverse_flattening", "298.257223563"}};
    for (size_t k = 0; k < LENGTH(attributes); k++)
        ck_assert_pstr_eq(GDALGetMetadataItem(file, attributes[k][0], NULL), attributes[k][1]);
    GDALClose(file);
}
END_TEST

static swe_status write_results(swe_team *team, int rank, void *names) {
    const char *const *name = names;
    swe_case *settings = NULL;
    swe_stepper *s = NULL;
    double arrival[40 * 60];
    (void)rank;
    swe_status status = swe_case_read("valley.ini", &settings);
    if (!status) status = swe_team_build_case(team, settings, &s);
    if (!status) status = swe_netcdf_create(formats, name[0], s, (double[]){0, 1}, 2);
    if (!status) status = swe_netcdf_write_water(formats, name[0], s, 0);
    if (!status) status = swe_stepper_advance(s, 0.5);
    if (!status) status = swe_netcdf_continue(formats, name[0], name[0], s, (double[]){0.5}, 1);
    if (!status) status = swe_netcdf_write_water(formats, name[0], s, 0.5);
    if (!status) status = swe_netcdf_write_peaks(formats, name[0], s);
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(s));
    if (!status) status = swe_stepper_get_field(s, "arrival", arrival, swe_mesh_cell_count(mesh));
    if (!status)
        status = swe_raster_write(formats, name[1], mesh, arrival, swe_mesh_cell_count(mesh), "s");
    swe_stepper_release(s);
    swe_case_release(settings);
    return status;
}

START_TEST(a_team_writes_the_same_bytes_and_fails_as_one) {
    const char *names[][2] = {
        {"1.nc", "1.tif"}, {"3.nc", "3.tif"}, {"none/3.nc"}, {"4.nc", "4.none"}};
    write_valley("[run]\nend = 1\n");
    OK(write_results(NULL, 0, names[0]));
    OK(run_team(3, write_results, names[1]));
    for (size_t k = 0; k < 2; k++) {
        char *bytes[2] = {0};
        size_t sizes[2] = {0};
        for (size_t n = 0; n < 2; n++) OK(swi_bytes_load(names[n][k], &bytes[n], &sizes[n]));
        ck_assert(sizes[0] == sizes[1] && memcmp(bytes[0], bytes[1], sizes[0]) == 0);
        free(bytes[0]);
        free(bytes[1]);
    }
    REFUSED(run_team(3, write_results, names[2]), SWE_FILE_ERROR, "none/3.nc");
    REFUSED(run_team(3, write_results, names[3]), SWE_UNSUPPORTED, "4.none");
}
END_TEST

void add_tests(TCase *tests) {
    use_gdal(tests);
    tcase_add_checked_fixture(tests, make_formats, release_formats);
    tcase_add_loop_test(tests, gdal_finds_each_cell_in_its_place, 0, LENGTH(rasters));
    tcase_add_test(tests, an_ascii_grid_gets_esris_form_of_the_system);
    tcase_add_test(tests, a_failure_leaves_the_earlier_file_and_no_draft);
    tcase_add_test(tests, the_water_is_written_at_its_times_with_no_level_where_it_is_dry);
    tcase_add_test(tests, a_team_writes_the_same_bytes_and_fails_as_one);
}
