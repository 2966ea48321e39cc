/* A snapshot's set-up: all that the host has set on a stepper. It is loaded by replaying the public
 * calls, which check all that they are given. An empty name ends each list. */
#include "mesh/channel.h"
#include "stepper/snapshot/sections.h"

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

static void put_series(archive *a, const series *s) {
    swi_put_word(a, s->count);
    swi_put_numbers(a, s->x, s->count);
    swi_put_numbers(a, s->y, s->count);
}

/* A field that is the same everywhere takes one value. */
static void put_field(archive *a, const swe_mesh *mesh, const char *name, double *values) {
    if (!values) return;
    size_t cell = 0;
    while (cell < mesh->cell_count && !mesh->active[cell]) cell++;
    const double first = cell < mesh->cell_count ? values[cell] : 0;
    bool is_even = !mesh->team;
    for (; is_even && cell < mesh->cell_count; cell++)
        is_even = !mesh->active[cell] || values[cell] == first;
    swi_put_text(a, name);
    swi_put_word(a, is_even);
    if (is_even) swi_put_number(a, first);
    else swi_keep_field(a, mesh, values, FINITE_AMOUNTS);
}

static void put_fields(archive *a, const swe_stepper *stepper) {
    const forcing *f = &stepper->model.forcing;
    put_field(a, stepper->mesh, "roughness", stepper->model.roughness);
    put_field(a, stepper->mesh, "infiltration", f->infiltration);
    if (f->rain.count > 0) {
        put_field(a, stepper->mesh, "rain", f->rain_pattern);
        put_series(a, &f->rain);
    }
    swi_put_text(a, "");
}

typedef struct {
    const swe_mesh *mesh;
    const inflow *in;
} inflow_share;

static void put_own_cells(const void *share, byte_sink into) {
    const swe_mesh *mesh = ((const inflow_share *)share)->mesh;
    const inflow *in = ((const inflow_share *)share)->in;
    for (const size_t *cell = in->cells; cell < in->cells + in->count; cell++)
        if (owns(mesh, *cell))
            swi_put_word(SAVING_TO(into), mesh->first_cell + host_cell(mesh, *cell));
}

static void put_inflow(archive *a, const swe_mesh *mesh, const inflow *in) {
    uint64_t cells = 0;
    for (size_t k = 0; k < in->count; k++) cells += owns(mesh, in->cells[k]);
    ATTEMPT(a, swi_team_count(mesh->team, &cells));
    swi_put_text(a, "inflow");
    swi_put_text(a, in->name);
    swi_put_word(a, cells);
    swi_put_shares(a, mesh->team, cells, put_own_cells, &(inflow_share){mesh, in});
    put_series(a, &in->discharge);
}

static void put_placing(archive *a, const placing *call) {
    static const char *const kinds[] = {
        [BY_RANGE] = "part", [BY_LINE] = "line", [AS_REST] = "rest"};
    swi_put_text(a, kinds[call->kind]);
    swi_put_text(a, call->name);
    if (call->kind == BY_RANGE) swi_put_text(a, call->side);
    if (call->kind == BY_LINE) swi_put_word(a, call->count);
    swi_put_numbers(a, call->numbers, call->count);
}

/* In the order of the calls, and so of the accounts that they opened. */
static void put_parts_and_inflows(archive *a, const swe_stepper *stepper) {
    const boundary_set *set = &stepper->model.boundaries;
    const forcing *f = &stepper->model.forcing;
    for (size_t b = 0, in = 0; b < set->placings.count || in < f->inflow_count;) {
        if (b < set->placings.count &&
            (in == f->inflow_count || set->placings.items[b].account <= f->inflows[in].account))
            put_placing(a, &set->placings.items[b++]);
        else put_inflow(a, stepper->mesh, &f->inflows[in++]);
    }
    swi_put_text(a, "");
}

static void put_boundary(archive *a, const boundary *b) {
    swi_put_text(a, b->name);
    swi_put_text(a, swe_boundary_type_name(b->type));
    swi_put_text(a, b->callback                          ? "callback"
                    : has_trait(b->type, FOLLOWS_SERIES) ? "series"
                                                         : "values");
    if (b->callback) return;
    if (has_trait(b->type, FOLLOWS_SERIES)) put_series(a, &b->curve);
    else if (b->type == RATING) {
        swi_put_word(a, 2 * b->curve.count);
        for (size_t k = 0; k < b->curve.count; k++)
            swi_put_numbers(a, (double[]){b->curve.x[k], b->curve.y[k]}, 2);
    } else {
        swi_put_word(a, b->constant_count);
        swi_put_numbers(a, b->constants, b->constant_count);
    }
}

