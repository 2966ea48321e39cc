/* On rectangles the sweep takes the reference step, by every way through its kernels. */
#include "operator/polygons/sweep.h"
#include "stepper/stepper.h"

#include "support/reference.h"

enum { COLUMNS = 40, ROWS = 24 };
#define DX 1.0
#define DY 0.5

/* A hundred roundings of the greatest discharge, which is some 10 m²/s. */
#define ROUNDINGS 2e-13

static double rough(double x, double y) { return hills(x, y) + 0.3 * noise(x, y); }
static double holed(double x, double y) { return noise(y + 3, x) < 0.04 ? NAN : rough(x, y); }
static double pond(double x, double y) { return hypot(x - 12, y - 6) < 5 ? 2 : 0; }
static double scarp(double x, double y) { return 0.5 * x + rough(x, y); }
static double sheet(double x, double y) { return noise(y, x) < 0.3 ? 0.1 * noise(x, y) : 0; }
static double current(double x, double y) { return 2 * noise(x + 1, y) - 1; }
static double spout(double x, double y) { return hypot(x - 6, y - 5) < 2 ? 3 : 1; }
static double sea_bed(double x, double y) { return 0.05 * noise(x, y) - 10; }
static double ripples(double x, double y) { return 0.05 * noise(y, x); }

enum { FLOOD, SHEET, SPOUT, SEA, WATERS };
static const plan waters[WATERS] = {
    [FLOOD] = {.bed = holed, .depth = pond},
    [SHEET] = {.bed = scarp, .depth = sheet, .u = current, .v = current},
    [SPOUT] = {.depth = spout},
    [SEA] = {.bed = sea_bed, .level = ripples, .u = current},
};

/* Each water is run plain, and then with friction and rain. Returns the kernels that ran. */
static kernel_counts expect_reference_steps(int index, const char *limiter, const char *flux) {
    const bool is_forced = index >= WATERS;
    plan p = waters[index % WATERS];
    p.columns = COLUMNS;
    p.rows = ROWS;
    p.dx = DX;
    p.dy = DY;
    p.shape = RECTANGLES;
    p.roughness = is_forced ? 0.03 : 0;
    p.limiter = limiter;
    p.flux = flux;
    const model m = make_model(p);
    reference_grid grid = reference_for(COLUMNS, ROWS, DX, DY, limiter, flux);
    grid.rain = is_forced ? 1e-3 : 0;
    if (is_forced) OK(swe_stepper_set_field(m.stepper, "rain", &grid.rain, 1));
    OK(swe_stepper_set_option(m.stepper, "threads", 1));
    OK(swe_stepper_set_option(m.stepper, "cfl", 1));
    ck_assert_double_le(stray_from_reference(&m, &grid, 60), ROUNDINGS);

    const kernel_counts ran = ((const polygon_operator *)m.stepper->model.op)->workspaces->counts;
    if (index == FLOOD) ck_assert_uint_gt(ran.large_steps, 0);
    if (index == SHEET) ck_assert_uint_gt(ran.films, 0);
    if (index == SHEET) ck_assert_uint_gt(ran.limited_outflows, 0);
    return ran;
}

START_TEST(the_fused_kernels_take_the_reference_step) {
    const kernel_counts ran = expect_reference_steps(_i, "mc", "hllc");
    ck_assert(ran.fused_fluxes > 0 && ran.listed_fluxes == 0);
    if (_i % WATERS == SEA) ck_assert_uint_gt(ran.deep_slopes, 0);
    else ck_assert_uint_gt(ran.general_slopes, 0);
    if (_i % WATERS == SPOUT) ck_assert_uint_gt(ran.uniform_slopes, 0);
}
END_TEST

START_TEST(the_plugins_take_the_reference_step) {
    static const char *const methods[][2] = {
        {"minmod", "hll"}, {"van-leer", "central-upwind"}, {"superbee", "hll"}};
    for (size_t k = 0; k < LENGTH(methods); k++) {
        const kernel_counts ran = expect_reference_steps(_i, methods[k][0], methods[k][1]);
        ck_assert(ran.general_slopes > 0 && ran.listed_fluxes > 0);
        ck_assert_uint_eq(ran.deep_slopes + ran.uniform_slopes + ran.fused_fluxes, 0);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_fused_kernels_take_the_reference_step, 0, 2 * WATERS);
    tcase_add_loop_test(tests, the_plugins_take_the_reference_step, 0, 2 * WATERS);
}
