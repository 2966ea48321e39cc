/* Both operators in 2D, with fluxes that the tests themselves impose. */
#include "operator/raster/operator.h"
#include "stepper/stepper.h"

#include "support/reference.h"

enum { MOST_FACES = 8000 };
static mesh_face faces[2 * MOST_FACES];
static imposed_flux imposed[MOST_FACES];
static double flows[MOST_FACES];
static face_set levees = {"levees", .size = 2, .faces = faces, .imposed = imposed, .flow = flows};

static double at_cell(const model *m, surface f, size_t cell) {
    const size_t host = host_cell(swe_state_mesh(m->state), cell);
    return f(m->x[host], m->y[host]);
}

/* Closes the faces between cells of different polders. No setting may change after this. */
static void build_levees(const model *m, surface polder) {
    const swe_mesh *mesh = swe_state_mesh(m->state);
    levees.count = 0;
    for (uint32_t cell = 0; cell < mesh->cell_count; cell++) {
        cell_side sides[MOST_SIDES], far[MOST_SIDES];
        for (uint32_t k = 0, count = mesh->active[cell]
                                         ? (uint32_t)mesh->kind->sides(mesh, cell, sides)
                                         : 0;
             k < count; k++) {
            const size_t other = sides[k].neighbour;
            if (other == NO_CELL || other < cell ||
                at_cell(m, polder, cell) == at_cell(m, polder, other))
                continue;
            mesh->kind->sides(mesh, other, far);
            uint32_t back = 0;
            while (far[back].neighbour != cell) back++;
            ck_assert_uint_lt(levees.count, MOST_FACES);
            faces[2 * levees.count] = (mesh_face){cell, k};
            faces[2 * levees.count + 1] = (mesh_face){(uint32_t)other, back};
            imposed[levees.count++] = (imposed_flux){.weight = 1};
        }
    }
    OK(swe_stepper_prepare(m->stepper));
    flow_model *own = &m->stepper->model;
    own->numerics.imposed = &levees;
    OK(own->op->kind->prepare(own->op, &own->numerics));
    OK(swi_driver_prepare(&m->stepper->driver));
}

/* A third of the faces are closed, and a third have weights that change. */
static void draw_fluxes(const model *m, int step, double shear) {
    const double *depth = field(m, "depth");
    for (size_t k = 0; k < levees.count; k++) {
        double r[5];
        for (int n = 0; n < 5; n++) r[n] = noise((double)k + 0.1 * n, step) - 0.5;
        const size_t giver = host_cell(swe_state_mesh(m->state), faces[2 * k + (r[1] < 0)].cell);
        const double mass = k % 3 && depth[giver] > 1e-6 ? 0.2 * r[1] : 0;
        imposed[k] = (imposed_flux){k % 3 == 2 ? clamp(0.5 + 1.5 * r[0], 0, 1) : 1,
                                    mass,
                                    {mass * r[2], mass * r[2] + shear * r[3]},
                                    {mass * r[3], mass * r[4]}};
    }
}

/* Two strips, of which the second ends in a short block. */
enum { COLUMNS = 603, ROWS = 24 };
#define DY 1.3

/* Slanting lines, rings, and a line beside each end of the raster. */
static double polders(double x, double y) {
    return floor((x + 3.1 * y) / 97) + 10 * (hypot(fmod(x, 100) - 4, y - 15) < 9) + 100 * (x < 1) +
           200 * (x > COLUMNS - 1);
}
static double rough(double x, double y) { return hills(x, y) + 0.3 * noise(x, y); }
static double holed(double x, double y) { return noise(y + 3, x) < 0.02 ? NAN : rough(x, y); }
static double sea_bed(double x, double y) { return 0.2 * hills(x, y) - 10; }
static double terraces(double x, double y) { return 1.8 * noise(polders(x, y), 1) - 0.4; }
static double swell(double x, double y) { return 0.3 * sin(0.3 * x + 0.2 * y); }
static double stepped_swell(double x, double y) { return terraces(x, y) + swell(x, y); }

enum { SEA, FLOOD };
static model model_of(int scene, cell_shape shape, swe_scheme *scheme) {
    return make_model((plan){COLUMNS, ROWS, 1, DY, .shape = shape,
                             .bed = scene == SEA            ? sea_bed
                                    : shape == RASTER_CELLS ? holed
                                                            : rough,
                             .level = stepped_swell, .u = swell, .v = swell, .roughness = 0.03,
                             .scheme = scheme});
}

