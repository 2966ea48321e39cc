#include "model.h"

#include "shapes.h"

#include <stdlib.h>

typedef struct held {
    struct held *next;
    swe_stepper *stepper;
    swe_scheme *scheme;
    double values[];
} held;

static held *everything;

static held *hold(size_t count) {
    held *item = calloc(1, sizeof *item + count * sizeof(double));
    if (!item) abort();
    item->next = everything;
    return everything = item;
}

void free_models(void) {
    while (everything) {
        held *item = everything;
        everything = item->next;
        swe_stepper_release(item->stepper);
        swe_scheme_release(item->scheme);
        free(item);
    }
}

double *make_array(size_t count) { return hold(count)->values; }

swe_scheme *make_scheme(const char *preset) {
    held *item = hold(0);
    OK(swe_scheme_create(preset, &item->scheme));
    return item->scheme;
}

static swe_mesh *make_raster(const plan *p) {
    size_t rows = p->rows ? p->rows : 1, count = p->columns * rows;
    double dy = p->dy > 0 ? p->dy : p->dx, *bed = make_array(count);
    uint8_t *active = (uint8_t *)make_array(count);
    for (size_t j = 0, k = 0; j < rows; j++)
        for (size_t i = 0; i < p->columns; i++, k++) {
            double x = p->west + ((double)i + 0.5) * p->dx, y = p->south + ((double)j + 0.5) * dy;
            bed[k] = p->bed ? p->bed(x, y) : 0;
            active[k] = !isnan(bed[k]);
        }
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_raster(p->columns, rows, p->dx, dy, p->west, p->south, bed, active, count,
                              &mesh));
    if (p->cell_size == 0) return mesh;
    swe_mesh *coarse = NULL;
    OK(swe_mesh_create_subgrid(mesh, &(swe_subgrid){sizeof(swe_subgrid), .cell_size = p->cell_size},
                               &coarse));
    swe_mesh_release(mesh);
    return coarse;
}

static const double *mesh_field(const swe_mesh *mesh, const char *name) {
    double *values = make_array(swe_mesh_cell_count(mesh));
    OK(swe_mesh_get(mesh, name, values, swe_mesh_cell_count(mesh)));
    return values;
}

static void fill(const model *m, const char *name, surface formula) {
    if (!formula) return;
    double *values = make_array(m->cells);
    for (size_t k = 0; k < m->cells; k++) values[k] = formula(m->x[k], m->y[k]);
    OK(swe_state_set(m->state, name, values, m->cells));
}

model make_model(plan p) {
    swe_mesh *mesh = p.mesh                    ? p.mesh
                     : p.shape == RASTER_CELLS ? make_raster(&p)
                                               : make_polygons(&p);
    model m = {.cells = swe_mesh_cell_count(mesh),
               .x = mesh_field(mesh, "x"),
               .y = mesh_field(mesh, "y"),
               .size = mesh_field(mesh, "size")};
    OK(swe_state_create(mesh, &m.state));
    fill(&m, "level", p.level);
    fill(&m, "depth", p.depth);
    fill(&m, "velocity_x", p.u);
    fill(&m, "velocity_y", p.v);

    swe_scheme *scheme = p.scheme ? p.scheme : make_scheme("default");
    const char *choices[][2] = {{"flux", p.flux},         {"reconstruction", p.reconstruction},
                                {"limiter", p.limiter},   {"bed", p.bed_treatment},
                                {"friction", p.friction}, {"integrator", p.integrator}};
    for (size_t k = 0; k < LENGTH(choices); k++)
        if (choices[k][1]) OK(swe_scheme_choose(scheme, choices[k][0], choices[k][1]));
    OK(swe_stepper_create(scheme, m.state, &m.stepper));
    hold(0)->stepper = m.stepper;
    if (p.roughness > 0) OK(swe_stepper_set_field(m.stepper, "roughness", &p.roughness, 1));
    swe_state_release(m.state);
    swe_mesh_release(mesh);
    return m;
}

double *field(const model *m, const char *name) {
    double *values = make_array(m->cells);
    if (swe_state_get(m->state, name, values, m->cells) != SWE_OK)
        OK(swe_stepper_get_field(m->stepper, name, values, m->cells));
    return values;
}

