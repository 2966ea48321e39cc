/* Removing and reading structures, and carrying those of 2D through snapshots. */
#include "support/channels.h"

#define LINE(...) (const double[]){__VA_ARGS__}, LENGTH(((const double[]){__VA_ARGS__}))

static double quantity(const model *m, const char *name, const char *what) {
    double value = 0;
    OK(swe_stepper_get_structure(m->stepper, name, what, &value));
    return value;
}

static void add_on_line(const model *m, const char *type, const double *line, size_t count,
                        const setting *settings) {
    OK(swe_stepper_add_structure_line(m->stepper, type, type, line, count));
    for (; settings->name; settings++)
        OK(swe_stepper_set_structure(m->stepper, type, settings->name, settings->value));
}

static double high_in_the_west(double x, double y) { return x < 24 ? 1 : 0.2 + 0 * y; }

static model make_polder(cell_shape shape) {
    return make_model((plan){24, 12, 2, .shape = shape, .level = high_in_the_west});
}

/* The river rises, which starts the breach; and that starts the pump. */
static model make_town(cell_shape shape) {
    const model m = make_polder(shape);
    set_boundary(&m, "west", "level", 1.5);
    add_on_line(&m, "levee", LINE(24, -1, 24, 12, NAN, NAN, 24, 12, 24, 25),
                SETTINGS({"breach_x", 24}, {"breach_y", 8}, {"breach_width", 6},
                         {"breach_crest", 0.3}, {"breach_level", 1.2}, {"breach_duration", 4}));
    OK(swe_stepper_set_crest_profile(m.stepper, "levee", LINE(2.5, 2, NAN, 2, 1.3)));
    add_on_line(&m, "pipe", LINE(19, 17, 29, 17), SETTINGS({"invert", 0.1}, {"diameter", 0.3}));
    OK(swe_stepper_set_structure_series(m.stepper, "pipe", "diameter", (double[]){0, 9},
                                        LINE(0.3, 0.5)));
    add_on_line(&m, "pump", LINE(29, 7, 15, 3),
                SETTINGS({"discharge", 0.2}, {"start_level", 0.35}, {"stop_level", 0.1}));
    return m;
}

static model with_stepper(model like, swe_stepper *stepper) {
    like.stepper = stepper;
    like.state = swe_stepper_state(stepper);
    return like;
}

static uint8_t *snapshot_of(const model *m, size_t *count) {
    OK(swe_stepper_save_to_memory(m->stepper, NULL, 0, count));
    uint8_t *bytes = (uint8_t *)make_array(*count / sizeof(double) + 1);
    OK(swe_stepper_save_to_memory(m->stepper, bytes, *count, count));
    return bytes;
}

START_TEST(a_town_that_is_loaded_anew_after_every_step_keeps_its_bits) {
    const model whole = make_town(_i ? MIXED : RASTER_CELLS),
                first = make_town(_i ? MIXED : RASTER_CELLS);
    model broken = first;
    while (total(&whole, "time") < 14) {
        size_t count = 0;
        const uint8_t *bytes = snapshot_of(&broken, &count);
        swe_stepper *loaded = NULL;
        OK(swe_stepper_load_from_memory(bytes, count, swe_state_mesh(first.state), &loaded));
        if (broken.stepper != first.stepper) swe_stepper_release(broken.stepper);
        broken = with_stepper(first, loaded);
        take_steps(&whole, 1);
        take_steps(&broken, 1);
    }
    expect_same_bits(&whole, &broken);
    expect_sound(&broken);
    ck_assert_double_gt(quantity(&whole, "levee", "breach_start"), 2);
    ck_assert(quantity(&broken, "levee", "breach_start") ==
              quantity(&whole, "levee", "breach_start"));
    ck_assert_double_eq(quantity(&broken, "pump", "running"), 1);
    ck_assert_double_gt(quantity(&broken, "pipe", "flow"), 0.1);
    swe_stepper_release(broken.stepper);
}
END_TEST

START_TEST(winding_a_run_back_closes_its_breach_and_stops_its_pump) {
    const model whole = make_town(RASTER_CELLS), m = make_town(RASTER_CELLS);
    OK(swe_stepper_advance(whole.stepper, 1));
    OK(swe_stepper_advance(whole.stepper, 14));
    OK(swe_stepper_advance(m.stepper, 1));
    size_t count = 0;
    const uint8_t *bytes = snapshot_of(&m, &count);
    OK(swe_stepper_advance(m.stepper, 14));
    OK(swe_stepper_resume_from_memory(m.stepper, bytes, count));
    ck_assert(isnan(quantity(&m, "levee", "breach_start")));
    ck_assert_double_eq(quantity(&m, "pump", "running"), 0);
    OK(swe_stepper_advance(m.stepper, 14));
    expect_same_bits(&whole, &m);
}
END_TEST

