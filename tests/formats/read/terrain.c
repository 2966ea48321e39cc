/* A raster mesh from one raster or several. */
#include "formats/raster/terrain.h"
#include "formats/read/rasters.h"
#include "team/threads.h"

#include <stdio.h>

#define PATHS(...)                                                                                 \
    .size = sizeof(swe_terrain), .paths = (const char *[]){__VA_ARGS__},                           \
    .path_count = LENGTH(((const char *[]){__VA_ARGS__}))
#define READ(mesh, ...) swe_terrain_read(formats, &(swe_terrain){__VA_ARGS__}, &(mesh))

static double slope(double x, double y) { return 3 + x / 8 - y / 16; }
static double rough(double x, double y) { return 5 + sin(x / 3) * cos(y / 5) + x / 50; }
static double seven(double x, double y) { return 7 + 0 * x * y; }
static double holed(double x, double y) { return x > 20 && x < 30 && y > 10 && y < 30 ? NAN : 2; }

static void expect_grid(const swe_mesh *mesh, double columns, double rows, double west,
                        double south, double dx) {
    ck_assert_double_eq(property(mesh, "columns"), columns);
    ck_assert_double_eq(property(mesh, "rows"), rows);
    ck_assert_double_eq_tol(property(mesh, "west"), west, 1e-9);
    ck_assert_double_eq_tol(property(mesh, "south"), south, 1e-9);
    ck_assert_double_eq_tol(property(mesh, "dx"), dx, 1e-12);
}

/* In the active cells whose centres are within some bounds. */
static void expect_bed(const swe_mesh *mesh, surface exact, bounds within, double tolerance) {
    const double *x = field_of(mesh, "x"), *y = field_of(mesh, "y"), *bed = field_of(mesh, "bed");
    double worst = 0;
    size_t count = 0;
    for (size_t k = 0; k < swe_mesh_cell_count(mesh); k++)
        if (x[k] > within.west && x[k] < within.east && y[k] > within.south &&
            y[k] < within.north && !isnan(bed[k])) {
            worst = fmax(worst, fabs(bed[k] - exact(x[k], y[k])));
            count++;
        }
    ck_assert_uint_gt(count, 0);
    ck_assert_double_le(worst, tolerance);
}

#define ANYWHERE ((bounds){-1e9, -1e9, 1e9, 1e9})

/* Pixels of 2 m by 3 m over one rectangle, stored in each of the eight orders. */
START_TEST(any_order_of_pixels_gives_the_same_mesh) {
    const double x = _i & 1 ? 110 : 100, dx = _i & 1 ? -2 : 2;
    const double y = _i & 2 ? 212 : 200, dy = _i & 2 ? -3 : 3;
    add_mock(_i & 4 ? (mock_raster){"a", 4, 5, {x, 0, dx, y, dy, 0}, rough, NULL}
                    : (mock_raster){"a", 5, 4, {x, dx, 0, y, 0, dy}, rough, NULL});
    SCOPED_MESH *mesh = NULL;
    OK(READ(mesh, PATHS("a")));
    expect_grid(mesh, 5, 4, 100, 200, 2);
    ck_assert(property(mesh, "dy") == 3 && property(mesh, "rotation") == 0);
    expect_bed(mesh, rough, ANYWHERE, 0);
}
END_TEST

START_TEST(a_rotated_raster_keeps_its_own_grid) {
    static const double angles[][3] = {{27, 1, 27}, {-63, -1, -63}, {0.1, -1, 0.1}, {140, 1, -40}};
    const double angle = angles[_i][0] * PI / 180, c = 2 * cos(angle), s = 2 * sin(angle);
    const double up = angles[_i][1];
    add_mock((mock_raster){"a", 30, 20, {100, c, -up * s, 200, s, up * c}, rough, NULL});
    SCOPED_MESH *mesh = NULL, *part = NULL;
    OK(READ(mesh, PATHS("a")));
    ck_assert(property(mesh, "columns") == 30 && property(mesh, "active_cells") == 600);
    ck_assert_double_eq_tol(property(mesh, "rotation"), angles[_i][2], 1e-9);
    expect_bed(mesh, rough, ANYWHERE, 1e-9);

    const double x = field_of(mesh, "x")[315], y = field_of(mesh, "y")[315];
    const double domain[] = {x - 9, y - 7, x + 9.5, y - 7, x, y + 11};
    size_t inside = 0;
    OK(swe_mesh_select(mesh, "polygon", domain, 6, NULL, 0, &inside));
    OK(READ(part, PATHS("a"), .domain = domain, .domain_count = 6));
    ck_assert_double_eq(property(part, "active_cells"), (double)inside);
    expect_bed(part, rough, ANYWHERE, 1e-9);
}
END_TEST

