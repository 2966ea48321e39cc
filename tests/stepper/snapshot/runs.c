#include "runs.h"

#include "support/polder.h"

const run_recipe recipes[RECIPES + 1] = {
    {"raster", BAY, RASTER_CELLS, "default", NULL, NULL, 1},
    {"raster-kp3", BAY, RASTER_CELLS, "kp3", NULL, NULL, 1},
    {"raster-waves", BAY, RASTER_CELLS, "high-resolution", NULL, NULL, 1},
    {"raster-compact", BAY, RASTER_CELLS, "weno-pade", NULL, NULL, 1},
    {"raster-bdf", BAY, RASTER_CELLS, "river", NULL, NULL, 1},
    {"raster-adaptive", BAY, RASTER_CELLS, "default", "integrator", "dormand-prince", 1},
    {"polygons", BAY, MIXED, "default", NULL, NULL, 1},
    {"polygons-levels", BAY, GRADED, "default", "local_stepping", "levels", 1},
    {"polygons-bdf", BAY, JITTERED_TRIANGLES, "river", NULL, NULL, 1},
    {"river", RIVER, 0, "default", NULL, NULL, 1},
    {"river-upwind", RIVER, 0, "roe-upwind", NULL, NULL, 1},
    {"river-bdf", RIVER, 0, "river", NULL, NULL, 1},
    {"river-rosenbrock", RIVER, 0, "default", "integrator", "rosenbrock", 1},
    {"river-trapezoid", RIVER, 0, "default", "integrator", "trapezoid", 1},
    {"river-frozen", RIVER, 0, "default", "local_stepping", "frozen-flux", 1},
    {"river-refined", RIVER, 0, "default", NULL, NULL, 3},
    {"delta", DELTA, 0, "default", NULL, NULL, 1},
    {"delta-bdf", DELTA, 0, "river", NULL, NULL, 1},
    {"delta-frozen", DELTA, 0, "default", "local_stepping", "frozen-flux", 1},
    {"delta-levels", DELTA, 0, "default", "local_stepping", "levels", 1},
    {"delta-refined", DELTA, 0, "default", NULL, NULL, 3},
    {"subgrid", POLDER, 0, "default", NULL, NULL, 1},
    {0}};

static const double times[] = {0, 0.7, 0.7, 9, 60}, swell[] = {0.2, 0.4, 0.5, 1, 0.1};

static double *scaled(const double *values, size_t count, double by, double plus) {
    double *made = make_array(count);
    for (size_t k = 0; k < count; k++) made[k] = by * values[k] + plus;
    return made;
}

#define SERIES(by, plus) times, scaled(swell, LENGTH(swell), by, plus), LENGTH(times)

static double bay_bed(double x, double y) {
    return x > 5 && x < 7 && y > 4 && y < 6 ? NAN : 0.1 * noise(x, y) - 0.08 * x;
}

static double bay_level(double x, double y) { return x > 8 && y < 5 ? 0.6 : 0.3; }

static void add_common(const model *m, double x, double y) {
    double *patchy = make_array(m->cells);
    for (size_t k = 0; k < m->cells; k++) patchy[k] = 0.02 + 0.02 * noise(m->x[k], m->y[k]);
    OK(swe_stepper_set_field(m->stepper, "roughness", patchy, m->cells));
    OK(swe_stepper_set_field(m->stepper, "infiltration", &(double){1e-5}, 1));
    OK(swe_stepper_set_rain_series(m->stepper, SERIES(1e-4, 0)));
    OK(swe_stepper_add_inflow(m->stepper, "spring", (size_t[]){14, 3}, 2));
    OK(swe_stepper_set_inflow_series(m->stepper, "spring", SERIES(0.1, -0.04)));
    OK(swe_stepper_add_gauge(m->stepper, "near", x, y));
    OK(swe_stepper_add_gauge(m->stepper, "far, \"très\"", 3 * x, y));
    OK(swe_stepper_set_option(m->stepper, "gauge_every", 0.25));
    OK(swe_stepper_set_option(m->stepper, "arrival_depth", 0.01));
    OK(swe_stepper_set_option(m->stepper, "peak_flow", 1));
    OK(swe_stepper_set_option(m->stepper, "gravity", 9.8));
}

static model make_bay(swe_scheme *scheme, cell_shape shape) {
    OK(swe_scheme_choose(scheme, "source", "wind"));
    OK(swe_scheme_set_parameter(scheme, "wind_x", 12));
    const model m = make_model(
        (plan){12, 10, 1, .shape = shape, .bed = bay_bed, .level = bay_level, .scheme = scheme});
    OK(swe_stepper_add_boundary(m.stepper, "mouth", "west", 2, 7));
    add_common(&m, 3.3, 2.4);
    OK(swe_stepper_add_boundary(m.stepper, "spillway", "west", 6, 9));
    OK(swe_stepper_set_boundary_series(m.stepper, "mouth", "discharge", SERIES(0.5, 0)));
    set_boundary(&m, "spillway", "weir", 0.25);
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_set_boundary(m.stepper, "north", "rating", (double[]){0.2, 0, 1, 2}, 4));
    return m;
}

static double river_level(double x, double y) { return x < 60 && y == 0 ? 2.4 : 1.6; }

/* Its cells shrink fourfold. */
static swe_mesh *make_reach(double bed, double width) {
    enum { CELLS = 30 };
    double faces[CELLS + 1];
    for (size_t k = 0; k <= CELLS; k++) faces[k] = (double)k * (480 - 6 * (double)k) / 45;
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 200}, (double[]){bed, bed - 0.3},
                               (double[]){width, width + 1}, (double[]){1, 0.5}, 2, faces, CELLS,
                               &mesh));
    return mesh;
}

