/* The order of each reconstruction on smooth, nonlinear waves with a period of 1 m. */
#include "methods.h"

#define END 0.04
#define STEPS 200

static bool has_points(int method) {
    return swe_reconstruction_find(methods[method])->traits & SWE_POINT_VALUES;
}

/* What a cell holds for a method: the value at its centre, or its mean by Gauss's rule. */
static double *sample(const model *m, int method, surface formula, double dx, double dy) {
    static const double at[] = {-0.8611363115940526, -0.3399810435848563, 0.3399810435848563,
                                0.8611363115940526},
                        weight[] = {0.3478548451374538, 0.6521451548625461, 0.6521451548625461,
                                    0.3478548451374538};
    const double half = has_points(method) ? 0 : 0.5;
    double *values = make_array(m->cells);
    for (size_t k = 0; k < m->cells; k++)
        for (size_t i = 0; i < 4; i++)
            for (size_t j = 0; j < (dy > 0 ? 4 : 1); j++)
                values[k] += weight[i] / 2 * (dy > 0 ? weight[j] / 2 : 1) *
                             formula(m->x[k] + half * dx * at[i], m->y[k] + half * dy * at[j]);
    return values;
}

static void start(const model *m, const double *depth, const double *discharge, int steps) {
    OK(swe_state_set(m->state, "depth", depth, m->cells));
    OK(swe_state_set(m->state, "discharge_x", discharge, m->cells));
    OK(swe_stepper_set_option(m->stepper, "dt", END / steps));
    set_sides(m, "periodic");
}

static double mean_difference(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t k = 0; k < count; k++) sum += fabs(a[k] - b[k]);
    return sum / (double)count;
}

/* A simple wave: u = 2 (c − c₀), and each c runs at u + c. At END its front is a fifth steeper. */
static double celerity(double phase, double time) {
    double c = sqrt(G);
    for (int pass = 0; pass < 25; pass++)
        c = sqrt(G) * (1 + 0.07 * sin(2 * PI * (phase - (3 * c - 2 * sqrt(G)) * time)));
    return c;
}

static double first_depth(double x, double y) { return pow(celerity(x + y, 0), 2) / G; }
static double first_flow(double x, double y) {
    return first_depth(x, y) * 2 * (celerity(x + y, 0) - sqrt(G));
}
static double last_depth(double x, double y) { return pow(celerity(x + y, END), 2) / G; }

static double simple_wave_error(int method, size_t cells) {
    const double dx = 1 / (double)cells;
    const model m = make_high_order(
        method, as_channel((plan){.columns = cells, .dx = dx, .integrator = "rk4"}));
    start(&m, sample(&m, method, first_depth, dx, 0), sample(&m, method, first_flow, dx, 0), STEPS);
    OK(swe_stepper_advance(m.stepper, END));
    return mean_difference(field(&m, "depth"), sample(&m, method, last_depth, dx, 0), cells);
}

/* `cweno3` takes a crest for a jump until the differences there are below its ε. */
static size_t enough_cells(int method) {
    return method == CWENO3 ? 160 : method == WENO7 ? 40 : 80;
}

enum { ROW, WIDE_CHANNEL, TRAPEZOID };

static double design_order(int method) { return swe_reconstruction_find(methods[method])->order; }

START_TEST(a_simple_wave_converges_at_the_design_order) {
    const size_t cells = enough_cells(_i);
    const double order = log2(simple_wave_error(_i, cells) / simple_wave_error(_i, 2 * cells));
    ck_assert_double_ge(order, design_order(_i) - (_i == WENO_PADE ? 0 : 0.25));
}
END_TEST

static double dunes(double x, double y) { return 0.15 * sin(2 * PI * x + 1) + zero(x, y); }
static double swell(double x, double y) { return 1 + 0.1 * cos(2 * PI * x) - dunes(x, y); }
static double current(double x, double y) { return 1 + 0.3 * sin(2 * PI * x) + zero(x, y); }

