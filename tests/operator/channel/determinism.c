/* The same bits in a network, however the work is shared out and whatever is asked on the way. */
#include "support/channels.h"

#include <pthread.h>

/* Enough strips of cells for five threads, partly dry. */
static model make_flood(int preset, size_t cells) {
    model m = make_river(NETWORK({make_wild_reach(cells, 1, 1), "in", "fork"},
                                 {make_wild_reach(cells, 0, 2), "fork", "out"},
                                 {make_wild_reach(cells, 0, 3), "fork", "end"}),
                         0.03, preset);
    set_water(&m, "level", 1.8);
    set_water(&m, "velocity_x", 0.2);
    set_boundary(&m, "in", "discharge", 5);
    set_boundary(&m, "out", "level", 1);
    add_structure(&m, "weir", 200, 1, SETTINGS({"crest", 1}, {"width", 4}));
    OK(swe_stepper_set_field(m.stepper, "rain", &(double){1e-4}, 1));
    return m;
}

static model run_flood(int preset, double threads, const char *isa) {
    model m = make_flood(preset, 1400);
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    OK(swe_stepper_set_isa(m.stepper, isa));
    take_steps(&m, 80);
    return m;
}

START_TEST(one_two_and_five_threads_and_every_instruction_set_give_the_same_bits) {
    model plain = run_flood(_i, 1, "baseline");
    expect_sound(&plain);
    for (int threads = 2; threads <= 5; threads += 3) {
        model shared = run_flood(_i, threads, "baseline");
        expect_same_bits(&plain, &shared);
    }
    const char *wider[] = {"avx2", "avx512"};
    for (size_t k = 0; k < LENGTH(wider); k++) {
        if (swe_stepper_set_isa(plain.stepper, wider[k]) == SWE_UNSUPPORTED) continue;
        model wide = run_flood(_i, 1, wider[k]);
        expect_same_bits(&plain, &wide);
    }
}
END_TEST

START_TEST(gauges_samples_and_rates_do_not_change_the_result) {
    model quiet = make_flood(_i, 20), watched = make_flood(_i, 20);
    double *values = make_array(120), *rates = make_array(120);
    for (size_t k = 0; k < 120; k++) values[k] = 1;
    OK(swe_stepper_set_option(watched.stepper, "gauge_every", 0.7));
    OK(swe_stepper_add_gauge(watched.stepper, "staff", 100, 1));
    for (int k = 0; k < 100; k++) {
        take_steps(&quiet, 1);
        take_steps(&watched, 1);
        OK(swe_stepper_sample(watched.stepper, swe_state_time(watched.state), "level", rates, 60));
        OK(swe_stepper_rate(watched.stepper, 0, values, rates, 120));
    }
    expect_same_bits(&quiet, &watched);
    ck_assert_double_eq(flow_of(&quiet, "weir"), flow_of(&watched, "weir"));
}
END_TEST

static void *run_in_tenths(void *stepper) {
    for (int k = 1; k <= 1200; k++)
        if (swe_stepper_advance(stepper, 0.1 * k) != SWE_OK ||
            swe_state_time(swe_stepper_state(stepper)) != 0.1 * k)
            return stepper;
    return NULL;
}

START_TEST(eight_models_on_eight_threads_each_land_on_1200_stated_times) {
    model alone = make_flood(0, 8), models[8];
    pthread_t threads[8];
    ck_assert_ptr_null(run_in_tenths(alone.stepper));
    for (size_t k = 0; k < 8; k++) models[k] = make_flood(0, 8);
    for (size_t k = 0; k < 8; k++)
        ck_assert_int_eq(pthread_create(&threads[k], NULL, run_in_tenths, models[k].stepper), 0);
    for (size_t k = 0; k < 8; k++) {
        void *failed = NULL;
        pthread_join(threads[k], &failed);
        ck_assert_ptr_null(failed);
        expect_same_bits(&alone, &models[k]);
    }
}
END_TEST

typedef enum { BEHAVE, FAIL, GIVE_NAN } behaviour;

static void moody_flux(void *mood, swe_flux_batch *batch) {
    swe_flux_find("hllc")->evaluate(NULL, batch);
    if (*(behaviour *)mood == FAIL) batch->status = 77;
    if (*(behaviour *)mood == GIVE_NAN)
        for (size_t k = 0; k < batch->count; k++) batch->mass[k] = NAN;
}

static model make_moody_river(behaviour *mood) {
    swe_scheme *scheme = make_scheme("default");
    swe_flux flux = *swe_flux_find("hllc");
    flux.evaluate = moody_flux;
    OK(swe_scheme_set_flux(scheme, &flux, mood));
    model m = make_model((plan){.mesh = make_wild_reach(30, 1, 1), .scheme = scheme});
    set_water(&m, "level", 2.5);
    set_boundary(&m, "upstream", "discharge", 5);
    take_steps(&m, 10);
    return m;
}

START_TEST(a_nan_a_failing_flux_or_a_step_that_would_blow_up_leaves_no_trace) {
    behaviour mood = BEHAVE;
    model m = make_moody_river(&mood), unbroken = make_moody_river(&mood);
    REFUSED(swe_state_set(m.state, "level", &(double){INFINITY}, 1), SWE_INVALID, "level");
    REFUSED(swe_state_set(m.state, "depth", &(double){NAN}, 1), SWE_INVALID, "depth");
    mood = FAIL;
    REFUSED(swe_stepper_advance(m.stepper, 999), SWE_HOST_FAILED, "status 77");
    mood = GIVE_NAN;
    REFUSED(swe_stepper_advance(m.stepper, 999), SWE_UNSTABLE, "nan");
    mood = BEHAVE;
    OK(swe_stepper_set_option(m.stepper, "dt", 100));
    REFUSED(swe_stepper_advance(m.stepper, 999), SWE_UNSTABLE, "Courant number");
    OK(swe_stepper_set_option(m.stepper, "dt", 0));
    expect_same_bits(&m, &unbroken);
    take_steps(&m, 10);
    take_steps(&unbroken, 10);
    expect_same_bits(&m, &unbroken);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests,
                        one_two_and_five_threads_and_every_instruction_set_give_the_same_bits, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(tests, gauges_samples_and_rates_do_not_change_the_result, 0,
                        CHANNEL_PRESETS);
    tcase_add_test(tests, eight_models_on_eight_threads_each_land_on_1200_stated_times);
    tcase_add_test(tests, a_nan_a_failing_flux_or_a_step_that_would_blow_up_leaves_no_trace);
}
