/* `real` as a vector of REAL_LANES doubles: eight with AVX-512, four with AVX2, and two on any
 * processor. It is a part of real.h. */
#ifndef SWI_CORE_LANES_H
#define SWI_CORE_LANES_H

#include <string.h>
#ifdef __x86_64__
#include <immintrin.h>
#endif

typedef double real __attribute__((vector_size(8 * REAL_LANES)));
typedef float short_real __attribute__((vector_size(4 * REAL_LANES)));
typedef int32_t short_bits __attribute__((vector_size(4 * REAL_LANES)));
typedef int64_t truth __attribute__((vector_size(8 * REAL_LANES)));

#define REAL(x) ((x) - (real){0})
#define CONVERTED(x, type) __builtin_convertvector(x, type)
#define EACH_LANE(k) UNROLLED for (int k = 0; (k) < REAL_LANES; (k)++) /* NOLINT */

INLINE real size_of(real x) { return (real)((truth)x & INT64_MAX); }

/* lanes_where() has a bit for each lane in which a test holds. shifted_in() is the last lane of
 * `before`, and then all but the last of `here`. */
#if REAL_LANES == 8
#define X86(name) _mm512_##name##_pd
INLINE unsigned lanes_where(truth test) { return _mm512_movepi64_mask((__m512i)test); }
INLINE real chosen(truth test, real yes, real no) {
    return (real)_mm512_ternarylogic_epi64((__m512i)yes, (__m512i)no, (__m512i)test, 0xe4);
}
INLINE real shifted_in(real before, real here) {
    return (real)_mm512_alignr_epi64((__m512i)here, (__m512i)before, 7);
}
#elif REAL_LANES == 4
#define X86(name) _mm256_##name##_pd
INLINE unsigned lanes_where(truth test) { return (unsigned)_mm256_movemask_pd((real)test); }
INLINE real chosen(truth test, real yes, real no) { return _mm256_blendv_pd(no, yes, (real)test); }
INLINE real shifted_in(real before, real here) {
    return _mm256_shuffle_pd(_mm256_permute2f128_pd(before, here, 0x21), here, 5);
}
#else
#ifdef __x86_64__
#define X86(name) _mm_##name##_pd
#endif
INLINE unsigned lanes_where(truth test) { return (unsigned)((test[0] & 1) | (test[1] & 2)); }
INLINE real chosen(truth test, real yes, real no) {
    return (real)((test & (truth)yes) | (~test & (truth)no));
}
INLINE real shifted_in(real before, real here) { return (real){before[1], here[0]}; }
#endif

#ifdef X86
INLINE real lesser_of(real a, real b) { return X86(min)(a, b); }
INLINE real greater_of(real a, real b) { return X86(max)(a, b); }
INLINE real root_of(real x) { return X86(sqrt)(x); }
#else
INLINE real lesser_of(real a, real b) { return chosen(a < b, a, b); }
INLINE real greater_of(real a, real b) { return chosen(a > b, a, b); }
INLINE real root_of(real x) { return (real){sqrt(x[0]), sqrt(x[1])}; }
#endif

#undef fabs
#undef sqrt
#define fabs(x) size_of(REAL(x))
#define sqrt(x) root_of(REAL(x))
#define where(test, yes, no) chosen(test, REAL(yes), REAL(no))
#define lesser(a, b) lesser_of(REAL(a), REAL(b))
#define greater(a, b) greater_of(REAL(a), REAL(b))
#define clamp(x, low, high) lesser(high, greater(low, x))
#define MAY_HOLD(test) (lanes_where(test) != 0)

INLINE real lane_numbers(void) {
    real each = {0};
    EACH_LANE (k) each[k] = k;
    return each;
}

/* The opposite of lanes_where(). */
INLINE truth in_lanes(unsigned bits) {
    truth each = {0};
    EACH_LANE (k) each[k] = 1 << k;
    return (each & (int64_t)bits) != 0;
}

INLINE real load(const double *from) {
    real x;
    memcpy(&x, from, sizeof x);
    return x;
}

typedef double unaligned_real __attribute__((vector_size(sizeof(real)), aligned(8)));
INLINE void store(double *to, real x) { *(unaligned_real *)to = x; }

/* store_packed() stores the lanes that have these bits, side by side. It may write a whole vector.
 */
#if REAL_LANES == 8
INLINE real greater_size(real a, real b) { return _mm512_range_pd(a, b, 0xb); }
INLINE void store_packed(double *to, unsigned bits, real x) {
    store(to, _mm512_maskz_compress_pd((__mmask8)bits, x));
}
#else
INLINE real greater_size(real a, real b) { return greater(fabs(a), fabs(b)); }
INLINE void store_packed(double *to, unsigned bits, real x) {
    EACH_LANE (k) {
        *to = x[k];
        to += bits >> k & 1;
    }
}
#endif

#endif
