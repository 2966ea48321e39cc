/* Arrays that are allocated together and freed together, with one check for them all. */
#ifndef SWI_CORE_OWNED_H
#define SWI_CORE_OWNED_H

#include "core/memory.h"

#include <swe/base.h>

/* It starts as all zeros. `status` is that of all its allocations. */
typedef struct {
    void **arrays;
    size_t count, capacity;
    swe_status status;
} owned_arrays;

/* Takes over a new array, or notes that there was no memory for it. */
static inline void *own_array(owned_arrays *owner, void *array) {
    void **arrays = /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): free_owned() zeroes the list */
        array ? swi_reserve(owner->arrays, &owner->capacity, owner->count + 1, sizeof *arrays)
              : NULL;
    if (arrays) return (owner->arrays = arrays)[owner->count++] = array;
    free(array);
    owner->status = SWE_NO_MEMORY;
    return NULL;
}

#define OWN_ITEMS(owner, pointer, count)                                                           \
    ((pointer) = own_array(owner, swi_allocate(count, ITEM_SIZE(pointer))))
#define OWN_DOUBLES(owner, pointer, count)                                                         \
    ((pointer) = own_array(owner, swi_allocate_doubles(count)))

static inline void free_owned(owned_arrays *owner) {
    while (owner->count > 0) free(owner->arrays[--owner->count]);
    free(owner->arrays);
    *owner = (owned_arrays){0};
}

#endif
