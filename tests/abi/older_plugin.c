/* The library loads and runs a plug-in whose vtable is shorter than today's. */
#include "support/channels.h"

#include <dlfcn.h>
#include <stdlib.h>

static const swe_flux *load_plugin(void) {
    void *module = dlopen(getenv("SWE_PLUGIN"), RTLD_NOW);
    ck_assert_msg(module != NULL, "%s", dlerror());
    const swe_flux *flux = dlsym(module, "plugin");
    ck_assert_ptr_nonnull(flux);
    ck_assert_uint_eq(flux->size, offsetof(swe_flux, waves));
    return flux;
}

static double dam(double x, double y) { return x < 10 + zero(x, y) ? 1.5 : -9; }

START_TEST(it_gives_the_flow_of_the_stock_method) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_flux_check(load_plugin(), NULL));
    OK(swe_scheme_set_flux(scheme, load_plugin(), NULL));
    ck_assert_str_eq(swe_scheme_choice(scheme, "flux"), "older");
    plan p = {30, 6, 1, .shape = _i, .bed = hills, .level = dam, .flux = "rusanov"};
    const model stock = make_model(p);
    p.flux = NULL;
    p.scheme = scheme;
    const model older = make_model(p);
    OK(swe_stepper_advance(stock.stepper, 1));
    OK(swe_stepper_advance(older.stepper, 1));
    ck_assert_double_gt(largest(field(&older, "velocity_x"), older.cells), 1);
    ck_assert_double_le(
        largest_difference(field(&stock, "depth"), field(&older, "depth"), stock.cells), 1e-9);
}
END_TEST

START_TEST(the_slots_that_it_lacks_count_as_empty) {
    const model m = make_model((plan){4, 4, 1, .level = one});
    swe_scheme *scheme = make_scheme(_i ? "high-resolution" : "tvd-maccormack");
    OK(swe_scheme_set_flux(scheme, load_plugin(), NULL));
    swe_stepper *stepper = NULL;
    REFUSED(swe_stepper_create(scheme, m.state, &stepper), SWE_UNSUPPORTED, "'older'");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, it_gives_the_flow_of_the_stock_method, RASTER_CELLS, JITTERED_QUADS);
    tcase_add_loop_test(tests, the_slots_that_it_lacks_count_as_empty, 0, 2);
}
