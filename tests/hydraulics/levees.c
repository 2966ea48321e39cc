/* Levees and their breaches. */
#include "barriers.h"

static const double angles[] = {0, 4, 17, 30, 45, 58};

static double water_behind(const model *m, surface inside) {
    const double *depth = field(m, "depth");
    double volume = 0;
    for (size_t k = 0; k < m->cells; k++)
        volume += inside(m->x[k], m->y[k]) > 0 ? m->size[k] * depth[k] : 0;
    return volume;
}

static double sloshing(double x, double y) { return across(x, y) < 0 ? 1 + 0.3 * hills(x, y) : -9; }

START_TEST(a_levee_lets_no_drop_through) {
    for (size_t k = 0; k < LENGTH(angles); k++) {
        site = (flume){.degrees = angles[k]};
        model m = make_model((plan){40, 16, 1, .west = -20.1, .south = -8, .shape = (cell_shape)_i,
                                    .level = sloshing});
        add_between(&m, "levee", -40, 40, 0, SETTINGS({"crest", 2}));
        take_steps(&m, 25);
        ck_assert_double_eq(water_behind(&m, across), 0);
        expect_sound(&m);
    }
}

static double holed(double x, double y) { return y > 12 && x > 8 ? NAN : 0; }

/* All their points are the centres of cells, or on the model's edge. */
START_TEST(nor_do_rings_branches_or_parts) {
    model m = make_model((plan){20, 20, 1, .bed = holed});
    const setting *high = SETTINGS({"crest", 9});
    if (_i == 0)
        add_along(&m, "a", "levee",
                  POINTS(2.5, 2.5, 7.5, 1.5, 5.5, 5.5, 6.5, 9.5, 2.5, 5.5, 2.5, 2.5), high);
    if (_i == 1)
        add_along(&m, "a", "levee", POINTS(6.5, 0, 6.5, 6.5, NAN, NAN, 0, 13, 6.5, 6.5), high);
    if (_i == 2) add_along(&m, "a", "levee", POINTS(0, 9.5, 9, 9.5, 9, 12), high);
    if (_i == 2) add_along(&m, "b", "levee", POINTS(6.5, 0, 6.5, 9.5), high);
    if (_i == 3)
        add_along(&m, "a", "levee", POINTS(7.1, 0, 7.1, 20, NAN, NAN, 7.3, 20, 7.3, 0), high);
    if (_i == 4) add_along(&m, "a", "levee", POINTS(0, 7.1, 20, 7.1, 20, 7.3, 0, 7.3), high);
    size_t spring = 4 * 20 + 4;
    OK(swe_stepper_add_inflow(m.stepper, "spring", &spring, 1));
    OK(swe_stepper_set_inflow(m.stepper, "spring", 1));
    run_on(&m, 20);
    const double *depth = field(&m, "depth");
    ck_assert_double_gt(depth[spring], 0.1);
    ck_assert_double_eq(depth[5 * 20 + 15] * (_i != 4) + depth[17 * 20 + 7] * (_i != 3), 0);
    expect_sound(&m);
}

/* The tip of a bend often lies just beyond a row of centres. There it meets a branch, a line that
 * crosses it, or the model's edge. The water is to the west of all of them. */
static double tip[2];
static double west_of_tip(double x, double y) {
    const double foot = y < tip[1] ? 3 : 2;
    return x - tip[0] < (foot - tip[0]) * fabs(y - tip[1]) / (y < tip[1] ? tip[1] : 14 - tip[1]);
}
static double east_of_tip(double x, double y) { return 1 - west_of_tip(x, y); }

START_TEST(nor_do_lines_that_meet_at_a_bend) {
    const setting *high = SETTINGS({"crest", 9});
    for (int k = 0; k < 24; k++) {
        const double x = tip[0] = 5 + 4 * noise(k, 1),
                     y = tip[1] = k % 3 == 2 ? 14 : 5 + 4 * noise(k, 2);
        model m = make_model((plan){14, 14, 1, .shape = (cell_shape)_i, .depth = west_of_tip});
        add_along(&m, "bend", "levee", POINTS(3, 0, x, y, 11, 0), high);
        if (k % 3 == 0) add_along(&m, "branch", "levee", POINTS(x, y, 2, 14), high);
        if (k % 3 == 1)
            add_along(&m, "cross", "levee", POINTS(2, 14, x + 0.5 * (x - 2), y - 0.5 * (14 - y)),
                      high);
        take_steps(&m, 12);
        ck_assert_double_eq(water_behind(&m, east_of_tip), 0);
    }
}

