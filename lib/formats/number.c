#include "formats/number.h"

#include "core/letters.h"
#include "core/platform.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* No double, nor any midpoint of two, has more significant digits than 768. */
enum { DIGITS_KEPT = 800, EXACT_DIGITS = 15, ALL_DIGITS = 17, EXACT_POWER = 22 };

static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                               1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                               1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* A whole number, without leading zeros, times a power of ten. */
typedef struct {
    char digits[DIGITS_KEPT + 32];
    size_t count;
    long long exponent;
} digit_string;

static void add_digit(digit_string *number, char digit) {
    if (number->count < DIGITS_KEPT) {
        if (number->count > 0 || digit != '0') number->digits[number->count++] = digit;
        return;
    }
    /* Further digits can only break a tie. */
    number->exponent++;
    if (digit != '0') number->digits[DIGITS_KEPT - 1] = '1';
}

/* These two return where they stopped, or NULL if they found no digit. */
static const char *scan_digits(const char *at, const char *end, digit_string *number) {
    bool in_fraction = false, found = false;
    for (; at < end; at++) {
        if (is_digit(*at)) {
            add_digit(number, *at);
            number->exponent -= in_fraction;
            found = true;
        } else if (!in_fraction && (*at == '.' || *at == ',')) in_fraction = true;
        else break;
    }
    return found ? at : NULL;
}

static const char *scan_exponent(const char *at, const char *end, digit_string *number) {
    const long long beyond_any_double = 1000000000000000;
    bool negative = at < end && *at == '-';
    if (at < end && is_one_of(*at, "+-")) at++;
    if (at == end || !is_digit(*at)) return NULL;
    long long power = 0;
    for (; at < end && is_digit(*at); at++)
        if (power < beyond_any_double) power = 10 * power + (*at - '0');
    number->exponent += negative ? -power : power;
    return at;
}

static double nearest_double(digit_string *number) {
    if (number->count == 0) return 0;
    if (number->count <= EXACT_DIGITS && llabs(number->exponent) <= EXACT_POWER) {
        /* Both factors are exact, so there is one rounding (Clinger 1990). */
        double whole = 0, power = powers[llabs(number->exponent)];
        for (size_t k = 0; k < number->count; k++) whole = 10 * whole + (number->digits[k] - '0');
        return number->exponent < 0 ? whole / power : whole * power;
    }
    /* With no decimal mark in it, strtod reads this alike in every locale. */
    (void)snprintf(number->digits + number->count, sizeof number->digits - number->count, "e%lld",
                   number->exponent);
    return swi_nearest_double(number->digits);
}

bool swi_parse_number(const char *text, size_t length, double *value) {
    const char *end = text + length;
    bool has_sign = length > 0 && is_one_of(*text, "+-");
    digit_string number; /* clearing its digits would take longer than the rest */
    number.count = 0;
    number.exponent = 0;

    const char *at = scan_digits(text + has_sign, end, &number);
    if (at && at < end && is_one_of(*at, "eEdD")) /* Fortran writes D */
        at = scan_exponent(at + 1, end, &number);
    if (!at || at != end) return false;
    double magnitude = nearest_double(&number);
    if (isinf(magnitude)) return false;
    *value = *text == '-' ? -magnitude : magnitude;
    return true;
}

char swi_doubtful_mark(const char *number, size_t length) {
    const char *digits = number + is_one_of(*number, "+-");
    const size_t before = strspn(digits, "0123456789");
    const char *mark = digits + before;
    if (before < 1 || before > 3 || *digits == '0' || !is_one_of(*mark, ".,")) return 0;
    return (char)(strspn(mark + 1, "0123456789") == 3 && mark + 4 == number + length ? *mark : 0);
}

bool swi_starts_like_number(const char *text) {
    if (is_one_of(*text, "+-")) text++;
    if (is_one_of(*text, ".,")) text++;
    return is_digit(*text);
}