/* Every grid takes the same steps, so the error in time drops out of their differences. */
static const double *over_dunes(int method, size_t cells, int mesh, double roughness) {
    const double dx = 1 / (double)cells;
    const plan row = {.columns = cells, .dx = dx, .dy = 100};
    const model flat =
        make_model(mesh == TRAPEZOID ? (plan){.mesh = make_canal((canal){1, 0, 0, 0.5, 1, cells})}
                                     : in_channel_if(mesh == WIDE_CHANNEL, row));
    plan p = {.integrator = "rk4", .roughness = roughness};
    OK(swe_mesh_copy_with_bed(swe_state_mesh(flat.state), sample(&flat, method, dunes, dx, 0),
                              cells, &p.mesh));
    const model m = make_high_order(method, p);
    start(&m, sample(&m, method, swell, dx, 0), sample(&m, method, current, dx, 0), 120);
    OK(swe_stepper_advance(m.stepper, END));
    return field(&m, "discharge_x");
}

/* Thirds of a cell have both its mean and its centre. */
static double difference_from_finer(int method, const double *coarse, const double *fine,
                                    size_t cells) {
    double *same = make_array(cells);
    for (size_t k = 0; k < cells; k++, fine += 3)
        same[k] = has_points(method) ? fine[1] : (fine[0] + fine[1] + fine[2]) / 3;
    return mean_difference(coarse, same, cells);
}

static double order_over_dunes(int method, int mesh, double roughness) {
    const size_t cells = method == WENO7 ? 30 : 60;
    const double *result[3];
    for (size_t k = 0, n = cells; k < 3; k++, n *= 3)
        result[k] = over_dunes(method, n, mesh, roughness);
    return log(difference_from_finer(method, result[0], result[1], cells) /
               difference_from_finer(method, result[1], result[2], 3 * cells)) /
           log(3);
}

START_TEST(waves_over_dunes_converge_at_the_design_order_in_a_channel_and_along_a_row) {
    const int method = _i / 2;
    ck_assert_double_ge(order_over_dunes(method, _i % 2, 0),
                        design_order(method) - (method == WENO_PADE ? 0 : 0.25));
}
END_TEST

START_TEST(the_compact_schemes_keep_fourth_order_between_sloping_banks) {
    ck_assert_double_ge(order_over_dunes(ENO_PADE + _i, TRAPEZOID, 0), 3.75);
}
END_TEST

START_TEST(simpsons_rule_takes_friction_to_fourth_order) {
    ck_assert_double_ge(order_over_dunes(WENO7, WIDE_CHANNEL, 0.5), 3.9);
}
END_TEST

static double first_part_of_flow(double x, double y) { return first_flow(x, y) / sqrt(2); }
static double last_oblique_depth(double x, double y) {
    return pow(celerity(x + y, END * sqrt(2)), 2) / G;
}

static double oblique_wave_error(int method, size_t side) {
    const double dx = 1 / (double)side;
    const model m = make_high_order(
        method, (plan){.columns = side, .rows = side, .dx = dx, .integrator = "rk4"});
    const double *flow = sample(&m, method, first_part_of_flow, dx, dx);
    start(&m, sample(&m, method, first_depth, dx, dx), flow, (int)side / 2);
    OK(swe_state_set(m.state, "discharge_y", flow, m.cells));
    OK(swe_stepper_advance(m.stepper, END));
    return mean_difference(field(&m, "depth"), sample(&m, method, last_oblique_depth, dx, dx),
                           side);
}

/* A face takes the flux of its mean water, which is of second order. Point values need no mean. */
START_TEST(an_oblique_wave_converges_at_fourth_order_with_points_and_second_with_means) {
    const double order = log2(oblique_wave_error(_i, 32) / oblique_wave_error(_i, 64));
    ck_assert_double_ge(order, has_points(_i) ? 3.75 : 1.9);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_simple_wave_converges_at_the_design_order, 0, METHODS);
    tcase_add_loop_test(tests,
                        waves_over_dunes_converge_at_the_design_order_in_a_channel_and_along_a_row,
                        0, 2 * METHODS);
    tcase_add_loop_test(tests, the_compact_schemes_keep_fourth_order_between_sloping_banks, 0, 2);
    tcase_add_test(tests, simpsons_rule_takes_friction_to_fourth_order);
    tcase_add_loop_test(tests,
                        an_oblique_wave_converges_at_fourth_order_with_points_and_second_with_means,
                        0, METHODS);
}
