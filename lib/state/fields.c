/* The state's named fields, to and from the conserved variables. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"
#include "state/state.h"

enum { DEPTH, LEVEL, VELOCITY_X, VELOCITY_Y, DISCHARGE_X, DISCHARGE_Y, SPEED, DISCHARGE, AREA };
static const char *const field_names[] = {"depth",      "level",       "velocity_x",
                                          "velocity_y", "discharge_x", "discharge_y",
                                          "speed",      "discharge",   "area"};

const char *swe_state_field_name(const swe_state *state, size_t index) {
    return state && index <= (dimensions_of(state->mesh) == 1 ? AREA : DISCHARGE)
               ? field_names[index]
               : NULL;
}

static const char *field_name(const void *state, size_t index) {
    return swe_state_field_name(state, index);
}

swe_status swi_state_find_field(const swe_state *state, const char *name, size_t *field) {
    return swi_find_name("state field", name, field_name, state, field);
}

_Static_assert(LEVEL_FIELD == (int)LEVEL && FLAT_FIELDS == (int)AREA, "the fields' order");

static inline double value_over(const swe_mesh *mesh, size_t field, double bed, double h,
                                cell_fields held) {
    const double mass = held.of[MASS];
    double qx = held.of[MOMENTUM_X], qy = held.of[MOMENTUM_Y];
    const plane_xy on_map = vector_on_map(&mesh->frame, qx, qy);
    switch (field) {
    case DEPTH: return h;
    case LEVEL: return bed + h;
    case VELOCITY_X: return h > DRY_DEPTH ? on_map.x / mass : 0;
    case VELOCITY_Y: return h > DRY_DEPTH ? on_map.y / mass : 0;
    case DISCHARGE_X: return on_map.x;
    case DISCHARGE_Y: return on_map.y;
    case SPEED: return h > DRY_DEPTH ? sqrt(qx * qx + qy * qy) / mass : 0;
    case DISCHARGE: return dimensions_of(mesh) == 1 ? held.of[FACE_FLOW] : sqrt(qx * qx + qy * qy);
    default: return mass;
    }
}

double swi_state_field_value(const swe_mesh *mesh, size_t field, size_t cell, cell_fields held) {
    if (field == LEVEL && !mesh->active[cell]) return NAN;
    return value_over(mesh, field, mesh->bed[cell], depth_of_mass(mesh, cell, held.of[MASS]), held);
}

double swi_flat_field_value(const swe_mesh *mesh, size_t field, double bed, cell_fields held) {
    return value_over(mesh, field, bed, held.of[MASS], held);
}

swe_status swe_state_get(const swe_state *state, const char *field, double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(state);
    size_t index = 0;
    TRY(swi_state_find_field(state, field, &index));
    TRY(swi_mesh_check_output(state->mesh, field, values, count));
    for (size_t cell = 0; cell < count; cell++)
        values[host_cell(state->mesh, cell)] =
            swi_state_field_value(state->mesh, index, cell, fields_in_cell(&state->water, cell));
    return SWE_OK;
}

static bool is_wet(const swe_state *state, size_t cell) {
    return depth_of_mass(state->mesh, cell, state->water.of[MASS][cell]) > DRY_DEPTH;
}

/* `moved` adds up the water that is put in, and that taken out. */
static void set_mass(swe_state *state, size_t cell, double mass, running_sum *moved) {
    double *const *of = state->water.of, old = of[MASS][cell];
    if (mass == old) return;
    if (owns(state->mesh, cell))
        sum_add(&moved[mass < old],
                fabs(mass - old) * state->mesh->kind->cell_size(state->mesh, cell));
    bool moves = is_wet(state, cell);
    of[MASS][cell] = mass;
    moves = moves && is_wet(state, cell);
    for (size_t k = MOMENTUM_X; k < WATER_FIELDS && of[k]; k++)
        of[k][cell] = moves ? of[k][cell] / old * mass : 0;
}

static void set_value(swe_state *state, size_t field, size_t cell, double value,
                      running_sum *moved) {
    /* What was read and is written back unchanged must not move by a rounding. */
    const swe_mesh *mesh = state->mesh;
    cell_fields held = fields_in_cell(&state->water, cell);
    if (value == swi_state_field_value(mesh, field, cell, held)) return;
    if (field == LEVEL) value = greater(value - mesh->bed[cell], 0);
    if (field <= LEVEL || field == AREA) {
        set_mass(state, cell, field == AREA ? value : mass_of_depth(mesh, cell, value), moved);
    } else if (is_wet(state, cell)) {
        const double discharge = field >= DISCHARGE_X ? value : value * held.of[MASS];
        plane_xy q = vector_on_map(&mesh->frame, held.of[MOMENTUM_X], held.of[MOMENTUM_Y]);
        *(field == VELOCITY_Y || field == DISCHARGE_Y ? &q.y : &q.x) = discharge;
        q = vector_on_grid(&mesh->frame, q.x, q.y);
        state->water.of[MOMENTUM_X][cell] = q.x;
        state->water.of[MOMENTUM_Y][cell] = q.y;
        if (state->water.of[FACE_FLOW]) state->water.of[FACE_FLOW][cell] = discharge;
    }
}

static swe_status check_writable(const swe_mesh *mesh, size_t field, const double *values,
                                 size_t count) {
    const char *name = field_names[field];
    if (field == SPEED || (field == DISCHARGE && dimensions_of(mesh) == 2))
        return FAIL(SWE_INVALID, "'%s' is a magnitude and is read only; set '%s' and '%s'", name,
                    field_names[field == SPEED ? VELOCITY_X : DISCHARGE_X],
                    field_names[field == SPEED ? VELOCITY_Y : DISCHARGE_Y]);
    TRY(swi_mesh_check_input(mesh, name, values, count,
                             field == DEPTH || field == AREA ? 0 : -INFINITY));
    for (size_t k = 0;
         dimensions_of(mesh) == 1 && (field == VELOCITY_Y || field == DISCHARGE_Y) && k < count;
         k++)
        if (values[k] != 0) return FAIL(SWE_INVALID, "'%s' must be zero in a channel", name);
    return SWE_OK;
}

swe_status swe_state_set(swe_state *state, const char *field, const double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(state);
    if (state->stepping) return FAIL(SWE_BUSY, "the state cannot be set during a step");
    size_t index = 0;
    TRY(swi_state_find_field(state, field, &index));
    TRY(check_writable(state->mesh, index, values, count));
    end_lag(state);
    swe_team *team = state->mesh->team;
    running_sum moved[] = {state->added, state->removed};
    TRY(swi_ordered_sum_begin(team, moved, sizeof moved));
    for (size_t cell = 0; cell < state->mesh->cell_count; cell++)
        if (state->mesh->active[cell])
            set_value(state, index, cell, host_value(state->mesh, values, count, cell), moved);
    const swe_status status = swi_ordered_sum_end(team, moved, sizeof moved);
    state->added = moved[0];
    state->removed = moved[1];
    state->revision++;
    return status;
}

double *swi_copy_host_field(const swe_mesh *mesh, const double *values, size_t count,
                            double unused) {
    double *copy = swi_allocate_doubles(mesh->cell_count);
    for (size_t cell = 0; copy && cell < mesh->cell_count; cell++)
        copy[cell] = mesh->active[cell] ? host_value(mesh, values, count, cell) : unused;
    return copy;
}
