/* Steps far beyond the explicit limit, on each kind of mesh. */
#include "mesh/patchwork.h"
#include "support/channels.h"

static const char *const names[] = {"rosenbrock", "trapezoid", "bdf", "crank-nicolson", "adi"};
enum { ANY_MESH = 4 };

static double two(double x, double y) { return 2 + zero(x, y); }

static double mean_courant(const model *m, double cell_length) {
    return swe_state_time(m->state) / total(m, "steps") * sqrt(G) / cell_length;
}

static model make_loop(const char *integrator) {
    const model m = make_model(
        (plan){.mesh = NETWORK({make_canal((canal){1000, 0.6, 0.4, 10, 1, 20}), "in", "fork"},
                               {make_canal((canal){1000, 0.4, 0.2, 6, 1, 20}), "fork", "join"},
                               {make_canal((canal){800, 0.4, 0.2, 4, 0, 16}), "fork", "join"},
                               {make_canal((canal){1000, 0.2, 0, 10, 1, 20}), "join", "out"}),
               .integrator = integrator,
               .level = two,
               .roughness = 0.03});
    OK(swe_stepper_set_boundary_series(m.stepper, "in", "discharge", (double[]){0, 10000, 20000},
                                       (double[]){0, 15, 8}, 3));
    set_boundary(&m, "out", "level", 2);
    add_structure(&m, "gate", 500, 1, SETTINGS({"sill", 0.4}, {"width", 5}, {"opening", 0.8}));
    OK(swe_stepper_set_field(m.stepper, "rain", &(double){1e-5}, 1));
    return m;
}

START_TEST(a_looped_network_with_a_gate_follows_the_explicit_run_and_keeps_its_ledger) {
    const model explicit_run = make_loop("hancock"), m = make_loop(names[_i]);
    if (!(swe_integrator_find(names[_i])->traits & SWE_ADAPTIVE))
        OK(swe_stepper_set_option(m.stepper, "dt", 100));
    OK(swe_stepper_advance(explicit_run.stepper, 30000));
    OK(swe_stepper_advance(m.stepper, 30000));
    expect_sound(&m);
    ck_assert_double_gt(mean_courant(&m, 50), 2);
    ck_assert_double_lt(
        largest_difference(field(&m, "level"), field(&explicit_run, "level"), m.cells), 0.005);
    ck_assert_double_eq_tol(flow_of(&m, "gate"), flow_of(&explicit_run, "gate"), 0.05);
}
END_TEST

static double shoals(double x, double y) { return 0.2 * hills(x, y); }

static double masked_shoals(double x, double y) {
    return hypot(x - 8, y - 6) < 2 ? NAN : shoals(x, y);
}

/* A slow tide fills a basin evenly. */
static model run_tide(const char *integrator, bool on_polygons, int threads) {
    plan p = {.columns = PATCH_SIDE,
              .rows = PATCH_SIDE,
              .dx = 1,
              .bed = masked_shoals,
              .level = one,
              .integrator = integrator,
              .reconstruction = "constant",
              .roughness = 0.03};
    if (on_polygons) p.mesh = make_patchwork(0, 0, shoals);
    const model m = make_model(p);
    OK(swe_stepper_set_boundary_series(m.stepper, on_polygons ? "inlet" : "west", "level",
                                       (double[]){0, 40}, (double[]){1, 1.01}, 2));
    OK(swe_stepper_set_option(m.stepper, "dt", 1));
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    if (threads == 1) OK(swe_stepper_set_isa(m.stepper, "baseline"));
    OK(swe_stepper_advance(m.stepper, 40));
    return m;
}

static double high_tide(double x, double y) { return 1.01 + zero(x, y); }

START_TEST(a_basin_follows_a_tide_at_a_courant_number_above_six) {
    const bool on_polygons = _i > ANY_MESH;
    const model m = run_tide(names[on_polygons ? _i - ANY_MESH - 1 : _i], on_polygons, 1);
    expect_sound(&m);
    ck_assert_double_eq(total(&m, "steps"), 40);
    const double *level = field(&m, "level");
    for (size_t k = 0; k < m.cells; k++) /* within the seiche that the tide's start makes */
        ck_assert(isnan(level[k]) || fabs(level[k] - high_tide(0, 0)) < 2e-3);
}
END_TEST

START_TEST(threads_and_instruction_sets_change_no_bit) {
    const model a = run_tide("bdf", true, 1), b = run_tide("bdf", true, 2);
    expect_same_bits(&a, &b);
}
END_TEST

static void forward(void *data, swe_flux_batch *batch) {
    ((const swe_flux *)data)->evaluate(NULL, batch);
}

static double dam(double x, double y) { return (x < 500 ? 10 : 2) + zero(x, y); }

static model make_chens_dam(swe_scheme *scheme, double dt) {
    const model m = make_model((plan){.mesh = make_canal((canal){.length = 1000, .cells = 200}),
                                      .scheme = scheme,
                                      .integrator = "crank-nicolson",
                                      .depth = dam});
    OK(swe_stepper_set_option(m.stepper, "dt", dt));
    OK(swe_stepper_advance(m.stepper, 30));
    expect_sound(&m);
    return m;
}

START_TEST(a_hosts_flux_works_implicitly) {
    const swe_flux own = {
        .size = sizeof own, .name = "own", .traits = SWE_DRY_BEDS, .evaluate = forward};
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_set_flux(scheme, &own, (void *)swe_flux_find("hllc")));
    const model a = make_chens_dam(scheme, 1), b = make_chens_dam(make_scheme("default"), 1);
    ck_assert_double_eq(total(&a, "steps"), 30);
    expect_same_bits(&a, &b);
}
END_TEST

START_TEST(an_iteration_that_fails_is_tried_again_with_a_smaller_step) {
    const model m = make_chens_dam(make_scheme("default"), 30);
    ck_assert_double_gt(total(&m, "retries"), 0);
    ck_assert_double_lt(largest(field(&m, "depth"), m.cells), 15);
}
END_TEST

static void solve_too_soon(void *data, swe_attempt *step) {
    (void)data;
    step->status = swe_system_solve(step->system, step->dt, SWE_VECTOR_START, SWE_VECTOR_END);
}

START_TEST(a_solve_needs_the_trait_and_a_jacobian) {
    const swe_integrator hasty = {sizeof hasty,  "hasty", NULL, _i ? SWE_IMPLICIT : 0, 2, 0, 1,
                                  solve_too_soon};
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_set_integrator(scheme, &hasty, NULL));
    const model m = make_model((plan){.columns = 4, .dx = 1, .scheme = scheme, .depth = one});
    REFUSED(swe_stepper_step(m.stepper, 1), SWE_INVALID,
            _i ? "swe_system_linearise" : "SWE_IMPLICIT");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests,
                        a_looped_network_with_a_gate_follows_the_explicit_run_and_keeps_its_ledger,
                        0, ANY_MESH);
    tcase_add_loop_test(tests, a_basin_follows_a_tide_at_a_courant_number_above_six, 0,
                        2 * ANY_MESH + 1);
    tcase_add_test(tests, threads_and_instruction_sets_change_no_bit);
    tcase_add_test(tests, a_hosts_flux_works_implicitly);
    tcase_add_test(tests, an_iteration_that_fails_is_tried_again_with_a_smaller_step);
    tcase_add_loop_test(tests, a_solve_needs_the_trait_and_a_jacobian, 0, 2);
}
