/* Finding things by a name in any letter case, in a time that does not grow with their number. */
#ifndef SWI_FORMATS_READ_NAME_INDEX_H
#define SWI_FORMATS_READ_NAME_INDEX_H

#include <swe/base.h>

typedef struct {
    const void *family; /* things of different families may share a name */
    const char *name;   /* borrowed */
    void *thing;
} named_thing;

/* It starts as all zeros, and its slots are to be freed. */
typedef struct {
    named_thing *slots;
    size_t count, capacity; /* the latter is a power of two, or zero */
} name_index;

/* If the name is taken, the first thing keeps it. */
swe_status swi_name_index_add(name_index *index, named_thing added);

/* The thing with the name that is the first `length` bytes of `name`, or NULL. */
void *swi_name_index_find(const name_index *index, const void *family, const char *name,
                          size_t length);

#endif
