/* Every flux and every TVD limiter of the catalogue, at work in a wide channel. */
#include "support/model.h"

/* Lin, Lai and Guo (2003), §4.1: 10 m of water behind a dam in the middle of 2,000 m. */
static model make_dam(swe_scheme *scheme, size_t cells, double left, double right) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){-1000, 1000}, (double[]){0, 0}, NULL, NULL, 2, NULL,
                               cells, &mesh));
    model m = make_model((plan){.mesh = mesh, .scheme = scheme});
    double *depth = make_array(cells);
    for (size_t k = 0; k < cells; k++) depth[k] = m.x[k] < 0 ? left : right;
    OK(swe_state_set(m.state, "depth", depth, cells));
    return m;
}

/* The water that is out of place, in cells of the reservoir. */
static double misplaced(const model *m, double downstream) {
    double *exact = make_array(m->cells), *depth = field(m, "depth"), sum = 0;
    OK(swe_exact_riemann(G, 10, 0, downstream, 0, total(m, "time"), m->x, m->cells, exact, NULL));
    for (size_t k = 0; k < m->cells; k++) sum += fabs(depth[k] - exact[k]) / 10;
    return sum;
}

static void expect_dam_break(const char *flux, const char *limiter, double downstream) {
    enum { N = 200 };
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "flux", flux));
    OK(swe_scheme_choose(scheme, "limiter", limiter));
    model m = make_dam(scheme, N, 10, downstream), mirror = make_dam(scheme, N, downstream, 10);
    OK(swe_stepper_advance(m.stepper, 40));
    OK(swe_stepper_advance(mirror.stepper, 40));
    expect_sound(&m);
    double *depth = field(&m, "depth"), *image = field(&mirror, "depth"), asymmetry = 0;
    for (size_t k = 0; k < N; k++) asymmetry += fabs(depth[k] - image[N - 1 - k]);
    double error = misplaced(&m, downstream), speed = largest(field(&m, "speed"), N);
    ck_assert_msg(error < 0.75 && asymmetry < 1e-9 && largest(depth, N) < 10.01 &&
                      speed < 1.05 * 2 * sqrt(10 * G),
                  "%s with %s: error %g, asymmetry %g, depth %g, speed %g", flux, limiter, error,
                  asymmetry, largest(depth, N), speed);
}

START_TEST(every_pair_solves_a_transcritical_dam_break_a_dry_bed_and_their_mirror_images) {
    for (size_t f = 0; swe_catalogue_name("flux", f); f++)
        for (size_t l = 0; swe_catalogue_name("limiter", l); l++) {
            const char *limiter = swe_catalogue_name("limiter", l);
            if (swe_limiter_find(limiter)->traits & SWE_TVD)
                expect_dam_break(swe_catalogue_name("flux", f), limiter, _i ? 0 : 0.05);
            free_models();
        }
}
END_TEST

static double slug(double x, double y) { return fabs(x) < 10 ? one(x, y) : 0; }
static double parting(double x, double y) { return copysign(8, x) * slug(x, y); }

/* The halves part too fast to stay joined, cross dry land, and strike the walls. */
START_TEST(no_flux_leaks_through_a_wall_or_breaks_the_mirror_image) {
    enum { N = 80 };
    for (size_t f = 0; swe_catalogue_name("flux", f); f++) {
        const char *flux = swe_catalogue_name("flux", f);
        plan p = {.columns = N,
                  .dx = 0.5,
                  .dy = 1e3,
                  .west = -20,
                  .depth = slug,
                  .u = parting,
                  .flux = flux};
        if (_i)
            OK(swe_mesh_create_channel((double[]){-20, 20}, (double[]){0, 0}, (double[]){3, 3},
                                       NULL, 2, NULL, N, &p.mesh));
        model m = make_model(p);
        OK(swe_stepper_advance(m.stepper, 10));
        expect_sound(&m);
        double *depth = field(&m, "depth"), asymmetry = 0;
        for (size_t k = 0; k < N; k++) asymmetry += fabs(depth[k] - depth[N - 1 - k]);
        ck_assert_msg(asymmetry < 1e-9, "%s: %g", flux, asymmetry);
        ck_assert_double_gt(field(&m, "peak_depth")[0], 2);
        ck_assert(total(&m, "volume_out") == 0 && total(&m, "volume_in") == 0);
    }
}
END_TEST

static double ripples(double x, double y) { return 1 + 1e-6 * noise(x, y); }
static double drift(double x, double y) { return 0.02 * one(x, y); }

/* At a Courant number of 0.9, three of the splittings would turn them into waves of 0.1 m. */
START_TEST(no_flux_lets_ripples_grow_at_its_usual_step) {
    for (size_t f = 0; swe_catalogue_name("flux", f); f++) {
        const char *flux = swe_catalogue_name("flux", f);
        model m = make_model((plan){.columns = 64,
                                    .dx = 1,
                                    .dy = 1e5,
                                    .depth = ripples,
                                    .u = _i ? drift : zero,
                                    .flux = flux});
        set_sides(&m, "periodic");
        take_steps(&m, 1500);
        double error = mean_error(&m, "depth", one);
        ck_assert_msg(error < 1e-6, "%s: %g", flux, error);
    }
}
END_TEST

/* The fall in depth across the dam's site, where the exact solution is smooth (Chamsri 2004, §3.7).
 */
static double sonic_step(double entropy_fix, size_t cells) {
    swe_scheme *scheme = make_scheme("first-order");
    OK(swe_scheme_choose(scheme, "flux", "roe"));
    OK(swe_scheme_set_parameter(scheme, "entropy_fix", entropy_fix));
    model m = make_dam(scheme, cells, 10, 0.05);
    OK(swe_stepper_advance(m.stepper, 50));
    const double *depth = field(&m, "depth") + cells / 2;
    return depth[-1] - depth[0];
}

START_TEST(roes_flux_leaves_a_jump_at_the_sonic_point_only_without_the_entropy_fix) {
    double broken[] = {sonic_step(0, 100), sonic_step(0, 800)},
           fixed[] = {sonic_step(1, 100), sonic_step(1, 800)};
    ck_assert_double_gt(broken[0], 1);
    ck_assert_double_gt(broken[1], 0.8 * broken[0]);
    ck_assert_double_lt(fixed[1], 0.2 * fixed[0]);
    ck_assert_double_lt(fixed[1], 0.1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(
        tests, every_pair_solves_a_transcritical_dam_break_a_dry_bed_and_their_mirror_images, 0, 2);
    tcase_add_loop_test(tests, no_flux_leaks_through_a_wall_or_breaks_the_mirror_image, 0, 2);
    tcase_add_loop_test(tests, no_flux_lets_ripples_grow_at_its_usual_step, 0, 2);
    tcase_add_test(tests, roes_flux_leaves_a_jump_at_the_sonic_point_only_without_the_entropy_fix);
}
