#include "core/memory.h"

#include "core/error.h"
#include "core/platform.h"

#include <string.h>

static void *out_of_memory(size_t count, size_t size) {
    swi_set_message("out of memory: cannot allocate %.0f bytes", (double)count * (double)size);
    return NULL;
}

void *swi_allocate(size_t count, size_t size) {
    void *items = count <= PTRDIFF_MAX / size ? calloc(count ? count : 1, size) : NULL;
    return items ? items : out_of_memory(count, size);
}

double *swi_allocate_doubles(size_t count) {
    if (count > PTRDIFF_MAX / 2 / sizeof(double)) return out_of_memory(count, sizeof(double));
    size_t bytes = (count * sizeof(double) / CACHE_LINE + 1) * CACHE_LINE;
    double *values = swi_try_to_align(CACHE_LINE, bytes);
    return values ? memset(values, 0, bytes) : out_of_memory(count, sizeof(double));
}

void *swi_reserve(void *items, size_t *capacity, size_t needed, size_t size) {
    if (items && needed <= *capacity) return items;
    if (needed > PTRDIFF_MAX / 4 / size) return out_of_memory(needed, size);
    size_t grown = *capacity ? 2 * *capacity : 8;
    if (grown < needed) grown = needed;
    void *moved = realloc(items, grown * size);
    if (!moved) return out_of_memory(grown, size);
    *capacity = grown;
    return moved;
}

void *swi_duplicate(const void *items, size_t count, size_t size) {
    void *copy = swi_allocate(count, size);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}

char *swi_duplicate_text(const char *text) { return swi_duplicate(text, strlen(text) + 1, 1); }
