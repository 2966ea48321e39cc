/* A snapshot's scheme: its methods and their parameters, by name. */
#include "stepper/snapshot/sections.h"

swe_status swi_belongs_to_host(const char *what, const char *name) {
    return FAIL(SWE_UNSUPPORTED,
                "the %.40s '%.80s' is the host's own, which a snapshot cannot hold; set a stepper "
                "up with it, and use swe_stepper_resume",
                what, name);
}

static void put_choice(archive *a, choice_kind kind, const plugin *choice) {
    swi_put_text(a, swe_catalogue_kind(kind));
    swi_put_text(a, choice->name);
    swi_put_word(a, !choice->stock);
}

/* An empty name ends each list. */
void swi_save_scheme(archive *a, void *job) {
    const swe_scheme *scheme = &((snapshot_job *)job)->stepper->scheme;
    for (choice_kind kind = FLUX; kind < PRESET; kind++)
        if (kind != FRICTION || !scheme->friction_is_open) put_choice(a, kind, &scheme->part[kind]);
    for (size_t k = 0; k < scheme->source_count; k++)
        put_choice(a, SOURCE_TERM, &scheme->sources[k]);
    swi_put_text(a, "");
    for (size_t k = 0; swe_scheme_parameter_name(k); k++) {
        double value = 0;
        if (!(scheme->set_parameters >> k & 1)) continue;
        ATTEMPT(a, swe_scheme_get_parameter(scheme, swe_scheme_parameter_name(k), &value));
        swi_put_text(a, swe_scheme_parameter_name(k));
        swi_put_number(a, value);
    }
    swi_put_text(a, "");
}

static void take_scheme(archive *a, swe_scheme **scheme) {
    ATTEMPT(a, swe_scheme_create("default", scheme));
    for (const char *kind; *(kind = swi_take_text(a));) {
        const char *name = swi_take_text(a);
        if (swi_take_word(a)) ATTEMPT(a, swi_belongs_to_host(kind, name));
        ATTEMPT(a, as_stored(swe_scheme_choose(*scheme, kind, name)));
    }
    for (const char *name; *(name = swi_take_text(a));) {
        const double value = swi_take_number(a);
        ATTEMPT(a, as_stored(swe_scheme_set_parameter(*scheme, name, value)));
    }
}

void swi_load_scheme(archive *a, void *job) {
    snapshot_job *j = job;
    swe_scheme *scheme = NULL;
    swe_state *state = NULL;
    if (!j->donor) take_scheme(a, &scheme);
    ATTEMPT(a, swe_state_create(j->mesh, &state));
    ATTEMPT(a, as_stored(
                   swe_stepper_create(j->donor ? &j->donor->scheme : scheme, state, &j->stepper)));
    swe_state_release(state);
    swe_scheme_release(scheme);
}
