/* A polygon that raises or lowers the bed is refused just where its cells would leave a gap. */
#include "support/files.h"

#include <stdio.h>

enum { SIDE = 30 };

/* Flat squares of 1 m, or their halves. */
static const char *write_mesh(int has_triangles) {
    FILE *file = fopen(has_triangles ? "bed.2dm" : "bed.asc", "w");
    ck_assert_ptr_nonnull(file);
    if (!has_triangles)
        (void)fprintf(file, "ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ncellsize 1\n", SIDE,
                      SIDE);
    for (int k = 0, up = SIDE + 1; k < up * up; k++) {
        if (has_triangles) (void)fprintf(file, "ND %d %d %d 0\n", k + 1, k % up, k / up);
        if (k % up == SIDE || k / up == SIDE) continue;
        if (!has_triangles) (void)fputs("0\n", file);
        else
            (void)fprintf(file, "E3T %d %d %d %d 1\nE3T %d %d %d %d 1\n", 2 * k + 1, k + 1, k + 2,
                          k + up + 2, 2 * k + 2, k + 1, k + up + 2, k + up + 1);
    }
    ck_assert_int_eq(fclose(file), 0);
    return has_triangles ? "polygons = bed.2dm" : "raster = bed.asc";
}

static swe_status build(const char *mesh, const char *polygon, double raise,
                        swe_stepper **stepper) {
    char text[1024];
    (void)snprintf(text, sizeof text,
                   "[region wall]\npolygon = %s\nraise = %g\n[mesh]\n%s\n"
                   "[run]\nend = 1\nthreads = 1\n",
                   polygon, raise, mesh);
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("case.ini", text), &settings));
    const swe_status status = swe_case_build(settings, stepper);
    swe_case_release(settings);
    return status;
}

static const struct {
    const char *polygon;
    double raise;
    int leaks;
} shapes[] = {
    {"0.1 0, 0.6 0, 30.6 20, 30.1 20", 1, 1},
    {"10 -5, 10.3 -5, 11.3 35, 11 35", 1, 1}, /* its cells are one unbroken run */
    {"10 -1e9, 10.6 -1e9, 10.6 9, 10.2 9, 10.2 1e9, 10 1e9", 1, 1},
    {"0 0, 30 20, 30 20.6", 1, 1},                                            /* a long wedge */
    {"5 5, 25 5, 25 25, 5 25, 5 5, 5.3 7, 5.3 23, 23 23, 23 7, 5.3 7", 1, 1}, /* a ring */
    {"-0.3 0, 0.3 0, 30.3 30, 29.7 30", -1, 1}, /* a ditch whose cells meet at corners */
    {"-0.3 0, 0.3 0, 30.3 30, 29.7 30", 1, 0},
    {"-0.3 0, 1.3 0, 31.3 30, 29.7 30", -1, 0},
    {"10.4 0, 10.6 0, 10.6 30, 10.4 30", 1, 0},
    {"10.4 0, 10.6 0, 10.6 30, 10.4 30", -1, 0},
    {"10.5 0.5, 11.5 0.5, 11.5 29.5, 10.5 29.5", 1, 0},       /* through the centres */
    {"3 3.1, 21 9.4, 3 8", 1, 0},                             /* a sharp tip */
    {"2 2, 6 2, 6 6, 20 20, 24 20, 24 24, 20 20, 6 6", 1, 0}, /* two parts, joined by a line */
    {"0.1 0, 0.6 0, 30.6 20, 30.1 20", 0, 0},
};

START_TEST(a_gap_is_refused_and_nothing_else) {
    swe_stepper *stepper = NULL;
    const swe_status status = build(write_mesh(0), shapes[_i].polygon, shapes[_i].raise, &stepper);
    if (!shapes[_i].leaks) OK(status);
    else REFUSED(status, SWE_BAD_FILE, "line 2: region wall.polygon: it is so thin that the cells");
    swe_stepper_release(stepper);
}
END_TEST

/* Fills the west of a wall, and gives the water that is east of it after a while. */
static double leakage(swe_stepper *stepper, double middle, double slope) {
    static double x[2 * SIDE * SIDE], y[LENGTH(x)], water[LENGTH(x)];
    swe_state *state = swe_stepper_state(stepper);
    const size_t count = swe_mesh_cell_count(swe_state_mesh(state));
    OK(swe_mesh_get(swe_state_mesh(state), "x", x, count));
    OK(swe_mesh_get(swe_state_mesh(state), "y", y, count));
    for (size_t k = 0; k < count; k++) water[k] = x[k] < middle + slope * (y[k] - 15) ? 1 : 0;
    OK(swe_state_set(state, "level", water, count));
    OK(swe_stepper_advance(stepper, 0.2));
    OK(swe_state_get(state, "depth", water, count));
    double east = 0;
    for (size_t k = 0; k < count; k++) east += x[k] < middle + slope * (y[k] - 15) ? 0 : water[k];
    return east;
}

START_TEST(every_wall_that_is_built_holds_water) {
    const char *mesh = write_mesh(_i);
    int built = 0, refused = 0;
    for (int k = 0; k < 120; k++) {
        const double half = 0.15 + 0.005 * k, slope = 0.8 * sin(k), middle = 15 + sin(7 * k);
        const double south = middle - 20 * slope, north = middle + 20 * slope;
        char polygon[256];
        (void)snprintf(polygon, sizeof polygon, "%f -5, %f -5, %f 35, %f 35", south - half,
                       south + half, north + half, north - half);
        swe_stepper *stepper = NULL;
        if (build(mesh, polygon, 9, &stepper) == SWE_OK) {
            ck_assert_double_eq(leakage(stepper, middle, slope), 0);
            built++;
        } else {
            ck_assert_double_lt(2 * half, 1); /* no link is longer than that */
            refused++;
        }
        swe_stepper_release(stepper);
    }
    ck_assert(built > 0 && refused > 0);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_gap_is_refused_and_nothing_else, 0, LENGTH(shapes));
    tcase_add_loop_test(tests, every_wall_that_is_built_holds_water, 0, 2);
}
