/* The reconstructions of high order as a host calls them, on u_t + u_x = 0 with a period of 2. */
#include "methods.h"

enum { MOST = 401, WIDEST = 6 };

typedef struct {
    double lower[MOST], upper[MOST];
} cell_slopes;

static cell_slopes slopes_of(const swe_reconstruction *method, const double *u, size_t cells,
                             const double *scale) {
    double rise[MOST + WIDEST];
    const double *differences[WIDEST];
    const size_t radius = (size_t)method->radius;
    for (size_t k = 0; cells > 0 && k < cells + 2 * radius; k++)
        rise[k] = u[(k + cells - radius + 1) % cells] - u[(k + cells - radius) % cells];
    for (size_t k = 0; k < 2 * radius; k++) differences[k] = rise + k;
    cell_slopes found;
    swe_reconstruction_batch batch = {.size = sizeof batch,
                                      .status = SWE_UNFINISHED,
                                      .count = cells,
                                      .differences = differences,
                                      .lower = found.lower,
                                      .upper = found.upper,
                                      .scale = scale};
    method->reconstruct(NULL, &batch);
    if (batch.status != SWE_OK) ck_abort_msg("'%s' failed", method->name);
    return found;
}

static void correct(const swe_reconstruction *method, bool periodic, size_t faces,
                    const double *share, double *flux) {
    double given[MOST], work[4 * MOST];
    memcpy(given, flux, faces * sizeof *flux);
    swe_line_batch line = {sizeof line, SWE_UNFINISHED, periodic, faces, given, share, flux, work};
    method->correct_line(NULL, &line);
    if (line.status != SWE_OK) ck_abort_msg("'%s' failed", method->name);
}

static void find_rate(const swe_reconstruction *method, const double *u, size_t cells,
                      double *rate) {
    const cell_slopes slope = slopes_of(method, u, cells, NULL);
    double flux[MOST] = {0};
    for (size_t i = 0; i < cells; i++) flux[i + 1] = u[i] + slope.upper[i] / 2;
    flux[0] = flux[cells];
    if (method->correct_line) correct(method, true, cells + 1, NULL, flux);
    for (size_t i = 0; i < cells; i++) rate[i] = (flux[i] - flux[i + 1]) * (double)cells / 2;
}

/* By the classical Runge–Kutta method. */
static void advect(const swe_reconstruction *method, double *u, size_t cells, double end,
                   int steps) {
    static const double along[] = {0.5, 0.5, 1, 0}, weight[] = {1, 2, 2, 1};
    for (int step = 0; step < steps; step++) {
        double start[MOST], stage[MOST], rate[MOST];
        for (size_t i = 0; i < cells; i++) start[i] = stage[i] = u[i];
        for (size_t k = 0; k < LENGTH(along); k++) {
            find_rate(method, stage, cells, rate);
            for (size_t i = 0; i < cells; i++) {
                stage[i] = start[i] + along[k] * end / steps * rate[i];
                u[i] += weight[k] / 6 * end / steps * rate[i];
            }
        }
    }
}

/* A sine's means are a sine too, so this serves for means and for point values. */
static double sine_error(const swe_reconstruction *method, size_t cells, double height, double end,
                         int steps) {
    double u[MOST], error = 0;
    const double dx = 2 / (double)cells;
    for (size_t i = 0; i < cells; i++) u[i] = height * sin(PI * (double)i * dx);
    advect(method, u, cells, end, steps);
    for (size_t i = 0; i < cells; i++)
        error += fabs(u[i] - height * sin(PI * ((double)i * dx - end))) / (double)cells;
    return error;
}

/* With three cells, only ε can tell a crest from a jump, so for `cweno3` the wave is low. */
START_TEST(a_sine_converges_at_the_design_order) {
    const swe_reconstruction *method = swe_reconstruction_find(methods[_i]);
    const double height = method->radius == 1 ? 1e-3 : 1;
    const double order =
        log2(sine_error(method, 80, height, 0.5, 400) / sine_error(method, 160, height, 0.5, 800));
    ck_assert_double_gt(order, method->order - 0.15);
}
END_TEST

