/* The same bits on sub-grid cells, however the work is shared out. */
#include "coarse.h"

static double valley(double x, double y) {
    const bool is_bank = fabs(x - 0.6 * y - 150) < 1.2;
    return noise(x, y) < 0.01 ? NAN : 0.03 * fabs(y - 150) - 0.01 * x + 0.5 * hills(x, y) + is_bank;
}
static double pond(double x, double y) { return hypot(x - 225, y - 150) < 25 ? 3 : 0; }

/* Enough cells for three threads, with dry land, holes, links, sheets, open sides and losses. */
static model make_flood(void) {
    const model m = coarse_model(
        (plan){
            .columns = 401, .rows = 299, .dx = 1, .bed = valley, .depth = pond, .roughness = 0.03},
        2.5);
    const double times[] = {0, 6, 7, 8}, rain[] = {0, 0, 1e-2, 0}, soak = 1e-4;
    OK(swe_stepper_set_rain_series(m.stepper, times, rain, 4));
    OK(swe_stepper_set_field(m.stepper, "infiltration", &soak, 1));
    set_boundary(&m, "west", "discharge", 30);
    set_boundary(&m, "east", "level", -3.5);
    set_boundary(&m, "north", "normal-depth", 0.01);
    return m;
}

START_TEST(threads_and_instruction_sets_give_the_same_bits) {
    const char *sets[] = {"baseline", "baseline", "avx2", "avx512"};
    model first = {0};
    for (size_t k = 0; k < LENGTH(sets); k++) {
        const model m = make_flood();
        if (swe_stepper_set_isa(m.stepper, sets[k]) == SWE_UNSUPPORTED) continue;
        OK(swe_stepper_set_option(m.stepper, "threads", k % 2 ? 3 : 1));
        OK(swe_stepper_advance(m.stepper, 12));
        expect_sound(&m);
        if (k == 0) first = m;
        else expect_same_bits(&first, &m);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, threads_and_instruction_sets_give_the_same_bits);
}
