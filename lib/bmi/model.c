/* A model's life and its time. */
#include "bmi/model.h"

#include "core/memory.h"

#include <limits.h>
#include <string.h>

swe_status swi_bmi_model(const Bmi *self, bmi_model **model) {
    if (!self) return FAIL(SWE_INVALID, "the Bmi is null");
    if (!self->data) return FAIL(SWE_INVALID, "the model is not initialised");
    *model = self->data;
    return SWE_OK;
}

int swi_bmi_give_text(char *buffer, const char *text) {
    if (!buffer) return FAIL(SWE_INVALID, "the buffer for '%s' is null", text);
    memcpy(buffer, text, strlen(text) + 1);
    return BMI_SUCCESS;
}

static void free_model(bmi_model *model) {
    if (!model) return;
    for (size_t k = 0; k < model->variable_count; k++) free(model->variables[k].lent);
    swi_name_table_free(&model->names);
    free(model->variables);
    free(model->scratch);
    free_owned(&model->links.owned);
    swe_stepper_release(model->stepper);
    free(model);
}

/* Frameworks plan by a time step that is known beforehand, which the solver's own is not. */
static swe_status choose_step(bmi_model *model, const swe_case *settings) {
    static const char *const keys[] = {"run.dt", "output.gauge_every", "output.fields_every"};
    for (size_t k = 0; k < COUNT_OF(keys) && model->step == 0; k++)
        if (swe_case_get(settings, keys[k]))
            TRY(swe_case_get_number(settings, keys[k], &model->step));
    if (model->step == 0) model->step = model->end > 0 ? model->end / 100 : 1;
    return SWE_OK;
}

static swe_status build(bmi_model *model, const swe_case *settings) {
    TRY(swe_case_build(settings, &model->stepper));
    TRY(swe_stepper_prepare(model->stepper));
    TRY(swe_case_get_number(settings, "run.end", &model->end));
    TRY(choose_step(model, settings));
    model->state = swe_stepper_state(model->stepper);
    model->mesh = swe_state_mesh(model->state);
    size_t cells = swe_mesh_cell_count(model->mesh);
    if (cells > INT_MAX / sizeof(double))
        return FAIL(SWE_UNSUPPORTED, "the BMI cannot count the bytes of %zu cells in an int",
                    cells);
    if (has_pixel_grid(model)) cells = pixel_count_of(model->mesh);
    model->scratch = swi_allocate_doubles(cells);
    return model->scratch ? swi_bmi_list_variables(model, settings) : SWE_NO_MEMORY;
}

int swe_bmi_initialize(Bmi *self, const swe_formats *formats, const char *config_file) {
    REQUIRE(self);
    REQUIRE(config_file);
    if (self->data) return FAIL(SWE_INVALID, "the model is already initialised; finalize it first");
    swe_case *settings = NULL;
    ENSURE(swe_case_read(config_file, &settings));
    bmi_model *model = swi_allocate(1, sizeof *model);
    if (model && swe_case_set_formats(settings, formats) == SWE_OK &&
        build(model, settings) == SWE_OK)
        self->data = model;
    else free_model(model);
    swe_case_release(settings);
    return self->data ? BMI_SUCCESS : BMI_FAILURE;
}

static int initialize(Bmi *self, const char *config_file) {
    return swe_bmi_initialize(self, NULL, config_file);
}

static int finalize(Bmi *self) {
    REQUIRE(self);
    free_model(self->data);
    self->data = NULL;
    return BMI_SUCCESS;
}

/* Means from the ledger, so that a model downstream gets exactly the water that left. */
static swe_status measure_outflows(bmi_model *model, double duration) {
    if (duration > 0) model->runoff = 0;
    for (size_t k = 0; k < model->variable_count && duration > 0; k++) {
        bmi_variable *v = &model->variables[k];
        if (v->home != OUTFLOW_VALUE) continue;
        double in = 0, out = 0;
        TRY(swe_stepper_get_account(model->stepper, v->key, &in, &out));
        v->number = (out - in - v->gone) / duration;
        if (!v->is_inlet) model->runoff += out - in - v->gone;
        v->gone = out - in;
    }
    return SWE_OK;
}

static int update_until(Bmi *self, double then) {
    bmi_model *model = NULL;
    ENSURE(swi_bmi_model(self, &model));
    ENSURE(swi_bmi_synchronise(model));
    const double start = swe_state_time(model->state);
    const swe_status status = swe_stepper_advance(model->stepper, then);
    /* After a failure too, the outputs show the last good step. */
    ENSURE(measure_outflows(model, swe_state_time(model->state) - start));
    ENSURE(swi_bmi_refresh(model));
    return OUTCOME(status);
}

/* A step that would pass the end, or miss it by the rounding of a sum, lands on it. */
static bool is_last_step(const bmi_model *model, double now) {
    return now < model->end && now + 1.000001 * model->step >= model->end;
}

static int update(Bmi *self) {
    bmi_model *model = NULL;
    ENSURE(swi_bmi_model(self, &model));
    const double now = swe_state_time(model->state);
    return update_until(self, is_last_step(model, now) ? model->end : now + model->step);
}

static int get_current_time(Bmi *self, double *time) {
    bmi_model *model = NULL;
    ENSURE(swi_bmi_model(self, &model));
    REQUIRE(time);
    *time = swe_state_time(model->state);
    return BMI_SUCCESS;
}

static int get_start_time(Bmi *self, double *time) {
    REQUIRE(self);
    REQUIRE(time);
    *time = 0;
    return BMI_SUCCESS;
}

static int get_end_time(Bmi *self, double *time) {
    bmi_model *model = NULL;
    ENSURE(swi_bmi_model(self, &model));
    REQUIRE(time);
    *time = model->end;
    return BMI_SUCCESS;
}

static int get_time_step(Bmi *self, double *time_step) {
    bmi_model *model = NULL;
    ENSURE(swi_bmi_model(self, &model));
    REQUIRE(time_step);
    const double now = swe_state_time(model->state);
    *time_step = is_last_step(model, now) ? model->end - now : model->step;
    return BMI_SUCCESS;
}

static int get_time_units(Bmi *self, char *units) {
    REQUIRE(self);
    return swi_bmi_give_text(units, "s");
}

Bmi *swe_bmi_register(Bmi *model) {
    if (!model) {
        swi_set_message("%s: 'model' is null", __func__);
        return NULL;
    }
    *model = (Bmi){.initialize = initialize,
                   .update = update,
                   .update_until = update_until,
                   .finalize = finalize,
                   .get_current_time = get_current_time,
                   .get_start_time = get_start_time,
                   .get_end_time = get_end_time,
                   .get_time_units = get_time_units,
                   .get_time_step = get_time_step};
    swi_bmi_register_descriptions(model);
    swi_bmi_register_values(model);
    swi_bmi_register_grids(model);
    return model;
}
