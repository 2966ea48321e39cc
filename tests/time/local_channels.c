/* What holds in channels for both kinds of local steps, and for refinement. */
#include "support/channels.h"

typedef struct {
    const char *local_stepping; /* NULL for refinement */
    const char *preset, *integrator, *friction_step;
} way;

/* The first three are the default preset's. */
enum { PLAIN_WAYS = 3 };
static const way ways[] = {{"frozen-flux", "default", NULL, NULL},
                           {"levels", "default", NULL, NULL},
                           {NULL, "default", NULL, NULL},
                           {"frozen-flux", "roe-upwind", NULL, NULL},
                           {"levels", "roe-upwind", NULL, NULL},
                           {NULL, "roe-upwind", NULL, NULL},
                           {"frozen-flux", "first-order", NULL, "strang"},
                           {"levels", "default", "ssp-rk3", "strang"},
                           {"levels", "default", "rk4", "explicit"},
                           {NULL, "kp2", NULL, "split"}};

static model start(const way *w, bool is_local, swe_mesh *mesh, double roughness) {
    swe_scheme *scheme = make_scheme(w->preset);
    if (w->integrator) OK(swe_scheme_choose(scheme, "integrator", w->integrator));
    if (w->friction_step) OK(swe_scheme_choose(scheme, "friction_step", w->friction_step));
    if (is_local && w->local_stepping)
        OK(swe_scheme_choose(scheme, "local_stepping", w->local_stepping));
    const model m = make_model((plan){.mesh = mesh, .scheme = scheme, .roughness = roughness});
    if (is_local && !w->local_stepping)
        OK(swe_stepper_set_option(m.stepper, "refinement_levels", 3));
    return m;
}

/* 100 m of a wide channel, whose cells from 45 to 50 m are `ratio` times shorter than a metre. */
static swe_mesh *with_short_cells(size_t ratio, double fall) {
    double *faces = make_array(96 + 5 * ratio);
    size_t count = 0;
    for (size_t k = 0; k <= 100 * ratio; k += k >= 45 * ratio && k < 50 * ratio ? 1 : ratio)
        faces[count++] = (double)k / (double)ratio;
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 100}, (double[]){fall, 0}, NULL, NULL, 2, faces,
                               count - 1, &mesh));
    return mesh;
}

static void raise_dam(const model *m, double at, double behind, double before) {
    double *depth = make_array(m->cells);
    for (size_t k = 0; k < m->cells; k++) depth[k] = m->x[k] < at ? behind : before;
    OK(swe_state_set(m->state, "depth", depth, m->cells));
}

static double dam_error(const model *m, double at, double before, double time) {
    double *x = make_array(m->cells), *exact = make_array(m->cells), sum = 0;
    const double *depth = field(m, "depth");
    for (size_t k = 0; k < m->cells; k++) x[k] = m->x[k] - at;
    OK(swe_exact_riemann(G, 2, 0, before, 0, time, x, m->cells, exact, make_array(m->cells)));
    for (size_t k = 0; k < m->cells; k++) sum += m->size[k] * fabs(depth[k] - exact[k]);
    return sum;
}

static void refine_patches(void *data, swe_refinement_batch *batch) {
    (void)data;
    for (size_t i = 0; i < batch->count; i++)
        batch->refine[i] = fmod(batch->x[i] + 3 * batch->time, 400) < 20;
    batch->status = SWE_OK;
}

START_TEST(a_partly_dry_lake_in_surveyed_sections_stays_at_rest) {
    const model m = start(&ways[_i], true, make_wild_reach(160, 3, 1), 0.03);
    OK(swe_stepper_set_refinement_criterion(m.stepper, refine_patches, NULL));
    set_water(&m, "level", 2.2);
    const double *before = field(&m, "depth");
    OK(swe_stepper_advance(m.stepper, 100));
    ck_assert_double_le(largest_difference(field(&m, "depth"), before, m.cells), 1e-11);
    ck_assert_double_le(departure(&m, "discharge", 0), 1e-10);
    expect_sound(&m);
}
END_TEST

