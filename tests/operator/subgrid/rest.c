/* Water on sub-grid cells stays at rest, comes to rest, and keeps its volume. */
#include "coarse.h"

static const double sizes[] = {1, 1.5, 2, 3.3, 4, 8};
static double datum;

/* Islands, holes and ground as rough as the water is deep. */
static double rough(double x, double y) {
    return noise(y, x) < 0.02 ? NAN : datum + hills(x / 2, y / 2) + 0.5 * noise(x, y);
}
static double lake(double x, double y) { return datum + 0.4 + zero(x, y); }

START_TEST(a_lake_stays_at_rest) {
    datum = _i % 2 ? 3000 : 0;
    const model m = coarse_model(
        (plan){.columns = 61, .rows = 43, .dx = 1, .bed = rough, .level = lake}, sizes[_i / 2]);
    const double *start = field(&m, "depth");
    take_steps(&m, 200);
    ck_assert_double_lt(largest(field(&m, "discharge"), m.cells), 1e-10);
    ck_assert_double_lt(largest_difference(field(&m, "depth"), start, m.cells), 1e-10);
}
END_TEST

static double slope(double x, double y) { return rough(x, y) - 0.05 * x; }
static double reservoir(double x, double y) { return x < 16 ? 4 : -9 + zero(x, y); }

/* No wave is faster than a front that falls from the reservoir to the lowest ground. */
START_TEST(a_flood_over_rough_ground_keeps_its_volume_and_the_full_step) {
    datum = 0;
    const double k = sizes[_i], duration = 60, fall = 4 + 1 + 0.05 * 64;
    const model m = coarse_model(
        (plan){.columns = 64, .rows = 40, .dx = 1, .bed = slope, .level = reservoir}, k);
    OK(swe_stepper_advance(m.stepper, duration));
    expect_sound(&m);
    ck_assert_double_eq(total(&m, "retries"), 0);
    ck_assert_double_lt(total(&m, "steps"), duration * 2 * sqrt(G * fall) / (0.9 * k));
}
END_TEST

static double rubble(double x, double y) { return 2 * noise(x, y) - 0.02 * x; }

/* Rubble has banks and hollows everywhere. Without friction only the scheme can take energy away,
 * and it must give none. */
START_TEST(a_flood_over_rubble_comes_to_rest) {
    const model m = coarse_model(
        (plan){.columns = 64, .rows = 32, .dx = 1, .bed = rubble, .level = reservoir}, sizes[_i]);
    OK(swe_stepper_advance(m.stepper, 10));
    const double flood = largest(field(&m, "discharge"), m.cells);
    OK(swe_stepper_advance(m.stepper, 600));
    ck_assert_double_lt(largest(field(&m, "discharge"), m.cells), 0.02 * flood);
}
END_TEST

/* A pit that lies across the face between two cells, and is a small part of each. */
static double pit_length;
static double pit(double x, double y) {
    return fabs(x - 16) < pit_length && y > 6 && y < 9 ? 0 : 5;
}
static double tilted(double x, double y) { return x < 16 ? 2.1 : 1.9 + zero(x, y); }

START_TEST(a_pond_between_two_cells_settles) {
    pit_length = _i;
    const model m =
        coarse_model((plan){.columns = 32, .rows = 16, .dx = 1, .bed = pit, .level = tilted}, 16);
    take_steps(&m, 200);
    for (size_t cell = 0; cell < 2; cell++)
        ck_assert_double_eq_tol(field(&m, "level")[cell], 2, 1e-6);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_lake_stays_at_rest, 0, 2 * LENGTH(sizes));
    tcase_add_loop_test(tests, a_flood_over_rough_ground_keeps_its_volume_and_the_full_step, 0,
                        LENGTH(sizes));
    tcase_add_loop_test(tests, a_flood_over_rubble_comes_to_rest, 2, LENGTH(sizes));
    tcase_add_loop_test(tests, a_pond_between_two_cells_settles, 1, 11);
}
