/* The integrators on a host's own equations, whose solutions are known. */
#include "support/model.h"

/* y′ = y² cos t has y = 1 / (2 − sin t). */
static void swing(void *data, swe_rate_batch *batch) {
    (void)data;
    batch->rates[0] = batch->values[0] * batch->values[0] * cos(batch->time);
    batch->status = SWE_OK;
}

/* y′ = −10⁶ (y − cos t) − sin t has y = cos t. */
static void stiff(void *data, swe_rate_batch *batch) {
    (void)data;
    batch->rates[0] = -1e6 * (batch->values[0] - cos(batch->time)) - sin(batch->time);
    batch->status = SWE_OK;
}

static swe_solver *make_solver(void (*rate)(void *, swe_rate_batch *), const char *integrator,
                               const char *option, double value) {
    const swe_equations equations = {sizeof equations, 1, 1, 1, .rate = rate};
    swe_solver *solver = NULL;
    OK(swe_solver_create(&equations, NULL, swe_integrator_find(integrator), NULL, &solver));
    if (option) OK(swe_solver_set_option(solver, option, value));
    return solver;
}

static double finish(swe_solver *solver, double first, double end, double exact, double *steps) {
    double time = 0, y = first;
    OK(swe_solver_advance(solver, &time, end, &y, 1));
    ck_assert_double_eq(time, end);
    OK(swe_solver_get(solver, "steps", steps));
    swe_solver_release(solver);
    return fabs(y - exact);
}

static double swing_error(const char *integrator, const char *option, double value, double *steps) {
    return finish(make_solver(swing, integrator, option, value), 0.5, 2, 1 / (2 - sin(2)), steps);
}

START_TEST(each_integrator_has_its_order_at_a_fixed_step) {
    for (size_t k = 0; swe_catalogue_name("integrator", k); k++) {
        const swe_integrator *method = swe_integrator_find(swe_catalogue_name("integrator", k));
        if (method->traits & SWE_ONE_STEP) continue;
        const double dt = method->order > 4 ? 0.02 : 0.01;
        double steps = 0;
        const double order = log2(swing_error(method->name, "dt", dt, &steps) /
                                  swing_error(method->name, "dt", dt / 2, &steps));
        ck_assert_msg(order > method->order - 0.2, "'%s' has an order of %g", method->name, order);
    }
}
END_TEST

static const struct {
    const char *name;
    int order;
} adaptive[] = {{"dormand-prince", 4}, {"rosenbrock", 2}, {"trapezoid", 2}, {"bdf", 5}};

/* Each step's error is within the tolerance, and goes as its length to the order plus one. */
START_TEST(the_tolerance_sets_the_error_and_the_order_sets_the_steps) {
    double few = 0, many = 0;
    const double loose = swing_error(adaptive[_i].name, "tolerance", 1e-8, &few),
                 tight = swing_error(adaptive[_i].name, "tolerance", 1e-12, &many);
    ck_assert_double_lt(loose, 4e-8 * few);
    ck_assert_double_lt(tight, 4e-12 * many);
    ck_assert_double_lt(many / few, 1.2 * pow(1e4, 1.0 / (adaptive[_i].order + 1)));
}
END_TEST

START_TEST(an_implicit_method_strides_over_a_stiff_decay) {
    double steps = 0;
    const double error =
        finish(make_solver(stiff, adaptive[_i].name, NULL, 0), 1, 2, cos(2), &steps);
    ck_assert_double_lt(error, 1e-3);
    ck_assert_double_lt(steps, 500); /* an explicit one needs 600,000 */
}
END_TEST

enum { COLUMNS = 12, ROWS = 9, CELLS = COLUMNS * ROWS };

static void diffuse(void *data, swe_rate_batch *batch) {
    (void)data;
    const double *y = batch->values;
    for (size_t k = 0; k < CELLS; k++) {
        const size_t row = k - k % COLUMNS;
        batch->rates[k] = y[row + (k + 1) % COLUMNS] + y[row + (k + COLUMNS - 1) % COLUMNS] +
                          y[(k + COLUMNS) % CELLS] + y[(k + CELLS - COLUMNS) % CELLS] - 4 * y[k];
    }
    batch->status = SWE_OK;
}

static double mode(size_t k) {
    const size_t column = k % COLUMNS, row = k / COLUMNS;
    return cos(2 * PI * (double)column / COLUMNS) * sin(2 * PI * (double)row / ROWS);
}

/* A mode that decays at the rate λ is multiplied by (2 − λ Δt) / (2 + λ Δt) in each step. */
START_TEST(a_periodic_grid_gets_crank_nicolsons_own_decay_beyond_the_explicit_limit) {
    const swe_equations equations = {sizeof equations, COLUMNS, ROWS, 1, 1, 1, 1, diffuse};
    const double rate = 4 - 2 * cos(2 * PI / COLUMNS) - 2 * cos(2 * PI / ROWS);
    double y[CELLS], time = 0;
    for (size_t k = 0; k < CELLS; k++) y[k] = mode(k);
    swe_solver *solver = NULL;
    OK(swe_solver_create(&equations, NULL, swe_integrator_find(_i ? "adi" : "crank-nicolson"), NULL,
                         &solver));
    OK(swe_solver_set_option(solver, "dt", 1));
    OK(swe_solver_set_option(solver, "tolerance", 1e-9));
    OK(swe_solver_advance(solver, &time, 3, y, CELLS));
    swe_solver_release(solver);
    for (size_t k = 0; k < CELLS; k++)
        ck_assert_double_eq_tol(y[k], pow((2 - rate) / (2 + rate), 3) * mode(k), 1e-9);
}
END_TEST

