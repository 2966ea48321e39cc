/* Flow lines, and the hydrographs of boundaries. */
#include "stepper/stepper.h"
#include "support/shapes.h"

#include <swe/snapshot.h>

#include <stdlib.h>

typedef struct {
    size_t count;
    double *time, *discharge, *volume;
} hydrograph;

static hydrograph flow_of(const swe_stepper *stepper, const char *name) {
    hydrograph h = {0};
    OK(swe_stepper_get_flow(stepper, name, "time", NULL, 0, &h.count));
    h = (hydrograph){h.count, make_array(h.count), make_array(h.count), make_array(h.count)};
    OK(swe_stepper_get_flow(stepper, name, "time", h.time, h.count, &h.count));
    OK(swe_stepper_get_flow(stepper, name, "discharge", h.discharge, h.count, &h.count));
    OK(swe_stepper_get_flow(stepper, name, "volume", h.volume, h.count, &h.count));
    return h;
}

static double last_volume(const model *m, const char *name) {
    const hydrograph h = flow_of(m->stepper, name);
    return h.volume[h.count - 1];
}

static void expect_same_records(const swe_stepper *a, const swe_stepper *b, const char *name) {
    const hydrograph one = flow_of(a, name), other = flow_of(b, name);
    ck_assert_uint_eq(one.count, other.count);
    ck_assert_mem_eq(one.time, other.time, one.count * sizeof(double));
    ck_assert_mem_eq(one.discharge, other.discharge, one.count * sizeof(double));
    ck_assert_mem_eq(one.volume, other.volume, one.count * sizeof(double));
}

/* Anticlockwise, so that outflow is positive. The second overlaps the first, and the third runs
 * along the open eastern edge of a model that is 20 m long. */
enum { RINGS = 3, RING_NUMBERS = 10 };
static const char *const ring_names[RINGS] = {"dam", "plain", "outlet"};
static const double rings[RINGS][RING_NUMBERS] = {
    {2.21, 1.13, 9.37, 3.29, 8.11, 11.43, 1.07, 9.19, 2.21, 1.13},
    {6.03, -3, 14.17, 2.51, 12.23, 17, 5.59, 7.07, 6.03, -3},
    {11.13, -2, 20, -2, 20, 16, 15.71, 16, 11.13, -2}};

static void add_rings(const model *m) {
    for (size_t k = 0; k < RINGS; k++)
        OK(swe_stepper_add_flow_line(m->stepper, ring_names[k], rings[k], RING_NUMBERS));
}

static double stored_in(const model *m, const double *ring, size_t numbers) {
    size_t *cells = (size_t *)make_array(m->cells), count = 0;
    OK(swe_mesh_select(swe_state_mesh(m->state), "polygon", ring, numbers, cells, m->cells,
                       &count));
    const double *depth = field(m, "depth");
    double volume = 0;
    for (size_t k = 0; k < count; k++) volume += depth[cells[k]] * m->size[cells[k]];
    return volume;
}

static double rough(double x, double y) {
    return 0.3 * hills(x, y) + 0.15 * noise(x, y) - 0.04 * x + (y > 0.5 * x + 6 ? 1.5 : 0);
}

static double dammed(double x, double y) { return x < 7 - 0.2 * y ? 1.2 : -9; }
static double flooded(double x, double y) { return x < 7 - 0.2 * y ? 3 : 2.2; }

typedef struct {
    const char *preset, *integrator, *local_stepping;
    cell_shape shape;
    bool is_wet, is_coarse;
} composition;

