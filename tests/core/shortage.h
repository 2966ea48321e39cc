/* Makes one allocation fail. The linker sends the library's allocations through here. */
#ifndef TESTS_CORE_SHORTAGE_H
#define TESTS_CORE_SHORTAGE_H

#include "support/suite.h"

#include <stdbool.h>
#include <stdlib.h>

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *old, size_t size);

static long allocations, doomed = -1;

static bool fails(void) { return allocations++ == doomed; }
void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}
void *__wrap_realloc(void *old, size_t size) { return fails() ? NULL : __real_realloc(old, size); }

#ifndef _WIN32
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return fails() ? NULL : __real_aligned_alloc(alignment, size);
}
#endif

/* A call that runs out of memory says so, and changes nothing: made again, it succeeds. */
#define PERSIST(call)                                                                              \
    do {                                                                                           \
        swe_status first = (call);                                                                 \
        if (first != SWE_OK) REFUSED(first, SWE_NO_MEMORY, "out of memory");                       \
        if (first != SWE_OK) OK(call);                                                             \
    } while (0)

/* Does the work once for each of its allocations, with that one failing. */
static inline void fail_each_allocation(void (*work)(int), int variant) {
    allocations = 0;
    work(variant);
    const long count = allocations;
    ck_assert_int_gt(count, 0);
    for (doomed = 0; doomed < count; doomed++) {
        allocations = 0;
        work(variant);
    }
    doomed = -1;
}

#endif
