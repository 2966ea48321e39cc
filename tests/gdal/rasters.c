#include "slots.h"

#include <float.h>
#include <stdlib.h>

static void set_pixel(GDALRasterBandH band, int column, double value) {
    ck_assert(GDALRasterIO(band, GF_Write, column, 0, 1, 1, &value, 1, 1, GDT_Float64, 0, 0) ==
              CE_None);
}

static void expect_row(const char *path, double first, double second, double third) {
    OK(read_grid(path));
    const double expected[] = {first, second, third};
    for (size_t k = 0; k < 3; k++)
        ck_assert_msg(isnan(expected[k]) ? isnan(found.values[k]) : found.values[k] == expected[k],
                      "%s: pixel %zu is %.17g", path, k, found.values[k]);
}

START_TEST(values_are_scaled_and_gaps_are_not) {
    GDALClose(make_tiff("plain.tif", 3, 2, 1, GDT_Int16));
    translate("plain.tif", "höhe ü.tif", "-a_scale 0.5 -a_offset 100 -a_nodata 2");
    expect_row("höhe ü.tif", 100.5, NAN, 101.5);
    ck_assert(found.columns == 3 && found.rows == 2 && found.values[5] == 103);
    const double place[] = {500000, 2, 0, 4000000, 0, -2};
    for (size_t k = 0; k < LENGTH(place); k++) ck_assert_double_eq(found.transform[k], place[k]);
    ck_assert_ptr_nonnull(strstr(found.crs, "UTM zone 33N"));
    ck_assert_str_eq(found.unit, "");
    /* NetCDF stores its rows from the south. */
    expect_row(translate("höhe ü.tif", "höhe ü.nc", ""), 100.5, NAN, 101.5);
    ck_assert_double_eq(found.transform[3], 4000000);
}

START_TEST(no_data_matches_as_a_float_stores_it) {
    const double stated[] = {-9999.9, -3.40282e38, -3.402823e38, -3.4028235e38, -3.4e38, -3.4e38};
    const double stored[] = {-9999.9F, -FLT_MAX, -3.402823e38F, -FLT_MAX, -3.4e38F, -FLT_MAX};
    for (size_t k = 0; k < 2 * LENGTH(stated); k++) {
        GDALDatasetH file = make_tiff("a.tif", 3, 1, 1, k % 2 ? GDT_Float32 : GDT_Float64);
        GDALSetRasterNoDataValue(GDALGetRasterBand(file, 1), stated[k / 2]);
        set_pixel(GDALGetRasterBand(file, 1), 1, stored[k / 2]);
        set_pixel(GDALGetRasterBand(file, 1), 2, -9999);
        GDALClose(file);
        expect_row("a.tif", 1, NAN, -9999);
    }
}

START_TEST(masks_and_alpha_bands_make_gaps) {
    GDALDatasetH file = make_tiff("masked.tif", 3, 1, 1, GDT_Float32);
    GDALRasterBandH band = GDALGetRasterBand(file, 1);
    GDALSetRasterNoDataValue(band, 3);
    GDALCreateMaskBand(band, GMF_PER_DATASET);
    GDALFillRaster(GDALGetMaskBand(band), 255, 0);
    set_pixel(GDALGetMaskBand(band), 0, 0);
    GDALClose(file);
    expect_row("masked.tif", NAN, 2, NAN);

    file = make_tiff("alpha.tif", 3, 1, 2, GDT_Float32);
    GDALSetRasterColorInterpretation(GDALGetRasterBand(file, 2), GCI_AlphaBand);
    set_pixel(GDALGetRasterBand(file, 2), 1, 0);
    GDALClose(file);
    expect_row("alpha.tif", 1, NAN, 3);
}

START_TEST(bytes_may_have_a_sign) {
    write_bytes("a.bil", "\x01\xfe\x80", 3);
    write_text("a.hdr", "NROWS 1\nNCOLS 3\nNBITS 8\nPIXELTYPE SIGNEDINT\nNODATA -128\n");
    expect_row("a.bil", 1, -2, NAN);
}

