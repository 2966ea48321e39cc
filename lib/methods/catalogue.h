/* The stock choices of each kind. */
#ifndef SWI_METHODS_CATALOGUE_H
#define SWI_METHODS_CATALOGUE_H

#include <swe/scheme.h>

#include <stdbool.h>

/* The kinds before PRESET are the parts of a scheme, which has one of each. */
typedef enum {
    FLUX,
    RECONSTRUCTION,
    LIMITER,
    BED,
    FRICTION,
    FRICTION_STEP,
    INTEGRATOR,
    LOCAL_STEPPING,
    PRESET,
    SOURCE_TERM,
    KINDS
} choice_kind;

/* How every vtable starts. A choice that needs no code is only this. */
typedef struct {
    size_t size;
    const char *name, *summary;
    uint64_t traits;
} choice_head;

#define HEAD(name, summary)                                                                        \
    { sizeof(choice_head), (name), (summary), SWE_THREAD_SAFE }

typedef struct {
    choice_head head;
    const char *parts[PRESET]; /* NULL leaves friction open, and local steps off */
} preset;

typedef struct {
    choice_kind kind;
    const void *choice;
} catalogue_entry;

/* The `index`th of the choices that have no vtable, or NULL after the last. */
const catalogue_entry *swi_preset_entry(size_t index);

bool swi_is_stock(const void *choice);

swe_status swi_find_kind(const char *name, choice_kind *kind);

/* `choice` is a vtable, a preset or a bare head. */
swe_status swi_find_choice(choice_kind kind, const char *name, const void **choice);

#endif
