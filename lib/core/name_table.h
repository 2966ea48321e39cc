/* A list of names, in which a name's place is found in a time that does not grow with the list. */
#ifndef SWI_CORE_NAME_TABLE_H
#define SWI_CORE_NAME_TABLE_H

#include "core/names.h"

#include <stdbool.h>

/* It starts as zeros but for `ignores_case`. */
typedef struct {
    char **names; /* its own copies, in the order in which they came, and then NULL */
    size_t count, capacity;
    size_t *slots, slot_count; /* a hash table of places, counted from one */
    bool ignores_case;
} name_table;

void swi_name_table_free(name_table *table);

/* A name takes the next place. If the table has it already, look-ups still find the first. */
swe_status swi_name_table_add(name_table *table, const char *name);
void swi_name_table_drop_last(name_table *table);

/* The names after it move down by one place. */
void swi_name_table_remove(name_table *table, size_t place);

/* The place of the name that is the first `length` bytes of a text, or SIZE_MAX. */
size_t swi_name_table_look_up(const name_table *table, const char *text, size_t length);

static inline size_t swi_name_table_place(const name_table *table, const char *name) {
    return name ? swi_name_table_look_up(table, name, strlen(name)) : SIZE_MAX;
}

static inline bool swi_name_table_has(const name_table *table, const char *name) {
    return swi_name_table_place(table, name) != SIZE_MAX;
}

/* As swi_find_name(). */
swe_status swi_name_table_find(const name_table *table, const char *what, const char *name,
                               size_t *index);

#endif
