/* A wide rectangular channel against the reference step on one row.
 *
 * Without slopes the two are one scheme, with two exceptions that these cases avoid. A channel
 * climbs a large step only where its bed bends. And it bounds a face's velocity by those round it,
 * which acts if half a step of friction or rain slows a supercritical sheet below its neighbours.
 *
 * With slopes they differ by truncation errors everywhere: a channel reconstructs and predicts the
 * discharge and not the velocity, since that is what stays smooth at a change of section. */
#include "support/reference.h"
#include "support/channels.h"

#define LENGTH_OF_ROW 60.0

/* A hundred roundings of the greatest discharge, which is some 5 m²/s. */
#define ROUNDINGS 1e-13

static double no_slope(double behind, double ahead) { return 0 * (behind + ahead); }

static double stray_of(plan p, size_t cells, double rain, int steps) {
    const double dx = LENGTH_OF_ROW / (double)cells;
    double *x = make_array(cells + 2), *bed = make_array(cells + 2);
    for (size_t k = 0; k < cells + 2; k++) {
        x[k] = fmin(fmax(((double)k - 0.5) * dx, 0), LENGTH_OF_ROW);
        bed[k] = p.bed(x[k], 0);
    }
    OK(swe_mesh_create_channel(x, bed, NULL, NULL, cells + 2, NULL, cells, &p.mesh));
    const model m = make_model(p);
    reference_grid row = reference_for(cells, 1, dx, 1, "mc", p.flux ? p.flux : "hllc");
    if (p.reconstruction) row.limiter = no_slope;
    row.rain = rain;
    if (rain > 0) OK(swe_stepper_set_field(m.stepper, "rain", &rain, 1));
    return stray_from_reference(&m, &row, steps);
}

/* Each cell lies above or below both its neighbours, so the bed bends at every face. */
static double ridged(double x, double y) {
    return hills(x, y) + ((int)x % 2 ? 0.5 : 0) + 0.1 * noise(x, y);
}
static double reservoir(double x, double y) { return x < 20 ? 2.5 + y : 0; }
static double scarp(double x, double y) { return 0.5 * x + ridged(x, y); }
static double sheet(double x, double y) { return 0.01 * noise(y, x); }
static double current(double x, double y) { return 2 * noise(x + 1, y) - 1; }
static double lake(double x, double y) { return 3 + noise(x, y); }

START_TEST(without_slopes_a_channel_takes_the_reference_step) {
    static const plan waters[] = {{.bed = ridged, .depth = reservoir},
                                  {.bed = zero, .depth = reservoir},
                                  {.bed = scarp, .depth = sheet, .u = current},
                                  {.bed = ridged, .level = lake, .roughness = 0.03}};
    static const char *const fluxes[] = {"hllc", "hll", "central-upwind"};
    plan p = waters[_i];
    p.reconstruction = "constant";
    for (size_t k = 0; k < LENGTH(fluxes); k++) {
        p.flux = fluxes[k];
        ck_assert_double_le(stray_of(p, 60, p.roughness > 0 ? 1e-3 : 0, 200), ROUNDINGS);
    }
}
END_TEST

static double swell(double x, double y) { return 2 + 0.2 * cos(PI * x / LENGTH_OF_ROW) + y; }
static double surge(double x, double y) { return sin(PI * x / LENGTH_OF_ROW) + y; }

/* Two schemes of second order differ in one step by the cube of the cells' length, or by its square
 * at the crests that a limiter clips. */
START_TEST(with_slopes_it_differs_by_truncation_errors) {
    const plan p = {.bed = zero, .depth = swell, .u = surge, .roughness = 0.03};
    const double coarse = stray_of(p, 60, 0, 10), fine = stray_of(p, 240, 0, 10);
    ck_assert_double_lt(fine, coarse / 16);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, without_slopes_a_channel_takes_the_reference_step, 0, 4);
    tcase_add_test(tests, with_slopes_it_differs_by_truncation_errors);
}
