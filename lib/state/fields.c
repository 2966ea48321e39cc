/* The state's named fields, to and from the conserved variables. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/names.h"
#include "state/state.h"

enum { DEPTH, LEVEL, VELOCITY_X, VELOCITY_Y, DISCHARGE_X, DISCHARGE_Y, SPEED, DISCHARGE };
static const char *const field_names[] = {"depth",      "level",       "velocity_x",
                                          "velocity_y", "discharge_x", "discharge_y",
                                          "speed",      "discharge",   NULL};

const char *swe_state_field_name(const swe_state *state, size_t index) {
    return state ? swi_name_in_array(field_names, index) : NULL;
}

swe_status swi_state_find_field(const swe_state *state, const char *name, size_t *field) {
    (void)state;
    return swi_find_name("state field", name, swi_name_in_array, field_names, field);
}

static double velocity(double discharge, double depth) {
    return depth > DRY_DEPTH ? discharge / depth : 0;
}

double swi_state_field_value(const swe_mesh *mesh, size_t field, size_t cell, cell_water held) {
    double h = held.of[MASS], qx = held.of[MOMENTUM_X], qy = held.of[MOMENTUM_Y];
    switch (field) {
    case DEPTH: return h;
    case LEVEL: return mesh->active[cell] ? mesh->bed[cell] + h : NAN;
    case VELOCITY_X: return velocity(qx, h);
    case VELOCITY_Y: return velocity(qy, h);
    case DISCHARGE_X: return qx;
    case DISCHARGE_Y: return qy;
    case SPEED: return velocity(sqrt(qx * qx + qy * qy), h);
    default: return sqrt(qx * qx + qy * qy);
    }
}

swe_status swe_state_get(const swe_state *state, const char *field, double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(state);
    size_t index = 0;
    TRY(swi_state_find_field(state, field, &index));
    TRY(swi_mesh_check_output(state->mesh, field, values, count));
    for (size_t cell = 0; cell < count; cell++)
        values[cell] =
            swi_state_field_value(state->mesh, index, cell, water_in_cell(&state->water, cell));
    return SWE_OK;
}

static void set_depth(swe_state *state, size_t cell, double depth) {
    double *const *of = state->water.of, old = of[MASS][cell];
    if (depth == old) return;
    sum_add(depth > old ? &state->added : &state->removed,
            fabs(depth - old) * state->mesh->kind->cell_size(state->mesh, cell));
    of[MASS][cell] = depth;
    for (int k = MOMENTUM_X; k <= MOMENTUM_Y; k++)
        of[k][cell] = depth > DRY_DEPTH ? velocity(of[k][cell], old) * depth : 0;
}

static void set_value(swe_state *state, size_t field, size_t cell, double value) {
    /* What was read and is written back unchanged must not move by a rounding. */
    cell_water held = water_in_cell(&state->water, cell);
    if (value == swi_state_field_value(state->mesh, field, cell, held)) return;
    if (field == DEPTH) set_depth(state, cell, value);
    else if (field == LEVEL) set_depth(state, cell, greater(value - state->mesh->bed[cell], 0));
    else if (held.of[MASS] > DRY_DEPTH) {
        int component = field == VELOCITY_X || field == DISCHARGE_X ? MOMENTUM_X : MOMENTUM_Y;
        state->water.of[component][cell] = field >= DISCHARGE_X ? value : value * held.of[MASS];
    }
}

swe_status swe_state_set(swe_state *state, const char *field, const double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(state);
    if (state->stepping) return FAIL(SWE_BUSY, "the state cannot be set during a step");
    size_t index = 0;
    TRY(swi_state_find_field(state, field, &index));
    if (index >= SPEED)
        return FAIL(SWE_INVALID, "'%s' is a magnitude and is read only; set '%s' and '%s'", field,
                    field_names[index == SPEED ? VELOCITY_X : DISCHARGE_X],
                    field_names[index == SPEED ? VELOCITY_Y : DISCHARGE_Y]);
    TRY(swi_mesh_check_input(state->mesh, field, values, count, index == DEPTH ? 0 : -INFINITY));
    for (size_t cell = 0; cell < state->mesh->cell_count; cell++)
        if (state->mesh->active[cell]) set_value(state, index, cell, values[count == 1 ? 0 : cell]);
    state->revision++;
    return SWE_OK;
}
