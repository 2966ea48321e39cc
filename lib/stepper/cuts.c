/* Structures at work: their settings at each moment, and their laws as the operator asks them. */
#include "core/memory.h"
#include "stepper/stepper.h"

double swi_structure_setting(const structure *s, size_t index, moment when) {
    return s->settings[index].count ? swi_series_at(&s->settings[index], when)
                                    : s->type->settings[index].usual;
}

static swe_status ask_law(void *context, double upstream, double downstream, double *discharge) {
    const structure *s = context;
    swe_structure_flow flow = {sizeof flow,
                               SWE_UNFINISHED,
                               s->gravity,
                               s->time,
                               upstream,
                               downstream,
                               s->type->settings[0].name ? s->now : NULL,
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

double swi_structure_sill(structure *s) {
    double discharge = 0;
    if (!s->type->has_sill) return INFINITY;
    swe_status status = ask_law(s, s->now[0] + 1, s->now[0], &discharge);
    return status == SWE_OK && discharge > 0 ? s->now[0] : INFINITY;
}

swe_status swi_structures_prepare(swe_stepper *stepper) {
    const structure_set *set = &stepper->structures;
    for (size_t k = 0; k < set->count; k++)
        for (size_t n = 0; set->all[k].type->settings[n].name; n++)
            if (isnan(swi_structure_setting(&set->all[k], n, (moment){0, 0})))
                return FAIL(SWE_INVALID, "structure '%s' needs a '%s'", set->all[k].name,
                            set->all[k].type->settings[n].name);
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
        for (size_t n = 0; n < MOST_SETTINGS; n++) s->now[n] = swi_structure_setting(s, n, when);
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
