/* The soil's losses against their formulas, under every kind of step. */
#include "support/model.h"

#define MM_PER_HOUR (1e-3 / 3600)

/* The silt loam of Chow, Maidment and Mays (1988). */
#define CONDUCTIVITY (6.5 * MM_PER_HOUR)
#define SUCTION 0.167
#define DEFICIT 0.34
#define RAIN (50 * MM_PER_HOUR)

static const char *const accounts[] = {"infiltration", "infiltration initial-continuing",
                                       "infiltration curve-number", "infiltration green-ampt"};

static void set(const model *m, const char *name, double value) {
    OK(swe_stepper_set_field(m->stepper, name, &value, 1));
}

static void give_soil(const model *m, int losses) {
    if (losses != SWE_LOSSES_CURVE_NUMBER) set(m, "infiltration", CONDUCTIVITY);
    if (losses == SWE_LOSSES_INITIAL_CONTINUING) set(m, "initial_loss", 0.02);
    if (losses == SWE_LOSSES_CURVE_NUMBER) set(m, "curve_number", 75);
    if (losses == SWE_LOSSES_GREEN_AMPT)
        set(m, "suction", SUCTION), set(m, "moisture_deficit", DEFICIT);
}

/* Under a pond, from a depth that has soaked in already. */
static double ponded(double before, double time) {
    const double M = SUCTION * DEFICIT;
    double F = before + 1;
    for (int k = 0; k < 1000; k++)
        F = before + CONDUCTIVITY * time + M * log((M + F) / (M + before));
    return F;
}

/* After so long in that rain. */
static double exact_loss(int losses, double time) {
    const double P = RAIN * time, S = 25.4 / 75 - 0.254,
                 ponding = CONDUCTIVITY * SUCTION * DEFICIT / (RAIN - CONDUCTIVITY);
    if (losses == SWE_LOSSES_CONSTANT) return CONDUCTIVITY * time;
    if (losses == SWE_LOSSES_INITIAL_CONTINUING)
        return fmin(P, 0.02 + CONDUCTIVITY * (time - 0.02 / RAIN));
    if (losses == SWE_LOSSES_CURVE_NUMBER) return P - pow(fmax(0, P - 0.2 * S), 2) / (P + 0.8 * S);
    return P < ponding ? P : ponded(ponding, time - ponding / RAIN);
}

static double slope(double x, double y) { return 0.05 * x + 0.02 * y + 0.2 * hills(x / 3, y / 3); }
static double pond(double x, double y) { return 0.1 * one(x, y); }

static const char *const integrators[] = {"hancock", "euler", "ssp-rk2",         "ssp-rk3",
                                          "rk4",     "rk2",   "wave-propagation"};

START_TEST(each_model_follows_its_formula_on_a_rough_slope) {
    const int losses = 1 + _i % 3;
    const char *integrator = integrators[_i / 3 % LENGTH(integrators)];
    const bool is_first_order = strstr(integrator, "euler") || strstr(integrator, "wave");
    const model m = make_model(
        (plan){10, 8, 10, .shape = _i / 3 < (int)LENGTH(integrators) ? RASTER_CELLS : MIXED,
               .bed = slope, .roughness = 0.05, .integrator = integrator,
               .flux = strstr(integrator, "wave") ? "roe" : NULL,
               .reconstruction = is_first_order ? "constant" : NULL});
    set_boundary(&m, "west", "normal-depth", 0.05);
    give_soil(&m, losses);
    set(&m, "rain", RAIN);
    for (int time = 600; time <= 2400; time += 600) {
        OK(swe_stepper_advance(m.stepper, time));
        const double exact = exact_loss(losses, time), *soaked = field(&m, "soil_loss");
        double volume = 0;
        for (size_t cell = 0; cell < m.cells; cell++) {
            ck_assert_double_eq_tol(soaked[cell], exact, 0.002 * exact);
            volume += soaked[cell] * m.size[cell];
        }
        ck_assert_double_eq_tol(volume_out(&m, accounts[losses]), volume, 1e-12 * volume);
        if (exact == RAIN * time) ck_assert_double_eq(largest(field(&m, "depth"), m.cells), 0);
    }
    ck_assert_double_gt(volume_out(&m, "boundary west"), 0);
    expect_sound(&m);
}
END_TEST

START_TEST(long_fixed_steps_follow_the_formulas) {
    const model m = make_model((plan){2, 2, 1e4, .roughness = 0.05});
    give_soil(&m, _i);
    set(&m, "rain", RAIN);
    OK(swe_stepper_set_option(m.stepper, "dt", 1800));
    for (int time = 1800; time <= 7200; time += 1800) {
        OK(swe_stepper_advance(m.stepper, time));
        ck_assert_double_eq_tol(field(&m, "soil_loss")[0], exact_loss(_i, time),
                                0.002 * exact_loss(_i, time));
    }
}
END_TEST