static const char *const isas[] = {"baseline", "avx2", "avx512"};

/* A raster takes it to the bit, unless the two cells feel different tangential fluxes. */
START_TEST(every_way_takes_the_reference_step) {
    static const char *const methods[][2] = {{"mc", "hllc"}, {"minmod", "hll"}};
    const int scene = _i % 2, method = _i / 2 % 2, way = _i / 4;
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "limiter", methods[method][0]));
    OK(swe_scheme_choose(scheme, "flux", methods[method][1]));
    OK(swe_scheme_set_parameter(scheme, "bank_links", 0));
    const bool is_raster = way < (int)LENGTH(isas);
    const model m = model_of(scene, is_raster ? RASTER_CELLS : RECTANGLES, scheme);
    OK(swe_stepper_set_option(m.stepper, "skip_still_water", 0));
    if (is_raster && swe_stepper_set_isa(m.stepper, isas[way]) == SWE_UNSUPPORTED) return;
    build_levees(&m, polders);
    const reference_grid grid =
        reference_for(COLUMNS, ROWS, 1, DY, methods[method][0], methods[method][1]);
    for (int step = 0; step < 4; step++) {
        const bool shears = scene == SEA && step % 2;
        draw_fluxes(&m, step, shears);
        ck_assert_double_le(stray_with_structures(&m, &grid, &levees, 1),
                            is_raster && !shears ? 0 : 1e-10);
    }
    if (!is_raster || scene != SEA) return;
    const update_count updated = ((const raster_operator *)m.stepper->model.op)->updated;
    ck_assert_uint_gt(updated.in_one_pass, updated.by_stages);
}
END_TEST

static model stirred(int scene, bool wraps, const char *isa, int threads, bool by_stages) {
    swe_scheme *scheme = make_scheme("default");
    const swe_limiter limiter = *swe_limiter_find("mc");
    if (by_stages) OK(swe_scheme_set_limiter(scheme, &limiter, NULL));
    const model m = model_of(scene, RASTER_CELLS, scheme);
    if (wraps) set_sides(&m, "periodic");
    (void)swe_stepper_set_isa(m.stepper, isa);
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    build_levees(&m, polders);
    for (int step = 0; step < 12; step++) {
        draw_fluxes(&m, step, 0.01);
        take_steps(&m, 1);
    }
    expect_sound(&m);
    return m;
}

START_TEST(links_give_the_same_bits_in_every_way) {
    const model plain = stirred(_i % 2, _i / 2, "baseline", 1, true);
    static double passed[MOST_FACES];
    memcpy(passed, flows, sizeof flows);
    for (int k = 0; k < (int)LENGTH(isas); k++) {
        const model other = stirred(_i % 2, _i / 2, isas[k], 3 - k, false);
        expect_same_bits(&plain, &other);
        ck_assert_double_eq(largest_difference(passed, flows, levees.count), 0);
    }
}
END_TEST

static double inside(double x, double y) { return hypot(x - 19.3, y - 15.6) < 10; }
static double one_lake(double x, double y) { return 2 * one(x, y); }
static double two_lakes(double x, double y) { return inside(x, y) ? 0.6 : 2; }
static double ripples(double x, double y) { return two_lakes(x, y) + 0.5 * swell(3 * x, y); }
static double flooded_outside(double x, double y) { return inside(x, y) ? -9 : x < 8 ? 3 : 0.3; }

enum { PLAIN_RATES = 4 };
static const struct {
    cell_shape shape;
    const char *preset, *part, *method;
} kinds[] = {{RASTER_CELLS, .preset = "default"},
             {RECTANGLES, .preset = "default"},
             {MIXED, .preset = "default"},
             {RASTER_CELLS, "default", "integrator", "ssp-rk3"},
             [PLAIN_RATES] = {RASTER_CELLS, "default", "integrator", "dormand-prince"},
             {RASTER_CELLS, "default", "flux", "roe"},
             {JITTERED_TRIANGLES, "default", "flux", "hll"},
             {GRADED, "default", "local_stepping", "levels"},
             {RASTER_CELLS, .preset = "high-resolution"},
             {RASTER_CELLS, .preset = "tvd-maccormack"},
             {RASTER_CELLS, .preset = "kp3"},
             {RASTER_CELLS, "weno-pade", "integrator", "ssp-rk3"}};

