/* Getting and setting variables. The solver keeps its water in its own order and form, so a lent
 * array is a copy. A second copy shows which of its values the host has since written. */
#include "bmi/model.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

static swe_status fetch_pixels(const bmi_model *model, const char *field, double *values) {
    const raster_shape map = swi_view_map(model->mesh);
    for (size_t row = 0, rows = 0; row < map.rows; row += rows) {
        rows = rows_from(&map, row);
        TRY(swe_stepper_sample_pixels(model->stepper, time_of(model->stepper), field, row, rows,
                                      values + row * map.columns, rows * map.columns));
    }
    return SWE_OK;
}

static swe_status fetch(const bmi_model *model, const bmi_variable *v, double *values) {
    switch (v->home) {
    case WATER_FIELD:
    case THROUGH_FIELD: return swe_state_get(model->state, v->key, values, v->count);
    case BED_FIELD: return swe_mesh_get(model->mesh, v->key, values, v->count);
    case PIXEL_FIELD: return fetch_pixels(model, v->key, values);
    case FORCING_FIELD: return swe_stepper_get_field(model->stepper, v->key, values, v->count);
    case RUNOFF_VALUE: *values = model->runoff / model->area; return SWE_OK;
    case AREA_VALUE: *values = model->area; return SWE_OK;
    default: *values = v->number; return SWE_OK;
    }
}

static bool is_writable(const bmi_variable *v) {
    return is_input(v) || v->home == WATER_FIELD || v->home == AREA_VALUE;
}

static swe_status set_area(bmi_model *model, double area) {
    if (!(isfinite(area) && area > 0))
        return FAIL(SWE_INVALID, "it must be finite and above zero, not %g", area);
    model->area = area;
    return SWE_OK;
}

static swe_status pass_on(bmi_model *model, const bmi_variable *v, const double *values) {
    switch (v->home) {
    case WATER_FIELD: return swe_state_set(model->state, v->key, values, v->count);
    case FORCING_FIELD: return swe_stepper_set_field(model->stepper, v->key, values, v->count);
    case INFLOW_VALUE: return swe_stepper_set_inflow(model->stepper, v->key, *values);
    case BOUNDARY_VALUE:
        return swe_stepper_set_boundary(model->stepper, v->key, v->type, values, 1);
    case AREA_VALUE: return set_area(model, *values);
    default: return FAIL(SWE_INVALID, "it is read only");
    }
}

static void note_as_seen(bmi_variable *v) {
    memcpy(v->lent + v->count, v->lent, v->count * sizeof(double));
}

static swe_status store(bmi_model *model, bmi_variable *v, const double *values) {
    const swe_status status = pass_on(model, v, values);
    if (status != SWE_OK) return FAIL(status, "%s: %s", v->name, swe_error_message());
    if (is_scalar(v)) v->number = *values;
    if (v->lent) note_as_seen(v);
    return SWE_OK;
}

/* By their bits, so that a NaN that was left alone does not count. */
static bool was_written(const bmi_variable *v, size_t first, size_t count) {
    return v->lent && is_writable(v) &&
           memcmp(v->lent + first, v->lent + v->count + first, count * sizeof(double)) != 0;
}

/* Leaves the present values in the scratch array, with the host's writes over them. */
static swe_status draft(bmi_model *model, const bmi_variable *v) {
    TRY(fetch(model, v, model->scratch));
    for (size_t k = 0; v->lent && k < v->count; k++)
        if (was_written(v, k, 1)) model->scratch[k] = v->lent[k];
    return SWE_OK;
}

static bool is_pending(const bmi_variable *v) { return was_written(v, 0, v->count); }

/* A refused write stays in its array, and so is refused again until the host mends it. One to
 * `replaced` is no failure, since the host is about to set that variable. */
static swe_status take_writes(bmi_model *model, const bmi_variable *replaced) {
    for (size_t k = 0; k < model->variable_count; k++) {
        bmi_variable *v = &model->variables[k];
        if (!is_pending(v)) continue;
        TRY(draft(model, v));
        const swe_status status = store(model, v, model->scratch);
        if (v != replaced) TRY(status);
    }
    return SWE_OK;
}

