/* The patches of refinement, as a host sees and steers them. local_channels.c has its physics. */
#include "support/channels.h"

typedef struct {
    size_t count;
    double *values;
} finest;

static finest read_finest(const model *m, const char *name) {
    finest f = {0};
    OK(swe_stepper_get_finest_field(m->stepper, name, NULL, 0, &f.count));
    f.values = make_array(f.count);
    OK(swe_stepper_get_finest_field(m->stepper, name, f.values, f.count, &f.count));
    return f;
}

/* A dam in the middle of 200 cells, with all its lengths times `scale`. */
static model break_dam(double scale, double side_slope) {
    const model m =
        make_river(make_canal((canal){200 * scale, 0, 0, 5 * scale, side_slope, 200}), 0, 0);
    double *depth = make_array(m.cells);
    for (size_t k = 0; k < m.cells; k++) depth[k] = scale * (k < 100 ? 2 : 1);
    OK(swe_state_set(m.state, "depth", depth, m.cells));
    OK(swe_stepper_set_option(m.stepper, "refinement_levels", 4));
    OK(swe_stepper_advance(m.stepper, 12 * sqrt(scale)));
    return m;
}

START_TEST(the_finest_cells_tile_the_channel_and_hold_the_base_cells_water) {
    const model m = break_dam(1, 1.5);
    const finest x = read_finest(&m, "x"), size = read_finest(&m, "size"),
                 area = read_finest(&m, "area"), base = read_finest(&m, "base_cell"),
                 halvings = read_finest(&m, "refinement");
    double *held = make_array(m.cells), face = 0;
    for (size_t k = 0; k < x.count; k++) {
        ck_assert_double_eq_tol(x.values[k], face + 0.5 * size.values[k], 1e-12);
        ck_assert_double_eq(size.values[k], exp2(-halvings.values[k]));
        ck_assert_double_eq(base.values[k], floor(x.values[k]));
        if (k > 0) ck_assert_double_le(fabs(halvings.values[k] - halvings.values[k - 1]), 1);
        face += size.values[k];
        held[(size_t)base.values[k]] += size.values[k] * area.values[k];
    }
    ck_assert_double_eq(face, 200);
    ck_assert_double_le(largest_difference(held, field(&m, "area"), m.cells), 1e-13);
}
END_TEST

static double refinement_at(const model *m, double x) {
    const finest centre = read_finest(m, "x");
    size_t k = 0;
    while (centre.values[k] < x) k++;
    return read_finest(m, "refinement").values[k];
}

START_TEST(a_patch_follows_the_bore_and_leaves_calm_water) {
    const model m = break_dam(1, 0);
    double speed = NAN;
    OK(swe_exact_riemann_get(G, 2, 0, 1, 0, "right_head", &speed));
    ck_assert_double_eq(refinement_at(&m, 100 + 12 * speed), 3);
    ck_assert_double_eq(refinement_at(&m, 105), 0);
    ck_assert_double_eq(refinement_at(&m, 190), 0);
}
END_TEST

START_TEST(the_tolerance_is_relative) {
    const model small = break_dam(0x1p-6, 0), large = break_dam(0x1p6, 0);
    ck_assert_uint_eq(read_finest(&small, "x").count, read_finest(&large, "x").count);
}
END_TEST

static void refine_round(void *data, swe_refinement_batch *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        ck_assert_double_eq(batch->cell_size[i], exp2(-batch->refinement));
        ck_assert_uint_eq(batch->base_cell[i], (size_t)batch->x[i]);
        ck_assert_double_eq_tol(batch->bed[i], 2 - 0.01 * batch->x[i], 1e-12);
        ck_assert_double_eq_tol(batch->bed[i] + batch->depth[i], 3, 1e-12);
        ck_assert_double_le(batch->level_jump[i] + fabs(batch->velocity_x[i]), 1e-12);
        batch->refine[i] = fabs(batch->x[i] - *(double *)data) < 1;
    }
    batch->status = SWE_OK;
}

START_TEST(a_hosts_criterion_places_the_patches) {
    const model m = make_river(make_canal((canal){200, 2, 0, 5, 0, 200}), 0, 0);
    double place = 50;
    set_water(&m, "level", 3);
    OK(swe_stepper_set_option(m.stepper, "refinement_levels", 3));
    OK(swe_stepper_set_refinement_criterion(m.stepper, refine_round, &place));
    take_steps(&m, 1);
    ck_assert_double_eq(refinement_at(&m, 50), 2);
    place = 199;
    take_steps(&m, 4);
    ck_assert_double_eq(refinement_at(&m, 50), 0);
    ck_assert_double_eq(refinement_at(&m, 199.5), 2);
    OK(swe_stepper_set_refinement_criterion(m.stepper, NULL, NULL));
    take_steps(&m, 4);
    ck_assert_uint_eq(read_finest(&m, "x").count, 200);
}
END_TEST

static void leave_unfinished(void *data, swe_refinement_batch *batch) { (void)data, (void)batch; }