static const composition compositions[] = {
    {.preset = "default"},
    {"default", .integrator = "euler"},
    {"default", .integrator = "rk2"},
    {"default", .integrator = "ssp-rk3"},
    {"default", .integrator = "rk4"},
    {"default", .integrator = "dormand-prince"},
    {"default", "rosenbrock", .is_coarse = true},
    {"default", "trapezoid", .is_coarse = true},
    {"default", "bdf", .is_coarse = true},
    {"default", "crank-nicolson", .is_coarse = true},
    {"default", "adi", .is_coarse = true},
    {.preset = "high-resolution"},
    {.preset = "tvd-maccormack"},
    {.preset = "kp3"},
    {"weno-pade", .is_wet = true, .is_coarse = true},
    {"default", .shape = JITTERED_TRIANGLES},
    {"kp2", .shape = MIXED},
    {"high-resolution", .shape = JITTERED_QUADS},
    {"default", "bdf", .shape = JITTERED_QUADS},
    {"default", "rosenbrock", .shape = JITTERED_QUADS, .is_wet = true},
    {"default", NULL, "levels", .shape = GRADED},
    {"default", "ssp-rk2", "levels", .shape = GRADED},
    {"default", NULL, "levels", .shape = SLIVERS},
    {"high-resolution", NULL, "levels", .shape = JITTERED_QUADS},
};

static model dam_break(const composition *c) {
    swe_scheme *scheme = make_scheme(c->preset);
    if (c->local_stepping) OK(swe_scheme_choose(scheme, "local_stepping", c->local_stepping));
    const size_t size = c->is_coarse ? 2 : 1;
    const model m =
        make_model((plan){20 / size, 14 / size, (double)size, .shape = c->shape, .bed = rough,
                          .level = c->is_wet ? flooded : dammed, .roughness = 0.03,
                          .integrator = c->integrator, .scheme = scheme});
    set_boundary(&m, "east", "normal-depth", 0.04);
    OK(swe_stepper_set_option(m.stepper, "tolerance", 3e-3));
    OK(swe_stepper_set_option(m.stepper, "threads", 1));
    return m;
}

START_TEST(a_ring_agrees_with_its_storage_and_changes_no_bit) {
    const model m = dam_break(&compositions[_i]), plain = dam_break(&compositions[_i]);
    add_rings(&m);
    double before[RINGS];
    for (size_t k = 0; k < RINGS; k++) before[k] = stored_in(&m, rings[k], RING_NUMBERS);
    const model *both[] = {&m, &plain};
    for (size_t k = 0; k < LENGTH(both); k++) {
        OK(swe_stepper_advance(both[k]->stepper, 2));
        /* A new account moves the lines' entries. */
        OK(swe_stepper_add_inflow(both[k]->stepper, "idle", &(size_t){0}, 1));
        OK(swe_stepper_advance(both[k]->stepper, compositions[_i].is_wet ? 2.5 : 5));
    }
    expect_same_bits(&m, &plain);
    ck_assert_double_eq(total(&m, "face_fluxes"), total(&plain, "face_fluxes"));
    const double slack = 1e-13 * total(&m, "volume_start");
    for (size_t k = 0; k < RINGS; k++) {
        const double left = last_volume(&m, ring_names[k]);
        ck_assert_double_gt(fabs(left), 0.1);
        ck_assert_double_eq_tol(left, before[k] - stored_in(&m, rings[k], RING_NUMBERS), slack);
    }
    ck_assert_double_gt(volume_out(&m, "boundary east"), 0.01);
    ck_assert_double_eq_tol(last_volume(&m, "boundary east"),
                            volume_in(&m, "boundary east") - volume_out(&m, "boundary east"),
                            slack);
}
END_TEST

static double steep(double x, double y) {
    return 0.5 * hills(x + 14, y) + 0.4 * noise(x + 14, y) - 0.25 * x * (1 + sin(14));
}

static double puddles(double x, double y) {
    if (noise(floor(x / 2) + 14, floor(y / 2)) >= 0.3) return 0;
    return noise(x, y + 14) < 0.1 ? 2 : 0.02;
}

/* Short steps overdraw the cells beside them, which then take water from across the lines. */
START_TEST(a_ring_counts_what_local_steps_redistribute) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "local_stepping", "levels"));
    const model m =
        make_model((plan){20, 14, 1, .shape = SLIVERS, .bed = steep, .depth = puddles,
                          .roughness = 0.01, .scheme = scheme, .integrator = "ssp-rk2"});
    add_rings(&m);
    double before[RINGS];
    for (size_t k = 0; k < RINGS; k++) before[k] = stored_in(&m, rings[k], RING_NUMBERS);
    OK(swe_stepper_advance(m.stepper, 4));
    for (size_t k = 0; k < RINGS; k++)
        ck_assert_double_eq_tol(last_volume(&m, ring_names[k]),
                                before[k] - stored_in(&m, rings[k], RING_NUMBERS), 1e-12);
}
END_TEST

