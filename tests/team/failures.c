/* A failure on one process ends the call on all, with one message. run_team() checks that. */
#include "threads.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

static _Thread_local long allocations_left = -1;

void *__wrap_calloc(size_t count, size_t size) {
    return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}

#ifndef _WIN32
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return allocations_left-- == 0 ? NULL : __real_aligned_alloc(alignment, size);
}
#endif

typedef struct {
    int rank;
    long allocations;
    const char *prefix;
} doom;

static swe_status run_valley(swe_team *team, int rank, void *context) {
    const doom *fate = context;
    if (rank == fate->rank) allocations_left = fate->allocations;
    return run_case(team, "valley.ini", fate->prefix);
}

START_TEST(any_allocation_may_fail_on_any_process) {
    write_valley(
        "[physics]\nroughness = roughness.asc\nrain = 5\n[run]\nend = 0.02\n[boundary "
        "west]\ntype = open\n[boundary hole]\nline = 1033 2048.7, 1040 2048.7\ntype = open\n"
        "[region pump]\ncircle = 1015 2031 3\ninflow = -1\nraise = -0.1\n");
    doom fate = {_i, 0, ""};
    for (swe_status status; (status = run_team(2, run_valley, &fate)) != SWE_OK; fate.allocations++)
        REFUSED(status, SWE_NO_MEMORY, "out of memory");
    ck_assert_int_gt(fate.allocations, 100);
}
END_TEST

/* The same fault, in the same words, as on one process. */
START_TEST(a_fault_in_one_band_is_told_to_all) {
    static const char *const faults[] = {
        "[run]\nend = 1\ndt = 1\n",
        "[run]\nend = 1\n[physics]\nroughness = bed.asc\n",
        "[run]\nend = 1\n[region far]\ncircle = 0 0 1\ndepth = 1\n",
        "[run]\nend = 1\n[region rough]\ncircle = 1015 2060 5\nroughness = 0.1\n",
        "[run]\nend = 1\n[region deep]\ncircle = 1015 2060 2\ndepth = 1e300\n",
        "[run]\nend = 1\n", /* with a gauge in a hole */
        "[run]\nend = 1\n"  /* and no folder to write in */
    };
    write_valley(faults[_i]);
    if (_i == 5) write_text("gauges.csv", "name,x,y\nhole,1040,2053\n");
    doom fate = {-1, 0, _i == 6 ? "none/" : ""};
    char alone[1024];
    const swe_status expected = run_case(NULL, "valley.ini", fate.prefix);
    (void)snprintf(alone, sizeof alone, "%s", swe_error_message());
    ck_assert_int_ne(expected, SWE_OK);
    ck_assert_int_eq(run_team(3, run_valley, &fate), expected);
    ck_assert_str_eq(swe_error_message(), alone);
}
END_TEST

START_TEST(what_cannot_be_shared_is_refused) {
    static const char *const refused[][2] = {
        {"[scheme]\nintegrator = bdf\n", "the integrator 'bdf' cannot step a raster that"},
        {"[scheme]\nreconstruction = weno5\nintegrator = ssp-rk3\n", "the reconstruction 'weno5'"},
        {"[scheme]\nlocal_stepping = levels\n", "is for channels and polygons"},
        {"[initial]\nsteady = yes\n", "a steady flow cannot be sought"},
        {"[boundary south]\ntype = periodic\n[boundary north]\ntype = periodic\n",
         "not from south"}};
    char settings[200];
    (void)snprintf(settings, sizeof settings, "[run]\nend = 1\n%s", refused[_i][0]);
    write_valley(settings);
    REFUSED(run_team(2, run_valley, &(doom){-1, 0, ""}), SWE_UNSUPPORTED, refused[_i][1]);
}
END_TEST

typedef struct {
    atomic_int calls_left;
    double times[MOST_RANKS], errors[MOST_RANKS];
} trial;

static void fail_once(void *data, swe_flux_batch *batch) {
    swe_flux_find("hllc")->evaluate(NULL, batch);
    if (data && ((trial *)data)->calls_left-- == 0) batch->status = 77;
}

static swe_status run_through_failure(swe_team *team, int rank, void *context) {
    trial *t = context;
    const double bed[4 * 5] = {0}, depth = 1, rain = 0.1;
    const swe_flux flux = {.size = sizeof flux, .name = "frail", .evaluate = fail_once};
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    swe_status status = swe_team_create_raster(team, 4, 5, 1, 1, 0, 0, bed, NULL, 20, &mesh);
    if (status == SWE_OK) status = swe_state_create(mesh, &state);
    if (status == SWE_OK) status = swe_scheme_create("default", &scheme);
    if (status == SWE_OK) status = swe_scheme_set_flux(scheme, &flux, rank == 1 ? t : NULL);
    if (status == SWE_OK) status = swe_stepper_create(scheme, state, &stepper);
    if (status == SWE_OK) status = swe_stepper_set_field(stepper, "rain", &rain, 1);
    if (status == SWE_OK) status = swe_team_agree(team, swe_stepper_advance(stepper, 20), NULL);
    t->times[rank] = swe_state_time(state);
    if (status == SWE_HOST_FAILED && strstr(swe_error_message(), "'frail' failed"))
        status = swe_state_set(state, "depth", &depth, 1);
    if (status == SWE_OK) status = swe_stepper_advance(stepper, 21);
    if (status == SWE_OK) status = swe_stepper_get_total(stepper, "volume_error", &t->errors[rank]);
    swe_stepper_release(stepper);
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    return status;
}

