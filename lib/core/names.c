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

typedef struct {
    const char *first;
    size_t count, size;
} row_table;

static const char *name_in_row(const void *table, size_t index) {
    const row_table *rows = table;
    return index < rows->count ? *(const char *const *)(rows->first + index * rows->size) : NULL;
}

swe_status swi_find_row(const char *what, const char *name, const void *rows, size_t count,
                        size_t size, size_t *index) {
    return swi_find_name(what, name, name_in_row, &(row_table){rows, count, size}, index);
}

const char *swi_name_in_array(const void *names, size_t index) {
    const char *const *name = names;
    for (; *name && index > 0; index--) name++;
    return *name;
}

/* The slot that holds a name, or else the empty one where it belongs. The hash is FNV-1a. */
static size_t *slot_of(const name_table *table, const char *text, size_t length) {
    uint64_t hash = 0xcbf29ce484222325;
    for (const char *at = text; at < text + length;)
        hash = (hash ^ (table->ignores_case ? take_lower(&at) : (uint8_t)*at++)) * 0x100000001b3;
    for (size_t k = (size_t)(hash ^ hash >> 32);; k++) {
        size_t *slot = &table->slots[k & (table->slot_count - 1)];
        if (!*slot) return slot;
        const char *name = table->names[*slot - 1];
        if (table->ignores_case ? after_prefix(text, name) == text + length
                                : strncmp(name, text, length) == 0 && !name[length])
            return slot;
    }
}

static void enter(name_table *table, size_t place) {
    size_t *slot = slot_of(table, table->names[place], strlen(table->names[place]));
    if (!*slot) *slot = place + 1;
}

/* The slots are a power of two, and half of them or more stay empty. */
swe_status swi_name_table_add(name_table *table, const char *name) {
    RESERVE(table->names, table->capacity, table->count + 2);
    if (2 * table->count == table->slot_count) {
        const size_t slot_count = table->count ? 4 * table->count : 16;
        SCRATCH(size_t, slots, slot_count);
        free(table->slots);
        table->slots = take_over(&slots);
        table->slot_count = slot_count;
        for (size_t k = 0; k < table->count; k++) enter(table, k);
    }
    table->names[table->count] = swi_duplicate_text(name);
    if (!table->names[table->count]) return SWE_NO_MEMORY;
    enter(table, table->count++);
    table->names[table->count] = NULL;
    return SWE_OK;
}

void swi_name_table_drop_last(name_table *table) {
    char **last = &table->names[table->count - 1];
    size_t *slot = slot_of(table, *last, strlen(*last));
    if (*slot == table->count--) *slot = 0;
    free_pointer_at(last);
}

void swi_name_table_remove(name_table *table, size_t place) {
    free(table->names[place]);
    for (size_t k = place; k < table->count; k++) table->names[k] = table->names[k + 1];
    table->count--;
    memset(table->slots, 0, table->slot_count * sizeof *table->slots);
    for (size_t k = 0; k < table->count; k++) enter(table, k);
}

void swi_name_table_free(name_table *table) {
    for (size_t k = 0; k < table->count; k++) free(table->names[k]);
    free(table->names);
    free(table->slots);
}

size_t swi_name_table_look_up(const name_table *table, const char *text, size_t length) {
    return table->count > 0 ? *slot_of(table, text, length) - 1 : SIZE_MAX;
}

swe_status swi_name_table_find(const name_table *table, const char *what, const char *name,
                               size_t *index) {
    const size_t place = swi_name_table_place(table, name);
    if (place == SIZE_MAX)
        return swi_find_row(what, name, table->names, table->count, sizeof *table->names, index);
    *index = place;
    return SWE_OK;
}