START_TEST(nor_does_any_integrator) {
    const char *name = NULL;
    for (size_t k = 0; (name = swe_catalogue_name("integrator", k)); k++) {
        const uint32_t traits = swe_integrator_find(name)->traits;
        swe_scheme *scheme = make_scheme(traits & SWE_USES_WAVES       ? "high-resolution"
                                         : traits & SWE_USES_SPLITTING ? "tvd-maccormack"
                                                                       : "default");
        OK(swe_scheme_choose(scheme, "integrator", name));
        model m = make_flume((flume){.degrees = 30, 1.5, 1, 0, 12, 8, 1, .scheme = scheme});
        set_boundary(&m, "west", "level", 1.6);
        add_across(&m, "levee", SETTINGS({"crest", 2}));
        const double held = water_behind(&m, across);
        run_on(&m, 2);
        ck_assert_double_eq(flow_of(&m, "levee"), 0);
        ck_assert_double_eq_tol(water_behind(&m, across), held, 1e-11 * held);
    }
}

/* The head is 0.5 m. The last tailwater drowns 98% of it. At the last angle, the line would shut
 * triangles in against the flume's walls. */
START_TEST(it_spills_on_its_true_length) {
    static const double tails[] = {-1, 2.3, 2.49}, cells[] = {4, 8, 2};
    const double dx = _i < 6 ? cells[0] : cells[_i / 2 - 2],
                 tail_level = tails[_i < 6 ? _i % 3 : _i % 2];
    const bool is_raster = _i / 3 != 1;
    for (size_t k = 0; k < LENGTH(angles) - (_i >= 3); k += dx == 2 ? 3 : 1) {
        model m = make_flume((flume){.degrees = angles[k],
                                     2.5,
                                     tail_level,
                                     0,
                                     120,
                                     32,
                                     dx,
                                     is_raster ? RASTER_CELLS : JITTERED_TRIANGLES});
        add_across(&m, "levee", SETTINGS({"crest", 2}));
        run_on(&m, 200);
        const double head = level_between(&m, -12, 0) - 2, tail = level_between(&m, 0, 12) - 2;
        const double length = 32 / cos(angles[k] * PI / 180);
        EXPECT_SHARE(flow_of(&m, "levee"),
                     BROAD_CREST * length * pow(head, 1.5) * villemonte(head, tail),
                     tail_level > 2.4 ? 0.08 : 0.05);
        ck_assert_double_lt(chatter_of(&m, "levee"), 1e-3);
        expect_sound(&m);
    }
}

/* However slight the fall, and so however stiff the law. */
START_TEST(it_does_not_shorten_the_step) {
    const flume f = {
        .degrees = 30, 2.5, 2.499, 0, 60, 32, 4, _i ? JITTERED_TRIANGLES : RASTER_CELLS};
    model bare = make_flume(f), with = make_flume(f);
    add_across(&with, "levee", SETTINGS({"crest", 1}));
    run_on(&bare, 100);
    run_on(&with, 100);
    ck_assert_double_le(total(&with, "steps"), total(&bare, "steps"));
    ck_assert_double_eq(total(&with, "retries"), 0);
    ck_assert_double_lt(chatter_of(&with, "levee"), 1e-3);
}

/* A river of 1 in 1000 runs between levees, at an angle to the grid. */
static double along(double x, double y) {
    return y * cos(site.degrees * PI / 180) - x * sin(site.degrees * PI / 180);
}
static double valley(double x, double y) {
    if (along(x, y) < 0 || along(x, y) > 400 || across(x, y) < -40 || across(x, y) > 20) return NAN;
    return -1e-3 * along(x, y);
}
static double river(double x, double y) { return across(x, y) < 0 ? 2 : 0; }
static double river_u(double x, double y) {
    return -1.67 * sin(site.degrees * PI / 180) * one(x, y);
}
static double river_v(double x, double y) {
    return 1.67 * cos(site.degrees * PI / 180) * one(x, y);
}

