/* The four ways to take friction, on a current that a steady force speeds up. */
#include "support/model.h"

enum { CHANNEL, RASTER, WAVES_ON_RASTER, SETTINGS };
enum { IMPLICIT, EXPLICIT, SPLIT, STRANG, STEPS };
static const char *const step_names[STEPS] = {"implicit", "explicit", "split", "strang"};

#define MANNING 0.1
#define DRAG (G * MANNING * MANNING) /* at a depth of one metre */

static void push(void *force, swe_source_batch *batch) {
    for (size_t i = 0; i < batch->count; i++) batch->force_x[i] += *(double *)force;
    batch->status = SWE_OK;
}

/* An endless, even current of 1 m/s, one metre deep unless `depth` says otherwise. */
static model make_current(int setting, int step, const char *integrator, double *force,
                          surface depth) {
    static const swe_source source = {sizeof source, "push", NULL, 0, push};
    swe_scheme *scheme = make_scheme(setting == WAVES_ON_RASTER ? "high-resolution" : "default");
    OK(swe_scheme_choose(scheme, "friction_step", step_names[step]));
    OK(swe_scheme_add_source(scheme, &source, force));
    plan p = {.columns = 4,
              .dx = 100,
              .scheme = scheme,
              .integrator = integrator,
              .depth = depth ? depth : one,
              .u = one,
              .roughness = MANNING};
    if (setting == CHANNEL)
        OK(swe_mesh_create_channel((double[]){0, 400}, (double[]){0, 0}, NULL, NULL, 2, NULL, 4,
                                   &p.mesh));
    const model m = make_model(p);
    set_sides(&m, "periodic");
    return m;
}

static double speed_after(const model *m, double dt, double end) {
    OK(swe_stepper_set_option(m->stepper, "dt", dt));
    OK(swe_stepper_advance(m->stepper, end));
    return field(m, "velocity_x")[1];
}

/* du/dt = force − drag u² has u = U tanh(drag U t + artanh(u₀ / U)), with U² = force / drag. */
static double order_under_a_force(int setting, int step, const char *integrator) {
    double force = 4 * DRAG, error[2];
    const double exact = 2 * tanh(2 * DRAG * 4 + atanh(0.5));
    for (int k = 0; k < 2; k++) {
        const model m = make_current(setting, step, integrator, &force, NULL);
        error[k] = fabs(speed_after(&m, k ? 0.125 : 0.25, 4) - exact);
    }
    return log2(error[0] / error[1]);
}

START_TEST(each_step_has_its_order) {
    static const double orders[STEPS] = {1, 2, 1, 2};
    const int setting = _i / STEPS, step = _i % STEPS;
    ck_assert_double_eq_tol(order_under_a_force(setting, step, "hancock"), orders[step], 0.15);
}
END_TEST

START_TEST(explicit_friction_has_the_order_of_the_integrator) {
    ck_assert_double_eq_tol(order_under_a_force(_i, EXPLICIT, "ssp-rk3"), 3, 0.2);
    ck_assert_double_eq_tol(order_under_a_force(_i, EXPLICIT, "rk4"), 4, 0.2);
}
END_TEST

START_TEST(a_fractional_step_alone_is_exact) {
    double force = 0;
    const model m = make_current(_i / 2, _i % 2 ? SPLIT : STRANG, NULL, &force, NULL);
    ck_assert_double_eq_tol(speed_after(&m, 5, 20), 1 / (1 + DRAG * 20), 1e-14);
}
END_TEST

static double film(double x, double y) { return 1e-4 + zero(x, y); }

START_TEST(no_step_turns_a_thin_film_round) {
    double force = 0;
    const model m = make_current(_i / STEPS, _i % STEPS,
                                 _i / STEPS == WAVES_ON_RASTER ? NULL : "euler", &force, film);
    const double speed = speed_after(&m, 10, 10);
    ck_assert_double_ge(speed, -1e-15);
    ck_assert_double_lt(speed, 0.01);
}
END_TEST

START_TEST(an_outside_solver_gets_friction_whatever_the_step) {
    double force = 0, values[12] = {1, 1, 1, 1, 1, 1, 1, 1}, rates[12];
    const model m = make_current(_i / STEPS, _i % STEPS, NULL, &force, NULL);
    OK(swe_stepper_rate(m.stepper, 0, values, rates, _i / STEPS == CHANNEL ? 8 : 12));
    ck_assert_double_eq_tol(rates[5], -DRAG, 1e-14);
}
END_TEST

static void give_up(void *data, swe_attempt *step) {
    (void)data;
    step->status = SWE_HOST_FAILED;
}

START_TEST(a_failed_step_undoes_the_first_half_of_strangs_friction) {
    const swe_integrator failing = {sizeof failing, "failing", NULL, 0, 2, 0, 1, give_up};
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "friction_step", "strang"));
    OK(swe_scheme_set_integrator(scheme, &failing, NULL));
    const model m = make_model((plan){
        .columns = 4, .dx = 1, .scheme = scheme, .depth = one, .u = one, .roughness = MANNING});
    REFUSED(swe_stepper_step(m.stepper, 1), SWE_HOST_FAILED, "failing");
    ck_assert_double_eq(mean_error(&m, "velocity_x", one), 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_step_has_its_order, 0, WAVES_ON_RASTER * STEPS);
    tcase_add_loop_test(tests, explicit_friction_has_the_order_of_the_integrator, 0,
                        WAVES_ON_RASTER);
    tcase_add_loop_test(tests, a_fractional_step_alone_is_exact, 0, 2 * SETTINGS);
    tcase_add_loop_test(tests, no_step_turns_a_thin_film_round, 0, SETTINGS * STEPS);
    tcase_add_loop_test(tests, an_outside_solver_gets_friction_whatever_the_step, 0,
                        SETTINGS * STEPS);
    tcase_add_test(tests, a_failed_step_undoes_the_first_half_of_strangs_friction);
}