/* The bore or the front runs from long cells into short ones, and out again. */
START_TEST(a_dam_break_crosses_a_sudden_change_of_cells) {
    const way *w = &ways[_i / 2];
    const double before = _i % 2 ? 0 : 0.4, time = 5;
    model runs[2];
    for (int is_local = 0; is_local < 2; is_local++) {
        runs[is_local] = start(w, is_local, with_short_cells(16, 0), 0);
        raise_dam(&runs[is_local], 40, 2, before);
        OK(swe_stepper_advance(runs[is_local].stepper, time));
    }
    ck_assert_double_le(dam_error(&runs[1], 40, before, time),
                        1.2 * dam_error(&runs[0], 40, before, time));
    if (w->local_stepping)
        ck_assert_double_le(total(&runs[1], "face_fluxes"), 0.8 * total(&runs[0], "face_fluxes"));
    expect_sound(&runs[1]);
}
END_TEST

/* Manning's normal depth, on a mild slope and on a steep one. */
START_TEST(uniform_flow_stays_uniform) {
    const double slope = _i % 2 ? 0.03 : 0.001, n = 0.02, q = 2;
    const double depth = pow(n * q / sqrt(slope), 0.6);
    const model m = start(&ways[_i / 2], true, with_short_cells(8, 100 * slope), n);
    OK(swe_stepper_set_refinement_criterion(m.stepper, refine_patches, NULL));
    set_water(&m, "depth", depth);
    set_water(&m, "discharge", q);
    OK(swe_stepper_set_boundary(m.stepper, "upstream", "state", (double[]){depth, q / depth, 0},
                                3));
    set_boundary(&m, "downstream", "normal-depth", slope);
    OK(swe_stepper_advance(m.stepper, 40));
    ck_assert_double_le(departure(&m, "depth", depth), 2e-3 * depth);
    ck_assert_double_le(departure(&m, "discharge", q), 2e-3 * q);
}
END_TEST

static model start_network(const way *w, bool is_local) {
    const model m = start(w, is_local,
                          NETWORK({make_wild_reach(40, 1, 2), "in", "fork"},
                                  {make_canal((canal){100, 0, 0, 1, 0, 50}), "fork", "join"},
                                  {make_canal((canal){300, 0, 0, 3, 1, 15}), "fork", "join"},
                                  {make_canal((canal){400, 0, -1, 6, 0, 20}), "join", "out"}),
                          0.03);
    add_structure(&m, "weir", 47, 1, SETTINGS({"crest", 0.3}, {"width", 1}));
    add_structure(&m, "gate", 140, 2, SETTINGS({"sill", 0}, {"width", 2}, {"opening", 0.4}));
    OK(swe_stepper_set_boundary_series(m.stepper, "in", "discharge", (double[]){0, 100, 400},
                                       (double[]){0, 20, 5}, 3));
    set_boundary(&m, "out", "normal-depth", 0.0025);
    OK(swe_stepper_set_field(m.stepper, "rain", &(double){2e-5}, 1));
    OK(swe_stepper_set_field(m.stepper, "infiltration", &(double){1e-5}, 1));
    size_t cells[40];
    for (size_t k = 0; k < LENGTH(cells); k++) cells[k] = 45 + k;
    OK(swe_stepper_add_inflow(m.stepper, "side", cells, LENGTH(cells)));
    OK(swe_stepper_add_inflow(m.stepper, "intake", cells + 10, 20));
    OK(swe_stepper_set_inflow(m.stepper, "side", 0.1));
    OK(swe_stepper_set_inflow(m.stepper, "intake", -0.02));
    return m;
}

START_TEST(a_flood_fills_a_dry_looped_network_and_the_ledger_closes) {
    const double end = 400;
    const model m = start_network(&ways[_i], true), global = start_network(&ways[_i], false);
    OK(swe_stepper_advance(m.stepper, end));
    OK(swe_stepper_advance(global.stepper, end));
    expect_sound(&m);
    ck_assert_double_eq_tol(volume_in(&m, "inflow side"), 0.1 * end, 1e-10);
    ck_assert_double_eq_tol(volume_out(&m, "inflow intake"), 0.02 * end, 1e-3 * 0.02 * end);
    ck_assert_double_eq_tol(volume_in(&m, "boundary in"), 1000 + 3750, 0.002 * 4750);
    const char *const accounts[] = {"rain", "infiltration"};
    for (size_t k = 0; k < LENGTH(accounts); k++) {
        const double right = volume_in(&global, accounts[k]) + volume_out(&global, accounts[k]);
        ck_assert_double_eq_tol(volume_in(&m, accounts[k]) + volume_out(&m, accounts[k]), right,
                                0.05 * right);
    }
    ck_assert_double_eq_tol(flow_of(&m, "gate"), flow_of(&global, "gate"),
                            0.05 * flow_of(&global, "gate"));
    ck_assert_double_eq_tol(flow_of(&m, "weir"), flow_of(&global, "weir"),
                            0.05 * flow_of(&global, "weir"));
}
END_TEST

