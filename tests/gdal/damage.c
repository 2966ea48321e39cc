/* A file that is cut short is refused, or has lost nothing that is read. */
#include "slots.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

typedef struct {
    const char *path, *options;
    const char *part; /* the file to cut, if it is another */
} sample;

static const sample rasters[] = {
    {"a.tif", "", NULL},
    {"a.tif", "-of COG", NULL},
    {"a.tif", "-ot Byte -scale -co COMPRESS=JPEG", NULL},
    {"a.tif", "-co PROFILE=BASELINE -a_scale 2", "a.tif.aux.xml"},
    {"a.img", "", NULL},
    {"a.flt", "-of EHdr", NULL},
    {"a.dat", "-of ENVI", NULL},
    {"a.map", "-of PCRaster -mo PCRASTER_VALUESCALE=VS_SCALAR", NULL},
    {"a.nc", "-co FORMAT=NC", NULL},
    {"a.nc", "-co FORMAT=NC4", NULL},
    {"a.asc", "", NULL},
    {"a.gpkg", "", NULL},
};

static const sample layers[] = {
    {"a.shp", "", NULL},     {"a.shp", "", "a.dbf"}, {"a.shp", "", "a.shx"},
    {"a.shp", "", "a.prj"},  {"a.gpkg", "", NULL},   {"a.sqlite", "", NULL},
    {"a.geojson", "", NULL}, {"a.fgb", "", NULL},    {"a.gml", "-f GML", NULL},
    {"a.mif", "", NULL},     {"a.tab", "", "a.map"}, {"a.tab", "", "a.dat"},
};

/* Cuts it ever shorter: by a few bytes, a tenth, and so on. */
static bool cut(const sample *file, size_t step) {
    const char *path = file->part ? file->part : file->path;
    const size_t size = size_of(path), left[] = {size - 30, size * 9 / 10, size / 2, size / 5};
    return step < LENGTH(left) && truncate(path, (off_t)left[step]) == 0;
}

static bool is_refused(swe_status status) {
    return status == SWE_BAD_FILE || status == SWE_UNSUPPORTED;
}

START_TEST(a_truncated_raster_is_refused) {
    enum { SIDE = 60 };
    const sample *file = &rasters[_i];
    GDALClose(make_tiff("whole.tif", SIDE, SIDE, 1, GDT_Float32));
    OK(read_grid(translate("whole.tif", file->path, file->options)));
    translate(file->path, "a.vrt", "");
    static double whole[SIDE * SIDE];
    memcpy(whole, found.values, sizeof whole);
    swe_status status = SWE_OK;
    for (size_t step = 0; cut(file, step); step++) {
        if (!is_refused(status = read_grid(file->path)))
            ck_assert_mem_eq(found.values, whole, sizeof whole);
        if (!is_refused(read_grid("a.vrt"))) ck_assert_mem_eq(found.values, whole, sizeof whole);
    }
    ck_assert(is_refused(status));
}

START_TEST(a_truncated_layer_is_refused) {
    const sample *file = &layers[_i];
    OK(read_layer(convert(write_lines("whole.geojson", 60), file->path, file->options), NULL,
                  NULL));
    static char whole[sizeof found_text];
    memcpy(whole, found_text, sizeof whole);
    swe_status status = SWE_OK;
    for (size_t step = 0; cut(file, step); step++)
        if (!is_refused(status = read_layer(file->path, NULL, NULL)))
            ck_assert_msg(strcmp(found_text, whole) == 0, "%s, at step %zu", file->path, step);
    ck_assert(is_refused(status));
}

START_TEST(a_classic_netcdf_file_needs_its_last_byte) {
    GDALClose(make_tiff("whole.tif", 3, 2, 1, GDT_Float64));
    swe_array_request file = {.path = translate("whole.tif", "a.nc", "-co FORMAT=NC")};
    OK(CALL(open_arrays, &file));
    OK(CALL(close_arrays, &file));
    ck_assert_int_eq(truncate("a.nc", (off_t)size_of("a.nc") - 1), 0);
    REFUSED(CALL(open_arrays, &file), SWE_BAD_FILE, "a.nc is truncated");
}

START_TEST(a_mosaic_needs_its_sources) {
    GDALClose(make_tiff("tile.tif", 3, 2, 1, GDT_Float32));
    translate("tile.tif", "a.vrt", "");
    ck_assert_int_eq(remove("tile.tif"), 0);
    REFUSED(read_grid("a.vrt"), SWE_BAD_FILE, "tile.tif");
}

START_TEST(a_full_disk_is_an_error) {
    enum { SIDE = 100 };
    static double values[SIDE * SIDE];
    for (int k = 0; k < SIDE * SIDE; k++) values[k] = sqrt(k);
    swe_raster_request raster = {.path = "a.tif", .columns = SIDE, .rows = SIDE, .values = values};
    raster.window_columns = raster.window_rows = SIDE;
    OK(CALL(create_raster, &raster));
    swe_array_request arrays = {.path = "a.nc", .variable = "z", .rank = 1, .values = values};
    arrays.dimensions = (const char *[]){"x"}, arrays.first = (size_t[]){0};
    arrays.lengths = arrays.counts = (size_t[]){LENGTH(values)};
    OK(CALL(create_arrays, &arrays));
    OK(CALL(define_array, &arrays));

    /* Check writes to a file too, so nothing is asserted under the limit. */
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){20000, usual.rlim_max});
    const swe_status statuses[] = {CALL(write_raster, &raster), CALL(write_array, &arrays)};
    const swe_status closings[] = {CALL(close_raster, &raster), CALL(close_arrays, &arrays)};
    setrlimit(RLIMIT_FSIZE, &usual);
    for (size_t k = 0; k < 2; k++)
        ck_assert(statuses[k] == SWE_FILE_ERROR || closings[k] == SWE_FILE_ERROR);
}

void add_tests(TCase *tests) {
    use_gdal(tests);
    tcase_add_loop_test(tests, a_truncated_raster_is_refused, 0, LENGTH(rasters));
    tcase_add_loop_test(tests, a_truncated_layer_is_refused, 0, LENGTH(layers));
    tcase_add_test(tests, a_classic_netcdf_file_needs_its_last_byte);
    tcase_add_test(tests, a_mosaic_needs_its_sources);
    tcase_add_test(tests, a_full_disk_is_an_error);
}
