/* Reconstructions of high order with boundaries, junctions, structures and friction. */
#include "methods.h"

static double slope(double x, double y) { return 0.001 * (300 - x) + zero(x, y); }

/* 2 m²/s on a slope of 0.001, with a Manning value of 0.03. */
#define NORMAL_DEPTH pow(2 * 0.03 / sqrt(0.001), 0.6)

static void set_end(const model *m, bool is_outlet, const char *type, double a, double b,
                    size_t count) {
    const char *name = swe_mesh_boundary_name(swe_state_mesh(m->state), is_outlet);
    OK(swe_stepper_set_boundary(m->stepper, name, type, (double[]){a, b, 0}, count));
}

static void set_ends(const model *m, int pair) {
    const double h = NORMAL_DEPTH, u = 2 / h, width = m->size[0] / 30;
    if (pair == 0) set_end(m, false, "head", 0.3 + h + u * u / (2 * G), 0, 1);
    else if (pair == 1) set_end(m, false, "state", h, u, 3);
    else set_end(m, false, "discharge", 2 * width, 0, 1);

    const double over_crest = pow(2 / (0.6 * 2 / 3 * sqrt(2 * G)), 2.0 / 3);
    const char *outlet = swe_mesh_boundary_name(swe_state_mesh(m->state), 1);
    if (pair == 0) set_end(m, true, "level", h, 0, 1);
    else if (pair == 1) set_end(m, true, "depth", h, 0, 1);
    else if (pair == 2) set_end(m, true, "normal-depth", 0.001, 0, 1);
    else if (pair == 3) set_end(m, true, "weir", h - over_crest, 0, 1);
    else
        OK(swe_stepper_set_boundary(m->stepper, outlet, "rating",
                                    (double[]){0, 0, 2 * h, 4 * width}, 4));
}

START_TEST(a_dry_slope_fills_to_uniform_flow_between_each_type_of_boundary) {
    const plan row = {.columns = 10, .dx = 30, .dy = 50, .bed = slope, .roughness = 0.03};
    for (int pair = 0; pair < 5; pair++) {
        const model m = make_high_order(_i / 2, in_channel_if(_i % 2, row));
        set_ends(&m, pair);
        OK(swe_stepper_advance(m.stepper, 1500));
        /* A raster reads a rating at the cell's centre, where the level is higher. */
        const double offset = pair == 4 && _i % 2 == 0 ? 0.001 * row.dx / 2 : 0;
        ck_assert_double_lt(departure(&m, "depth", NORMAL_DEPTH), 0.002 + offset);
        ck_assert_double_lt(departure(&m, "discharge_x", 2), 0.002);
        expect_sound(&m);
    }
}
END_TEST

static double pulse(double x, double y) { return 1 + 0.1 * exp(-pow(x - 30, 2) / 25) + zero(x, y); }

START_TEST(a_wave_leaves_through_open_ends) {
    const plan row = {.columns = 60, .dx = 1, .dy = 100, .level = pulse};
    const model m = make_high_order(_i / 2, in_channel_if(_i % 2, row));
    set_end(&m, false, "open", 0, 0, 0);
    set_end(&m, true, "open", 0, 0, 0);
    OK(swe_stepper_advance(m.stepper, 20));
    ck_assert_double_lt(departure(&m, "level", 1), 1e-3);
}
END_TEST

static model make_fork(int method, size_t cells) {
    const model m = make_high_order(
        method,
        (plan){.mesh = NETWORK({make_canal((canal){300, 0.6, 0.3, 6, 1, cells}), "in", "fork"},
                               {make_canal((canal){200, 0.3, 0, 4, 0, cells}), "fork", "out"},
                               {make_canal((canal){100, 0.3, 2, 3, 2, cells}), "fork", "end"}),
               .roughness = 0.03});
    add_structure(&m, "pump", 100, 1, SETTINGS({"discharge", 3}));
    set_water(&m, "level", 1.5);
    set_boundary(&m, "in", "discharge", 3);
    set_boundary(&m, "out", "level", 1);
    return m;
}

START_TEST(the_flows_of_an_inlet_and_a_pump_stand_as_they_are_set) {
    const model m = make_fork(_i, 16);
    OK(swe_stepper_advance(m.stepper, 100));
    ck_assert_double_eq_tol(flow_of(&m, "pump"), 3, 1e-9);
    ck_assert_double_eq_tol(volume_in(&m, "boundary in"), 300, 1e-9);
    OK(swe_stepper_advance(m.stepper, 2500));
    ck_assert_double_eq_tol(value_at(&m, "discharge", 150, 0), 3, 0.02);
    ck_assert_double_eq_tol(value_at(&m, "discharge", 150, 1), 3, 0.02);
    expect_sound(&m);
}
END_TEST

