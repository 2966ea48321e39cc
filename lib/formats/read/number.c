#include "formats/read/number.h"

#include "core/letters.h"
#include "core/platform.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* No double, nor any midpoint of two, has more significant digits than 768. */
enum { DIGITS_KEPT = 800, EXACT_DIGITS = 15, EXACT_POWER = 22 };

/* A whole number, without leading zeros, times a power of ten. */
typedef struct {
    char digits[DIGITS_KEPT + 32];
    size_t count;
    long long exponent;
} decimal;

static void add_digit(decimal *number, char digit) {
    if (number->count < DIGITS_KEPT) {
        if (number->count > 0 || digit != '0') number->digits[number->count++] = digit;
        return;
    }
    /* Further digits can only break a tie. */
    number->exponent++;
    if (digit != '0') number->digits[DIGITS_KEPT - 1] = '1';
}

/* These two return where they stopped, or NULL if they found no digit. */
static const char *scan_digits(const char *at, const char *end, decimal *number) {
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

static const char *scan_exponent(const char *at, const char *end, decimal *number) {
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

static double nearest_double(decimal *number) {
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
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
    decimal number; /* clearing its digits would take longer than the rest */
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
