/* A few steps of every kind of sweep that threads share, on meshes just large enough to be shared.
 * `./run races` runs them under the thread sanitizer. */
#include "support/channels.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { NETWORK_CELLS = SHAPES, CANAL_CELLS, STEPS = 3, HOST_THREADS = 8 };

static const struct {
    int shape;
    const char *preset, *kind, *choice;
    double refinement_levels;
} ways[] = {
    {RASTER_CELLS, "default", NULL, NULL, 1},
    {RASTER_CELLS, "default", "flux", "roe", 1},
    {RASTER_CELLS, "default", "integrator", "ssp-rk2", 1},
    {RASTER_CELLS, "default", "friction_step", "strang", 1},
    {RASTER_CELLS, "default", "integrator", "dormand-prince", 1},
    {RASTER_CELLS, "weno-pade", "integrator", "ssp-rk3", 1},
    {MIXED, "default", NULL, NULL, 1},
    {MIXED, "default", "flux", "roe", 1},
    {MIXED, "default", "integrator", "ssp-rk2", 1},
    {RECTANGLES, "high-resolution", NULL, NULL, 1},
    {GRADED, "default", "local_stepping", "levels", 1},
    {NETWORK_CELLS, "default", NULL, NULL, 1},
    {NETWORK_CELLS, "roe-upwind", NULL, NULL, 1},
    {CANAL_CELLS, "tvd-maccormack", NULL, NULL, 1},
    {CANAL_CELLS, "weno-pade", "integrator", "ssp-rk3", 1},
    {NETWORK_CELLS, "river", NULL, NULL, 1},
    {NETWORK_CELLS, "default", "local_stepping", "levels", 1},
    {NETWORK_CELLS, "default", "local_stepping", "frozen-flux", 1},
    {NETWORK_CELLS, "default", NULL, NULL, 2},
};

/* A dam breaks into a lake with islands, whose far end is at rest. */
static double dammed_lake(double x, double y) { return x < 8 + 0.1 * y ? 1.5 : 0.4; }

static model make_basin(cell_shape shape, swe_scheme *scheme) {
    const bool is_raster = shape == RASTER_CELLS;
    const model m = make_model((plan){.columns = is_raster ? 262 : 110,
                                      .rows = is_raster ? 34 : 24,
                                      .dx = 1,
                                      .shape = shape,
                                      .bed = hills,
                                      .level = dammed_lake,
                                      .roughness = 0.03,
                                      .scheme = scheme});
    set_boundary(&m, "west", "discharge", 10);
    OK(swe_stepper_set_boundary(m.stepper, "north", "open", NULL, 0));
    return m;
}

static model make_fork(size_t cells, swe_scheme *scheme) {
    const model m = make_model(
        (plan){.mesh = NETWORK({make_canal((canal){400, 2, 1, 5, 1, cells}), "in", "fork"},
                               {make_canal((canal){100, 1, 0, 3, 1, cells}), "fork", "out"},
                               {make_canal((canal){900, 1, 0, 2, 0, cells}), "fork", "end"}),
               .roughness = 0.03,
               .scheme = scheme});
    set_water(&m, "level", 1.8);
    set_water(&m, "velocity_x", 0.2);
    set_boundary(&m, "in", "discharge", 5);
    set_boundary(&m, "out", "level", 1);
    return m;
}

static model make_long_canal(swe_scheme *scheme) {
    return make_model((plan){.mesh = make_canal((canal){400, 0, 0, 5, 0, 1600}),
                             .level = dammed_lake,
                             .scheme = scheme});
}

static model run(size_t way, double threads) {
    swe_scheme *scheme = make_scheme(ways[way].preset);
    if (ways[way].kind) OK(swe_scheme_choose(scheme, ways[way].kind, ways[way].choice));
    const int shape = ways[way].shape;
    const model m = shape == NETWORK_CELLS ? make_fork(800, scheme)
                    : shape == CANAL_CELLS ? make_long_canal(scheme)
                                           : make_basin((cell_shape)shape, scheme);
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    OK(swe_stepper_set_option(m.stepper, "refinement_levels", ways[way].refinement_levels));
    OK(swe_stepper_add_inflow(m.stepper, "pump", (size_t[]){3, m.cells / 2}, 2));
    OK(swe_stepper_set_inflow(m.stepper, "pump", -50));
    take_steps(&m, STEPS - 1);
    OK(swe_stepper_set_field(m.stepper, "rain", &(double){1e-3}, 1));
    OK(swe_stepper_set_field(m.stepper, "infiltration", &(double){2e-3}, 1));
    take_steps(&m, 1);
    return m;
}