START_TEST(the_compact_schemes_meet_chens_table_5_1) {
    static const double most[2][3] = {{5e-3, 4e-4, 3e-5}, {5.66e-3, 4.1e-4, 1.2e-5}};
    const swe_reconstruction *method = swe_reconstruction_find(_i ? "weno-pade" : "eno-pade");
    for (int k = 0; k < 3; k++)
        ck_assert_double_le(sine_error(method, 25U << k, 1, 10, 300 << k), most[_i][k]);
}
END_TEST

START_TEST(a_square_wave_keeps_its_area_and_does_not_ring) {
    double u[100], area = 0;
    for (size_t i = 0; i < LENGTH(u); i++) u[i] = i >= 40 && i < 60;
    advect(swe_reconstruction_find(methods[_i]), u, LENGTH(u), 3, 400);
    for (size_t i = 0; i < LENGTH(u); i++) {
        ck_assert_double_lt(fabs(u[i] - 0.5), 0.505);
        area += u[i];
    }
    ck_assert_double_eq_tol(area, 20, 1e-11);
    ck_assert_double_gt(largest(u, LENGTH(u)), 0.95);
}
END_TEST

START_TEST(slopes_mirror_and_scale_to_the_bit) {
    const swe_reconstruction *method = swe_reconstruction_find(methods[_i]);
    enum { CELLS = 61 };
    double u[CELLS], image[CELLS], scale[CELLS];
    for (size_t i = 0; i < CELLS; i++) {
        u[i] = noise((double)i, 0) * (i < 30 ? 1e-3 : 1);
        image[CELLS - 1 - i] = u[i] / 1024;
        scale[i] = 1.0 / 1024;
    }
    const cell_slopes a = slopes_of(method, u, CELLS, NULL),
                      b = slopes_of(method, image, CELLS, scale);
    for (size_t i = 0; i < CELLS; i++)
        ck_assert_double_eq(a.upper[i], -1024 * b.lower[CELLS - 1 - i]);
}
END_TEST

/* Lele's formula for a wave of θ a cell gives the difference times 12 / (11 + cos θ). A steady
 * rise along the line changes no correction. */
START_TEST(the_compact_stage_is_leles_derivative) {
    double flux[17];
    const double theta = 2 * PI / 16;
    for (int j = 0; j <= 16; j++) flux[j] = sin(theta * j + 1) + 3 * j;
    correct(swe_reconstruction_find("weno-pade"), true, LENGTH(flux), NULL, flux);
    for (int j = 0; j <= 16; j++)
        ck_assert_double_eq_tol(flux[j] - 3 * j, sin(theta * j + 1) * 12 / (11 + cos(theta)),
                                1e-13);
}
END_TEST

START_TEST(the_ends_and_faces_without_a_share_keep_their_fluxes) {
    double flux[30], share[30];
    for (int j = 0; j < 30; j++) {
        flux[j] = exp(0.1 * j);
        share[j] = j != 12;
    }
    correct(swe_reconstruction_find("eno-pade"), false, LENGTH(flux), share, flux);
    for (int j = 0; j < 30; j++)
        ck_assert_int_eq(flux[j] == exp(0.1 * j), j == 0 || j == 12 || j == 29);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_sine_converges_at_the_design_order, 0, METHODS);
    tcase_add_loop_test(tests, the_compact_schemes_meet_chens_table_5_1, 0, 2);
    tcase_add_loop_test(tests, a_square_wave_keeps_its_area_and_does_not_ring, 0, METHODS);
    tcase_add_loop_test(tests, slopes_mirror_and_scale_to_the_bit, 0, METHODS);
    tcase_add_test(tests, the_compact_stage_is_leles_derivative);
    tcase_add_test(tests, the_ends_and_faces_without_a_share_keep_their_fluxes);
}