START_TEST(it_spills_sideways_on_a_slope) {
    site = (flume){.degrees = angles[2 * _i]};
    const double c = cos(site.degrees * PI / 180), s = sin(site.degrees * PI / 180);
    model m = make_model((plan){(size_t)(80 * s + 17), (size_t)(80 * c + 17), 5,
                                .west = -400 * s - 50, .south = -45, .bed = valley, .depth = river,
                                .u = river_u, .v = river_v, .roughness = 0.03});
    OK(swe_stepper_add_boundary_line(m.stepper, "in", POINTS(-40 * c, -40 * s, -2 * c, -2 * s)));
    OK(swe_stepper_add_boundary_line(
        m.stepper, "out",
        POINTS(-40 * c - 400 * s, 400 * c - 40 * s, 20 * c - 400 * s, 400 * c + 20 * s)));
    set_boundary(&m, "in", "discharge", 150);
    set_boundary(&m, "out", "normal-depth", 1e-3);
    add_along(&m, "levee", "levee",
              POINTS(9 * s, -9 * c, -150 * s, 150 * c, -150.1 * s, 150.1 * c, -250 * s, 250 * c,
                     -250.1 * s, 250.1 * c, -410 * s, 410 * c),
              SETTINGS({"crest", 0}));
    OK(swe_stepper_set_crest_profile(m.stepper, "levee", POINTS(3, 3, 1.65, 1.55, 3, 3)));
    run_on(&m, 600);
    const double *level = field(&m, "level"), *depth = field(&m, "depth");
    double sum = 0, count = 0;
    for (size_t k = 0; k < m.cells; k++)
        if (fabs(along(m.x[k], m.y[k]) - 200) < 50 && fabs(across(m.x[k], m.y[k]) + 10) < 10 &&
            depth[k] > 0) {
            sum += pow(level[k] - (1.8 - 1e-3 * along(m.x[k], m.y[k])), 1.5);
            count++;
        }
    EXPECT_SHARE(flow_of(&m, "levee"), BROAD_CREST * 100 * sum / count, 0.05);
    expect_sound(&m);
}

START_TEST(a_crest_below_the_ground_does_nothing) {
    const flume f = {.degrees = 30, 1, 0.3, 0, 40, 16, 1, (cell_shape)_i};
    model bare = make_flume(f), buried = make_flume(f);
    add_across(&buried, "levee", SETTINGS({"crest", -0.1}));
    take_steps(&bare, 25);
    take_steps(&buried, 25);
    ck_assert_double_lt(
        largest_difference(field(&bare, "depth"), field(&buried, "depth"), bare.cells), 1e-12);
    ck_assert_double_gt(flow_of(&buried, "levee"), 5);
}

/* The rise that a flow of 2 m²/s needs, over a tailwater of 2 m. */
static double afflux_of(double crest, double degrees) {
    model m = make_flume((flume){.degrees = degrees, 2, 2, 0, 48, 12, 4});
    set_boundary(&m, "west", "discharge", 24);
    add_across(&m, "levee", SETTINGS({"crest", crest}));
    run_on(&m, 900);
    return level_between(&m, -24, -12) - 2;
}

/* A sill of 0.2 m loses 0.6 mm, by Borda's formula. On a staircase it loses up to a quarter of the
 * velocity head, which is a regression baseline. */
START_TEST(it_sinks_smoothly_into_plain_flow) {
    const double plain = afflux_of(-1, 30 * _i);
    double before = plain;
    for (int k = 1; k <= 8; k++) {
        const double afflux = afflux_of(0.05 * k, 30 * _i);
        ck_assert_double_eq_tol(afflux, before + 0.015, 0.016);
        if (k <= 4) ck_assert_double_eq_tol(afflux, plain, _i == 0 ? 0.001 : 0.25 / (2 * G));
        before = afflux;
    }
    ck_assert_double_gt(before, plain + 0.02);
}

START_TEST(the_highest_of_two_holds) {
    model m = make_flume((flume){.degrees = 17, 2.5, -1, 0, 120, 32, 4});
    add_across(&m, "levee", SETTINGS({"crest", 1}));
    add_along(&m, "wall", "levee",
              POINTS(30 * tan(17 * PI / 180), -30, -30 * tan(17 * PI / 180), 30),
              SETTINGS({"crest", 2}));
    run_on(&m, 200);
    ck_assert_double_eq(flow_of(&m, "levee"), 0);
    EXPECT_SHARE(flow_of(&m, "wall"), BROAD_CREST * 32 / cos(17 * PI / 180) * pow(0.5, 1.5), 0.03);
}