START_TEST(a_network_has_the_same_bits_on_any_machine) {
    const model plain = make_fork(_i, 450), fast = make_fork(_i, 450);
    OK(swe_stepper_set_option(plain.stepper, "threads", 1));
    OK(swe_stepper_set_isa(plain.stepper, "baseline"));
    OK(swe_stepper_set_option(fast.stepper, "threads", 3));
    take_steps(&plain, 20);
    take_steps(&fast, 20);
    expect_same_bits(&plain, &fast);
}
END_TEST

static double narrows(double x) { return 10 - 3 * exp(-pow((x - 50) / 12, 2)); }

/* The greatest error in the depth of 10 m³/s through the narrows, against Bernoulli's law. */
static double error_in_narrows(int method, size_t cells) {
    enum { ROWS = 401 };
    double x[ROWS], width[ROWS], *exact = make_array(cells), *own_width = make_array(cells);
    for (size_t k = 0; k < ROWS; k++) x[k] = 0.25 * (double)k;
    for (size_t k = 0; k < ROWS; k++) width[k] = narrows(x[k]);
    plan p = {0};
    OK(swe_mesh_create_channel(x, make_array(ROWS), width, NULL, ROWS, NULL, cells, &p.mesh));
    const model m = make_high_order(method, p);
    for (size_t k = 0; k < cells; k++) own_width[k] = narrows(m.x[k]);
    OK(swe_exact_steady(G, 10, 1.2, make_array(cells), own_width, cells, exact));
    OK(swe_state_set(m.state, "depth", exact, cells));
    set_water(&m, "discharge", 10);
    set_boundary(&m, "upstream", "discharge", 10);
    set_boundary(&m, "downstream", "level", 1.2);
    OK(swe_stepper_advance(m.stepper, 200));
    expect_sound(&m);
    return largest_difference(field(&m, "depth"), exact, cells);
}

/* The level dips by 4 cm. */
START_TEST(flow_through_narrows_is_of_second_order) {
    const double coarse = error_in_narrows(_i, 25), fine = error_in_narrows(_i, 50);
    ck_assert_double_lt(fine, 0.001);
    ck_assert_double_gt(log2(coarse / fine), 1.7);
}
END_TEST

START_TEST(a_lake_rests_where_the_section_changes_abruptly) {
    plan p = {0};
    OK(swe_mesh_create_channel((double[]){0, 30, 30, 60, 60, 100}, (double[]){0, 0.1, 0.1, 0, 0, 0},
                               (double[]){8, 7, 2, 3, 4, 9}, (double[]){0, 1, 0, 0, 2, 1}, 6, NULL,
                               40, &p.mesh));
    const model m = make_high_order(_i, p);
    set_water(&m, "level", 2);
    take_steps(&m, 500);
    ck_assert_double_lt(departure(&m, "level", 2), 1e-13);
    ck_assert_double_lt(departure(&m, "velocity_x", 0), 1e-13);
}
END_TEST

static void expect_refusal(swe_mesh *mesh, const char *kind, const char *name, const char *words) {
    const model m = make_model((plan){.mesh = mesh});
    swe_scheme *scheme = make_scheme("weno-pade");
    OK(swe_scheme_choose(scheme, kind, name));
    swe_stepper *stepper = NULL;
    REFUSED(swe_stepper_create(scheme, m.state, &stepper), SWE_UNSUPPORTED, words);
}

START_TEST(what_cannot_reach_high_order_is_refused_with_an_alternative) {
    const canal even = {100, .cells = 10};
    expect_refusal(make_wild_reach(10, 0, 1), "bed", "subcell", "use equal cells");
    expect_refusal(make_canal(even), "integrator", "hancock", "use the integrator 'ssp-rk3'");
    expect_refusal(make_canal(even), "integrator", "ssp-rk2", "makes waves grow");
    expect_refusal(make_canal(even), "bed", "kurganov-petrova", "use the bed 'subcell'");
    expect_refusal(make_canal(even), "limiter", "fromm", "use the limiter 'mc'");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_dry_slope_fills_to_uniform_flow_between_each_type_of_boundary, 0,
                        2 * METHODS);
    tcase_add_loop_test(tests, a_wave_leaves_through_open_ends, 0, 2 * METHODS);
    tcase_add_loop_test(tests, the_flows_of_an_inlet_and_a_pump_stand_as_they_are_set, 0, METHODS);
    tcase_add_loop_test(tests, a_network_has_the_same_bits_on_any_machine, 0, METHODS);
    tcase_add_loop_test(tests, flow_through_narrows_is_of_second_order, 0, METHODS);
    tcase_add_loop_test(tests, a_lake_rests_where_the_section_changes_abruptly, 0, METHODS);
    tcase_add_test(tests, what_cannot_reach_high_order_is_refused_with_an_alternative);
}