/* No donor is near the cell at (12.5, 5.5), so its deficit comes from all the water. */
START_TEST(a_ring_counts_the_filling_of_noise_on_dry_land) {
    const model m = make_model((plan){60, 14, 1, .west = -40, .integrator = "bdf"});
    OK(swe_stepper_add_flow_line(m.stepper, "plain", rings[1], RING_NUMBERS));
    OK(swe_stepper_prepare(m.stepper));
    time_driver *driver = &m.stepper->driver;
    vector *result = vector_of(driver, SWE_VECTOR_END);
    result->water.of[MASS][0] = result->water.of[MASS][70] = 1;
    result->water.of[MASS][5 * 60 + 52] = -1e-9;
    ck_assert(swi_redistribute_all(driver, result));
    ck_assert_double_eq_tol(entries_of_step(driver)[driver->model->lines.first_entry].in, -1e-9,
                            1e-15);
}
END_TEST

static double clipped(double x, double y) { return x > 16 - 0.4 * y ? NAN : rough(x, y); }

START_TEST(a_line_along_a_staircase_edge_has_its_boundarys_flow) {
    const double edge[] = {16.8, -2, 9.6, 16};
    const model m = make_model((plan){10, 7, 2, .bed = clipped, .level = flooded, .roughness = 0.03,
                                      .integrator = _i ? "rosenbrock" : "hancock"});
    OK(swe_stepper_add_boundary_line(m.stepper, "sea", edge, LENGTH(edge)));
    set_boundary(&m, "sea", "level", 2);
    OK(swe_stepper_add_flow_line(m.stepper, "shore", edge, LENGTH(edge)));
    take_steps(&m, 30);
    ck_assert_double_gt(last_volume(&m, "shore"), 0.1);
    ck_assert_double_eq_tol(last_volume(&m, "shore"), -last_volume(&m, "boundary sea"), 1e-12);
}
END_TEST

static double lake_with_island(double x, double y) {
    return hypot(x - 300, y - 20) < 6 ? 3 : 0.02 * hills(x, y);
}

static double swell(double x, double y) { return 2 + 0.3 * sin(x / 9) * cos(y / 7); }

/* The raster is wide enough for the one-pass kernel, and has two strips. */
START_TEST(open_water_is_measured_alike_by_any_threads_and_instruction_set) {
    const double ring[] = {100.3, 5.2, 590.1, 9.7, 620.5, 36.1, 290.2, 22.4, -5, 30.3, 100.3, 5.2};
    model m[2];
    for (size_t k = 0; k < LENGTH(m); k++) {
        m[k] = make_model((plan){600, 40, 1, .bed = lake_with_island, .level = swell});
        OK(swe_stepper_set_option(m[k].stepper, "threads", k ? 3 : 1));
        OK(swe_stepper_set_isa(m[k].stepper, k ? "baseline" : "auto"));
        OK(swe_stepper_add_flow_line(m[k].stepper, "ring", ring, LENGTH(ring)));
        const double before = stored_in(&m[k], ring, LENGTH(ring));
        take_steps(&m[k], 20);
        ck_assert_double_eq_tol(last_volume(&m[k], "ring"),
                                before - stored_in(&m[k], ring, LENGTH(ring)), 1e-9);
    }
    ck_assert_double_gt(fabs(last_volume(&m[0], "ring")), 0.1);
    expect_same_records(m[0].stepper, m[1].stepper, "ring");
}
END_TEST

static double reservoir(double x, double y) { return x < 15 + 0 * y ? 1 : 0; }

