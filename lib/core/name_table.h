/* Finding a name's place in a list, in a time that does not grow with the list. */
#ifndef SWI_CORE_NAME_TABLE_H
#define SWI_CORE_NAME_TABLE_H

#include "core/names.h"

#include <stdbool.h>

typedef struct {
    const char *name; /* borrowed */
    size_t index;
} placed_name;

/* It starts as zeros but for `ignores_case`, and its slots are to be freed. */
typedef struct {
    placed_name *slots;
    size_t count, capacity; /* the latter is a power of two, or zero */
    bool ignores_case;
} name_table;

/* Makes room for so many names in all, so that adding them cannot fail. */
swe_status swi_name_table_reserve(name_table *table, size_t count);

/* A name takes the list's next place. If the table has it already, look-ups still find the first.
 */
void swi_name_table_add(name_table *table, const char *name);

/* Finds the name that is the first `length` bytes of a text. Its `name` is NULL if there is none.
 */
placed_name swi_name_table_look_up(const name_table *table, const char *text, size_t length);

/* SIZE_MAX if it has none. */
size_t swi_name_table_place(const name_table *table, const char *name);

static inline bool swi_name_table_has(const name_table *table, const char *name) {
    return swi_name_table_place(table, name) != SIZE_MAX;
}

/* As swi_find_name(), for a list whose names are all in the table. */
swe_status swi_name_table_find(const name_table *table, const char *what, const char *name,
                               name_lister lister, const void *list, size_t *index);

#endif
