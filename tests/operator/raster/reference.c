/* The raster's kernels take the reference step to the bit, and give the flood that polygons do. */
#include "operator/raster/operator.h"
#include "stepper/stepper.h"

#include "support/reference.h"

/* The last block of a row is cut short. */
enum { COLUMNS = 157, ROWS = 30 };
#define DX 1.0
#define DY 1.3

static double rough(double x, double y) { return hills(x, y) + 0.3 * noise(x, y); }
static double holed(double x, double y) { return noise(y + 3, x) < 0.02 ? NAN : rough(x, y); }
static double pool(double x, double y) { return x < 30 && y > 5 ? 2 : -9; }
static double scarp(double x, double y) { return 0.5 * x + rough(x, y); }
static double sheet(double x, double y) { return noise(y, x) < 0.3 ? 0.1 * noise(x, y) : 0; }
static double current(double x, double y) { return 2 * noise(x + 1, y) - 1; }
static double sea_bed(double x, double y) { return 0.2 * hills(x, y) - 10; }
static double swell(double x, double y) { return 0.5 * sin(0.3 * x + 0.2 * y); }
/* A shoal and a hole in the data, in deep water. */
static double reefs(double x, double y) {
    return hypot(x - 110, y - 20) < 1 ? NAN : sea_bed(x, y) + (hypot(x - 50, y - 20) < 3 ? 9 : 0);
}
static double bore(double x, double y) { return swell(x, y) + (hypot(x - 80, y - 20) < 5 ? 8 : 0); }

enum { FLOOD, SHEET, SEA, REEFS, BORE, WATERS };
static const plan waters[WATERS] = {
    [FLOOD] = {.bed = holed, .level = pool},
    [SHEET] = {.bed = scarp, .depth = sheet, .u = current, .v = current},
    [SEA] = {.bed = sea_bed, .level = swell, .u = swell, .v = swell},
    [REEFS] = {.bed = reefs, .level = swell, .u = swell},
    [BORE] = {.bed = sea_bed, .level = bore, .v = swell}};

static const char *const methods[][2] = {
    {"mc", "hllc"}, {"minmod", "hll"}, {"van-leer", "central-upwind"}, {"superbee", "hllc"}};
static const char *const isas[] = {"baseline", "avx2", "avx512"};

static model model_of(plan p, swe_scheme *scheme) {
    p.columns = COLUMNS;
    p.rows = ROWS;
    p.dx = DX;
    p.dy = DY;
    p.scheme = scheme;
    OK(swe_scheme_set_parameter(scheme, "bank_links", 0));
    const model m = make_model(p);
    OK(swe_stepper_set_option(m.stepper, "skip_still_water", 0));
    return m;
}

static const raster_operator *operator_of(const model *m) {
    return (const raster_operator *)m->stepper->model.op;
}

START_TEST(the_built_in_methods_take_the_reference_step) {
    const int kind = _i % WATERS;
    const char *const *chosen = methods[_i / WATERS % (int)LENGTH(methods)];
    plan p = waters[kind];
    p.roughness = _i < WATERS * (int)LENGTH(methods) ? 0 : 0.03;
    p.limiter = chosen[0];
    p.flux = chosen[1];
    const reference_grid grid = reference_for(COLUMNS, ROWS, DX, DY, p.limiter, p.flux);
    for (size_t k = 0; k < LENGTH(isas); k++) {
        const model m = model_of(p, make_scheme("default"));
        if (swe_stepper_set_isa(m.stepper, isas[k]) == SWE_UNSUPPORTED) continue;
        ck_assert_double_eq(stray_from_reference(&m, &grid, 20), 0);

        const raster_operator *op = operator_of(&m);
        ck_assert(op->limiter != PLUGIN_SLOPES && op->flux != PLUGIN_FLUXES);
        ck_assert_uint_gt(op->updated.by_stages, 0);
        const uint64_t all = op->updated.in_one_pass + op->updated.by_stages;
        if (kind >= SEA)
            ck_assert_uint_gt(op->updated.in_one_pass, kind == SEA ? 3 * all / 4 : all / 5);
    }
}
END_TEST