double total(const model *m, const char *name) {
    double value = NAN;
    OK(swe_stepper_get_total(m->stepper, name, &value));
    return value;
}

double volume_in(const model *m, const char *account) {
    double in = NAN, out = NAN;
    OK(swe_stepper_get_account(m->stepper, account, &in, &out));
    return in;
}

double volume_out(const model *m, const char *account) {
    double in = NAN, out = NAN;
    OK(swe_stepper_get_account(m->stepper, account, &in, &out));
    return out;
}

double mean_outflow(const model *m, const char *account, double duration) {
    double before = volume_out(m, account) - volume_in(m, account);
    OK(swe_stepper_advance(m->stepper, swe_state_time(m->state) + duration));
    return (volume_out(m, account) - volume_in(m, account) - before) / duration;
}

void set_boundary(const model *m, const char *name, const char *type, double value) {
    OK(swe_stepper_set_boundary(m->stepper, name, type, &value, 1));
}

void set_sides(const model *m, const char *type) {
    const swe_mesh *mesh = swe_state_mesh(m->state);
    for (size_t k = 0; swe_mesh_boundary_name(mesh, k); k++)
        OK(swe_stepper_set_boundary(m->stepper, swe_mesh_boundary_name(mesh, k), type, NULL, 0));
}

void take_steps(const model *m, int count) {
    for (int k = 0; k < count; k++) OK(swe_stepper_step(m->stepper, INFINITY));
}

static double worse(double so_far, double next) {
    return isnan(so_far) || fabs(next) <= so_far ? so_far : fabs(next);
}

double largest(const double *values, size_t count) {
    double worst = 0;
    for (size_t k = 0; k < count; k++) worst = worse(worst, values[k]);
    return worst;
}

double largest_difference(const double *a, const double *b, size_t count) {
    double worst = 0;
    for (size_t k = 0; k < count; k++) worst = worse(worst, a[k] - b[k]);
    return worst;
}

double mean_error(const model *m, const char *name, surface exact) {
    const double *values = field(m, name);
    double error = 0, size = 0;
    for (size_t k = 0; k < m->cells; k++) {
        error += m->size[k] * fabs(values[k] - exact(m->x[k], m->y[k]));
        size += m->size[k];
    }
    return error / size;
}

void expect_sound(const model *m) {
    const double *depth = field(m, "depth");
    for (size_t k = 0; k < m->cells; k++)
        if (!(depth[k] >= 0)) ck_abort_msg("cell %zu has a depth of %g", k, depth[k]);
    double water = total(m, "volume_start") + total(m, "volume_in");
    ck_assert_double_le(fabs(total(m, "volume_error")), 1e-12 * water);
}

void expect_same_bits(const model *a, const model *b) {
    const char *fields[] = {"depth", "discharge_x", "discharge_y", "peak_depth", "arrival"};
    for (size_t k = 0; k < LENGTH(fields); k++)
        ck_assert_msg(memcmp((void *)field(a, fields[k]), (void *)field(b, fields[k]),
                             a->cells * sizeof(double)) == 0,
                      "'%s' differs", fields[k]);
    const char *totals[] = {"time", "steps", "volume_in", "volume_out", "volume_error"};
    for (size_t k = 0; k < LENGTH(totals); k++)
        ck_assert_msg(total(a, totals[k]) == total(b, totals[k]), "'%s' differs", totals[k]);
}

double zero(double x, double y) { return 0 * (x + y); }

double one(double x, double y) { return 1 + zero(x, y); }

double hills(double x, double y) {
    return 0.7 * sin(0.6 * x + 0.3) * cos(0.5 * y) + 0.3 * sin(0.23 * x - 0.9 * y);
}

double noise(double x, double y) {
    uint64_t bits = (uint64_t)llround(x * 1024) * 0x9e3779b97f4a7c15U + (uint64_t)llround(y * 1024);
    for (int round = 0; round < 3; round++) bits = (bits ^ (bits >> 31)) * 0xd6e8feb86659fd93U;
    return (double)(bits >> 11) * 0x1p-53;
}
