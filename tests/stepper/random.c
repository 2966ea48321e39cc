/* Random terrain, water, forcing and compositions, from a seed for each case. Whatever a stepper
 * accepts must keep its water, keep it finite and not negative, and go on from a snapshot with the
 * same bits. SWE_SEEDS asks for more seeds, and SWE_FIRST_SEED for others. */
#include "support/channels.h"
#include "support/seeds.h"

#include <stdio.h>
#include <stdlib.h>

enum { USUAL_SEEDS = 150, STEPS = 40, CLONED_STEPS = 8 };

static uint64_t seed;
static double relief, fall, hole_share;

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
    if (x > 1 && noise(y, x) < hole_share) return NAN;
    return relief * (hills(x, y) + 0.3 * noise(x, y)) - fall * x;
}

static const char *any_choice(const char *kind) {
    size_t count = 0;
    while (swe_catalogue_name(kind, count)) count++;
    return swe_catalogue_name(kind, below(count));
}

/* Each draw is a statement, since C leaves the order of arguments to the compiler. */
static swe_mesh *any_reach(void) {
    const size_t cells = 3 + below(one_in(20) ? 700 : 80);
    const double drop = between(0, 1), variety = between(0, 9);
    if (one_in(2)) return make_wild_reach(cells, 8 * drop, variety);
    canal c = {400, 20 * drop, 0, of_size(0.5, 20), .cells = cells};
    if (one_in(2)) c.side_slope = between(0, 2);
    return make_canal(c);
}

/* A long one has several strips, of which some may rest. */
static plan any_basin(void) {
    plan p = {.bed = rough_bed};
    p.columns = 4 + below(one_in(12) ? 300 : 20);
    p.rows = 4 + below(12);
    p.dx = of_size(0.3, 3);
    p.shape = one_in(3) ? RASTER_CELLS : (cell_shape)below(SHAPES);
    hole_share = p.shape == RASTER_CELLS && one_in(3) ? between(0, 0.3) : 0;
    return p;
}

static plan any_plan(void) {
    relief = of_size(0.01, 3);
    fall = between(-0.1, 0.1);
    if (one_in(2)) return any_basin();
    if (!one_in(3)) return (plan){.mesh = any_reach()};
    swe_mesh *first = any_reach(), *second = any_reach(), *third = any_reach();
    return (plan){.mesh = NETWORK({first, "a", "j"}, {second, "j", "b"}, {third, "j", "c"})};
}

/* Draws again when a stepper refuses the composition. */
static swe_scheme *any_scheme(swe_state *state, char *description, size_t room) {
    static const char *const kinds[] = {"flux",          "reconstruction", "limiter",       "bed",
                                        "friction_step", "integrator",     "local_stepping"};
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
        const swe_status status = swe_stepper_create(scheme, state, &stepper);
        if (status == SWE_UNSUPPORTED) continue;
        OK(status);
        swe_stepper_release(stepper);
        return scheme;
    }
}

static size_t any_cell(const model *m) {
    double *bed = make_array(m->cells);
    OK(swe_mesh_get(swe_state_mesh(m->state), "bed", bed, m->cells));
    for (;;) {
        const size_t cell = below(m->cells);
        if (!isnan(bed[cell])) return cell;
    }
}

/* Returns the level of the lake. */
static double pour_water(const model *m) {
    double *depth = make_array(m->cells), *velocity = make_array(m->cells);
    OK(swe_mesh_get(swe_state_mesh(m->state), "bed", depth, m->cells));
    const double shore = depth[any_cell(m)], lake = shore + of_size(0.01, 3),
                 wet_share = between(0, 1.3), current = one_in(2) ? between(0, 3) : 0;
    const bool is_sheet = one_in(4);
    const double sheet = of_size(1e-6, 1), dam = m->x[below(m->cells)];
    for (size_t k = 0; k < m->cells; k++) {
        if (isnan(depth[k])) depth[k] = 0;
        else depth[k] = is_sheet ? sheet : fmax(0, lake - depth[k]);
        if (m->x[k] > dam) depth[k] *= between(0, 1) < wet_share ? wet_share : 0;
        velocity[k] = between(-current, current);
    }
    OK(swe_state_set(m->state, "depth", depth, m->cells));
    OK(swe_state_set(m->state, "velocity_x", velocity, m->cells));
    return lake;
}

/* One in the wrong place, or on a mesh in 2D, is refused. */
static void build_structure(const model *m, double lake) {
    static const struct {
        const char *type, *floor, *sizes[4];
    } types[] = {{"weir", "crest", {"width"}},
                 {"gate", "sill", {"width", "opening"}},
                 {"culvert", "invert", {"width", "height", "length"}},
                 {"pipe", "invert", {"diameter", "length"}},
                 {"pump", NULL, {"discharge"}}};
    const size_t k = below(LENGTH(types));
    if (swe_stepper_add_structure(m->stepper, "works", types[k].type, between(0, 400), 0)) return;
    if (types[k].floor)
        OK(swe_stepper_set_structure(m->stepper, "works", types[k].floor, lake + between(-3, 1)));
    for (const char *const *size = types[k].sizes; *size; size++)
        OK(swe_stepper_set_structure(m->stepper, "works", *size, of_size(0.2, 10)));
}

