/* The boundaries' laws on polygons. */
#include "support/shapes.h"

static double slant(double x, double y) { return 0.75 * y * one(x, y); }

/* Still water of depth H spills over the edge at the critical q = √(g (2H/3)³). */
START_TEST(each_boundary_floods_dry_land_through_a_slanting_side) {
    const char *types[] = {"level", "depth", "head", "discharge", "state"};
    const double critical = sqrt(G * 8 / 27), flows[] = {critical, critical, critical, 0.1, 4};
    for (size_t k = 0; k < LENGTH(types); k++) {
        model m = make_model(
            (plan){.columns = 30, .rows = 8, .dx = 1, .shape = _i, .eastward_shift = slant});
        OK(swe_stepper_set_boundary(m.stepper, "west", types[k], (double[]){1, 5, 0},
                                    k < 4 ? 1 : 3));
        OK(swe_stepper_step(m.stepper, 1000));
        ck_assert_double_le(swe_state_time(m.state), 0.5);
        OK(swe_stepper_advance(m.stepper, 0.5));
        /* The side is 10 m long. Where the flow meets a wall, it backs up to the corner. */
        ck_assert_double_eq_tol(total(&m, "volume_end") / (10 * 0.5 * flows[k]), 1, 0.1);
        expect_sound(&m);
    }
}
END_TEST

START_TEST(a_level_floods_a_ring_from_its_curved_side_at_critical_flow) {
    enum { SECTORS = 48 };
    plan p = {0};
    OK(swe_mesh_create_polar(0, 0, 20, 40, 40, SECTORS, &p.mesh));
    model m = make_model(p);
    set_boundary(&m, "inner", "level", 1);
    OK(swe_stepper_advance(m.stepper, 2));
    const double perimeter = SECTORS * 40 * sin(PI / SECTORS);
    ck_assert_double_eq_tol(total(&m, "volume_end") / (2 * perimeter * sqrt(G * 8 / 27)), 1, 0.005);
}
END_TEST

START_TEST(no_step_jumps_over_a_hydrograph_at_a_part_of_a_side) {
    model m =
        make_model((plan){.columns = 15, .rows = 6, .dx = 20, .shape = _i, .roughness = 0.03});
    const double times[] = {1000, 1030, 1060}, flows[] = {0, 10, 0};
    OK(swe_stepper_add_boundary(m.stepper, "breach", "south", 100, 160));
    OK(swe_stepper_set_boundary_series(m.stepper, "breach", "discharge", times, flows, 3));
    OK(swe_stepper_advance(m.stepper, 1000));
    take_steps(&m, 1);
    const double *depth = field(&m, "depth");
    for (size_t k = 0; k < m.cells; k++)
        if (depth[k] > 0) ck_assert(m.y[k] < 40 && fabs(m.x[k] - 130) < 45);
    OK(swe_stepper_advance(m.stepper, 3000));
    ck_assert_double_eq_tol(volume_in(&m, "boundary breach"), 300, 1e-10);
    ck_assert_double_eq_tol(total(&m, "volume_end"), 300, 1e-10);
}
END_TEST

static double ripple(double x, double y) { return 0.02 * exp(-pow(x - 50, 2) / 50) * one(x, y); }
static double flat_sea(double x, double y) { return -2 * one(x, y); }
static double deepening(double x, double y) { return -2 - 0.01 * fabs(x - 50) * one(x, y); }
static double shoaling(double x, double y) { return -3 + 0.01 * fabs(x - 50) * one(x, y); }

START_TEST(waves_leave_through_open_sides) {
    const surface beds[] = {flat_sea, deepening, shoaling};
    for (size_t k = 0; k < LENGTH(beds); k++) {
        model m = make_model((plan){.columns = 50,
                                    .rows = 4,
                                    .dx = 2,
                                    .shape = _i,
                                    .eastward_shift = k ? NULL : slant,
                                    .bed = beds[k],
                                    .level = ripple,
                                    .roughness = 0.01});
        OK(swe_stepper_set_boundary(m.stepper, "west", "open", NULL, 0));
        OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
        OK(swe_stepper_advance(m.stepper, 50));
        ck_assert_double_le(largest(field(&m, "level"), m.cells), 1e-3);
        expect_sound(&m);
    }
}
END_TEST

