/* A boundary on a staircase passes what a straight one would. */
#include "oblique.h"

static const double angles[] = {0, 15, 30, 45};

/* Manning's speed, for n = 0.03. At 45° a grid can hold only whole diagonals of cells. */
static oblique_channel in_uniform_flow(double degrees, double cells, double slope, double depth) {
    if (degrees == 45) cells = round(cells * sqrt(2)) / sqrt(2);
    return (oblique_channel){degrees,        200,
                             10 * cells,     10,
                             .slope = slope, .roughness = 0.03,
                             .depth = depth, .speed = pow(depth, 2.0 / 3) * sqrt(slope) / 0.03};
}

static double canal_flow(void) { return canal.speed * canal.depth * canal.width; }

typedef struct {
    double depth;       /* the mean, over the channel's own */
    double worst_speed; /* the greatest departure of a velocity from the channel's, as a share */
} water_near;

/* Within two cells of a place along the channel, and this far from its middle. */
static water_near look_at(const model *m, double s, double reach) {
    const double *h = field(m, "depth"), *u = field(m, "velocity_x"), *v = field(m, "velocity_y");
    water_near found = {0};
    double count = 0;
    for (size_t k = 0; k < m->cells; k++) {
        const double x = m->x[k], y = m->y[k], t = across(x, y);
        if (isnan(canal_bed(x, y)) || fabs(t) > reach ||
            fabs(along(x, y) - s - (s > 0 ? canal.skew * t : 0)) > 2 * canal.dx)
            continue;
        found.depth += h[k] / canal.depth;
        found.worst_speed = fmax(found.worst_speed,
                                 hypot(u[k] - canal_u(x, y), v[k] - canal_v(x, y)) / canal.speed);
        count++;
    }
    found.depth /= count;
    return found;
}

static const char *const outlets[] = {"normal-depth", "open", "level", "depth",
                                      "head",         "weir", "rating"};

/* Each holds the channel's uniform flow. A rating is read half a cell within. */
static void set_outlet(const model *m, size_t type) {
    const double h = canal.depth, bed = -canal.slope * canal.length, q = canal.speed * h;
    const double within = bed + canal.slope * canal.dx / 2;
    const double values[][4] = {{canal.slope},
                                {0},
                                {bed + h},
                                {h},
                                {bed + h + canal.speed * canal.speed / (2 * G)},
                                {bed + h - pow(q / (0.4 * sqrt(2 * G)), 2.0 / 3)},
                                {within + h / 2, 0, within + h, canal_flow()}};
    static const size_t counts[] = {1, 0, 1, 1, 1, 1, 4};
    OK(swe_stepper_set_boundary(m->stepper, "out", outlets[type], values[type], counts[type]));
}

static model run_canal(oblique_channel c, size_t outlet, double duration) {
    const model m = make_model(oblique_plan(c));
    add_ends(&m);
    set_boundary(&m, "in", "discharge", canal_flow());
    set_outlet(&m, outlet);
    OK(swe_stepper_advance(m.stepper, duration));
    ck_assert_double_eq_tol(volume_in(&m, "boundary in"), canal_flow() * duration, 1e-7);
    ck_assert(volume_in(&m, "boundary out") == 0);
    expect_sound(&m);
    return m;
}

/* Were each face a boundary of its own length, the depths would be 11% to 19% too low. The bounds
 * on the velocities, whose worst are in the corners, are regression baselines. */
START_TEST(every_outlet_keeps_uniform_flow) {
    for (size_t k = 0; k < 2 * LENGTH(angles); k++) {
        const bool is_coarse = k % 2;
        const model m = run_canal(in_uniform_flow(angles[k / 2], is_coarse ? 4 : 12, 0.001, 1),
                                  (size_t)_i, 900);
        for (int end = 0; end < 2; end++) {
            const water_near found = look_at(&m, end * canal.length, INFINITY);
            ck_assert_double_eq_tol(found.depth, 1, is_coarse ? 0.05 : 0.02);
            ck_assert_double_lt(found.worst_speed, 0.55);
            if (!is_coarse)
                ck_assert_double_lt(look_at(&m, end * canal.length, 40).worst_speed, 0.12);
        }
    }
}
END_TEST

/* It is half as deep as the bed falls in a cell. */
START_TEST(a_sheet_enters_and_leaves_a_plane_evenly) {
    const model m =
        run_canal(in_uniform_flow(angles[_i / 2], 30, 0.01, 0.05), (size_t)_i % 2, 1200);
    for (int end = 0; end < 2; end++) {
        const water_near found = look_at(&m, end * canal.length, 80);
        ck_assert_double_eq_tol(found.depth, 1, 0.02);
        ck_assert_double_lt(found.worst_speed, 0.08);
    }
}
END_TEST

