/* The peaks are those of every state that a run has held, though a raster's sweep takes a state in
 * only at the next step. */
#include "support/channels.h"
#include "support/files.h"

static double sea_bed(double x, double y) {
    return 0.2 * hills(x, y) + (x > 100 ? 0.1 * x : 0) - 10;
}
static double swell(double x, double y) { return 0.5 * sin(0.3 * x + 0.2 * y); }

static model keeping_flow(model m) {
    OK(swe_stepper_set_option(m.stepper, "peak_flow", 1));
    return m;
}

#define FILM 0.01 /* m, on cells of 1 m */

/* The peaks as a host would find them, by looking after every step. */
typedef struct {
    double *depth, *speed, *hazard, *time;
} watch;

static void look(const model *m, const watch *seen) {
    const double *depth = field(m, "depth"), *speed = field(m, "speed");
    for (size_t cell = 0; cell < m->cells; cell++) {
        if (depth[cell] > seen->depth[cell]) seen->time[cell] = swe_state_time(m->state);
        seen->depth[cell] = fmax(seen->depth[cell], depth[cell]);
        seen->speed[cell] = fmax(seen->speed[cell], speed[cell] * fmin(1, depth[cell] / FILM));
        seen->hazard[cell] = fmax(seen->hazard[cell], depth[cell] * speed[cell]);
    }
}

static watch start_watch(const model *m) {
    const watch seen = {make_array(m->cells), make_array(m->cells), make_array(m->cells),
                        make_array(m->cells)};
    look(m, &seen);
    return seen;
}

static void step_and_watch(const model *m, const watch *seen) {
    for (int k = 0; k < 5; k++) {
        take_steps(m, 1);
        look(m, seen);
    }
}

/* A few cells may have risen last by less than counts. */
static void expect_as_seen(const model *m, const watch *seen) {
    ck_assert_double_eq(largest_difference(field(m, "peak_depth"), seen->depth, m->cells), 0);
    ck_assert_double_le(largest_difference(field(m, "peak_hazard"), seen->hazard, m->cells), 1e-13);
    const double *time = field(m, "peak_time"), *speed = field(m, "peak_speed");
    size_t earlier = 0;
    for (size_t cell = 0; cell < m->cells; cell++) {
        if (seen->depth[cell] > FILM && !(fabs(speed[cell] - seen->speed[cell]) < 1e-13))
            ck_abort_msg("cell %zu has another peak speed", cell);
        if (time[cell] > seen->time[cell]) ck_abort_msg("cell %zu peaks too late", cell);
        earlier += seen->depth[cell] > 0 && time[cell] != seen->time[cell];
    }
    ck_assert_uint_le(earlier, m->cells / 200);
}

enum { NOTHING, DRAINING, ANOTHER_STEPPER, A_CLONE, A_NEW_CLOCK, INTERRUPTIONS };

START_TEST(the_peaks_miss_no_state_whatever_comes_between_two_steps) {
    model m = keeping_flow(
        make_model((plan){.columns = 163, .rows = 24, .dx = 1, .bed = sea_bed, .level = swell}));
    const watch seen = start_watch(&m);
    step_and_watch(&m, &seen);

    swe_stepper *other = NULL;
    if (_i == DRAINING) OK(swe_state_set(m.state, "level", &(double){-2}, 1));
    if (_i == ANOTHER_STEPPER) {
        OK(swe_stepper_create(make_scheme("default"), m.state, &other));
        OK(swe_stepper_step(other, INFINITY));
        look(&m, &seen);
    }
    if (_i == A_NEW_CLOCK) OK(swe_state_set_time(m.state, 100));
    if (_i == A_CLONE) {
        OK(swe_stepper_clone(m.stepper, &other));
        m.stepper = other;
        m.state = swe_stepper_state(other);
    }
    expect_as_seen(&m, &seen);
    step_and_watch(&m, &seen);
    expect_as_seen(&m, &seen);
    swe_stepper_release(other);
}
END_TEST

enum { ON_RASTER, BY_RUNGE_KUTTA, ON_TRIANGLES, IN_CHANNEL, KINDS };

static double deep_swell(double x, double y) { return 3 + swell(x, y); }

static model make_kind(int kind, plan p) {
    if (kind == BY_RUNGE_KUTTA) p.integrator = "ssp-rk2";
    if (kind == ON_TRIANGLES) p.shape = JITTERED_TRIANGLES;
    if (kind == IN_CHANNEL) p.mesh = make_wild_reach(60, 0, 1);
    return keeping_flow(make_model(p));
}

