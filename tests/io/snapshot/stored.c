/* Snapshots that released versions wrote, each after STEPS steps of its run. They are never
 * replaced: a new version of the format adds a folder. */
#include "runs.h"

#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 14 };

static const char *const stored[] = {"raster", "polygons", "river-bdf", "river-frozen",
                                     "delta-refined"};

static const char *path_of(const char *name) {
    static char path[4096];
    const char *folder = getenv("SWE_STORED");
    (void)snprintf(path, sizeof path, "%s/version_1/%s.swe", folder ? folder : ".", name);
    return path;
}

/* Far less than what any step changes, and more than the roundings of another platform. */
static void expect_alike(const model *a, const model *b) {
    static const char *const fields[] = {"depth", "discharge_x", "peak_depth", "start_depth"};
    for (size_t k = 0; k < LENGTH(fields); k++)
        ck_assert_double_le(largest_difference(field(a, fields[k]), field(b, fields[k]), a->cells),
                            1e-6);
    static const char *const totals[] = {"time", "steps", "volume_in", "volume_out"};
    for (size_t k = 0; k < LENGTH(totals); k++)
        ck_assert_double_eq_tol(total(a, totals[k]), total(b, totals[k]), 1e-6);
    size_t records[2];
    for (int k = 0; k < 2; k++)
        OK(swe_stepper_get_gauge((k ? a : b)->stepper, "near", "time", NULL, 0, &records[k]));
    ck_assert_uint_eq(records[0], records[1]);
}

START_TEST(a_snapshot_of_version_1_opens_whole) {
    const model fresh = make_run(stored[_i]), resumed = make_run(stored[_i]);
    swe_stepper *stepper = NULL;
    OK(swe_stepper_load(path_of(stored[_i]), swe_state_mesh(fresh.state), &stepper));
    OK(swe_stepper_resume(resumed.stepper, path_of(stored[_i])));
    const model loaded = model_of(&fresh, stepper);
    go_on(&fresh, STEPS);
    expect_alike(&fresh, &loaded);

    const model *all[] = {&fresh, &loaded, &resumed};
    for (size_t k = 0; k < LENGTH(all); k++) go_on(all[k], STEPS);
    expect_same_run(&loaded, &resumed);
    expect_alike(&fresh, &loaded);
    expect_sound(&loaded);
    swe_stepper_release(stepper);
}
END_TEST

/* Release 1.0 gave the flume's walls no friction, and found 12 m³/s to flow 1.19 m deep. */
START_TEST(a_snapshot_of_version_1_opens_on_a_channel_whose_walls_now_have_friction) {
    swe_mesh *mesh = NULL;
    const double n = 0.014, wall = _i ? 0 : n;
    OK(swe_mesh_create_sections(
        (double[]){0, 0, 0, 0, 1000, 1000, 1000, 1000}, (double[]){0, 0, 4, 4, 0, 0, 4, 4},
        (double[]){4, 1, 1, 4, 3, 0, 0, 3}, (double[]){wall, n, wall, n, wall, n, wall, n}, NULL, 8,
        "divided", NULL, 8, &mesh));
    const model fresh = make_river(mesh, 0, 0);
    swe_stepper *stepper = NULL;
    OK(swe_stepper_load(path_of("flume"), mesh, &stepper));
    const model loaded = model_of(&fresh, stepper);
    ck_assert_double_lt(departure(&loaded, "depth", 1.186), 1e-3);
    OK(swe_stepper_advance(stepper, 9000));
    ck_assert_double_lt(departure(&loaded, "depth", _i ? 1.186 : 1.480), 1e-3);
    swe_stepper_release(stepper);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(
        tests, a_snapshot_of_version_1_opens_on_a_channel_whose_walls_now_have_friction, 0, 2);
    tcase_add_loop_test(tests, a_snapshot_of_version_1_opens_whole, 0, LENGTH(stored));
}