START_TEST(what_a_file_does_not_state_is_left_out) {
    GDALClose(GDALCreate(GDALGetDriverByName("GTiff"), "a.tif", 3, 1, 1, GDT_Byte, NULL));
    OK(read_grid("a.tif"));
    ck_assert(isnan(found.transform[0]) && !*found.crs);
    write_text("a.tfw", "2\n0\n0\n-2\n11\n19\n");
    OK(read_grid("a.tif"));
    ck_assert(found.transform[0] == 10 && found.transform[3] == 20 && !*found.crs);
}

START_TEST(a_compound_system_keeps_its_unit_of_height) {
    GDALClose(make_tiff("plain.tif", 3, 1, 1, GDT_Float32));
    OK(read_grid(
        translate("plain.tif", "a.tif", "-a_srs EPSG:26916+6360 -co GEOTIFF_VERSION=1.0")));
    swe_crs_request system = {.crs = found.crs};
    OK(CALL(describe_crs, &system));
    ck_assert_double_eq(system.unit, 1);
    ck_assert_double_eq_tol(system.height_unit, 1200.0 / 3937, 1e-12);
    ck_assert_str_eq(found.unit, "US survey foot");
}

START_TEST(several_bands_or_rasters_get_a_plain_answer) {
    GDALDatasetH file = make_tiff("two.tif", 3, 2, 2, GDT_Float32);
    GDALFillRaster(GDALGetRasterBand(file, 2), 9, 0);
    GDALClose(file);
    expect_row("two.tif", 1, 2, 3);
    REFUSED(read_grid(translate("two.tif", "two.nc", "")), SWE_BAD_FILE, "'Band1', 'Band2'");
    expect_row(translate("NETCDF:\"./two.nc\":Band2", "one.vrt", ""), 9, 9, 9);
    GDALClose(make_tiff("photo.tif", 3, 1, 3, GDT_Byte));
    REFUSED(read_grid("photo.tif"), SWE_BAD_FILE, "picture");
}

START_TEST(other_files_are_declined) {
    REFUSED(read_grid(write_text("notes.txt", "no raster")), SWE_UNSUPPORTED, "no raster");
    REFUSED(read_grid(write_lines("a.geojson", 1)), SWE_UNSUPPORTED, "GeoJSON");
    REFUSED(read_grid("absent.tif"), SWE_FILE_ERROR, "No such file");
    REFUSED(read_grid("/dev/null"), SWE_FILE_ERROR, "ordinary");
    swe_raster_request file = {.path = "a.unheard-of", .columns = 1, .rows = 1};
    REFUSED(CALL(create_raster, &file), SWE_UNSUPPORTED, ".tif");
    file.path = "absent/a.tif";
    REFUSED(CALL(create_raster, &file), SWE_FILE_ERROR, "No such file");
}

START_TEST(windows_leave_little_in_the_cache) {
    enum { SIDE = 2048, WIDTH = 2000, HEIGHT = 100 };
    GDALClose(make_tiff("plain.tif", SIDE, SIDE, 1, GDT_Float32));
    const char *paths[] = {"plain.tif", translate("plain.tif", "tiled.tif", "-co TILED=YES"),
                           translate("tiled.tif", "a.vrt", "")};
    static double values[WIDTH * HEIGHT];
    const GIntBig limit = GDALGetCacheMax64();
    for (size_t k = 0; k < LENGTH(paths); k++) {
        swe_raster_request file = {.path = paths[k], .first_column = 7, .values = values};
        file.window_columns = WIDTH, file.window_rows = HEIGHT;
        OK(CALL(open_raster, &file));
        for (; file.first_row + HEIGHT <= SIDE; file.first_row += HEIGHT) {
            OK(CALL(read_raster, &file));
            ck_assert(values[0] == (double)file.first_row * SIDE + 8);
            ck_assert(values[WIDTH * HEIGHT - 1] == values[0] + (HEIGHT - 1) * SIDE + WIDTH - 1);
            ck_assert_int_le(GDALGetCacheUsed64(), SIDE * SIDE * sizeof(float) * 0.55);
        }
        REFUSED(CALL(read_raster, &file), SWE_INVALID, "window");
        OK(CALL(close_raster, &file));
    }
    ck_assert_int_eq(GDALGetCacheMax64(), limit);
}

