/* A host's own plug-ins, good and bad. */
#include "support/model.h"

#include <pthread.h>
#include <stddef.h>

static double pool(double x, double y) { return hypot(x - 20, y - 64) < 12 ? 3 : 0.5; }

static model make_flood_on(cell_shape shape, swe_scheme *scheme) {
    model m = make_model((plan){.columns = 40,
                                .rows = 130,
                                .shape = shape,
                                .dx = 1,
                                .bed = hills,
                                .level = pool,
                                .roughness = 0.03,
                                .scheme = scheme});
    OK(swe_stepper_set_option(m.stepper, "threads", 3));
    return m;
}

static model make_flood(swe_scheme *scheme) { return make_flood_on(RASTER_CELLS, scheme); }

typedef enum { BEHAVE, FORGET, FAIL, GIVE_NAN, MEDDLE } behaviour;

typedef struct {
    behaviour behaviour;
    pthread_t caller;
    bool left_the_caller;
    model *model;
    swe_stepper *other; /* of the same state */
} spy;

static void spying_flux(void *data, swe_flux_batch *batch) {
    spy *s = data;
    if (s->behaviour == FORGET) return;
    if (!pthread_equal(s->caller, pthread_self())) s->left_the_caller = true;
    swe_flux_find("hllc")->evaluate(NULL, batch);
    if (s->behaviour == FAIL) batch->status = 77;
    if (s->behaviour == GIVE_NAN) batch->mass[batch->count / 2] = NAN;
    if (s->behaviour != MEDDLE) return;
    REFUSED(swe_state_set(s->model->state, "depth", (double[]){0}, 1), SWE_BUSY, "during a step");
    REFUSED(swe_stepper_set_option(s->model->stepper, "cfl", 0.1), SWE_BUSY, "during a step");
    REFUSED(swe_stepper_step(s->model->stepper, 99), SWE_BUSY, "own callback");
    REFUSED(swe_stepper_step(s->other, 99), SWE_BUSY, "another step");
}

static model make_spied_flood(cell_shape shape, spy *s) {
    swe_scheme *scheme = make_scheme("default");
    char name[] = "spy";
    swe_flux flux = {.size = sizeof flux, .name = name, .evaluate = spying_flux};
    OK(swe_scheme_set_flux(scheme, &flux, s));
    memset(name, 0, sizeof name);
    s->caller = pthread_self();
    return make_flood_on(shape, scheme);
}

START_TEST(a_failing_flux_leaves_the_last_good_state) {
    const swe_status statuses[] = {SWE_HOST_FAILED, SWE_HOST_FAILED, SWE_UNSTABLE, SWE_OK};
    const char *words[] = {"'spy' returned without", "'spy' failed with status 77", "nan", ""};
    spy s = {0};
    const cell_shape shape = _i < 4 ? RASTER_CELLS : MIXED;
    const int fault = _i % 4;
    model m = make_spied_flood(shape, &s), stock = make_flood_on(shape, NULL);
    s.model = &m;
    OK(swe_stepper_create(make_scheme("default"), m.state, &s.other));
    OK(swe_stepper_advance(m.stepper, 1));
    OK(swe_stepper_advance(stock.stepper, 1));
    s.behaviour = (behaviour)(fault + 1);
    REFUSED(swe_stepper_advance(m.stepper, 2), statuses[fault], words[fault]);
    if (statuses[fault] != SWE_OK) expect_same_bits(&m, &stock);
    s.behaviour = BEHAVE;
    OK(swe_stepper_advance(m.stepper, 2));
    OK(swe_stepper_advance(stock.stepper, 2));
    expect_same_bits(&m, &stock);
    ck_assert(!s.left_the_caller);
    swe_stepper_release(s.other);
}
END_TEST