START_TEST(momentum_is_kept_in_a_periodic_channel) {
    const model m = start(&ways[_i], true, with_short_cells(8, 0), 0);
    OK(swe_stepper_set_boundary(m.stepper, "upstream", "periodic", NULL, 0));
    OK(swe_stepper_set_boundary(m.stepper, "downstream", "periodic", NULL, 0));
    raise_dam(&m, 30, 2, 1);
    set_water(&m, "discharge", 1);
    OK(swe_stepper_advance(m.stepper, 15));
    const double *discharge = field(&m, "discharge_x");
    double momentum = 0;
    for (size_t k = 0; k < m.cells; k++) momentum += m.size[k] * discharge[k];
    ck_assert_double_eq_tol(momentum, 100, 1e-9);
    expect_sound(&m);
}
END_TEST

static void fail_once(void *data, swe_boundary_query *query) {
    int *calls_left = data;
    query->value = 1;
    query->status = (*calls_left)-- == 0 ? SWE_INVALID : SWE_OK;
}

/* Frozen fluxes start afresh after a failure, so they are left out. */
START_TEST(a_failed_step_leaves_no_trace) {
    model runs[2];
    int calls_left[] = {-1, 101};
    for (size_t k = 0; k < 2; k++) {
        const model *m = &runs[k];
        runs[k] = start(&ways[_i], true, with_short_cells(16, 0), 0);
        raise_dam(m, 40, 2, 0.4);
        OK(swe_stepper_add_gauge(m->stepper, "g", 47, 0));
        OK(swe_stepper_set_option(m->stepper, "gauge_every", 0.01));
        OK(swe_stepper_set_boundary_callback(m->stepper, "upstream", "discharge", fail_once,
                                             &calls_left[k]));
        if (k > 0) REFUSED(swe_stepper_advance(m->stepper, 10), SWE_HOST_FAILED, "upstream");
        OK(swe_stepper_advance(m->stepper, 10));
        size_t records = 0;
        OK(swe_stepper_get_gauge(m->stepper, "g", "time", NULL, 0, &records));
        ck_assert_uint_eq(records, 1001);
    }
    expect_same_bits(&runs[0], &runs[1]);
    expect_sound(&runs[1]);
}
END_TEST

/* At 2⁴⁹ s the clock ticks in eighths of a second, which only the long cells can take. */
START_TEST(a_clock_too_coarse_for_the_short_cells_stops_the_run_and_names_one) {
    const model m = start(&ways[1], true, with_short_cells(16, 0), 0);
    raise_dam(&m, 40, 2, 0.4);
    const double *depth = field(&m, "depth");
    OK(swe_state_set_time(m.state, 0x1p49));
    REFUSED(swe_stepper_advance(m.stepper, 0x1p49 + 1), SWE_UNSTABLE, "the waves in cell 45 ");
    ck_assert(total(&m, "time") == 0x1p49);
    ck_assert(largest_difference(depth, field(&m, "depth"), m.cells) == 0);
}
END_TEST

/* Stoker's bore reaches the gauge within one step of the long cells. */
START_TEST(gauges_and_arrivals_see_the_short_steps) {
    const model m = start(&ways[_i], true, with_short_cells(64, 0), 0);
    double speed = NAN, middle = NAN, depth[400];
    OK(swe_exact_riemann_get(G, 2, 0, 0.4, 0, "right_head", &speed));
    OK(swe_exact_riemann_get(G, 2, 0, 0.4, 0, "middle_depth", &middle));
    raise_dam(&m, 46, 2, 0.4);
    OK(swe_stepper_add_gauge(m.stepper, "g", 49, 0));
    OK(swe_stepper_set_option(m.stepper, "gauge_every", 0.0025));
    OK(swe_stepper_advance(m.stepper, 1));
    OK(swe_stepper_get_gauge(m.stepper, "g", "depth", depth, LENGTH(depth), &(size_t){0}));
    const size_t arrival = (size_t)(3 / speed / 0.0025);
    ck_assert_double_eq_tol(depth[arrival - 8], 0.4, 0.005);
    ck_assert_double_eq_tol(depth[arrival + 8], middle, 0.01);
    ck_assert_double_eq_tol(value_at(&m, "arrival", 49, 0), 3 / speed, 0.01);
}
END_TEST