START_TEST(a_sheared_raster_is_resampled) {
    add_mock((mock_raster){"a", 40, 30, {0, 2, 0.5, 0, 0, 2}, slope, NULL});
    SCOPED_MESH *mesh = NULL;
    OK(READ(mesh, PATHS("a")));
    expect_bed(mesh, slope, (bounds){20, 2, 75, 58}, 1e-6);
    ck_assert_double_eq(property(mesh, "active_cells"), 1200);
}
END_TEST

START_TEST(a_mosaic_has_the_finest_pixels_and_the_whole_extent) {
    add_upright("coarse", 12, 8, 5, 0, 0, slope);
    add_upright("fine", 30, 10, 2, 11, 5, holed);
    SCOPED_MESH *mesh = NULL, *turned = NULL;
    OK(READ(mesh, PATHS("coarse", "fine")));
    expect_grid(mesh, 36, 20, -1, -1, 2);
    expect_bed(mesh, holed, (bounds){30, 5, 71, 25}, 0);
    expect_bed(mesh, slope, (bounds){20, 10, 30, 30}, 1e-6);
    expect_bed(mesh, slope, (bounds){2.5, 25, 57.5, 37.5}, 1e-6);
    OK(READ(turned, PATHS("fine", "coarse")));
    expect_bed(turned, slope, (bounds){2.5, 2.5, 57.5, 37.5}, 1e-6);
}
END_TEST

START_TEST(interpolation_neither_eats_nor_adds_ground) {
    add_upright("coarse", 6, 4, 10, 0, 0, holed);
    add_upright("fine", 1, 1, 1, 0, 0, holed);
    SCOPED_MESH *mesh = NULL;
    OK(READ(mesh, PATHS("coarse", "fine")));
    ck_assert_double_eq(property(mesh, "active_cells"), 60 * 40 - 10 * 20);
    expect_bed(mesh, holed, ANYWHERE, 0);
}
END_TEST

START_TEST(tiles_have_no_seams) {
    static char names[256][8];
    const char *paths[257] = {[256] = add_upright("fine", 1, 1, 1, 3.5, 0, rough)};
    for (size_t k = 0; k < 256; k++) {
        (void)snprintf(names[k], sizeof names[k], "%zu", k);
        const size_t column = k % 16, row = k / 16;
        paths[k] = add_upright(names[k], 2, 1, 4, 8 * (double)column, 4 * (double)row, rough);
    }
    add_upright("whole", 32, 16, 4, 0, 0, rough);
    SCOPED_MESH *tiled = NULL, *whole = NULL;
    OK(READ(tiled, sizeof(swe_terrain), paths, .path_count = LENGTH(paths)));
    OK(READ(whole, PATHS("whole", "fine")));
    ck_assert_uint_eq(swe_mesh_cell_count(tiled), swe_mesh_cell_count(whole));
    ck_assert_mem_eq(field_of(tiled, "bed"), field_of(whole, "bed"),
                     8 * swe_mesh_cell_count(whole));
    ck_assert_uint_lt(most_open, 210);
}
END_TEST

/* As sub-grid terrain would read it: on cells that are no multiple of the pixels. */
START_TEST(finer_pixels_are_averaged_without_a_shift) {
    static const double sides[] = {1.3, 2, 4.6};
    SCOPED_BY(free_terrain_pixels) terrain_pixels t = {0};
    OK(swi_terrain_open(formats, &(swe_terrain){PATHS(add_upright("a", 99, 99, 1, 0, 0, slope))},
                        &t));
    const double side = sides[_i];
    t.mosaic.model.grid = (cell_grid){{10, 10}, {side, 0}, {0, side}};
    t.mosaic.tile_sets.count = 0;
    OK(swi_mosaic_prepare(&t.mosaic));
    double bed[10];
    OK(swi_terrain_window(&t, (cell_box){0, 3, 10, 4}, bed));
    for (int k = 0; k < 10; k++)
        ck_assert_double_eq_tol(bed[k], slope(10 + (k + 0.5) * side, 10 + 3.5 * side), 1e-6);
}
END_TEST

