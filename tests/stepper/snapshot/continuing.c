/* A run that is saved and taken up again is the run that was never broken. */
#include "runs.h"
#include "support/files.h"

enum { STEPS = 40 };

static model unbroken(const char *name) {
    const model m = make_run(name);
    go_on(&m, STEPS);
    expect_sound(&m);
    return m;
}

START_TEST(a_run_that_is_loaded_anew_after_every_step_keeps_its_bits) {
    const model whole = make_run(recipes[_i].name), first = make_run(recipes[_i].name);
    model broken = first;
    for (int k = 0; k < STEPS; k++) {
        const snapshot saved = snapshot_of(&broken);
        swe_stepper *loaded = NULL;
        OK(swe_stepper_load_from_memory(saved.bytes, saved.count, swe_state_mesh(first.state),
                                        &loaded));
        if (k > 0) swe_stepper_release(broken.stepper);
        broken = model_of(&first, loaded);
        if (k % 10 == 0) expect_same_run(&whole, &broken);
        go_on(&whole, 1);
        go_on(&broken, 1);
    }
    expect_same_run(&whole, &broken);
    expect_sound(&broken);
    swe_stepper_release(broken.stepper);
}
END_TEST

START_TEST(a_run_that_resumes_from_a_file_or_is_wound_back_keeps_its_bits) {
    const model whole = unbroken(recipes[_i].name), saved = make_run(recipes[_i].name),
                resumed = make_run(recipes[_i].name);
    go_on(&saved, 13);
    OK(swe_stepper_save(saved.stepper, "run.swe"));
    OK(swe_stepper_resume(resumed.stepper, "run.swe"));
    go_on(&resumed, STEPS - 13);
    expect_same_run(&whole, &resumed);

    go_on(&saved, STEPS - 13);
    expect_same_run(&whole, &saved);
    OK(swe_stepper_resume(saved.stepper, "run.swe"));
    go_on(&saved, STEPS - 13);
    expect_same_run(&whole, &saved);
}
END_TEST

START_TEST(a_run_can_be_wound_back_to_before_its_first_step) {
    const model whole = unbroken(recipes[_i].name), m = make_run(recipes[_i].name);
    const snapshot start = snapshot_of(&m);
    go_on(&m, 7);
    OK(swe_stepper_resume_from_memory(m.stepper, start.bytes, start.count));
    go_on(&m, STEPS);
    expect_same_run(&whole, &m);
}
END_TEST

static void pour_in(const model *m) {
    double *depth = field(m, "depth");
    depth[20] += 0.05;
    OK(swe_state_set(m->state, "depth", depth, m->cells));
    set_boundary(m, swe_mesh_boundary_name(swe_state_mesh(m->state), 1), "level", 0.9);
}

START_TEST(a_clone_has_the_changes_that_no_step_has_seen_yet) {
    const model whole = make_run(recipes[_i].name), m = make_run(recipes[_i].name);
    go_on(&whole, 10);
    pour_in(&whole);
    go_on(&whole, 10);

    go_on(&m, 10);
    pour_in(&m);
    swe_stepper *stepper = NULL;
    OK(swe_stepper_clone(m.stepper, &stepper));
    const model clone = model_of(&m, stepper);
    go_on(&clone, 10);
    ck_assert_double_eq(total(&m, "steps"), 10);
    expect_same_run(&whole, &clone);
    swe_stepper_release(stepper);
}
END_TEST

static double dam_in_a_dry_valley(double x, double y) { return x < 12 ? 1.5 : y < 30 ? 0 : -9; }

START_TEST(sleeping_water_and_dry_land_are_taken_up_as_they_lay) {
    const plan p = {90,
                    70,
                    1,
                    .shape = _i ? MIXED : RASTER_CELLS,
                    .bed = hills,
                    .level = dam_in_a_dry_valley,
                    .roughness = 0.03};
    const model whole = make_model(p), m = make_model(p);
    go_on(&whole, 31);
    go_on(&m, 20);
    const snapshot saved = snapshot_of(&m);
    go_on(&m, 5);
    OK(swe_stepper_resume_from_memory(m.stepper, saved.bytes, saved.count));
    go_on(&m, 11);
    expect_same_run(&whole, &m);
}
END_TEST

