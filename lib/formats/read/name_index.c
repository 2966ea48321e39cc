#include "formats/read/name_index.h"

#include "core/memory.h"
#include "formats/read/letters.h"

/* The slot that holds a name, or else the empty one where it belongs. The hash is FNV-1a. */
static named_thing *slot_of(const name_index *index, const void *family, const char *name,
                            size_t length) {
    uint64_t hash = 0xcbf29ce484222325;
    for (const char *at = name; at < name + length;)
        hash = (hash ^ take_lower(&at)) * 0x100000001b3;
    for (size_t k = (size_t)(hash ^ hash >> 32);; k++) {
        named_thing *slot = &index->slots[k & (index->capacity - 1)];
        if (!slot->name) return slot;
        if (slot->family == family && after_prefix(name, slot->name) == name + length) return slot;
    }
}

static void put(name_index *index, named_thing added) {
    named_thing *slot = slot_of(index, added.family, added.name, strlen(added.name));
    if (slot->name) return;
    *slot = added;
    index->count++;
}

swe_status swi_name_index_add(name_index *index, named_thing added) {
    if (2 * index->count >= index->capacity) {
        name_index grown = {.capacity = index->capacity ? 2 * index->capacity : 32};
        grown.slots = swi_allocate(grown.capacity, sizeof *grown.slots);
        if (!grown.slots) return SWE_NO_MEMORY;
        for (size_t k = 0; k < index->capacity; k++)
            if (index->slots[k].name) put(&grown, index->slots[k]);
        free(index->slots);
        *index = grown;
    }
    put(index, added);
    return SWE_OK;
}

void *swi_name_index_find(const name_index *index, const void *family, const char *name,
                          size_t length) {
    return index->capacity ? slot_of(index, family, name, length)->thing : NULL;
}
