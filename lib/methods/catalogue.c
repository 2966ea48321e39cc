#include "methods/catalogue.h"

#include "core/error.h"
#include "core/memory.h"
#include "core/names.h"

#include <string.h>

#define STOCK(type, kind, name) extern const swe_##type swi_##type##_##name;
#include "methods/stock.def"
#undef STOCK

static const choice_head no_friction = HEAD("none", "No friction, even with a roughness");

static const catalogue_entry methods[] = {
    {FRICTION, &no_friction},
#define STOCK(type, kind, name) {kind, &swi_##type##_##name},
#include "methods/stock.def"
#undef STOCK
};

static const char *const kind_names[KINDS + 1] = {
    "flux",          "reconstruction", "limiter",        "bed",    "friction",
    "friction_step", "integrator",     "local_stepping", "preset", "source"};

static const catalogue_entry *entry_at(size_t index) {
    return index < COUNT_OF(methods) ? &methods[index]
                                     : swi_preset_entry(index - COUNT_OF(methods));
}

static const void *choice_at(choice_kind kind, size_t index) {
    for (size_t k = 0; entry_at(k); k++)
        if (entry_at(k)->kind == kind && index-- == 0) return entry_at(k)->choice;
    return NULL;
}

bool swi_is_stock(const void *choice) {
    for (size_t k = 0; entry_at(k); k++)
        if (entry_at(k)->choice == choice) return true;
    return false;
}

static choice_head head_at(choice_kind kind, size_t index) {
    choice_head head = {0};
    const void *choice = choice_at(kind, index);
    if (choice) memcpy(&head, choice, sizeof head);
    return head;
}

static const char *choice_name(const void *kind, size_t index) {
    return head_at(*(const choice_kind *)kind, index).name;
}

swe_status swi_find_kind(const char *name, choice_kind *kind) {
    size_t index = 0;
    TRY(swi_find_name("kind of choice", name, swi_name_in_array, kind_names, &index));
    *kind = (choice_kind)index;
    return SWE_OK;
}

swe_status swi_find_choice(choice_kind kind, const char *name, const void **choice) {
    size_t index = 0;
    TRY(swi_find_name(kind_names[kind], name, choice_name, &kind, &index));
    *choice = choice_at(kind, index);
    return SWE_OK;
}

const char *swe_catalogue_kind(size_t index) { return swi_name_in_array(kind_names, index); }

const char *swe_catalogue_name(const char *kind, size_t index) {
    choice_kind found = FLUX;
    return swi_find_kind(kind, &found) == SWE_OK ? head_at(found, index).name : NULL;
}

const char *swe_catalogue_summary(const char *kind, size_t index) {
    choice_kind found = FLUX;
    return swi_find_kind(kind, &found) == SWE_OK ? head_at(found, index).summary : NULL;
}

static const void *find_vtable(choice_kind kind, const char *name) {
    const void *choice = NULL;
    if (swi_find_choice(kind, name, &choice) != SWE_OK) return NULL;
    if (choice != &no_friction) return choice;
    swi_set_message("the friction 'none' has no vtable; choose it with swe_scheme_choose");
    return NULL;
}

const swe_flux *swe_flux_find(const char *name) { return find_vtable(FLUX, name); }

const swe_reconstruction *swe_reconstruction_find(const char *name) {
    return find_vtable(RECONSTRUCTION, name);
}

const swe_limiter *swe_limiter_find(const char *name) { return find_vtable(LIMITER, name); }

const swe_bed *swe_bed_find(const char *name) { return find_vtable(BED, name); }

const swe_friction *swe_friction_find(const char *name) { return find_vtable(FRICTION, name); }

const swe_source *swe_source_find(const char *name) { return find_vtable(SOURCE_TERM, name); }

const swe_integrator *swe_integrator_find(const char *name) {
    return find_vtable(INTEGRATOR, name);
}
