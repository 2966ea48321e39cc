/* Whether the structures' settings are complete, and make sense together. */
#include "core/error.h"
#include "hydraulics/openings.h"
#include "hydraulics/pumps.h"

static swe_status check_complete(const structure *s) {
    double values[MOST_SETTINGS];
    swi_structure_settings(s, (moment){0, 0}, values);
    for (size_t n = s->crests ? 1 : 0; s->type->settings[n].name; n++)
        if (isnan(values[n]) && !s->type->settings[n].is_optional)
            return FAIL(SWE_INVALID, "structure '%s' needs a '%s'", s->name,
                        s->type->settings[n].name);
    return SWE_OK;
}

static swe_status check_bridge(const structure *s) {
    if (s->now[DECK] < s->now[SOFFIT])
        return FAIL(SWE_INVALID, "structure '%s': its deck, at %g, is below its soffit, at %g",
                    s->name, s->now[DECK], s->now[SOFFIT]);
    if (s->now[BLOCKAGE] < 1) return SWE_OK;
    return FAIL(
        SWE_INVALID,
        "structure '%s': its blockage is the piers' share of the opening, which is below 1, not %g",
        s->name, s->now[BLOCKAGE]);
}

/* Tables often give the C of Q = C b H^1.5, which is about three times as great. */
static swe_status check_coefficient(const structure *s) {
    const double given = s->now[WEIR_COEFFICIENT];
    if (given <= 1) return SWE_OK;
    return FAIL(
        SWE_INVALID,
        "structure '%s': its coefficient of %g is above 1. It is the C of Q = (2/3) C b sqrt(2g) "
        "H^1.5, so divide that of Q = C b H^1.5 by 2.953 in metres, or by 5.348 in feet",
        s->name, given);
}

swe_status swi_structures_check(const structure_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        const structure *s = &set->all[k];
        TRY(check_complete(s));
        if (s->type == &swi_bridge) TRY(check_bridge(s));
        if (s->type == &swi_bridge || s->type == &swi_levee || (s->type == &swi_weir && s->line))
            TRY(check_coefficient(s));
    }
    return swi_pumps_check(set);
}
