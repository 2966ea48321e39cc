/* Each integrator's order in time, and its care of depths and of the ledger. */
#include "mesh/patchwork.h"

enum { CHANNEL, RASTER, POLYGONS, MESH_KINDS };

static const char *const staged[] = {"euler", "rk2", "ssp-rk2", "ssp-rk3", "rk4"};

static swe_mesh *make_mesh(int kind, surface bed) {
    if (kind != CHANNEL) return kind == POLYGONS ? make_patchwork(0, 0, bed) : NULL;
    double x[PATCH_SIDE + 1], z[PATCH_SIDE + 1];
    for (size_t k = 0; k <= PATCH_SIDE; k++) {
        x[k] = (double)k;
        z[k] = bed(x[k], 0);
    }
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel(x, z, NULL, NULL, LENGTH(x), NULL, PATCH_SIDE, &mesh));
    return mesh;
}

static model make_basin(int kind, plan p) {
    p.mesh = make_mesh(kind, p.bed);
    p.columns = p.rows = PATCH_SIDE;
    p.dx = 1;
    return make_model(p);
}

/* A force that turns with the time, so that a stage at the wrong time shows. */
static void sway(void *data, swe_source_batch *batch) {
    (void)data;
    for (size_t i = 0; i < batch->count; i++) batch->force_x[i] += cos(9 * batch->time);
    batch->status = SWE_OK;
}

static double tilted(double x, double y) { return 2 + 0.05 * x + 0.02 * y; }

/* On a flat bed with a level that rises one way, the rate is a smooth function of the water. */
static const double *run_in_steps(int kind, const char *integrator, int steps) {
    static const swe_source force = {sizeof force, "sway", NULL, 0, sway};
    swe_scheme *scheme = make_scheme("first-order");
    OK(swe_scheme_add_source(scheme, &force, NULL));
    const model m = make_basin(kind, (plan){.scheme = scheme,
                                            .flux = "van-leer",
                                            .integrator = integrator,
                                            .bed = zero,
                                            .level = tilted});
    OK(swe_stepper_set_option(m.stepper, "dt", 0.16 / steps));
    OK(swe_stepper_advance(m.stepper, 0.16));
    return field(&m, "discharge_x");
}

START_TEST(halving_the_step_shows_the_declared_order) {
    const int kind = _i % MESH_KINDS;
    const char *name = staged[_i / MESH_KINDS];
    const size_t cells = make_basin(kind, (plan){.bed = zero}).cells;
    const double *coarse = run_in_steps(kind, name, 16), *middle = run_in_steps(kind, name, 32),
                 *fine = run_in_steps(kind, name, 64);
    const double order =
        log2(largest_difference(coarse, middle, cells) / largest_difference(middle, fine, cells));
    ck_assert_double_eq_tol(order, swe_integrator_find(name)->order, 0.2);
}
END_TEST

static double rough(double x, double y) { return 2 * hills(x, y) + noise(x, y); }

static double reservoir(double x, double y) { return (x < 4 ? 3 : -9) + zero(x, y); }

START_TEST(a_flood_on_rough_dry_ground_needs_no_retries_and_keeps_its_ledger) {
    const model m = make_basin(_i % MESH_KINDS, (plan){.integrator = staged[_i / MESH_KINDS],
                                                       .bed = rough,
                                                       .level = reservoir,
                                                       .roughness = 0.03});
    OK(swe_stepper_set_field(m.stepper, "rain", &(double){1e-4}, 1));
    OK(swe_stepper_set_field(m.stepper, "infiltration", &(double){1e-3}, 1));
    for (int second = 1; second <= 6; second++) {
        OK(swe_stepper_advance(m.stepper, second));
        expect_sound(&m);
        /* A dam's front, or a free fall through twice the whole relief. */
        ck_assert_double_lt(largest(field(&m, "speed"), m.cells), 2 * sqrt(G * 5));
    }
    ck_assert_double_gt(volume_out(&m, "infiltration"), 0);
    ck_assert_double_eq(total(&m, "retries"), 0);
}
END_TEST

static void split_undeclared(void *data, swe_attempt *step) {
    (void)data;
    step->status = swe_system_split_step(step->system, step->time, step->dt, SWE_VECTOR_START,
                                         SWE_VECTOR_START, SWE_VECTOR_END);
}

static void stage_onto_its_base(void *data, swe_attempt *step) {
    (void)data;
    swe_system_euler_step(step->system, step->time, step->dt, SWE_VECTOR_START, SWE_VECTOR_END);
    step->status = swe_system_stage(step->system, step->time, step->dt, SWE_VECTOR_END,
                                    SWE_VECTOR_START, SWE_VECTOR_END);
}

START_TEST(a_misused_service_names_the_fault) {
    const swe_integrator careless = {
        sizeof careless, "careless", NULL, 0, 2, 0, 1, _i ? stage_onto_its_base : split_undeclared};
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_set_integrator(scheme, &careless, NULL));
    const model m = make_basin(RASTER, (plan){.scheme = scheme, .bed = zero, .level = tilted});
    REFUSED(swe_stepper_step(m.stepper, 1), SWE_INVALID,
            _i ? "cannot read and write" : "SWE_USES_SPLITTING");
}
END_TEST

void add_tests(TCase *tests) {
    const int cases = MESH_KINDS * (int)LENGTH(staged);
    tcase_add_loop_test(tests, halving_the_step_shows_the_declared_order, 0, cases);
    tcase_add_loop_test(tests, a_flood_on_rough_dry_ground_needs_no_retries_and_keeps_its_ledger, 0,
                        cases);
    tcase_add_loop_test(tests, a_misused_service_names_the_fault, 0, 2);
}