START_TEST(threads_change_no_bit) {
    model runs[2];
    for (size_t k = 0; k < 2; k++) {
        runs[k] = start(&ways[_i], true, make_wild_reach(3000, 2, 3), 0.03);
        OK(swe_stepper_set_option(runs[k].stepper, "threads", k ? 3 : 1));
        raise_dam(&runs[k], 150, 2, 0.5);
        OK(swe_stepper_advance(runs[k].stepper, 0.5));
    }
    expect_same_bits(&runs[0], &runs[1]);
}
END_TEST

START_TEST(a_hosts_edits_and_a_steady_start_are_taken_up) {
    const model m = start(&ways[_i], true, with_short_cells(4, 0.1), 0.02);
    set_boundary(&m, "upstream", "discharge", 1);
    set_boundary(&m, "downstream", "level", 1);
    raise_dam(&m, 40, 2, 1);
    OK(swe_stepper_advance(m.stepper, 3));
    OK(swe_stepper_make_steady(m.stepper));
    const double *steady = field(&m, "depth");
    OK(swe_stepper_advance(m.stepper, 30));
    ck_assert_double_le(largest_difference(field(&m, "depth"), steady, m.cells), 2e-4);

    OK(swe_stepper_set_boundary(m.stepper, "upstream", "wall", NULL, 0));
    OK(swe_stepper_set_boundary(m.stepper, "downstream", "wall", NULL, 0));
    set_water(&m, "level", 3);
    set_water(&m, "discharge", 0);
    OK(swe_stepper_advance(m.stepper, 40));
    ck_assert_double_le(departure(&m, "level", 3), 1e-12);
    expect_sound(&m);
}
END_TEST

static void expect_refused(const char *preset, const char *local_stepping, const char *words) {
    const model m = make_model((plan){.mesh = make_canal((canal){.length = 10, .cells = 10})});
    swe_scheme *scheme = make_scheme(preset);
    OK(swe_scheme_choose(scheme, "local_stepping", local_stepping));
    REFUSED(swe_stepper_create(scheme, m.state, &(swe_stepper *){0}), SWE_UNSUPPORTED, words);
}

START_TEST(what_cannot_step_locally_is_refused_with_the_reason) {
    expect_refused("river", "levels", "explicit steps");
    expect_refused("kp3", "levels", "cweno3");
    expect_refused("kp2", "frozen-flux", "several stages");
    const model m = start(&ways[1], true, with_short_cells(2, 0), 0);
    REFUSED(swe_stepper_set_option(m.stepper, "dt", 0.1), SWE_UNSUPPORTED, "use 'cfl'");
    REFUSED(swe_stepper_set_option(m.stepper, "refinement_levels", 2), SWE_UNSUPPORTED, "'off'");
}
END_TEST

void add_tests(TCase *tests) {
    const int all = LENGTH(ways), presets = 2 * PLAIN_WAYS;
    tcase_add_loop_test(tests, a_partly_dry_lake_in_surveyed_sections_stays_at_rest, 0, all);
    tcase_add_loop_test(tests, a_dam_break_crosses_a_sudden_change_of_cells, 0, 2 * all);
    tcase_add_loop_test(tests, uniform_flow_stays_uniform, 0, 2 * presets);
    tcase_add_loop_test(tests, a_flood_fills_a_dry_looped_network_and_the_ledger_closes, 0, all);
    tcase_add_loop_test(tests, momentum_is_kept_in_a_periodic_channel, 0, all);
    tcase_add_test(tests, a_clock_too_coarse_for_the_short_cells_stops_the_run_and_names_one);
    tcase_add_loop_test(tests, a_failed_step_leaves_no_trace, 1, PLAIN_WAYS);
    tcase_add_loop_test(tests, gauges_and_arrivals_see_the_short_steps, 0, 2);
    tcase_add_loop_test(tests, threads_change_no_bit, 0, PLAIN_WAYS);
    tcase_add_loop_test(tests, a_hosts_edits_and_a_steady_start_are_taken_up, 0, PLAIN_WAYS);
    tcase_add_test(tests, what_cannot_step_locally_is_refused_with_the_reason);
}
