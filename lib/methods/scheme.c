/* Making a scheme and replacing its parts. */
#include "methods/scheme.h"

#include "core/error.h"
#include "core/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A vtable may be shorter than ours, from an older host, or longer, from a newer one. */
static swe_status copy_vtable(const char *kind, const void *vtable, size_t known_size, void *data,
                              plugin *copy) {
    if (!vtable) return FAIL(SWE_INVALID, "the %s is null", kind);
    size_t size = 0;
    memcpy(&size, vtable, sizeof size);
    if (size < sizeof(choice_head))
        return FAIL(SWE_INVALID, "the %s has a size of %zu; set it to the size of the struct", kind,
                    size);
    memset(copy, 0, sizeof *copy);
    memcpy(copy, vtable, size < known_size ? size : known_size);
    if (!copy->head.name || !copy->head.name[0])
        return FAIL(SWE_INVALID, "the %s has no name", kind);
    (void)snprintf(copy->name, sizeof copy->name, "%s", copy->head.name);
    copy->head.size = known_size;
    copy->head.summary = NULL;
    copy->data = data;
    copy->stock = swi_is_stock(vtable) ? vtable : NULL;
    return SWE_OK;
}

/* A placed plug-in points only into its own scheme, or to the host's data. */
static void place(swe_scheme *scheme, plugin *to, const plugin *from) {
    *to = *from;
    to->head.name = to->name;
    if (to->stock) to->data = &scheme->parameters;
}

void swi_scheme_copy(swe_scheme *copy, const swe_scheme *scheme) {
    *copy = *scheme;
    for (size_t k = 0; k < PRESET; k++) place(copy, &copy->part[k], &scheme->part[k]);
    for (size_t k = 0; k < scheme->source_count; k++)
        place(copy, &copy->sources[k], &scheme->sources[k]);
}

static const char *fault_of_integrator(const swe_integrator *integrator) {
    if (!integrator->attempt) return "lacks its 'attempt' slot";
    if (integrator->work_vectors < 0 || integrator->work_vectors > MOST_WORK_VECTORS)
        return "needs 'work_vectors' from 0 to 64";
    if (isnan(integrator->courant_limit) || integrator->courant_limit <= 0)
        return "needs a 'courant_limit' above zero";
    return NULL;
}

static const char *fault_of(choice_kind kind, const plugin *part) {
    switch (kind) {
    case FLUX:
        if (!(part->flux.courant_limit >= 0 && part->flux.courant_limit <= 1))
            return "needs a 'courant_limit' from 0 to 1";
        return part->flux.evaluate ? NULL : "lacks its 'evaluate' slot";
    case RECONSTRUCTION:
        if (part->reconstruction.radius < 0) return "has a negative 'radius'";
        return part->reconstruction.reconstruct ? NULL : "lacks its 'reconstruct' slot";
    case LIMITER: return part->limiter.limit ? NULL : "lacks its 'limit' slot";
    case BED: return part->bed.prepare ? NULL : "lacks its 'prepare' slot";
    case FRICTION: return part->friction.drag ? NULL : "lacks its 'drag' slot";
    default: return fault_of_integrator(&part->integrator);
    }
}

static void install(swe_scheme *scheme, choice_kind kind, const plugin *part) {
    place(scheme, &scheme->part[kind], part);
    if (kind == FRICTION) scheme->friction_is_open = false;
}

static swe_status set_part(swe_scheme *scheme, choice_kind kind, const void *vtable,
                           size_t known_size, void *data) {
    if (!scheme) return FAIL(SWE_INVALID, "the scheme is null");
    plugin part;
    TRY(copy_vtable(swe_catalogue_kind(kind), vtable, known_size, data, &part));
    const char *fault = fault_of(kind, &part);
    if (fault)
        return FAIL(SWE_INVALID, "the %s '%s' %s", swe_catalogue_kind(kind), part.name, fault);
    install(scheme, kind, &part);
    return SWE_OK;
}

static swe_status choose(swe_scheme *scheme, choice_kind kind, const char *name) {
    const void *choice = NULL;
    TRY(swi_find_choice(kind, name, &choice));
    if (kind == SOURCE_TERM) return swe_scheme_add_source(scheme, choice, NULL);
    plugin part;
    TRY(copy_vtable(swe_catalogue_kind(kind), choice, *(const size_t *)choice, NULL, &part));
    install(scheme, kind, &part);
    return SWE_OK;
}

