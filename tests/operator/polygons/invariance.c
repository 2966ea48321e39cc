/* What must not change a result on polygons, nor on a raster that is swept as polygons. */
#include "support/shapes.h"

static double valley(double x, double y) {
    return 0.05 * fabs(y - 15) - 0.01 * x + 0.5 * hills(x, y);
}
static double holed_valley(double x, double y) { return noise(x, y) < 0.01 ? NAN : valley(x, y); }
static double rocky_valley(double x, double y) { return valley(x, y) - noise(floor(x), floor(y)); }
static double pond(double x, double y) { return hypot(x - 30, y - 20) < 8 ? 2 : 0; }

/* Several strips, with dry land, friction, and every kind of exchange. */
static model make_flood_on(int shape, const char *preset, const char *bed_treatment, surface bed) {
    model m = make_model((plan){.columns = 48,
                                .rows = 30,
                                .dx = 1,
                                .shape = shape,
                                .bed = bed,
                                .bed_treatment = bed_treatment,
                                .depth = pond,
                                .roughness = 0.03,
                                .scheme = make_scheme(preset)});
    const double times[] = {0, 0.5, 0.7, 0.9}, rain[] = {0, 0, 1e-2, 0};
    OK(swe_stepper_set_rain_series(m.stepper, times, rain, 4));
    OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){1e-4}, 1));
    set_boundary(&m, "west", "discharge", 10);
    set_boundary(&m, "east", "level", 0);
    OK(swe_stepper_set_boundary(m.stepper, "north", "open", NULL, 0));
    size_t cells[200], found = 0;
    OK(swe_mesh_select(swe_state_mesh(m.state), "circle", (double[]){33, 15, 2}, 3, cells, 200,
                       &found));
    OK(swe_stepper_add_inflow(m.stepper, "pump", cells, found));
    OK(swe_stepper_set_inflow(m.stepper, "pump", -20));
    return m;
}

static model make_flood(int shape, const char *preset, surface bed) {
    return make_flood_on(shape, preset, NULL, bed);
}

static const struct {
    cell_shape shape;
    const char *preset;
} floods[] = {{JITTERED_TRIANGLES, "default"},
              {MIXED, "default"},
              {RASTER_CELLS, "high-resolution"},
              {RASTER_CELLS, "tvd-maccormack"}};

START_TEST(any_threads_and_instruction_set_give_the_same_bits) {
    const char *sets[] = {"baseline", "auto", "auto", "avx2", "avx512"};
    const double threads[] = {1, 2, 5, 1, 1};
    model runs[LENGTH(sets)];
    for (size_t k = 0; k < LENGTH(sets); k++) {
        runs[k] = make_flood(floods[_i].shape, floods[_i].preset, holed_valley);
        OK(swe_stepper_set_option(runs[k].stepper, "threads", threads[k]));
        if (swe_stepper_set_isa(runs[k].stepper, sets[k]) == SWE_UNSUPPORTED) continue;
        OK(swe_stepper_advance(runs[k].stepper, 1.5));
        if (k > 0) expect_same_bits(&runs[0], &runs[k]);
    }
    expect_sound(&runs[0]);
}
END_TEST

static const char *const presets[] = {"default", "high-resolution", "tvd-maccormack"};

/* The default lets roundings grow at a dry front. In the last two cases it floods all the ground:
 * deeply, and with large steps. */
START_TEST(rectangles_give_the_rasters_result) {
    const char *preset = presets[_i < 3 ? _i : 0], *bed = _i < 3 ? "subcell" : "bernoulli";
    const surface ground = _i == 4 ? rocky_valley : valley;
    model raster = make_flood_on(RASTER_CELLS, preset, bed, ground),
          quads = make_flood_on(RECTANGLES, preset, bed, ground);
    if (_i >= 3) {
        OK(swe_stepper_set_parameter(raster.stepper, "bank_links", 0));
        OK(swe_state_set(raster.state, "level", (double[]){3}, 1));
        OK(swe_state_set(quads.state, "level", (double[]){3}, 1));
    }
    OK(swe_stepper_advance(raster.stepper, 2));
    OK(swe_stepper_advance(quads.stepper, 2));
    const char *names[] = {"depth", "discharge_x", "discharge_y"};
    for (size_t k = 0; k < LENGTH(names); k++)
        ck_assert_double_le(
            largest_difference(field(&raster, names[k]), field(&quads, names[k]), quads.cells),
            _i == 0 ? 1e-6 : 1e-10);
}
END_TEST

/* The same flood, on a torus with holes that is cut open at another place. */
static double shift_x, shift_y;
static double shifted(surface f, double x, double y) {
    return f(fmod(x + shift_x, 48), fmod(y + shift_y, 30));
}
static double shifted_valley(double x, double y) { return shifted(holed_valley, x, y); }
static double shifted_pond(double x, double y) { return shifted(pond, x, y); }

static const double *depths_on_torus(const char *preset, double x, double y) {
    shift_x = x;
    shift_y = y;
    model m = make_model((plan){.columns = 48,
                                .rows = 30,
                                .dx = 1,
                                .bed = shifted_valley,
                                .depth = shifted_pond,
                                .scheme = make_scheme(preset)});
    set_sides(&m, "periodic");
    OK(swe_stepper_advance(m.stepper, 3));
    expect_sound(&m);
    return field(&m, "depth");
}