swe_status swi_bmi_refresh(bmi_model *model) {
    for (size_t k = 0; k < model->variable_count; k++) {
        bmi_variable *v = &model->variables[k];
        if (!v->lent || is_pending(v)) continue;
        TRY(fetch(model, v, v->lent));
        note_as_seen(v);
    }
    return SWE_OK;
}

/* Ends a change, which may have been made in part though it failed. */
static swe_status conclude(bmi_model *model, swe_status status) {
    TRY(swi_bmi_refresh(model));
    return status;
}

swe_status swi_bmi_synchronise(bmi_model *model) {
    for (size_t k = 0; k < model->variable_count; k++)
        if (is_pending(&model->variables[k])) return conclude(model, take_writes(model, NULL));
    return SWE_OK;
}

static int get_value(Bmi *self, const char *name, void *dest) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    REQUIRE(dest);
    ENSURE(swi_bmi_synchronise(self->data));
    return OUTCOME(fetch(self->data, v, dest));
}

static int get_value_ptr(Bmi *self, const char *name, void **dest_ptr) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    REQUIRE(dest_ptr);
    /* An array that is already lent is given in any case, so that a bad write can be mended. */
    const swe_status synchronised = swi_bmi_synchronise(self->data);
    if (!v->lent) {
        ENSURE(synchronised);
        v->lent = swi_allocate_doubles(2 * v->count);
        if (!v->lent) return BMI_FAILURE;
        ENSURE(fetch(self->data, v, v->lent));
        note_as_seen(v);
    }
    *dest_ptr = v->lent;
    return BMI_SUCCESS;
}

static int set_value(Bmi *self, const char *name, void *src) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    REQUIRE(src);
    swe_status status = take_writes(self->data, v);
    if (status == SWE_OK) status = store(self->data, v, src);
    return OUTCOME(conclude(self->data, status));
}

static swe_status check_indices(const bmi_variable *v, const int *inds, int count,
                                const void *values) {
    if (count < 0) return FAIL(SWE_INVALID, "%s: the count of indices is %d", v->name, count);
    if (count > 0 && !(inds && values))
        return FAIL(SWE_INVALID, "%s: the %s are null", v->name, inds ? "values" : "indices");
    for (int k = 0; k < count; k++)
        if (inds[k] < 0 || (size_t)inds[k] >= v->count)
            return FAIL(SWE_INVALID, "%s: the index %d is not from 0 to %zu", v->name, inds[k],
                        v->count - 1);
    return SWE_OK;
}

static int get_value_at_indices(Bmi *self, const char *name, void *dest, int *inds, int count) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    ENSURE(check_indices(v, inds, count, dest));
    bmi_model *model = self->data;
    ENSURE(swi_bmi_synchronise(model));
    ENSURE(fetch(model, v, model->scratch));
    for (int k = 0; k < count; k++) ((double *)dest)[k] = model->scratch[inds[k]];
    return BMI_SUCCESS;
}

static swe_status store_some(bmi_model *model, bmi_variable *v, const int *inds, int count,
                             const double *values) {
    TRY(take_writes(model, v));
    TRY(draft(model, v));
    for (int k = 0; k < count; k++) model->scratch[inds[k]] = values[k];
    return store(model, v, model->scratch);
}

static int set_value_at_indices(Bmi *self, const char *name, int *inds, int count, void *src) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    ENSURE(check_indices(v, inds, count, src));
    if (count == 0) return BMI_SUCCESS;
    return OUTCOME(conclude(self->data, store_some(self->data, v, inds, count, src)));
}

void swi_bmi_register_values(Bmi *bmi) {
    bmi->get_value = get_value;
    bmi->get_value_ptr = get_value_ptr;
    bmi->get_value_at_indices = get_value_at_indices;
    bmi->set_value = set_value;
    bmi->set_value_at_indices = set_value_at_indices;
}
