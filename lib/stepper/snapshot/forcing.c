/* The fields, the rain, the losses and the inflows in a snapshot. */
#include "stepper/snapshot/setup.h"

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

typedef struct {
    const swe_mesh *mesh;
    const size_t *cells;
    size_t count;
} cell_share;

static void put_own_cells(const void *share, byte_sink into) {
    const cell_share *list = share;
    for (const size_t *cell = list->cells; cell < list->cells + list->count; cell++)
        if (owns(list->mesh, *cell))
            swi_put_word(SAVING_TO(into), list->mesh->first_cell + host_cell(list->mesh, *cell));
}

/* An inflow, or a region of rain. */
static void put_area(archive *a, const char *kind, const char *name, cell_share list,
                     const series *s) {
    uint64_t cells = 0;
    for (size_t k = 0; k < list.count; k++) cells += owns(list.mesh, list.cells[k]);
    ATTEMPT(a, swi_team_count(list.mesh->team, &cells));
    swi_put_text(a, kind);
    swi_put_text(a, name);
    swi_put_word(a, cells);
    swi_put_shares(a, list.mesh->team, cells, put_own_cells, &list);
    put_series(a, s);
}

/* Those that the process holds. */
static size_t *take_cells(archive *a, const swe_mesh *mesh, size_t *held) {
    const size_t listed = swi_take_count(a, 1);
    size_t *cells = swi_room_to_take(a, listed + 1, sizeof *cells);
    for (size_t k = 0; cells && k < listed; k++) {
        const uint64_t cell = swi_pass_word(a, 0, swi_whole_cell_count(mesh) - 1);
        if (cell - mesh->first_cell < mesh->cell_count)
            cells[(*held)++] = (size_t)cell - mesh->first_cell;
    }
    return cells;
}

void swi_put_fields(archive *a, const swe_stepper *stepper) {
    const swe_mesh *mesh = stepper->mesh;
    const rainfall *rain = &stepper->model.forcing.rain;
    put_field(a, mesh, "roughness", stepper->model.roughness);
    for (loss_field k = 0; k < LOSS_FIELDS; k++)
        if (k != SOIL_LOSS)
            put_field(a, mesh, swi_loss_field_names[k], stepper->model.forcing.soil.of[k]);
    if (stepper->model.forcing.soil.of[SOIL_LOSS]) swi_put_text(a, "soil");
    if (rain->source) {
        swi_put_text(a, "rain callback");
    } else if (rain->base.rate.count > 0) {
        put_field(a, mesh, "rain", rain->pattern);
        put_series(a, &rain->base.rate);
    }
    for (size_t k = 0; k < rain->regions.count; k++) {
        const rain_region *r = &rain->regions.items[k];
        put_area(a, "rain region", rain->names.names[k], (cell_share){mesh, r->cells, r->count},
                 &r->zone.rate);
    }
    swi_put_text(a, "");
}

void swi_put_inflow(archive *a, const swe_mesh *mesh, const inflow *in) {
    put_area(a, "inflow", in->name, (cell_share){mesh, in->cells, in->count}, &in->discharge);
}

void swi_put_loss_accounts(archive *a, const swe_stepper *stepper, size_t *next, size_t end) {
    for (; *next < end; ++*next)
        for (int model = SWE_LOSSES_CONSTANT + 1; *next > 0 && model < LOSS_MODELS; model++)
            if (stepper->model.forcing.soil.accounts[model] == *next) {
                swi_put_text(a, "losses");
                swi_put_text(a, swi_loss_model_names[model]);
            }
}

void swi_take_loss_account(archive *a, swe_stepper *stepper, const char *name) {
    size_t model = 0;
    REPLAY(a, swi_find_name("losses", name, swi_name_in_array, swi_loss_model_names, &model));
    REPLAY(a, swi_stepper_open_losses(stepper, (int)model));
}

static swe_status make_no_curve_numbers(swe_stepper *stepper) {
    double **values = &stepper->model.forcing.soil.of[CURVE_NUMBER];
    if (!*values) MAKE_ARRAY(*values, stepper->mesh->cell_count);
    return SWE_OK;
}

static void take_values(archive *a, swe_stepper *stepper, const char *name) {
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
    } else if (is_even && strcmp(name, "curve_number") == 0 && *values == 0) { /* unused */
        ATTEMPT(a, make_no_curve_numbers(stepper));
    } else REPLAY(a, swe_stepper_set_field(stepper, name, values, count));
    if (strcmp(name, "rain") != 0) return;

    const series scale = take_series(a);
    for (size_t k = 0; scale.y && k < scale.count; k++) swi_expect(a, scale.y[k] >= 0);
    REPLAY(a, swi_series_set(&stepper->model.forcing.rain.base.rate, "forcing", "rain", scale.x,
                             scale.y, scale.count, 1));
}

static void take_rain_region(archive *a, swe_stepper *stepper) {
    const char *name = swi_take_text(a);
    size_t held = 0;
    const size_t *cells = take_cells(a, stepper->mesh, &held);
    const series rate = take_series(a);
    REPLAY(a, swe_stepper_set_region_rain(stepper, name, cells, held, rate.x, rate.y, rate.count));
}

void swi_take_field(archive *a, const snapshot_job *job, const char *name) {
    swe_stepper *stepper = job->stepper;
    if (strcmp(name, "rain region") == 0) take_rain_region(a, stepper);
    else if (strcmp(name, "soil") == 0)
        ATTEMPT(a, swi_losses_start(&stepper->model.forcing.soil, stepper->mesh));
    else if (strcmp(name, "rain callback") != 0) take_values(a, stepper, name);
    else if (!job->donor) ATTEMPT(a, belongs_to_host("callback or file of the", "rain"));
    else
        ATTEMPT(a, swi_rain_set_source(&stepper->model.forcing.rain, stepper->mesh,
                                       job->donor->model.forcing.rain.source));
}

void swi_keep_forcing(archive *a, void *context) {
    swe_stepper *stepper = context;
    swi_keep_numbers(a, &stepper->model.forcing.rain.gap, 1, FINITE_AMOUNTS);
    swi_losses_keep(a, &stepper->model.forcing.soil, stepper->mesh);
}

void swi_take_inflow(archive *a, swe_stepper *stepper, const char *name) {
    size_t held = 0;
    const size_t *cells = take_cells(a, stepper->mesh, &held);
    const series flow = take_series(a);
    REPLAY(a, swe_stepper_add_inflow(stepper, name, cells, held));
    if (flow.count > 0)
        REPLAY(a, swe_stepper_set_inflow_series(stepper, name, flow.x, flow.y, flow.count));
}
