#include "dams.h"

#include "measures.h"

#include <string.h>

run break_dam(dam d, size_t cells, method by) {
    swe_mesh *mesh = NULL;
    must(swe_mesh_create_channel((double[]){-d.length / 2, d.length / 2}, (double[]){0, 0}, NULL,
                                 NULL, 2, NULL, cells, &mesh));
    by.gravity = d.gravity;
    const run r = start_run(mesh, by);
    double *depth = new_array(cells);
    for (size_t k = 0; k < cells; k++) depth[k] = r.x[k] < 0 ? d.left : d.right;
    must(swe_state_set(r.state, "depth", depth, cells));
    must(swe_stepper_advance(r.stepper, d.time));
    return r;
}

double *exact_dam(dam d, const char *field, const double *x, size_t count) {
    double *depth = new_array(count), *velocity = new_array(count);
    must(swe_exact_riemann(d.gravity, d.left, 0, d.right, 0, d.time, x, count, depth, velocity));
    return strcmp(field, "depth") == 0 ? depth : velocity;
}

double exact_dam_get(dam d, const char *quantity) {
    double value = NAN;
    must(swe_exact_riemann_get(d.gravity, d.left, 0, d.right, 0, quantity, &value));
    return value;
}

void draw_exact_dam(chart on, dam d, const char *field) {
    enum { POINTS = 4000 };
    double *x = new_array(POINTS);
    for (size_t k = 0; k < POINTS; k++) x[k] = d.length * ((double)k / (POINTS - 1) - 0.5);
    draw_curve(on, "exact", x, exact_dam(d, field, x, POINTS), POINTS);
}

double find_bore(dam d, const run *r) {
    const double half_way = 0.5 * (exact_dam_get(d, "middle_depth") + d.right);
    return last_fall(r->x, read_field(r, "depth"), r->cells, 1, half_way);
}
