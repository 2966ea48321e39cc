/* Snapshots that released versions wrote, each after STEPS steps of its run. They are never
 * replaced: a new version of the format adds a folder. */
#include "runs.h"

#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 14 };

static const char *const fields[] = {"depth", "discharge_x", "peak_depth", "start_depth"};
static const char *const totals[] = {"time", "steps", "volume_in", "volume_out"};

/* What release 1.0 had when it wrote each: a weighted sum of each field, the totals, and the count
 * of a gauge's records. */
static const struct {
    const char *name;
    double sums[LENGTH(fields)], totals[LENGTH(totals)];
    size_t records;
} stored[] = {
    {"raster",
     {359.626085748, -53.6857581285, 376.194789244, 357.629604007},
     {1.1676056338, 14, 0.443959037261, 0.344185968511},
     5},
    {"polygons",
     {512.647101714, -39.692776548, 523.794594572, 513.494970602},
     {0.462871630569, 14, 0.0821673000733, 0.189047313623},
     2},
    {"river-bdf",
     {153.318815612, 54.558383611, 154.018675976, 153.0845},
     {0.875845402579, 14, 3.63269171719, 0.0221179367576},
     4},
    {"river-frozen",
     {152.966059557, 317.981660633, 157.6954996, 153.0845},
     {6.98178947368, 14, 55.4420950038, 0.127949033217},
     28},
    {"delta-refined",
     {503.416968398, 377.261793178, 515.196333181, 510.6155},
     {6.06976054249, 14, 46.8024520853, 26.5606562187},
     25},
};

static const char *path_of(const char *name) {
    static char path[4096];
    const char *folder = getenv("SWE_STORED");
    (void)snprintf(path, sizeof path, "%s/version_1/%s.swe", folder ? folder : ".", name);
    return path;
}

static void expect_as_stored(const model *m, int which) {
    for (size_t k = 0; k < LENGTH(fields); k++) {
        const double *values = field(m, fields[k]);
        double sum = 0;
        for (size_t cell = 0; cell < m->cells; cell++) sum += (double)(1 + cell % 7) * values[cell];
        ck_assert_double_eq_tol(sum, stored[which].sums[k], 1e-7);
    }
    for (size_t k = 0; k < LENGTH(totals); k++)
        ck_assert_double_eq_tol(total(m, totals[k]), stored[which].totals[k], 1e-7);
    size_t records = 0;
    OK(swe_stepper_get_gauge(m->stepper, "near", "time", NULL, 0, &records));
    ck_assert_uint_eq(records, stored[which].records);
}

/* The snapshots name the bed treatment that was then the default. */
START_TEST(a_snapshot_of_version_1_opens_whole) {
    const char *path = path_of(stored[_i].name);
    const model resumed = make_run_on_bed(stored[_i].name, "subcell");
    swe_stepper *stepper = NULL;
    OK(swe_stepper_load(path, swe_state_mesh(resumed.state), &stepper));
    OK(swe_stepper_resume(resumed.stepper, path));
    const model loaded = model_of(&resumed, stepper);
    expect_as_stored(&loaded, _i);
    go_on(&loaded, STEPS);
    go_on(&resumed, STEPS);
    expect_same_run(&loaded, &resumed);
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
