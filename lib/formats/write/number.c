/* Every number between the midpoints to a double's two neighbours reads back as that double. The
 * midpoints are scaled exactly to integers of about 18 digits, and digits are dropped for as long
 * as an integer remains between them. */
#include "formats/write/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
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

enum { FIVES_IN_WORD = 27 };

/* clang-format off */
static const uint64_t powers_of_five[FIVES_IN_WORD + 1] = {
    1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625,
    1220703125, 6103515625, 30517578125, 152587890625, 762939453125, 3814697265625, 19073486328125,
    95367431640625, 476837158203125, 2384185791015625, 11920928955078125, 59604644775390625,
    298023223876953125, 1490116119384765625, 7450580596923828125};
/* clang-format on */

static scaled scale_slowly(uint64_t significand, int twos, int tens) {
    enum { MOST_FIVES = 13, MOST_TWOS = 31 }; /* that fit in a limb */
    big_integer number = {{(uint32_t)significand, (uint32_t)(significand >> 32)}, 2, true};
    twos += tens;
    for (int left = twos; left > 0; left -= MOST_TWOS)
        multiply(&number, 1U << (left < MOST_TWOS ? left : MOST_TWOS));
    for (int left = tens; left > 0; left -= MOST_FIVES)
        multiply(&number, (uint32_t)powers_of_five[left < MOST_FIVES ? left : MOST_FIVES]);
    for (int left = -tens; left > 0; left -= MOST_FIVES)
        divide(&number, (uint32_t)powers_of_five[left < MOST_FIVES ? left : MOST_FIVES]);
    uint64_t whole = shift_down(&number, twos < 0 ? -twos : 0);
    return (scaled){whole, number.exact};
}

typedef struct {
    uint64_t high, low;
} wide;

static inline wide wide_product(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
    __extension__ const unsigned __int128 product = (unsigned __int128)a * b;
    return (wide){(uint64_t)(product >> 64), (uint64_t)product};
#else
    const uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    const uint64_t inner = a1 * b0 + (a0 * b0 >> 32), middle = a0 * b1 + (uint32_t)inner;
    return (wide){a1 * b1 + (inner >> 32) + (middle >> 32), a * b};
#endif
}

/* The whole part of significand × 2^twos × 10^tens. From 1e-37 to 1e15, which is nearly all that a
 * model writes, the power of five fits in two words and the product in three. */
static inline scaled scale(uint64_t significand, int twos, int tens) {
    const int shift = -(twos + tens);
    if (tens < 0 || tens > 2 * FIVES_IN_WORD || shift <= 0 || shift >= 128)
        return scale_slowly(significand, twos, tens);
    const wide fives = wide_product(powers_of_five[tens / 2], powers_of_five[tens - tens / 2]);
    const wide lower = wide_product(significand, fives.low);
    wide upper = wide_product(significand, fives.high);
    upper.low += lower.high;
    upper.high += upper.low < lower.high;
    if (shift < 64)
        return (scaled){upper.low << (64 - shift) | lower.low >> shift,
                        lower.low << (64 - shift) == 0};
    /* It is not exact, since the significand has fewer than 64 factors of two. */
    return (scaled){upper.high << 1 << (127 - shift) | upper.low >> (shift - 64), false};
}

static uint64_t nearest_quotient(scaled dividend, uint64_t divisor) {
    uint64_t quotient = dividend.whole / divisor, twice_rest = 2 * (dividend.whole % divisor);
    if (twice_rest == divisor && dividend.exact) return quotient + quotient % 2;
    return quotient + (twice_rest >= divisor);
}

/* floor(exponent × log10(2)), for the exponent of any double. */
static int decade_of(int exponent) { return (exponent * 78913 + (400 << 18)) / (1 << 18) - 400; }

