/* Local steps in powers of two, on polygons. */
#include "support/model.h"

typedef struct {
    cell_shape shape;
    const char *preset;
} way;

static const way ways[] = {{JITTERED_TRIANGLES, "default"},
                           {JITTERED_QUADS, "default"},
                           {MIXED, "kp2"},
                           {RECTANGLES, "high-resolution"},
                           {RECTANGLES, "tvd-maccormack"}};

/* Squeezes the columns round x = 0 to an eighth of their width. */
static double squeeze(double x, double y) {
    (void)y;
    return -0.875 * 6 * tanh(x / 6);
}

/* 48 m by `rows`, with its middle at x = 0. */
static model start_with(swe_scheme *scheme, cell_shape shape, const char *local_stepping,
                        size_t rows, plan p) {
    p.scheme = scheme;
    OK(swe_scheme_choose(p.scheme, "local_stepping", local_stepping));
    p.shape = shape;
    p.columns = 48;
    p.rows = rows;
    p.dx = 1;
    p.west = -24;
    p.eastward_shift = squeeze;
    return make_model(p);
}

static model start(const way *w, const char *local_stepping, size_t rows, plan p) {
    return start_with(make_scheme(w->preset), w->shape, local_stepping, rows, p);
}

static double low_lake(double x, double y) { return 0.3 + 0 * x * y; }

START_TEST(a_partly_dry_lake_stays_at_rest) {
    const model m = start(&ways[_i], "levels", 16, (plan){.bed = hills, .level = low_lake});
    const double *before = field(&m, "depth");
    OK(swe_stepper_advance(m.stepper, 10));
    ck_assert_double_le(largest_difference(field(&m, "depth"), before, m.cells), 1e-12);
    ck_assert_double_le(largest(field(&m, "discharge"), m.cells), 1e-12);
    expect_sound(&m);
}
END_TEST

static double wet_dam(double x, double y) { return x < 0 ? 2 : 0.4 + 0 * y; }
static double dry_dam(double x, double y) { return x < 0 ? 2 : 0 * y; }

static double dam_error(const model *m, double before, double time) {
    double *exact = make_array(m->cells), sum = 0;
    const double *depth = field(m, "depth");
    OK(swe_exact_riemann(G, 2, 0, before, 0, time, m->x, m->cells, exact, make_array(m->cells)));
    for (size_t k = 0; k < m->cells; k++) sum += m->size[k] * fabs(depth[k] - exact[k]);
    return sum;
}

START_TEST(a_dam_break_is_as_good_for_fewer_fluxes) {
    const plan dam = {.depth = _i % 2 ? dry_dam : wet_dam};
    const model local = start(&ways[_i / 2], "levels", 16, dam),
                global = start(&ways[_i / 2], "off", 16, dam);
    OK(swe_stepper_advance(local.stepper, 2));
    OK(swe_stepper_advance(global.stepper, 2));
    ck_assert_double_le(dam_error(&local, dam.depth(1, 0), 2),
                        1.2 * dam_error(&global, dam.depth(1, 0), 2));
    if (_i / 2 < 3)
        ck_assert_double_lt(total(&local, "face_fluxes"), total(&global, "face_fluxes"));
    expect_sound(&local);
}
END_TEST

static double valley(double x, double y) { return 0.3 * hills(x, y) - 0.05 * x; }

static model flood(const way *w, const char *local_stepping, size_t rows, int threads, double end) {
    const model m = start(w, local_stepping, rows, (plan){.bed = valley, .roughness = 0.03});
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    set_boundary(&m, "north", "discharge", 6);
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_set_field(m.stepper, "rain", &(double){1e-3}, 1));
    OK(swe_stepper_set_field(m.stepper, "infiltration", &(double){4e-4}, 1));
    size_t cells[100];
    for (size_t k = 0; k < LENGTH(cells); k++) cells[k] = 3 * k;
    OK(swe_stepper_add_inflow(m.stepper, "springs", cells, LENGTH(cells)));
    OK(swe_stepper_set_inflow(m.stepper, "springs", 2));
    OK(swe_stepper_advance(m.stepper, end));
    return m;
}