START_TEST(a_steady_start_on_surveyed_sections_is_kept) {
    const model m = make_river(make_wild_reach(40, 1, 1), 0.03, 0);
    set_boundary(&m, "upstream", "discharge", 5);
    set_boundary(&m, "downstream", "normal-depth", 0.002);
    OK(swe_stepper_make_steady(m.stepper));
    OK(swe_stepper_save(m.stepper, "steady.swe"));
    swe_stepper *stepper = NULL;
    OK(swe_stepper_load("steady.swe", swe_state_mesh(m.state), &stepper));
    const model loaded = model_of(&m, stepper);
    go_on(&m, 12);
    go_on(&loaded, 12);
    expect_same_run(&m, &loaded);
    swe_stepper_release(stepper);
}
END_TEST

static void hold_level(void *level, swe_boundary_query *query) {
    query->value = *(double *)level;
    query->status = SWE_OK;
}

static void leak(void *conductance, swe_structure_flow *flow) {
    flow->discharge = *(double *)conductance * (flow->level_upstream - flow->level_downstream);
    flow->status = SWE_OK;
}

static void refine_jumps(void *least, swe_refinement_batch *batch) {
    for (size_t k = 0; k < batch->count; k++)
        batch->refine[k] = batch->level_jump[k] > *(double *)least;
    batch->status = SWE_OK;
}

static double step_in_level(double x, double y) { return x < 30 + y ? 2 : 1; }

static model with_hosts_own(int which) {
    static double value = 1.2, least = 0.05;
    swe_scheme *scheme = make_scheme("default");
    swe_flux own = *swe_flux_find("hll");
    own.name = "mine";
    if (which == 0) OK(swe_scheme_set_flux(scheme, &own, NULL));
    const model m = make_model((plan){.mesh = make_canal((canal){100, 0, 0, 3, 0, 50}),
                                      .level = step_in_level,
                                      .scheme = scheme});
    if (which == 1)
        OK(swe_stepper_set_boundary_callback(m.stepper, "downstream", "level", hold_level, &value));
    if (which == 2) OK(swe_stepper_add_structure_law(m.stepper, "sieve", leak, &value, 40, 0));
    if (which < 3) return m;
    OK(swe_stepper_set_option(m.stepper, "refinement_levels", 2));
    OK(swe_stepper_set_refinement_criterion(m.stepper, refine_jumps, &least));
    return m;
}

START_TEST(what_is_the_hosts_own_is_cloned_and_resumed_but_not_loaded) {
    static const char *const named[] = {"flux 'mine'", "boundary 'downstream'", "structure 'sieve'",
                                        "criterion"};
    const model m = with_hosts_own(_i), resumed = with_hosts_own(_i);
    go_on(&m, 10);
    const snapshot saved = snapshot_of(&m);
    swe_stepper *stepper = NULL;
    REFUSED(
        swe_stepper_load_from_memory(saved.bytes, saved.count, swe_state_mesh(m.state), &stepper),
        SWE_UNSUPPORTED, named[_i]);
    OK(swe_stepper_resume_from_memory(resumed.stepper, saved.bytes, saved.count));
    OK(swe_stepper_clone(m.stepper, &stepper));
    const model clone = model_of(&m, stepper), *all[] = {&m, &resumed, &clone};
    for (size_t k = 0; k < LENGTH(all); k++) go_on(all[k], 20);
    expect_same_run(&m, &resumed);
    expect_same_run(&m, &clone);
    swe_stepper_release(stepper);
}
END_TEST

static size_t count_records(const model *m, const char *gauge) {
    size_t found = 0;
    OK(swe_stepper_get_gauge(m->stepper, gauge, "time", NULL, 0, &found));
    return found;
}

