/* The parameters of the stock methods. */
#include "support/model.h"

static double pool(double x, double y) { return hypot(x - 10, y - 10) < 5 ? 3 : 0.5; }

static model make_flood(swe_scheme *scheme, const char *limiter) {
    return make_model((plan){.columns = 20,
                             .rows = 20,
                             .dx = 1,
                             .bed = hills,
                             .level = pool,
                             .scheme = scheme,
                             .limiter = limiter});
}

static void expect_same_flood(const model *m, const char *limiter) {
    model other = make_flood(NULL, limiter);
    take_steps(m, 20);
    take_steps(&other, 20);
    ck_assert_double_le(largest_difference(field(m, "depth"), field(&other, "depth"), m->cells),
                        1e-13);
}

START_TEST(each_stepper_keeps_its_own_theta) {
    swe_scheme *scheme = NULL;
    int hosts_data = 0;
    OK(swe_scheme_create("default", &scheme));
    OK(swe_scheme_set_limiter(scheme, swe_limiter_find("generalized-minmod"), &hosts_data));
    OK(swe_scheme_set_parameter(scheme, "theta", 1));
    model gentle = make_flood(scheme, NULL), retuned = make_flood(scheme, NULL);
    OK(swe_scheme_set_parameter(scheme, "theta", 2));
    model steep = make_flood(scheme, NULL);
    swe_scheme_release(scheme);
    OK(swe_stepper_set_parameter(retuned.stepper, "theta", 2));
    expect_same_flood(&gentle, "minmod");
    expect_same_flood(&steep, "mc");
    expect_same_flood(&retuned, "mc");
}
END_TEST

START_TEST(a_bad_value_is_refused_and_the_default_stands) {
    const double defaults[] = {1.3, 1, 0, 0, 0, 0, 1};
    swe_scheme *scheme = make_scheme("default");
    REFUSED(swe_scheme_set_parameter(scheme, "entropy_fix", 0.5), SWE_INVALID, "0 or 1");
    REFUSED(swe_scheme_set_parameter(scheme, "theta", 0.9), SWE_INVALID, "from 1 to 2");
    REFUSED(swe_scheme_set_parameter(scheme, "lattitude", 1), SWE_UNKNOWN_NAME, "'latitude'");
    ck_assert_ptr_null(swe_scheme_parameter_name(LENGTH(defaults)));
    for (size_t k = 0; k < LENGTH(defaults); k++) {
        const char *name = swe_scheme_parameter_name(k);
        double value = NAN;
        REFUSED(swe_scheme_set_parameter(scheme, name, NAN), SWE_INVALID, name);
        REFUSED(swe_scheme_set_parameter(scheme, name, 1e3), SWE_INVALID, name);
        OK(swe_scheme_get_parameter(scheme, name, &value));
        ck_assert_double_eq(value, defaults[k]);
    }
    make_flood(scheme, NULL);
}
END_TEST

START_TEST(a_parameter_without_its_method_is_refused) {
    swe_scheme *scheme = make_scheme("default");
    model m = make_flood(scheme, NULL);
    swe_stepper *none = NULL;
    REFUSED(swe_stepper_set_parameter(m.stepper, "theta", 1.5), SWE_UNSUPPORTED,
            "limiter 'generalized-minmod'");
    OK(swe_scheme_set_parameter(scheme, "wind_x", 5));
    REFUSED(swe_stepper_create(scheme, m.state, &none), SWE_UNSUPPORTED, "source 'wind'");
    ck_assert_str_eq(swe_scheme_choice(scheme, "source"), "");
    OK(swe_scheme_add_source(scheme, swe_source_find("wind"), NULL));
    REFUSED(swe_scheme_choose(scheme, "source", "wind"), SWE_INVALID, "already has");
    make_flood(scheme, NULL);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, each_stepper_keeps_its_own_theta);
    tcase_add_test(tests, a_bad_value_is_refused_and_the_default_stands);
    tcase_add_test(tests, a_parameter_without_its_method_is_refused);
}