START_TEST(a_pond_soaks_in_unless_the_loss_is_a_curve_number) {
    const model m = make_model((plan){2, 2, _i > 3 ? 1e5 : 10, .depth = pond});
    const int losses = _i > 3 ? 3 : _i;
    give_soil(&m, losses);
    OK(swe_stepper_advance(m.stepper, 3600));
    const double exact[] = {0.0065, 0.0265, 0, ponded(0, 3600)};
    ck_assert_double_eq_tol(0.1 - field(&m, "depth")[0], exact[losses], 2e-5);
    expect_sound(&m);
}
END_TEST

START_TEST(a_dry_spell_changes_no_loss_and_takes_few_steps) {
    const model m = make_model((plan){2, 2, 1000, .roughness = 0.05});
    give_soil(&m, _i);
    OK(swe_stepper_set_rain_series(m.stepper, (double[]){0, 500, 500, 1e6, 1e6},
                                   (double[]){RAIN, RAIN, 0, 0, RAIN}, 5));
    OK(swe_stepper_advance(m.stepper, 1e6 + 3100));
    ck_assert_double_eq_tol(field(&m, "soil_loss")[0], exact_loss(_i, 3600), 2e-5);
    ck_assert_double_lt(total(&m, "steps"), 250);
}
END_TEST

START_TEST(even_rain_takes_no_more_steps_on_a_soil) {
    const model bare = make_model((plan){2, 2, 200, .roughness = 0.05}),
                m = make_model((plan){2, 2, 200, .roughness = 0.05});
    give_soil(&m, _i);
    set(&bare, "rain", RAIN);
    set(&m, "rain", RAIN);
    OK(swe_stepper_advance(bare.stepper, 3600));
    OK(swe_stepper_advance(m.stepper, 3600));
    ck_assert_double_le(total(&m, "steps"), total(&bare, "steps"));
    ck_assert_double_eq_tol(field(&m, "soil_loss")[0], exact_loss(_i, 3600), 2e-5);
}
END_TEST

/* Rain that rises from nothing at this rate ponds when rain × time / 2 = K M / (rain − K). */
START_TEST(rising_rain_ponds_on_time_in_a_large_cell) {
    const double rise = 2 * RAIN / 3600;
    double ponding = 3600;
    for (int k = 0; k < 100; k++)
        ponding = cbrt(ponding * ponding * CONDUCTIVITY / rise +
                       2 * CONDUCTIVITY * SUCTION * DEFICIT / (rise * rise));
    const model m = make_model((plan){2, 2, 5000, .roughness = 0.05});
    give_soil(&m, SWE_LOSSES_GREEN_AMPT);
    OK(swe_stepper_set_rain_series(m.stepper, (double[]){0, 3600}, (double[]){0, 2 * RAIN}, 2));
    OK(swe_stepper_advance(m.stepper, 1800));
    const double exact = ponded(rise * ponding * ponding / 2, 1800 - ponding);
    ck_assert_double_eq_tol(field(&m, "soil_loss")[0], exact, 0.005 * exact);
}
END_TEST

START_TEST(a_host_can_dry_the_soil) {
    const model m = make_model((plan){2, 2, 10, .depth = pond});
    set(&m, "initial_loss", 0.02);
    OK(swe_stepper_advance(m.stepper, 10));
    set(&m, "soil_loss", 0.005);
    OK(swe_stepper_advance(m.stepper, 20));
    ck_assert_double_eq_tol(field(&m, "depth")[0], 0.1 - 0.02 - 0.015, 1e-14);
}
END_TEST

static double column(double x, double y) { return x > 150 && x < 170 && y < 20 ? 1e-3 : 0; }
static double cliff(double x, double y) { return 0.5 * x + hills(x / 3, y / 3); }

/* A thin sheet on steep ground makes steps be taken again. */
static model make_patchwork(int variant, double threads) {
    const model m = make_model(
        (plan){20, 40, 10, .shape = variant == 2 ? JITTERED_QUADS : RASTER_CELLS, .bed = cliff,
               .depth = column, .roughness = 0.001, .integrator = variant == 1 ? "ssp-rk3" : NULL});
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    OK(swe_stepper_set_option(m.stepper, "cfl", 0.9));
    double *models = make_array(m.cells);
    for (size_t cell = 0; cell < m.cells; cell++)
        models[cell] = floor(3.999 * noise(m.x[cell], m.y[cell]));
    for (int losses = 0; losses < 4; losses++) give_soil(&m, losses);
    OK(swe_stepper_set_field(m.stepper, "losses", models, m.cells));
    OK(swe_stepper_prepare(m.stepper));
    OK(swe_stepper_add_inflow(m.stepper, "spring", (size_t[]){700}, 1));
    OK(swe_stepper_set_inflow(m.stepper, "spring", 1e-4));
    size_t cells[200];
    for (size_t k = 0; k < LENGTH(cells); k++) cells[k] = 310 + k;
    OK(swe_stepper_set_region_rain(m.stepper, "storm", cells, LENGTH(cells), (double[]){20, 30, 40},
                                   (double[]){0, 2e-3, 0}, 3));
    return m;
}

