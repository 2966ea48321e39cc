/* With a cell size, a case lays on the pixels what it would otherwise lay on its cells. */
#include "basin.h"
#include "support/model.h"

static void write_grid(const char *path, int columns, int rows, double west, double size,
                       surface value) {
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    (void)fprintf(file, "ncols %d\nnrows %d\nxllcorner %g\nyllcorner 0\ncellsize %g\n", columns,
                  rows, west, size);
    for (int row = rows; row-- > 0;)
        for (int column = 0; column < columns; column++)
            (void)fprintf(file, "%.3f\n", value(west + (column + 0.5) * size, (row + 0.5) * size));
    ck_assert_int_eq(fclose(file), 0);
}

static double valley(double x, double y) { return 0.01 * x + 0.05 * fabs(y - 20); }
static double classes(double x, double y) { return 1 + (x + y > 50); }
static double manning(double x, double y) { return 0.02 + 0.05 * noise(x, y); }
static double stream(double x, double y) { return 0.01 * x + 0.4 + zero(x, y); }

/* `rest` starts within [mesh]. */
static swe_status build(const char *size, const char *rest, swe_stepper **stepper) {
    write_grid("bed.asc", 60, 40, 0, 1, valley);
    write_grid("east.asc", 10, 20, 50, 2, valley);
    write_grid("cover.asc", 14, 8, 0, 5, classes);
    write_grid("n.asc", 70, 40, 0, 1, manning);
    write_grid("level.asc", 70, 40, 0, 1, stream);
    write_text("materials.csv", "class,roughness\n1,0.025\n2,0.08\n");
    char text[1024];
    (void)snprintf(text, sizeof text, "[run]\nend = 5\n[mesh]\n%s%s%s",
                   strstr(rest, "raster") ? "" : "raster = bed.asc\n", size, rest);
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("case.ini", text), &settings));
    const swe_status status = swe_case_build(settings, stepper);
    swe_case_release(settings);
    return status;
}

static const swe_mesh *mesh_of(const swe_stepper *stepper) {
    return swe_state_mesh(swe_stepper_state(stepper));
}

static double *on_pixels(const swe_stepper *stepper, const char *name) {
    double columns = 0, rows = 0;
    OK(swe_mesh_get_property(mesh_of(stepper), "pixel_columns", &columns));
    OK(swe_mesh_get_property(mesh_of(stepper), "pixel_rows", &rows));
    double *values = make_array((size_t)(columns * rows));
    OK(swe_stepper_sample_pixels(stepper, swe_state_time(swe_stepper_state(stepper)), name, 0,
                                 (size_t)rows, values, (size_t)(columns * rows)));
    return values;
}

static double volume_of(const swe_stepper *stepper) {
    double volume = 0;
    OK(swe_stepper_get_total(stepper, "volume_end", &volume));
    return volume;
}

#define HOUSE "[region house]\npolygon = 21 17, 24 17, 24 22, 21 22\nraise = 4\nroughness = 0.5\n"

static const char *const cases[] = {
    "[physics]\nroughness = n.asc\n[initial]\nlevel = level.asc\n" HOUSE,
    "[physics]\nland_cover = cover.asc\nmaterials = materials.csv\n[initial]\ndepth = 0.1\n"
    "[region pit]\ncircle = 30 10 2\nbed = -1\ndepth = 0\n",
    "raster = bed.asc, east.asc\ndomain = 3 2, 68 8, 60 39, 9 33\n[physics]\nroughness = "
    "0.03\n" HOUSE "[region pond]\npolygon = 0 0, 30.2 0, 37 40, 0 40\nlevel = 0.9\n"};