/* Ritter: at a distance x from the dam, h = (2c − x/t)² / 9g and u = 2 (c + x/t) / 3. */
START_TEST(a_line_below_a_dam_has_ritters_hydrograph) {
    swe_scheme *scheme = make_scheme("default");
    if (_i) OK(swe_scheme_choose(scheme, "local_stepping", "levels"));
    const model m = make_model((plan){400, 2, 0.1, 0.5, .shape = _i ? GRADED : RASTER_CELLS,
                                      .depth = reservoir, .scheme = scheme});
    OK(swe_stepper_add_flow_line(m.stepper, "below", (double[]){20, -1, 20, 2}, 4));
    OK(swe_stepper_set_option(m.stepper, "gauge_every", 0.25));
    OK(swe_stepper_advance(m.stepper, 4));
    const hydrograph h = flow_of(m.stepper, "below");
    ck_assert_uint_eq(h.count, 17);
    for (size_t k = 0; k < h.count; k++) {
        ck_assert_double_eq(h.time[k], 0.25 * (double)k);
        const double c = sqrt(G), ray = fmin(2 * c, 5 / h.time[k]);
        ck_assert_double_eq_tol(h.discharge[k],
                                (2 * c - ray) * (2 * c - ray) / (9 * G) * 2 * (c + ray) / 3, 0.08);
    }
}
END_TEST

static double river_bed(double x, double y) {
    return -0.002 * x + 0.004 * (y - 25) * (y - 25) + 0.2 * noise(x, y);
}

static model river(const char *integrator, cell_shape shape) {
    const model m = make_model((plan){12, 5, 25, 10, .shape = shape, .bed = river_bed,
                                      .roughness = 0.035, .integrator = integrator});
    set_boundary(&m, "west", "discharge", 20);
    set_boundary(&m, "east", "normal-depth", 0.002);
    return m;
}

START_TEST(a_steady_start_has_its_discharge_before_any_step) {
    const model m = river("hancock", _i ? JITTERED_TRIANGLES : RASTER_CELLS);
    OK(swe_stepper_make_steady(m.stepper));
    OK(swe_stepper_add_flow_line(m.stepper, "slant", (double[]){90, -1, 210, 51}, 4));
    static const char *const names[] = {"slant", "boundary west", "boundary east"};
    for (size_t k = 0; k < LENGTH(names); k++) {
        ck_assert_str_eq(swe_stepper_flow_name(m.stepper, k), names[k]);
        const hydrograph h = flow_of(m.stepper, names[k]);
        ck_assert(h.count == 1 && h.time[0] == 0 && h.volume[0] == 0);
        ck_assert_double_eq_tol(h.discharge[0], k == 2 ? -20 : 20, 0.002);
    }
    ck_assert_ptr_null(swe_stepper_flow_name(m.stepper, LENGTH(names)));
    const double first = flow_of(m.stepper, "slant").discharge[0];
    take_steps(&m, 1);
    ck_assert_double_eq(flow_of(m.stepper, "slant").discharge[0], first);
}
END_TEST

/* On dry land the first steps are long, and hold many records. */
START_TEST(a_given_hydrograph_comes_back_within_long_steps) {
    const model m = river((const char *[]){"hancock", "ssp-rk3", "rk4"}[_i], RASTER_CELLS);
    OK(swe_stepper_set_boundary_series(m.stepper, "west", "discharge",
                                       (double[]){0, 5000, 5100, 5100}, (double[]){0, 0, 2, 0}, 4));
    OK(swe_stepper_set_option(m.stepper, "record_flows", 1));
    OK(swe_stepper_set_option(m.stepper, "gauge_every", 2));
    OK(swe_stepper_advance(m.stepper, 5120));
    ck_assert_double_lt(total(&m, "steps"), 120.0 / 2);
    const hydrograph h = flow_of(m.stepper, "boundary west");
    ck_assert_uint_eq(h.count, 2561);
    for (size_t k = 0; k < h.count; k++) {
        const double t = fmin(fmax(h.time[k] - 5000, 0), 100);
        ck_assert_double_eq_tol(h.discharge[k], h.time[k] > 5100 ? 0 : 0.02 * t, 1e-9);
        ck_assert_double_eq_tol(h.volume[k], 0.01 * t * t, 1e-9);
    }
}
END_TEST

static double two(double x, double y) { return 2 * one(x, y); }