/* Only the catalogue's own vtables are built in. */
START_TEST(plugins_and_rain_take_the_reference_step) {
    swe_scheme *scheme = make_scheme("default");
    const swe_limiter limiter = *swe_limiter_find("mc");
    const swe_flux flux = *swe_flux_find("hllc");
    const int copied = _i / WATERS;
    if (copied & 1) OK(swe_scheme_set_limiter(scheme, &limiter, NULL));
    if (copied & 2) OK(swe_scheme_set_flux(scheme, &flux, NULL));
    plan p = waters[_i % WATERS];
    p.roughness = 0.03;
    const model m = model_of(p, scheme);
    reference_grid grid = reference_for(COLUMNS, ROWS, DX, DY, "mc", "hllc");
    grid.rain = 1e-3;
    OK(swe_stepper_set_field(m.stepper, "rain", &grid.rain, 1));
    ck_assert_double_eq(stray_from_reference(&m, &grid, 20), 0);
    ck_assert_int_eq(operator_of(&m)->limiter, copied & 1 ? PLUGIN_SLOPES : MC);
    ck_assert_int_eq(operator_of(&m)->flux, copied & 2 ? PLUGIN_FLUXES : HLLC);
    if (!copied && _i % WATERS >= SEA) ck_assert_uint_gt(operator_of(&m)->updated.in_one_pass, 0);
}
END_TEST

/* A copy of the limiter keeps the first model to the stages. */
START_TEST(one_pass_takes_uneven_rain_and_an_inflow) {
    const swe_limiter limiter = *swe_limiter_find("mc");
    model m[2];
    for (int k = 0; k < 2; k++) {
        swe_scheme *scheme = make_scheme("default");
        if (k == 0) OK(swe_scheme_set_limiter(scheme, &limiter, NULL));
        plan p = waters[REEFS];
        p.roughness = _i % 2 ? 0.03 : 0;
        m[k] = model_of(p, scheme);
        (void)swe_stepper_set_isa(m[k].stepper, isas[_i / 2]);
        double *rain = make_array(m[k].cells);
        for (size_t n = 0; n < m[k].cells; n++) rain[n] = 1e-3 * noise(m[k].x[n], m[k].y[n]);
        OK(swe_stepper_set_field(m[k].stepper, "rain", rain, m[k].cells));
        OK(swe_stepper_add_inflow(m[k].stepper, "spring",
                                  (size_t[]){15 * COLUMNS, 12 * COLUMNS + 80}, 2));
        OK(swe_stepper_set_inflow(m[k].stepper, "spring", 3));
        take_steps(&m[k], 20);
        expect_sound(&m[k]);
    }
    expect_same_bits(&m[0], &m[1]);
    ck_assert_uint_gt(operator_of(&m[1])->updated.in_one_pass, 5 * m[1].cells);
}
END_TEST

/* The water crosses dry, rough and frictionless ground for some hundreds of steps. */
START_TEST(the_same_cells_as_polygons_give_the_same_flood) {
    plan p = {.bed = rough, .level = pool};
    const model grid = model_of(p, make_scheme("default"));
    p.shape = RECTANGLES;
    const model polygons = model_of(p, make_scheme("default"));
    OK(swe_stepper_advance(grid.stepper, 20));
    OK(swe_stepper_advance(polygons.stepper, 20));
    ck_assert_double_gt(total(&grid, "steps"), 200);
    ck_assert_double_le(
        largest_difference(field(&grid, "depth"), field(&polygons, "depth"), grid.cells), 1e-6);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_built_in_methods_take_the_reference_step, 0,
                        2 * WATERS * (int)LENGTH(methods));
    tcase_add_loop_test(tests, plugins_and_rain_take_the_reference_step, 0, 4 * WATERS);
    tcase_add_loop_test(tests, one_pass_takes_uneven_rain_and_an_inflow, 0, 2 * (int)LENGTH(isas));
    tcase_add_test(tests, the_same_cells_as_polygons_give_the_same_flood);
}