START_TEST(a_resumed_breach_goes_by_its_name) {
    const model m = make_town(RASTER_CELLS), other = make_town(RASTER_CELLS);
    OK(swe_stepper_advance(m.stepper, 14));
    OK(swe_stepper_remove_structure(m.stepper, "pipe"));
    size_t count = 0;
    const uint8_t *bytes = snapshot_of(&m, &count);
    OK(swe_stepper_resume_from_memory(other.stepper, bytes, count));
    ck_assert(quantity(&other, "levee", "breach_start") == quantity(&m, "levee", "breach_start"));
    ck_assert_double_eq(quantity(&other, "pump", "running"), 1);
    ck_assert_double_eq(quantity(&other, "pipe", "flow"), 0);
}
END_TEST

static void leak(void *conductance, swe_structure_flow *flow) {
    flow->discharge = *(double *)conductance * (flow->level_upstream - flow->level_downstream);
    flow->status = SWE_OK;
}

START_TEST(a_clone_follows_a_hosts_law_which_no_snapshot_holds) {
    const model m = make_polder(RASTER_CELLS);
    double conductance = 0.5;
    OK(_i ? swe_stepper_add_structure_law_line(m.stepper, "leak", leak, &conductance, "ends",
                                               LINE(5, 5, 41, 19))
          : swe_stepper_add_structure_law_line(m.stepper, "leak", leak, &conductance, "along",
                                               LINE(24, -1, 24, 25)));
    take_steps(&m, 3);
    swe_stepper *copy = NULL;
    size_t count = 0;
    const uint8_t *bytes = snapshot_of(&m, &count);
    REFUSED(swe_stepper_load_from_memory(bytes, count, swe_state_mesh(m.state), &copy),
            SWE_UNSUPPORTED, "law of structure 'leak'");
    OK(swe_stepper_clone(m.stepper, &copy));
    const model clone = with_stepper(m, copy);
    take_steps(&m, 5);
    take_steps(&clone, 5);
    expect_same_bits(&m, &clone);
    ck_assert_double_eq_tol(quantity(&clone, "leak", "flow"), conductance * 0.8, 0.04);
    ck_assert_str_eq(swe_stepper_structure_type(copy, "leak"), "law");
    swe_stepper_release(copy);
}
END_TEST

/* The two lakes are still, so the sweeps have been passing them by. */
START_TEST(water_behind_a_levee_that_is_removed_flows_as_if_it_had_never_stood) {
    const cell_shape shape = _i ? RECTANGLES : RASTER_CELLS;
    const model bare = make_polder(shape), m = make_polder(shape);
    OK(swe_stepper_set_option(bare.stepper, "dt", 0.125));
    OK(swe_stepper_set_option(m.stepper, "dt", 0.125));
    add_on_line(&m, "levee", LINE(24, -1, 24, 25), SETTINGS({"crest", 2}));
    OK(swe_stepper_advance(m.stepper, 4));
    OK(swe_stepper_remove_structure(m.stepper, "levee"));
    OK(swe_stepper_advance(m.stepper, 7));
    OK(swe_stepper_advance(bare.stepper, 3));
    ck_assert_double_lt(largest_difference(field(&m, "depth"), field(&bare, "depth"), m.cells),
                        1e-9);
}
END_TEST

static double volume_across(const model *m, const char *line) {
    size_t count = 0;
    OK(swe_stepper_get_flow(m->stepper, line, "volume", NULL, 0, &count));
    double *volumes = make_array(count);
    OK(swe_stepper_get_flow(m->stepper, line, "volume", volumes, count, &count));
    return volumes[count - 1];
}

static double volume_east(const model *m) {
    const double *depth = field(m, "depth");
    double volume = 0;
    for (size_t k = 0; k < m->cells; k++) volume += m->x[k] > 36 ? depth[k] * m->size[k] : 0;
    return volume;
}

/* A line's entry lies after the structures', in the vectors that an integrator remembers. */
START_TEST(a_flow_line_stays_true_as_structures_come_and_go) {
    static const char *const integrators[] = {"hancock", "dormand-prince"};
    const model m =
        make_model((plan){24, 12, 2, .level = high_in_the_west, .integrator = integrators[_i]});
    OK(swe_stepper_add_flow_line(m.stepper, "east", LINE(36, -1, 36, 25)));
    const double before = volume_east(&m);
    add_on_line(&m, "pump", LINE(5, 5, 11, 19), SETTINGS({"discharge", 2}));
    OK(swe_stepper_advance(m.stepper, 5));
    OK(swe_stepper_remove_structure(m.stepper, "pump"));
    add_on_line(&m, "weir", LINE(10, -1, 10, 25), SETTINGS({"crest", 0.2}));
    OK(swe_stepper_advance(m.stepper, 6));
    OK(swe_stepper_remove_structure(m.stepper, "weir"));
    OK(swe_stepper_advance(m.stepper, 8));
    ck_assert_double_gt(volume_across(&m, "east"), 10);
    ck_assert_double_eq_tol(volume_across(&m, "east"), volume_east(&m) - before, 1e-9);
    expect_sound(&m);
}
END_TEST

