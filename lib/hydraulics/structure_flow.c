/* Structures at work: their settings at each moment, and their laws as the operator asks them. */
#include "core/memory.h"
#include "hydraulics/structures.h"

#include <float.h>

void swi_structure_settings(const structure *s, moment when, double values[MOST_SETTINGS]) {
    const setting_rule *rules = s->type->settings;
    for (size_t n = 0; n < MOST_SETTINGS; n++)
        values[n] = s->settings[n].count ? swi_series_at(&s->settings[n], when) : rules[n].usual;
    for (size_t n = 0; n < MOST_SETTINGS; n++)
        if (rules[n].follows && !s->settings[n].count) values[n] = rules[n].follows(values);
}

swe_status swi_ask_law(const structure *s, double time, double upstream, double downstream,
                       double *discharge) {
    swe_structure_flow flow = {sizeof flow, SWE_UNFINISHED, s->gravity, time,
                               upstream,    downstream,     NULL,       NAN};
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

/* No structure gives the water energy. Heads that differ only by rounding are equal. */
double swi_lacking_head(const stock_law *law, const double *settings, const passage *p) {
    const double arrives = head_of(&p->from, p->gravity);
    const double lacks = greater(law->head(settings, p), head_of(&p->to, p->gravity)) - arrives;
    return fabs(lacks) <= 2 * DBL_EPSILON * fabs(arrives) ? 0 : lacks;
}

static bool needs_head(const structure *s) { return s->type->law && s->type->law->head; }

static swe_status find_excess(const void *context, const passage *p, double *excess) {
    const structure *s = context;
    if (needs_head(s)) {
        *excess = p->admittance * swi_lacking_head(s->type->law, s->now, p);
        return SWE_OK;
    }
    const waterway *upstream = p->is_reversed ? &p->to : &p->from,
                   *downstream = p->is_reversed ? &p->from : &p->to;
    double given = s->now[0]; /* a pump's */
    if (s->law) TRY(swi_ask_law(s, s->time, surface_of(upstream), surface_of(downstream), &given));
    *excess = p->discharge - (p->is_reversed ? -given : given);
    return SWE_OK;
}

static bool launch(const void *context, const passage *p, double head, jet *launched) {
    const structure *s = context;
    if (needs_head(s)) *launched = s->type->law->launch(s->now, p, head);
    return needs_head(s);
}

static const passage_law structure_law = {find_excess, launch};

double swi_structure_sill(const structure *s) {
    const section *shape = &swi_unit_section;
    const waterway dry = {shape, s->now[0], swi_section_at(shape, 0), 0};
    const passage still = {
        .gravity = s->gravity, .from = dry, .to = dry, .shooting_level = INFINITY};
    return needs_head(s) ? s->type->law->head(s->now, &still) : INFINITY;
}

swe_status swi_structures_prepare(structure_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        const structure *s = &set->all[k];
        double values[MOST_SETTINGS];
        swi_structure_settings(s, (moment){0, 0}, values);
        for (size_t n = 0; s->type->settings[n].name; n++)
            if (isnan(values[n]))
                return FAIL(SWE_INVALID, "structure '%s' needs a '%s'", s->name,
                            s->type->settings[n].name);
    }
    cut *cuts = swi_allocate(set->count, sizeof *cuts);
    if (!cuts) return SWE_NO_MEMORY;
    for (size_t k = 0; k < set->count; k++)
        cuts[k] = (cut){set->all[k].cell, &structure_law, &set->all[k], 0};
    free(set->cuts);
    set->cuts = cuts;
    return SWE_OK;
}

void swi_structures_set_time(structure_set *set, moment when, double gravity) {
    for (size_t k = 0; k < set->count; k++) {
        structure *s = &set->all[k];
        s->time = when.time;
        s->gravity = gravity;
        swi_structure_settings(s, when, s->now);
    }
}

void swi_structures_commit(structure_set *set) {
    for (size_t k = 0; k < set->count; k++) set->all[k].flow = set->cuts[k].flow;
}