static void minmod(void *data, swe_limiter_batch *batch) {
    for (size_t k = 0; k < batch->count; k++) {
        double a = batch->upwind[k], b = batch->downwind[k];
        batch->slope[k] = (a > 0) != (b > 0) ? 0 : fabs(a) < fabs(b) ? a : b;
    }
    batch->status = data ? 5 : SWE_OK;
}

START_TEST(a_hosts_limiter_gives_the_stock_result_whatever_it_declares) {
    swe_scheme *own = make_scheme("default"), *stock = make_scheme("default");
    swe_limiter limiter = {sizeof limiter, "own", NULL, _i ? SWE_THREAD_SAFE | SWE_SYMMETRIC : 0,
                           minmod};
    OK(swe_scheme_set_limiter(own, &limiter, NULL));
    OK(swe_scheme_choose(stock, "limiter", "minmod"));
    model a = make_flood(own), b = make_flood(stock);
    /* Still water is skipped only under a limiter that declares SWE_TVD. */
    OK(swe_stepper_set_option(b.stepper, "skip_still_water", 0));
    OK(swe_stepper_advance(a.stepper, 2));
    OK(swe_stepper_advance(b.stepper, 2));
    ck_assert_double_eq(largest_difference(field(&a, "depth"), field(&b, "depth"), a.cells), 0);

    OK(swe_scheme_set_limiter(own, &limiter, own));
    REFUSED(swe_stepper_advance(make_flood(own).stepper, 2), SWE_HOST_FAILED, "limiter 'own'");
}
END_TEST

static void coriolis(void *data, swe_source_batch *batch) {
    double f = *(double *)data;
    for (size_t k = 0; k < batch->count; k++) {
        batch->force_x[k] += f * batch->depth[k] * batch->velocity_y[k];
        batch->force_y[k] -= f * batch->depth[k] * batch->velocity_x[k];
    }
    batch->status = SWE_OK;
}

START_TEST(stacked_sources_turn_a_current_at_second_order) {
    swe_scheme *scheme = make_scheme("default");
    const swe_source source = {sizeof source, "coriolis", NULL, 0, coriolis};
    double parts[] = {0.25, 0.75}, errors[2];
    OK(swe_scheme_add_source(scheme, &source, &parts[0]));
    OK(swe_scheme_add_source(scheme, &source, &parts[1]));
    for (int k = 0; k < 2; k++) {
        model m = make_model(
            (plan){.columns = 5, .rows = 5, .dx = 1, .depth = one, .u = one, .scheme = scheme});
        set_sides(&m, "periodic");
        OK(swe_stepper_set_option(m.stepper, "dt", k ? 0.025 : 0.05));
        OK(swe_stepper_advance(m.stepper, 2));
        errors[k] = hypot(field(&m, "velocity_x")[7] - cos(2), field(&m, "velocity_y")[7] + sin(2));
    }
    ck_assert_double_eq_tol(errors[0] / errors[1], 4, 0.1);
}
END_TEST

/* Kutta's third-order method, whose stages have a negative weight. */
static void kutta(void *data, swe_attempt *step) {
    enum { Y = SWE_VECTOR_START, END = SWE_VECTOR_END, K1 = SWE_VECTOR_WORK, K2, K3 };
    swe_system *s = step->system;
    double t = step->time, dt = step->dt;
    OK(swe_system_rate(s, t, Y, K1));
    OK(swe_system_combine(s, (double[]){1, dt / 2}, (int32_t[]){Y, K1}, 2, END));
    OK(swe_system_rate(s, t + dt / 2, END, K2));
    OK(swe_system_combine(s, (double[]){1, -dt, 2 * dt}, (int32_t[]){Y, K1, K2}, 3, END));
    OK(swe_system_rate(s, t + dt, END, K3));
    OK(swe_system_combine(s, (double[]){1, dt / 6, dt * 2 / 3, dt / 6}, (int32_t[]){Y, K1, K2, K3},
                          4, END));
    step->status = dt > *(double *)data ? SWE_RETRY : SWE_OK;
}

