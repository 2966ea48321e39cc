#include "core/names.h"

#include "core/error.h"
#include "core/letters.h"
#include "core/memory.h"
#include "core/name_table.h"

#include <stdio.h>

enum { LONGEST_COMPARED = 48, MOST_LISTED = 24 };

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Edits from one name to the other, where a swap of neighbours is one and letter case is none. */
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = least(strlen(a), LONGEST_COMPARED), columns = least(strlen(b), LONGEST_COMPARED);
    uint8_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                size_t differs = to_lower(a[i - 1]) != to_lower(b[j - 1]);
                best =
                    least(least(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differs);
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = least(best, (size_t)cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    return cost[rows][columns];
}

static const char *nearest_name(const char *name, name_lister lister, const void *list) {
    const char *nearest = NULL;
    size_t shortest = SIZE_MAX;
    for (size_t k = 0; lister(list, k); k++) {
        size_t distance = edit_distance(name, lister(list, k));
        if (distance < shortest) {
            shortest = distance;
            nearest = lister(list, k);
        }
    }
    return nearest;
}

static void join_names(name_lister lister, const void *list, char *text, size_t capacity) {
    for (size_t k = 0; k <= MOST_LISTED && lister(list, k); k++) {
        size_t used = strlen(text);
        (void)snprintf(text + used, capacity - used, "%s%s", k ? ", " : "",
                       k < MOST_LISTED ? lister(list, k) : "...");
    }
}

swe_status swi_find_name(const char *what, const char *name, name_lister lister, const void *list,
                         size_t *index) {
    if (!name) return FAIL(SWE_INVALID, "the name of the %s is null", what);
    for (size_t k = 0; lister(list, k); k++)
        if (strcmp(lister(list, k), name) == 0) {
            *index = k;
            return SWE_OK;
        }
    const char *nearest = nearest_name(name, lister, list);
    if (!nearest) return FAIL(SWE_UNKNOWN_NAME, "unknown %s '%.100s': there is none", what, name);
    char choices[MESSAGE_CAPACITY / 2] = "";
    join_names(lister, list, choices, sizeof choices);
    return FAIL(SWE_UNKNOWN_NAME, "unknown %s '%.100s'; did you mean '%s'? The choices are: %s",
                what, name, nearest, choices);
}

const char *swi_name_in_array(const void *names, size_t index) {
    const char *const *name = names;
    for (; *name && index > 0; index--) name++;
    return *name;
}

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
