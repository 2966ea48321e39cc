/* The default preset's fused kernels give the bits of the plug-ins that they are made from. */
#include "support/model.h"

static double holed_hills(double x, double y) { return noise(x, y) < 0.02 ? NAN : hills(x, y); }
static double pool(double x, double y) { return x < 30 && y > 5 ? 2 : -9; }
static double deep_waves(double x, double y) { return 60 + sin(0.3 * x + 0.2 * y); }

/* Only the catalogue's own vtables are fused. */
static swe_scheme *copy_parts(int parts) {
    swe_scheme *scheme = make_scheme("default");
    const swe_limiter limiter = *swe_limiter_find("mc");
    const swe_flux flux = *swe_flux_find("hllc");
    const swe_friction friction = *swe_friction_find("manning");
    if (parts & 1) OK(swe_scheme_set_limiter(scheme, &limiter, NULL));
    if (parts & 2) OK(swe_scheme_set_flux(scheme, &flux, NULL));
    if (parts & 4) OK(swe_scheme_set_friction(scheme, &friction, NULL));
    return scheme;
}

enum { WALLED, PERIODIC, FLOWING, RAINY, SETTINGS };

static model run(int setting, surface level, int copied) {
    model m = make_model((plan){.columns = 157,
                                .rows = 23,
                                .dx = 1,
                                .dy = 1.3,
                                .bed = level == pool || setting == FLOWING ? holed_hills : hills,
                                .level = level,
                                .roughness = 0.03,
                                .scheme = copy_parts(copied)});
    if (setting == PERIODIC) set_sides(&m, "periodic");
    if (setting == RAINY) OK(swe_stepper_set_field(m.stepper, "rain", (double[]){0.01}, 1));
    if (setting == FLOWING) {
        set_boundary(&m, "west", "discharge", 20);
        set_boundary(&m, "north", "level", level(0, 9));
        OK(swe_stepper_set_boundary(m.stepper, "south", "open", NULL, 0));
    }
    take_steps(&m, 60);
    return m;
}

START_TEST(fused_kernels_give_the_bits_of_the_plugins) {
    const surface level = _i / SETTINGS ? deep_waves : pool;
    const model fused = run(_i % SETTINGS, level, 0);
    expect_sound(&fused);
    for (int copied = 1; copied <= 4; copied *= 2) {
        const model plain = run(_i % SETTINGS, level, copied);
        expect_same_bits(&fused, &plain);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, fused_kernels_give_the_bits_of_the_plugins, 0, 2 * SETTINGS);
}