START_TEST(every_kind_of_mesh_keeps_them) {
    const model m = make_kind(
        _i, (plan){.columns = 20, .rows = 12, .dx = 1, .bed = hills, .level = deep_swell});
    const watch seen = start_watch(&m);
    for (int k = 0; k < 4; k++) {
        expect_as_seen(&m, &seen);
        step_and_watch(&m, &seen);
    }
}
END_TEST

static double high_hills(double x, double y) { return 3000 + hills(x, y); }
static double high_lake(double x, double y) { return 3000.3 + zero(x, y); }

START_TEST(a_lake_at_rest_peaks_at_the_start_and_its_islands_never) {
    const model m = make_kind(_i, (plan){.columns = 20,
                                         .rows = 12,
                                         .dx = 1,
                                         .bed = high_hills,
                                         .level = _i == IN_CHANNEL ? one : high_lake});
    OK(swe_stepper_set_option(m.stepper, "skip_still_water", 0));
    OK(swe_state_set_time(m.state, 7));
    take_steps(&m, 500);
    const double *time = field(&m, "peak_time"), *depth = field(&m, "start_depth");
    for (size_t cell = 0; cell < m.cells; cell++)
        ck_assert(depth[cell] > 0 ? time[cell] == 7 : isnan(time[cell]));
    ck_assert_double_le(largest(field(&m, "peak_speed"), m.cells), 1e-9);
}
END_TEST

static double river_bed(double x, double y) { return 0.05 * hills(x / 5, y / 5) - 0.002 * x; }

START_TEST(a_steady_flow_peaks_at_the_start) {
    const model m = keeping_flow(
        make_model((plan){.columns = 30,
                          .rows = 4,
                          .dx = 5,
                          .bed = river_bed,
                          .depth = one,
                          .roughness = 0.03,
                          .mesh = _i ? make_canal((canal){1000, 2, 0, 20, 2, 50}) : NULL}));
    set_boundary(&m, _i ? "upstream" : "west", "discharge", 30);
    set_boundary(&m, _i ? "downstream" : "east", "normal-depth", 0.002);
    OK(swe_stepper_make_steady(m.stepper));
    take_steps(&m, 2000);
    ck_assert_double_eq(largest(field(&m, "peak_time"), m.cells), 0);
}
END_TEST

/* Manning's law for a sheet that carries all the rain from above: q = r x = h^(5/3) √S / n. */
static double hillside(double x, double y) { return zero(x, y) - 0.1 * x; }

START_TEST(a_sheet_of_rain_has_its_own_speed) {
    const double rain = 0.05 / 3600, dx = _i ? 1 : 5;
    const model m = keeping_flow(make_model((plan){
        .columns = (size_t)(100 / dx), .rows = 2, .dx = dx, .bed = hillside, .roughness = 0.03}));
    OK(swe_stepper_set_field(m.stepper, "rain", &rain, 1));
    set_boundary(&m, "east", "normal-depth", 0.1);
    OK(swe_stepper_advance(m.stepper, 900));
    const size_t cell = (size_t)(80 / dx);
    const double q = rain * m.x[cell], speed = q / pow(q * 0.03 / sqrt(0.1), 0.6);
    ck_assert_double_eq_tol(field(&m, "peak_hazard")[cell], q, 0.05 * q);
    ck_assert_double_eq_tol(field(&m, "peak_speed")[cell], speed, 0.05 * speed);
}
END_TEST

/* In Ritter's dam break, water of depth h runs at 2 (√(g h₀) − √(g h)), and the tip at 2 √(g h₀).
 * By Froude's law a model at a hundredth of the size has a tenth of the speed. */
START_TEST(the_tip_of_a_dam_break_does_not_set_the_peak_speed_at_any_scale) {
    enum { CELLS = 200, PROBE = 140 };
    const double scale = _i ? 0.01 : 1, dx = 10 * scale, reservoir = 10 * scale, film = dx / 100;
    const model m = keeping_flow(make_model((plan){.columns = CELLS, .rows = 1, .dx = dx}));
    double depth[CELLS] = {0};
    for (size_t cell = 0; cell < CELLS / 2; cell++) depth[cell] = reservoir;
    OK(swe_state_set(m.state, "depth", depth, CELLS));
    OK(swe_stepper_advance(m.stepper, 45 * sqrt(scale)));
    const double expected = 2 * (sqrt(G * reservoir) - sqrt(G * film));
    ck_assert_double_eq_tol(field(&m, "peak_speed")[PROBE], expected, 0.05 * expected);
}
END_TEST

/* A step of the slowest cells holds many of the others', and a wave passes within it. */
static double mound(double x, double y) { return 1 + 0.3 * sin(2 * x + y); }