START_TEST(the_seams_of_a_raster_leave_no_trace) {
    const double *plain = depths_on_torus(presets[_i], 0, 0),
                 *moved = depths_on_torus(presets[_i], 27, 18);
    for (size_t j = 0; j < 30; j++)
        for (size_t i = 0; i < 48; i++)
            ck_assert_double_eq_tol(moved[j * 48 + i], plain[(j + 18) % 30 * 48 + (i + 27) % 48],
                                    1e-10);
}
END_TEST

enum { FAR = 6000000, HIGH = 3000 };
static double hump(double x, double y) {
    return 2 + 0.2 * exp(-(pow(x - 8, 2) + pow(y - 6, 2)) / 20);
}
static double far_hills(double x, double y) { return HIGH + hills(x - FAR, y - FAR); }
static double far_hump(double x, double y) { return HIGH + hump(x - FAR, y - FAR); }

START_TEST(a_high_datum_and_map_coordinates_change_nothing) {
    const double *depths[2];
    size_t cells = 0;
    for (int k = 0; k < 2; k++) {
        model m = make_model((plan){.columns = 16,
                                    .rows = 12,
                                    .dx = 1,
                                    .west = k * FAR,
                                    .south = k * FAR,
                                    .shape = _i,
                                    .bed = k ? far_hills : hills,
                                    .level = k ? far_hump : hump,
                                    .roughness = 0.03});
        set_boundary(&m, "west", "level", k * HIGH + 2);
        OK(swe_stepper_advance(m.stepper, 5));
        depths[k] = field(&m, "depth");
        cells = m.cells;
    }
    ck_assert_double_le(largest_difference(depths[0], depths[1], cells), 1e-6);
}
END_TEST

static double column(double x, double y) { return hypot(x, y) < 8 ? 3 : 0; }
static double column_in_a_pool(double x, double y) { return 0.5 + column(x, y); }

static void expect_round(size_t sectors, double hole, surface depth_at, double end) {
    plan p = {.depth = depth_at, .roughness = 0.01};
    OK(swe_mesh_create_polar(0, 0, hole, 25, 25, sectors, &p.mesh));
    model m = make_model(p);
    const double *depth = NULL;
    for (int look = 1; look <= 4; look++) {
        OK(swe_stepper_advance(m.stepper, look * end / 4));
        depth = field(&m, "depth");
        double worst = 0;
        for (size_t k = 0; k < m.cells; k++)
            worst = fmax(worst, fabs(depth[k] - depth[k - k % sectors]));
        ck_assert_double_le(worst, 1e-12);
    }
    ck_assert_double_gt(depth[m.cells - 1], 0.1);
    expect_sound(&m);
}

START_TEST(a_round_dam_break_stays_round_on_the_polar_grid) {
    expect_round((size_t[]){8, 12, 18, 36}[_i / 4], _i % 4 < 2 ? 0 : 2,
                 _i % 2 ? column : column_in_a_pool, 4);
}
END_TEST

/* With few sectors a ripple could grow in the central triangles, and with more in the rings. */
static const size_t sector_counts[] = {7, 9, 10, 11, 12, 13, 17, 18, 28, 36};

START_TEST(waves_that_converge_on_a_discs_centre_again_and_again_stay_round) {
    expect_round(sector_counts[_i], 0, column_in_a_pool, 30);
}
END_TEST

static double to_the_mirror(double x, double y) { return zero(x, y) - 2 * x; }
static double even_hills(double x, double y) { return 0.5 * hills(fabs(x), y); }
static double tank(double x, double y) { return hypot(fabs(x) - 4, y - 3) < 3 ? 2 : 0; }

START_TEST(every_flux_floods_a_mirrored_mesh_alike_and_leaks_through_no_wall) {
    for (size_t f = 0; swe_catalogue_name("flux", f); f++) {
        plan p = {.columns = 12, .rows = 8, .dx = 1, .shape = _i, .bed = even_hills, .depth = tank};
        p.flux = swe_catalogue_name("flux", f);
        const model m = make_model(p);
        p.eastward_shift = to_the_mirror;
        const model image = make_model(p);
        OK(swe_stepper_advance(m.stepper, 2));
        OK(swe_stepper_advance(image.stepper, 2));
        const double gap = largest_difference(field(&m, "depth"), field(&image, "depth"), m.cells);
        ck_assert_msg(gap < 1e-9, "%s: %g", p.flux, gap);
        ck_assert(total(&m, "volume_out") == 0 && total(&m, "volume_in") == 0);
        expect_sound(&m);
        expect_sound(&image);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, any_threads_and_instruction_set_give_the_same_bits, 0,
                        LENGTH(floods));
    tcase_add_loop_test(tests, rectangles_give_the_rasters_result, 0, LENGTH(presets) + 2);
    tcase_add_loop_test(tests, the_seams_of_a_raster_leave_no_trace, 1, LENGTH(presets));
    ON_POLYGONS(tests, a_high_datum_and_map_coordinates_change_nothing);
    tcase_add_loop_test(tests, a_round_dam_break_stays_round_on_the_polar_grid, 0, 16);
    tcase_add_loop_test(tests, waves_that_converge_on_a_discs_centre_again_and_again_stay_round, 0,
                        LENGTH(sector_counts));
    ON_POLYGONS(tests, every_flux_floods_a_mirrored_mesh_alike_and_leaks_through_no_wall);
}