START_TEST(a_flood_on_dry_hills_books_all_its_water) {
    const double end = 20;
    const model m = flood(&ways[_i], "levels", 12, 1, end),
                global = flood(&ways[_i], "off", 12, 1, end);
    double area = 0, misplaced = 0;
    const double *depth = field(&m, "depth"), *right = field(&global, "depth");
    for (size_t k = 0; k < m.cells; k++) {
        area += m.size[k];
        misplaced += m.size[k] * fabs(depth[k] - right[k]);
    }
    expect_sound(&m);
    ck_assert_double_eq_tol(volume_in(&m, "rain"), 1e-3 * area * end, 1e-10);
    ck_assert_double_eq_tol(volume_in(&m, "inflow springs"), 2 * end, 1e-10);
    ck_assert_double_eq_tol(volume_in(&m, "boundary north"), 6 * end, 1e-9);
    ck_assert_double_le(misplaced, 0.03 * total(&m, "volume_end"));
}
END_TEST

START_TEST(threads_change_no_bit) {
    const model one = flood(&ways[_i], "levels", 90, 1, 3),
                five = flood(&ways[_i], "levels", 90, 5, 3);
    expect_same_bits(&one, &five);
}
END_TEST

START_TEST(instruction_sets_change_no_bit) {
    const plan dam = {.bed = valley, .depth = dry_dam, .roughness = 0.03};
    const model widest = start(&ways[_i], "levels", 16, dam),
                plain = start(&ways[_i], "levels", 16, dam);
    OK(swe_stepper_set_isa(plain.stepper, "baseline"));
    OK(swe_stepper_advance(widest.stepper, 1));
    OK(swe_stepper_advance(plain.stepper, 1));
    expect_same_bits(&widest, &plain);
}
END_TEST

static void counted_hllc(void *count, swe_flux_batch *batch) {
    *(size_t *)count += batch->count;
    swe_flux_find("hllc")->evaluate(NULL, batch);
}

/* A pond on a graded mesh has parts of many runs, and dry faces on their borders. */
static double pond(double x, double y) { return hypot(x, y - 8) < 6 ? 2 : 0; }

START_TEST(the_total_of_fluxes_is_what_the_flux_was_asked_for) {
    size_t count = 0;
    swe_flux flux = *swe_flux_find("hllc");
    flux.evaluate = counted_hllc;
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_set_flux(scheme, &flux, &count));
    const model m = start_with(scheme, ways[_i].shape, "levels", 16, (plan){.depth = pond});
    OK(swe_stepper_advance(m.stepper, 1));
    ck_assert_uint_gt(count, 0);
    ck_assert_double_eq(total(&m, "face_fluxes"), (double)count);
}
END_TEST

START_TEST(rasters_and_frozen_fluxes_are_refused) {
    const model raster = make_model((plan){.columns = 4, .rows = 4, .dx = 1}),
                triangles = start(&ways[0], "off", 2, (plan){0});
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "local_stepping", "levels"));
    REFUSED(swe_stepper_create(scheme, raster.state, &(swe_stepper *){0}), SWE_UNSUPPORTED,
            "raster");
    OK(swe_scheme_choose(scheme, "local_stepping", "frozen-flux"));
    REFUSED(swe_stepper_create(scheme, triangles.state, &(swe_stepper *){0}), SWE_UNSUPPORTED,
            "use 'levels'");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_partly_dry_lake_stays_at_rest, 0, LENGTH(ways));
    tcase_add_loop_test(tests, a_dam_break_is_as_good_for_fewer_fluxes, 0, 2 * LENGTH(ways));
    tcase_add_loop_test(tests, a_flood_on_dry_hills_books_all_its_water, 0, LENGTH(ways));
    tcase_add_loop_test(tests, threads_change_no_bit, 0, 1);
    tcase_add_loop_test(tests, threads_change_no_bit, 3, 4);
    tcase_add_loop_test(tests, instruction_sets_change_no_bit, 0, 3);
    tcase_add_loop_test(tests, the_total_of_fluxes_is_what_the_flux_was_asked_for, 0, 2);
    tcase_add_test(tests, rasters_and_frozen_fluxes_are_refused);
}