START_TEST(a_river_leaves_by_an_edge_that_it_meets_at_an_angle) {
    oblique_channel c = in_uniform_flow(angles[_i / 2], 12, 0.001, 1);
    c.skew = 0.6;
    const model m = run_canal(c, 1 + (size_t)_i % 2, 1200);
    const water_near found = look_at(&m, canal.length, 30);
    ck_assert_double_eq_tol(found.depth, 1, 0.05);
    ck_assert_double_lt(found.worst_speed, 0.25);
}
END_TEST

/* These have no links, so their walls drag: only the middle is looked at. */
START_TEST(other_schemes_and_oblong_cells_pass_the_same) {
    static const char *const presets[] = {"high-resolution", "kp2", "first-order", "default"};
    oblique_channel c = in_uniform_flow(30, 20, 0.001, 1);
    c.preset = presets[_i];
    c.length = 60;
    c.dy = _i == 3 ? 6 : 10;
    const model m = run_canal(c, 0, 200);
    ck_assert_double_eq_tol(look_at(&m, canal.length, 60).depth, 1, 0.04);
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary out", 20), canal_flow(),
                            0.02 * canal_flow());
}
END_TEST

START_TEST(a_weir_spills_by_its_true_length_and_nothing_below_its_crest) {
    const model m = make_model(oblique_plan((oblique_channel){angles[_i], 40, 60, 2, .depth = 5}));
    OK(add_line(&m, "weir", 40, -20, 40, 20));
    set_boundary(&m, "weir", "weir", 5.01);
    ck_assert(mean_outflow(&m, "boundary weir", 1) == 0);
    set_boundary(&m, "weir", "weir", 4.9);
    const double law = 0.4 * sqrt(2 * G) * pow(0.1, 1.5) * 40;
    /* The level at the weir falls by q / c at once, which is 8% of the head. */
    const double drawn = pow(1 - 0.9 * law / 40 / sqrt(G * 5) / 0.1, 1.5);
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary weir", 0.5), drawn * law, 0.05 * law);
}
END_TEST

/* A bank that is a weir, or that has a sea beyond it, drags no more than a wall. */
START_TEST(a_current_slips_along_a_weir_or_a_level) {
    const model m =
        make_model(oblique_plan((oblique_channel){30, 80, 12, 1, .depth = 1, .speed = 0.5}));
    add_ends(&m);
    OK(add_line(&m, "bank", 5, 6, 75, 6));
    set_boundary(&m, "bank", _i ? "level" : "weir", _i ? 1 : 2);
    set_boundary(&m, "in", "discharge", canal_flow());
    set_boundary(&m, "out", "level", 1);
    OK(swe_stepper_advance(m.stepper, 10));
    ck_assert_double_lt(look_at(&m, 40, INFINITY).worst_speed, 0.25);
}
END_TEST

START_TEST(a_state_brings_its_flow_on_to_dry_ground) {
    const model m = make_model(oblique_plan((oblique_channel){angles[_i], 30, 24, 1, .speed = 3}));
    add_ends(&m);
    canal.depth = 0.2;
    OK(swe_stepper_set_boundary(m.stepper, "in", "state",
                                (double[]){0.2, canal_u(0, 0), canal_v(0, 0)}, 3));
    OK(swe_stepper_advance(m.stepper, 5));
    ck_assert_double_eq_tol(volume_in(&m, "boundary in") / 5, canal_flow(), 0.03 * canal_flow());
    ck_assert_double_lt(look_at(&m, 0, 8).worst_speed, 0.02);
    expect_sound(&m);
}
END_TEST

static double pulse(double x, double y) { return 0.01 * exp(-pow((along(x, y) - 25) / 4, 2)); }
static double pulse_level(double x, double y) { return 1 + pulse(x, y); }
static double pulse_u(double x, double y) { return sqrt(G) * pulse(x, y) * cosine(); }
static double pulse_v(double x, double y) { return sqrt(G) * pulse(x, y) * sine(); }

static double wave_energy(const model *m) {
    const double *depth = field(m, "depth");
    double sum = 0;
    for (size_t k = 0; k < m->cells; k++)
        if (!isnan(canal_bed(m->x[k], m->y[k]))) sum += pow(depth[k] - 1, 2);
    return sum;
}

START_TEST(a_wave_leaves_by_an_open_staircase) {
    plan p = oblique_plan((oblique_channel){angles[_i], 40, 24, .dx = 1});
    p.depth = pulse_level, p.u = pulse_u, p.v = pulse_v;
    const model m = make_model(p);
    add_ends(&m);
    set_open(&m, "out");
    const double before = wave_energy(&m);
    OK(swe_stepper_advance(m.stepper, 10));
    ck_assert_double_lt(sqrt(wave_energy(&m) / before), 0.05);
}
END_TEST

