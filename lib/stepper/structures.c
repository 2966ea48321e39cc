#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"
#include "mesh/channel.h"
#include "stepper/stepper.h"

static const structure_type hosts_own = {.name = "law"};

const char *swe_structure_type_name(size_t index) {
    return swi_structure_type(index) ? swi_structure_type(index)->name : NULL;
}

static const char *type_name(const void *unused, size_t index) {
    (void)unused;
    return swe_structure_type_name(index);
}

static const char *setting_name(const void *type, size_t index) {
    return index < MOST_SETTINGS ? ((const structure_type *)type)->settings[index].name : NULL;
}

const char *swe_structure_setting_name(const char *type, size_t index) {
    size_t found = 0;
    if (swi_find_name("structure type", type, type_name, NULL, &found) != SWE_OK) return NULL;
    return setting_name(swi_structure_type(found), index);
}

const char *swe_stepper_structure_name(const swe_stepper *stepper, size_t index) {
    return stepper && index < stepper->structures.count ? stepper->structures.all[index].name
                                                        : NULL;
}

static const char *structure_name(const void *stepper, size_t index) {
    return swe_stepper_structure_name(stepper, index);
}

void swi_structures_free(structure_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        free(set->all[k].name);
        for (size_t n = 0; n < MOST_SETTINGS; n++) swi_series_free(&set->all[k].settings[n]);
    }
    free(set->all);
}

/* The cell upstream of the inner face that is nearest to a place. */
static swe_status find_face(const swe_mesh *mesh, double x, double y, size_t *cell) {
    const channel *c = swi_as_channel(mesh);
    if (!c) return FAIL(SWE_UNSUPPORTED, "structures need a channel, not a %s", mesh->kind->name);
    TRY(swe_mesh_locate(mesh, x, y, cell));
    const reach *r = &c->reaches[c->cells[*cell].reach];
    if (r->count < 2) return FAIL(SWE_INVALID, "reach '%s' has only one cell", r->name);
    if (*cell > r->first && (x < centre_of(&c->cells[*cell]) || *cell == r->first + r->count - 1))
        --*cell;
    return SWE_OK;
}

static swe_status add(swe_stepper *stepper, const char *name, structure added, double x, double y) {
    STANDARD_FP_MODE;
    if (!name || !name[0]) return FAIL(SWE_INVALID, "the name of the structure is null or empty");
    swe_status status = find_face(stepper->mesh, x, y, &added.cell);
    if (status != SWE_OK) return FAIL(status, "structure '%s': %s", name, swe_error_message());
    structure_set *set = &stepper->structures;
    for (size_t k = 0; k < set->count; k++) {
        if (strcmp(set->all[k].name, name) == 0)
            return FAIL(SWE_INVALID, "the structure '%s' exists already", name);
        if (set->all[k].cell == added.cell)
            return FAIL(SWE_INVALID,
                        "the structures '%s' and '%s' fall on the same face; use finer cells, or "
                        "one law for both",
                        set->all[k].name, name);
    }
    structure *all = swi_reserve(set->all, &set->capacity, set->count + 1, sizeof *all);
    if (!all) return SWE_NO_MEMORY;
    set->all = all;
    stepper->prepared = false;
    added.name = swi_duplicate_text(name);
    if (!added.name) return SWE_NO_MEMORY;
    all[set->count++] = added;
    return SWE_OK;
}

swe_status swe_stepper_add_structure(swe_stepper *stepper, const char *name, const char *type,
                                     double x, double y) {
    REQUIRE_IDLE(stepper);
    size_t index = 0;
    TRY(swi_find_name("structure type", type, type_name, NULL, &index));
    const structure_type *stock = swi_structure_type(index);
    return add(stepper, name, (structure){.type = stock, .law = stock->law}, x, y);
}

swe_status swe_stepper_add_structure_law(swe_stepper *stepper, const char *name,
                                         swe_structure_law law, void *data, double x, double y) {
    REQUIRE_IDLE(stepper);
    REQUIRE(law);
    return add(stepper, name, (structure){.type = &hosts_own, .law = law, .data = data}, x, y);
}

static swe_status find(const swe_stepper *stepper, const char *name, structure **found) {
    size_t index = 0;
    TRY(swi_find_name("structure", name, structure_name, stepper, &index));
    *found = &stepper->structures.all[index];
    return SWE_OK;
}

static swe_status find_setting(const structure *s, const char *name, size_t *index) {
    swe_status status = swi_find_name("setting", name, setting_name, s->type, index);
    return status == SWE_OK ? SWE_OK
                            : FAIL(status, "structure '%s': %s", s->name, swe_error_message());
}