static model make_channels(swe_scheme *scheme, bool is_delta) {
    swe_mesh *mesh = is_delta ? NETWORK({make_reach(0.6, 6), "upstream", "fork"},
                                        {make_reach(0.3, 4), "fork", "downstream"},
                                        {make_reach(0.3, 2), "fork", "marsh"})
                              : make_reach(0.6, 6);
    const model m = make_model((plan){.mesh = mesh, .level = river_level, .scheme = scheme});
    add_common(&m, 50, 0);
    OK(swe_stepper_set_boundary_series(m.stepper, "upstream", "discharge", SERIES(12, 0)));
    OK(swe_stepper_set_boundary(m.stepper, "downstream", "open", NULL, 0));
    add_structure(&m, "gate", 120, 0, SETTINGS({"sill", 0.5}, {"width", 5}));
    OK(swe_stepper_set_structure_series(m.stepper, "gate", "opening", SERIES(1, 0.2)));
    if (!is_delta) return m;
    set_boundary(&m, "marsh", "normal-depth", 0.001);
    add_structure(&m, "weir", 40, 1, SETTINGS({"crest", 1}, {"width", 4}));
    add_structure(&m, "pump", 100, 2, SETTINGS({"discharge", 0.5}));
    return m;
}

static model make_subgrid_run(swe_scheme *scheme) {
    swe_mesh *mesh = NULL;
    OK(make_polder_mesh(NULL, &mesh));
    const model m = make_model((plan){.mesh = mesh, .scheme = scheme});
    OK(furnish_polder(m.stepper));
    return m;
}

model make_run(const char *name) { return make_run_on_bed(name, NULL); }

model make_run_on_bed(const char *name, const char *bed) {
    const run_recipe *r = recipes;
    while (r->name && strcmp(r->name, name) != 0) r++;
    ck_assert_ptr_nonnull(r->name);
    swe_scheme *scheme = make_scheme(r->preset);
    if (r->kind) OK(swe_scheme_choose(scheme, r->kind, r->choice));
    if (bed) OK(swe_scheme_choose(scheme, "bed", bed));
    const model m = r->place == POLDER ? make_subgrid_run(scheme)
                    : r->place == BAY  ? make_bay(scheme, r->shape)
                                       : make_channels(scheme, r->place == DELTA);
    OK(swe_stepper_set_option(m.stepper, "refinement_levels", r->refinement_levels));
    OK(swe_stepper_set_option(m.stepper, "refinement_tolerance", 1e-3));
    return m;
}

void go_on(const model *m, int steps) {
    for (int k = 0; k < steps; k++) OK(swe_stepper_step(m->stepper, 1e4));
}

model model_of(const model *m, swe_stepper *stepper) {
    model other = *m;
    other.stepper = stepper;
    other.state = swe_stepper_state(stepper);
    return other;
}

snapshot snapshot_of(const model *m) {
    snapshot made = {0};
    OK(swe_stepper_save_to_memory(m->stepper, NULL, 0, &made.count));
    made.bytes = (uint8_t *)make_array(made.count / sizeof(double) + 1);
    OK(swe_stepper_save_to_memory(m->stepper, made.bytes, made.count, &made.count));
    return made;
}

enum { MOST_VALUES = 4096 };

/* A gauge's record of a field, or without a gauge that field's finest cells. */
static void expect_same_values(const model *a, const model *b, const char *gauge,
                               const char *name) {
    static double values[2][MOST_VALUES];
    size_t found[2];
    for (int k = 0; k < 2; k++) {
        const swe_stepper *s = (k ? b : a)->stepper;
        OK(gauge ? swe_stepper_get_gauge(s, gauge, name, values[k], MOST_VALUES, &found[k])
                 : swe_stepper_get_finest_field(s, name, values[k], MOST_VALUES, &found[k]));
    }
    const size_t count = found[0] < MOST_VALUES ? found[0] : MOST_VALUES;
    ck_assert_msg(found[0] == found[1] &&
                      memcmp((void *)values[0], (void *)values[1], count * sizeof(double)) == 0,
                  "'%s' differs in %s after %g steps", name, gauge ? gauge : "the cells",
                  total(a, "steps"));
}

void expect_same_run(const model *a, const model *b) {
    const swe_stepper *s = a->stepper;
    const char *name = NULL;
    for (size_t k = 0; (name = swe_state_field_name(a->state, k)); k++)
        expect_same_values(a, b, NULL, name);
    for (size_t k = 0; (name = swe_stepper_field_name(s, k)); k++)
        expect_same_values(a, b, NULL, name);
    for (size_t k = 0; (name = swe_stepper_gauge_name(s, k)); k++) {
        expect_same_values(a, b, name, "time");
        expect_same_values(a, b, name, "level");
        expect_same_values(a, b, name, "discharge");
    }
    for (size_t k = 0; (name = swe_stepper_total_name(s, k)); k++)
        ck_assert_msg(total(a, name) == total(b, name) || strcmp(name, "seconds") == 0,
                      "the total '%s' differs after %g steps", name, total(a, "steps"));
    for (size_t k = 0; (name = swe_stepper_account_name(s, k)); k++) {
        ck_assert_str_eq(name, swe_stepper_account_name(b->stepper, k));
        ck_assert(volume_in(a, name) == volume_in(b, name));
        ck_assert(volume_out(a, name) == volume_out(b, name));
    }
    for (size_t k = 0; (name = swe_stepper_structure_name(s, k)); k++)
        ck_assert(flow_of(a, name) == flow_of(b, name));
}