START_TEST(mixed_models_keep_their_accounts_and_their_bits) {
    const model whole = make_patchwork(_i, 1), threaded = make_patchwork(_i, 3),
                resumed = make_patchwork(_i, 1);
    OK(swe_stepper_set_isa(threaded.stepper, "baseline"));
    model hopping = whole;
    OK(swe_stepper_clone(whole.stepper, &hopping.stepper));
    while (total(&whole, "time") < 30) {
        swe_stepper *loaded = NULL;
        static uint8_t bytes[1 << 18];
        size_t count = 0;
        OK(swe_stepper_save_to_memory(hopping.stepper, bytes, sizeof bytes, &count));
        OK(swe_stepper_load_from_memory(bytes, count, swe_state_mesh(whole.state), &loaded));
        OK(swe_stepper_resume_from_memory(resumed.stepper, bytes, count));
        swe_stepper_release(hopping.stepper);
        hopping.stepper = loaded, hopping.state = swe_stepper_state(loaded);
        const model *const all[] = {&whole, &threaded, &resumed, &hopping};
        for (size_t k = 0; k < LENGTH(all); k++) OK(swe_stepper_step(all[k]->stepper, 30));
    }
    const double *soaked = field(&whole, "soil_loss"), *models = field(&whole, "losses");
    const model *const others[] = {&threaded, &resumed, &hopping};
    for (size_t k = 0; k < LENGTH(others); k++) {
        expect_same_bits(&whole, others[k]);
        ck_assert_double_eq(largest_difference(soaked, field(others[k], "soil_loss"), whole.cells),
                            0);
        for (size_t n = 0; swe_stepper_account_name(whole.stepper, n); n++)
            ck_assert_str_eq(swe_stepper_account_name(whole.stepper, n),
                             swe_stepper_account_name(others[k]->stepper, n));
    }
    double volumes[4] = {0};
    for (size_t cell = 0; cell < whole.cells; cell++)
        volumes[(int)models[cell]] += soaked[cell] * whole.size[cell];
    for (int losses = 0; losses < 4; losses++)
        ck_assert_double_eq_tol(volume_out(&whole, accounts[losses]), volumes[losses],
                                1e-12 * volumes[losses]);
    ck_assert_double_gt(total(&whole, "retries"), 0);
    expect_sound(&whole);
    swe_stepper_release(hopping.stepper);
}
END_TEST

START_TEST(what_cannot_be_is_refused) {
    model m = make_model((plan){2, 2, .dx = 10});
    REFUSED(swe_stepper_set_field(m.stepper, "curve_number", (double[]){0}, 1), SWE_INVALID,
            "above 0");
    REFUSED(swe_stepper_set_field(m.stepper, "curve_number", (double[]){101}, 1), SWE_INVALID,
            "at most 100");
    REFUSED(swe_stepper_set_field(m.stepper, "moisture_deficit", (double[]){34}, 1), SWE_INVALID,
            "percentage");
    REFUSED(swe_stepper_set_field(m.stepper, "losses", (double[]){1.5}, 1), SWE_INVALID,
            "green-ampt");
    set(&m, "suction", 0.1);
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "no 'moisture_deficit'");
    OK(swe_stepper_set_field(m.stepper, "curve_number", (double[]){70, 70, 0, 70}, 4));
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "more than one model");
    set(&m, "losses", SWE_LOSSES_CURVE_NUMBER);
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "cell 2");
    set(&m, "curve_number", 70);
    REFUSED(swe_stepper_rate(m.stepper, 0, make_array(12), make_array(12), 12), SWE_UNSUPPORTED,
            "outside solver");

    m = make_model((plan){2, 2, 10, .integrator = "dormand-prince"});
    set(&m, "curve_number", 70);
    REFUSED(swe_stepper_prepare(m.stepper), SWE_UNSUPPORTED, "explicit integrator");
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "local_stepping", "levels"));
    m = make_model((plan){2, 2, 10, .shape = RECTANGLES, .scheme = scheme});
    set(&m, "curve_number", 70);
    REFUSED(swe_stepper_prepare(m.stepper), SWE_UNSUPPORTED, "local stepping");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_model_follows_its_formula_on_a_rough_slope, 0,
                        3 * (LENGTH(integrators) + 1));
    tcase_add_loop_test(tests, long_fixed_steps_follow_the_formulas, 1, 4);
    tcase_add_loop_test(tests, a_pond_soaks_in_unless_the_loss_is_a_curve_number, 0, 5);
    tcase_add_loop_test(tests, a_dry_spell_changes_no_loss_and_takes_few_steps, 1, 4);
    tcase_add_loop_test(tests, even_rain_takes_no_more_steps_on_a_soil, 1, 4);
    tcase_add_test(tests, rising_rain_ponds_on_time_in_a_large_cell);
    tcase_add_test(tests, a_host_can_dry_the_soil);
    tcase_add_loop_test(tests, mixed_models_keep_their_accounts_and_their_bits, 0, 3);
    tcase_add_test(tests, what_cannot_be_is_refused);
}