static void set(const model *m, const char *name, const char *key, double value) {
    OK(swe_stepper_set_structure(m->stepper, name, key, value));
}

/* Each setting that it needs, and some that it does not. `level` is near the lake's. */
static void set_at_random(const model *m, const char *type, const double *line, double level) {
    const char *key = NULL;
    for (size_t k = 0; (key = swe_structure_setting_name(type, k)); k++) {
        if (strstr("crest sill invert soffit", key)) set(m, type, key, level);
        if (strstr("height diameter opening discharge", key)) set(m, type, key, of_size(0.2, 3));
        if (strcmp(key, "deck") == 0) set(m, type, key, level + between(0, 1));
        if (strcmp(key, "flap") == 0) set(m, type, key, one_in(3));
    }
    if (strcmp(type, "culvert") == 0) set(m, type, "width", of_size(0.2, 10));
    if (strcmp(type, "pump") == 0 && one_in(2)) {
        set(m, type, "start_level", level);
        set(m, type, "stop_level", level - of_size(0.01, 1));
    }
    if (strcmp(type, "levee") != 0 || one_in(2)) return;
    set(m, type, "breach_x", (line[0] + line[2]) / 2);
    set(m, type, "breach_y", (line[1] + line[3]) / 2);
    set(m, type, "breach_width", of_size(0.2, 10));
    set(m, type, "breach_crest", level - between(0, 3));
    set(m, type, "breach_duration", one_in(2) ? of_size(0.1, 10) : 0);
    if (one_in(2)) set(m, type, "breach_time", between(0, 3));
    else set(m, type, "breach_level", level - between(0, 1));
}

/* Up to one of each type, which may cross. One that does not fit the ground or the scheme is
 * refused, and is then taken away. */
static void build_on_lines(const model *m, double lake) {
    const char *type = NULL;
    for (size_t k = 0; (type = swe_structure_type_name(k)); k++) {
        double line[4];
        if (!one_in(3)) continue;
        for (size_t n = 0; n < LENGTH(line); n += 2) {
            const size_t cell = any_cell(m);
            line[n] = m->x[cell] + between(-0.1, 0.1);
            line[n + 1] = m->y[cell] + between(-0.1, 0.1);
        }
        OK(swe_stepper_add_structure_line(m->stepper, type, type, line, LENGTH(line)));
        set_at_random(m, type, line, lake + between(-1, 0.5));
        if (swe_stepper_prepare(m->stepper)) OK(swe_stepper_remove_structure(m->stepper, type));
    }
}

static void force(const model *m, double lake) {
    const swe_mesh *mesh = swe_state_mesh(m->state);
    const bool is_rough = one_in(2);
    for (size_t k = 0; swe_mesh_boundary_name(mesh, k); k++) {
        const char *name = swe_mesh_boundary_name(mesh, k);
        const size_t type = below(14);
        if (type < 2) OK(swe_stepper_set_boundary(m->stepper, name, "open", NULL, 0));
        if (type == 2) set_boundary(m, name, "discharge", between(-1, 5));
        if (type == 3) set_boundary(m, name, "depth", of_size(0.01, 2));
        if (type == 4) set_boundary(m, name, "level", lake + between(-1, 1));
        if (type == 5) set_boundary(m, name, "head", lake + between(-1, 1));
        if (type == 6) set_boundary(m, name, "weir", lake + between(-1, 1));
        if (type == 7 && is_rough) set_boundary(m, name, "normal-depth", of_size(1e-4, 0.1));
    }
    if (is_rough)
        OK(swe_stepper_set_field(m->stepper, "roughness", &(double){of_size(0.01, 0.2)}, 1));
    if (one_in(3)) OK(swe_stepper_set_field(m->stepper, "rain", &(double){of_size(1e-6, 1e-3)}, 1));
    if (one_in(3))
        OK(swe_stepper_set_field(m->stepper, "infiltration", &(double){of_size(1e-6, 1e-3)}, 1));
    OK(swe_stepper_add_inflow(m->stepper, "well", &(size_t){any_cell(m)}, 1));
    if (one_in(3)) OK(swe_stepper_set_inflow(m->stepper, "well", between(-1, 1)));
    if (one_in(3)) build_structure(m, lake);
    if (!swe_mesh_reach_name(mesh, 0) && one_in(2)) build_on_lines(m, lake);
}

