/* An open side on each kind of mesh: rivers and waves leave, and seas and lakes keep their level.
 */
#include "support/channels.h"
#include "support/shapes.h"

enum { ON_RASTER, ON_TRIANGLES, IN_CHANNEL, KINDS };

/* A strip of `rows` cells between walls, or one metre of a wide channel. */
static model make_strip(int kind, plan p) {
    p.rows = kind == ON_TRIANGLES ? 3 : 1;
    p.shape = kind == ON_TRIANGLES ? JITTERED_TRIANGLES : RASTER_CELLS;
    if (kind == IN_CHANNEL) {
        double *x = make_array(p.columns + 1), *bed = make_array(p.columns + 1);
        for (size_t k = 0; k <= p.columns; k++) bed[k] = p.bed(x[k] = p.dx * (double)k, 0);
        OK(swe_mesh_create_channel(x, bed, NULL, NULL, p.columns + 1, NULL, p.columns, &p.mesh));
    }
    const model m = make_model(p);
    OK(swe_stepper_set_boundary(m.stepper, kind == IN_CHANNEL ? "downstream" : "east", "open", NULL,
                                0));
    return m;
}

static void feed(const model *m, int kind, double dx, const double *times, const double *q,
                 size_t count) {
    double *flows = make_array(count);
    for (size_t k = 0; k < count; k++)
        flows[k] = q[k] * (kind == IN_CHANNEL ? 1 : kind == ON_RASTER ? dx : 3 * dx);
    OK(swe_stepper_set_boundary_series(m->stepper, kind == IN_CHANNEL ? "upstream" : "west",
                                       "discharge", times, flows, count));
}

static void feed_steadily(const model *m, int kind, double dx, double q) {
    feed(m, kind, dx, (double[]){0}, &q, 1);
}

static double at(const model *m, const char *name, double x) { return value_at(m, name, x, 0); }

static double mild(double x, double y) { return -0.002 * x * one(x, y); }
static double with_ridge(double x, double y) { return mild(x, y) + 0.3 * (fabs(x - 555) < 12); }
static double with_pit(double x, double y) { return mild(x, y) - (x > 588); }
static double ends_level(double x, double y) { return mild(fmin(x, 540), y); }
static double ends_rising(double x, double y) { return mild(x, y) + 0.006 * fmax(0, x - 560); }

/* h = (n q / √S)^(3/5) */
static double normal_depth(double q, double slope) { return pow(0.035 * q / sqrt(slope), 0.6); }

START_TEST(a_river_leaves_at_its_normal_depth_whatever_its_last_cells) {
    const surface beds[] = {with_ridge, with_pit, ends_level, ends_rising};
    const model m = make_strip(
        _i % KINDS, (plan){.columns = 60, .dx = 10, .bed = beds[_i / KINDS], .roughness = 0.035});
    feed_steadily(&m, _i % KINDS, 10, 1);
    OK(swe_stepper_advance(m.stepper, 7200));
    ck_assert_double_eq_tol(at(&m, "depth", 155), normal_depth(1, 0.002), 0.04);
}
END_TEST

static double half(double x, double y) { return 0.5 * one(x, y); }

/* Neither the water that it started with nor the flood stays behind. */
START_TEST(a_river_that_was_there_at_the_start_is_no_sea) {
    const int kind = _i % KINDS;
    const model m = make_strip(
        kind, (plan){.columns = 60, .dx = 10, .bed = mild, .depth = half, .roughness = 0.035});
    feed(&m, kind, 10, (double[]){0, 4000, 4100}, (double[]){3, 3, 0.1}, 3);
    OK(swe_stepper_advance(m.stepper, 4000));
    ck_assert_double_eq_tol(at(&m, "depth", 555), normal_depth(3, 0.002), 0.01);
    OK(swe_stepper_advance(m.stepper, 10000));
    ck_assert_double_eq_tol(at(&m, "depth", 555), normal_depth(0.1, 0.002), 0.002);
}
END_TEST

static double gentle(double x, double y) { return -0.0005 * x * one(x, y); }

