/* A scheme from the inside. */
#ifndef SWI_METHODS_SCHEME_H
#define SWI_METHODS_SCHEME_H

#include "core/parameters.h"
#include "methods/catalogue.h"

#include <stdbool.h>

enum { NAME_CAPACITY = 64, MOST_SOURCES = 16, MOST_WORK_VECTORS = 64, MOST_RADIUS = 4 };

/* A copy of a vtable, with the slots that it lacked set to zero. */
typedef struct {
    union {
        choice_head head;
        swe_flux flux;
        swe_reconstruction reconstruction;
        swe_limiter limiter;
        swe_bed bed;
        swe_friction friction;
        swe_source source;
        swe_integrator integrator;
    };
    void *data;
    char name[NAME_CAPACITY];
    const void *stock; /* the catalogue's entry, if it is one */
} plugin;

static inline bool declares(const plugin *part, uint64_t traits) {
    return (part->head.traits & traits) != 0;
}

struct swe_scheme {
    plugin part[PRESET];
    plugin sources[MOST_SOURCES];
    size_t source_count;
    bool friction_is_open; /* Manning's law, but only if there is a roughness */
    stock_parameters parameters;
    uint32_t set_parameters; /* a bit for each that the host has set */
};

void swi_scheme_copy(swe_scheme *copy, const swe_scheme *scheme);

/* Refuses a composition that cannot work on a mesh with a sum of these shapes. */
enum {
    HAS_TWO_DIMENSIONS = 1,
    HAS_TRIANGLES = 2,
    HAS_SLOPING_BANKS = 4,
    HAS_POLYGONS = 8,
    HAS_UNEQUAL_CELLS = 16
};
swe_status swi_scheme_check(const swe_scheme *scheme, uint32_t shapes);

/* Refuses a scheme that cannot step a subdomain by itself, as `user` would have it. */
swe_status swi_scheme_check_subdomains(const swe_scheme *scheme, const char *user);

/* Refuses a scheme that cannot step a raster that processes share. */
swe_status swi_scheme_check_shared(const swe_scheme *scheme);

/* Whether its integrator adds limited corrections to an upwind flux. */
bool swi_scheme_corrects_fluxes(const swe_scheme *scheme);

/* Whether its reconstruction is more than a slope from two neighbours. */
bool swi_scheme_is_high_order(const swe_scheme *scheme);

/* The scheme's reconstruction, or the limited slopes on which one of high order falls back. */
const swe_reconstruction *swi_scheme_slopes(const swe_scheme *scheme);

bool swi_scheme_calls_limiter(const swe_scheme *scheme);

/* Whether a part is this stock choice, and not a host's vtable of any name. */
bool swi_scheme_has_stock(const swe_scheme *scheme, choice_kind kind, const char *name);
bool swi_scheme_has_stock_source(const swe_scheme *scheme, const char *name);

/* Refuses a parameter that is set for a method that the scheme lacks. */
swe_status swi_scheme_check_parameters(const swe_scheme *scheme);

/* Sets a parameter of a method that the scheme has. */
swe_status swi_scheme_retune(swe_scheme *scheme, const char *parameter, double value);

/* The longest step that follows the stock forces closely (s), or infinity. */
double swi_scheme_longest_step(const swe_scheme *scheme);

bool swi_scheme_is_thread_safe(const swe_scheme *scheme);

/* Whether water at rest stays so, unless that in a cell next to it moves. */
bool swi_scheme_keeps_rest(const swe_scheme *scheme);

/* Whether each cell has one slope for both its faces. */
bool swi_scheme_is_linear(const swe_scheme *scheme);

double swi_scheme_usual_courant(const swe_scheme *scheme);

/* The members with which the initialiser of a batch starts. */
#define BATCH_OF(type, for_isa, items)                                                             \
    .size = sizeof(type), .status = SWE_UNFINISHED, .isa = (for_isa), .count = (items)

/* The outcome of a call to a slot, from the status that it left in its batch. */
swe_status swi_slot_failed(const char *kind, const plugin *called, swe_status left);
static inline swe_status slot_outcome(const char *kind, const plugin *called, swe_status left) {
    return left == SWE_OK ? SWE_OK : swi_slot_failed(kind, called, left);
}

#endif