swe_status swe_scheme_create(const char *name, swe_scheme **scheme) {
    REQUIRE(scheme);
    const void *choice = NULL;
    TRY(swi_find_choice(PRESET, name, &choice));
    const char *const *parts = ((const preset *)choice)->parts;

    swe_scheme composed = {.parameters = parameters_in(NULL)};
    static const char *const unnamed[PRESET] = {[FRICTION] = "manning", [LOCAL_STEPPING] = "off"};
    for (choice_kind kind = FLUX; kind < PRESET; kind++)
        TRY(choose(&composed, kind, parts[kind] ? parts[kind] : unnamed[kind]));
    composed.friction_is_open = !parts[FRICTION];

    swe_scheme *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    swi_scheme_copy(made, &composed);
    *scheme = made;
    return SWE_OK;
}

void swe_scheme_release(swe_scheme *scheme) { free(scheme); }

static swe_status find_part(const swe_scheme *scheme, const char *name, choice_kind *kind) {
    if (!scheme) return FAIL(SWE_INVALID, "the scheme is null");
    TRY(swi_find_kind(name, kind));
    if (*kind == PRESET)
        return FAIL(SWE_INVALID,
                    "a preset is not a part of a scheme; give it to swe_scheme_create");
    return SWE_OK;
}

swe_status swe_scheme_choose(swe_scheme *scheme, const char *kind, const char *name) {
    choice_kind found = FLUX;
    TRY(find_part(scheme, kind, &found));
    return choose(scheme, found, name);
}

const char *swe_scheme_choice(const swe_scheme *scheme, const char *kind) {
    choice_kind found = FLUX;
    if (find_part(scheme, kind, &found) != SWE_OK) return NULL;
    if (found == SOURCE_TERM)
        return scheme->source_count > 0 ? scheme->sources[scheme->source_count - 1].name : "";
    return found == FRICTION && scheme->friction_is_open ? "" : scheme->part[found].name;
}

swe_status swe_scheme_set_flux(swe_scheme *scheme, const swe_flux *flux, void *data) {
    return set_part(scheme, FLUX, flux, sizeof *flux, data);
}

swe_status swe_scheme_set_reconstruction(swe_scheme *scheme,
                                         const swe_reconstruction *reconstruction, void *data) {
    return set_part(scheme, RECONSTRUCTION, reconstruction, sizeof *reconstruction, data);
}

swe_status swe_scheme_set_limiter(swe_scheme *scheme, const swe_limiter *limiter, void *data) {
    return set_part(scheme, LIMITER, limiter, sizeof *limiter, data);
}

swe_status swe_scheme_set_bed(swe_scheme *scheme, const swe_bed *bed, void *data) {
    return set_part(scheme, BED, bed, sizeof *bed, data);
}

swe_status swe_scheme_set_friction(swe_scheme *scheme, const swe_friction *friction, void *data) {
    return set_part(scheme, FRICTION, friction, sizeof *friction, data);
}

swe_status swe_scheme_set_integrator(swe_scheme *scheme, const swe_integrator *integrator,
                                     void *data) {
    return set_part(scheme, INTEGRATOR, integrator, sizeof *integrator, data);
}

bool swi_scheme_has_stock_source(const swe_scheme *scheme, const char *name) {
    for (size_t k = 0; k < scheme->source_count; k++)
        if (scheme->sources[k].stock && strcmp(scheme->sources[k].name, name) == 0) return true;
    return false;
}

swe_status swe_scheme_add_source(swe_scheme *scheme, const swe_source *source, void *data) {
    REQUIRE(scheme);
    plugin added;
    TRY(copy_vtable("source", source, sizeof *source, data, &added));
    if (!added.source.add)
        return FAIL(SWE_INVALID, "the source '%s' lacks its 'add' slot", added.name);
    if (added.stock && swi_scheme_has_stock_source(scheme, added.name))
        return FAIL(SWE_INVALID, "the scheme already has the source '%s'", added.name);
    if (scheme->source_count == MOST_SOURCES)
        return FAIL(SWE_INVALID, "a scheme holds at most %d sources", MOST_SOURCES);
    place(scheme, &scheme->sources[scheme->source_count++], &added);
    return SWE_OK;
}

swe_status swi_slot_failed(const char *kind, const plugin *called, swe_status left) {
    if (left == SWE_UNFINISHED)
        return FAIL(SWE_HOST_FAILED, "the %s '%s' returned without setting its status", kind,
                    called->name);
    return FAIL(SWE_HOST_FAILED, "the %s '%s' failed with status %d", kind, called->name, left);
}
