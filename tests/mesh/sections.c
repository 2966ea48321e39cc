/* What a surveyed section holds and conveys, against values worked by hand. */
#include "support/channels.h"

typedef struct {
    double station, elevation, manning;
    uint8_t floodplain;
} point;

#define P(station, elevation)                                                                      \
    { station, elevation, 0, 0 }

/* Two surveys 100 m apart, and one cell halfway between them. */
static model between(const point *first, const point *second, size_t count, const char *law) {
    enum { MOST = 32 };
    double chainage[MOST], station[MOST], elevation[MOST], manning[MOST];
    uint8_t floodplain[MOST];
    for (size_t k = 0; k < 2 * count; k++) {
        const point p = k < count ? first[k] : second[k - count];
        chainage[k] = k < count ? 0 : 100;
        station[k] = p.station;
        elevation[k] = p.elevation;
        manning[k] = p.manning > 0 ? p.manning : 0.03;
        floodplain[k] = p.floodplain;
    }
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_sections(chainage, station, elevation, manning, floodplain, 2 * count, law,
                                NULL, 1, &mesh));
    return make_river(mesh, 0, 0);
}

#define PRISM(points, law) between(points, points, LENGTH(points), law)

static double at_depth(const model *m, const char *quantity, double depth) {
    double value = NAN;
    OK(swe_mesh_get_section(swe_state_mesh(m->state), 0, depth, quantity, &value));
    return value;
}

static double carried(double area, double perimeter) {
    return area * pow(area / perimeter, 2.0 / 3);
}

START_TEST(an_island_parts_the_water_until_it_is_covered) {
    const point points[] = {P(0, 4), P(4, 0), P(6, 2), P(7, 1), P(10, 4)};
    model m = PRISM(points, "divided");
    ck_assert_double_eq_tol(at_depth(&m, "area", 0.5), 0.25, 1e-12);
    ck_assert_double_eq_tol(at_depth(&m, "area", 1.5), 2.25 + 0.25, 1e-12);
    ck_assert_double_eq_tol(at_depth(&m, "width", 1.5), 3 + 1, 1e-12);
    ck_assert_double_eq_tol(at_depth(&m, "area", 3), 5 + 7, 1e-12);
    ck_assert_double_eq_tol(at_depth(&m, "conveyance", 3), carried(12, 8 * sqrt(2)), 1e-10);
}
END_TEST

START_TEST(surveyed_walls_have_friction_upright_or_leaning_and_none_above_their_tops) {
    const double lean = 1e-3 * _i, within = _i ? 1e-3 : 1e-12;
    const point points[] = {P(-lean, 9), P(0, 0), P(4, 0), P(4, 2), P(5, 2), P(5 + lean, 9)};
    model m = PRISM(points, "divided");
    ck_assert_double_eq_tol(at_depth(&m, "conveyance", 1) / carried(4, 4 + 2), 1, within);
    ck_assert_double_eq_tol(at_depth(&m, "conveyance", 5) / carried(23, 5 + 10), 1, within);
    ck_assert_double_eq_tol(at_depth(&m, "conveyance", 12) / carried(58, 5 + 18), 1, within);
}
END_TEST

static swe_status create_flume(double lean, double left, double bed, double right,
                               swe_mesh **mesh) {
    return swe_mesh_create_sections(
        (double[]){0, 0, 0, 0, 9, 9, 9, 9}, (double[]){-lean, 0, 4, 4, -lean, 0, 4, 4},
        (double[]){3, 0, 0, 3, 3, 0, 0, 3}, (double[]){left, bed, right, 0, left, bed, right, 0},
        NULL, 8, "divided", NULL, 1, mesh);
}

START_TEST(a_manning_value_of_zero_makes_a_wall_artificial_and_nothing_else) {
    swe_mesh *mesh = NULL;
    REFUSED(create_flume(0, 0.02, 0, 0.02, &mesh), SWE_INVALID, "point 2 (station 0) needs");
    REFUSED(create_flume(4, 0, 0.02, 0.02, &mesh), SWE_INVALID, "only a wall");
    REFUSED(swe_mesh_create_sections((double[]){0, 0, 0, 9, 9, 9}, (double[]){0, 1, 2, 0, 1, 2},
                                     (double[]){3, 0, 3, 3, 0, 3}, (double[6]){0}, NULL, 6,
                                     "divided", NULL, 1, &mesh),
            SWE_INVALID, "only artificial walls");
    OK(create_flume(1e-3 * _i, 0, 0.02, 0.02, &mesh));
    model m = make_river(mesh, 0, 0);
    ck_assert_double_eq(field(&m, "roughness")[0], 0.02);
    ck_assert_double_eq_tol(at_depth(&m, "conveyance", 2) / carried(8, 4 + 2), 1, 1e-3);
}
END_TEST

START_TEST(a_wall_of_100_m_does_not_spoil_a_trickle) {
    const point points[] = {P(0, 900), P(0, 801), P(3, 800), P(5, 801), P(5, 900)};
    model m = PRISM(points, "divided");
    const double h = pow(10, -_i), area = 2.5 * h * h;
    ck_assert_double_eq_tol(at_depth(&m, "area", h) / area, 1, 1e-12);
    ck_assert_double_eq_tol(at_depth(&m, "conveyance", h) / carried(area, (sqrt(10) + sqrt(5)) * h),
                            1, 1e-10);
    set_water(&m, "area", area);
    ck_assert_double_eq_tol(field(&m, "depth")[0] / h, 1, 1e-12);
}
END_TEST