static double deep_pool(double x, double y) { return 2 + 0.1 * pool(x, y); }

START_TEST(a_hosts_integrator_carries_the_ledger_and_may_ask_for_a_retry) {
    swe_scheme *scheme = make_scheme("default");
    double longest = 0.03;
    const swe_integrator method = {sizeof method, "kutta", NULL, 0, 3, 3, 1.2, kutta};
    OK(swe_scheme_set_integrator(scheme, &method, &longest));
    model m = make_model((plan){
        .columns = 40, .rows = 70, .dx = 1, .bed = hills, .level = deep_pool, .scheme = scheme});
    OK(swe_stepper_set_boundary_series(m.stepper, "west", "discharge", (double[]){0, 4},
                                       (double[]){0, 20}, 2));
    set_boundary(&m, "north", "level", 2);
    OK(swe_stepper_advance(m.stepper, 4));
    ck_assert_double_eq_tol(volume_in(&m, "boundary west"), 40, 1e-11);
    ck_assert_double_gt(total(&m, "retries"), 100);
    expect_sound(&m);

    longest = 0;
    REFUSED(swe_stepper_advance(m.stepper, 5), SWE_UNSTABLE, "'kutta' asked for a smaller step");
}
END_TEST

static void misuse(void *data, swe_attempt *step) {
    (void)data;
    swe_system *s = step->system;
    REFUSED(swe_system_rate(s, 0, SWE_VECTOR_START, SWE_VECTOR_WORK), SWE_INVALID, "no vector 2");
    REFUSED(swe_system_rate(s, 0, SWE_VECTOR_END, SWE_VECTOR_START), SWE_INVALID,
            "before it is written");
    REFUSED(swe_system_rate(s, 0, SWE_VECTOR_START, SWE_VECTOR_START), SWE_INVALID,
            "cannot be written");
    REFUSED(swe_system_euler_step(s, 0, NAN, SWE_VECTOR_START, SWE_VECTOR_END), SWE_INVALID,
            "dt of");
    REFUSED(swe_system_wave_step(s, 0, 1, SWE_VECTOR_START, SWE_VECTOR_END), SWE_INVALID,
            "must declare SWE_USES_WAVES");
    REFUSED(swe_system_combine(s, (double[17]){0}, (int32_t[17]){0}, 17, SWE_VECTOR_END),
            SWE_INVALID, "not 17");
    step->status = SWE_OK;
}

static void claim_a_bend(void *data, swe_attempt *step) {
    (void)data;
    swe_system *s = step->system;
    REFUSED(swe_system_implicit_stage(s, 0, -1, SWE_VECTOR_START, SWE_VECTOR_END), SWE_INVALID,
            "a gamma of -1");
    step->status = swe_system_euler_step(s, 0, step->dt, SWE_VECTOR_START, SWE_VECTOR_END);
    step->first_bend = SWE_VECTOR_WORK;
    step->bend_count = 1;
}

START_TEST(an_integrator_cannot_corrupt_the_state) {
    swe_scheme *scheme = make_scheme("default");
    const swe_integrator method = {sizeof method, "lazy", NULL, 0, 1, 0, 1, misuse};
    OK(swe_scheme_set_integrator(scheme, &method, NULL));
    REFUSED(swe_stepper_advance(make_flood(scheme).stepper, 1), SWE_HOST_FAILED, "did not write");

    const swe_integrator bent = {sizeof bent, "bent", NULL, SWE_IMPLICIT, 1, 1, 1, claim_a_bend};
    OK(swe_scheme_set_integrator(scheme, &bent, NULL));
    const model pond = make_model((plan){.columns = 4, .dx = 1, .depth = one, .scheme = scheme});
    REFUSED(swe_stepper_advance(pond.stepper, 1), SWE_HOST_FAILED, "named bends");
}
END_TEST