START_TEST(a_domain_crops_and_clips) {
    add_upright("a", 3000000, 2000000, 1, 0, 0, rough);
    const double ring[] = {100, 50,  140, 50,  140, 80,  100, 80,  NAN,
                           NAN, 110, 60,  120, 60,  120, 70,  110, 70};
    SCOPED_MESH *mesh = NULL;
    REFUSED(READ(mesh, PATHS("a")), SWE_BAD_FILE,
            "a: on its pixels of 1 m the terrain has 3000000");
    ck_assert_uint_eq(pixels_read, 0);
    OK(READ(mesh, PATHS("a"), .domain = ring, .domain_count = LENGTH(ring)));
    expect_grid(mesh, 40, 30, 100, 50, 1);
    ck_assert_double_eq(property(mesh, "active_cells"), 1100);
    expect_bed(mesh, rough, ANYWHERE, 0);
    ck_assert_uint_le(pixels_read, 2 * 1200);
}
END_TEST

static double island(double x, double y) { return x > 10 && x < 30 && y > 5 && y < 15 ? 1 : NAN; }

START_TEST(a_raster_is_cropped_only_if_that_spares_many_cells) {
    SCOPED_MESH *wide = NULL, *small = NULL, *clipped = NULL, *text = NULL;
    OK(READ(wide, PATHS(add_upright("wide", 2000, 600, 1, 0, 0, island))));
    expect_grid(wide, 20, 10, 10, 5, 1);
    OK(READ(small, PATHS(add_upright("small", 100, 50, 1, 0, 0, island))));
    expect_grid(small, 100, 50, 0, 0, 1);
    const double ring[] = {12, 6, 20, 6, 20, 9, 12, 9};
    OK(READ(clipped, PATHS("small"), .domain = ring, .domain_count = LENGTH(ring)));
    expect_grid(clipped, 100, 50, 0, 0, 1);
    ck_assert_double_eq(property(clipped, "active_cells"), 24);
    write_text("a.asc",
               "ncols 5\nnrows 1\nxllcorner 0\nyllcorner 0.1\ncellsize 3\nnan 1 nan nan nan");
    OK(READ(text, PATHS("a.asc")));
    expect_grid(text, 5, 1, 0, 0.1, 3);
    ck_assert_double_eq(property(text, "south"), 0.1);
}
END_TEST

/* Its rows cross many of the reader's pieces and bookmarks, and windows come in any order. */
START_TEST(a_text_grid_is_read_by_windows) {
    enum { COLUMNS = 701, ROWS = 300 };
    FILE *file = fopen("a.asc", "wb");
    (void)fprintf(file, "ncols %d\r\nnrows %d\r\nxllcorner 0\r\nyllcorner 0\r\ncellsize 1\r\n",
                  COLUMNS, ROWS);
    for (int k = 0; k < COLUMNS * ROWS; k++) (void)fprintf(file, k % 9 ? "%d " : "%d\r\n", k);
    ck_assert_int_eq(fclose(file), 0);
    SCOPED_BY(free_terrain_pixels) terrain_pixels t = {0};
    OK(swi_terrain_open(NULL, &(swe_terrain){PATHS("a.asc")}, &t));
    for (int64_t k = 0; k < ROWS; k++) {
        const int64_t row = k * 127 % ROWS, column = k * 53 % (COLUMNS - 1);
        double bed[2];
        OK(swi_terrain_window(&t, (cell_box){column, row, column + 2, row + 1}, bed));
        ck_assert_double_eq(bed[1], (double)((ROWS - 1 - row) * COLUMNS + column + 1));
    }
}
END_TEST