/* The embankment is too thin for its cells to share their sides. */
static double thin_bank(double x, double y) { return fabs(across(x, y)) < 0.42 ? 2 : 0; }

START_TEST(on_terrain_it_closes_the_gaps_of_an_embankment) {
    site = (flume){.degrees = 17, .head = 1.9, .tail = -1};
    model m = make_model(
        (plan){30, 20, 1, .west = -15, .south = -10, .bed = thin_bank, .level = flume_level});
    add_between(&m, "levee", -20, 20, 0, SETTINGS({"on_terrain", 1}));
    run_on(&m, 10);
    ck_assert_double_eq(water_behind(&m, across), 0);
}

START_TEST(a_steady_search_leaves_a_polder_dry) {
    site = (flume){.degrees = 30};
    model m = make_model((plan){20, 10, 1, .west = -10, .south = -5});
    set_boundary(&m, "west", "level", 1);
    add_between(&m, "levee", -20, 20, 0, SETTINGS({"crest", _i ? 0.9 : 1.1}));
    OK(swe_stepper_make_steady(m.stepper));
    ck_assert_double_eq_tol(level_between(&m, -9, 0), 1, 1e-6);
    ck_assert_double_eq_tol(level_between(&m, 0, 9), _i, 1e-6);
}

/* The notch is 1 m wide, and lies between the centres of two cells of 10 m. */
START_TEST(a_low_point_keeps_its_level_and_width) {
    model m = make_flume((flume){.degrees = 0, 2.5, -1, 0, 200, 60, 10});
    add_along(&m, "levee", "levee", POINTS(0, -30, 0, 0.7, 0, 1.2, 0, 1.7, 0, 30),
              SETTINGS({"crest", 0}));
    OK(swe_stepper_set_crest_profile(m.stepper, "levee", POINTS(3, 3, 1, 3, 3)));
    run_on(&m, 100);
    EXPECT_SHARE(flow_of(&m, "levee"), BROAD_CREST * 0.4 * 0.5 * pow(1.5, 2.5), 0.01);
}

static void add_breach(const model *m, double width, const setting *settings) {
    add_across(m, "levee",
               SETTINGS({"crest", 3}, {"breach_x", 0}, {"breach_y", 0}, {"breach_width", width},
                        {"breach_crest", 0}));
    set_all(m, "levee", settings);
}

/* The cells are 5 m wide. The tailwater drowns 90% of the head. */
START_TEST(a_breach_passes_its_law) {
    static const double widths[] = {1, 5, 8, 12, 40};
    const double width = widths[_i / 2];
    const bool is_drowned = _i % 2;
    for (size_t k = 0; k < LENGTH(angles); k += 2) {
        model m =
            make_flume((flume){.degrees = angles[k], 2, is_drowned ? 1.8 : -1, 0, 240, 140, 5});
        add_breach(&m, width, SETTINGS({"breach_time", 0}, {"breach_duration", 100}));
        run_on(&m, 300);
        const double head = level_between(&m, -100, -40),
                     tail = is_drowned ? level_between(&m, 40, 100) : 0;
        EXPECT_SHARE(flow_of(&m, "levee"),
                     BROAD_CREST * width * pow(head, 1.5) * villemonte(head, tail),
                     is_drowned ? 0.15 : 0.1);
        ck_assert_double_lt(chatter_of(&m, "levee"), 1e-3);
        expect_sound(&m);
    }
}

/* The tailwater drowns 97% of the head. */
START_TEST(so_does_one_that_is_oblique_and_deeply_drowned) {
    const double width = _i % 2 ? 10 : 17;
    model m = make_flume((flume){.degrees = _i / 2 ? 45 : 30, 2, 1.94, 0, 240, 140, 5});
    add_breach(&m, width, SETTINGS({"breach_time", 0}, {"breach_duration", 100}));
    run_on(&m, 400);
    const double head = level_between(&m, -100, -40), tail = level_between(&m, 40, 100);
    EXPECT_SHARE(flow_of(&m, "levee"),
                 BROAD_CREST * width * pow(head, 1.5) * villemonte(head, tail), 0.16);
    ck_assert_double_lt(chatter_of(&m, "levee"), 1e-3);
}

