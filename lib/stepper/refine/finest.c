/* The finest cells everywhere, as a host reads them between steps. */
#include "core/fpmode.h"
#include "core/names.h"
#include "stepper/refine/hierarchy.h"

typedef enum { OF_STEPPER, OF_MESH, OF_STATE, OF_TIER } field_owner;

static const char *const tier_fields[] = {"base_cell", "refinement", NULL};

static const char *name_among(const swe_stepper *stepper, field_owner owner, size_t index) {
    switch (owner) {
    case OF_STEPPER: return swe_stepper_field_name(stepper, index);
    case OF_MESH: return swe_mesh_field_name(stepper->mesh, index);
    case OF_STATE: return swe_state_field_name(stepper->state, index);
    default: return swi_name_in_array(tier_fields, index);
    }
}

/* Turns a place among all the names into one among its owner's. */
static field_owner owner_of(const swe_stepper *stepper, size_t *index) {
    for (field_owner owner = OF_STEPPER; owner < OF_TIER; owner++) {
        size_t count = 0;
        while (name_among(stepper, owner, count)) count++;
        if (*index < count) return owner;
        *index -= count;
    }
    return OF_TIER;
}

static const char *any_name(const void *stepper, size_t index) {
    const field_owner owner = owner_of(stepper, &index);
    return name_among(stepper, owner, index);
}

typedef struct {
    const swe_stepper *stepper;
    const hierarchy *tiers; /* or NULL */
    field_owner owner;
    size_t index;
    const char *name;
} reading;

static double value_of(const reading *r, int halvings, size_t cell) {
    const swe_stepper *stepper = r->stepper;
    const tier *t = halvings > 0 ? &r->tiers->tiers[halvings] : NULL;
    const swe_mesh *mesh = t ? t->kept.mesh : stepper->mesh;
    const cell_water held = water_in_cell(t ? &t->kept.water : &stepper->state->water, cell);
    if (r->owner == OF_MESH) return swi_mesh_field_value(mesh, r->index, cell);
    if (r->owner == OF_STATE) return swi_state_field_value(mesh, r->index, cell, held);
    if (r->owner == OF_TIER)
        return r->index == 0 ? (double)host_cell(stepper->mesh, cell >> halvings) : halvings;
    const double value = swi_stepper_field_value(stepper, r->index, cell >> halvings);
    if (!t || strncmp(r->name, "peak_", strlen("peak_")) != 0) return value;
    return greater(value, depth_of_mass(mesh, cell, held.of[MASS]) +
                              (strcmp(r->name, "peak_level") == 0 ? mesh->bed[cell] : 0));
}

/* NOLINTNEXTLINE(misc-no-recursion): once for each tier */
static size_t read_within(const reading *r, int halvings, size_t cell, double *values,
                          size_t capacity, size_t count) {
    const hierarchy *h = r->tiers;
    if (h && halvings + 1 < h->count && !h->tiers[halvings + 1].kept.is_absent[2 * cell] &&
        (halvings > 0 || swi_is_as_kept(h, cell))) {
        count = read_within(r, halvings + 1, 2 * cell, values, capacity, count);
        return read_within(r, halvings + 1, 2 * cell + 1, values, capacity, count);
    }
    if (count < capacity) values[count] = value_of(r, halvings, cell);
    return count + 1;
}

swe_status swe_stepper_get_finest_field(const swe_stepper *stepper, const char *field,
                                        double *values, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(values);
    reading r = {stepper, stepper->pace.kind == &swi_refining_pace ? stepper->pace.own : NULL,
                 .name = field};
    TRY(swi_find_name("field", field, any_name, stepper, &r.index));
    r.owner = owner_of(stepper, &r.index);
    *found = 0;
    for (size_t cell = 0; cell < stepper->mesh->cell_count; cell++)
        *found = read_within(&r, 0, inner_cell(stepper->mesh, cell), values, capacity, *found);
    return SWE_OK;
}
