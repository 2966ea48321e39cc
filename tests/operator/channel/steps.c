/* Steps in a channel's bed that are large beside the depth: roads, levees and hollows. */
#include "support/channels.h"

enum { CELLS = 24 };

static swe_mesh *with_bed(const double *bed, double dx, double width, double side_slope) {
    swe_mesh *flat = make_canal((canal){CELLS * dx, 0, 0, width, side_slope, CELLS}), *mesh = NULL;
    OK(swe_mesh_copy_with_bed(flat, bed, CELLS, &mesh));
    swe_mesh_release(flat);
    return mesh;
}

/* What a lake at `head` sends over the bed, which must be steady. */
static double overflow(swe_mesh *mesh, double roughness, double head, double tailwater) {
    model m = make_river(mesh, roughness, 0);
    double *level = make_array(CELLS);
    for (size_t k = 0; k < CELLS; k++) level[k] = k < 11 ? head : tailwater;
    OK(swe_state_set(m.state, "level", level, CELLS));
    set_boundary(&m, "upstream", "head", head);
    set_boundary(&m, "downstream", "level", tailwater);
    OK(swe_stepper_advance(m.stepper, 400 * m.size[0]));
    const double flow = mean_outflow(&m, "boundary downstream", 20 * m.size[0]);
    ck_assert_double_eq_tol(field(&m, "discharge")[3] / flow, 1, 0.02);
    return flow;
}

static swe_mesh *make_road(int cells, double width, double side_slope) {
    double bed[CELLS] = {0};
    for (int k = 0; k < cells; k++) bed[10 + k] = 2;
    return with_bed(bed, 5, width, side_slope);
}

/* The coefficients q / H^1.5 are the backwater curve's, from critical depth at the far edge.
 * Drowned to 0.9 of its head, a road without friction would pass 0.9 √(0.2 g) = 1.26 at the
 * tailwater's depth, and no road can pass over 1.705. */
START_TEST(a_road_is_a_broad_crested_weir) {
    static const double coefficients[] = {1.61, 1.55, 1.49, 1.45};
    const double free = overflow(make_road(_i + 1, 0, 0), 0.02, 2.5, -1) / pow(0.5, 1.5);
    ck_assert_double_eq_tol(free / coefficients[_i], 1, 0.1);
    const double drowned = overflow(make_road(_i + 1, 0, 0), 0.02, 2.5, 2.45) / pow(0.5, 1.5);
    ck_assert_double_eq_tol(drowned, 1.4, 0.3);
}
END_TEST

START_TEST(a_sill_in_a_trapezoid_or_a_v_passes_its_critical_flow) {
    const double width = _i ? 0 : 2;
    double most = 0;
    for (int k = 1; k < 500; k++) {
        const double h = 1e-3 * k;
        most = fmax(most, (width + 2 * h) * h * sqrt(2 * G * (0.5 - h)));
    }
    ck_assert_double_eq_tol(overflow(make_road(4, width, 2), 0.001, 2.5, -1) / most, 1, 0.05);
}
END_TEST

START_TEST(levees_of_any_batter_and_offset_are_weirs) {
    enum { LEVEES = 30 };
    int close = 0;
    for (int k = 0; k < LEVEES; k++) {
        const double dx = 2 + 8 * noise(k, 1), head = 0.2 + 0.6 * noise(k, 2),
                     top = 1 + 2 * noise(k, 3);
        const double run = top * (0.5 + 3.5 * noise(k, 4)), from = (10 + noise(k, 5)) * dx,
                     to = from + (1 + 2 * noise(k, 6)) * dx;
        swe_mesh *mesh = NULL;
        OK(swe_mesh_create_channel((double[]){0, from - run, from, to, to + run, CELLS * dx},
                                   (double[]){0, 0, top, top, 0, 0}, NULL, NULL, 6, NULL, CELLS,
                                   &mesh));
        const double coefficient = overflow(mesh, 0.02, top + head, -1) / pow(head, 1.5);
        ck_assert_double_eq_tol(coefficient, 1.6, 0.4);
        close += coefficient > 1.35 && coefficient < 1.75;
    }
    ck_assert_int_ge(close, 9 * LEVEES / 10);
}
END_TEST

START_TEST(a_hollow_carries_the_discharge_that_passes_through_it) {
    const double slope = _i % 2 ? 0.002 : 0.02;
    double bed[CELLS];
    for (size_t k = 0; k < CELLS; k++) bed[k] = -slope * 10 * (double)k - (k == 12);
    model m = make_river(with_bed(bed, 10, _i < 2 ? 0 : 1, _i < 2 ? 0 : 2), 0.03, 0);
    set_boundary(&m, "upstream", "discharge", 0.05);
    set_boundary(&m, "downstream", "normal-depth", slope);
    OK(swe_stepper_advance(m.stepper, 9000));
    ck_assert_double_eq_tol(field(&m, "discharge_x")[12] / 0.05, 1, 0.05);
}
END_TEST

/* Twice that above rest at a level of 1 m. */
static double energy_of(const model *m) {
    const double *depth = field(m, "depth"), *level = field(m, "level"), *area = field(m, "area"),
                 *speed = field(m, "speed");
    double energy = 0;
    for (size_t k = 0; k < m->cells; k++) {
        double width = 0;
        OK(swe_mesh_get_section(swe_state_mesh(m->state), k, depth[k], "width", &width));
        if (depth[k] > 0.01)
            energy += G * width * pow(level[k] - 1, 2) + area[k] * speed[k] * speed[k];
    }
    return energy;
}

START_TEST(a_rough_basin_without_friction_gains_no_energy) {
    double x[CELLS], bed[CELLS], width[CELLS], side_slope[CELLS], level[CELLS];
    for (size_t k = 0; k < CELLS; k++) {
        x[k] = 5.0 * (double)k;
        bed[k] = (_i % 3 + 1) * 0.45 * noise(x[k], _i);
        width[k] = 1 + 5 * noise(x[k] + 1, _i);
        side_slope[k] = 2 * noise(x[k] + 2, _i);
        level[k] = 1 + 1e-3 * (2 * noise(x[k] + 3, _i) - 1);
    }
    swe_mesh *mesh = NULL;
    if (_i % 2) mesh = with_bed(bed, 5, 0, 0);
    else OK(swe_mesh_create_channel(x, bed, width, side_slope, CELLS, NULL, CELLS, &mesh));
    model m = make_river(mesh, 0, 0);
    OK(swe_state_set(m.state, "level", level, CELLS));
    const double start = energy_of(&m);
    for (int k = 0; k < 20; k++) {
        take_steps(&m, 1000);
        ck_assert_double_lt(energy_of(&m), start);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_road_is_a_broad_crested_weir, 0, 4);
    tcase_add_loop_test(tests, a_sill_in_a_trapezoid_or_a_v_passes_its_critical_flow, 0, 2);
    tcase_add_test(tests, levees_of_any_batter_and_offset_are_weirs);
    tcase_add_loop_test(tests, a_hollow_carries_the_discharge_that_passes_through_it, 0, 4);
    tcase_add_loop_test(tests, a_rough_basin_without_friction_gains_no_energy, 0, 12);
}