static void rising_inflow(void *data, swe_boundary_query *query) {
    (void)data;
    query->value = 1e-4 * query->time;
    query->status = SWE_OK;
}

/* A short basin fills evenly, so half of what comes in crosses its middle. A step's mean would be
 * out by half a step's change. */
START_TEST(the_discharge_changes_within_an_implicit_step) {
    const model m = make_model((plan){10, 2, 5, .depth = two, .integrator = "bdf"});
    OK(swe_stepper_set_boundary_callback(m.stepper, "west", "discharge", rising_inflow, NULL));
    OK(swe_stepper_add_flow_line(m.stepper, "middle", (double[]){25, 0, 25, 10}, 4));
    OK(swe_stepper_set_option(m.stepper, "gauge_every", 10));
    OK(swe_stepper_advance(m.stepper, 4000));
    ck_assert_double_lt(total(&m, "steps"), 80);
    const hydrograph in = flow_of(m.stepper, "boundary west"), h = flow_of(m.stepper, "middle");
    for (size_t k = 100; k < h.count; k++) {
        ck_assert_double_eq_tol(in.discharge[k], 1e-4 * in.time[k], 1e-12);
        ck_assert_double_eq_tol(h.discharge[k] / in.discharge[k], 0.5, 0.005);
    }
}
END_TEST

START_TEST(only_a_host_that_asks_for_records_keeps_them) {
    const model m = river("hancock", RASTER_CELLS), unread = river("hancock", RASTER_CELLS);
    size_t bytes[2];
    for (size_t k = 0; k < LENGTH(bytes); k++) {
        take_steps(&m, 50);
        const hydrograph h = flow_of(m.stepper, "boundary west");
        ck_assert(h.count == 1 && h.time[0] == total(&m, "time"));
        ck_assert_double_eq_tol(h.discharge[0], 20, 1e-12);
        ck_assert_double_eq_tol(h.volume[0], 20 * h.time[0], 1e-9);
        OK(swe_stepper_sample(m.stepper, h.time[0] - 0.01, "depth", make_array(m.cells), m.cells));
        OK(swe_stepper_save_to_memory(m.stepper, NULL, 0, &bytes[k]));
    }
    ck_assert_uint_eq(bytes[0], bytes[1]);

    OK(swe_stepper_add_gauge(m.stepper, "g", 100, 25));
    take_steps(&m, 10);
    take_steps(&unread, 110);
    expect_same_bits(&m, &unread);
    OK(swe_stepper_set_boundary(m.stepper, "west", "wall", NULL, 0));
    take_steps(&m, 1);
    const hydrograph h = flow_of(m.stepper, "boundary west");
    ck_assert(h.count == 12 && h.discharge[11] == 0 && h.volume[11] == h.volume[10]);
    ck_assert_double_eq_tol(h.volume[10], 20 * h.time[10], 1e-9);
    OK(swe_stepper_discard_gauge_records(m.stepper, h.time[9]));
    ck_assert_uint_eq(flow_of(m.stepper, "boundary west").count, 3);
}
END_TEST

START_TEST(a_clone_goes_on_with_the_same_records) {
    const composition *c = &compositions[(int[]){0, 8, 20}[_i]];
    const model m = dam_break(c), moved = dam_break(c);
    add_rings(&m);
    OK(swe_stepper_set_option(m.stepper, "gauge_every", 0.07));
    OK(swe_stepper_advance(m.stepper, 1));
    size_t count = 0;
    OK(swe_stepper_save_to_memory(m.stepper, NULL, 0, &count));
    uint8_t *bytes = (uint8_t *)make_array(count / sizeof(double));
    OK(swe_stepper_save_to_memory(m.stepper, bytes, count, &count));
    swe_stepper *clone = NULL;
    OK(swe_stepper_clone(m.stepper, &clone));
    OK(swe_stepper_advance(m.stepper, 1.5));
    OK(swe_stepper_advance(clone, 1.5));
    for (size_t k = 0; swe_stepper_flow_name(m.stepper, k); k++)
        expect_same_records(m.stepper, clone, swe_stepper_flow_name(m.stepper, k));
    double line[RING_NUMBERS];
    OK(swe_stepper_get_flow_line(clone, "plain", line, LENGTH(line), &(size_t){0}));
    ck_assert_mem_eq(line, rings[1], sizeof line);
    swe_stepper_release(clone);

    /* A line that has moved starts again. */
    OK(swe_stepper_add_flow_line(moved.stepper, "dam", rings[1], RING_NUMBERS));
    OK(swe_stepper_resume_from_memory(moved.stepper, bytes, count));
    const double before = stored_in(&moved, rings[1], RING_NUMBERS);
    OK(swe_stepper_advance(moved.stepper, 1.5));
    ck_assert_double_eq(flow_of(moved.stepper, "dam").time[0], 1);
    ck_assert_double_eq_tol(last_volume(&moved, "dam"),
                            before - stored_in(&moved, rings[1], RING_NUMBERS), 1e-11);
}
END_TEST