START_TEST(after_a_plugin_has_failed_on_one_all_go_on_from_the_same_step) {
    trial t = {.calls_left = 200};
    OK(run_team(3, run_through_failure, &t));
    ck_assert(t.times[0] > 0 && t.times[0] < 20 && t.times[1] == t.times[0] &&
              t.times[2] == t.times[0]);
    ck_assert_double_le(fabs(t.errors[0]), 1e-12);
}
END_TEST

static swe_status make_uneven_bands(swe_team *team, int rank, void *is_thin) {
    const double bed[20] = {0};
    const size_t columns = rank == 1 && !is_thin ? 5 : 4, rows = rank == 1 && is_thin ? 2 : 4;
    swe_mesh *mesh = NULL;
    const swe_status status =
        swe_team_create_raster(team, columns, rows, 1, 1, 0, 0, bed, NULL, columns * rows, &mesh);
    swe_mesh_release(mesh);
    return status;
}

static void forget_to_reduce(void *data, swe_reduction *reduction) {
    *(size_t *)data += reduction->count;
}
static void forget_to_exchange(void *data, swe_exchange *messages) {
    *(size_t *)data += messages->count;
}

START_TEST(bad_bands_and_bad_hooks_are_refused) {
    REFUSED(run_team(3, make_uneven_bands, NULL), SWE_INVALID, "ranks 0 and 1 differ");
    REFUSED(run_team(3, make_uneven_bands, "thin"), SWE_INVALID, "rank 1 has 2");
    swe_team *team = NULL;
    size_t words = 0;
    swe_team_hooks hooks = {
        .size = sizeof hooks, .rank = 2, .ranks = 2, .reduce = forget_to_reduce};
    REFUSED(swe_team_create(&hooks, &words, &team), SWE_INVALID, "'exchange'");
    hooks.exchange = forget_to_exchange;
    REFUSED(swe_team_create(&hooks, &words, &team), SWE_INVALID, "no rank 2");
    hooks.rank = 0;
    allocations_left = 0;
    REFUSED(swe_team_create(&hooks, &words, &team), SWE_NO_MEMORY, "out of memory");
    OK(swe_team_create(&hooks, &words, &team));
    REFUSED(make_uneven_bands(team, 0, NULL), SWE_HOST_FAILED, "a hook of the team failed");
    swe_team_release(team);
}
END_TEST

static swe_status ask_for_what_one_process_has(swe_team *team, int rank, void *gauges_held) {
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL, *clone = NULL;
    swe_status status = swe_case_read("valley.ini", &settings);
    if (status == SWE_OK) status = swe_team_build_case(team, settings, &stepper);
    if (status == SWE_OK) {
        const char *gauge = swe_stepper_gauge_name(stepper, 0);
        ((bool *)gauges_held)[rank] = !swe_stepper_get_gauge_cell(stepper, gauge, &(size_t){0});
        status = swe_stepper_clone(stepper, &clone);
    }
    swe_stepper_release(stepper);
    swe_case_release(settings);
    return status;
}

START_TEST(a_shared_raster_has_no_clone_and_a_gauge_has_one_owner) {
    write_valley("[run]\nend = 1\n");
    bool is_held[2] = {false};
    REFUSED(run_team(2, ask_for_what_one_process_has, is_held), SWE_UNSUPPORTED, "no clones");
    ck_assert(is_held[0] != is_held[1]);
}
END_TEST

START_TEST(polygons_and_a_raster_of_few_rows_are_not_shared) {
    write_text("a.2dm", "MESH2D\nE3T 1 1 2 3 1\nND 1 0 0 0\nND 2 9 0 0\nND 3 0 9 0\n");
    write_text("valley.ini", "[mesh]\npolygons = a.2dm\n[run]\nend = 1\n");
    REFUSED(run_team(2, run_valley, &(doom){-1, 0, ""}), SWE_UNSUPPORTED, "raster");
    write_text("a.asc", "ncols 1\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 9\n0\n0\n");
    write_text("valley.ini", "[mesh]\nraster = a.asc\n[run]\nend = 1\n");
    REFUSED(run_team(2, run_valley, &(doom){-1, 0, ""}), SWE_UNSUPPORTED, "2 rows");
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, any_allocation_may_fail_on_any_process, 0, 2);
    tcase_add_loop_test(tests, a_fault_in_one_band_is_told_to_all, 0, 7);
    tcase_add_loop_test(tests, what_cannot_be_shared_is_refused, 0, 5);
    tcase_add_test(tests, after_a_plugin_has_failed_on_one_all_go_on_from_the_same_step);
    tcase_add_test(tests, bad_bands_and_bad_hooks_are_refused);
    tcase_add_test(tests, a_shared_raster_has_no_clone_and_a_gauge_has_one_owner);
    tcase_add_test(tests, polygons_and_a_raster_of_few_rows_are_not_shared);
}
