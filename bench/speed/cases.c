/* The speed cases: their meshes, and their water at the start. */
#include "speed.h"

#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double SIDE = 50;                       /* m */
static const double PLAIN = 5000;                    /* m */
static const double REACH = 10000, BED_SLOPE = 1e-3; /* m, and its fall in each */

/* Lin, Lai and Guo (2003), section 4.4. Much of its water is still. */
static point dam_break(double x, double y) {
    return (point){.level = hypot(x - SIDE / 2, y - SIDE / 2) <= 11 ? 10 : 1};
}

/* Waves and a current over an uneven bed, where no cell can be skipped. */
static point all_moving(double x, double y) {
    return (point){.bed = 0.5 * sin(0.7 * x) * cos(0.5 * y),
                   .level = 8 + 0.5 * cos(0.3 * x + 0.2 * y),
                   .velocity_x = 1 + 0.5 * sin(0.4 * y),
                   .velocity_y = -1 + 0.5 * cos(0.6 * x)};
}

/* The same water, more slowly, over a plain. */
static point flooded_plain(double x, double y) {
    const point own = all_moving(x * SIDE / PLAIN, y * SIDE / PLAIN);
    return (point){own.bed, own.level, 0.3 * own.velocity_x, 0.3 * own.velocity_y};
}

static point river(double x, double y) {
    (void)y;
    return (point){.bed = -BED_SLOPE * x, .level = 2 - BED_SLOPE * x, .velocity_x = 1};
}

static swe_mesh *square(double side, size_t across) {
    const double dx = side / (double)across;
    double *bed = allocate(across * across, sizeof *bed);
    swe_mesh *mesh = NULL;
    check(swe_mesh_create_raster(across, across, dx, dx, 0, 0, bed, NULL, across * across, &mesh));
    free(bed);
    return mesh;
}

static swe_mesh *raster(size_t across) { return square(SIDE, across); }
static swe_mesh *plain(size_t across) { return square(PLAIN, across); }

/* As many cells as the raster has: squares of twice the size, each cut by both its diagonals. */
static swe_mesh *triangles(size_t across) {
    const size_t squares = (across + 1) / 2, in_row = squares + 1, cells = 4 * squares * squares;
    const size_t first_centre = in_row * in_row, nodes = first_centre + squares * squares;
    const double size = SIDE / (double)squares;
    double *x = allocate(3 * nodes, sizeof *x), *y = x + nodes, *z = y + nodes;
    size_t *corners = allocate(3 * cells, sizeof *corners), *next = corners;
    uint8_t *corner_counts = memset(allocate(cells, 1), 3, cells);
    for (size_t row = 0, node = 0, centre = first_centre; row < in_row; row++)
        for (size_t column = 0; column < in_row; column++, node++) {
            x[node] = (double)column * size;
            y[node] = (double)row * size;
            if (row == squares || column == squares) continue;
            x[centre] = x[node] + size / 2;
            y[centre] = y[node] + size / 2;
            const size_t round[] = {node, node + 1, node + in_row + 1, node + in_row, node};
            for (size_t k = 0; k < 4; k++, next += 3)
                memcpy(next, (size_t[]){round[k], round[k + 1], centre}, 3 * sizeof *next);
            centre++;
        }
    swe_mesh *mesh = NULL;
    check(swe_mesh_create_polygons(x, y, z, nodes, corners, corner_counts, cells, NULL, NULL, 0,
                                   &mesh));
    free(x);
    free(corners);
    free(corner_counts);
    return mesh;
}

static swe_mesh *trapezoid(size_t cells) {
    const double x[] = {0, REACH}, bed[] = {0, 0}, width[] = {20, 20}, side_slope[] = {2, 2};
    swe_mesh *mesh = NULL;
    check(swe_mesh_create_channel(x, bed, width, side_slope, 2, NULL, cells, &mesh));
    return mesh;
}

static void feed_river(swe_stepper *stepper) {
    check(swe_stepper_set_boundary(stepper, "upstream", "discharge", &(double){100}, 1));
    check(swe_stepper_set_boundary(stepper, "downstream", "normal-depth", &BED_SLOPE, 1));
}

enum { LEVEES = 25, CULVERTS_IN_LEVEE = 40 };
static const double LEVEE_LENGTH = 4000, CULVERT_LENGTH = 20; /* m */

