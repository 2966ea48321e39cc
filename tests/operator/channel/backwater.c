/* Steady rivers on cells as long as the survey's spacing, against the backwater equation. */
#include "support/channels.h"

enum { ROWS = 21 };

/* 450 m³/s in a rectangle with a Manning value of 0.03, which ends at a level of 4 m. */
typedef struct {
    double x[ROWS], bed[ROWS], width[ROWS];
} river;

/* h′ = (S₀ − S_f + Fr² h B′ / B) / (1 − Fr²), between two rows. */
static double deepening(const river *r, size_t row, double x, double h) {
    const double length = r->x[row + 1] - r->x[row];
    const double widening = (r->width[row + 1] - r->width[row]) / length;
    const double width = r->width[row] + widening * (x - r->x[row]), u = 450 / (width * h);
    const double friction = pow(0.03 * u, 2) / pow(width * h / (width + 2 * h), 4.0 / 3);
    const double froude_squared = u * u / (G * h);
    return ((r->bed[row] - r->bed[row + 1]) / length - friction +
            froude_squared * h * widening / width) /
           (1 - froude_squared);
}

/* By the midpoint rule, up from the outlet. */
static double depth_at(const river *r, double to) {
    double h = 4 - r->bed[ROWS - 1];
    for (size_t row = ROWS - 1; row-- > 0 && r->x[row + 1] > to;) {
        const double step = (fmax(to, r->x[row]) - r->x[row + 1]) / 100;
        for (int k = 0; k < 100; k++) {
            const double x = r->x[row + 1] + k * step;
            h += step * deepening(r, row, x + step / 2, h + step / 2 * deepening(r, row, x, h));
        }
    }
    return h;
}

START_TEST(pools_riffles_and_narrows_lose_only_the_head_of_their_friction) {
    const bool has_pools = _i % 3 != 1, has_narrows = _i % 3 != 0;
    river r;
    for (size_t k = 0; k < ROWS; k++) {
        r.x[k] = 150.0 * (double)k;
        r.bed[k] = has_pools && k % 2 ? -4 : 0;
        r.width[k] = has_narrows && k % 3 == 1 ? 120 : 55;
    }
    static const size_t cuts[] = {20, 27, 40, 60};
    for (size_t n = 0; n < LENGTH(cuts); n++) {
        swe_mesh *mesh = NULL;
        OK(swe_mesh_create_channel(r.x, r.bed, r.width, NULL, ROWS, NULL, cuts[n], &mesh));
        model m = make_model((plan){
            .mesh = mesh, .roughness = 0.03, .scheme = make_scheme(_i < 3 ? "default" : "river")});
        set_boundary(&m, "upstream", "discharge", 450);
        set_boundary(&m, "downstream", "level", 4);
        OK(swe_stepper_make_steady(m.stepper));
        OK(swe_stepper_advance(m.stepper, 3600));
        const double *depth = field(&m, "depth");
        for (size_t k = 0; k < m.cells; k++)
            ck_assert_double_eq_tol(depth[k], depth_at(&r, m.x[k]), 0.1);
    }
}
END_TEST

/* The crest lies between a centre and a face. Without friction, the pool's head over it is 3/2 of
 * the critical depth. */
START_TEST(a_riffle_between_two_centres_holds_up_its_pool) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 400, 485, 600, 1000}, (double[]){0, 0, 1.5, 0, 0},
                               NULL, NULL, 5, NULL, 10, &mesh));
    model m = make_river(mesh, 0, 0);
    set_boundary(&m, "upstream", "discharge", 1);
    set_boundary(&m, "downstream", "level", 1.9);
    OK(swe_stepper_make_steady(m.stepper));
    const double head = field(&m, "level")[1] + pow(field(&m, "speed")[1], 2) / (2 * G);
    ck_assert_double_eq_tol(head, 1.5 + 1.5 * cbrt(1 / G), 0.01);
}
END_TEST