START_TEST(mistakes_are_named) {
    const model m = river("hancock", RASTER_CELLS);
    const double line[] = {100, 0, 100, 50};
    size_t count = 0;
    OK(swe_stepper_add_flow_line(m.stepper, "bridge", line, 4));
    REFUSED(swe_stepper_add_flow_line(m.stepper, "bridge", line, 4), SWE_INVALID, "exists already");
    REFUSED(swe_stepper_add_flow_line(m.stepper, "", line, 4), SWE_INVALID, "null or empty");
    REFUSED(swe_stepper_add_flow_line(m.stepper, "boundary a", line, 4), SWE_INVALID, "another");
    REFUSED(swe_stepper_add_flow_line(m.stepper, "far", (double[]){900, 0, 900, 50}, 4),
            SWE_INVALID, "flow line 'far': the line from (900, 0) crosses no face");
    const double opposed[] = {NAN, NAN, 50, 0, 50, 20, NAN, NAN, NAN, NAN, 50, 50, 50, 20},
                 joined[] = {50, 20, 50, 50, NAN, NAN, 50, 0, 50, 20};
    REFUSED(swe_stepper_add_flow_line(m.stepper, "a", opposed, LENGTH(opposed)), SWE_INVALID,
            "meet at (50, 20) but run opposite ways");
    OK(swe_stepper_add_flow_line(m.stepper, "a", joined, LENGTH(joined)));
    REFUSED(swe_stepper_get_flow(m.stepper, "brigde", "time", NULL, 0, &count), SWE_UNKNOWN_NAME,
            "did you mean 'bridge'");
    REFUSED(swe_stepper_get_flow(m.stepper, "boundary north", "time", NULL, 0, &count),
            SWE_UNKNOWN_NAME, "boundary west");
    REFUSED(swe_stepper_get_flow(m.stepper, "bridge", "depth", NULL, 0, &count), SWE_UNKNOWN_NAME,
            "discharge");
    REFUSED(swe_stepper_get_flow_line(m.stepper, "boundary west", NULL, 0, &count),
            SWE_UNKNOWN_NAME, "flow line");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_ring_agrees_with_its_storage_and_changes_no_bit, 0,
                        LENGTH(compositions));
    tcase_add_test(tests, a_ring_counts_what_local_steps_redistribute);
    tcase_add_test(tests, a_ring_counts_the_filling_of_noise_on_dry_land);
    tcase_add_loop_test(tests, a_line_along_a_staircase_edge_has_its_boundarys_flow, 0, 2);
    tcase_add_test(tests, open_water_is_measured_alike_by_any_threads_and_instruction_set);
    tcase_add_loop_test(tests, a_line_below_a_dam_has_ritters_hydrograph, 0, 2);
    tcase_add_loop_test(tests, a_steady_start_has_its_discharge_before_any_step, 0, 2);
    tcase_add_loop_test(tests, a_given_hydrograph_comes_back_within_long_steps, 0, 3);
    tcase_add_test(tests, the_discharge_changes_within_an_implicit_step);
    tcase_add_test(tests, only_a_host_that_asks_for_records_keeps_them);
    tcase_add_loop_test(tests, a_clone_goes_on_with_the_same_records, 0, 3);
    tcase_add_test(tests, mistakes_are_named);
}