/* Writes the place so far along a levee from its middle, and so far to its left. */
static void beside_levee(int levee, double along, double left, double *xy) {
    const double angle = 3.14159 * (levee + 0.3) / LEVEES;
    xy[0] = PLAIN / 2 + 450 * cos(2.4 * levee) + along * cos(angle) - left * sin(angle);
    xy[1] = PLAIN / 2 + 450 * sin(2.4 * levee) + along * sin(angle) + left * cos(angle);
}

/* 100 km at all angles. The waves spill over one levee in five. */
static void build_levees(swe_stepper *stepper) {
    for (int k = 0; k < LEVEES; k++) {
        char name[32];
        double line[4];
        (void)snprintf(name, sizeof name, "levee%d", k);
        beside_levee(k, -LEVEE_LENGTH / 2, 0, line);
        beside_levee(k, LEVEE_LENGTH / 2, 0, line + 2);
        check(swe_stepper_add_structure_line(stepper, name, "levee", line, 4));
        check(swe_stepper_set_structure(stepper, name, "crest", k % 5 ? 10 : 8));
    }
}

static void build_levees_and_culverts(swe_stepper *stepper) {
    build_levees(stepper);
    for (int k = 0; k < LEVEES * CULVERTS_IN_LEVEE; k++) {
        const double along =
            LEVEE_LENGTH * ((k % CULVERTS_IN_LEVEE + 0.5) / CULVERTS_IN_LEVEE - 0.5);
        char name[32];
        double line[4];
        (void)snprintf(name, sizeof name, "pipe%d", k);
        beside_levee(k / CULVERTS_IN_LEVEE, along, CULVERT_LENGTH / 2, line);
        beside_levee(k / CULVERTS_IN_LEVEE, along, -CULVERT_LENGTH / 2, line + 2);
        check(swe_stepper_add_structure_line(stepper, name, "pipe", line, 4));
        check(swe_stepper_set_structure(stepper, name, "invert", 1));
        check(swe_stepper_set_structure(stepper, name, "diameter", 1.2));
    }
}

static const speed_case cases[] = {
    {"dam-break", raster, .start = dam_break},
    {"moving", raster, .start = all_moving},
    {"moving-manning", raster, all_moving, .manning = 0.03},
    {"moving-minmod-hll", raster, all_moving, .limiter = "minmod", .stock_flux = "hll"},
    {"moving-unfused", raster, all_moving, .flux = UNFUSED},
    {"moving-host-flux", raster, all_moving, .flux = HOSTS},
    {"moving-brief", raster, all_moving, .steps = 60},
    {"moving-manning-brief", raster, all_moving, .steps = 10, .manning = 0.03, .peak_flow = 1},
    {"plain", plain, flooded_plain, .steps = 100, .manning = 0.03},
    {"plain-levees", plain, flooded_plain, .steps = 100, .manning = 0.03, .set_up = build_levees},
    {"plain-levees-culverts", plain, flooded_plain, .steps = 100, .manning = 0.03,
     .set_up = build_levees_and_culverts},
    {"triangles-dam-break", triangles, .start = dam_break},
    {"triangles-moving", triangles, all_moving, .steps = 60},
    {"channel", trapezoid, river, .steps = 20000, .manning = 0.03, .set_up = feed_river},
};

const speed_case *case_at(size_t index) {
    return index < sizeof cases / sizeof cases[0] ? &cases[index] : NULL;
}

/* One field at a time, so that these arrays stay well below the peak of the run's memory. */
swe_state *first_state(const speed_case *chosen, size_t across) {
    swe_mesh *flat = chosen->mesh(across), *mesh = NULL;
    const size_t count = swe_mesh_cell_count(flat);
    double *x = mesh_field(flat, "x"), *y = mesh_field(flat, "y");
    double *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) values[i] = chosen->start(x[i], y[i]).bed;
    check(swe_mesh_copy_with_bed(flat, values, count, &mesh));
    swe_mesh_release(flat);

    swe_state *state = NULL;
    check(swe_state_create(mesh, &state));
    for (size_t i = 0; i < count; i++) values[i] = chosen->start(x[i], y[i]).level;
    check(swe_state_set(state, "level", values, count));
    for (size_t i = 0; i < count; i++) values[i] = chosen->start(x[i], y[i]).velocity_x;
    check(swe_state_set(state, "velocity_x", values, count));
    for (size_t i = 0; i < count; i++) values[i] = chosen->start(x[i], y[i]).velocity_y;
    check(swe_state_set(state, "velocity_y", values, count));
    swe_mesh_release(mesh);
    free(x);
    free(y);
    free(values);
    return state;
}
