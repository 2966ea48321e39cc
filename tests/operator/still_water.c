/* A raster's sweep passes over water at rest, and that changes nothing but roundings. */
#include "support/model.h"

static double islands(double x, double y) {
    return noise(x, y) < 0.01 ? NAN : 3 * hills(x, y) - 1 + 0.3 * noise(y, x);
}

/* The hump lies across the seam of two strips. */
static double hump(double x, double y) { return 1.1 + (hypot(x - 275, y - 17) < 6); }

static model make_lake(surface bed, double skips, double threads) {
    model m = make_model(
        (plan){.columns = 531, .rows = 43, .dx = 1, .bed = bed, .level = hump, .roughness = 0.02});
    OK(swe_stepper_set_option(m.stepper, "skip_still_water", skips));
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    return m;
}

static void expect_alike(const model *a, const model *b) {
    const char *fields[] = {"depth", "discharge_x", "discharge_y", "peak_depth"};
    for (size_t k = 0; k < LENGTH(fields); k++)
        ck_assert_double_le(largest_difference(field(a, fields[k]), field(b, fields[k]), a->cells),
                            1e-10);
    expect_sound(a);
}

START_TEST(most_of_a_lake_is_spared_and_on_a_flat_bed_no_bit_changes) {
    model spared = make_lake(_i ? islands : zero, 1, 1),
          swept = make_lake(_i ? islands : zero, 0, 1);
    OK(swe_stepper_advance(spared.stepper, 4));
    OK(swe_stepper_advance(swept.stepper, 4));
    if (_i) expect_alike(&spared, &swept);
    else expect_same_bits(&spared, &swept);
    ck_assert_double_lt(total(&spared, "face_fluxes"), 0.2 * total(&swept, "face_fluxes"));
}
END_TEST

static void disturb(const model *m, int how) {
    double *level = field(m, "level");
    switch (how) {
    case 0: OK(swe_stepper_set_field(m->stepper, "rain", (double[]){0.01}, 1)); break;
    case 1: OK(swe_stepper_set_field(m->stepper, "infiltration", (double[]){0.01}, 1)); break;
    case 2: set_boundary(m, "east", "weir", 0.5); break;
    case 3: set_boundary(m, "west", "level", 1.5); break;
    case 4:
        OK(swe_stepper_add_inflow(m->stepper, "pump", (size_t[]){531 * 20 + 40}, 1));
        OK(swe_stepper_set_inflow(m->stepper, "pump", -1));
        break;
    default: level[531 * 20 + 40] += 1e-6; OK(swe_state_set(m->state, "level", level, m->cells));
    }
}

START_TEST(whatever_disturbs_still_water_wakes_it) {
    model spared = make_lake(zero, 1, 1), swept = make_lake(zero, 0, 1);
    for (model *m = &spared; m; m = m == &spared ? &swept : NULL) {
        take_steps(m, 5);
        disturb(m, _i);
        take_steps(m, 10);
    }
    expect_same_bits(&spared, &swept);
}
END_TEST

/* Setting gravity again makes the stepper forget what it knew of its water. */
START_TEST(what_is_skipped_depends_on_the_water_alone) {
    model steady = make_lake(islands, 1, 1), forgetful = make_lake(islands, 1, 3);
    for (int step = 0; step < 40; step++) {
        take_steps(&steady, 1);
        if (step % 3) OK(swe_stepper_set_option(forgetful.stepper, "gravity", G));
        take_steps(&forgetful, 1);
    }
    expect_same_bits(&steady, &forgetful);
    ck_assert_double_eq(total(&steady, "face_fluxes"), total(&forgetful, "face_fluxes"));
}
END_TEST

static double far_trench(double x, double y) { return x > 400 ? -1000 : zero(x, y); }

START_TEST(water_that_sleeps_still_bounds_the_step) {
    model m = make_lake(far_trench, 1, 1);
    take_steps(&m, 20);
    const double before = total(&m, "time");
    take_steps(&m, 1);
    ck_assert_double_eq_tol(total(&m, "time") - before, 0.9 / (2 * sqrt(G * 1001.1)), 1e-9);
    REFUSED(swe_stepper_set_option(m.stepper, "skip_still_water", 2), SWE_INVALID, "0 or 1");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, most_of_a_lake_is_spared_and_on_a_flat_bed_no_bit_changes, 0, 2);
    tcase_add_loop_test(tests, whatever_disturbs_still_water_wakes_it, 0, 6);
    tcase_add_test(tests, what_is_skipped_depends_on_the_water_alone);
    tcase_add_test(tests, water_that_sleeps_still_bounds_the_step);
}