static double basin(double x, double y) { return 0.1 * hypot(x - 20, y - 20) + 0.3 * hills(x, y); }

START_TEST(an_open_side_above_a_basin_lets_no_water_in) {
    model m = make_model(
        (plan){.columns = 10, .rows = 10, .dx = 4, .shape = _i, .bed = basin, .roughness = 0.03});
    set_sides(&m, "open");
    OK(swe_stepper_set_field(m.stepper, "rain", (double[]){1e-3}, 1));
    OK(swe_stepper_advance(m.stepper, 150));
    ck_assert_double_eq_tol(total(&m, "volume_in"), 240, 1e-9);
    expect_sound(&m);
}
END_TEST

/* H = (q / (2/3 C_d √(2g)))^(2/3), over a crest of 5 m. */
START_TEST(a_slanting_weir_holds_water_to_its_crest_and_then_passes_its_law) {
    model m = make_model((plan){
        .columns = 6, .rows = 2, .dx = 2, .shape = _i, .eastward_shift = slant, .depth = one});
    OK(swe_stepper_set_boundary(m.stepper, "east", "weir", (double[]){2, 0.7}, 2));
    set_boundary(&m, "west", "discharge", 1);
    OK(swe_stepper_advance(m.stepper, 30));
    ck_assert_double_eq(total(&m, "volume_out"), 0);
    OK(swe_stepper_advance(m.stepper, 200));
    ck_assert_double_eq_tol(field(&m, "level")[m.cells / 4],
                            2 + pow(0.2 / (0.7 * 2 / 3 * sqrt(2 * G)), 2.0 / 3), 2e-3);
}
END_TEST

START_TEST(a_head_drives_bernoullis_flow) {
    model m = make_model((plan){.columns = 2, .rows = 6, .dx = 2, .shape = _i, .depth = one});
    set_boundary(&m, "north", "head", 1.1);
    set_boundary(&m, "south", "level", 1);
    OK(swe_stepper_advance(m.stepper, 200));
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary south", 1), 4 * sqrt(2 * G * 0.1), 1e-3);
}
END_TEST

START_TEST(a_state_brings_both_its_velocities) {
    model m = make_model((plan){.columns = 8, .rows = 8, .dx = 1, .shape = _i});
    set_sides(&m, "open");
    OK(swe_stepper_set_boundary(m.stepper, "west", "state", (double[]){0.5, 8, 5}, 3));
    OK(swe_stepper_set_boundary(m.stepper, "south", "state", (double[]){0.5, 8, 5}, 3));
    OK(swe_stepper_advance(m.stepper, 12));
    ck_assert_double_eq_tol(mean_error(&m, "velocity_x", zero), 8, 1e-6);
    ck_assert_double_eq_tol(mean_error(&m, "velocity_y", zero), 5, 1e-6);
    expect_sound(&m);
}
END_TEST

START_TEST(polygons_have_no_opposite_sides_to_join) {
    model m = make_model((plan){.columns = 3, .rows = 3, .dx = 1, .shape = REGULAR_TRIANGLES});
    set_sides(&m, "periodic");
    REFUSED(swe_stepper_prepare(m.stepper), SWE_UNSUPPORTED, "periodic");
}
END_TEST

void add_tests(TCase *tests) {
    ON_POLYGONS(tests, each_boundary_floods_dry_land_through_a_slanting_side);
    tcase_add_test(tests, a_level_floods_a_ring_from_its_curved_side_at_critical_flow);
    ON_POLYGONS(tests, no_step_jumps_over_a_hydrograph_at_a_part_of_a_side);
    ON_POLYGONS(tests, waves_leave_through_open_sides);
    ON_POLYGONS(tests, an_open_side_above_a_basin_lets_no_water_in);
    ON_POLYGONS(tests, a_slanting_weir_holds_water_to_its_crest_and_then_passes_its_law);
    ON_POLYGONS(tests, a_head_drives_bernoullis_flow);
    ON_POLYGONS(tests, a_state_brings_both_its_velocities);
    tcase_add_test(tests, polygons_have_no_opposite_sides_to_join);
}
