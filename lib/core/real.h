/* The number type of the physics, and its arithmetic. `real` is a double, unless a file is compiled
 * with REAL_LANES above one; then it is a vector of so many. Each lane gets a double's bits.
 *
 * Code over `real` has no branch on a value. It selects with where(), joins tests with & and |,
 * and writes REAL(0) where a function or a struct is given a constant. */
#ifndef SWI_CORE_REAL_H
#define SWI_CORE_REAL_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* The address sanitizer checks each access of the inner loops. Four more checks of the same pointer
 * would nearly double their time. */
#ifdef __SANITIZE_ADDRESS__
#define CHECKED_ONCE no_sanitize("null", "alignment", "pointer-overflow", "object-size")
#else
#define CHECKED_ONCE
#endif

#ifdef __x86_64__
#define FOR_AVX2 __attribute__((target("avx2,popcnt")))
#define FOR_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl,popcnt")))
#else
#define FOR_AVX2
#define FOR_AVX512
#endif

#if REAL_LANES == 8
#define FOR_REAL FOR_AVX512
#elif REAL_LANES == 4
#define FOR_REAL FOR_AVX2
#else
#define FOR_REAL
#endif

#define INLINE static inline FOR_REAL __attribute__((always_inline, CHECKED_ONCE))
#define UNROLLED _Pragma("GCC unroll 8")
#ifdef _WIN32
#define HIDDEN
#else
#define HIDDEN __attribute__((visibility("hidden")))
#endif

/* Keeps a divisor from zero where the dividend is zero with it. */
#define TINY 1e-150

#ifdef REAL_LANES
#include "core/lanes.h"
#else
typedef double real;
typedef float short_real;
typedef int32_t short_bits;
typedef int truth;

#define REAL(x) (x)
#define CONVERTED(x, type) ((type)(x))
#define where(test, yes, no) ((test) ? (yes) : (no))

/* Guards work that changes nothing unless the test holds. A vector skips it if no lane needs it. A
 * loop over doubles never does, so that the compiler can vectorise that loop. */
#define MAY_HOLD(test) true

/* GCC 12 gives up its one-instruction minimum and maximum if an operand is a constant. So zero, the
 * dry depth and infinity are read from where the compiler cannot see them. */
extern const double swi_veiled[] HIDDEN;
INLINE double veiled(double x) {
#ifdef __clang__ /* it needs no such help, and would not vectorise those loads */
    return x;
#else
    if (!__builtin_constant_p(x)) return x;
    return x == 0 ? swi_veiled[0] : x == 1e-10 ? swi_veiled[1] : x == INFINITY ? swi_veiled[2] : x;
#endif
}

/* Compare-and-select vectorises where fmin and fmax do not. A NaN in `b` comes through. */
INLINE real lesser(real a, real b) { return veiled(a) < veiled(b) ? veiled(a) : veiled(b); }
INLINE real greater(real a, real b) { return veiled(a) > veiled(b) ? veiled(a) : veiled(b); }
INLINE real clamp(real x, real low, real high) { return lesser(high, greater(low, x)); }
INLINE real greater_size(real a, real b) { return greater(fabs(a), fabs(b)); }
#endif

/* The one nearer to zero, or zero if their signs differ. */
INLINE real minmod(real a, real b) { return clamp(a, lesser(0, b), greater(0, b)); }

/* x^(-1/3) for 1e-30 < x < 1e30, to a few units in the last place, without a division. A third of
 * the exponent gives a guess within 4%. With e = 1 − x y³ the root is y (1 − e)^(-1/3). That series
 * to e⁴ in single precision, and then to e² in double, finishes it. */
INLINE real inverse_cube_root(real x) {
    const short_real rough = CONVERTED(x, short_real);
    union {
        short_real value;
        short_bits bits;
    } third = {rough};
    third.bits = 0x54a23000 - CONVERTED(CONVERTED(third.bits, short_real) * (1.0F / 3), short_bits);
    short_real guess = third.value;
    const short_real d = 1 - (rough * guess) * (guess * guess);
    guess +=
        (guess * d) * ((1.0F / 3 + d * (2.0F / 9)) + (d * d) * (14.0F / 81 + d * (35.0F / 243)));
    const real y = CONVERTED(guess, real), e = 1 - (x * y) * (y * y);
    return y + (y * e) * (1.0 / 3 + e * (2.0 / 9));
}

#endif
