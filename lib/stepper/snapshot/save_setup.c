/* Writes all that the host has set on a stepper. An empty name ends each list. */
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

static void put_own_cells(archive *a, void *share) {
    const swe_mesh *mesh = ((inflow_share *)share)->mesh;
    const inflow *in = ((inflow_share *)share)->in;
    for (const size_t *cell = in->cells; cell < in->cells + in->count; cell++)
        if (owns(mesh, *cell)) swi_put_word(a, mesh->first_cell + host_cell(mesh, *cell));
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

static void put_part(archive *a, const boundary *b) {
    swi_put_text(a, "part");
    swi_put_text(a, b->name);
    swi_put_text(a, b->part_of);
    swi_put_numbers(a, b->range, 2);
}

/* In the order in which they opened their accounts. */
static void put_parts_and_inflows(archive *a, const swe_stepper *stepper) {
    const boundary_set *set = &stepper->model.boundaries;
    const forcing *f = &stepper->model.forcing;
    for (size_t number = 0, b = 0, in = 0; number < stepper->ledger.count; number++) {
        if (in < f->inflow_count && f->inflows[in].account == number)
            put_inflow(a, stepper->mesh, &f->inflows[in++]);
        else if (b < set->count && set->all[b].account == number && set->all[b++].part_of)
            put_part(a, &set->all[b - 1]);
    }
    swi_put_text(a, "");
}

static void put_boundary(archive *a, const boundary *b) {
    swi_put_text(a, b->name);
    swi_put_text(a, swe_boundary_type_name(b->type));
    swi_put_text(a, b->callback ? "callback" : follows_series(b->type) ? "series" : "values");
    if (b->callback) return;
    if (follows_series(b->type)) put_series(a, &b->curve);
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
    swi_put_text(a, s->type->law ? s->type->name : "");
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
    for (size_t k = 0; k < stepper->model.boundaries.count; k++)
        if (stepper->model.boundaries.all[k].type != WALL)
            put_boundary(a, &stepper->model.boundaries.all[k]);
    swi_put_text(a, "");
    for (size_t k = 0; k < stepper->model.structures.count; k++)
        put_structure(a, stepper->mesh, &stepper->model.structures.all[k]);
    swi_put_text(a, "");
    for (size_t k = 0; k < stepper->gauges.count; k++) {
        swi_put_text(a, stepper->gauges.all[k].name);
        swi_put_numbers(a, stepper->gauges.all[k].centre, 2);
    }
    swi_put_text(a, "");
}
