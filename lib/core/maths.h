/* Small inline mathematics that vectorises, and gives the same bits on every processor. */
#ifndef SWI_CORE_MATHS_H
#define SWI_CORE_MATHS_H

#include <math.h>
#include <stdint.h>
#include <string.h>

/* The address sanitizer checks each access of the inner loops. Four more checks of the same pointer
 * would nearly double their time. */
#ifdef __SANITIZE_ADDRESS__
#define CHECKED_ONCE no_sanitize("null", "alignment", "pointer-overflow", "object-size")
#else
#define CHECKED_ONCE
#endif

#define INLINE static inline __attribute__((always_inline, CHECKED_ONCE))

#ifdef _WIN32
#define HIDDEN
#else
#define HIDDEN __attribute__((visibility("hidden")))
#endif

/* Water thinner than an atom (m). It stays in its cell and in the ledger, but does not move. */
#define DRY_DEPTH 1e-10

/* Keeps a divisor from zero where the dividend is zero with it. */
#define TINY 1e-150

/* GCC 12 gives up its one-instruction minimum and maximum if an operand is a constant, so the
 * commonest ones are read from where the compiler cannot see them. */
extern const double swi_zero HIDDEN;
extern const double swi_dry_depth HIDDEN;
extern const double swi_infinity HIDDEN;
INLINE double veiled(double x) {
    if (!__builtin_constant_p(x)) return x;
    return x == 0 ? swi_zero : x == DRY_DEPTH ? swi_dry_depth : x == INFINITY ? swi_infinity : x;
}

/* Compare-and-select vectorises where fmin and fmax do not. A NaN in `b` comes through. */
INLINE double lesser(double a, double b) { return veiled(a) < veiled(b) ? veiled(a) : veiled(b); }
INLINE double greater(double a, double b) { return veiled(a) > veiled(b) ? veiled(a) : veiled(b); }
INLINE double clamp(double x, double low, double high) { return lesser(high, greater(low, x)); }

/* The one nearer to zero, or zero if their signs differ. */
INLINE double minmod(double a, double b) { return clamp(a, lesser(0, b), greater(0, b)); }

/* x^(-1/3) for 1e-30 < x < 1e30, to a few units in the last place, without a division. A third of
 * the exponent gives a guess within 4%. With e = 1 − x y³ the root is y (1 − e)^(-1/3). That series
 * to e⁴ in single precision, and then to e² in double, finishes it. */
INLINE double inverse_cube_root(double x) {
    float rough = (float)x, guess = 0;
    int32_t bits = 0;
    memcpy(&bits, &rough, sizeof bits);
    bits = 0x54a23000 - (int32_t)((float)bits * (1.0F / 3));
    memcpy(&guess, &bits, sizeof guess);

    const float d = 1 - (rough * guess) * (guess * guess);
    guess +=
        (guess * d) * ((1.0F / 3 + d * (2.0F / 9)) + (d * d) * (14.0F / 81 + d * (35.0F / 243)));
    const double y = guess, e = 1 - (x * y) * (y * y);
    return y + (y * e) * (1.0 / 3 + e * (2.0 / 9));
}

/* A sum that keeps what rounding would lose (Neumaier 1974). */
typedef struct {
    double sum, lost;
} running_sum;

INLINE void sum_add(running_sum *total, double term) {
    double sum = total->sum + term;
    total->lost +=
        fabs(total->sum) >= fabs(term) ? (total->sum - sum) + term : (term - sum) + total->sum;
    total->sum = sum;
}

INLINE double sum_value(running_sum total) { return total.sum + total.lost; }

#endif