static double rough(double s, double t) { return 1.3 * noise(s, t) - 1; }

static double ragged(double s, double t) { return noise(t, s) < 0.1 ? NAN : rough(s, t); }

/* Some cells have two or three boundary faces. */
START_TEST(a_lake_stays_at_rest_within_a_ragged_edge) {
    plan p = oblique_plan((oblique_channel){25, 20, 12, 1, .slope = 0.01, .roughness = 0.02,
                                            .relief = ragged,
                                            .preset = _i / 2 ? "high-resolution" : "default"});
    p.depth = NULL, p.level = zero;
    const model m = make_model(p);
    OK(swe_stepper_add_boundary_rest(m.stepper, "sea"));
    if (_i % 2) set_boundary(&m, "sea", "level", 0);
    else set_open(&m, "sea");
    take_steps(&m, 300);
    ck_assert_double_lt(largest(field(&m, "discharge_x"), m.cells), 1e-12);
    ck_assert_double_lt(volume_in(&m, "boundary sea") + volume_out(&m, "boundary sea"), 1e-9);
}
END_TEST

/* A flood from all sides settles at the boundary's level, with no jet left. */
START_TEST(a_level_fills_dry_ragged_ground_and_comes_to_rest) {
    const model m = make_model(
        oblique_plan((oblique_channel){25, 20, 12, 1, .roughness = 0.03, .relief = ragged}));
    OK(swe_stepper_add_boundary_rest(m.stepper, "sea"));
    set_boundary(&m, "sea", _i ? "head" : "level", 0.5);
    OK(swe_stepper_advance(m.stepper, 160));
    ck_assert_double_lt(largest(field(&m, "speed"), m.cells), 0.1);
    const double *level = field(&m, "level");
    for (size_t k = 0; k < m.cells; k++)
        if (!isnan(canal_bed(m.x[k], m.y[k]))) ck_assert_double_eq_tol(level[k], 0.5, 0.002);
    expect_sound(&m);
}
END_TEST

/* An oval valley, which ends in a mouth of four cells. Its sides are gentle enough that the cells
 * along its bottom are no pits. */
static double oval(double s, double t) {
    return fabs(t) > 20 + 60 * sin(PI * s / 300) ? NAN : 0.015 * fabs(t);
}

START_TEST(rain_leaves_a_catchment_that_is_clipped_to_its_outline) {
    const model m = make_model(oblique_plan((oblique_channel){
        angles[_i / 4], 300, 160, 10, .slope = 0.02, .roughness = 0.03, .relief = oval}));
    if (_i / 2 % 2) OK(swe_stepper_add_boundary_rest(m.stepper, "out"));
    else OK(add_line(&m, "out", 302, -40, 299, 40));
    set_outlet(&m, (size_t)_i % 2);
    const double rain = 0.1 / 3600;
    OK(swe_stepper_set_field(m.stepper, "rain", &rain, 1));
    OK(swe_stepper_advance(m.stepper, 2000));
    const double flow = volume_in(&m, "rain") / 2000;
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary out", 100), flow, 0.002 * flow);
    /* No cell is deeper than if all the flow ran in one. */
    ck_assert_double_lt(largest(field(&m, "depth"), m.cells),
                        1.1 * pow(0.03 * flow / 10 / sqrt(0.02), 0.6));
    expect_sound(&m);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_outlet_keeps_uniform_flow, 0, LENGTH(outlets));
    tcase_add_loop_test(tests, a_sheet_enters_and_leaves_a_plane_evenly, 0, 8);
    tcase_add_loop_test(tests, a_river_leaves_by_an_edge_that_it_meets_at_an_angle, 0, 8);
    tcase_add_loop_test(tests, other_schemes_and_oblong_cells_pass_the_same, 0, 4);
    tcase_add_loop_test(tests, a_weir_spills_by_its_true_length_and_nothing_below_its_crest, 0, 4);
    tcase_add_loop_test(tests, a_current_slips_along_a_weir_or_a_level, 0, 2);
    tcase_add_loop_test(tests, a_state_brings_its_flow_on_to_dry_ground, 0, 4);
    tcase_add_loop_test(tests, a_wave_leaves_by_an_open_staircase, 0, 4);
    tcase_add_loop_test(tests, a_lake_stays_at_rest_within_a_ragged_edge, 0, 4);
    tcase_add_loop_test(tests, a_level_fills_dry_ragged_ground_and_comes_to_rest, 0, 2);
    tcase_add_loop_test(tests, rain_leaves_a_catchment_that_is_clipped_to_its_outline, 0, 16);
}