START_TEST(a_sudden_flood_leaves_as_from_a_longer_river) {
    const int kind = _i % KINDS;
    model both[2];
    for (int k = 0; k < 2; k++) {
        both[k] = make_strip(
            kind, (plan){.columns = k ? 300 : 50, .dx = 20, .bed = gentle, .roughness = 0.03});
        feed(&both[k], kind, 20, (double[]){6000, 6300, 7200, 7800}, (double[]){0.5, 3, 3, 0.5}, 4);
    }
    double worst = 0;
    for (int time = 6000; time < 10000; time += 50) {
        for (int k = 0; k < 2; k++) OK(swe_stepper_advance(both[k].stepper, time));
        worst = fmax(worst, fabs(at(&both[0], "depth", 900) - at(&both[1], "depth", 900)));
    }
    ck_assert_double_le(worst, 0.15);
}
END_TEST

static double gentle_and_rough(double x, double y) { return -0.0003 * x + 0.6 * noise(x, y); }

/* Each row's own fall is lost in its bumps. */
START_TEST(a_river_on_gentle_rough_ground_may_be_opened_as_it_flows) {
    double depth[2];
    for (int k = 0; k < 2; k++) {
        const model m = make_model((plan){
            .columns = 40, .rows = 10, .dx = 20, .bed = gentle_and_rough, .roughness = 0.035});
        set_boundary(&m, "west", "discharge", 80);
        set_boundary(&m, "east", "normal-depth", 0.0003);
        OK(swe_stepper_advance(m.stepper, 10000));
        if (k) OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
        set_boundary(&m, "west", "discharge", _i ? 400 : 20);
        OK(swe_stepper_advance(m.stepper, 40000));
        depth[k] = field(&m, "depth")[5 * 40 + 30];
    }
    ck_assert_double_eq_tol(depth[1] / depth[0], 1, 0.1);
}
END_TEST

static double film(double x, double y) { return 1e-3 * one(x, y); }

START_TEST(a_film_at_the_start_does_not_change_how_a_river_leaves_level_ground) {
    double depth[2];
    for (int k = 0; k < 2; k++) {
        const model m = make_strip(_i, (plan){.columns = 40,
                                              .dx = 20,
                                              .bed = zero,
                                              .depth = k ? film : NULL,
                                              .roughness = 0.035});
        feed_steadily(&m, _i, 20, 2);
        OK(swe_stepper_advance(m.stepper, 10000));
        depth[k] = at(&m, "depth", 700);
    }
    ck_assert_double_eq_tol(depth[1], depth[0], 0.01);
}
END_TEST

static double hill(double x, double y) { return -0.05 * fabs(x - 215) * one(x, y); }

START_TEST(rain_runs_off_the_last_slope_of_a_hill) {
    const model m =
        make_strip(_i, (plan){.columns = 30, .dx = 10, .bed = hill, .roughness = 0.035});
    const double rain = 0.05 / 3600;
    OK(swe_stepper_set_field(m.stepper, "rain", &rain, 1));
    OK(swe_stepper_advance(m.stepper, 3600));
    ck_assert_double_eq_tol(at(&m, "depth", 295) / normal_depth(80 * rain, 0.05), 1, 0.15);
}
END_TEST

static double deepening(double x, double y) { return -1 - 0.002 * x * one(x, y); }
static double shoaling(double x, double y) { return -5 + 0.002 * x * one(x, y); }

/* The outflow starts as a wave into still water 3 m deep, which raises the sea by q / √(g h). */
START_TEST(a_sea_keeps_its_level_under_a_river) {
    const int kind = _i % KINDS;
    const model m = make_strip(kind, (plan){.columns = 50,
                                            .dx = 20,
                                            .bed = _i < KINDS ? deepening : shoaling,
                                            .level = zero,
                                            .roughness = 0.03});
    feed_steadily(&m, kind, 20, 0.3);
    OK(swe_stepper_advance(m.stepper, 10000));
    ck_assert_double_ge(at(&m, "level", 995), 0);
    ck_assert_double_le(at(&m, "level", 995), 0.3 / sqrt(G * 3));
}
END_TEST

static double deep(double x, double y) { return -10 * one(x, y); }

/* The surface slopes by ρ_air C W² / (ρ g h), from the sea's own level at the side. */
START_TEST(a_sea_keeps_its_level_under_wind) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "source", "wind"));
    OK(swe_scheme_set_parameter(scheme, "wind_x", 20));
    OK(swe_scheme_set_parameter(scheme, "wind_drag", 0.002));
    const model m = make_strip(_i, (plan){.columns = 40,
                                          .dx = 500,
                                          .bed = deep,
                                          .level = zero,
                                          .roughness = 0.025,
                                          .scheme = scheme});
    OK(swe_stepper_advance(m.stepper, 86400));
    ck_assert_double_eq_tol(at(&m, "level", 19990), 0, 0.005);
    ck_assert_double_eq_tol(at(&m, "level", 10), -1.225e-3 * 0.002 * 400 * 20000 / (G * 10), 0.01);
}
END_TEST