START_TEST(the_pixels_get_what_the_fine_cells_would) {
    const char *sizes[] = {"cell_size = 8\n", "cell_size = 5.5\n", "cell_size = 8\nsubgrid = no\n"};
    swe_stepper *fine = NULL, *coarse = NULL;
    OK(build("", cases[_i / 3], &fine));
    OK(build(sizes[_i % 3], cases[_i / 3], &coarse));
    const size_t count = swe_mesh_cell_count(mesh_of(fine));
    double *bed = make_array(count), *active = make_array(count), *roughness = make_array(count);
    OK(swe_mesh_get(mesh_of(fine), "bed", bed, count));
    OK(swe_mesh_get(mesh_of(fine), "active", active, count));
    OK(swe_stepper_get_field(fine, "roughness", roughness, count));
    const double *beds = on_pixels(coarse, "bed"), *values = on_pixels(coarse, "roughness");
    for (size_t p = 0; p < count; p++)
        if (active[p] == 0) ck_assert(isnan(beds[p]));
        else ck_assert(beds[p] == bed[p] && values[p] == roughness[p]);
    if (_i % 3 != 2) ck_assert_double_eq_tol(volume_of(coarse) / volume_of(fine), 1, 0.01);
    OK(swe_stepper_advance(coarse, 5));
    swe_stepper_release(fine);
    swe_stepper_release(coarse);
}

START_TEST(a_raised_house_stays_dry_in_a_flood) {
    swe_stepper *stepper = NULL;
    OK(build("cell_size = 10\n", cases[0], &stepper));
    OK(swe_stepper_advance(stepper, 30));
    const double *depth = on_pixels(stepper, "peak_depth") + 19 * (size_t)60;
    for (size_t column = 15; column < 30; column++)
        ck_assert((depth[column] == 0) == (column >= 21 && column < 24));
    swe_stepper_release(stepper);
}

START_TEST(an_inflow_between_the_centres_of_cells_is_not_lost) {
    swe_stepper *stepper = NULL;
    OK(build("cell_size = 10\n", "[region spring]\ncircle = 30 20 1\ninflow = 2\n", &stepper));
    OK(swe_stepper_advance(stepper, 5));
    ck_assert_double_eq_tol(volume_of(stepper), 10, 1e-9);
    ck_assert_double_gt(on_pixels(stepper, "depth")[19 * 60 + 29], 0);
    swe_stepper_release(stepper);
}

START_TEST(a_river_that_is_drawn_up_to_a_levee_starts_on_its_side) {
    swe_stepper *stepper = NULL;
    OK(build("cell_size = 8\n",
             "[region river]\npolygon = 0 0, 21.2 0, 39 40, 0 40\nlevel = 2\n"
             "[levee wall]\nline = 21.2 0, 39 40\ncrest = 3\n",
             &stepper));
    OK(swe_stepper_advance(stepper, 5));
    const double *level = on_pixels(stepper, "peak_level");
    for (int row = 0; row < 40; row++)
        for (int column = 0; column < 60; column++) {
            const double x = column + 0.5, y = row + 0.5;
            ck_assert_double_eq_tol(level[row * 60 + column],
                                    x < 21.2 + 0.445 * y ? 2 : valley(x, y), 1e-3);
        }
    swe_stepper_release(stepper);
}

START_TEST(slips_are_named) {
    static const char *const slips[][2] = {
        {"cell_size = 0.5\n", "below that of the pixels"},
        {"cell_size = 800\n", "leaves no cells"},
        {"cell_size = -8\n", "cell_size"},
        {"cell_size = eight\n", "cell_size"},
        {"subgrid = no\n", "give a 'cell_size'"},
        {"cell_size = 8\nsubgrid = maybe\n", "subgrid"},
        {"cell_size = 8\n[region far]\ncircle = 500 500 3\nraise = 1\n", "holds no cell"},
        {"cell_size = 8\n[physics]\nroughness = east.asc\n", "east.asc"}};
    for (size_t k = 0; k < LENGTH(slips); k++) {
        swe_stepper *stepper = NULL;
        ck_assert_int_ne(build(slips[k][0], "", &stepper), SWE_OK);
        ck_assert_msg(strstr(swe_error_message(), slips[k][1]) &&
                          strstr(swe_error_message(), "case.ini, line"),
                      "%s", swe_error_message());
    }
}

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, the_pixels_get_what_the_fine_cells_would, 0, 3 * LENGTH(cases));
    tcase_add_test(tests, a_raised_house_stays_dry_in_a_flood);
    tcase_add_test(tests, an_inflow_between_the_centres_of_cells_is_not_lost);
    tcase_add_test(tests, a_river_that_is_drawn_up_to_a_levee_starts_on_its_side);
    tcase_add_test(tests, slips_are_named);
}