START_TEST(a_run_resumes_with_other_methods_and_new_forcing) {
    static const char *const names[] = {"delta", "delta-bdf", "delta-frozen", "delta-refined"};
    const model first = make_run(names[_i / 4]), second = make_run(names[_i % 4]);
    go_on(&first, 20);
    go_on(&second, 3);
    OK(swe_stepper_add_inflow(second.stepper, "sewer", (size_t[]){40}, 1));
    OK(swe_stepper_set_inflow(second.stepper, "sewer", 2));
    OK(swe_stepper_add_gauge(second.stepper, "new", 10, 1));
    add_structure(&second, "pipe", 150, 1,
                  SETTINGS({"invert", 0.2}, {"diameter", 1}, {"length", 5}));
    const snapshot saved = snapshot_of(&first);
    OK(swe_stepper_resume_from_memory(second.stepper, saved.bytes, saved.count));
    expect_same_bits(&first, &second);
    ck_assert_uint_eq(count_records(&second, "near"), count_records(&first, "near"));
    ck_assert_uint_eq(count_records(&second, "new"), 1);

    OK(swe_stepper_advance(second.stepper, swe_state_time(second.state) + 5));
    ck_assert_double_eq_tol(volume_in(&second, "inflow sewer"), 10, 1e-9);
    expect_sound(&second);
}
END_TEST

static void save_after_step(void *stepper, swe_progress *progress) {
    progress->status = progress->steps == 9 ? swe_stepper_save(stepper, "run.swe") : SWE_OK;
}

START_TEST(the_progress_callback_may_save) {
    const model m = make_run("raster"), resumed = make_run("raster");
    OK(swe_stepper_set_progress(m.stepper, save_after_step, m.stepper));
    OK(swe_stepper_advance(m.stepper, 3));
    OK(swe_stepper_resume(resumed.stepper, "run.swe"));
    ck_assert_double_eq(total(&resumed, "steps"), 9);
    OK(swe_stepper_advance(resumed.stepper, 3));
    expect_same_run(&m, &resumed);
}
END_TEST

typedef struct {
    swe_stepper *stepper;
    snapshot start;
    int calls;
} rewinder;

static void wind_back_once(void *data, swe_progress *progress) {
    rewinder *r = data;
    progress->status = ++r->calls == 20 ? swe_stepper_resume_from_memory(r->stepper, r->start.bytes,
                                                                         r->start.count)
                                        : SWE_OK;
}

START_TEST(the_progress_callback_may_wind_back_and_is_still_called) {
    const model m = make_run("raster"), whole = make_run("raster");
    rewinder r = {m.stepper, snapshot_of(&m), 0};
    OK(swe_stepper_set_progress(m.stepper, wind_back_once, &r));
    OK(swe_stepper_advance(m.stepper, 3));
    OK(swe_stepper_advance(whole.stepper, 3));
    expect_same_run(&m, &whole);
    ck_assert_double_eq(r.calls, 20 + total(&whole, "steps"));
}
END_TEST

START_TEST(a_run_resumes_with_an_open_boundary_closed) {
    const model first = make_run("raster"), second = make_run("raster");
    go_on(&first, 20);
    OK(swe_stepper_set_boundary(second.stepper, "east", "wall", NULL, 0));
    const snapshot saved = snapshot_of(&first);
    OK(swe_stepper_resume_from_memory(second.stepper, saved.bytes, saved.count));
    OK(swe_stepper_set_boundary(first.stepper, "east", "wall", NULL, 0));
    go_on(&first, 20);
    go_on(&second, 20);
    expect_same_run(&first, &second);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_run_that_is_loaded_anew_after_every_step_keeps_its_bits, 0,
                        RECIPES);
    tcase_add_loop_test(tests, a_run_that_resumes_from_a_file_or_is_wound_back_keeps_its_bits, 0,
                        RECIPES);
    tcase_add_loop_test(tests, a_run_can_be_wound_back_to_before_its_first_step, 0, RECIPES);
    tcase_add_loop_test(tests, a_clone_has_the_changes_that_no_step_has_seen_yet, 0, RECIPES);
    tcase_add_loop_test(tests, sleeping_water_and_dry_land_are_taken_up_as_they_lay, 0, 2);
    tcase_add_test(tests, a_steady_start_on_surveyed_sections_is_kept);
    tcase_add_loop_test(tests, what_is_the_hosts_own_is_cloned_and_resumed_but_not_loaded, 0, 4);
    tcase_add_loop_test(tests, a_run_resumes_with_other_methods_and_new_forcing, 0, 16);
    tcase_add_test(tests, the_progress_callback_may_save);
    tcase_add_test(tests, the_progress_callback_may_wind_back_and_is_still_called);
    tcase_add_test(tests, a_run_resumes_with_an_open_boundary_closed);
}
