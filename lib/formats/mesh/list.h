/* Lists that grow as a file is read, so that its header never decides what is allocated. */
#ifndef SWI_FORMATS_MESH_LIST_H
#define SWI_FORMATS_MESH_LIST_H

#include "core/memory.h"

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

/* What a file's own number stands for. */
typedef struct {
    size_t number, value;
} numbered;

typedef LIST_OF(numbered) directory;

static inline int by_number(const void *first, const void *second) {
    const numbered *a = first, *b = second;
    if (a->number != b->number) return a->number < b->number ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

static inline void sort_directory(directory *list) {
    if (list->count > 1) qsort(list->items, list->count, sizeof *list->items, by_number);
}

/* The first entry of a sorted directory with a number, or NULL. */
static inline const numbered *look_up(const directory *list, size_t number) {
    size_t low = 0, high = list->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (list->items[middle].number < number) low = middle + 1;
        else high = middle;
    }
    return low < list->count && list->items[low].number == number ? &list->items[low] : NULL;
}

#endif
