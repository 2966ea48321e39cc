/* Culverts in 2D against the equations of FHWA's HDS-5, worked here in SI units. */
#include "conduits.h"
#include "hydraulics/conduits/rating.h"
#include "support/shapes.h"

#include <stdio.h>

#define LENGTH_OF_BARREL 20.0

/* Equation A.3, for a submerged inlet with a square edge in a headwall. Each barrel is 1 m across.
 */
static double submerged_pipe(double flow, double slope) {
    return 0.0398 * pow(1.811 * flow / (PI / 4), 2) + 0.67 - 0.5 * slope;
}

/* Equation A.1, for a box whose inlet is clear. */
static double unsubmerged_box(double flow, double slope) {
    return 1.5 * cbrt(flow * flow / G) + 0.061 * pow(1.811 * flow, 0.75) - 0.5 * slope;
}

/* Equation 3.5: the losses at the entrance, along a full barrel, and at the exit. */
static double loss_in_box(double flow, double slope) {
    (void)slope;
    return (1.5 + 19.63 * 0.013 * 0.013 * LENGTH_OF_BARREL / pow(0.25, 1.33)) * flow * flow /
           (2 * G);
}

static const struct {
    const char *name;
    bool is_round, is_reversed;
    double barrels, head, tail, drop; /* a tail below the ground leaves it dry */
    double (*needs)(double flow, double slope);
} controls[] = {{"submerged inlet", true, false, 1, 2, -9, 0.5, submerged_pipe},
                {"clear inlet", false, false, 1, 0.8, -9, 0.5, unsubmerged_box},
                {"outlet", false, false, 1, 2.5, 1.5, 0, loss_in_box},
                {"reversed", false, true, 1, 1.8, 1.5, 0, loss_in_box},
                {"three barrels", true, false, 3, 2, -9, 0.5, submerged_pipe}};

/* The relative error in the headwater, or under outlet control in the loss alone. */
static double error_in_head(size_t control, double dx, double angle, cell_shape shape,
                            bool is_levee) {
    const __typeof__(*controls) *c = &controls[control];
    const size_t columns = (size_t)fmax(24, 56 / dx), rows = (size_t)fmax(16, 30 / dx);
    const double half_width = is_levee ? 0 : fmax(LENGTH_OF_BARREL / 2 - dx / 2, 0.8 * dx);
    plan p =
        basins((crossing_site){angle, half_width, c->drop, c->head, c->tail}, columns, rows, dx);
    p.shape = shape;
    const model m = make_model(p);
    OK(swe_stepper_set_option(m.stepper, "threads", 1));
    set_boundary(&m, "west", "head", c->head);
    set_boundary(&m, "east", "level", c->tail);
    const double x = -500 * sin(angle * PI / 180), y = 500 * cos(angle * PI / 180);
    if (is_levee) add_line(m.stepper, "l", "levee", LINE(x, y, -x, -y), SETTINGS({"crest", 9}));
    add_crossing(&m, "c", c->is_round ? "pipe" : "culvert",
                 c->is_reversed ? -LENGTH_OF_BARREL : LENGTH_OF_BARREL, 0.3,
                 SETTINGS({"invert", 0}, {"outlet_invert", -c->drop}, {"barrels", c->barrels},
                          {c->is_round ? "diameter" : "width", 1},
                          {c->is_round ? NULL : "height", 1}));
    const double settled = 10 * (double)columns * dx / sqrt(G * c->head);
    OK(swe_stepper_advance(m.stepper, settled));
    double flow = 0;
    for (int k = 1; k <= 50; k++) {
        OK(swe_stepper_advance(m.stepper, settled * (1 + k / 100.0)));
        flow += flow_of(&m, "c") / 50;
    }
    expect_sound(&m);
    ck_assert(c->is_reversed == (flow < 0));
    const double error = (c->head - fmax(0, c->tail)) /
                             c->needs(fabs(flow) / c->barrels, c->drop / LENGTH_OF_BARREL) -
                         1;
    printf("%-16s cells of %4g m, shape %d, at %2g°: %+.1f%%\n", c->name, dx, shape, angle,
           100 * error);
    return error;
}

START_TEST(the_headwater_is_that_of_hds_5_on_any_cells) {
    static const double sizes[] = {0.5, 1, 2, 5, 10}, angles[] = {0, 30, 17, 40};
    for (size_t k = 0; k < LENGTH(sizes); k++) {
        const double angle = angles[(k + (size_t)_i) % LENGTH(angles)];
        ck_assert_double_lt(fabs(error_in_head((size_t)_i, sizes[k], angle, RASTER_CELLS, false)),
                            0.1);
    }
}

START_TEST(so_it_is_under_a_levee) {
    for (int dx = 1; dx <= 10; dx += 9)
        ck_assert_double_lt(fabs(error_in_head((size_t)_i, dx, 25, RASTER_CELLS, true)), 0.1);
}

START_TEST(so_it_is_on_polygons) {
    ck_assert_double_lt(
        fabs(error_in_head((size_t)_i % LENGTH(controls), 3, 20, (cell_shape)_i, _i % 2)), 0.1);
}

/* Boxes and pipes that are short or long, steep, flat or adverse, and free or drowned. The error is
 * in the head that the table's discharge needs, as a share of the headwater or of half the rise.
 * It is greatest where the control changes, and its bound is a regression baseline. */
START_TEST(the_table_follows_the_law_from_any_start) {
    const structure_type *type = _i % 2 ? &swi_pipe_culvert : &swi_box_culvert;
    const double rise = 0.3 + 3 * noise(_i, 1), length = 5 + 200 * pow(noise(_i, 2), 3),
                 fall = length * 0.05 * pow(noise(_i, 3), 3), inlet = _i % 9;
    const double box[MOST_SETTINGS] = {7, 2, rise, length, 0.015, 0.5, 7 - fall, inlet, 2},
                 pipe[MOST_SETTINGS] = {7, rise, length, 0.015, 0.5, 7 - fall, inlet, 2},
                 *settings = _i % 2 ? pipe : box;
    culvert_rating used = {0};
    swi_rating_set(&used, type, settings, G);
    double worst = 0;
    for (int k = 0; k < 100; k++) {
        const double depth = rise * (0.1 + 4 * pow(noise(k, _i), 2)), head = 7 + depth;
        const facing_levels levels = {k % 4 == 0, head, 1e-6,
                                      head - (depth + fall + 0.1) * noise(_i, k + 9), 1e-6};
        culvert_rating fresh = {0};
        swi_rating_set(&fresh, type, settings, G);
        const double discharge = swi_rating_solve(&used, &levels).discharge;
        ck_assert_double_eq(discharge, swi_rating_solve(&fresh, &levels).discharge);
        const passage p = {G, discharge, levels.is_reversed, .to.bed = levels.tail};
        const double needed = fmax(type->head(settings, &p), levels.tail);
        worst = fmax(worst, fabs(needed - head) / fmax(depth, rise / 2));
    }
    ck_assert_double_lt(worst, 0.05);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_headwater_is_that_of_hds_5_on_any_cells, 0, LENGTH(controls));
    tcase_add_loop_test(tests, the_table_follows_the_law_from_any_start, 0, 36);
    tcase_add_loop_test(tests, so_it_is_under_a_levee, 0, LENGTH(controls));
    tcase_add_loop_test(tests, so_it_is_on_polygons, JITTERED_QUADS, SLIVERS);
}