static model ring_levee(int kind, surface level, surface bed) {
    swe_scheme *scheme = make_scheme(kinds[kind].preset);
    if (kinds[kind].part) OK(swe_scheme_choose(scheme, kinds[kind].part, kinds[kind].method));
    const model m = make_model((plan){40, 32, 1, .shape = kinds[kind].shape, .bed = bed,
                                      .level = level, .roughness = 0.02, .scheme = scheme});
    build_levees(&m, inside);
    return m;
}

static double volume_inside(const model *m) {
    const double *depth = field(m, "depth");
    double sum = 0;
    for (size_t k = 0; k < m->cells; k++) sum += inside(m->x[k], m->y[k]) * depth[k] * m->size[k];
    return sum;
}

START_TEST(closed_faces_pass_not_a_drop) {
    const model dry = ring_levee(_i, flooded_outside, rough);
    OK(swe_stepper_advance(dry.stepper, 1.5));
    ck_assert_double_eq(volume_inside(&dry), 0);
    expect_sound(&dry);

    const model wet = ring_levee(_i, ripples, rough);
    const double held = volume_inside(&wet);
    OK(swe_stepper_advance(wet.stepper, 0.5));
    ck_assert_double_eq_tol(volume_inside(&wet) - held, 0, 1e-12 * held);
    ck_assert_double_eq(largest(flows, levees.count), 0);
}
END_TEST

/* Its Jacobian is only rough, and Newton's iteration stops early. */
START_TEST(nor_do_they_in_an_implicit_step) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "integrator", "crank-nicolson"));
    const model m = make_model((plan){24, 24, 1, .west = 7, .south = 4, .bed = sea_bed,
                                      .level = ripples, .scheme = scheme});
    build_levees(&m, inside);
    const double held = volume_inside(&m);
    take_steps(&m, 4);
    ck_assert_double_eq_tol(volume_inside(&m) - held, 0, 1e-13 * held);
}
END_TEST

/* A cell beside the levee lacks a trace of water. The only donor inside is near it, or far away. */
START_TEST(a_negative_depth_is_filled_from_its_own_side) {
    const model m = ring_levee(PLAIN_RATES, one_lake, zero);
    time_driver *driver = &m.stepper->driver;
    vector *now = vector_of(driver, SWE_VECTOR_END);
    double *depth = now->water.of[MASS];
    for (size_t k = 0; k < m.cells; k++) depth[k] = 2 * (1 - at_cell(&m, inside, k));
    const size_t lacking = 15 * 40 + 9, donor = lacking + (_i ? 19 : 2);
    depth[lacking] = -1e-7;
    depth[donor] = 1;
    ck_assert(swi_redistribute_all(driver, now));
    ck_assert_double_eq_tol(depth[donor], 1 - 1e-7, 1e-15);
    ck_assert_double_eq(depth[lacking], 0);
    ck_assert_double_eq(depth[lacking - 1], 2);
}
END_TEST

START_TEST(lakes_rest_at_two_levels) {
    const model m = ring_levee(_i, two_lakes, rough);
    OK(swe_stepper_advance(m.stepper, 0.7));
    ck_assert_double_le(largest(field(&m, "discharge_x"), m.cells), 1e-11);
    ck_assert_double_le(largest(field(&m, "discharge_y"), m.cells), 1e-11);
}
END_TEST

START_TEST(no_weight_is_no_structure) {
    const model with = ring_levee(_i, flooded_outside, rough);
    draw_fluxes(&with, 0, 1);
    for (size_t k = 0; k < levees.count; k++) imposed[k].weight = 0;
    OK(swe_stepper_advance(with.stepper, 0.7));
    const model without = ring_levee(_i, flooded_outside, rough);
    levees.count = 0;
    OK(without.stepper->model.op->kind->prepare(without.stepper->model.op,
                                                &without.stepper->model.numerics));
    OK(swe_stepper_advance(without.stepper, 0.7));
    expect_same_bits(&with, &without);
}
END_TEST

