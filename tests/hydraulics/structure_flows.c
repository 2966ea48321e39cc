/* A structure's flow is the mean over the step. So in a closed pool, it accounts for all that the
 * pool loses, however the step was taken. */
#include "support/channels.h"

#include <stdlib.h>

typedef struct {
    const char *preset, *integrator, *local_stepping;
    int refinement_levels;
    double share; /* of the step's flow, within which it must match */
} way;

/* The implicit integrators book a flow's linear part by differences, which keep about 7 digits. */
static const way ways[] = {
    {"default", "ssp-rk2", "off", 1, 0},     {"default", "rk4", "off", 1, 0},
    {"default", "hancock", "off", 1, 0},     {"default", "hancock", "frozen-flux", 1, 0},
    {"default", "hancock", "levels", 1, 0},  {"default", "ssp-rk3", "levels", 1, 0},
    {"default", "hancock", "off", 3, 0},     {"default", "dormand-prince", "off", 1, 0},
    {"river", "rosenbrock", "off", 1, 1e-5}, {"river", "bdf", "off", 1, 1e-5}};
enum { BDF = LENGTH(ways) - 1 };

/* A gate at 100 m opens in 2 s. The cells round it are eight times shorter than the rest. */
static model make_pool(const way *w, bool has_weir_first) {
    double faces[64];
    size_t count = 0;
    for (int k = 0; k <= 200; k += k >= 96 && k < 104 ? 1 : 8) faces[count++] = k;
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 200}, (double[]){0, 0}, (double[]){5, 5}, NULL, 2,
                               faces, count - 1, &mesh));
    swe_scheme *scheme = make_scheme(w->preset);
    OK(swe_scheme_choose(scheme, "integrator", w->integrator));
    OK(swe_scheme_choose(scheme, "local_stepping", w->local_stepping));
    const model m = make_model((plan){.mesh = mesh, .scheme = scheme, .roughness = 0.02});
    OK(swe_stepper_set_option(m.stepper, "refinement_levels", w->refinement_levels));
    double *level = make_array(m.cells);
    for (size_t k = 0; k < m.cells; k++) level[k] = m.x[k] < 100 ? 3 : 1;
    OK(swe_state_set(m.state, "level", level, m.cells));
    const setting *weir = SETTINGS({"crest", 0.8}, {"width", 5});
    if (has_weir_first) add_structure(&m, "weir", 160, 0, weir);
    add_structure(&m, "gate", 100, 0, SETTINGS({"sill", 0}, {"width", 5}));
    if (!has_weir_first) add_structure(&m, "weir", 160, 0, weir);
    OK(swe_stepper_set_structure_series(m.stepper, "gate", "opening", (double[]){0, 2},
                                        (double[]){0, 1}, 2));
    return m;
}

static double volume_before(const model *m, double x) {
    const double *depth = field(m, "depth");
    double volume = 0;
    for (size_t k = 0; k < m->cells && m->x[k] < x; k++) volume += 5 * depth[k] * m->size[k];
    return volume;
}

/* Returns the volume that has passed. */
static double expect_balance(const model *m, const char *name, double x, int steps, double share) {
    double all = 0;
    for (int k = 0; k < steps; k++) {
        const double start = swe_state_time(m->state), before = volume_before(m, x);
        take_steps(m, 1);
        const double passed = flow_of(m, name) * (swe_state_time(m->state) - start);
        ck_assert_double_eq_tol(passed, before - volume_before(m, x),
                                1e-14 * before + share * fabs(passed));
        all += passed;
    }
    return all;
}

START_TEST(the_flow_times_the_step_is_what_the_pool_has_lost) {
    const model m = make_pool(&ways[_i], false);
    ck_assert_double_gt(expect_balance(&m, "gate", 100, 150, ways[_i].share), 20);
    ck_assert_double_eq(total(&m, "volume_in"), 0);
    ck_assert_double_eq(total(&m, "volume_out"), 0);
    expect_sound(&m);
}
END_TEST

/* Each of these moves the structures' entries, which the integrator's history holds. */
START_TEST(it_still_is_after_a_new_account_a_new_structure_or_a_resumption) {
    model m = make_pool(&ways[BDF], false);
    take_steps(&m, 100);
    if (_i == 0) OK(swe_stepper_add_inflow(m.stepper, "idle", (size_t[]){0}, 1));
    if (_i == 1) add_structure(&m, "pump", 48, 0, SETTINGS({"discharge", 2}));
    if (_i == 2) {
        size_t count = 0;
        OK(swe_stepper_save_to_memory(m.stepper, NULL, 0, &count));
        uint8_t *bytes = malloc(count);
        OK(swe_stepper_save_to_memory(m.stepper, bytes, count, &count));
        m = make_pool(&ways[BDF], true);
        OK(swe_stepper_resume_from_memory(m.stepper, bytes, count));
        free(bytes);
    }
    ck_assert_double_gt(
        expect_balance(&m, _i == 1 ? "pump" : "gate", _i == 1 ? 48 : 100, 20, ways[BDF].share), 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_flow_times_the_step_is_what_the_pool_has_lost, 0, LENGTH(ways));
    tcase_add_loop_test(tests, it_still_is_after_a_new_account_a_new_structure_or_a_resumption, 0,
                        3);
}
