#include "crossley_runs.h"

#include <math.h>
#include <stdlib.h>

#define TRY(call)                                                                                  \
    do {                                                                                           \
        swe_status tried = (call);                                                                 \
        if (tried != SWE_OK) return tried;                                                         \
    } while (0)

/* Work space is one block, of this many arrays with two values for each cell and three more. */
enum { ARRAYS = 4 };

static size_t room_for(size_t cells) { return 2 * cells + 3; }

static double *allocate_work(size_t cells) {
    return calloc(ARRAYS * room_for(cells), sizeof(double));
}

static double value_of(double (*formula)(double), double x, double otherwise) {
    return formula ? formula(x) : otherwise;
}

/* The faces, at the even indices, and the centres between them. */
static void place_rows(const crossley_case *c, crossley_grid grid, double *x) {
    const double middle = 0.5 * (double)(grid.cells - 1), even = grid.cells % 2 ? 1 : 1.5;
    x[0] = 0;
    for (size_t k = 0; k < grid.cells; k++) {
        double length = pow(grid.ratio, fmax(0, fabs((double)k - middle) - even) / (middle - even));
        x[2 * k + 1] = x[2 * k] + length / 2;
        x[2 * k + 2] = x[2 * k] + length;
    }
    for (size_t k = 0; k <= 2 * grid.cells; k++)
        x[k] = c->from + (c->to - c->from) * (x[k] / x[2 * grid.cells]);
}

static swe_status create_mesh(const crossley_case *c, crossley_grid grid, double *work,
                              swe_mesh **mesh) {
    const size_t rows = 2 * grid.cells + 1, room = room_for(grid.cells);
    double *x = work, *bed = x + room, *width = bed + room, *side_slope = width + room;
    double usual_width = 1, usual_slope = c->side_slope, *faces = NULL;
    place_rows(c, grid, x);
    if (c->macdonald) {
        TRY(swe_exact_macdonald(CROSSLEY_GRAVITY, c->macdonald, x, rows, bed, NULL));
        TRY(swe_exact_macdonald_get(c->macdonald, "width", &usual_width));
        TRY(swe_exact_macdonald_get(c->macdonald, "side_slope", &usual_slope));
    }
    for (size_t k = 0; k < rows; k++) {
        bed[k] = value_of(c->bed, x[k], bed[k]);
        width[k] = value_of(c->width, x[k], usual_width);
        side_slope[k] = usual_slope;
    }
    if (!(faces = calloc(grid.cells + 1, sizeof *faces))) return SWE_NO_MEMORY;
    for (size_t k = 0; k <= grid.cells; k++) faces[k] = x[2 * k];
    swe_status status =
        swe_mesh_create_channel(x, bed, width, side_slope, rows, faces, grid.cells, mesh);
    free(faces);
    return status;
}

/* A cell with a dam in it gets the mean of both sides. */
static swe_status fill(swe_state *state, const char *field, double (*formula)(double),
                       double *work) {
    enum { SAMPLES = 256 };
    const swe_mesh *mesh = swe_state_mesh(state);
    const size_t cells = swe_mesh_cell_count(mesh);
    double *x = work, *size = x + cells, *mean = size + cells;
    if (!formula) return SWE_OK;
    TRY(swe_mesh_get(mesh, "x", x, cells));
    TRY(swe_mesh_get(mesh, "size", size, cells));
    for (size_t k = 0; k < cells; k++) {
        mean[k] = 0;
        for (int n = 0; n < SAMPLES; n++)
            mean[k] += formula(x[k] + size[k] * ((n + 0.5) / SAMPLES - 0.5)) / SAMPLES;
    }
    return swe_state_set(state, field, mean, cells);
}

static swe_status set_conditions(const crossley_case *c, swe_stepper *stepper) {
    crossley_boundary up = c->upstream, down = c->downstream;
    double roughness = c->roughness;
    if (c->macdonald) {
        down = (crossley_boundary){"depth", 1, {0}};
        TRY(swe_exact_macdonald(CROSSLEY_GRAVITY, c->macdonald, &c->to, 1, NULL, down.values));
        TRY(swe_exact_macdonald_get(c->macdonald, "roughness", &roughness));
        TRY(swe_state_set(swe_stepper_state(stepper), "depth", down.values, 1));
    }
    if (roughness > 0) TRY(swe_stepper_set_field(stepper, "roughness", &roughness, 1));
    TRY(swe_stepper_set_boundary(stepper, "upstream", up.type, up.values, up.count));
    return swe_stepper_set_boundary(stepper, "downstream", down.type, down.values, down.count);
}