static double beyond_branch(double x, double y) { return across(x, y) > 0 && y > 5; }

/* A narrow breach shares its flow with the faces beside it, but not across a levee that joins
 * there. */
START_TEST(a_breach_floods_only_its_own_polder) {
    model m = make_flume((flume){.degrees = 0, 2, -1, 0, 100, 110, 10});
    add_breach(&m, 2, SETTINGS({"breach_time", 0}));
    add_along(&m, "branch", "levee", POINTS(0, 5, 99, 5), SETTINGS({"crest", 3}));
    run_on(&m, 100);
    EXPECT_SHARE(flow_of(&m, "levee"), BROAD_CREST * 2 * pow(level_between(&m, -50, -20), 1.5),
                 0.05);
    ck_assert_double_eq(water_behind(&m, beyond_branch), 0);
}

/* The river stood higher before the breach than after it. */
START_TEST(peaks_and_arrivals_go_on_through_a_breach) {
    model m = make_pools((flume){.degrees = 30, 2, -1, 0, 200, 100, 10});
    add_breach(&m, 20, SETTINGS({"breach_time", 50}, {"breach_duration", 20}));
    run_on(&m, 400);
    const double *peak = field(&m, "peak_depth"), *arrival = field(&m, "arrival"),
                 *depth = field(&m, "depth");
    for (size_t k = 0; k < m.cells; k++) {
        const bool is_behind = across(m.x[k], m.y[k]) > 0;
        ck_assert_double_eq_tol(depth[k], 1, 0.5);
        ck_assert_double_ge(peak[k], is_behind ? depth[k] : 2);
        if (is_behind) ck_assert(arrival[k] > 50 && arrival[k] < 200);
    }
    expect_sound(&m);
}

static double breach_start(const model *m) {
    double start = 0;
    OK(swe_stepper_get_structure(m->stepper, "levee", "breach_start", &start));
    return start;
}

START_TEST(it_starts_on_time_and_grows) {
    model m = make_flume((flume){.degrees = 30, 2, -1, 0, 200, 100, 10});
    add_breach(&m, 4, SETTINGS({"breach_duration", 600}));
    if (_i == 0) set_all(&m, "levee", SETTINGS({"breach_time", 12.3}));
    while (total(&m, "time") < 12.3) OK(swe_stepper_step(m.stepper, _i == 0 ? 99 : 12.3));
    ck_assert_double_eq(total(&m, "time"), 12.3);
    ck_assert_double_nan(breach_start(&m));
    if (_i == 1) set_all(&m, "levee", SETTINGS({"breach_time", 12.3}));
    run_on(&m, 199);
    ck_assert_double_eq(breach_start(&m), 12.3);
    ck_assert_double_eq(water_behind(&m, across), 0);
    run_on(&m, 251);
    EXPECT_SHARE(flow_of(&m, "levee"), BROAD_CREST * 3 * pow(2 - 0.75, 1.5), 0.03);
    expect_sound(&m);
}

START_TEST(or_once_the_water_reaches_a_level) {
    model m = make_pools((flume){.degrees = 30, 1, -1, 0, 200, 100, 10});
    OK(swe_stepper_set_boundary_series(m.stepper, "west", "level", (double[]){0, 1000},
                                       (double[]){1, 2}, 2));
    add_breach(&m, 4, SETTINGS({"breach_level", 1.5}));
    run_on(&m, 600);
    ck_assert_double_eq_tol(breach_start(&m), 500, 40);
    ck_assert_double_gt(flow_of(&m, "levee"), 10);
}

