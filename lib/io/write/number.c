/* Every number between the midpoints to a double's two neighbours reads back as that double. The
 * midpoints are scaled exactly to integers of about 18 digits, and digits are dropped for as long
 * as an integer remains between them. */
#include "io/write/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* digits × 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

/* The least limb comes first. The greatest need is 2^55 × 5^341, or 2^55 × 2^678. */
typedef struct {
    uint32_t limbs[32];
    int count;
    bool exact; /* no division has left a remainder */
} big_integer;

static void multiply(big_integer *number, uint32_t factor) {
    uint64_t carry = 0;
    for (int k = 0; k < number->count; k++, carry >>= 32) {
        carry += (uint64_t)number->limbs[k] * factor;
        number->limbs[k] = (uint32_t)carry;
    }
    if (carry) number->limbs[number->count++] = (uint32_t)carry;
}

static void divide(big_integer *number, uint32_t divisor) {
    uint64_t remainder = 0;
    for (int k = number->count - 1; k >= 0; k--) {
        uint64_t part = remainder << 32 | number->limbs[k];
        number->limbs[k] = (uint32_t)(part / divisor);
        remainder = part % divisor;
    }
    if (remainder) number->exact = false;
}

/* The number over 2^bits, which must fit. */
static uint64_t shift_down(big_integer *number, int bits) {
    const uint32_t *kept = number->limbs + bits / 32;
    int shift = bits % 32;
    for (const uint32_t *limb = number->limbs; limb < kept; limb++)
        if (*limb) number->exact = false;
    if (kept[0] & ((1U << shift) - 1)) number->exact = false;
    return ((uint64_t)kept[2] << 32 | kept[1]) << (32 - shift) | kept[0] >> shift;
}

typedef struct {
    uint64_t whole;
    bool exact;
} scaled;

/* The whole part of significand × 2^twos × 10^tens. */
static scaled scale(uint64_t significand, int twos, int tens) {
    enum { MOST_FIVES = 13, MOST_TWOS = 31 }; /* that fit in a limb */
    static const uint32_t powers_of_five[MOST_FIVES + 1] = {
        1,     5,      25,      125,     625,      3125,      15625,
        78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125};
    big_integer number = {{(uint32_t)significand, (uint32_t)(significand >> 32)}, 2, true};
    twos += tens;
    for (int left = twos; left > 0; left -= MOST_TWOS)
        multiply(&number, 1U << (left < MOST_TWOS ? left : MOST_TWOS));
    for (int left = tens; left > 0; left -= MOST_FIVES)
        multiply(&number, powers_of_five[left < MOST_FIVES ? left : MOST_FIVES]);
    for (int left = -tens; left > 0; left -= MOST_FIVES)
        divide(&number, powers_of_five[left < MOST_FIVES ? left : MOST_FIVES]);
    uint64_t whole = shift_down(&number, twos < 0 ? -twos : 0);
    return (scaled){whole, number.exact};
}

static uint64_t nearest_quotient(scaled dividend, uint64_t divisor) {
    uint64_t quotient = dividend.whole / divisor, twice_rest = 2 * (dividend.whole % divisor);
    if (twice_rest == divisor && dividend.exact) return quotient + quotient % 2;
    return quotient + (twice_rest >= divisor);
}

/* `value` is finite and above zero. */
static decimal shortest_decimal(double value) {
    const uint64_t leading_one = UINT64_C(1) << 52;
    const double log10_of_2 = 0.30102999566398120;
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    int biased = (int)(bits / leading_one);
    uint64_t fraction = bits % leading_one;

    /* In quarters of the last place, since the gap below a power of two is half as wide. */
    uint64_t quarters = 4 * (biased ? leading_one + fraction : fraction);
    int twos = (biased ? biased : 1) - 1077, tens = 17 - (int)floor(ilogb(value) * log10_of_2);
    scaled low = scale(quarters - (fraction == 0 && biased > 1 ? 1 : 2), twos, tens);
    scaled high = scale(quarters + 2, twos, tens);

    bool wins_ties = fraction % 2 == 0;
    uint64_t first = low.whole + !(low.exact && wins_ties);
    uint64_t last = high.whole - (high.exact && !wins_ties);
    uint64_t unit = 1;
    int dropped = 0;
    for (; (first + 9) / 10 <= last / 10; unit *= 10, dropped++) {
        first = (first + 9) / 10;
        last /= 10;
    }
    uint64_t nearest = first == last ? first : nearest_quotient(scale(quarters, twos, tens), unit);
    return (decimal){nearest < first ? first : nearest > last ? last : nearest, dropped - tens};
}

static decimal round_decimal(decimal number, int digits) {
    uint64_t limit = 1, unit = 1;
    for (int k = 0; k < digits; k++) limit *= 10;
    for (; number.digits / unit >= limit; unit *= 10) number.exponent++;
    number.digits = (number.digits + unit / 2) / unit;
    for (; number.digits % 10 == 0; number.digits /= 10) number.exponent++;
    return number;
}

static void append(number_text *number, const char *text, int length) {
    for (int k = 0; k < length; k++) number->text[number->length++] = text[k];
}

/* Writes backwards from `end`, and returns the count of digits. */
static int spell_integer(uint64_t integer, char *end) {
    int count = 0;
    do end[-++count] = (char)('0' + integer % 10);
    while (integer /= 10);
    return count;
}

static void append_decimal(number_text *number, decimal value) {
    static const char zeros[] = "00000000000000000000";
    char buffer[20], *end = buffer + sizeof buffer;
    int count = spell_integer(value.digits, end), before_point = count + value.exponent;
    bool plain = before_point > -5 && before_point <= 21;
    int point = plain ? before_point : 1;
    if (point <= 0) {
        append(number, "0.", 2);
        append(number, zeros, -point);
        append(number, end - count, count);
    } else if (point >= count) {
        append(number, end - count, count);
        append(number, zeros, point - count);
    } else {
        append(number, end - count, point);
        append(number, ".", 1);
        append(number, end - count + point, count - point);
    }
    if (plain) return;
    int power = before_point - 1;
    append(number, "e-", power < 0 ? 2 : 1);
    count = spell_integer((uint64_t)(power < 0 ? -power : power), end);
    append(number, end - count, count);
}

enum { ALL_DIGITS = 17 };

number_text swi_format_rounded(double value, int digits) {
    if (isnan(value)) return (number_text){"nan", 3};
    number_text number = {"", 0};
    if (signbit(value)) append(&number, "-", 1);
    if (isinf(value)) append(&number, "inf", 3);
    else if (value == 0) append(&number, "0", 1);
    else {
        decimal shortest = shortest_decimal(fabs(value));
        append_decimal(&number, digits < ALL_DIGITS ? round_decimal(shortest, digits) : shortest);
    }
    return number;
}

number_text swi_format_number(double value) { return swi_format_rounded(value, ALL_DIGITS); }
