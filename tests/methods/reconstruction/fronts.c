/* Reconstructions of high order at bores and dry fronts. */
#include "methods.h"

typedef struct {
    double depth, velocity, overshoot, fastest;
} dam_errors;

/* Chen's 1,000 m, with 10 m of water behind the dam, after 30 s; on a dry bed, after 20 s. */
static dam_errors break_dam(int method, bool in_channel, size_t cells, double tail) {
    const double end = tail > 0 ? 30 : 20;
    const plan row = {.columns = cells, .dx = 1000 / (double)cells, .dy = 1e4, .west = -500};
    const model m = make_high_order(method, in_channel_if(in_channel, row));
    double *h = make_array(cells), *u = make_array(cells);
    for (size_t k = 0; k < cells; k++) h[k] = m.x[k] < 0 ? 10 : tail;
    OK(swe_state_set(m.state, "depth", h, cells));
    OK(swe_stepper_advance(m.stepper, end));
    expect_sound(&m);
    OK(swe_exact_riemann(G, 10, 0, tail, 0, end, m.x, cells, h, u));
    const double *depth = field(&m, "depth"), *velocity = field(&m, "velocity_x");
    dam_errors found = {.fastest = largest(velocity, cells)};
    double lowest = 10;
    for (size_t k = 0; k < cells; k++) {
        found.depth += fabs(depth[k] - h[k]) / (double)cells;
        found.velocity += fabs(velocity[k] - u[k]) / (double)cells;
        lowest = fmin(lowest, depth[k]);
        found.overshoot = fmax(found.overshoot, depth[k] - lowest);
    }
    return found;
}

START_TEST(the_compact_schemes_meet_chens_table_5_3) {
    static const double depth[2][4] = {{0.166, 0.103, 0.061, 0.039},
                                       {0.0631, 0.0279, 0.0138, 0.0073}},
                        velocity[2][4] = {{0.215, 0.13194, 0.076895, 0.049295},
                                          {0.0839, 0.037978, 0.018404, 0.009969}};
    for (int k = 0; k < 4; k++) {
        const dam_errors found = break_dam(ENO_PADE + _i, true, 100U << k, 2);
        ck_assert_double_le(found.depth, depth[_i][k]);
        ck_assert_double_le(found.velocity, velocity[_i][k]);
    }
}
END_TEST

/* The exact depth falls all the way, so any rise is an error. Over a thin tail the first steps,
 * which have only limited slopes, leave a dip at the foot of the rarefaction. */
START_TEST(a_bore_does_not_ring) {
    ck_assert_double_lt(break_dam(_i / 2, _i % 2, 200, 2).overshoot, 0.02);
    ck_assert_double_lt(break_dam(_i / 2, _i % 2, 200, 0.02).overshoot, 0.2);
}
END_TEST

START_TEST(a_dam_break_on_a_dry_bed_converges_to_ritters) {
    const dam_errors coarse = break_dam(_i / 2, _i % 2, 100, 0),
                     fine = break_dam(_i / 2, _i % 2, 400, 0);
    ck_assert_double_gt(log2(coarse.depth / fine.depth) / 2, 0.8);
    ck_assert_double_lt(fine.depth, 0.015);
    ck_assert_double_eq_tol(fine.fastest / (2 * sqrt(10 * G)), 1, 0.15);
}
END_TEST

/* The greatest change of any rate, as one cell of a current drains in so many equal parts. */
static double greatest_jump(const model *m, size_t fields, int parts) {
    enum { CELLS = 12 };
    double values[3 * CELLS] = {0}, rates[2][3 * CELLS], worst = 0;
    for (int part = 0; part < parts; part++) {
        for (size_t k = 0; k < CELLS; k++) {
            values[k] = k == 6 ? 1.2 * (parts - part) / parts : 1 + 0.1 * sin((double)k);
            values[CELLS + k] = 0.5 * values[k];
        }
        OK(swe_stepper_rate(m->stepper, 0, values, rates[part % 2], fields * CELLS));
        if (part > 0) worst = fmax(worst, largest_difference(rates[0], rates[1], fields * CELLS));
    }
    return worst;
}

/* A jump at a change of stencil or of order would not shrink with the parts. */
START_TEST(the_rate_is_continuous_as_the_order_drops) {
    const model m = make_high_order(_i / 2, in_channel_if(_i % 2, (plan){.columns = 12, .dx = 1}));
    const size_t fields = _i % 2 ? 2 : 3;
    ck_assert_double_lt(greatest_jump(&m, fields, 1600), 0.5 * greatest_jump(&m, fields, 200));
}
END_TEST

static void leave_unfinished(void *data, swe_line_batch *batch) {
    (void)data;
    (void)batch;
}

START_TEST(a_hosts_compact_stage_that_fails_is_named) {
    swe_reconstruction own = *swe_reconstruction_find("weno-pade");
    own.name = "mine";
    own.correct_line = leave_unfinished;
    const plan p = {.columns = 12, .dx = 1, .level = one, .scheme = make_scheme("kp3")};
    OK(swe_scheme_set_reconstruction(p.scheme, &own, NULL));
    const model m = make_model(in_channel_if(_i, p));
    REFUSED(swe_stepper_step(m.stepper, 1), SWE_HOST_FAILED, "reconstruction 'mine'");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_rate_is_continuous_as_the_order_drops, 0, 2 * METHODS);
    tcase_add_loop_test(tests, a_hosts_compact_stage_that_fails_is_named, 0, 2);
    tcase_add_loop_test(tests, the_compact_schemes_meet_chens_table_5_3, 0, 2);
    tcase_add_loop_test(tests, a_bore_does_not_ring, 0, 2 * METHODS);
    tcase_add_loop_test(tests, a_dam_break_on_a_dry_bed_converges_to_ritters, 0, 2 * METHODS);
}
