/* A snapshot's set-up: all that the host has set on a stepper. */
#include "stepper/snapshot/setup.h"

static void put_choice(archive *a, choice_kind kind, const plugin *choice) {
    swi_put_text(a, swe_catalogue_kind(kind));
    swi_put_text(a, choice->name);
    swi_put_word(a, !choice->stock);
}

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

/* In the order of the calls, and so of the accounts that they opened. */
static void put_parts_and_inflows(archive *a, const swe_stepper *stepper) {
    const boundary_set *set = &stepper->model.boundaries;
    const inflow_set *inflows = &stepper->model.forcing.inflows;
    size_t next = 0;
    for (size_t b = 0, in = 0; b < set->placings.count || in < inflows->count;) {
        const bool is_part =
            b < set->placings.count &&
            (in == inflows->count || set->placings.items[b].account <= inflows->all[in].account);
        swi_put_loss_accounts(a, stepper, &next,
                              is_part ? set->placings.items[b].account : inflows->all[in].account);
        if (is_part) swi_put_placing(a, &set->placings.items[b++]);
        else swi_put_inflow(a, stepper->mesh, &inflows->all[in++]);
    }
    swi_put_loss_accounts(a, stepper, &next, stepper->ledger.count);
    swi_put_text(a, "");
}

void swi_save_setup(archive *a, void *job) {
    const swe_stepper *stepper = ((snapshot_job *)job)->stepper;
    swi_put_options(a, stepper);
    swi_put_word(a, stepper->driver.control.criterion != NULL);
    swi_put_wind(a, &stepper->model.wind);
    swi_put_fields(a, stepper);
    put_parts_and_inflows(a, stepper);
    const boundary_set *set = &stepper->model.boundaries;
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        if (b->type != WALL || (b->is_of_mesh && !b->yields && set->rest != NO_BOUNDARY))
            swi_put_boundary(a, b);
    swi_put_text(a, "");
    for (size_t k = 0; k < stepper->model.structures.count; k++)
        swi_put_structure(a, stepper->mesh, &stepper->model.structures.all[k]);
    swi_put_text(a, "");
    for (size_t k = 0; k < stepper->gauges.count; k++) {
        swi_put_text(a, stepper->gauges.all[k].log.name);
        swi_put_numbers(a, stepper->gauges.all[k].log.place, 2);
    }
    swi_put_text(a, "");
    const line_set *lines = &stepper->model.lines;
    for (size_t k = 0; k < lines->all.count; k++) {
        swi_put_text(a, lines->names.names[k]);
        swi_put_word(a, lines->all.items[k].count);
        swi_put_numbers(a, lines->all.items[k].points, lines->all.items[k].count);
    }
    swi_put_text(a, "");
}

static void take_scheme(archive *a, swe_scheme **scheme) {
    ATTEMPT(a, swe_scheme_create("default", scheme));
    for (const char *kind; *(kind = swi_take_text(a));) {
        const char *name = swi_take_text(a);
        if (swi_take_word(a)) ATTEMPT(a, belongs_to_host(kind, name));
        REPLAY(a, swe_scheme_choose(*scheme, kind, name));
    }
    for (const char *name; *(name = swi_take_text(a));) {
        const double value = swi_take_number(a);
        REPLAY(a, swe_scheme_set_parameter(*scheme, name, value));
    }
}

void swi_load_scheme(archive *a, void *job) {
    snapshot_job *j = job;
    swe_scheme *scheme = NULL;
    swe_state *state = NULL;
    if (!j->donor) take_scheme(a, &scheme);
    ATTEMPT(a, swe_state_create(j->mesh, &state));
    REPLAY(a, swe_stepper_create(j->donor ? &j->donor->scheme : scheme, state, &j->stepper));
    swe_state_release(state);
    swe_scheme_release(scheme);
}

static void take_options(archive *a, const snapshot_job *job) {
    for (const char *name; *(name = swi_take_text(a));) {
        const double value = swi_take_number(a);
        REPLAY(a, swe_stepper_set_option(job->stepper, name, value));
    }
    job->stepper->threads = job->donor ? job->donor->threads : 0;
    job->stepper->progress_every = job->donor ? job->donor->progress_every : 0;
    if (swi_take_word(a) && !job->donor) ATTEMPT(a, belongs_to_host("criterion of", "refinement"));
    if (!job->donor) return;
    job->stepper->model.numerics.isa = job->donor->model.numerics.isa;
    job->stepper->driver.control.criterion = job->donor->driver.control.criterion;
    job->stepper->driver.control.criterion_data = job->donor->driver.control.criterion_data;
}

void swi_load_setup(archive *a, void *job) {
    swe_stepper *stepper = ((snapshot_job *)job)->stepper;
    take_options(a, job);
    swi_take_wind(a, stepper);
    for (const char *name; *(name = swi_take_text(a));) swi_take_field(a, job, name);
    for (const char *kind; *(kind = swi_take_text(a));) {
        const char *name = swi_take_text(a);
        if (strcmp(kind, "inflow") == 0) swi_take_inflow(a, stepper, name);
        else if (strcmp(kind, "losses") == 0) swi_take_loss_account(a, stepper, name);
        else swi_take_placing(a, stepper, kind, name);
    }
    for (const char *name; *(name = swi_take_text(a));) swi_take_boundary(a, job, name);
    for (const char *name; *(name = swi_take_text(a));) swi_take_structure(a, job, name);
    for (const char *name; *(name = swi_take_text(a));) {
        double place[2];
        swi_take_numbers(a, place, 2);
        REPLAY(a, swe_stepper_add_gauge(stepper, name, place[0], place[1]));
    }
    for (const char *name; a->version > 1 && *(name = swi_take_text(a));) {
        size_t count = 0;
        const double *line = take_columns(a, 1, &count);
        REPLAY(a, swe_stepper_add_flow_line(stepper, name, line, count));
    }
    REPLAY(a, swe_stepper_prepare(stepper));
}
