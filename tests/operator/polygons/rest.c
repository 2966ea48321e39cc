/* A sweep over polygons passes over water at rest, and that changes nothing but roundings. */
#include "support/shapes.h"

enum { COLUMNS = 240, ROWS = 12 };

static double islands(double x, double y) { return 3 * hills(x, y) - 1 + 0.3 * noise(y, x); }
static double hump(double x, double y) { return 1.1 + (hypot(x - 8, y - 6) < 5); }

static model make_lake(cell_shape shape, surface bed, double skips) {
    model m = make_model((plan){.columns = COLUMNS,
                                .rows = ROWS,
                                .dx = 1,
                                .shape = shape,
                                .bed = bed,
                                .level = hump,
                                .roughness = 0.02});
    OK(swe_stepper_set_option(m.stepper, "skip_still_water", skips));
    return m;
}

static void expect_alike(const model *a, const model *b) {
    const char *fields[] = {"depth", "discharge_x", "discharge_y", "peak_depth"};
    for (size_t k = 0; k < LENGTH(fields); k++)
        ck_assert_double_le(largest_difference(field(a, fields[k]), field(b, fields[k]), a->cells),
                            1e-10);
    expect_sound(a);
}

START_TEST(a_wave_runs_into_water_that_was_spared) {
    const cell_shape shape = _i ? MIXED : JITTERED_TRIANGLES;
    model spared = make_lake(shape, _i ? islands : zero, 1),
          swept = make_lake(shape, _i ? islands : zero, 0);
    OK(swe_stepper_advance(spared.stepper, 6));
    OK(swe_stepper_advance(swept.stepper, 6));
    expect_alike(&spared, &swept);
    ck_assert_double_lt(total(&spared, "face_fluxes"), 0.6 * total(&swept, "face_fluxes"));
}
END_TEST

static void disturb(const model *m, int how) {
    size_t far = 0;
    OK(swe_mesh_locate(swe_state_mesh(m->state), COLUMNS - 40.3, 6.4, &far));
    const char *name = how == 4 ? "velocity_x" : "depth";
    double *values = field(m, name);
    switch (how) {
    case 0: OK(swe_stepper_set_field(m->stepper, "rain", (double[]){0.01}, 1)); break;
    case 1: OK(swe_stepper_set_field(m->stepper, "infiltration", (double[]){0.01}, 1)); break;
    case 2: set_boundary(m, "east", "weir", 0.5); break;
    case 3:
        OK(swe_stepper_add_inflow(m->stepper, "pump", &far, 1));
        OK(swe_stepper_set_inflow(m->stepper, "pump", -1));
        break;
    default:
        values[far] = how == 6 ? 0 : values[far] + 1e-6;
        OK(swe_state_set(m->state, name, values, m->cells));
    }
}

START_TEST(whatever_disturbs_still_water_wakes_it) {
    model spared = make_lake(JITTERED_TRIANGLES, zero, 1),
          swept = make_lake(JITTERED_TRIANGLES, zero, 0);
    for (model *m = &spared; m; m = m == &spared ? &swept : NULL) {
        take_steps(m, 2);
        disturb(m, _i);
        take_steps(m, 5);
    }
    expect_alike(&spared, &swept);
}
END_TEST

START_TEST(threads_and_plugins_spare_the_same_water) {
    swe_scheme *unfused = make_scheme("default");
    const swe_bed bed = *swe_bed_find("bernoulli");
    OK(swe_scheme_set_bed(unfused, &bed, NULL));
    plan p = {
        .columns = COLUMNS, .rows = ROWS, .dx = 1, .shape = MIXED, .bed = islands, .level = hump};
    model a = make_model(p);
    p.scheme = unfused;
    model b = make_model(p);
    OK(swe_stepper_set_option(a.stepper, "threads", 3));
    OK(swe_stepper_set_option(b.stepper, "threads", 1));
    take_steps(&a, 40);
    take_steps(&b, 40);
    expect_same_bits(&a, &b);
    ck_assert_double_eq(total(&a, "face_fluxes"), total(&b, "face_fluxes"));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_wave_runs_into_water_that_was_spared, 0, 2);
    tcase_add_loop_test(tests, whatever_disturbs_still_water_wakes_it, 0, 7);
    tcase_add_test(tests, threads_and_plugins_spare_the_same_water);
}
