/* The rate of change, for an outside ODE solver. */
#include "stepper/stepper.h"

typedef struct {
    double time;
    const double *values;
    double *rates;
} request;

static void turn_discharges(const swe_mesh *mesh,
                            plane_xy (*turn)(const grid_frame *, double, double), double *x,
                            double *y) {
    for (size_t cell = 0; is_rotated(&mesh->frame) && cell < mesh->cell_count; cell++) {
        const plane_xy turned = turn(&mesh->frame, x[cell], y[cell]);
        x[cell] = turned.x;
        y[cell] = turned.y;
    }
}

static swe_status load(swe_stepper *stepper, const double *values, vector *state) {
    static const char *const names[CONSERVED] = {"depth", "discharge_x", "discharge_y"};
    const swe_mesh *mesh = stepper->mesh;
    const size_t cells = mesh->cell_count;
    for (size_t k = 0; k <= dimensions_of(mesh); k++) {
        TRY(swi_mesh_check_input(mesh, k == MASS && dimensions_of(mesh) == 1 ? "area" : names[k],
                                 values + k * cells, cells, -INFINITY));
        for (size_t cell = 0; cell < cells; cell++) {
            const double *given = values + host_cell(mesh, cell);
            state->water.of[k][cell] = mesh->active[cell] && given[0] > 0 ? given[k * cells] : 0;
        }
    }
    turn_discharges(mesh, vector_on_grid, state->water.of[MOMENTUM_X], state->water.of[MOMENTUM_Y]);
    swi_vector_use_all(state, &stepper->model.op->tiles);
    return swi_model_check(&stepper->model, state) == SWE_OK ? SWE_OK : SWE_INVALID;
}

static swe_status evaluate(swe_stepper *stepper, void *context) {
    const request *asked = context;
    vector *state = &stepper->outside[0], *rate = &stepper->outside[1];
    TRY(swi_stepper_prepare(stepper));
    if (has_cumulative_losses(&stepper->model.forcing.soil))
        return FAIL(SWE_UNSUPPORTED,
                    "these losses depend on what the soil has taken, which is not "
                    "in an outside solver's vector; only a constant one has a rate");
    TRY(swi_rain_catch_up(&stepper->model.forcing.rain, stepper->mesh, asked->time));
    if (!state->used) TRY(swi_vector_allocate(&stepper->driver.system, state));
    if (!rate->used) TRY(swi_vector_allocate(&stepper->driver.system, rate));
    TRY(load(stepper, asked->values, state));

    flow_model *model = &stepper->model;
    sweep job = rate_sweep(asked->time, model->numerics.roughness ? EXPLICIT_FRICTION : NO_FRICTION,
                           state, rate);
    const bool followed_rivers = model->boundaries.follows_rivers;
    stepper->driver.system.step_start = asked->time;
    model->boundaries.follows_rivers = false;
    const swe_status status = swi_model_system.sweep(&stepper->driver.system, &job, NULL);
    model->boundaries.follows_rivers = followed_rivers;
    TRY(status);

    const size_t cells = stepper->mesh->cell_count;
    for (size_t k = 0; k < stepper->driver.system.fields * cells; k++)
        if (!isfinite(rate->water.of[k / cells][k % cells]))
            return FAIL(SWE_UNSTABLE, "the rate is not finite in %s",
                        swi_mesh_label(stepper->mesh, k % cells).text);
    for (size_t k = 0; k < stepper->driver.system.fields; k++)
        for (size_t cell = 0; cell < cells; cell++)
            asked->rates[k * cells + host_cell(stepper->mesh, cell)] = rate->water.of[k][cell];
    turn_discharges(stepper->mesh, vector_on_map, asked->rates + cells, asked->rates + 2 * cells);
    return SWE_OK;
}

swe_status swe_stepper_rate(swe_stepper *stepper, double time, const double *values, double *rates,
                            size_t count) {
    REQUIRE(stepper);
    REQUIRE(values);
    REQUIRE(rates);
    if (!isfinite(time)) return FAIL(SWE_INVALID, "the time is not finite (%g)", time);
    const size_t fields = stepper->driver.system.fields, cells = stepper->mesh->cell_count;
    if (count != fields * cells)
        return FAIL(SWE_INVALID,
                    "the arrays have a length of %zu, but %zu fields of %zu cells need %zu", count,
                    fields, cells, fields * cells);
    request asked = {.time = time, .values = values};
    asked.rates = rates;
    return swi_stepper_guard(stepper, evaluate, &asked);
}
