#include "formats/number.h"
#include "core/platform.h"
#include "support/suite.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

static const struct {
    double value;
    const char *text;
} spellings[] = {{0, "0"},
                 {-0.0, "-0"},
                 {250, "250"},
                 {-9999, "-9999"},
                 {0.1, "0.1"},
                 {0.1 + 0.2, "0.30000000000000004"},
                 {6354265.42, "6354265.42"},
                 {0.000015, "0.000015"},
                 {1.5e-9, "1.5e-9"},
                 {123456789012345678e1, "1234567890123456800"},
                 {1e21, "1e21"},
                 {1e23, "1e23"},
                 {DBL_MAX, "1.7976931348623157e308"},
                 {-DBL_MIN, "-2.2250738585072014e-308"},
                 {DBL_TRUE_MIN, "5e-324"},
                 {-INFINITY, "-inf"},
                 {NAN, "nan"}};

START_TEST(a_number_takes_its_shortest_form) {
    number_text number = swi_format_number(spellings[_i].value);
    ck_assert_str_eq(number.text, spellings[_i].text);
    ck_assert_uint_eq(number.length, strlen(spellings[_i].text));
}
END_TEST

static int significant_digits(const char *text) {
    int digits = 0, zeros = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
        if (*text == '.') continue;
        digits++;
        zeros = *text == '0' ? zeros + 1 : 0;
    }
    return digits - zeros;
}

static void expect_shortest_round_trip(double value) {
    number_text number = swi_format_number(value);
    if (swi_nearest_double(number.text) != value) ck_abort_msg("%a became %s", value, number.text);
    int digits = significant_digits(number.text);
    if (digits < 2) return;
    char shorter[40];
    (void)snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    if (swi_nearest_double(shorter) == value) ck_abort_msg("%s could be %s", number.text, shorter);
}

START_TEST(powers_of_two_and_their_neighbours_read_back) {
    for (int exponent = -1074; exponent <= 1023; exponent++) {
        double power = ldexp(1, exponent);
        expect_shortest_round_trip(nextafter(power, 0));
        expect_shortest_round_trip(power);
        expect_shortest_round_trip(nextafter(power, INFINITY));
    }
}
END_TEST

START_TEST(random_numbers_read_back_with_no_digit_to_spare) {
    uint64_t bits = 1;
    for (int k = 0; k < 100000; k++) {
        bits = bits * 6364136223846793005U + 1442695040888963407U;
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        if (isfinite(value)) expect_shortest_round_trip(value);
        expect_shortest_round_trip((double)(bits >> 40) / 1000);
        expect_shortest_round_trip(ldexp((double)(bits >> 11), 10 - k % 200));
    }
}
END_TEST

START_TEST(rounding_keeps_the_leading_digits) {
    ck_assert_str_eq(swi_format_rounded(74.4321, 3).text, "74.4");
    ck_assert_str_eq(swi_format_rounded(0.1 + 0.2, 6).text, "0.3");
    ck_assert_str_eq(swi_format_rounded(-999.6, 3).text, "-1000");
    ck_assert_str_eq(swi_format_rounded(12345, 2).text, "12000");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_number_takes_its_shortest_form, 0, LENGTH(spellings));
    tcase_add_test(tests, powers_of_two_and_their_neighbours_read_back);
    tcase_add_test(tests, random_numbers_read_back_with_no_digit_to_spare);
    tcase_add_test(tests, rounding_keeps_the_leading_digits);
}