swe_status swe_stepper_set_structure_series(swe_stepper *stepper, const char *name,
                                            const char *setting, const double *times,
                                            const double *values, size_t count) {
    REQUIRE_IDLE(stepper);
    structure *s = NULL;
    size_t index = 0;
    TRY(find(stepper, name, &s));
    TRY(find_setting(s, setting, &index));
    for (size_t k = 0; values && k < count; k++)
        if (isless(values[k], s->type->settings[index].least))
            return FAIL(SWE_INVALID, "structure '%s': its %s is negative (%g)", name, setting,
                        values[k]);
    return swi_series_set(&s->settings[index], "structure", name, times, values, count, 1);
}

swe_status swe_stepper_set_structure(swe_stepper *stepper, const char *name, const char *setting,
                                     double value) {
    return swe_stepper_set_structure_series(stepper, name, setting, &(double){0}, &value, 1);
}

static double setting_at(const structure *s, size_t index, moment when) {
    return s->settings[index].count ? swi_series_at(&s->settings[index], when)
                                    : s->type->settings[index].usual;
}

swe_status swe_stepper_get_structure(const swe_stepper *stepper, const char *name,
                                     const char *quantity, double *value) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(quantity);
    REQUIRE(value);
    structure *s = NULL;
    TRY(find(stepper, name, &s));
    const channel_cell *cell = &swi_as_channel(stepper->mesh)->cells[s->cell];
    size_t index = 0;
    if (strcmp(quantity, "flow") == 0) *value = s->flow;
    else if (strcmp(quantity, "x") == 0) *value = cell->face_x[DOWNSTREAM];
    else if (strcmp(quantity, "y") == 0) *value = (double)cell->reach;
    else {
        TRY(find_setting(s, quantity, &index));
        *value = setting_at(s, index, (moment){stepper->state->time, stepper->state->time});
    }
    return SWE_OK;
}

static swe_status ask_law(void *context, double upstream, double downstream, double *discharge) {
    const structure *s = context;
    swe_structure_flow flow = {sizeof flow,
                               SWE_UNFINISHED,
                               s->gravity,
                               s->time,
                               upstream,
                               downstream,
                               s->type == &hosts_own ? NULL : s->now,
                               NAN};
    s->law(s->data, &flow);
    if (flow.status != SWE_OK)
        return FAIL(SWE_HOST_FAILED, "the law of structure '%s' %s", s->name,
                    callback_fault(flow.status));
    if (!isfinite(flow.discharge))
        return FAIL(
            SWE_HOST_FAILED,
            "the law of structure '%s' gave a discharge of %g, between the levels %.10g and %.10g",
            s->name, flow.discharge, upstream, downstream);
    *discharge = flow.discharge;
    return SWE_OK;
}

swe_status swi_structures_prepare(swe_stepper *stepper) {
    const structure_set *set = &stepper->structures;
    for (size_t k = 0; k < set->count; k++)
        for (size_t n = 0; setting_name(set->all[k].type, n); n++)
            if (isnan(setting_at(&set->all[k], n, (moment){0, 0})))
                return FAIL(SWE_INVALID, "structure '%s' needs a '%s'", set->all[k].name,
                            setting_name(set->all[k].type, n));
    cut *cuts = swi_allocate(set->count, sizeof *cuts);
    if (!cuts) return SWE_NO_MEMORY;
    for (size_t k = 0; k < set->count; k++)
        cuts[k] = (cut){set->all[k].cell, ask_law, &set->all[k], 0};
    free(stepper->physics.cuts);
    stepper->physics.cuts = cuts;
    stepper->physics.cut_count = set->count;
    return SWE_OK;
}

void swi_structures_set_time(structure_set *set, moment when, double gravity) {
    for (size_t k = 0; k < set->count; k++) {
        structure *s = &set->all[k];
        s->time = when.time;
        s->gravity = gravity;
        for (size_t n = 0; n < MOST_SETTINGS; n++) s->now[n] = setting_at(s, n, when);
    }
}

double swi_structures_next_knot(const structure_set *set, double time) {
    double knot = INFINITY;
    for (size_t k = 0; k < set->count; k++)
        for (size_t n = 0; n < MOST_SETTINGS; n++)
            knot = lesser(knot, swi_series_next_knot(&set->all[k].settings[n], time));
    return knot;
}

void swi_structures_commit(swe_stepper *stepper) {
    for (size_t k = 0; k < stepper->structures.count; k++)
        stepper->structures.all[k].flow = stepper->physics.cuts[k].flow;
}
