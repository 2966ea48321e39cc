#include "core/name_table.h"

#include "core/letters.h"
#include "core/memory.h"

/* The slot that holds a name, or else the empty one where it belongs. The hash is FNV-1a. */
static placed_name *slot_of(const name_table *table, const char *text, size_t length) {
    uint64_t hash = 0xcbf29ce484222325;
    for (const char *at = text; at < text + length;)
        hash = (hash ^ (table->ignores_case ? take_lower(&at) : (uint8_t)*at++)) * 0x100000001b3;
    for (size_t k = (size_t)(hash ^ hash >> 32);; k++) {
        placed_name *slot = &table->slots[k & (table->capacity - 1)];
        if (!slot->name) return slot;
        if (table->ignores_case ? after_prefix(text, slot->name) == text + length
                                : strncmp(slot->name, text, length) == 0 && !slot->name[length])
            return slot;
    }
}

/* Half the slots or more stay empty. */
swe_status swi_name_table_reserve(name_table *table, size_t count) {
    if (count <= table->capacity / 2) return SWE_OK;
    name_table grown = {NULL, table->count, 16, table->ignores_case};
    while (grown.capacity / 2 < count && grown.capacity <= SIZE_MAX / 2) grown.capacity *= 2;
    grown.slots = swi_allocate(grown.capacity, sizeof *grown.slots);
    if (!grown.slots) return SWE_NO_MEMORY;
    for (size_t k = 0; k < table->capacity; k++) {
        const placed_name old = table->slots[k];
        if (old.name) *slot_of(&grown, old.name, strlen(old.name)) = old;
    }
    free(table->slots);
    *table = grown;
    return SWE_OK;
}

void swi_name_table_add(name_table *table, const char *name) {
    placed_name *slot = slot_of(table, name, strlen(name));
    if (!slot->name) *slot = (placed_name){name, table->count};
    table->count++;
}

placed_name swi_name_table_look_up(const name_table *table, const char *text, size_t length) {
    return table->count > 0 ? *slot_of(table, text, length) : (placed_name){0};
}

size_t swi_name_table_place(const name_table *table, const char *name) {
    const placed_name found =
        name ? swi_name_table_look_up(table, name, strlen(name)) : (placed_name){0};
    return found.name ? found.index : SIZE_MAX;
}

swe_status swi_name_table_find(const name_table *table, const char *what, const char *name,
                               name_lister lister, const void *list, size_t *index) {
    const size_t place = swi_name_table_place(table, name);
    if (place == SIZE_MAX) return swi_find_name(what, name, lister, list, index);
    *index = place;
    return SWE_OK;
}
