/* Random terrain, water, forcing and compositions, from a seed for each case. Whatever a stepper
 * accepts must keep its water, and keep it finite and not negative. SWE_SEEDS asks for more. */
#include "support/channels.h"

#include <stdio.h>
#include <stdlib.h>

enum { USUAL_SEEDS = 150, STEPS = 40 };

static uint64_t seed;
static double relief, fall;

/* SplitMix64 (Steele, Lea and Flood 2014). */
static double between(double least, double most) {
    uint64_t z = seed += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return least + (most - least) * (double)((z ^ (z >> 31)) >> 11) * 0x1p-53;
}

static size_t below(size_t count) { return (size_t)between(0, (double)count); }
static bool one_in(size_t count) { return below(count) == 0; }
static double of_size(double least, double most) { return exp(between(log(least), log(most))); }

static double rough_bed(double x, double y) {
    return relief * (hills(x, y) + 0.3 * noise(x, y)) - fall * x;
}

static const char *any_choice(const char *kind) {
    size_t count = 0;
    while (swe_catalogue_name(kind, count)) count++;
    return swe_catalogue_name(kind, below(count));
}

static swe_mesh *any_reach(void) {
    if (one_in(2)) return make_wild_reach(5 + below(80), between(0, 8), between(0, 9));
    return make_canal((canal){400, between(0, 20), 0, of_size(0.5, 20), between(0, 2) * one_in(2),
                              3 + below(80)});
}

static plan any_plan(void) {
    relief = of_size(0.01, 3);
    fall = between(-0.1, 0.1);
    if (one_in(2))
        return (plan){.columns = 4 + below(20),
                      .rows = 4 + below(12),
                      .dx = of_size(0.3, 3),
                      .shape = one_in(3) ? RASTER_CELLS : (cell_shape)below(SHAPES),
                      .bed = rough_bed};
    if (!one_in(3)) return (plan){.mesh = any_reach()};
    swe_mesh *first = any_reach(), *second = any_reach(), *third = any_reach();
    return (plan){.mesh = NETWORK({first, "a", "j"}, {second, "j", "b"}, {third, "j", "c"})};
}

/* Integrators with a tolerance may rightly give up, and slopes without a limit may blow up. */
static swe_scheme *any_scheme(swe_state *state, char *description, size_t room) {
    static const char *const kinds[] = {"flux",          "reconstruction", "limiter",       "bed",
                                        "friction_step", "integrator",     "local_stepping"};
    static const char *const left_out =
        "dormand-prince rosenbrock trapezoid bdf crank-nicolson adi "
        "lax-wendroff beam-warming fromm";
    for (;;) {
        swe_scheme *scheme = make_scheme(one_in(2) ? "default" : any_choice("preset"));
        int used = 0;
        for (size_t k = 0; k < LENGTH(kinds); k++) {
            if (one_in(k + 1 == LENGTH(kinds) ? 1 : 4))
                OK(swe_scheme_choose(scheme, kinds[k], any_choice(kinds[k])));
            used += snprintf(description + used, room - (size_t)used, "%s ",
                             swe_scheme_choice(scheme, kinds[k]));
        }
        swe_stepper *stepper = NULL;
        if (strstr(left_out, swe_scheme_choice(scheme, "integrator")) ||
            strstr(left_out, swe_scheme_choice(scheme, "limiter")) ||
            swe_stepper_create(scheme, state, &stepper) != SWE_OK)
            continue;
        swe_stepper_release(stepper);
        return scheme;
    }
}

static void pour_water(const model *m) {
    double *depth = make_array(m->cells), *velocity = make_array(m->cells);
    OK(swe_mesh_get(swe_state_mesh(m->state), "bed", depth, m->cells));
    const double lake = depth[below(m->cells)] + of_size(0.01, 3), wet_share = between(0, 1.3),
                 current = between(0, 3) * one_in(2);
    const bool is_sheet = one_in(4);
    const double sheet = of_size(1e-6, 1), dam = m->x[below(m->cells)];
    for (size_t k = 0; k < m->cells; k++) {
        depth[k] = is_sheet ? sheet : fmax(0, lake - depth[k]);
        if (m->x[k] > dam) depth[k] *= between(0, 1) < wet_share ? wet_share : 0;
        velocity[k] = between(-current, current);
    }
    OK(swe_state_set(m->state, "depth", depth, m->cells));
    OK(swe_state_set(m->state, "velocity_x", velocity, m->cells));
}

static void force(const model *m) {
    const swe_mesh *mesh = swe_state_mesh(m->state);
    for (size_t k = 0; swe_mesh_boundary_name(mesh, k); k++) {
        const char *name = swe_mesh_boundary_name(mesh, k);
        const size_t type = below(7);
        if (type == 0) OK(swe_stepper_set_boundary(m->stepper, name, "open", NULL, 0));
        if (type == 1) set_boundary(m, name, "discharge", between(-1, 5));
        if (type == 2) set_boundary(m, name, "depth", of_size(0.01, 2));
    }
    if (one_in(2))
        OK(swe_stepper_set_field(m->stepper, "roughness", &(double){of_size(0.01, 0.2)}, 1));
    if (one_in(3)) OK(swe_stepper_set_field(m->stepper, "rain", &(double){of_size(1e-6, 1e-3)}, 1));
    if (one_in(3))
        OK(swe_stepper_set_field(m->stepper, "infiltration", &(double){of_size(1e-6, 1e-3)}, 1));
    OK(swe_stepper_add_inflow(m->stepper, "well", &(size_t){below(m->cells)}, 1));
    if (one_in(3)) OK(swe_stepper_set_inflow(m->stepper, "well", between(-1, 1)));
}

START_TEST(any_run_keeps_its_water_finite_and_positive) {
    seed = (uint64_t)_i;
    const model bare = make_model(any_plan());
    char description[200];
    swe_scheme *scheme = any_scheme(bare.state, description, sizeof description);
    const model m =
        make_model((plan){.mesh = swe_mesh_hold(swe_state_mesh(bare.state)), .scheme = scheme});
    const swe_status refined =
        swe_stepper_set_option(m.stepper, "refinement_levels", 1 + (double)below(3));
    ck_assert(refined == SWE_OK || refined == SWE_UNSUPPORTED);
    pour_water(&m);
    force(&m);
    for (int k = 0; k < STEPS; k++)
        ck_assert_msg(swe_stepper_step(m.stepper, total(&m, "time") + 5) == SWE_OK, "%s: %s",
                      description, swe_error_message());
    const double *speed = field(&m, "speed");
    for (size_t k = 0; k < m.cells; k++) ck_assert_msg(isfinite(speed[k]), "%s", description);
    expect_sound(&m);
}
END_TEST

void add_tests(TCase *tests) {
    const char *asked = getenv("SWE_SEEDS");
    tcase_add_loop_test(tests, any_run_keeps_its_water_finite_and_positive, 0,
                        asked ? (int)strtol(asked, NULL, 10) : USUAL_SEEDS);
}