static double lake_outside(double x, double y) { return inside(x, y) ? -9 : 2; }

/* One face opens by its weight, or passes more than its cell holds, beside water or dry land. */
START_TEST(still_water_wakes_when_a_face_opens) {
    const bool by_weight = _i / 2 % 2, is_dry = _i / 4;
    const model m = ring_levee(_i % 2,
                               is_dry      ? lake_outside
                               : by_weight ? two_lakes
                                           : one_lake,
                               rough);
    take_steps(&m, 3);
    const double held = volume_inside(&m), start = total(&m, "time");
    if (_i % 2 == 0)
        ck_assert_uint_eq(((const raster_operator *)m.stepper->model.op)->updated.by_stages, 0);
    const size_t k = levees.count / 2;
    const double inwards = at_cell(&m, inside, pair_in(&levees, k).own.cell) ? -1 : 1;
    imposed[k] =
        by_weight ? (imposed_flux){.weight = 0.5} : (imposed_flux){1, .mass = 100 * inwards};
    take_steps(&m, 1);
    const double gained = volume_inside(&m) - held;
    ck_assert_double_gt(gained, 0.01);
    ck_assert_double_eq_tol(inwards * flows[k] * (total(&m, "time") - start), gained, 1e-10);
    expect_sound(&m);
}
END_TEST

/* Canals of eight cells' width lie side by side, with a uniform flow of 1 m/s at a depth of 1 m. */
#define CANAL_ROUGHNESS 0.05
static double angle;
static double down_canal(double x, double y) { return x * cos(angle) + y * sin(angle); }
static double canal_number(double x, double y) { return floor(down_canal(y, -x) / 16 + 0.47); }
static double canal_bed(double x, double y) {
    return -CANAL_ROUGHNESS * CANAL_ROUGHNESS * down_canal(x, y);
}
static double walled_bed(double x, double y) {
    return canal_number(x, y) == 0 ? canal_bed(x, y) : NAN;
}
static double canal_u(double x, double y) { return cos(angle) * one(x, y); }
static double canal_v(double x, double y) { return sin(angle) * one(x, y); }

/* In the middle, just before the waves from the ends arrive. */
static double mean_canal_flow(bool has_levees) {
    const model m = make_model((plan){150, 150, 2, .west = -150, .south = -150,
                                      .bed = has_levees ? canal_bed : walled_bed, .depth = one,
                                      .u = canal_u, .v = canal_v, .roughness = CANAL_ROUGHNESS});
    if (has_levees) build_levees(&m, canal_number);
    OK(swe_stepper_advance(m.stepper, 30));
    const double *qx = field(&m, "discharge_x"), *qy = field(&m, "discharge_y");
    double sum = 0, count = 0;
    for (size_t k = 0; k < m.cells; k++)
        if (canal_number(m.x[k], m.y[k]) == 0 && fabs(down_canal(m.x[k], m.y[k])) < 15)
            sum += down_canal(qx[k], qy[k]), count++;
    return sum / count;
}

START_TEST(a_canal_between_levees_carries_mannings_flow_at_any_angle) {
    angle = (const double[]){7, 30, 45, 112}[_i] * PI / 180;
    const double between_levees = mean_canal_flow(true);
    ck_assert_double_eq_tol(between_levees, 1, 0.05);
    ck_assert_double_eq_tol(between_levees, mean_canal_flow(false), 0.02);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_way_takes_the_reference_step, 0, 16);
    tcase_add_loop_test(tests, links_give_the_same_bits_in_every_way, 0, 4);
    tcase_add_loop_test(tests, closed_faces_pass_not_a_drop, 0, LENGTH(kinds));
    tcase_add_test(tests, nor_do_they_in_an_implicit_step);
    tcase_add_loop_test(tests, a_negative_depth_is_filled_from_its_own_side, 0, 2);
    tcase_add_loop_test(tests, lakes_rest_at_two_levels, 0, LENGTH(kinds));
    tcase_add_loop_test(tests, no_weight_is_no_structure, 0, LENGTH(kinds));
    tcase_add_loop_test(tests, still_water_wakes_when_a_face_opens, 0, 8);
    tcase_add_loop_test(tests, a_canal_between_levees_carries_mannings_flow_at_any_angle, 0, 4);
}