/* A trapezoid in which the bed drops five or sixteen times the depth in a cell. */
START_TEST(end_cells_have_the_normal_depth_however_far_their_bed_drops) {
    const double slope = _i % 2 ? 0.01 : 0.003, drop = 500 * slope, h = 0.3,
                 area = (10 + 2 * h) * h;
    const double flow = area * pow(area / (10 + 2 * sqrt(5) * h), 2.0 / 3) * sqrt(slope) / 0.04;
    model m = make_model(
        (plan){.mesh = NETWORK({make_canal((canal){3000, 9 * drop, 3 * drop, 10, 2, 6}), "in", "a"},
                               {make_canal((canal){500, 3 * drop, 2 * drop, 10, 2, 1}), "a", "b"},
                               {make_canal((canal){1000, 2 * drop, 0, 10, 2, 2}), "b", "out"}),
               .roughness = 0.04,
               .scheme = make_scheme(_i < 4 ? "default" : "river")});
    if (_i / 2 % 2) set_boundary(&m, "in", "level", 9 * drop + h);
    else set_boundary(&m, "in", "discharge", flow);
    set_boundary(&m, "out", "normal-depth", slope);
    OK(swe_stepper_make_steady(m.stepper));
    OK(swe_stepper_advance(m.stepper, 36000));
    ck_assert_double_lt(departure(&m, "depth", h), 0.003);
}
END_TEST

/* A channel 2 m deep between flat floodplains of 200 m, whose end walls are artificial. */
START_TEST(flow_just_over_the_banks_is_steady_and_uniform) {
    static const double slopes[] = {0.0005, 0.003, 0.006}, overs[] = {0.005, 0.02, 0.1, 0.2, 0.5};
    static const double across[] = {0, 0, 200, 203, 217, 220, 420, 420},
                        heights[] = {6, 2, 2, 0, 0, 2, 2, 6},
                        roughness[] = {0, 0.05, 0.03, 0.03, 0.03, 0.05, 0, 0};
    const double slope = slopes[_i % 3];
    double chainage[16], station[16], elevation[16], manning[16];
    uint8_t floodplain[16];
    for (size_t k = 0; k < 16; k++) {
        chainage[k] = k < 8 ? 0 : 1500;
        station[k] = across[k % 8];
        elevation[k] = heights[k % 8] + slope * (1500 - chainage[k]);
        manning[k] = roughness[k % 8];
        floodplain[k] = manning[k] != 0.03;
    }
    for (size_t k = 0; k < LENGTH(overs); k++) {
        swe_mesh *mesh = NULL;
        OK(swe_mesh_create_sections(chainage, station, elevation, manning, floodplain, 16,
                                    "divided", NULL, _i < 3 ? 50 : 8, &mesh));
        model m =
            make_model((plan){.mesh = mesh, .scheme = make_scheme(_i < 6 ? "default" : "river")});
        const double area = 34 + 20 * overs[k];
        const double conveyance = area * pow(area / (14 + 2 * sqrt(13)), 2.0 / 3) / 0.03 +
                                  400 * pow(overs[k], 5.0 / 3) / 0.05;
        set_boundary(&m, "upstream", "discharge", conveyance * sqrt(slope));
        set_boundary(&m, "downstream", "normal-depth", slope);
        OK(swe_stepper_make_steady(m.stepper));
        OK(swe_stepper_advance(m.stepper, 3600));
        ck_assert_double_lt(departure(&m, "depth", 2 + overs[k]), 0.005);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, pools_riffles_and_narrows_lose_only_the_head_of_their_friction, 0,
                        6);
    tcase_add_test(tests, a_riffle_between_two_centres_holds_up_its_pool);
    tcase_add_loop_test(tests, end_cells_have_the_normal_depth_however_far_their_bed_drops, 0, 8);
    tcase_add_loop_test(tests, flow_just_over_the_banks_is_steady_and_uniform, 0, 9);
}
