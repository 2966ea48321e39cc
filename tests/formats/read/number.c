#include "support/suite.h"

#include "formats/number.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

static double parsed(const char *text) {
    double value = NAN;
    ck_assert_msg(swi_parse_number(text, strlen(text), &value), "'%s' was refused", text);
    return value;
}

START_TEST(every_usual_form_is_read) {
    ck_assert_double_eq(parsed(".500E+02"), 50);
    ck_assert_double_eq(parsed("+5."), 5);
    ck_assert_double_eq(parsed("-0,125"), -0.125);
    ck_assert_double_eq(parsed("1.5D-3"), 1.5e-3);
    ck_assert_double_eq(parsed("-3.4028234663852885981e+38"), -FLT_MAX);
    ck_assert_double_eq(parsed("4.9406564584124654e-324"), DBL_TRUE_MIN);
    ck_assert_double_eq(parsed("1e-99999999999999999999"), 0);
    ck_assert(signbit(parsed("-0.0")));
}
END_TEST

START_TEST(anything_else_is_refused) {
    const char *texts[] = {"",    "-",    ".",   "e5",  "1e",  "1e+", "1.2.3", "1,234.5",
                           "1 2", "0x10", "nan", "inf", "12m", "--1", "1e309"};
    double value = 7;
    for (size_t k = 0; k < LENGTH(texts); k++)
        ck_assert_msg(!swi_parse_number(texts[k], strlen(texts[k]), &value), "'%s'", texts[k]);
    ck_assert_double_eq(value, 7);
}
END_TEST

START_TEST(rounding_agrees_with_the_c_library_at_every_precision) {
    uint64_t random = 1;
    for (int k = 0; k < 50000; k++) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        char text[64];
        (void)snprintf(text, sizeof text, "%.*e", k % 20,
                       ldexp((double)(random >> 11), k % 241 - 170));
        if (parsed(text) != strtod(text, NULL)) ck_abort_msg("%s is rounded wrongly", text);
    }
}
END_TEST

START_TEST(a_far_digit_breaks_a_tie) {
    char text[2048];
    (void)snprintf(text, sizeof text, "9007199254740993.%02000d", 0);
    ck_assert_double_eq(parsed(text), 9007199254740992.0);
    (void)snprintf(text, sizeof text, "9007199254740993.%02000d", 1);
    ck_assert_double_eq(parsed(text), 9007199254740994.0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_usual_form_is_read);
    tcase_add_test(tests, anything_else_is_refused);
    tcase_add_test(tests, rounding_agrees_with_the_c_library_at_every_precision);
    tcase_add_test(tests, a_far_digit_breaks_a_tie);
}
