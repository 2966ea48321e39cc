/* The same bits, however the work is shared out. */
#include "support/model.h"
#include "support/platform.h"

#include <fenv.h>
#include <pthread.h>
#include <unistd.h>

static double valley(double x, double y) {
    return noise(x, y) < 0.01 ? NAN : 0.02 * fabs(y - 70) - 0.0023 * x + 0.5 * hills(x, y);
}
static double pond(double x, double y) { return hypot(x - 262, y - 66) < 20 ? 3 : 0; }

/* Several tiles each way, with dry land, holes, friction, and every kind of exchange. */
static model make_flood(const char *integrator) {
    model m = make_model((plan){.columns = 531,
                                .rows = 79,
                                .dx = 1,
                                .bed = valley,
                                .depth = pond,
                                .roughness = 0.03,
                                .integrator = integrator});
    const double times[] = {0, 2, 2.5, 3}, rain[] = {0, 0, 1e-3, 0}, soak = 1e-4;
    OK(swe_stepper_set_rain_series(m.stepper, times, rain, 4));
    OK(swe_stepper_set_field(m.stepper, "infiltration", &soak, 1));
    set_boundary(&m, "west", "discharge", 30);
    set_boundary(&m, "east", "level", -0.5);
    OK(swe_stepper_set_boundary(m.stepper, "north", "open", NULL, 0));
    size_t cells[200], found = 0;
    OK(swe_mesh_select(swe_state_mesh(m.state), "circle", (double[]){277, 50, 6}, 3, cells, 200,
                       &found));
    OK(swe_stepper_add_inflow(m.stepper, "pump", cells, found));
    OK(swe_stepper_set_inflow(m.stepper, "pump", -20));
    return m;
}

static model run_flood(const char *integrator, double threads, const char *isa) {
    model m = make_flood(integrator);
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    OK(swe_stepper_set_isa(m.stepper, isa));
    OK(swe_stepper_advance(m.stepper, 4));
    return m;
}

START_TEST(one_two_and_five_threads_give_the_same_bits) {
    const char *integrator = _i ? "ssp-rk2" : "hancock";
    model alone = run_flood(integrator, 1, "auto"), two = run_flood(integrator, 2, "auto");
    model five = run_flood(integrator, 5, "auto");
    expect_sound(&alone);
    expect_same_bits(&alone, &two);
    expect_same_bits(&alone, &five);
}
END_TEST

START_TEST(every_instruction_set_gives_the_same_bits) {
    const char *integrator = _i ? "ssp-rk2" : "hancock", *wider[] = {"avx2", "avx512"};
    model plain = run_flood(integrator, 1, "baseline");
    ck_assert_str_eq(swe_stepper_isa(plain.stepper), "baseline");
    for (size_t k = 0; k < LENGTH(wider); k++) {
        if (swe_stepper_set_isa(plain.stepper, wider[k]) == SWE_UNSUPPORTED) continue;
        model wide = run_flood(integrator, 1, wider[k]);
        expect_same_bits(&plain, &wide);
    }
}
END_TEST

/* The same flood, on a torus cut open at another place. */
static double shift_x, shift_y;
static double round_x(double x) { return fmod(x + shift_x, 520); }
static double round_y(double y) { return fmod(y + shift_y, 90); }
static double shifted_valley(double x, double y) { return valley(round_x(x), round_y(y)); }
static double shifted_pond(double x, double y) { return pond(round_x(x), round_y(y)); }

static const double *depths_on_torus(double x, double y, bool sweep_everything) {
    shift_x = x;
    shift_y = y;
    model m = make_model((plan){.columns = 520,
                                .rows = 90,
                                .dx = 1,
                                .bed = shifted_valley,
                                .depth = shifted_pond,
                                .roughness = 0.02});
    set_sides(&m, "periodic");
    if (sweep_everything) {
        size_t *cells = (size_t *)make_array(m.cells), found = 0;
        OK(swe_mesh_select(swe_state_mesh(m.state), "circle", (double[]){0, 0, 1e4}, 3, cells,
                           m.cells, &found));
        OK(swe_stepper_add_inflow(m.stepper, "idle", cells, found));
    }
    OK(swe_stepper_advance(m.stepper, 6));
    expect_sound(&m);
    double share = total(&m, "face_fluxes") / total(&m, "steps") / 2 / (double)m.cells;
    ck_assert(sweep_everything ? share > 0.99 : share < 0.4);
    return field(&m, "depth");
}

START_TEST(neither_tiles_nor_seams_nor_skipped_land_leave_a_trace) {
    const double *plain = depths_on_torus(0, 0, true), *moved = depths_on_torus(253, 51, false);
    for (size_t j = 0; j < 90; j++)
        for (size_t i = 0; i < 520; i++)
            if (moved[j * 520 + i] != plain[(j + 51) % 90 * 520 + (i + 253) % 520])
                ck_abort_msg("column %zu of row %zu differs", i, j);
}
END_TEST

static void *advance(void *stepper) {
    return swe_stepper_advance(stepper, 4) == SWE_OK ? stepper : NULL;
}

START_TEST(eight_models_on_eight_threads_are_each_as_if_alone) {
    model alone = run_flood(NULL, 1, "auto"), models[8];
    pthread_t threads[8];
    for (size_t k = 0; k < 8; k++) models[k] = make_flood(NULL);
    for (size_t k = 0; k < 8; k++)
        ck_assert_int_eq(pthread_create(&threads[k], NULL, advance, models[k].stepper), 0);
    for (size_t k = 0; k < 8; k++) {
        void *result = NULL;
        pthread_join(threads[k], &result);
        ck_assert_ptr_nonnull(result);
        expect_same_bits(&alone, &models[k]);
    }
}
END_TEST

START_TEST(the_hosts_rounding_mode_is_neither_used_nor_lost) {
    model plain = run_flood(NULL, 2, "auto"), m = make_flood(NULL);
    fesetround(FE_UPWARD);
    feclearexcept(FE_ALL_EXCEPT);
    swe_status status = swe_stepper_advance(m.stepper, 4);
    int raised = fetestexcept(FE_ALL_EXCEPT), rounding = fegetround();
    fesetround(FE_TONEAREST);
    OK(status);
    ck_assert_int_eq(rounding, FE_UPWARD);
    ck_assert_int_eq(raised & ~FE_INEXACT, 0);
    expect_same_bits(&plain, &m);
}
END_TEST

#ifndef _WIN32
#include <sys/wait.h>

START_TEST(a_forked_child_goes_on_without_the_threads) {
    model m = run_flood(NULL, 3, "auto");
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        swe_status status = swe_stepper_advance(m.stepper, 4.5);
        swe_stepper_release(m.stepper);
        _exit(status);
    }
    int outcome = -1;
    waitpid(child, &outcome, 0);
    ck_assert_int_eq(outcome, 0);
}
END_TEST
#endif

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, one_two_and_five_threads_give_the_same_bits, 0, 2);
    tcase_add_loop_test(tests, every_instruction_set_gives_the_same_bits, 0, 2);
    tcase_add_test(tests, neither_tiles_nor_seams_nor_skipped_land_leave_a_trace);
    tcase_add_test(tests, eight_models_on_eight_threads_are_each_as_if_alone);
    tcase_add_test(tests, the_hosts_rounding_mode_is_neither_used_nor_lost);
    add_posix_test(tests, a_forked_child_goes_on_without_the_threads, "fork");
}