START_TEST(a_geotiff_keeps_every_bit_and_its_place) {
    enum { COLUMNS = 50, ROWS = 42, AT_ONCE = 7 };
    double values[COLUMNS * ROWS], place[] = {318650, 44.5, -22.7, 5040000, 22.7, 44.5};
    for (int k = 0; k < COLUMNS * ROWS; k++) values[k] = k % 9 ? sqrt(k % 20) : NAN;
    swe_raster_request file = {.path = "crue é.tif", .columns = COLUMNS, .rows = ROWS};
    file.transform = place, file.crs = "EPSG:32633", file.unit = "m/s";
    file.window_columns = COLUMNS, file.window_rows = AT_ONCE;
    OK(CALL(create_raster, &file));
    for (; file.first_row < ROWS; file.first_row += AT_ONCE) {
        file.values = values + file.first_row * COLUMNS;
        OK(CALL(write_raster, &file));
    }
    OK(CALL(close_raster, &file));

    OK(read_grid(file.path));
    ck_assert_mem_eq(found.values, values, sizeof values);
    ck_assert_mem_eq(found.transform, place, sizeof place);
    ck_assert_str_eq(found.unit, "m/s");
    ck_assert_ptr_nonnull(strstr(found.crs, "ID[\"EPSG\",32633]"));
    ck_assert_uint_lt(size_of(file.path), sizeof values / 2);
    GDALDatasetH written = GDALOpen(file.path, GA_ReadOnly);
    ck_assert(isnan(GDALGetRasterNoDataValue(GDALGetRasterBand(written, 1), NULL)));
    char **files = GDALGetFileList(written);
    ck_assert_int_eq(CSLCount(files), 1);
    CSLDestroy(files);
    GDALClose(written);
}

/* A row of expected.csv: file, columns, rows, epsg, the transform, valid, min, max and mean. */
static void expect_as_listed(char **row) {
    OK(read_grid(real_data(CPLSPrintf("gis/%s", row[0]))));
    double listed[14], least = INFINITY, most = -INFINITY, sum = 0, valid = 0;
    for (size_t k = 1; k < LENGTH(listed); k++) listed[k] = CPLAtof(row[k]);
    for (size_t k = 0; k < found.columns * found.rows; k++) {
        if (isnan(found.values[k])) continue;
        least = fmin(least, found.values[k]), most = fmax(most, found.values[k]);
        sum += found.values[k], valid++;
    }
    ck_assert(found.columns == listed[1] && found.rows == listed[2] && valid == listed[10]);
    ck_assert_ptr_nonnull(strstr(found.crs, row[3]));
    for (size_t k = 0; k < 6; k++)
        ck_assert_double_eq_tol(found.transform[k], listed[4 + k],
                                1e-11 * (1 + fabs(listed[4 + k])));
    ck_assert_double_eq_tol(least, listed[11], 1e-4);
    ck_assert_double_eq_tol(most, listed[12], 1e-4);
    ck_assert_double_eq_tol(sum / valid, listed[13], 1e-4);
}

START_TEST(real_rasters_read_as_listed) {
    char **lines = CSLLoad(real_data("gis/expected.csv"));
    ck_assert_int_gt(CSLCount(lines), 10);
    for (char **line = lines + 1; *line; line++) {
        char **row = CSLTokenizeString2(*line, ",", CSLT_ALLOWEMPTYTOKENS);
        expect_as_listed(row);
        CSLDestroy(row);
    }
    CSLDestroy(lines);
}

void add_tests(TCase *tests) {
    use_gdal(tests);
    tcase_add_test(tests, values_are_scaled_and_gaps_are_not);
    tcase_add_test(tests, no_data_matches_as_a_float_stores_it);
    tcase_add_test(tests, masks_and_alpha_bands_make_gaps);
    tcase_add_test(tests, bytes_may_have_a_sign);
    tcase_add_test(tests, what_a_file_does_not_state_is_left_out);
    tcase_add_test(tests, a_compound_system_keeps_its_unit_of_height);
    tcase_add_test(tests, several_bands_or_rasters_get_a_plain_answer);
    tcase_add_test(tests, other_files_are_declined);
    tcase_add_test(tests, windows_leave_little_in_the_cache);
    tcase_add_test(tests, a_geotiff_keeps_every_bit_and_its_place);
    if (have_real_data()) tcase_add_test(tests, real_rasters_read_as_listed);
    else skip_test("real_rasters_read_as_listed", "SWE_DATA is not set");
}