START_TEST(a_criterion_that_fails_leaves_the_patches) {
    const model m = break_dam(1, 1.5);
    OK(swe_stepper_set_refinement_criterion(m.stepper, leave_unfinished, NULL));
    REFUSED(swe_stepper_advance(m.stepper, 20), SWE_HOST_FAILED, "refinement criterion returned");
    const finest before = read_finest(&m, "level");
    REFUSED(swe_stepper_advance(m.stepper, 20), SWE_HOST_FAILED, "refinement criterion");
    ck_assert_uint_gt(before.count, 200);
    ck_assert_mem_eq(read_finest(&m, "level").values, before.values, before.count * sizeof(double));
}
END_TEST

START_TEST(a_cell_that_the_host_edits_loses_its_finer_ones) {
    const model m = break_dam(1, 0);
    const size_t count = read_finest(&m, "x").count;
    double *depth = field(&m, "depth");
    ck_assert_double_eq(refinement_at(&m, 150.01), 3);
    depth[150] += 0.5;
    OK(swe_state_set(m.state, "depth", depth, m.cells));
    ck_assert_uint_eq(read_finest(&m, "x").count, count - 7);
    OK(swe_stepper_advance(m.stepper, 13));
    ck_assert_double_eq_tol(volume_in(&m, "host"), 2.5, 1e-12);
    expect_sound(&m);
}
END_TEST

START_TEST(the_levels_can_change_between_steps) {
    const model m = break_dam(1, 0);
    for (int levels = 1; levels <= 3; levels++) {
        OK(swe_stepper_set_option(m.stepper, "refinement_levels", levels));
        take_steps(&m, 3);
        const finest halvings = read_finest(&m, "refinement");
        ck_assert_double_eq(largest(halvings.values, halvings.count), levels - 1);
    }
    expect_sound(&m);
}
END_TEST

static void push_one_cell(void *data, swe_source_batch *batch) {
    for (size_t i = 0; i < batch->count; i++)
        batch->force_x[i] += batch->cell[i] == *(size_t *)data;
    batch->status = SWE_OK;
}

START_TEST(a_hosts_source_is_told_of_base_cells) {
    static const swe_source push = {.size = sizeof push, .name = "push", .add = push_one_cell};
    size_t cell = 100;
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_add_source(scheme, &push, &cell));
    const model m = make_model(
        (plan){.mesh = make_canal((canal){.length = 200, .cells = 200}), .scheme = scheme});
    set_water(&m, "depth", 1);
    OK(swe_stepper_set_option(m.stepper, "refinement_levels", 3));
    OK(swe_stepper_advance(m.stepper, 5));
    const double *discharge = field(&m, "discharge_x");
    double momentum = 0;
    for (size_t k = 0; k < m.cells; k++) momentum += discharge[k];
    ck_assert_double_eq(refinement_at(&m, 100.5), 2);
    ck_assert_double_eq_tol(momentum, 5, 1e-10);
}
END_TEST

START_TEST(without_refinement_the_finest_cells_are_the_meshs) {
    const model m = make_model(
        (plan){.columns = 9, .rows = 7, .dx = 1, .shape = MIXED, .bed = hills, .level = one});
    const finest depth = read_finest(&m, "depth"), base = read_finest(&m, "base_cell");
    ck_assert_uint_eq(depth.count, m.cells);
    ck_assert_mem_eq(depth.values, field(&m, "depth"), m.cells * sizeof(double));
    for (size_t k = 0; k < m.cells; k++) ck_assert_double_eq(base.values[k], (double)k);
    REFUSED(swe_stepper_get_finest_field(m.stepper, "refinment", NULL, 0, &(size_t){0}),
            SWE_UNKNOWN_NAME, "refinement");
    REFUSED(swe_stepper_set_option(m.stepper, "refinement_levels", 2), SWE_UNSUPPORTED,
            "only in channels");
}
END_TEST

START_TEST(levels_that_cannot_work_are_refused) {
    const model m = make_river(make_canal((canal){.length = 1, .cells = 10000}), 0, 0);
    REFUSED(swe_stepper_set_option(m.stepper, "refinement_levels", 2.5), SWE_INVALID, "whole");
    REFUSED(swe_stepper_set_option(m.stepper, "refinement_levels", 11), SWE_INVALID, "up to 10");
    REFUSED(swe_stepper_set_option(m.stepper, "refinement_levels", 10), SWE_UNSUPPORTED, "fewer");
    const model implicit = make_model((plan){.mesh = make_canal((canal){.length = 1, .cells = 9}),
                                             .scheme = make_scheme("river")});
    REFUSED(swe_stepper_set_option(implicit.stepper, "refinement_levels", 2), SWE_UNSUPPORTED,
            "explicit steps");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_finest_cells_tile_the_channel_and_hold_the_base_cells_water);
    tcase_add_test(tests, a_patch_follows_the_bore_and_leaves_calm_water);
    tcase_add_test(tests, the_tolerance_is_relative);
    tcase_add_test(tests, a_hosts_criterion_places_the_patches);
    tcase_add_test(tests, a_criterion_that_fails_leaves_the_patches);
    tcase_add_test(tests, a_cell_that_the_host_edits_loses_its_finer_ones);
    tcase_add_test(tests, the_levels_can_change_between_steps);
    tcase_add_test(tests, a_hosts_source_is_told_of_base_cells);
    tcase_add_test(tests, without_refinement_the_finest_cells_are_the_meshs);
    tcase_add_test(tests, levels_that_cannot_work_are_refused);
}
