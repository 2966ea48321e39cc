#include "scheme/catalogue.h"

#include "core/error.h"
#include "core/memory.h"
#include "core/names.h"

#include <string.h>

#define STOCK(type, kind, name) extern const swe_##type swi_##type##_##name;
#include "scheme/stock.def"
#undef STOCK

#define HEAD(name, summary)                                                                        \
    { sizeof(choice_head), (name), (summary), SWE_THREAD_SAFE }

static const choice_head no_friction = HEAD("none", "No friction, even with a roughness");
static const choice_head implicit_friction = HEAD(
    "implicit", "Backward Euler within each stage, solved exactly: stable in the thinnest water");

static const preset default_preset = {
    HEAD("default",
         "The best choice for real terrain: second order, well balanced, wets and dries"),
    {[FLUX] = "hllc",
     [RECONSTRUCTION] = "muscl",
     [LIMITER] = "mc",
     [BED] = "subcell",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "hancock"}};

static const preset first_order_preset = {
    HEAD("first-order", "The default without slopes: a diffusive, monotone reference"),
    {[FLUX] = "hllc",
     [RECONSTRUCTION] = "constant",
     [LIMITER] = "minmod",
     [BED] = "subcell",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "euler"}};

static const preset roe_upwind_preset = {
    HEAD("roe-upwind",
         "Crossley's scheme for channels: Roe's flux-limited form, with upwinded sources"),
    {[FLUX] = "roe",
     [RECONSTRUCTION] = "constant",
     [LIMITER] = "superbee",
     [BED] = "upwind",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "wave-propagation"}};

static const struct {
    choice_kind kind;
    const void *choice;
} catalogue[] = {
    {PRESET, &default_preset}, {PRESET, &first_order_preset},       {PRESET, &roe_upwind_preset},
    {FRICTION, &no_friction},  {FRICTION_STEP, &implicit_friction},
#define STOCK(type, kind, name) {kind, &swi_##type##_##name},
#include "scheme/stock.def"
#undef STOCK
};

static const char *const kind_names[KINDS + 1] = {"flux",       "reconstruction", "limiter",
                                                  "bed",        "friction",       "friction_step",
                                                  "integrator", "preset"};

static const void *choice_at(choice_kind kind, size_t index) {
    for (size_t k = 0; k < COUNT_OF(catalogue); k++)
        if (catalogue[k].kind == kind && index-- == 0) return catalogue[k].choice;
    return NULL;
}

bool swi_is_stock(const void *choice) {
    for (size_t k = 0; k < COUNT_OF(catalogue); k++)
        if (catalogue[k].choice == choice) return true;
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

const swe_integrator *swe_integrator_find(const char *name) {
    return find_vtable(INTEGRATOR, name);
}