swe_status crossley_create(const crossley_case *c, const swe_scheme *scheme, crossley_grid grid,
                           swe_stepper **stepper) {
    double *work = allocate_work(grid.cells);
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_stepper *made = NULL;
    swe_status status = work ? create_mesh(c, grid, work, &mesh) : SWE_NO_MEMORY;
    if (status == SWE_OK) status = swe_state_create(mesh, &state);
    if (status == SWE_OK) status = fill(state, "level", c->level, work);
    if (status == SWE_OK) status = fill(state, "discharge", c->discharge, work);
    if (status == SWE_OK) status = swe_stepper_create(scheme, state, &made);
    if (status == SWE_OK) status = set_conditions(c, made);
    if (status == SWE_OK) *stepper = made;
    else swe_stepper_release(made);
    swe_state_release(state);
    swe_mesh_release(mesh);
    free(work);
    return status;
}

swe_status crossley_run(const crossley_case *c, swe_stepper *stepper) {
    return c->end > 0 ? swe_stepper_advance(stepper, c->end) : swe_stepper_make_steady(stepper);
}

int crossley_is_exact(const crossley_case *c) { return c->end == 0 || c == &crossley_cases[U1]; }

/* The control, which is in the middle, and the downstream end join the centres. */
static swe_status without_friction(const crossley_case *c, const double *x, size_t cells,
                                   double *work, double *depth) {
    const double control = 0.5 * (c->from + c->to);
    const size_t places = cells + 2;
    double *bed = work, *width = bed + places, *found = width + places;
    size_t before = 0;
    while (x[before] < control) before++;
    for (size_t k = 0; k < places; k++) {
        double at = k == before ? control : k > cells ? c->to : x[k - (k > before)];
        bed[k] = value_of(c->bed, at, 0);
        width[k] = value_of(c->width, at, 1);
    }
    TRY(swe_exact_steady(CROSSLEY_GRAVITY, c->steady_discharge, c->downstream.values[0], bed, width,
                         places, found));
    for (size_t k = 0; k < cells; k++) depth[k] = found[k + (k >= before)];
    return SWE_OK;
}

static swe_status interpolate(const swe_state *fine, const double *x, size_t cells, double *depth) {
    const size_t count = swe_mesh_cell_count(swe_state_mesh(fine));
    double *at = allocate_work(count);
    if (!at) return SWE_NO_MEMORY;
    double *known = at + count;
    swe_status status = swe_mesh_get(swe_state_mesh(fine), "x", at, count);
    if (status == SWE_OK) status = swe_state_get(fine, "depth", known, count);
    for (size_t k = 0, n = 0; status == SWE_OK && k < cells; k++) {
        while (n + 2 < count && at[n + 1] < x[k]) n++;
        depth[k] = known[n] + (known[n + 1] - known[n]) * (x[k] - at[n]) / (at[n + 1] - at[n]);
    }
    free(at);
    return status;
}

static swe_status find_reference(const crossley_case *c, const swe_state *state,
                                 const swe_state *fine, double *work, double *depth) {
    const size_t cells = swe_mesh_cell_count(swe_state_mesh(state));
    double *x = work;
    TRY(swe_mesh_get(swe_state_mesh(state), "x", x, cells));
    if (!crossley_is_exact(c)) return interpolate(fine, x, cells, depth);
    if (c->macdonald)
        return swe_exact_macdonald(CROSSLEY_GRAVITY, c->macdonald, x, cells, NULL, depth);
    if (c->end == 0) return without_friction(c, x, cells, x + cells, depth);
    return swe_exact_riemann(CROSSLEY_GRAVITY, c->level(c->from), 0, c->level(c->to), 0,
                             swe_state_time(state), x, cells, depth, NULL);
}

swe_status crossley_reference(const crossley_case *c, const swe_state *state, const swe_state *fine,
                              double *depth) {
    double *work = allocate_work(swe_mesh_cell_count(swe_state_mesh(state)));
    swe_status status = work ? find_reference(c, state, fine, work, depth) : SWE_NO_MEMORY;
    free(work);
    return status;
}

swe_status crossley_error(const crossley_case *c, const swe_state *state, const swe_state *fine,
                          double *mean, double *greatest) {
    const size_t cells = swe_mesh_cell_count(swe_state_mesh(state));
    double *right = allocate_work(cells);
    if (!right) return SWE_NO_MEMORY;
    double *depth = right + cells, *size = depth + cells;
    swe_status status = crossley_reference(c, state, fine, right);
    if (status == SWE_OK) status = swe_state_get(state, "depth", depth, cells);
    if (status == SWE_OK) status = swe_mesh_get(swe_state_mesh(state), "size", size, cells);
    *mean = *greatest = 0;
    for (size_t k = 0; k < cells; k++) {
        *mean += fabs(depth[k] - right[k]) * size[k] / (c->to - c->from);
        *greatest = fmax(*greatest, fabs(depth[k] - right[k]));
    }
    free(right);
    return status;
}