static void put_structure(archive *a, const swe_mesh *mesh, const structure *s) {
    const channel_cell *upstream = &swi_as_channel(mesh)->cells[s->cell];
    swi_put_text(a, s->name);
    swi_put_text(a, s->law ? "" : s->type->name);
    swi_put_numbers(a, (double[]){upstream->face_x[DOWNSTREAM], (double)upstream->reach}, 2);
    for (size_t k = 0; k < MOST_SETTINGS; k++) {
        if (s->settings[k].count == 0) continue;
        swi_put_text(a, s->type->settings[k].name);
        put_series(a, &s->settings[k]);
    }
    swi_put_text(a, "");
}

void swi_save_setup(archive *a, void *job) {
    const swe_stepper *stepper = ((snapshot_job *)job)->stepper;
    swi_put_options(a, stepper);
    swi_put_word(a, stepper->driver.control.criterion != NULL);
    put_fields(a, stepper);
    put_parts_and_inflows(a, stepper);
    const boundary_set *set = &stepper->model.boundaries;
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        if (b->type != WALL || (b->is_of_mesh && !b->yields && set->rest != NO_BOUNDARY))
            put_boundary(a, b);
    swi_put_text(a, "");
    for (size_t k = 0; k < stepper->model.structures.count; k++)
        put_structure(a, stepper->mesh, &stepper->model.structures.all[k]);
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

#define REPLAY(a, call) ATTEMPT(a, as_stored(call))

/* Of a call that was given what a snapshot holds. If that is refused, the snapshot is bad. */
static swe_status as_stored(swe_status status) {
    if (status == SWE_OK || status == SWE_NO_MEMORY || status == SWE_HOST_FAILED) return status;
    return FAIL(SWE_BAD_FILE, "the snapshot's set-up is not valid: %s", swe_error_message());
}

/* Refuses to load what only the host has. */
static swe_status belongs_to_host(const char *what, const char *name) {
    return FAIL(SWE_UNSUPPORTED,
                "the %.40s '%.80s' is the host's own, which a snapshot cannot hold; set a stepper "
                "up with it, and use swe_stepper_resume",
                what, name);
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

/* `count` gets the number of rows. */
static double *take_columns(archive *a, size_t columns, size_t *count) {
    *count = swi_take_count(a, columns);
    double *values = swi_room_to_take(a, columns * *count, sizeof *values);
    if (values) swi_take_numbers(a, values, columns * *count);
    return values;
}

static series take_series(archive *a) {
    series s = {0};
    s.x = take_columns(a, 2, &s.count);
    s.y = s.x ? s.x + s.count : NULL;
    return s;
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

static void take_field(archive *a, swe_stepper *stepper, const char *name) {
    const swe_mesh *mesh = stepper->mesh;
    const bool is_even = swi_take_word(a);
    const size_t count = is_even ? 1 : mesh->cell_count;
    double *values = swi_room_to_take(a, count, sizeof *values);
    if (!values) return;
    if (!is_even) swi_skip(a, WORD * (uint64_t)mesh->first_cell);
    swi_take_numbers(a, values, count);
    if (!is_even)
        swi_skip(a, WORD * (uint64_t)(swi_whole_cell_count(mesh) - mesh->first_cell - count));
    if (strcmp(name, "roughness") == 0) { /* A snapshot opens however unlikely its roughness. */
        REPLAY(a, swi_mesh_check_input(mesh, name, values, count, 0));
        REPLAY(a, swi_roughness_set(&stepper->model, values, count));
    } else REPLAY(a, swe_stepper_set_field(stepper, name, values, count));
    if (strcmp(name, "rain") != 0) return;

    const series scale = take_series(a);
    for (size_t k = 0; scale.y && k < scale.count; k++) swi_expect(a, scale.y[k] >= 0);
    REPLAY(a, swi_series_set(&stepper->model.forcing.rain, "forcing", "rain", scale.x, scale.y,
                             scale.count, 1));
}

static void take_inflow(archive *a, swe_stepper *stepper, const char *name) {
    const swe_mesh *mesh = stepper->mesh;
    const size_t listed = swi_take_count(a, 1);
    size_t *cells = swi_room_to_take(a, listed, sizeof *cells), held = 0;
    for (size_t k = 0; cells && k < listed; k++) {
        const uint64_t cell = swi_pass_word(a, 0, swi_whole_cell_count(mesh) - 1);
        if (cell - mesh->first_cell < mesh->cell_count)
            cells[held++] = (size_t)cell - mesh->first_cell;
    }
    const series flow = take_series(a);
    REPLAY(a, swe_stepper_add_inflow(stepper, name, cells, held));
    if (flow.count > 0)
        REPLAY(a, swe_stepper_set_inflow_series(stepper, name, flow.x, flow.y, flow.count));
}

static void take_part(archive *a, swe_stepper *stepper, const char *name) {
    const char *whole = swi_take_text(a);
    double range[2];
    swi_take_numbers(a, range, 2);
    REPLAY(a, swe_stepper_add_boundary(stepper, name, whole, range[0], range[1]));
}

static void take_boundary_line(archive *a, swe_stepper *stepper, const char *name) {
    size_t count = 0;
    const double *line = take_columns(a, 1, &count);
    REPLAY(a, swe_stepper_add_boundary_line(stepper, name, line, count));
}

static swe_status copy_callback(const snapshot_job *job, const char *name, const char *type) {
    for (size_t k = 0; job->donor && k < job->donor->model.boundaries.count; k++) {
        const boundary *b = &job->donor->model.boundaries.all[k];
        if (strcmp(b->name, name) == 0)
            return swe_stepper_set_boundary_callback(job->stepper, name, type, b->callback,
                                                     b->data);
    }
    return belongs_to_host("callback of boundary", name);
}

static void take_boundary(archive *a, const snapshot_job *job, const char *name) {
    const char *type = swi_take_text(a), *form = swi_take_text(a);
    if (strcmp(form, "callback") == 0) ATTEMPT(a, copy_callback(job, name, type));
    else if (strcmp(form, "series") == 0) {
        const series s = take_series(a);
        REPLAY(a, swe_stepper_set_boundary_series(job->stepper, name, type, s.x, s.y, s.count));
    } else {
        size_t count = 0;
        swi_expect(a, strcmp(form, "values") == 0);
        const double *values = take_columns(a, 1, &count);
        REPLAY(a, swe_stepper_set_boundary(job->stepper, name, type, values, count));
    }
}

static swe_status copy_law(const snapshot_job *job, const char *name, const double *place) {
    if (!job->donor) return belongs_to_host("law of structure", name);
    const structure *s = &job->donor->model.structures.all[job->stepper->model.structures.count];
    return swe_stepper_add_structure_law(job->stepper, name, s->law, s->data, place[0], place[1]);
}

static void take_structure(archive *a, const snapshot_job *job, const char *name) {
    swe_stepper *stepper = job->stepper;
    const char *type = swi_take_text(a);
    double place[2];
    swi_take_numbers(a, place, 2);
    if (*type) REPLAY(a, swe_stepper_add_structure(stepper, name, type, place[0], place[1]));
    else ATTEMPT(a, copy_law(job, name, place));
    for (const char *setting; *(setting = swi_take_text(a));) {
        const char *kept = swe_stepper_structure_name(stepper, stepper->model.structures.count - 1);
        const series s = take_series(a);
        REPLAY(a, swe_stepper_set_structure_series(stepper, kept, setting, s.x, s.y, s.count));
    }
}

void swi_load_setup(archive *a, void *job) {
    swe_stepper *stepper = ((snapshot_job *)job)->stepper;
    take_options(a, job);
    for (const char *name; *(name = swi_take_text(a));) take_field(a, stepper, name);
    for (const char *kind; *(kind = swi_take_text(a));) {
        const char *name = swi_take_text(a);
        if (strcmp(kind, "inflow") == 0) take_inflow(a, stepper, name);
        else if (strcmp(kind, "part") == 0) take_part(a, stepper, name);
        else if (strcmp(kind, "line") == 0) take_boundary_line(a, stepper, name);
        else {
            swi_expect(a, strcmp(kind, "rest") == 0);
            REPLAY(a, swe_stepper_add_boundary_rest(stepper, name));
        }
    }
    for (const char *name; *(name = swi_take_text(a));) take_boundary(a, job, name);
    for (const char *name; *(name = swi_take_text(a));) take_structure(a, job, name);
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
