/* The preset `river` on a steep, a mild and a steep reach, with hydraulic jumps. The bounds on its
 * work are regression baselines. */
#include "support/channels.h"

static model make_chute(const char *preset, size_t cells) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 200, 700, 1000}, (double[]){5, 2.6, 2.35, 0},
                               (double[]){8, 8, 8, 8}, NULL, 4, NULL, cells, &mesh));
    const model m =
        make_model((plan){.mesh = mesh, .roughness = 0.014, .scheme = make_scheme(preset)});
    set_boundary(&m, "upstream", "discharge", 20);
    set_boundary(&m, "downstream", "level", 0.5);
    OK(swe_stepper_make_steady(m.stepper));
    return m;
}

static double mean_difference(const model *a, const model *b) {
    const double *first = field(a, "level"), *second = field(b, "level");
    double sum = 0;
    for (size_t k = 0; k < a->cells; k++) sum += fabs(first[k] - second[k]);
    return sum / (double)a->cells;
}

START_TEST(a_standing_jump_does_not_hold_the_steps_short) {
    const size_t cells = (size_t[]){60, 130, 200, 310}[_i];
    const model river = make_chute("river", cells), usual = make_chute("default", cells);
    OK(swe_stepper_advance(river.stepper, 3600));
    ck_assert_double_lt(total(&river, "steps") + total(&river, "retries"), 200);
    ck_assert_double_lt(mean_difference(&river, &usual), 2e-3);
}
END_TEST

START_TEST(a_moving_jump_is_followed_with_few_retries) {
    const model both[] = {make_chute("river", 100), make_chute("default", 100)};
    for (size_t k = 0; k < LENGTH(both); k++) {
        OK(swe_stepper_set_boundary_series(both[k].stepper, "downstream", "level",
                                           (double[]){0, 3600, 7200}, (double[]){0.5, 4, 0.5}, 3));
        OK(swe_stepper_advance(both[k].stepper, 6000));
    }
    ck_assert_double_lt(total(&both[0], "retries"), 300);
    ck_assert_double_lt(total(&both[0], "steps"), 0.4 * total(&both[1], "steps"));
    ck_assert_double_lt(mean_difference(&both[0], &both[1]), 3e-3);
    expect_sound(&both[0]);
}
END_TEST

static void count_and_leak(void *calls, swe_structure_flow *flow) {
    ++*(double *)calls;
    flow->discharge = 40 * (flow->level_upstream - flow->level_downstream);
    flow->status = SWE_OK;
}

/* Each sweep asks a structure's law about as often. */
START_TEST(a_steady_start_takes_less_work_than_the_defaults_and_does_not_drift) {
    double calls[2] = {0};
    for (int k = 0; k < 2; k++) {
        const model m = make_model((plan){.mesh = make_canal((canal){2e4, 4, 0, 30, 2, 300}),
                                          .roughness = 0.03,
                                          .scheme = make_scheme(k ? "river" : "default")});
        set_boundary(&m, "upstream", "discharge", 50);
        set_boundary(&m, "downstream", "level", 3);
        OK(swe_stepper_add_structure_law(m.stepper, "dam", count_and_leak, &calls[k], 1e4, 0));
        OK(swe_stepper_make_steady(m.stepper));
        ck_assert_double_eq_tol(flow_of(&m, "dam"), 50, 1e-3);
        if (k == 0) continue;
        ck_assert_double_lt(calls[1], calls[0]);
        const double *start = field(&m, "level");
        OK(swe_stepper_advance(m.stepper, 86400));
        ck_assert_double_lt(largest_difference(start, field(&m, "level"), m.cells), 1e-5);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_standing_jump_does_not_hold_the_steps_short, 0, 4);
    tcase_add_test(tests, a_moving_jump_is_followed_with_few_retries);
    tcase_add_test(tests, a_steady_start_takes_less_work_than_the_defaults_and_does_not_drift);
}