/* digits × 10^exponent */
typedef struct {
    long long digits;
    int exponent;
} decimal;

/* Asks the C library for more digits until they read back. The locale's decimal mark is skipped. */
static decimal shortest_by_printf(double value) {
    for (int count = isnormal(value) ? EXACT_DIGITS : 1;; count++) {
        char text[48], *at = text;
        (void)snprintf(text, sizeof text, "%.*e", count - 1, value);
        decimal found = {0};
        for (; *at != 'e'; at++)
            if (is_digit(*at)) found.digits = 10 * found.digits + (*at - '0');
        found.exponent = (int)strtol(at + 1, NULL, 10) - (count - 1);
        (void)snprintf(text, sizeof text, "%llde%d", found.digits, found.exponent);
        if (count == ALL_DIGITS || swi_nearest_double(text) == value) return found;
    }
}

/* By printf alone, grids would take eight times as long to write. So a value from 1e-28 to 1e15
 * is scaled to 17 whole digits, with fma() giving what each product's rounding loses. A shorter
 * number reads back if it is nearer than half the gap to the next double. */
static decimal shortest_decimal(double value) {
    const int tens = ALL_DIGITS - 1 - (int)floor(log10(value));
    if (tens < 2 || tens > 2 * EXACT_POWER) return shortest_by_printf(value);
    if (value == floor(value)) return (decimal){(long long)value, 0};
    const double a = powers[tens / 2], b = powers[tens - tens / 2], scale = a * b,
                 high = value * scale;
    if (high < 1e16 || high >= 1e17) return shortest_by_printf(value);
    const long long hundreds = (long long)high / 100 * 100;
    const double rest = (double)((long long)high - hundreds) +
                        (fma(value, scale, -high) + value * fma(a, b, -scale));
    for (int unit = 100;; unit /= 10) {
        const double near = rint(rest / unit) * unit;
        const double gap = nextafter(value, near > rest ? INFINITY : 0) - value;
        const double margin = fabs(gap) * scale / 2 - fabs(near - rest);
        if (unit == 1 || margin > 1e-3) return (decimal){hundreds + (long long)near, -tens};
        if (margin > -1e-3) return shortest_by_printf(value); /* too close to call */
    }
}

static decimal round_decimal(decimal number, int digits) {
    long long unit = 1;
    for (; number.digits >= unit * (long long)powers[digits]; unit *= 10) number.exponent++;
    if (unit > 1) number.digits = (number.digits + unit / 2) / unit;
    for (; number.digits % 10 == 0; number.digits /= 10) number.exponent++;
    return number;
}

number_text swi_format_rounded(double value, int digits) {
    number_text number = {"-", signbit(value) && !isnan(value)};
    char *at = number.text + number.length, room[ALL_DIGITS + 1], *figures = room + sizeof room;
    if (value == 0 || !isfinite(value)) {
        memcpy(at, value == 0 ? "0\0" : isnan(value) ? "nan" : "inf", 3);
        number.length += strlen(at);
        return number;
    }
    const decimal rounded = round_decimal(shortest_decimal(fabs(value)), digits);
    int count = 0;
    for (long long left = rounded.digits; left > 0; left /= 10, count++)
        *--figures = (char)('0' + left % 10);
    const int before_point = count + rounded.exponent;
    const bool is_plain = before_point > -5 && before_point <= 21;
    const int point = is_plain ? before_point : 1;
    for (int k = point > 0 ? 0 : point - 1; k < count || k < point; k++) {
        if (k == point) *at++ = '.';
        *at++ = (char)(k >= 0 && k < count ? figures[k] : '0');
    }
    if (!is_plain) at += snprintf(at, sizeof "e-324", "e%d", (before_point - 1) % 1000);
    number.length = (size_t)(at - number.text);
    return number;
}

number_text swi_format_number(double value) { return swi_format_rounded(value, ALL_DIGITS); }
