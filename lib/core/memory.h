/* Allocation. A failure returns NULL and sets the message. Release everything with free(). */
#ifndef SWI_CORE_MEMORY_H
#define SWI_CORE_MEMORY_H

#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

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

/* Returns from the caller if memory runs out. */
#define APPEND(list, item)                                                                         \
    do {                                                                                           \
        void *grown =                                                                              \
            swi_reserve((list).items, &(list).capacity, (list).count + 1, sizeof *(list).items);   \
        if (!grown) return SWE_NO_MEMORY;                                                          \
        (list).items = grown;                                                                      \
        (list).items[(list).count++] = (item);                                                     \
    } while (0)

#endif
