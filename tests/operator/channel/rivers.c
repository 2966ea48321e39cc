/* Random surveyed rivers, with pools, riffles and narrows, and in every third a floodplain. The
 * environment variable SWE_SEEDS says how many. */
#include "support/channels.h"
#include "support/seeds.h"

#include <stdlib.h>

enum { SPANS = 12, POINTS = 8, ALL = (SPANS + 1) * POINTS, FINE = 10 };

typedef struct {
    double depth, spacing, flow, outlet;
    double chainage[ALL], station[ALL], elevation[ALL], manning[ALL];
    uint8_t floodplain[ALL];
} river;

typedef struct {
    double seed, drawn;
} dice;

static double between(dice *d, double low, double high) {
    return low + (high - low) * noise(d->drawn++, d->seed);
}

static void survey(river *r, dice *d, size_t section, double x, double trend, double width,
                   double n, bool has_plain) {
    const double h = r->depth, bed = trend + h * between(d, -0.5, 0.3),
                 own = width * between(d, 0.7, 1.5);
    const double bank = trend + h * (has_plain ? between(d, 0.7, 1.1) : 3);
    const double runs[POINTS] = {0, h, width, 0.2 * own, 0.7 * own, 0.2 * own, 2 * width, h};
    const double heights[POINTS] = {
        bank + 3 * h, bank + 0.1 * h, bank,        bed, bed + between(d, 0, 0.2) * h,
        bank,         bank + 0.2 * h, bank + 3 * h};
    for (size_t k = 0, at = section * POINTS; k < POINTS; k++, at++) {
        r->chainage[at] = x;
        r->station[at] = k ? r->station[at - 1] + runs[k] : 0;
        r->elevation[at] = heights[k];
        r->floodplain[at] = k < 2 || k > 4;
        r->manning[at] = r->floodplain[at] ? 2 * n : n;
    }
}

static void make_up(river *r, int seed) {
    dice d = {seed, 0};
    r->depth = between(&d, 1.5, 5);
    r->spacing = between(&d, 50, 300);
    const double width = r->depth * between(&d, 6, 20), n = between(&d, 0.025, 0.045);
    const double speed = between(&d, 0.1, 0.3) * sqrt(G * r->depth);
    const double slope = pow(n * speed, 2) / pow(r->depth, 4.0 / 3);
    r->flow = speed * r->depth * width;
    r->outlet = 1.3 * r->depth;
    for (size_t k = 0; k <= SPANS; k++) {
        const double x =
            r->spacing * ((double)k + (seed % 2 && k % SPANS ? between(&d, -0.3, 0.3) : 0));
        survey(r, &d, k, x, slope * (SPANS * r->spacing - x), width, n, seed % 3 == 0);
    }
}

static model model_of(const river *r, size_t cells_in_span) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_sections(r->chainage, r->station, r->elevation, r->manning, r->floodplain,
                                ALL, "divided", NULL, SPANS * cells_in_span, &mesh));
    return make_river(mesh, 0, 0);
}

static model steady_model_of(const river *r, size_t cells_in_span) {
    model m = model_of(r, cells_in_span);
    set_boundary(&m, "upstream", "discharge", r->flow);
    set_boundary(&m, "downstream", "level", r->outlet);
    OK(swe_stepper_make_steady(m.stepper));
    return m;
}

/* A centre of the coarse model is one of the fine model's, or midway between two. */
START_TEST(steady_flow_is_the_same_through_every_section_and_on_finer_cells) {
    river r;
    make_up(&r, _i);
    const model fine = steady_model_of(&r, FINE);
    const double *fine_level = field(&fine, "level");
    for (size_t cells = 1; cells <= 2; cells++) {
        model m = steady_model_of(&r, cells);
        OK(swe_stepper_advance(m.stepper, 3 * 3600));
        ck_assert_double_lt(departure(&m, "discharge", r.flow), 0.005 * r.flow);
        ck_assert_double_lt(departure(&m, "discharge_x", r.flow), 0.1 * r.flow);
        const double *level = field(&m, "level");
        const size_t ratio = FINE / cells;
        for (size_t k = 0; k < m.cells; k++) {
            const double *within = fine_level + k * ratio;
            ck_assert_double_eq_tol(level[k], 0.5 * (within[(ratio - 1) / 2] + within[ratio / 2]),
                                    0.1);
        }
    }
}
END_TEST

/* A lake fills the dry river for hours, with friction or with next to none. */
START_TEST(no_water_ends_above_the_head_that_fed_it) {
    river r;
    make_up(&r, _i);
    model m = model_of(&r, 1 + (size_t)_i / 2 % 2);
    if (_i / 4 % 2) OK(swe_stepper_set_field(m.stepper, "roughness", &(double){0.012}, 1));
    const double head = fmax(r.elevation[3] + r.depth, r.outlet + 0.1);
    set_boundary(&m, "upstream", "head", head);
    set_boundary(&m, "downstream", "head", r.outlet);
    OK(swe_stepper_advance(m.stepper, 24 * 3600));
    const double *level = field(&m, "level"), *depth = field(&m, "depth");
    for (size_t k = 0; k < m.cells; k++)
        if (depth[k] > 0) ck_assert_double_lt(level[k], head + 0.01);
    expect_sound(&m);
}
END_TEST

void add_tests(TCase *tests) {
    const int first = first_seed(), end = first + seed_count(8);
    tcase_add_loop_test(tests, steady_flow_is_the_same_through_every_section_and_on_finer_cells,
                        first, end);
    tcase_add_loop_test(tests, no_water_ends_above_the_head_that_fed_it, first, end);
}