/* The pump takes the weir's entry, and then its face. */
START_TEST(a_channel_forgets_a_structure_that_is_removed) {
    static const char *const choices[][2] = {{"integrator", "hancock"},
                                             {"integrator", "bdf"},
                                             {"local_stepping", "levels"},
                                             {"local_stepping", "frozen-flux"},
                                             {"integrator", "hancock"}};
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, choices[_i][0], choices[_i][1]));
    const model m = make_model((plan){.mesh = make_canal((canal){100, .width = 2, .cells = 20}),
                                      .level = one,
                                      .roughness = 0.05,
                                      .scheme = scheme});
    if (_i == 4) OK(swe_stepper_set_option(m.stepper, "refinement_levels", 2));
    add_structure(&m, "weir", 30, 0, SETTINGS({"crest", 2}, {"width", 2}));
    add_structure(&m, "pump", 70, 0, SETTINGS({"discharge", 0.25}));
    OK(swe_stepper_advance(m.stepper, 40));
    OK(swe_stepper_remove_structure(m.stepper, swe_stepper_structure_name(m.stepper, 0)));
    REFUSED(swe_stepper_remove_structure(m.stepper, "weir"), SWE_UNKNOWN_NAME, "mean 'pump'");
    ck_assert_ptr_null(swe_stepper_structure_name(m.stepper, 1));
    take_steps(&m, 1);
    ck_assert_double_eq_tol(flow_of(&m, "pump"), 0.25, 1e-9);
    OK(swe_stepper_remove_structure(m.stepper, "pump"));
    add_structure(&m, "pump", 30, 0, SETTINGS({"discharge", 0.125}));
    take_steps(&m, 1);
    ck_assert_double_eq_tol(flow_of(&m, "pump"), 0.125, 1e-9);
    OK(swe_stepper_remove_structure(m.stepper, "pump"));
    OK(swe_stepper_advance(m.stepper, 3000));
    ck_assert_double_lt(departure(&m, "level", 1), 0.01);
    expect_sound(&m);
}
END_TEST

START_TEST(a_structure_tells_its_type_line_and_middle) {
    const model m = make_polder(RASTER_CELLS);
    add_on_line(&m, "levee", LINE(2, 2, 2, 5, NAN, NAN, 10, 2, 10, 11), SETTINGS({"crest", 9}));
    ck_assert(quantity(&m, "levee", "x") == 10 && quantity(&m, "levee", "y") == 5);
    OK(swe_stepper_set_crest_profile(m.stepper, "levee", LINE(4, 3, 0, 5, 6)));
    ck_assert_double_eq(quantity(&m, "levee", "crest"), 3);
    double line[3] = {0, 0, -1};
    size_t found = 0;
    OK(swe_stepper_get_structure_line(m.stepper, "levee", line, 2, &found));
    ck_assert(found == 10 && line[1] == 2 && line[2] == -1);
    ck_assert_str_eq(swe_stepper_structure_type(m.stepper, "levee"), "levee");
    ck_assert_ptr_null(swe_stepper_structure_type(m.stepper, "dyke"));
    REFUSED(swe_stepper_get_structure(m.stepper, "levee", "running", line), SWE_UNKNOWN_NAME,
            "structure 'levee'");
}
END_TEST

START_TEST(a_line_that_leaves_doubt_and_a_choice_that_varies_are_refused) {
    const model m = make_polder(RASTER_CELLS);
    REFUSED(swe_stepper_add_structure_line(m.stepper, "a", "weir", LINE(1, 1, 5, 5, NAN, 7, 9, 9)),
            SWE_INVALID, "finite points");
    REFUSED(swe_stepper_add_structure_line(m.stepper, "a", "pipe",
                                           LINE(1, 1, 5, 5, NAN, NAN, 9, 9, 5, 5)),
            SWE_INVALID, "'a': the parts of its line do not follow one another");
    add_on_line(&m, "pipe", LINE(1, 1, 1, 5, NAN, NAN, 1, 5, 1, 9), SETTINGS({"flap", 1}));
    ck_assert_double_eq(quantity(&m, "pipe", "length"), 8);
    REFUSED(
        swe_stepper_set_structure_series(m.stepper, "pipe", "flap", (double[]){0, 9}, LINE(0, 1)),
        SWE_INVALID, "its flap cannot follow a series");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_town_that_is_loaded_anew_after_every_step_keeps_its_bits, 0, 2);
    tcase_add_test(tests, winding_a_run_back_closes_its_breach_and_stops_its_pump);
    tcase_add_test(tests, a_resumed_breach_goes_by_its_name);
    tcase_add_loop_test(tests, a_clone_follows_a_hosts_law_which_no_snapshot_holds, 0, 2);
    tcase_add_loop_test(tests, water_behind_a_levee_that_is_removed_flows_as_if_it_had_never_stood,
                        0, 2);
    tcase_add_loop_test(tests, a_flow_line_stays_true_as_structures_come_and_go, 0, 2);
    tcase_add_loop_test(tests, a_channel_forgets_a_structure_that_is_removed, 0, 5);
    tcase_add_test(tests, a_structure_tells_its_type_line_and_middle);
    tcase_add_test(tests, a_line_that_leaves_doubt_and_a_choice_that_varies_are_refused);
}
