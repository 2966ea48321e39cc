/* What a stepper keeps between steps must not outlive the things that a host changes. */
#include "support/channels.h"

static double two_ponds(double x, double y) { return zero(x, y) + (x < 10 || x > 110); }
static double west_pond(double x, double y) { return zero(x, y) + (x < 10); }

static model start_again_after(surface depth, int shape) {
    const model m =
        make_model((plan){.columns = 120, .rows = 12, .dx = 1, .shape = shape, .depth = depth});
    take_steps(&m, 10);
    double *new_depth = make_array(m.cells);
    for (size_t k = 0; k < m.cells; k++) new_depth[k] = west_pond(m.x[k], m.y[k]);
    OK(swe_state_set(m.state, "depth", new_depth, m.cells));
    set_water(&m, "velocity_x", 0);
    set_water(&m, "velocity_y", 0);
    OK(swe_state_set_time(m.state, 0));
    OK(swe_stepper_advance(m.stepper, 25));
    return m;
}

START_TEST(water_that_the_host_takes_away_leaves_no_ghost) {
    const model drained = start_again_after(two_ponds, _i),
                fresh = start_again_after(west_pond, _i);
    ck_assert_double_gt(field(&fresh, "depth")[fresh.cells - 1], 0);
    ck_assert_double_eq(
        largest_difference(field(&drained, "depth"), field(&fresh, "depth"), fresh.cells), 0);
    expect_sound(&drained);
}
END_TEST

static double swell(double x, double y) { return zero(x, y) + 1 + 1e-4 * sin(2 * PI * x / 32); }
static double swell_speed(double x, double y) { return sqrt(G) * (swell(x, y) - 1); }

/* A small wave is back after length / √(g h). In two rows, a cell has one neighbour on two sides.
 */
START_TEST(an_implicit_method_takes_up_sides_that_are_joined_after_it_was_prepared) {
    const model m = make_model((plan){.columns = 32,
                                      .rows = 2,
                                      .dx = 1,
                                      .depth = swell,
                                      .u = swell_speed,
                                      .integrator = _i ? "adi" : "crank-nicolson"});
    OK(swe_stepper_prepare(m.stepper));
    set_sides(&m, "periodic");
    OK(swe_stepper_advance(m.stepper, 1));
    set_sides(&m, "periodic");
    OK(swe_stepper_advance(m.stepper, 32 / sqrt(G)));
    ck_assert_double_lt(mean_error(&m, "depth", swell), 5e-6);
    expect_sound(&m);
}
END_TEST

static void poisoned_flux(void *is_poisoned, swe_flux_batch *batch) {
    swe_flux_find("hllc")->evaluate(NULL, batch);
    for (size_t k = 0; *(bool *)is_poisoned && k < batch->count; k++) batch->mass[k] = NAN;
}

static model make_locally_stepped(int way, bool *is_poisoned) {
    static const char *const ways[] = {"levels", "frozen-flux", "off", "levels"};
    swe_scheme *scheme = make_scheme("default");
    swe_flux flux = *swe_flux_find("hllc");
    flux.evaluate = poisoned_flux;
    OK(swe_scheme_set_flux(scheme, &flux, is_poisoned));
    OK(swe_scheme_choose(scheme, "local_stepping", ways[way]));
    plan p = {.columns = 16, .rows = 4, .dx = 1, .shape = GRADED, .scheme = scheme};
    if (way < 3) p.mesh = make_wild_reach(30, 1, 1);
    const model m = make_model(p);
    if (way == 2) OK(swe_stepper_set_option(m.stepper, "refinement_levels", 3));
    set_water(&m, "level", 2.5);
    set_water(&m, "velocity_x", 0.5);
    take_steps(&m, 3);
    return m;
}

START_TEST(a_nan_within_local_steps_is_placed_and_leaves_the_last_good_state) {
    bool is_poisoned = false;
    const model m = make_locally_stepped(_i, &is_poisoned),
                unbroken = make_locally_stepped(_i, &is_poisoned);
    is_poisoned = true;
    REFUSED(swe_stepper_step(m.stepper, INFINITY), SWE_UNSTABLE, "cell");
    is_poisoned = false;
    expect_same_bits(&m, &unbroken);
    take_steps(&m, 3);
    expect_sound(&m);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, water_that_the_host_takes_away_leaves_no_ghost, RASTER_CELLS,
                        RECTANGLES + 1);
    tcase_add_loop_test(
        tests, an_implicit_method_takes_up_sides_that_are_joined_after_it_was_prepared, 0, 2);
    tcase_add_loop_test(tests, a_nan_within_local_steps_is_placed_and_leaves_the_last_good_state, 0,
                        4);
}
