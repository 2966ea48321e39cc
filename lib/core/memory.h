/* Allocation. A failure returns NULL and sets the message. Release everything with free(). */
#ifndef SWI_CORE_MEMORY_H
#define SWI_CORE_MEMORY_H

#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* By its type, since linters suspect the size of an item that is itself a pointer. */
#define ITEM_SIZE(pointer) sizeof(__typeof__(*(pointer)))

enum { CACHE_LINE = 64 };

/* Zeroed items; a count of zero is allowed. */
void *swi_allocate(size_t count, size_t size);

/* Zeroed doubles that start on a cache line, except on Windows: only speed may depend on it. */
double *swi_allocate_doubles(size_t count);

/* Makes room for `needed` items, growing by doubling, and returns the array, which may have moved.
 * After a failure the old array and its capacity stand. New items are not zeroed. */
void *swi_reserve(void *items, size_t *capacity, size_t needed, size_t size);

void *swi_duplicate(const void *items, size_t count, size_t size);
char *swi_duplicate_text(const char *text);

/* A list that grows. It starts as zeros, and its items are to be freed. */
#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
    }

/* These three return from the caller if memory runs out. */
#define MAKE_ARRAY(pointer, count)                                                                 \
    do {                                                                                           \
        (pointer) = swi_allocate(count, ITEM_SIZE(pointer));                                       \
        if (!(pointer)) return SWE_NO_MEMORY;                                                      \
    } while (0)

#define RESERVE(pointer, capacity, needed)                                                         \
    do {                                                                                           \
        void *grown = swi_reserve(pointer, &(capacity), needed, ITEM_SIZE(pointer));               \
        if (!grown) return SWE_NO_MEMORY;                                                          \
        (pointer) = grown;                                                                         \
    } while (0)

#define APPEND(list, item)                                                                         \
    do {                                                                                           \
        RESERVE((list).items, (list).capacity, (list).count + 1);                                  \
        (list).items[(list).count++] = (item);                                                     \
    } while (0)

/* Gives the value of the pointer at an address, and leaves NULL there. */
static inline void *take_over(void *address) {
    void *pointer = NULL;
    memcpy(&pointer, address, sizeof pointer);
    memset(address, 0, sizeof pointer);
    return pointer;
}

static inline void free_pointer_at(void *address) { free(take_over(address)); }

/* However its block is left, a SCOPED pointer is freed, unless take_over() has had it; and the
 * address of a variable that is SCOPED_BY a function is given to that function. */
#define SCOPED_BY(release) __attribute__((cleanup(release)))
#define SCOPED SCOPED_BY(free_pointer_at)

/* Declares and allocates a SCOPED array. */
#define SCRATCH(type, name, count)                                                                 \
    SCOPED type *name = NULL; /* NOLINT(bugprone-macro-parentheses) */                             \
    MAKE_ARRAY(name, count)

#endif