START_TEST(shared_sweeps_give_the_bits_of_one_thread) {
    const model alone = run((size_t)_i, 1), shared = run((size_t)_i, 3);
    expect_same_bits(&alone, &shared);
    expect_sound(&shared);
}
END_TEST

static void add_on_line(const model *m, const char *type, const double line[4], double level) {
    char name[64];
    (void)snprintf(name, sizeof name, "%s %g %g", type, line[0], line[1]);
    OK(swe_stepper_add_structure_line(m->stepper, name, type, line, 4));
    const bool is_pipe = strcmp(type, "pipe") == 0;
    OK(swe_stepper_set_structure(m->stepper, name, is_pipe ? "invert" : "crest", level));
    if (is_pipe) OK(swe_stepper_set_structure(m->stepper, name, "diameter", 0.3));
}

static double tilted_lake(double x, double y) { return 1.6 + 0.002 * x + 0.004 * y; }

/* There are enough pipes and levees for the threads to share, on plain or sub-grid cells. */
static model run_study(bool has_pixels, double threads) {
    const size_t pixels = has_pixels ? 2 : 1;
    const model m = make_model((plan){.columns = 262 * pixels,
                                      .rows = 34 * pixels,
                                      .dx = 1.0 / (double)pixels,
                                      .cell_size = has_pixels,
                                      .bed = hills,
                                      .level = tilted_lake,
                                      .roughness = 0.03});
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    for (int k = 0; k < 10; k++)
        add_on_line(&m, "levee", (double[]){-1, 2 + 3.0 * k, 263, 4 + 3.0 * k}, 1.7);
    for (int k = 0; k < 150; k++)
        add_on_line(&m, "pipe", (double[]){3 + 1.7 * k, 5.5, 3 + 1.7 * k, 27.5}, 1.1);
    OK(swe_stepper_set_field(m.stepper, "rain", &(double){1e-3}, 1));
    OK(swe_stepper_set_field(m.stepper, "curve_number", &(double){80}, 1));
    take_steps(&m, STEPS);
    return m;
}

START_TEST(shared_structures_and_soils_give_the_bits_of_one_thread) {
    const model alone = run_study(_i, 1), shared = run_study(_i, 3);
    expect_same_bits(&alone, &shared);
    double flow = 0;
    OK(swe_stepper_get_structure(shared.stepper, "pipe 3 5.5", "flow", &flow));
    ck_assert_double_lt(flow, 0);
}
END_TEST

/* Each also makes a mistake of its own, and must read its own message. */
static void *use_mesh(void *mesh) {
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    double *volume = calloc(1, sizeof *volume);
    char name[32];
    (void)snprintf(name, sizeof name, "%p", (void *)volume);
    const bool failed = !volume || swe_state_create(mesh, &state) ||
                        swe_state_set(state, "level", &(double){1}, 1) ||
                        swe_scheme_create("default", &scheme) ||
                        swe_stepper_create(scheme, state, &stepper) ||
                        swe_stepper_set_boundary(stepper, swe_mesh_boundary_name(mesh, 0), "depth",
                                                 &(double){2}, 1) ||
                        swe_stepper_set_option(stepper, name, 1) != SWE_UNKNOWN_NAME ||
                        !strstr(swe_error_message(), name) || swe_stepper_advance(stepper, 1) ||
                        swe_stepper_get_total(stepper, "volume_end", volume);
    if (failed && volume) *volume = NAN;
    swe_stepper_release(stepper);
    swe_scheme_release(scheme);
    swe_state_release(state);
    return volume;
}

START_TEST(eight_host_threads_that_share_a_mesh_are_each_as_if_alone) {
    const int shapes[] = {RASTER_CELLS, MIXED};
    const model m =
        _i == LENGTH(shapes)
            ? make_fork(10, NULL)
            : make_model(
                  (plan){.columns = 12, .rows = 8, .dx = 1, .shape = shapes[_i], .bed = hills});
    void *mesh = (void *)swe_state_mesh(m.state);
    double *alone = use_mesh(mesh);
    pthread_t threads[HOST_THREADS];
    for (size_t k = 0; k < HOST_THREADS; k++)
        ck_assert_int_eq(pthread_create(&threads[k], NULL, use_mesh, mesh), 0);
    for (size_t k = 0; k < HOST_THREADS; k++) {
        void *volume = NULL;
        pthread_join(threads[k], &volume);
        ck_assert(alone && volume && *(double *)volume == *alone);
        free(volume);
    }
    free(alone);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, shared_sweeps_give_the_bits_of_one_thread, 0, LENGTH(ways));
    tcase_add_loop_test(tests, shared_structures_and_soils_give_the_bits_of_one_thread, 0, 2);
    tcase_add_loop_test(tests, eight_host_threads_that_share_a_mesh_are_each_as_if_alone, 0, 3);
}