START_TEST(local_steps_are_seen) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "local_stepping", "levels"));
    const model m = make_model((plan){
        .columns = 24, .rows = 24, .dx = 1, .shape = GRADED, .level = mound, .scheme = scheme});
    size_t cell = 0, count = 0;
    for (size_t k = 0; k < m.cells; k++)
        if (m.size[k] < m.size[cell]) cell = k;
    OK(swe_stepper_add_gauge(m.stepper, "finest", m.x[cell], m.y[cell]));
    OK(swe_stepper_set_option(m.stepper, "gauge_every", 1e-4));
    OK(swe_stepper_prepare(m.stepper));
    keeping_flow(m);
    const watch seen = start_watch(&m);
    while (swe_state_time(m.state) < 1) step_and_watch(&m, &seen);
    double *record = make_array(100000);
    OK(swe_stepper_get_gauge(m.stepper, "finest", "discharge", record, 100000, &count));
    const double hazard = field(&m, "peak_hazard")[cell];
    ck_assert_double_eq_tol(hazard, largest(record, count), 1e-3 * hazard);
    ck_assert_double_gt(hazard, 1.02 * seen.hazard[cell]);
}
END_TEST

START_TEST(the_bits_are_the_same_for_any_threads_and_instruction_set) {
    static const char *const sets[] = {"baseline", "avx2", "auto"}, *const names[] = {"peak_speed",
                                                                                      "peak_hazard",
                                                                                      "peak_time"};
    model first = {0};
    for (size_t k = 0; k < LENGTH(sets); k++) {
        const model m = make_kind(_i ? ON_TRIANGLES : ON_RASTER, (plan){.columns = 163,
                                                                        .rows = _i ? 8 : 70,
                                                                        .dx = 1,
                                                                        .bed = sea_bed,
                                                                        .level = swell,
                                                                        .roughness = 0.03});
        OK(swe_stepper_set_option(m.stepper, "threads", (double)k + 1));
        if (swe_stepper_set_isa(m.stepper, sets[k]) != SWE_OK) continue;
        take_steps(&m, 30);
        if (k == 0) first = m;
        for (size_t n = 0; n < LENGTH(names); n++)
            ck_assert_mem_eq(field(&first, names[n]), field(&m, names[n]),
                             m.cells * sizeof(double));
    }
}
END_TEST

START_TEST(without_the_option_they_are_neither_listed_nor_saved) {
    const plan pond = {.columns = 20, .rows = 12, .dx = 1, .bed = hills, .level = deep_swell};
    const model m = make_model(pond), later = keeping_flow(make_model(pond));
    double *values = make_array(m.cells);
    REFUSED(swe_stepper_get_field(m.stepper, "peak_time", values, m.cells), SWE_INVALID,
            "'peak_flow'");
    REFUSED(swe_stepper_sample_range(m.stepper, 0, "peak_speed", 0, values, 1), SWE_INVALID,
            "'peak_flow'");
    size_t listed = 0;
    while (swe_stepper_field_name(m.stepper, listed)) listed++;
    ck_assert_str_eq(swe_stepper_field_name(later.stepper, listed), "peak_speed");

    take_steps(&m, 10);
    take_steps(&later, 30);
    OK(swe_stepper_save(m.stepper, "without.swe"));
    OK(swe_stepper_save(later.stepper, "with.swe"));
    OK(swe_stepper_resume(later.stepper, "without.swe"));
    ck_assert_double_le(
        largest_difference(field(&later, "peak_speed"), field(&m, "speed"), m.cells), 1e-15);
    OK(swe_stepper_resume(m.stepper, "with.swe"));
    ck_assert_double_eq(total(&m, "steps"), 30);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, the_peaks_miss_no_state_whatever_comes_between_two_steps, 0,
                        INTERRUPTIONS);
    tcase_add_loop_test(tests, every_kind_of_mesh_keeps_them, 0, KINDS);
    tcase_add_loop_test(tests, a_lake_at_rest_peaks_at_the_start_and_its_islands_never, 0, KINDS);
    tcase_add_loop_test(tests, a_steady_flow_peaks_at_the_start, 0, 2);
    tcase_add_loop_test(tests, a_sheet_of_rain_has_its_own_speed, 0, 2);
    tcase_add_loop_test(tests, the_tip_of_a_dam_break_does_not_set_the_peak_speed_at_any_scale, 0,
                        2);
    tcase_add_test(tests, local_steps_are_seen);
    tcase_add_loop_test(tests, the_bits_are_the_same_for_any_threads_and_instruction_set, 0, 2);
    tcase_add_test(tests, without_the_option_they_are_neither_listed_nor_saved);
}