/* y′ = y² from 1 has no value beyond t = 1. */
static void explode(void *data, swe_rate_batch *batch) {
    (void)data;
    batch->rates[0] = batch->values[0] * batch->values[0];
    batch->status = SWE_OK;
}

START_TEST(a_solution_that_blows_up_ends_in_an_error_just_before) {
    swe_solver *solver = make_solver(explode, adaptive[_i].name, "tolerance", 1e-7);
    double time = 0, y = 1;
    REFUSED(swe_solver_advance(solver, &time, 2, &y, 1), SWE_UNSTABLE, "in the step from time");
    ck_assert_double_eq_tol(time, 1, 1e-3);
    ck_assert(isfinite(y));
    swe_solver_release(solver);
}
END_TEST

static void tire(void *data, swe_rate_batch *batch) {
    if (batch->time < 1) swing(data, batch);
}

START_TEST(a_failing_rate_leaves_the_last_good_step) {
    swe_solver *solver = make_solver(tire, "rk4", "dt", 0.125);
    double time = 0, y = 0.5;
    REFUSED(swe_solver_advance(solver, &time, 2, &y, 1), SWE_HOST_FAILED,
            "without setting its status");
    ck_assert_double_eq(time, 0.875);
    ck_assert_double_eq_tol(y, 1 / (2 - sin(time)), 1e-5);
    swe_solver_release(solver);
}
END_TEST

START_TEST(bad_input_is_named) {
    swe_equations equations = {sizeof equations, 1, 1, 4, .rate = swing};
    swe_solver *solver = NULL;
    REFUSED(swe_solver_create(&equations, NULL, swe_integrator_find("bdf"), NULL, &solver),
            SWE_INVALID, "fields");
    equations.fields = 1;
    equations.rows = 0;
    REFUSED(swe_solver_create(&equations, NULL, swe_integrator_find("bdf"), NULL, &solver),
            SWE_INVALID, "not 1 by 0");
    equations.rows = 1;
    REFUSED(swe_solver_create(&(swe_equations){0}, NULL, swe_integrator_find("bdf"), NULL, &solver),
            SWE_INVALID, "a size of 0");
    REFUSED(swe_solver_create(&equations, NULL, NULL, NULL, &solver), SWE_INVALID,
            "integrator is null");
    REFUSED(swe_solver_create(&equations, NULL, swe_integrator_find("hancock"), NULL, &solver),
            SWE_UNSUPPORTED, "hancock");
    solver = make_solver(swing, "rk4", NULL, 0);
    double time = 0, y = NAN;
    REFUSED(swe_solver_advance(solver, &time, 1, &y, 1), SWE_INVALID, "set the option 'dt'");
    REFUSED(swe_solver_set_option(solver, "tolerence", 1), SWE_UNKNOWN_NAME, "tolerance");
    REFUSED(swe_solver_set_option(solver, "tolerance", 0), SWE_INVALID, "cannot be 0");
    OK(swe_solver_set_option(solver, "dt", 0.1));
    REFUSED(swe_solver_advance(solver, &time, 1, &y, 2), SWE_INVALID, "length of 2");
    REFUSED(swe_solver_advance(solver, &time, -1, &y, 1), SWE_INVALID, "cannot go from");
    REFUSED(swe_solver_advance(solver, &time, 1, &y, 1), SWE_INVALID, "not finite");
    swe_solver_release(solver);
}
END_TEST

static void predict(void *data, swe_attempt *step) {
    (void)data;
    step->status = swe_system_predicted_step(step->system, step->time, step->dt, SWE_VECTOR_START,
                                             SWE_VECTOR_END);
}

START_TEST(a_hosts_equations_have_no_predictor) {
    const swe_equations equations = {sizeof equations, 1, 1, 1, .rate = swing};
    const swe_integrator method = {sizeof method, "undeclared", NULL, 0, 2, 0, 1, predict};
    swe_solver *solver = NULL;
    OK(swe_solver_create(&equations, NULL, &method, NULL, &solver));
    OK(swe_solver_set_option(solver, "dt", 0.1));
    double time = 0, y = 0.5;
    REFUSED(swe_solver_advance(solver, &time, 1, &y, 1), SWE_UNSUPPORTED, "offer only rates");
    ck_assert(time == 0 && y == 0.5);
    swe_solver_release(solver);
}
END_TEST

START_TEST(a_fixed_step_that_overflows_leaves_the_last_finite_value) {
    swe_solver *solver = make_solver(explode, "euler", "dt", 1);
    double time = 0, y = 1e100;
    REFUSED(swe_solver_advance(solver, &time, 9, &y, 1), SWE_UNSTABLE, "is not finite");
    ck_assert_double_eq(time, 1);
    ck_assert_double_eq_tol(y / 1e200, 1, 1e-15);
    swe_solver_release(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, each_integrator_has_its_order_at_a_fixed_step);
    tcase_add_loop_test(tests, the_tolerance_sets_the_error_and_the_order_sets_the_steps, 0,
                        LENGTH(adaptive));
    tcase_add_loop_test(tests, an_implicit_method_strides_over_a_stiff_decay, 1, LENGTH(adaptive));
    tcase_add_loop_test(
        tests, a_periodic_grid_gets_crank_nicolsons_own_decay_beyond_the_explicit_limit, 0, 2);
    tcase_add_loop_test(tests, a_solution_that_blows_up_ends_in_an_error_just_before, 0,
                        LENGTH(adaptive));
    tcase_add_test(tests, a_failing_rate_leaves_the_last_good_step);
    tcase_add_test(tests, bad_input_is_named);
    tcase_add_test(tests, a_hosts_equations_have_no_predictor);
    tcase_add_test(tests, a_fixed_step_that_overflows_leaves_the_last_finite_value);
}
