/* Lin, Lai and Guo (2003), §4.2: a wall turns a supercritical flow, on body-fitted cells. */
#include "lin.h"

enum { COLUMNS = 40, ROWS = 30, CELLS = COLUMNS * ROWS, NODES = (COLUMNS + 1) * (ROWS + 1) };

#define DEGREE (3.14159265358979323846 / 180)

/* The channel is 40 m by 30 m, and its southern wall turns inwards at x = CORNER. */
static const double CORNER = 10, DEFLECTION = 8.95 * DEGREE, DEPTH = 1, SPEED = 8.57;

typedef struct {
    double angle, depth, speed; /* of the jump, and behind it */
} jump;

static run start_channel(method by) {
    double *x = new_array(NODES), *y = new_array(NODES);
    for (int row = 0, node = 0; row <= ROWS; row++)
        for (int column = 0; column <= COLUMNS; column++, node++) {
            const double wall = fmax(0, column - CORNER) * tan(DEFLECTION);
            x[node] = column;
            y[node] = wall + (ROWS - wall) * row / ROWS;
        }
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_body_fitted(COLUMNS, ROWS, x, y, new_array(NODES), NODES, &mesh));
    const run r = start_run(mesh, by);
    must(swe_state_set(r.state, "depth", &DEPTH, 1));
    must(swe_state_set(r.state, "velocity_x", &SPEED, 1));
    must(swe_stepper_set_boundary(r.stepper, "west", "state", (double[]){DEPTH, SPEED, 0}, 3));
    must(swe_stepper_set_boundary(r.stepper, "east", "open", NULL, 0));
    return r;
}

/* The paper's criterion, equation 40. */
static void settle(const run *r) {
    for (int step = 0; step < 1000; step++) {
        const double *before = read_field(r, "depth");
        must(swe_stepper_step(r->stepper, INFINITY));
        if (relative_l2(read_field(r, "depth"), before, CELLS) <= 1e-5) return;
    }
    abandon("the oblique jump does not settle");
}

/* Over the last 20 m, where the jump is clear of the wall. Its angle is that of the best line
 * through the places half way up it, and the water behind is the mean midway to the wall. */
static jump measure_jump(const run *r, jump exact) {
    enum { FIRST = 20, USED = COLUMNS - FIRST };
    const double *depth = read_field(r, "depth"), *speed = read_field(r, "speed");
    double moment = 0, spread = 0;
    jump found = {0};
    for (size_t column = FIRST; column < COLUMNS; column++) {
        const double x = r->x[column], from_middle = x - 0.5 * (FIRST + COLUMNS);
        const double y =
            last_fall(r->y + column, depth + column, ROWS, COLUMNS, 0.5 * (DEPTH + exact.depth));
        moment += from_middle * y;
        spread += from_middle * from_middle;
        size_t behind = column;
        while (r->y[behind + COLUMNS] < 0.5 * (y + r->y[column])) behind += COLUMNS;
        found.depth += depth[behind] / USED;
        found.speed += speed[behind] / USED;
    }
    found.angle = atan(moment / spread);
    return found;
}

void lin_oblique_jump(void) {
    const double table[SPLITTINGS][4] = {{0.035, 0.0073, 0.0039, 138},
                                         {0.036, 0.0073, 0.0065, 138},
                                         {0.037, 0.0074, 0.0069, 137},
                                         {0.042, 0.0085, 0.0092, 150}};
    const chart along = {"Depth along the eighth row", "x (m)", "m", 0, 0};
    const size_t row = 7 * COLUMNS;
    jump exact;
    must(swe_exact_oblique_jump(GRAVITY, DEPTH, SPEED, DEFLECTION, &exact.angle, &exact.depth,
                                &exact.speed));
    for (int s = 0; s < SPLITTINGS; s++) {
        const method by = lin_method(s, 0, 0.04);
        const run r = start_channel(by);
        settle(&r);
        double *right_depth = new_array(CELLS), *right_speed = new_array(CELLS);
        for (size_t k = 0; k < CELLS; k++) {
            const bool is_behind = r.y[k] < (r.x[k] - CORNER) * tan(exact.angle);
            right_depth[k] = is_behind ? exact.depth : DEPTH;
            right_speed[k] = is_behind ? exact.speed : SPEED;
        }
        const double *depth = read_field(&r, "depth"), *paper = table[s];
        const jump found = measure_jump(&r, exact);
        report("Angle (degrees)", by.flux, found.angle / DEGREE, NAN, near(30.02, 0.3));
        report("Depth behind (m)", by.flux, found.depth, NAN, near(1.4997, 0.015));
        report("Speed behind (m/s)", by.flux, found.speed, NAN, near(7.952, 0.08));
        report("L2 error of depth", by.flux, relative_l2(depth, right_depth, CELLS), paper[0],
               at_most(1.1 * paper[0]));
        report("L2 error of speed", by.flux,
               relative_l2(read_field(&r, "speed"), right_speed, CELLS), paper[1],
               at_most(1.1 * paper[1]));
        report("Relative error of the angle", by.flux, fabs(found.angle / exact.angle - 1),
               paper[2], at_most(1.1 * paper[2]));
        report("Steps to settle", by.flux, read_total(&r, "steps"), paper[3], NO_TARGET);
        if (s == 0) draw_curve(along, "exact", r.x + row, right_depth + row, COLUMNS);
        draw_curve(along, by.flux, r.x + row, depth + row, COLUMNS);
        if (s == LIOU_STEFFEN || s == LAX_FRIEDRICHS) draw_map(by.flux, r.x, r.y, depth, CELLS);
    }
}
