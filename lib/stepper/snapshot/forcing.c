/* The fields, the rain and the inflows in a snapshot's set-up. */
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

void swi_put_fields(archive *a, const swe_stepper *stepper) {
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

void swi_put_inflow(archive *a, const swe_mesh *mesh, const inflow *in) {
    uint64_t cells = 0;
    for (size_t k = 0; k < in->count; k++) cells += owns(mesh, in->cells[k]);
    ATTEMPT(a, swi_team_count(mesh->team, &cells));
    swi_put_text(a, "inflow");
    swi_put_text(a, in->name);
    swi_put_word(a, cells);
    swi_put_shares(a, mesh->team, cells, put_own_cells, &(inflow_share){mesh, in});
    put_series(a, &in->discharge);
}

void swi_take_field(archive *a, swe_stepper *stepper, const char *name) {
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

void swi_take_inflow(archive *a, swe_stepper *stepper, const char *name) {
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
