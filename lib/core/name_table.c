#include "core/name_table.h"

#include "core/memory.h"

#include <string.h>

/* The slot that holds a name, or else the empty one where it belongs. The hash is FNV-1a. */
static placed_name *slot_of(const name_table *table, const char *name) {
    uint64_t hash = 0xcbf29ce484222325;
    for (const char *at = name; *at; at++) hash = (hash ^ (unsigned char)*at) * 0x100000001b3;
    for (size_t k = (size_t)(hash ^ hash >> 32);; k++) {
        placed_name *slot = &table->slots[k & (table->capacity - 1)];
        if (!slot->name || strcmp(slot->name, name) == 0) return slot;
    }
}

/* Half the slots or more stay empty. */
swe_status swi_name_table_reserve(name_table *table, size_t count) {
    if (count <= table->capacity / 2) return SWE_OK;
    name_table grown = {.count = table->count, .capacity = 16};
    while (grown.capacity / 2 < count && grown.capacity <= SIZE_MAX / 2) grown.capacity *= 2;
    grown.slots = swi_allocate(grown.capacity, sizeof *grown.slots);
    if (!grown.slots) return SWE_NO_MEMORY;
    for (size_t k = 0; k < table->capacity; k++)
        if (table->slots[k].name) *slot_of(&grown, table->slots[k].name) = table->slots[k];
    free(table->slots);
    *table = grown;
    return SWE_OK;
}

void swi_name_table_add(name_table *table, const char *name) {
    *slot_of(table, name) = (placed_name){name, table->count++};
}

size_t swi_name_table_place(const name_table *table, const char *name) {
    const placed_name *slot = name && table->count > 0 ? slot_of(table, name) : NULL;
    return slot && slot->name ? slot->index : SIZE_MAX;
}

swe_status swi_name_table_find(const name_table *table, const char *what, const char *name,
                               name_lister lister, const void *list, size_t *index) {
    const size_t place = swi_name_table_place(table, name);
    if (place == SIZE_MAX) return swi_find_name(what, name, lister, list, index);
    *index = place;
    return SWE_OK;
}