START_TEST(heights_come_in_metres) {
    add_upright("bare", 4, 4, 1, 0, 0, seven);
    add_mock((mock_raster){"feet", 4, 4, {4, 1, 0, 4, 0, -1}, seven, "US survey foot"});
    add_mock((mock_raster){"metres", 4, 4, {8, 1, 0, 4, 0, -1}, seven, "metre"});
    SCOPED_MESH *mesh = NULL, *given = NULL;
    OK(READ(mesh, PATHS("bare", "feet", "metres")));
    OK(READ(given, PATHS("bare", "feet", "metres"), .height_unit = "us-ft"));
    const double feet = 7 * 1200.0 / 3937, *bed = field_of(mesh, "bed"),
                 *other = field_of(given, "bed");
    ck_assert(bed[0] == 7 && fabs(bed[4] - feet) < 1e-14 && bed[8] == 7);
    ck_assert(other[0] == bed[4] && other[4] == bed[4] && other[8] == 7);
    REFUSED(READ(mesh, PATHS("metres"), .height_unit = "ft"), SWE_BAD_FILE,
            "metres: it states that its heights are in units of 1 m");
    REFUSED(READ(mesh, PATHS("bare"), .height_unit = "cubit"), SWE_INVALID, "give m, ft or us-ft");
}
END_TEST

static double gappy(double x, double y) { return x == 25 && y == 15 ? -999 : 4; }
static double endless(double x, double y) { return x == 25 && y == 15 ? 3e38 : 4; }
static double sea_bed(double x, double y) { return 101 - 8 * x + 0 * y; } /* −99 at 25 m */
static double sea_bed_in_feet(double x, double y) { return 0.3048 * sea_bed(x, y); }

START_TEST(a_code_for_a_gap_is_not_averaged_or_scaled_away) {
    add_upright("gappy", 6, 4, 10, 0, 0, _i == 2 ? endless : gappy);
    add_upright("fine", 1, 1, 3, 0, 0, seven);
    add_upright("cover", 1, 1, 10, 20, 10, seven);
    SCOPED_MESH *mesh = NULL;
    REFUSED(_i == 0 ? READ(mesh, PATHS("gappy"), .height_unit = "ft")
                    : READ(mesh, PATHS("gappy", "fine")),
            SWE_BAD_FILE,
            _i == 2 ? "gappy: row 3, column 3 holds 3e+38" : "gappy: row 3, column 3 holds -999,");
    OK(READ(mesh, PATHS("gappy", "cover")));
}
END_TEST

START_TEST(a_true_value_like_a_code_is_averaged_and_scaled) {
    add_upright("sea", 6, 4, 10, 0, 0, sea_bed);
    add_upright("fine", 1, 1, 3, 0, 0, sea_bed);
    SCOPED_MESH *mesh = NULL, *in_metres = NULL;
    OK(READ(mesh, PATHS("sea", "fine"), .height_unit = "ft"));
    expect_bed(mesh, sea_bed_in_feet, (bounds){5, 5, 55, 35}, 1e-4);
    OK(READ(in_metres, PATHS("sea", "fine")));
    expect_bed(in_metres, sea_bed, (bounds){5, 5, 55, 35}, 1e-4);
}
END_TEST

START_TEST(a_bad_terrain_is_refused_by_name) {
    add_upright("a", 40, 40, 1, 0, 0, holed);
    add_upright("far", 4, 4, 1, 900, 0, seven);
    add_upright("speck", 9, 9, 0.004, 0, 0, seven);
    add_mock((mock_raster){"lost", 4, 4, {NAN, NAN, NAN, NAN, NAN, NAN}, seven, NULL});
    add_mock((mock_raster){"flat", 4, 4, {0, 1, 0, 0, 0, 0}, seven, NULL});
    const double hole[] = {22, 12, 28, 12, 28, 28}, broken[] = {0, 0, 9, NAN, 9, 9};
    swe_mesh *mesh = NULL;
    REFUSED(READ(mesh, PATHS("a", "far")), SWE_BAD_FILE, "far: it has no overlap with a");
    REFUSED(READ(mesh, PATHS("a", "far"), .domain = hole, .domain_count = 6), SWE_BAD_FILE,
            "far: it has no overlap with the domain");
    REFUSED(READ(mesh, PATHS("a"), .domain = hole, .domain_count = 6), SWE_BAD_FILE,
            "a: no cell with data has its centre in the domain");
    REFUSED(READ(mesh, PATHS("a"), .domain = broken, .domain_count = 6), SWE_INVALID, "finite");
    REFUSED(READ(mesh, PATHS("a", "speck")), SWE_BAD_FILE, "speck: on its pixels of 0.004 m");
    REFUSED(READ(mesh, PATHS("lost")), SWE_BAD_FILE, "lost: it does not say where it lies");
    REFUSED(READ(mesh, PATHS("flat")), SWE_BAD_FILE, "flat: it does not say");
    REFUSED(READ(mesh, PATHS("a", "none")), SWE_FILE_ERROR, "cannot open none");
    REFUSED(READ(mesh, PATHS("a", "b.2dm")), SWE_INVALID, "b.2dm: a mesh of polygons cannot be");
    REFUSED(READ(mesh, PATHS("b.msh"), .domain = hole, .domain_count = 6), SWE_INVALID,
            "b.msh: a mesh of polygons takes no 'domain'");
    REFUSED(READ(mesh, PATHS("a", NULL)), SWE_INVALID, "is null");
    REFUSED(READ(mesh, .size = 0), SWE_INVALID, "needs its size");
    REFUSED(swe_mesh_read("a", &mesh), SWE_UNSUPPORTED, "a: this needs GDAL");
    ck_assert_ptr_null(mesh);
}
END_TEST

