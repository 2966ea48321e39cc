/* Looking a name up in a list, with a helpful message if it is not there. */
#ifndef SWI_CORE_NAMES_H
#define SWI_CORE_NAMES_H

#include "core/memory.h"

#include <swe/base.h>

/* Gives the `index`th name of a list, or NULL after the last. */
typedef const char *(*name_lister)(const void *list, size_t index);

/* Finds `name`. Otherwise the message calls it an unknown `what`, suggests the nearest name and
 * lists the choices. */
swe_status swi_find_name(const char *what, const char *name, name_lister lister, const void *list,
                         size_t *index);

/* The same for a table whose rows, of `size` bytes, each start with a name. NULL ends it early. */
swe_status swi_find_row(const char *what, const char *name, const void *rows, size_t count,
                        size_t size, size_t *index);
#define FIND_ROW(what, name, rows, index)                                                          \
    swi_find_row(what, name, rows, COUNT_OF(rows), sizeof *(rows), index)

/* The lister of an array of strings that ends in NULL. */
const char *swi_name_in_array(const void *names, size_t index);

#endif
