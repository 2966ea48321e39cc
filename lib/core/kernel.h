/* One source for each kernel, compiled for every instruction set and chosen at run time. */
#ifndef SWI_CORE_KERNEL_H
#define SWI_CORE_KERNEL_H

#include "core/maths.h"

#include <swe/plugin.h>

/* The doubles in the widest vector. Strips are padded to a multiple of it. */
enum { LANES = 8 };

/* A loop whose passes are independent, so that it vectorises without checks for overlap. */
#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif
#define FOR_EACH(i, count) INDEPENDENT for (size_t i = 0, i##_end = (count); (i) < i##_end; (i)++)

/* Of the block from `first`, where `end` lies a multiple of LANES further on. The compiler sees
 * that a loop over it has no remainder. */
INLINE size_t block_length(size_t first, size_t end, size_t longest) {
    return (end - first < longest ? end - first : longest) / LANES * LANES;
}

/* A loop gathers these with |, and the result is below zero if any of the values had a minus sign.
 * That takes one instruction, where a comparison takes three. */
typedef int64_t signs;
INLINE signs sign_of(double value) {
    signs bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* Appends to a list the places, counted from `first`, of the values that are above zero. */
INLINE void list_positive(const double *values, size_t first, size_t count, uint16_t *list,
                          size_t *length) {
    size_t end = *length;
    for (size_t i = 0; i < count; i++) {
        list[end] = (uint16_t)(first + i);
        end += values[i] > 0;
    }
    *length = end;
}

/* Instrumented builds need only one copy of each kernel, and the compiler drops the others. */
#ifndef SWI_WIDE_COPIES
#define SWI_WIDE_COPIES 1
#endif

/* KERNEL(name, parameters, arguments) { body } defines the static function name(isa, ...). */
#define UNPACK(...) __VA_ARGS__
#define KERNEL(name, parameters, arguments)                                                        \
    INLINE void name##_body parameters;                                                            \
    FOR_AVX512 static void name##_avx512 parameters { name##_body arguments; }                     \
    FOR_AVX2 static void name##_avx2 parameters { name##_body arguments; }                         \
    __attribute__((noinline)) static void name##_baseline parameters { name##_body arguments; }    \
    static void name(int32_t isa, UNPACK parameters) {                                             \
        if (SWI_WIDE_COPIES && isa >= SWE_ISA_AVX512) name##_avx512 arguments;                     \
        else if (SWI_WIDE_COPIES && isa == SWE_ISA_AVX2) name##_avx2 arguments;                    \
        else name##_baseline arguments;                                                            \
    }                                                                                              \
    INLINE void name##_body parameters

/* SLOT(name, type) { body } defines a vtable's slot that cannot fail. The body sees `batch`. */
#define SLOT(name, type)                                                                           \
    static void name##_kernel(int32_t isa, const type *batch);                                     \
    static void name(void *data, type *batch) { /* NOLINT(bugprone-macro-parentheses) */           \
        (void)data;                                                                                \
        name##_kernel(batch->isa, batch);                                                          \
        batch->status = SWE_OK;                                                                    \
    }                                                                                              \
    KERNEL(name##_kernel, (const type *batch), (batch))

#endif