/* Its middle is where the ring's line starts and ends. */
START_TEST(it_keeps_its_width_on_a_ring) {
    model m = make_flume((flume){.degrees = 0, 2, 2, 0, 400, 400, 10});
    double *depth = field(&m, "depth");
    for (size_t k = 0; k < m.cells; k++) depth[k] *= fabs(m.x[k]) > 150 || fabs(m.y[k]) > 150;
    OK(swe_state_set(m.state, "depth", depth, m.cells));
    add_along(&m, "levee", "levee",
              POINTS(-150, 0, -150, -150, 150, -150, 150, 150, -150, 150, -150, 0),
              SETTINGS({"crest", 3}, {"breach_x", -150}, {"breach_y", 0}, {"breach_width", 4},
                       {"breach_crest", 1}, {"breach_time", 0}));
    run_on(&m, 200);
    EXPECT_SHARE(mean_flow(&m, "levee", 200), -BROAD_CREST * 4, 0.03);
}

START_TEST(what_cannot_work_is_refused_by_name) {
    static const struct {
        setting change;
        const char *words;
    } faults[] = {{{"breach_x", 50}, "'levee': its breach at (50, 0) is 50 m from its line"},
                  {{"breach_y", 200}, "'levee': its breach at (0, 200) is outside the model"},
                  {{"breach_width", 900}, "its line there is only 600 m long"},
                  {{"breach_crest", 3.5}, "is not below its crest"},
                  {{"coefficient", 1.7}, "divide that of Q = C b H^1.5 by 2.953"}};
    model m = make_pools((flume){.degrees = 0, 1, -1, 0, 200, 100, 10});
    add_breach(&m, 4, SETTINGS({"breach_time", 9}));
    take_steps(&m, 1);
    for (size_t k = 0; k < LENGTH(faults); k++) {
        double usual = 0;
        OK(swe_stepper_get_structure(m.stepper, "levee", faults[k].change.name, &usual));
        set_all(&m, "levee", SETTINGS(faults[k].change));
        REFUSED(swe_stepper_step(m.stepper, 99), SWE_INVALID, faults[k].words);
        set_all(&m, "levee", SETTINGS({faults[k].change.name, usual}));
        take_steps(&m, 1);
    }
    add_along(&m, "bare", "levee", POINTS(20, -90, 20, 90), SETTINGS({"breach_time", 1}));
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "'bare' needs a 'crest'");
    set_all(&m, "bare", SETTINGS({"crest", 1}));
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID,
            "'bare' has a 'breach_time', so its breach needs a 'breach_x'");
    OK(swe_stepper_remove_structure(m.stepper, "bare"));
    add_along(&m, "far", "levee", POINTS(500, 0, 600, 0), SETTINGS({"crest", 1}));
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "'far': its line, from (500, 0), passes");
}

void add_tests(TCase *tests) {
    ON_EVERY_MESH(tests, a_levee_lets_no_drop_through);
    tcase_add_loop_test(tests, nor_do_rings_branches_or_parts, 0, 5);
    ON_EVERY_MESH(tests, nor_do_lines_that_meet_at_a_bend);
    tcase_add_test(tests, nor_does_any_integrator);
    tcase_add_loop_test(tests, it_spills_on_its_true_length, 0, 10);
    tcase_add_loop_test(tests, it_does_not_shorten_the_step, 0, 2);
    tcase_add_loop_test(tests, it_spills_sideways_on_a_slope, 0, LENGTH(angles) / 2);
    ON_EVERY_MESH(tests, a_crest_below_the_ground_does_nothing);
    tcase_add_loop_test(tests, it_sinks_smoothly_into_plain_flow, 0, 2);
    tcase_add_test(tests, the_highest_of_two_holds);
    tcase_add_test(tests, on_terrain_it_closes_the_gaps_of_an_embankment);
    tcase_add_loop_test(tests, a_steady_search_leaves_a_polder_dry, 0, 2);
    tcase_add_test(tests, a_low_point_keeps_its_level_and_width);
    tcase_add_loop_test(tests, a_breach_passes_its_law, 0, 10);
    tcase_add_loop_test(tests, so_does_one_that_is_oblique_and_deeply_drowned, 0, 4);
    tcase_add_test(tests, a_breach_floods_only_its_own_polder);
    tcase_add_test(tests, peaks_and_arrivals_go_on_through_a_breach);
    tcase_add_loop_test(tests, it_starts_on_time_and_grows, 0, 2);
    tcase_add_test(tests, or_once_the_water_reaches_a_level);
    tcase_add_test(tests, it_keeps_its_width_on_a_ring);
    tcase_add_test(tests, what_cannot_work_is_refused_by_name);
}