START_TEST(roughness_across_a_channel_is_weighted_by_its_perimeter) {
    const point points[] = {{0, 0, 0.02, 0}, {6, 0, 0.05, 0}, {10, 0, 0.05, 0}};
    model m = PRISM(points, "divided");
    const double n = pow(0.6 * pow(0.02, 1.5) + 0.4 * pow(0.05, 1.5), 2.0 / 3);
    ck_assert_double_eq_tol(at_depth(&m, "conveyance", 2) / field(&m, "roughness")[0],
                            carried(20, 10) / n, 1e-7);
}
END_TEST

/* A channel 10 m wide and `bank` deep, between flat floodplains. */
#define COMPOUND(left, right, bank)                                                                \
    {                                                                                              \
        {0, 9, 0.06, 1}, {0, bank, 0.06, 1}, {left, bank, 0.03, 0}, {left, 0, 0.03, 0},            \
            {(left) + 10, 0, 0.03, 0}, {(left) + 10, bank, 0.06, 1},                               \
            {(left) + 10 + (right), bank, 0.06, 1}, {                                              \
            (left) + 10 + (right), 9, 0.06, 1                                                      \
        }                                                                                          \
    }

START_TEST(a_blend_keeps_one_channel_and_one_bank) {
    const point shallow_left[] = COMPOUND(10, 80, 1), deep_right[] = COMPOUND(80, 10, 2);
    model m = between(shallow_left, deep_right, 8, "divided");
    ck_assert_double_eq_tol(at_depth(&m, "width", 0.01), 10, 1e-9);
    ck_assert_double_eq_tol(at_depth(&m, "width", 1.49), 10, 1e-9);
    ck_assert_double_eq_tol(at_depth(&m, "width", 1.51), 100, 1e-9);
}
END_TEST

START_TEST(conveyance_is_summed_or_follows_debords_law) {
    const point points[] = COMPOUND(30, 60, 2);
    model divided = PRISM(points, "divided"), debord = PRISM(points, "debord");
    const double over = _i ? 1.5 : 0.3, channel = 10 * (2 + over), plains = 90 * over;
    const double own = carried(channel, 14) / 0.03,
                 speed = (carried(30 * over, 30 + over) + carried(60 * over, 60 + over)) / plains /
                         0.06;
    const double radius = plains / (90 + 2 * over);
    const double deep = 0.9 * pow(0.5, 1.0 / 6), r = radius / (channel / 14);
    const double a = r > 0.3 ? deep : (1 - deep) / 2 * cos(PI * r / 0.3) + (1 + deep) / 2;
    const double by_debord = a * own + sqrt(plains * plains + channel * plains * (1 - a * a)) *
                                           pow(radius, 2.0 / 3) / 0.06;
    ck_assert((r > 0.3) == _i);
    ck_assert_double_eq_tol(
        at_depth(&divided, "conveyance", 2 + over) / 0.03 / (own + plains * speed), 1, 1e-3);
    ck_assert_double_eq_tol(at_depth(&debord, "conveyance", 2 + over) / 0.03 / by_debord, 1, 1e-3);
}
END_TEST

START_TEST(conveyance_never_falls_as_the_level_rises_over_the_banks) {
    point points[] = COMPOUND(300, 600, 2);
    for (size_t k = 0; _i == 2 && k < LENGTH(points); k++) points[k].floodplain = 0;
    model m = PRISM(points, _i == 1 ? "debord" : "divided");
    double last = 0;
    for (int k = 1; k < 4000; k++) {
        const double conveyance = at_depth(&m, "conveyance", 1e-3 * k);
        if (conveyance < last * (1 - 1e-12)) ck_abort_msg("it falls at a depth of %d mm", k);
        last = conveyance;
    }
    ck_assert_double_gt(last, 10 * at_depth(&m, "conveyance", 2));
}
END_TEST

START_TEST(water_above_the_ends_is_held_by_walls_and_reported) {
    const point points[] = {P(0, 12), P(2, 10), P(5, 13)};
    model m = PRISM(points, "divided");
    double top = NAN;
    OK(swe_mesh_get(swe_state_mesh(m.state), "top", &top, 1));
    ck_assert_double_eq(top, 12);
    ck_assert_double_eq_tol(at_depth(&m, "area", 50), 8.5 + 5 * 47, 1e-9);
    set_water(&m, "level", 11.9);
    take_steps(&m, 1);
    ck_assert_double_eq(total(&m, "overtopped_cells"), 0);
    set_water(&m, "level", 12.1);
    take_steps(&m, 1);
    ck_assert_double_eq(total(&m, "overtopped_cells"), 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, an_island_parts_the_water_until_it_is_covered);
    tcase_add_loop_test(
        tests, surveyed_walls_have_friction_upright_or_leaning_and_none_above_their_tops, 0, 2);
    tcase_add_loop_test(tests, a_manning_value_of_zero_makes_a_wall_artificial_and_nothing_else, 0,
                        2);
    tcase_add_loop_test(tests, a_wall_of_100_m_does_not_spoil_a_trickle, 0, 5);
    tcase_add_test(tests, roughness_across_a_channel_is_weighted_by_its_perimeter);
    tcase_add_test(tests, a_blend_keeps_one_channel_and_one_bank);
    tcase_add_loop_test(tests, conveyance_is_summed_or_follows_debords_law, 0, 2);
    tcase_add_loop_test(tests, conveyance_never_falls_as_the_level_rises_over_the_banks, 0, 3);
    tcase_add_test(tests, water_above_the_ends_is_held_by_walls_and_reported);
}
