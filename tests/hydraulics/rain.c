/* Rain by region and from a host, and the flow off a catchment. */
#include "support/files.h"
#include "support/model.h"

static void rain_on(const model *m, const char *name, size_t first, size_t count, double rate) {
    size_t cells[64];
    for (size_t k = 0; k < count; k++) cells[k] = first + k;
    OK(swe_stepper_set_region_rain(m->stepper, name, cells, count, (double[]){0, 100, 100},
                                   (double[]){0, rate, 0}, 3));
}

static model make_plain(int variant) {
    swe_scheme *scheme = make_scheme("default");
    if (variant == 2) OK(swe_scheme_choose(scheme, "local_stepping", "levels"));
    if (variant == 3) OK(swe_scheme_choose(scheme, "integrator", "dormand-prince"));
    return make_model((plan){8, 8, 10, .shape = variant % 3 ? GRADED : RASTER_CELLS,
                             .roughness = 0.05, .scheme = scheme});
}

START_TEST(a_region_replaces_the_rain_and_earlier_regions) {
    const model m = make_plain(_i);
    OK(swe_stepper_set_field(m.stepper, "rain", (double[]){1e-5}, 1));
    rain_on(&m, "hill", 10, 20, 4e-4);
    rain_on(&m, "roof", 25, 10, 0);
    OK(swe_stepper_advance(m.stepper, 50));
    const double *rain = field(&m, "rain");
    ck_assert(rain[9] == 1e-5 && rain[24] == 2e-4 && rain[25] == 0 && rain[35] == 1e-5);
    OK(swe_stepper_advance(m.stepper, 200));
    OK(swe_stepper_set_region_rain(m.stepper, "roof", NULL, 0, (double[]){0}, (double[]){3e-5}, 1));
    OK(swe_stepper_advance(m.stepper, 300));
    double exact = 0;
    for (size_t cell = 0; cell < m.cells; cell++)
        exact += m.size[cell] * (cell >= 10 && cell < 25 ? 0.02 : 0.003);
    ck_assert_double_eq_tol(volume_in(&m, "rain"), exact, 1e-12 * exact);
    expect_sound(&m);
    REFUSED(swe_stepper_set_region_rain(m.stepper, "rof", NULL, 0, (double[]){0}, (double[]){0}, 1),
            SWE_UNKNOWN_NAME, "roof");
    REFUSED(swe_stepper_set_region_rain(m.stepper, "hill", (size_t[]){1}, 1, (double[]){0},
                                        (double[]){-1}, 1),
            SWE_INVALID, "negative");
    REFUSED(swe_stepper_set_region_rain(m.stepper, "far", (size_t[]){999}, 1, (double[]){0},
                                        (double[]){0}, 1),
            SWE_INVALID, "outside");
    OK(swe_stepper_advance(m.stepper, 400));
    expect_sound(&m);
}
END_TEST

typedef struct {
    int asked, released;
    double fails_from;
} radar;

/* In each minute it rains on the next cell, but for the first hour, which is dry. */
static void give_frame(void *data, swe_rain_query *query) {
    radar *r = data;
    r->asked++;
    const double minute = floor(query->time / 60);
    query->until = minute < 60 ? 3600 : 60 * (minute + 1);
    if (minute >= 60) query->rates[(size_t)minute - 60] = query->time >= r->fails_from ? NAN : 1e-3;
    query->status = SWE_OK;
}

static void release_radar(void *data) { ((radar *)data)->released++; }

START_TEST(a_host_gives_each_frame_once_and_a_failure_loses_nothing) {
    const model m = make_plain(_i), broken = make_plain(_i);
    radar steady = {.fails_from = INFINITY}, faulty = {.fails_from = 3720};
    OK(swe_stepper_set_rain_callback(m.stepper, give_frame, &steady, NULL));
    OK(swe_stepper_set_rain_callback(broken.stepper, give_frame, &faulty, NULL));
    OK(swe_stepper_advance(m.stepper, 3780));
    ck_assert_int_eq(steady.asked, 4);
    ck_assert_double_eq_tol(volume_in(&m, "rain"), 0.06 * (m.size[0] + m.size[1] + m.size[2]),
                            1e-10);
    ck_assert_double_gt(field(&m, "depth")[4], 0);
    expect_sound(&m);

    REFUSED(swe_stepper_advance(broken.stepper, 3780), SWE_HOST_FAILED, "NaN");
    ck_assert_double_eq(total(&broken, "time"), 3720);
    faulty.fails_from = INFINITY;
    OK(swe_stepper_advance(broken.stepper, 3780));
    expect_same_bits(&m, &broken);
}
END_TEST

START_TEST(a_clone_shares_the_frames_and_a_snapshot_resumes_within_one) {
    const model m = make_plain(0), resumed = make_plain(0);
    radar r = {.fails_from = INFINITY};
    OK(swe_stepper_set_rain_callback(m.stepper, give_frame, &r, release_radar));
    OK(swe_stepper_set_rain_callback(resumed.stepper, give_frame, &r, NULL));
    OK(swe_stepper_advance(m.stepper, 3690));
    OK(swe_stepper_save(m.stepper, "run.swe"));
    model clone = m;
    REFUSED(swe_stepper_load("run.swe", swe_state_mesh(m.state), &clone.stepper), SWE_UNSUPPORTED,
            "resume");
    OK(swe_stepper_resume(resumed.stepper, "run.swe"));
    OK(swe_stepper_clone(m.stepper, &clone.stepper));
    clone.state = swe_stepper_state(clone.stepper);
    OK(swe_stepper_advance(m.stepper, 3900));
    OK(swe_stepper_set_field(m.stepper, "rain", (double[]){0}, 1));
    ck_assert_int_eq(r.released, 0);
    OK(swe_stepper_advance(clone.stepper, 3900));
    OK(swe_stepper_advance(resumed.stepper, 3900));
    expect_same_bits(&m, &clone);
    expect_same_bits(&m, &resumed);
    swe_stepper_release(clone.stepper);
    ck_assert_int_eq(r.released, 1);
}
END_TEST

static double tilted_v(double x, double y) { return 0.05 * fmax(0, fabs(x - 810) - 10) + 0.02 * y; }

/* Di Giammarco and others (1996). The outflow rises to the rain times the area. */
START_TEST(the_tilted_v_reaches_its_plateau) {
    const model m = make_model((plan){162, 100, 10, .bed = tilted_v});
    double *roughness = make_array(m.cells);
    for (size_t cell = 0; cell < m.cells; cell++)
        roughness[cell] = fabs(m.x[cell] - 810) < 10 ? 0.15 : 0.015;
    OK(swe_stepper_set_field(m.stepper, "roughness", roughness, m.cells));
    OK(swe_stepper_set_field(m.stepper, "rain", (double[]){3e-6}, 1));
    OK(swe_stepper_add_boundary(m.stepper, "outlet", "south", 800, 820));
    set_boundary(&m, "outlet", "normal-depth", 0.02);
    OK(swe_stepper_advance(m.stepper, 3600));
    for (int minute = 0; minute < 30; minute++)
        ck_assert_double_eq_tol(mean_outflow(&m, "boundary outlet", 60), 4.86, 0.001 * 4.86);
    expect_sound(&m);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_region_replaces_the_rain_and_earlier_regions, 0, 4);
    tcase_add_loop_test(tests, a_host_gives_each_frame_once_and_a_failure_loses_nothing, 0, 4);
    tcase_add_test(tests, a_clone_shares_the_frames_and_a_snapshot_resumes_within_one);
    tcase_add_test(tests, the_tilted_v_reaches_its_plateau);
}
