/* Still water on polygons. */
#include "support/shapes.h"

static double islands(double x, double y) {
    if (noise(x, y) < 0.02) return NAN;
    return 3 * hills(x, y) + (noise(y, x) < 0.1 ? 8 : 0.5 * noise(x + 1, y));
}
static double lake_level(double x, double y) { return 0.7 * one(x, y); }
static double wavy_sides(double x, double y) { return 0.3 * y + sin(0.5 * y) * one(x, y); }

static model make_lake(int shape, surface bed, surface level, double dy) {
    model m = make_model((plan){.columns = 12,
                                .rows = 10,
                                .dx = 1.5,
                                .shape = shape,
                                .eastward_shift = shape == SLIVERS ? NULL : wavy_sides,
                                .bed = bed,
                                .level = level,
                                .dy = dy});
    OK(swe_stepper_set_option(m.stepper, "skip_still_water", 0)); /* or it would prove nothing */
    return m;
}

static void expect_rest(const model *m, int steps, double tolerance) {
    const double *before = field(m, "depth");
    take_steps(m, steps);
    ck_assert_double_le(largest(field(m, "discharge"), m->cells), tolerance);
    ck_assert_double_le(largest_difference(field(m, "depth"), before, m->cells), tolerance);
}

START_TEST(a_lake_with_islands_and_cliffs_stays_at_rest) {
    model m = make_lake(_i, islands, lake_level, 1.5);
    expect_rest(&m, 10000, 1e-11);
}
END_TEST

START_TEST(a_lake_stays_at_rest_against_every_boundary_that_allows_it) {
    model m = make_lake(_i, islands, lake_level, 1.5);
    set_boundary(&m, "west", "level", 0.7);
    set_boundary(&m, "east", "head", 0.7);
    set_boundary(&m, "south", "discharge", 0);
    set_boundary(&m, "north", "weir", 0.7);
    expect_rest(&m, 1000, 1e-11);
}
END_TEST

static double reefs(double x, double y) { return noise(x, y) < 0.3 ? 0.6 : -3; }
static double rippled_level(double x, double y) { return 0.7 + 1e-6 * noise(x + 3, y); }

START_TEST(ripples_on_a_rough_lake_die_away) {
    const surface beds[] = {islands, reefs, hills};
    for (size_t k = 0; k < LENGTH(beds); k++) {
        model m = make_lake(_i, beds[k], rippled_level, 1.5);
        take_steps(&m, 2000);
        ck_assert_double_le(largest(field(&m, "discharge"), m.cells), 1e-6);
    }
}
END_TEST

START_TEST(ripples_die_away_at_a_shore_of_long_cells) {
    model m = make_lake(_i, hills, rippled_level, 0.3);
    take_steps(&m, 1500);
    ck_assert_double_le(largest(field(&m, "discharge"), m.cells), 1e-6);
}
END_TEST

/* What is left is a slow current from side to side. */
START_TEST(ripples_do_not_drain_a_lake_through_open_sides) {
    const surface beds[] = {islands, reefs, hills};
    for (size_t k = 0; k < LENGTH(beds); k++) {
        model m = make_lake(_i, beds[k], rippled_level, 1.5);
        set_sides(&m, "open");
        expect_rest(&m, 1000, 3e-5);
    }
}
END_TEST

void add_tests(TCase *tests) {
    ON_POLYGONS(tests, a_lake_with_islands_and_cliffs_stays_at_rest);
    ON_POLYGONS(tests, a_lake_stays_at_rest_against_every_boundary_that_allows_it);
    ON_POLYGONS(tests, ripples_on_a_rough_lake_die_away);
    ON_POLYGONS(tests, ripples_die_away_at_a_shore_of_long_cells);
    ON_POLYGONS(tests, ripples_do_not_drain_a_lake_through_open_sides);
}