static double crags(double x, double y) { return hills(x, y) + noise(x, y) - 0.02 * x; }
static double ripples(double x, double y) { return 0.5 + 1e-3 * (noise(y, x) - 0.5); }

START_TEST(a_lake_on_rough_ground_stays_between_open_sides) {
    const model m = make_model(
        (plan){.columns = 16, .rows = 16, .dx = 1, .shape = _i, .bed = crags, .level = half});
    set_sides(&m, "open");
    take_steps(&m, 1);
    double *level = field(&m, "level");
    for (size_t k = 0; k < m.cells; k++) level[k] = ripples(m.x[k], m.y[k]);
    OK(swe_state_set(m.state, "level", level, m.cells));
    take_steps(&m, 5000);
    const double *depth = field(&m, "depth");
    level = field(&m, "level");
    for (size_t k = 0; k < m.cells; k++)
        if (depth[k] > 0.01) ck_assert_double_eq_tol(level[k], 0.5, 1e-3);
    ck_assert_double_le(largest(field(&m, "discharge_x"), m.cells), 1e-3);
}
END_TEST

/* A valley with sides of 1 in 20, whose axis falls by 0.002 at 30° to the grid. */
static double oblique_valley(double x, double y) {
    const double c = sqrt(0.75), across = (y - 60) * c - 0.5 * x;
    return -0.002 * (x * c + 0.5 * (y - 60)) + fmin(3, 0.05 * fabs(across));
}

/* Q = (3/4) h^(8/3) √S / (n s), for sides of slope s. */
START_TEST(a_valley_may_meet_the_side_at_an_angle) {
    const model m = make_model((plan){.columns = 50,
                                      .rows = 42,
                                      .dx = 10,
                                      .shape = _i ? JITTERED_TRIANGLES : RASTER_CELLS,
                                      .bed = oblique_valley,
                                      .roughness = 0.035});
    set_boundary(&m, "west", "discharge", 0.75 * pow(1.5, 8.0 / 3) * sqrt(0.002) / (0.035 * 0.05));
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 3000));
    size_t cell = 0;
    OK(swe_mesh_locate(swe_state_mesh(m.state), 445, 317, &cell));
    ck_assert_double_eq_tol(field(&m, "level")[cell] - oblique_valley(445, 317), 1.5, 0.1);
}
END_TEST

START_TEST(little_leaks_through_a_side_that_the_flow_runs_along) {
    const model m =
        make_model((plan){.columns = 40, .rows = 10, .dx = 10, .bed = mild, .roughness = 0.035});
    set_sides(&m, "open");
    set_boundary(&m, "west", "discharge", 20);
    OK(swe_stepper_advance(m.stepper, 4000));
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary east", 100), 20, 0.4);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_river_leaves_at_its_normal_depth_whatever_its_last_cells, 0,
                        4 * KINDS);
    tcase_add_loop_test(tests, a_river_that_was_there_at_the_start_is_no_sea, 0, KINDS);
    tcase_add_loop_test(tests, a_sudden_flood_leaves_as_from_a_longer_river, 0, KINDS);
    tcase_add_loop_test(tests, a_river_on_gentle_rough_ground_may_be_opened_as_it_flows, 0, 2);
    tcase_add_loop_test(tests, a_film_at_the_start_does_not_change_how_a_river_leaves_level_ground,
                        0, KINDS);
    tcase_add_loop_test(tests, rain_runs_off_the_last_slope_of_a_hill, 0, KINDS);
    tcase_add_loop_test(tests, a_sea_keeps_its_level_under_a_river, 0, 2 * KINDS);
    tcase_add_loop_test(tests, a_sea_keeps_its_level_under_wind, 0, KINDS);
    ON_EVERY_MESH(tests, a_lake_on_rough_ground_stays_between_open_sides);
    tcase_add_loop_test(tests, a_valley_may_meet_the_side_at_an_angle, 0, 2);
    tcase_add_test(tests, little_leaks_through_a_side_that_the_flow_runs_along);
}