/* `value` is finite and above zero. */
static decimal shortest_decimal(double value) {
    const uint64_t leading_one = UINT64_C(1) << 52;
    if (value < (double)leading_one && value == (double)(int64_t)value)
        return (decimal){(uint64_t)(int64_t)value, 0};
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    int biased = (int)(bits / leading_one);
    uint64_t fraction = bits % leading_one;

    /* In quarters of the last place, since the gap below a power of two is half as wide. */
    uint64_t quarters = 4 * (biased ? leading_one + fraction : fraction);
    const int twos = (biased ? biased : 1) - 1077;
    const int tens = 17 - decade_of(biased ? biased - 1023 : ilogb(value));
    scaled low = scale(quarters - (fraction == 0 && biased > 1 ? 1 : 2), twos, tens);
    scaled high = scale(quarters + 2, twos, tens);

    bool wins_ties = fraction % 2 == 0;
    uint64_t first = low.whole + !(low.exact && wins_ties);
    uint64_t last = high.whole - (high.exact && !wins_ties);
    uint64_t unit = 1;
    int dropped = 0;
    for (; (first + 9999) / 10000 <= last / 10000; unit *= 10000, dropped += 4) {
        first = (first + 9999) / 10000;
        last /= 10000;
    }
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

/* The digits of a number below 10^8, with leading zeros. Each line halves the groups that the word
 * holds, by products that stand for dividing by 100 and by 10. */
static inline void spell_eight(uint32_t number, char *text) {
    const uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    const uint64_t hundreds = fours * 10486 >> 20 & 0x0000007F0000007F;
    const uint64_t pairs = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = pairs * 103 >> 10 & 0x000F000F000F000F;
    uint64_t digits = (tens | (pairs - 10 * tens) << 8) + 0x3030303030303030;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(text, &digits, sizeof digits);
}

/* Texts are copied in this length, whatever their own, since that is much the faster. */
enum { SPAN = 24 };

typedef struct {
    char text[2 * SPAN]; /* the digits end at SPAN, and zeros lie on both sides of them */
    int count;
} spelling;

/* `integer` is above zero. */
static inline void spell_integer(uint64_t integer, spelling *digits) {
    enum { EIGHT_DIGITS = 100000000 };
    memset(digits->text, '0', sizeof digits->text);
    spell_eight((uint32_t)(integer / EIGHT_DIGITS / EIGHT_DIGITS), digits->text);
    spell_eight((uint32_t)(integer / EIGHT_DIGITS % EIGHT_DIGITS), digits->text + 8);
    spell_eight((uint32_t)(integer % EIGHT_DIGITS), digits->text + 16);
    const int fewest = decade_of(64 - __builtin_clzll(integer));
    digits->count = fewest + (integer >= powers_of_five[fewest] << fewest);
}

static char *put_exponent(int power, char *at) {
    *at++ = 'e';
    if (power < 0) *at++ = '-';
    power = abs(power);
    if (power >= 100) *at++ = (char)('0' + power / 100);
    if (power >= 10) *at++ = (char)('0' + power / 10 % 10);
    *at++ = (char)('0' + power % 10);
    return at;
}

static inline char *put_decimal(decimal value, char *at) {
    spelling digits;
    spell_integer(value.digits, &digits);
    const int count = digits.count, before_point = count + value.exponent;
    const char *first = digits.text + SPAN - count;
    const bool plain = before_point > -5 && before_point <= 21;
    const int point = plain ? before_point : 1;
    if (point <= 0) {
        at[0] = '0';
        at[1] = '.';
        memcpy(at + 2, first + point, SPAN);
        return at + 2 - point + count;
    }
    memcpy(at, first, SPAN);
    at += point;
    if (point < count) {
        *at = '.';
        memcpy(at + 1, first + point, SPAN);
        at += 1 + count - point;
    }
    return plain ? at : put_exponent(before_point - 1, at);
}

enum { ALL_DIGITS = 17 };

static inline char *put_rounded(double value, int digits, char *at) {
    *at = '-';
    at += signbit(value) && !isnan(value);
    if (value == 0) {
        *at = '0';
        return at + 1;
    }
    if (!isfinite(value)) return (char *)memcpy(at, isnan(value) ? "nan" : "inf", 4) + 3;
    const decimal shortest = shortest_decimal(fabs(value));
    return put_decimal(digits < ALL_DIGITS ? round_decimal(shortest, digits) : shortest, at);
}

char *swi_spell_number(double value, char *at) { return put_rounded(value, ALL_DIGITS, at); }

number_text swi_format_rounded(double value, int digits) {
    char text[NUMBER_ROOM];
    number_text number = {"", (size_t)(put_rounded(value, digits, text) - text)};
    memcpy(number.text, text, number.length);
    return number;
}

number_text swi_format_number(double value) { return swi_format_rounded(value, ALL_DIGITS); }