typedef struct {
    const swe_mesh *whole;
    const double *bed;
    double active[MOST_RANKS];
} sharing;

static const double triangle[] = {10, 5, 190, 20, 60, 280};

static swe_status read_band(swe_team *team, int rank, void *context) {
    sharing *shared = context;
    SCOPED_MESH *band = NULL;
    TRY(READ(band, PATHS("coarse", "turned"), .domain = triangle, .domain_count = 6, .team = team));
    const size_t count = swe_mesh_cell_count(band);
    SCOPED double *bed = swi_view_field(band, "bed");
    const raster_shape own = swi_view_raster(band), all = swi_view_raster(shared->whole);
    shared->active[rank] = property_of(band, "active_cells");
    if (own.west == all.west && own.south == all.south && own.frame.degrees == all.frame.degrees &&
        memcmp(bed, shared->bed + own.first_row * all.columns, count * sizeof *bed) == 0)
        return SWE_OK;
    return FAIL(SWE_INVALID, "rank %d differs", rank);
}

START_TEST(each_rank_reads_a_band_with_the_bits_of_the_whole) {
    add_upright("coarse", 70, 100, 3, 0, 0, rough);
    add_mock((mock_raster){"turned", 30, 30, {50, 0.96, -0.28, 50, 0.28, 0.96}, slope, NULL});
    SCOPED_MESH *whole = NULL;
    OK(READ(whole, PATHS("coarse", "turned"), .domain = triangle, .domain_count = 6));
    sharing shared = {whole, .bed = field_of(whole, "bed")};
    const size_t alone = atomic_exchange(&pixels_read, 0);
    OK(run_team(4, read_band, &shared));
    ck_assert_uint_lt(pixels_read, 3 * alone);
    for (int rank = 0; rank < 4; rank++)
        ck_assert_double_eq_tol(shared.active[rank] / property(whole, "active_cells"), 0.27, 0.04);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_checked_fixture(tests, start_mocks, end_mocks);
    tcase_add_loop_test(tests, any_order_of_pixels_gives_the_same_mesh, 0, 8);
    tcase_add_loop_test(tests, a_rotated_raster_keeps_its_own_grid, 0, 4);
    tcase_add_test(tests, a_sheared_raster_is_resampled);
    tcase_add_test(tests, a_mosaic_has_the_finest_pixels_and_the_whole_extent);
    tcase_add_test(tests, interpolation_neither_eats_nor_adds_ground);
    tcase_add_test(tests, tiles_have_no_seams);
    tcase_add_loop_test(tests, finer_pixels_are_averaged_without_a_shift, 0, 3);
    tcase_add_test(tests, a_domain_crops_and_clips);
    tcase_add_test(tests, a_raster_is_cropped_only_if_that_spares_many_cells);
    tcase_add_test(tests, a_text_grid_is_read_by_windows);
    tcase_add_test(tests, heights_come_in_metres);
    tcase_add_loop_test(tests, a_code_for_a_gap_is_not_averaged_or_scaled_away, 0, 3);
    tcase_add_test(tests, a_true_value_like_a_code_is_averaged_and_scaled);
    tcase_add_test(tests, a_bad_terrain_is_refused_by_name);
    tcase_add_test(tests, each_rank_reads_a_band_with_the_bits_of_the_whole);
}