/* These do not declare SWE_DRY_BEDS, and may give up at a front. */
static bool may_give_up(const swe_scheme *scheme) {
    const char *name = swe_scheme_choice(scheme, "integrator");
    return !(swe_integrator_find(name)->traits & SWE_DRY_BEDS);
}

static void expect_no_negative_account(const model *m, const char *description) {
    const char *title = NULL;
    for (size_t k = 0; (title = swe_stepper_account_name(m->stepper, k)); k++) {
        const double in = volume_in(m, title), out = volume_out(m, title);
        ck_assert_msg(in >= 0 && out >= 0, "%s: '%s' has %g in and %g out", description, title, in,
                      out);
    }
}

/* A clone is made by way of a snapshot. */
static void expect_clone_to_keep_up(const model *m) {
    model clone = *m;
    OK(swe_stepper_clone(m->stepper, &clone.stepper));
    clone.state = swe_stepper_state(clone.stepper);
    for (int k = 0; k < CLONED_STEPS; k++) {
        const double limit = total(m, "time") + 5;
        const swe_status status = swe_stepper_step(m->stepper, limit);
        ck_assert_int_eq(swe_stepper_step(clone.stepper, limit), status);
    }
    expect_same_bits(m, &clone);
    swe_stepper_release(clone.stepper);
}

/* A run that gives up must say when, and keep the last good state. It is listed, to be counted. */
static void run(const model *m, int number, const swe_scheme *scheme, const char *description) {
    for (int k = 0; k < STEPS; k++) {
        const double time = total(m, "time"), *depth = field(m, "depth"),
                     *discharge = field(m, "discharge_x");
        const swe_status status = swe_stepper_step(m->stepper, time + 5);
        expect_no_negative_account(m, description);
        if (status == SWE_OK) continue;
        ck_assert_msg(may_give_up(scheme), "%s: %s", description, swe_error_message());
        REFUSED(status, SWE_UNSTABLE, "in the step from time");
        printf("seed %d gave up: %s: %s\n", number, description, swe_error_message());
        (void)fflush(stdout);
        ck_assert(total(m, "time") == time);
        ck_assert(largest_difference(depth, field(m, "depth"), m->cells) == 0);
        ck_assert(largest_difference(discharge, field(m, "discharge_x"), m->cells) == 0);
        return;
    }
}

/* Its cells need not hold a whole number of pixels. */
static plan any_subgrid(void) {
    relief = of_size(0.01, 3);
    fall = between(-0.1, 0.1);
    hole_share = one_in(3) ? between(0, 0.3) : 0;
    const double pixels = one_in(2) ? 2 + (double)below(7) : between(1.5, 8);
    plan p = {.bed = rough_bed};
    p.columns = (size_t)(pixels * between(3, 20));
    p.rows = (size_t)(pixels * between(3, 12));
    p.dx = of_size(0.2, 2);
    p.cell_size = pixels * p.dx;
    return p;
}

static void try_seed(int number, bool is_subgrid) {
    seed = (uint64_t)number;
    const model bare = make_model(is_subgrid ? any_subgrid() : any_plan());
    char description[200] = "sub-grid cells";
    swe_scheme *scheme = is_subgrid ? make_scheme("default")
                                    : any_scheme(bare.state, description, sizeof description);
    const model m =
        make_model((plan){.mesh = swe_mesh_hold(swe_state_mesh(bare.state)), .scheme = scheme});
    OK(swe_stepper_set_option(m.stepper, "threads", 1));
    const swe_status refined =
        swe_stepper_set_option(m.stepper, "refinement_levels", 1 + (double)below(3));
    ck_assert(refined == SWE_OK || refined == SWE_UNSUPPORTED);
    force(&m, pour_water(&m));
    run(&m, number, scheme, description);
    const double *speed = field(&m, "speed");
    for (size_t k = 0; k < m.cells; k++) ck_assert_msg(isfinite(speed[k]), "%s", description);
    expect_sound(&m);
    expect_clone_to_keep_up(&m);
}

START_TEST(any_run_keeps_its_water_finite_and_positive) { try_seed(_i, false); }
END_TEST

START_TEST(so_does_any_run_on_subgrid_cells) { try_seed(_i, true); }
END_TEST

/* An overdrawn cell borrowed twice from one neighbour; Newton's iteration ran wild and back. */
static const int hard_seeds[] = {4793, 9387};

START_TEST(seeds_that_once_failed_pass) { try_seed(hard_seeds[_i], false); }
END_TEST

void add_tests(TCase *tests) {
    const int first = first_seed();
    tcase_add_loop_test(tests, any_run_keeps_its_water_finite_and_positive, first,
                        first + seed_count(USUAL_SEEDS));
    tcase_add_loop_test(tests, so_does_any_run_on_subgrid_cells, first,
                        first + seed_count(USUAL_SEEDS));
    tcase_add_loop_test(tests, seeds_that_once_failed_pass, 0, LENGTH(hard_seeds));
}