START_TEST(a_vtable_is_read_only_as_far_as_both_sides_know_it) {
    swe_scheme *scheme = make_scheme("default");
    struct {
        swe_flux known;
        char later[4096];
    } newer = {*swe_flux_find("rusanov"), {1}};
    newer.known.size = sizeof newer;
    OK(swe_scheme_set_flux(scheme, &newer.known, NULL));
    ck_assert_str_eq(swe_scheme_choice(scheme, "flux"), "rusanov");

    swe_flux flux = *swe_flux_find("hllc");
    flux.size = offsetof(swe_flux, evaluate);
    REFUSED(swe_scheme_set_flux(scheme, &flux, NULL), SWE_INVALID, "lacks its 'evaluate'");
    flux.size = 0;
    REFUSED(swe_scheme_set_flux(scheme, &flux, NULL), SWE_INVALID, "size of 0");
    REFUSED(swe_scheme_set_flux(scheme, NULL, NULL), SWE_INVALID, "null");
    ck_assert_str_eq(swe_scheme_choice(scheme, "flux"), "rusanov");
}
END_TEST

START_TEST(a_stencil_that_is_too_wide_is_refused_with_an_alternative) {
    swe_scheme *scheme = make_scheme("default");
    swe_reconstruction wide = *swe_reconstruction_find("muscl");
    wide.radius = 9;
    OK(swe_scheme_set_reconstruction(scheme, &wide, NULL));
    swe_stepper *stepper = NULL;
    REFUSED(swe_stepper_create(scheme, make_flood(NULL).state, &stepper), SWE_UNSUPPORTED,
            "such as 'muscl'");
}
END_TEST

START_TEST(an_incomplete_plugin_is_refused_with_what_it_lacks) {
    swe_scheme *scheme = make_scheme("default");
    swe_source source = {.size = sizeof source};
    REFUSED(swe_scheme_add_source(scheme, &source, NULL), SWE_INVALID, "has no name");
    source.name = "spin";
    REFUSED(swe_scheme_add_source(scheme, &source, NULL), SWE_INVALID, "lacks its 'add'");
    const swe_integrator method = {.size = sizeof method, .name = "kutta", .attempt = kutta};
    REFUSED(swe_scheme_set_integrator(scheme, &method, NULL), SWE_INVALID, "'courant_limit'");
    REFUSED(swe_scheme_choose(scheme, "preset", "default"), SWE_INVALID, "swe_scheme_create");
    ck_assert_ptr_null(swe_friction_find("none"));
    ck_assert_ptr_nonnull(strstr(swe_error_message(), "has no vtable"));
}
END_TEST

START_TEST(sources_beyond_the_limit_are_refused) {
    swe_scheme *scheme = make_scheme("default");
    const swe_source source = {sizeof source, "coriolis", NULL, 0, coriolis};
    for (int k = 0; k < 16; k++) OK(swe_scheme_add_source(scheme, &source, NULL));
    REFUSED(swe_scheme_add_source(scheme, &source, NULL), SWE_INVALID, "at most 16 sources");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_failing_flux_leaves_the_last_good_state, 0, 8);
    tcase_add_loop_test(tests, a_hosts_limiter_gives_the_stock_result_whatever_it_declares, 0, 2);
    tcase_add_test(tests, stacked_sources_turn_a_current_at_second_order);
    tcase_add_test(tests, a_hosts_integrator_carries_the_ledger_and_may_ask_for_a_retry);
    tcase_add_test(tests, an_integrator_cannot_corrupt_the_state);
    tcase_add_test(tests, a_vtable_is_read_only_as_far_as_both_sides_know_it);
    tcase_add_test(tests, a_stencil_that_is_too_wide_is_refused_with_an_alternative);
    tcase_add_test(tests, an_incomplete_plugin_is_refused_with_what_it_lacks);
    tcase_add_test(tests, sources_beyond_the_limit_are_refused);
}
