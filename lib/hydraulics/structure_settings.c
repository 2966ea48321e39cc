/* A structure's settings at each moment, and its flow in each step. */
#include "hydraulics/structures.h"

#include "core/error.h"

void swi_structure_settings(const structure *s, moment when, double values[MOST_SETTINGS]) {
    const setting_rule *rules = s->type->settings;
    for (size_t n = 0; n < MOST_SETTINGS; n++)
        values[n] = s->settings[n].count               ? swi_series_at(&s->settings[n], when)
                    : rules[n].follows_line && s->line ? s->length
                                                       : rules[n].usual;
    for (size_t n = 0; n < MOST_SETTINGS; n++)
        if (rules[n].follows && !s->settings[n].count) values[n] = rules[n].follows(values);
}

swe_status swi_ask_law(const structure *s, double gravity, double time, double upstream,
                       double downstream, double *discharge) {
    swe_structure_flow flow = {sizeof flow, SWE_UNFINISHED, gravity, time,
                               upstream,    downstream,     NULL,    NAN};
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

double swi_structures_next_knot(const structure_set *set, double time) {
    double knot = INFINITY;
    for (size_t k = 0; k < set->count; k++)
        for (size_t n = 0; set->all[k].varies && n < MOST_SETTINGS; n++)
            knot = lesser(knot, swi_series_next_knot(&set->all[k].settings[n], time));
    return knot;
}

void swi_structures_set_time(structure_set *set, moment when) {
    for (size_t k = 0; k < set->count; k++) {
        structure *s = &set->all[k];
        s->time = when.time;
        if (s->varies) swi_structure_settings(s, when, s->now);
    }
}

void swi_structures_commit(structure_set *set, const entry *entries, double dt) {
    for (size_t k = 0; k < set->count; k++) {
        const entry passed = entries[set->first_entry + k];
        set->all[k].flow = (passed.out - passed.in) / dt;
    }
}
