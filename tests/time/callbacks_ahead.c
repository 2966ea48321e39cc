/* Long steps pass over nothing that a host's code brings, and keep to `max_step`. */
#include "support/channels.h"

enum { HOUR = 3600, DAY = 24 * HOUR };

/* From 0 to 1 and back, in the two hours around a time on the second day. */
static double pulse(double time) { return fmax(0, 1 - fabs(time - 31.3 * HOUR) / HOUR); }

static model make_reach(const char *preset, swe_scheme *scheme) {
    const model m = make_model((plan){.mesh = make_canal((canal){5000, 5, 0, 20, .cells = 25}),
                                      .roughness = 0.03,
                                      .scheme = scheme ? scheme : make_scheme(preset)});
    set_boundary(&m, "upstream", "discharge", 20);
    set_boundary(&m, "downstream", "normal-depth", 0.001);
    return m;
}

static void flood(void *base, swe_boundary_query *query) {
    query->value = *(double *)base + 150 * pulse(query->time);
    query->status = SWE_OK;
}

static void surge(void *unused, swe_boundary_query *query) {
    (void)unused;
    query->value = 1 + 2 * pulse(query->time);
    query->status = SWE_OK;
}

static void closing(void *unused, swe_structure_flow *flow) {
    (void)unused;
    flow->discharge =
        (100 - 95 * pulse(flow->time)) * (flow->level_upstream - flow->level_downstream);
    flow->status = SWE_OK;
}

static void gale(void *unused, swe_source_batch *batch) {
    (void)unused;
    for (size_t k = 0; k < batch->count; k++)
        batch->force_x[k] -= 0.008 * batch->depth[k] * pulse(batch->time);
    batch->status = SWE_OK;
}

enum { BY_INFLOW, BY_LEVEL, BY_LAW, BY_SOURCE, CALLBACKS };

static model run_with_callback(const char *preset, int kind) {
    static const swe_source source = {sizeof source, .name = "gale", .add = gale};
    static double base = 20;
    swe_scheme *scheme = make_scheme(preset);
    if (kind == BY_SOURCE) OK(swe_scheme_add_source(scheme, &source, NULL));
    const model m = make_reach(preset, scheme);
    if (kind == BY_INFLOW)
        OK(swe_stepper_set_boundary_callback(m.stepper, "upstream", "discharge", flood, &base));
    if (kind == BY_LEVEL)
        OK(swe_stepper_set_boundary_callback(m.stepper, "downstream", "level", surge, NULL));
    if (kind == BY_LAW) OK(swe_stepper_add_structure_law(m.stepper, "dam", closing, NULL, 2600, 0));
    OK(swe_stepper_make_steady(m.stepper));
    OK(swe_stepper_advance(m.stepper, 5 * DAY));
    return m;
}

START_TEST(river_sees_what_a_callback_brings_on_the_second_day) {
    const model river = run_with_callback("river", _i), usual = run_with_callback("default", _i);
    const double *peak = field(&usual, "peak_depth");
    ck_assert_double_gt(largest_difference(peak, field(&usual, "depth"), usual.cells), 0.3);
    ck_assert_double_lt(largest_difference(peak, field(&river, "peak_depth"), usual.cells), 0.02);
    if (_i != BY_SOURCE) ck_assert_double_lt(total(&river, "steps"), 0.03 * total(&usual, "steps"));
}
END_TEST

/* On dry land the waves bound no integrator's step. */
START_TEST(a_callbacks_flood_reaches_dry_land) {
    double base = 0;
    const model m = make_reach(_i ? "river" : "default", NULL);
    OK(swe_stepper_set_boundary_callback(m.stepper, "upstream", "discharge", flood, &base));
    OK(swe_stepper_advance(m.stepper, 2 * DAY));
    ck_assert_double_eq_tol(total(&m, "volume_in") / (150 * HOUR), 1, 2e-3);
}
END_TEST

typedef struct {
    swe_stepper *stepper;
    double opened;
} keeper;

static void open_on_the_second_day(void *data, swe_progress *progress) {
    keeper *k = data;
    if (k->opened == 0 && progress->time >= 30 * HOUR) {
        k->opened = progress->time;
        OK(swe_stepper_set_structure(k->stepper, "gate", "opening", 2));
    }
    progress->status = SWE_OK;
}

START_TEST(a_gate_that_a_progress_callback_moves_opens_within_a_minute_or_max_step) {
    const model m = make_reach("river", NULL);
    add_structure(&m, "gate", 2600, 0, SETTINGS({"sill", 2.4}, {"width", 20}, {"opening", 0.3}));
    OK(swe_stepper_make_steady(m.stepper));
    OK(swe_stepper_set_option(m.stepper, "max_step", _i ? 600 : 0));
    keeper k = {m.stepper, 0};
    OK(swe_stepper_set_progress(m.stepper, open_on_the_second_day, &k));
    OK(swe_stepper_advance(m.stepper, 2 * DAY));
    ck_assert_double_le(k.opened - 30 * HOUR, _i ? 600 : 60);
    if (_i) ck_assert_double_lt(total(&m, "steps"), 600);
}
END_TEST

START_TEST(no_step_is_longer_than_max_step) {
    static const char *const choices[][2] = {
        {"integrator", "hancock"},        {"integrator", "bdf"},
        {"integrator", "dormand-prince"}, {"integrator", "crank-nicolson"},
        {"local_stepping", "levels"},     {"local_stepping", "frozen-flux"},
        {"option", "refinement_levels"},  {"option", "dt"}};
    const bool is_option = strcmp(choices[_i][0], "option") == 0;
    swe_scheme *scheme = make_scheme("default");
    if (!is_option) OK(swe_scheme_choose(scheme, choices[_i][0], choices[_i][1]));
    const model m = make_reach(NULL, scheme);
    set_water(&m, "depth", 1);
    if (is_option) OK(swe_stepper_set_option(m.stepper, choices[_i][1], 3));
    OK(swe_stepper_set_option(m.stepper, "max_step", 2.5));
    double longest = 0;
    for (int k = 0; k < 40; k++) {
        const double start = swe_state_time(m.state);
        OK(swe_stepper_step(m.stepper, INFINITY));
        longest = fmax(longest, swe_state_time(m.state) - start);
    }
    ck_assert_double_eq_tol(longest, 2.5, 1e-9);
    REFUSED(swe_stepper_set_option(m.stepper, "max_step", -1), SWE_INVALID, "negative");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, river_sees_what_a_callback_brings_on_the_second_day, 0, CALLBACKS);
    tcase_add_loop_test(tests, a_callbacks_flood_reaches_dry_land, 0, 2);
    tcase_add_loop_test(
        tests, a_gate_that_a_progress_callback_moves_opens_within_a_minute_or_max_step, 0, 2);
    tcase_add_loop_test(tests, no_step_is_longer_than_max_step, 0, 8);
}
