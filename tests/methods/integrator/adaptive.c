/* Integrators with error control, inside a host. */
#include "support/channels.h"

static const char *const names[] = {"dormand-prince", "rosenbrock", "trapezoid", "bdf"};

#define PERIOD (2 * PI / 0.1)

static void sway(void *data, swe_source_batch *batch) {
    (void)data;
    for (size_t i = 0; i < batch->count; i++) batch->force_x[i] += 0.1 * cos(0.1 * batch->time);
    batch->status = SWE_OK;
}

/* An even current with u = sin(t / 10), in cells so long that only the tolerance bounds the step.
 */
static model make_swaying(const char *integrator, double tolerance) {
    static const swe_source force = {sizeof force, "sway", NULL, 0, sway};
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_add_source(scheme, &force, NULL));
    const model m = make_model((plan){.mesh = make_canal((canal){.length = 800, .cells = 8}),
                                      .scheme = scheme,
                                      .integrator = integrator,
                                      .depth = one});
    set_sides(&m, "periodic");
    OK(swe_stepper_set_option(m.stepper, "tolerance", tolerance));
    return m;
}

/* A straight line between the ends of a step would miss by u″ Δt² / 8. */
START_TEST(output_within_a_step_follows_the_integrators_curve) {
    const model m = make_swaying(names[_i], 1e-6);
    double worst = 0, worst_line = 0, u[8];
    for (double start = 0, first = 0; start < PERIOD;) {
        OK(swe_stepper_step(m.stepper, PERIOD));
        const double end = swe_state_time(m.state), last = field(&m, "velocity_x")[0];
        const double time = start + 0.4 * (end - start);
        const double bend = sin(0.1 * time) - (0.6 * sin(0.1 * start) + 0.4 * sin(0.1 * end));
        OK(swe_stepper_sample(m.stepper, time, "velocity_x", u, 8));
        worst = fmax(worst, fabs(u[0] - (0.6 * first + 0.4 * last) - bend));
        worst_line = fmax(worst_line, fabs(bend));
        start = end;
        first = last;
    }
    ck_assert_double_lt(worst, 0.1 * worst_line);
    ck_assert_double_eq_tol(field(&m, "velocity_x")[0], 0, 1e-4);
}
END_TEST

static double dam(double x, double y) { return (x < 50 ? 2 : 1) + zero(x, y); }

static model make_dam_break(const char *integrator, surface depth) {
    return make_model((plan){.mesh = make_canal((canal){.length = 100, .cells = 50}),
                             .integrator = integrator,
                             .depth = depth});
}

START_TEST(gauges_change_no_bit) {
    const model plain = make_dam_break(names[_i], dam), gauged = make_dam_break(names[_i], dam);
    OK(swe_stepper_advance(plain.stepper, 2));
    OK(swe_stepper_advance(gauged.stepper, 2));
    OK(swe_stepper_add_gauge(gauged.stepper, "dam", 50, 0));
    OK(swe_stepper_set_option(gauged.stepper, "gauge_every", 0.01));
    OK(swe_stepper_set_option(gauged.stepper, "threads", 2));
    OK(swe_stepper_advance(plain.stepper, 4));
    OK(swe_stepper_advance(gauged.stepper, 4));
    expect_same_bits(&plain, &gauged);
}
END_TEST

START_TEST(water_that_the_host_sets_owes_nothing_to_the_past) {
    const model m = make_dam_break(names[_i], dam);
    OK(swe_stepper_advance(m.stepper, 2));
    set_water(&m, "depth", 1);
    set_water(&m, "discharge", 0);
    OK(swe_stepper_advance(m.stepper, 4));
    ck_assert_double_lt(departure(&m, "depth", 1), 1e-14);
    expect_sound(&m);
}
END_TEST

START_TEST(an_inflow_that_is_added_in_the_run_is_booked) {
    const model m = make_dam_break(names[_i], dam);
    OK(swe_stepper_advance(m.stepper, 2));
    OK(swe_stepper_add_inflow(m.stepper, "spring", (size_t[]){10}, 1));
    OK(swe_stepper_set_inflow(m.stepper, "spring", 0.5));
    OK(swe_stepper_advance(m.stepper, 12));
    /* A method of many steps still feels the time before, when nothing came. */
    ck_assert_double_eq_tol(volume_in(&m, "inflow spring"), 5,
                            strcmp(names[_i], "bdf") == 0 ? 0.05 : 1e-9);
    expect_sound(&m);
}
END_TEST

START_TEST(a_tolerance_that_cannot_be_met_ends_with_the_time_and_place) {
    const model m = make_dam_break(names[_i / 2], dam);
    OK(swe_stepper_advance(m.stepper, 1));
    OK(swe_stepper_set_option(m.stepper, "tolerance", _i % 2 ? 1e-300 : 1e-22));
    REFUSED(swe_stepper_advance(m.stepper, 1e4), SWE_UNSTABLE, "in the step from time 1");
    ck_assert_ptr_nonnull(strstr(swe_error_message(), " at x = "));
    OK(swe_stepper_set_option(m.stepper, "tolerance", 1e-4));
    OK(swe_stepper_advance(m.stepper, 3));
    expect_sound(&m);
}
END_TEST

static double reservoir(double x, double y) { return (x < 50) + zero(x, y); }

static double ritter(double x, double y) {
    double depth = 0;
    OK(swe_exact_riemann(G, 1, 0, 0, 0, 5, &(double){x - 50 + zero(x, y)}, 1, &depth, NULL));
    return depth;
}

START_TEST(a_front_runs_over_a_dry_bed_and_no_water_is_made) {
    const model m = _i % 2 ? make_dam_break(names[_i / 2], reservoir)
                           : make_model((plan){.columns = 50,
                                               .rows = 3,
                                               .dx = 2,
                                               .integrator = names[_i / 2],
                                               .depth = reservoir});
    OK(swe_stepper_advance(m.stepper, 5));
    expect_sound(&m);
    ck_assert_double_lt(mean_error(&m, "depth", ritter), 0.01);
    ck_assert_double_lt(largest(field(&m, "speed"), m.cells), 2 * sqrt(G));
}
END_TEST

/* The level beyond an open end must not pull on a film harder than friction holds it. */
START_TEST(a_rough_front_leaves_through_a_flat_open_end) {
    const model m = make_dam_break(names[_i], reservoir);
    OK(swe_stepper_set_field(m.stepper, "roughness", &(double){0.04}, 1));
    OK(swe_stepper_set_boundary(m.stepper, "downstream", "open", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 60));
    ck_assert_double_gt(volume_out(&m, "boundary downstream"), 1);
    ck_assert_double_lt(largest(field(&m, "speed"), m.cells), 2 * sqrt(G));
    expect_sound(&m);
}
END_TEST

void add_tests(TCase *tests) {
    const int count = LENGTH(names);
    tcase_add_loop_test(tests, output_within_a_step_follows_the_integrators_curve, 0, count);
    tcase_add_loop_test(tests, gauges_change_no_bit, 0, count);
    tcase_add_loop_test(tests, water_that_the_host_sets_owes_nothing_to_the_past, 0, count);
    tcase_add_loop_test(tests, an_inflow_that_is_added_in_the_run_is_booked, 0, count);
    tcase_add_loop_test(tests, a_tolerance_that_cannot_be_met_ends_with_the_time_and_place, 0,
                        2 * count);
    tcase_add_loop_test(tests, a_front_runs_over_a_dry_bed_and_no_water_is_made, 0, 2 * count);
    tcase_add_loop_test(tests, a_rough_front_leaves_through_a_flat_open_end, 0, count);
}
