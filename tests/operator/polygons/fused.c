/* The fused kernels, and the work that they leave out, against the path of any plug-in. */
#include "support/shapes.h"

static double pond(double x, double y) { return hypot(x - 12, y - 10) < 6 ? 2 : 0; }
static double rough(double x, double y) { return hills(x, y) + 0.3 * noise(x, y); }
static double spout(double x, double y) { return hypot(x - 6, y - 5) < 2 ? 3 : 1; }

/* From a depth of a hundred jumps in the bed to about one. */
static double shelf(double x, double y) { return 0.1 * exp(x / 6) * noise(x, y) - 20; }
static double ripples(double x, double y) { return 0.5 + 0.1 * noise(y, x); }
static double abyss(double x, double y) { return rough(x, y) - 300; }

static double current(double x, double y) { return 2 * noise(x + 1, y) - 1; }
static double sheet(double x, double y) { return 0.01 * noise(y, x); }
static double scarp(double x, double y) { return 0.5 * x + rough(x, y); }

/* Dry land; uniform water, without and with jumps in its velocity; water that shoals; deep water;
 * and a sheet whose cells empty. */
static const plan waters[] = {
    {.bed = rough, .depth = pond, .roughness = 0.03},
    {.depth = spout},
    {.depth = one, .v = current},
    {.bed = shelf, .level = ripples, .u = current},
    {.bed = abyss, .level = ripples, .u = current, .integrator = "ssp-rk2"},
    {.bed = scarp, .depth = sheet, .u = current},
};

/* Only the catalogue's own vtables are fused. */
static swe_scheme *unfused_scheme(void) {
    swe_scheme *scheme = make_scheme("default");
    const swe_limiter limiter = *swe_limiter_find("mc");
    const swe_bed bed = *swe_bed_find("bernoulli");
    OK(swe_scheme_set_limiter(scheme, &limiter, NULL));
    OK(swe_scheme_set_bed(scheme, &bed, NULL));
    return scheme;
}

static model run(plan p, cell_shape shape, swe_scheme *scheme, const char *local_stepping) {
    p.columns = 32;
    p.rows = 20;
    p.dx = 1;
    p.shape = shape;
    p.scheme = scheme;
    OK(swe_scheme_choose(scheme, "local_stepping", local_stepping));
    model m = make_model(p);
    OK(swe_stepper_set_boundary(m.stepper, "north", "open", NULL, 0));
    OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){1e-4}, 1));
    for (int k = 0; k < 8; k++) OK(swe_stepper_step(m.stepper, 100));
    return m;
}

static void compare(plan p, cell_shape shape, const char *local_stepping) {
    const model fused = run(p, shape, make_scheme("default"), local_stepping),
                unfused = run(p, shape, unfused_scheme(), local_stepping);
    expect_sound(&fused);
    expect_same_bits(&fused, &unfused);
    ck_assert_double_eq(total(&fused, "face_fluxes"), total(&unfused, "face_fluxes"));
}

START_TEST(fused_kernels_give_the_bits_of_the_plugins) {
    for (size_t k = 0; k < LENGTH(waters); k++) compare(waters[k], _i, "off");
}
END_TEST

START_TEST(they_do_so_with_local_steps) { compare(waters[_i], GRADED, "levels"); }
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, fused_kernels_give_the_bits_of_the_plugins, RECTANGLES, SHAPES);
    tcase_add_loop_test(tests, they_do_so_with_local_steps, 0, LENGTH(waters));
}
