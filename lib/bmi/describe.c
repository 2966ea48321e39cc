/* What a model says of itself and its variables. */
#include "bmi/model.h"

static int get_component_name(Bmi *self, char *name) {
    REQUIRE(self);
    return swi_bmi_give_text(name, "libswe");
}

static int count_items(const Bmi *self, bool inputs, int *count) {
    bmi_model *model = NULL;
    ENSURE(swi_bmi_model(self, &model));
    REQUIRE(count);
    *count = 0;
    for (size_t k = 0; k < model->variable_count; k++)
        *count += is_input(&model->variables[k]) == inputs;
    return BMI_SUCCESS;
}

static int name_items(const Bmi *self, bool inputs, char **names) {
    bmi_model *model = NULL;
    ENSURE(swi_bmi_model(self, &model));
    REQUIRE(names);
    for (size_t k = 0; k < model->variable_count; k++)
        if (is_input(&model->variables[k]) == inputs)
            TRY(swi_bmi_give_text(*names++, model->variables[k].name));
    return BMI_SUCCESS;
}

static int get_input_item_count(Bmi *self, int *count) { return count_items(self, true, count); }
static int get_output_item_count(Bmi *self, int *count) { return count_items(self, false, count); }
static int get_input_var_names(Bmi *self, char **names) { return name_items(self, true, names); }
static int get_output_var_names(Bmi *self, char **names) { return name_items(self, false, names); }

static int get_var_grid(Bmi *self, const char *name, int *grid) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    REQUIRE(grid);
    *grid = is_scalar(v) ? SCALAR_GRID : v->home == PIXEL_FIELD ? PIXEL_GRID : MESH_GRID;
    return BMI_SUCCESS;
}

static int get_var_type(Bmi *self, const char *name, char *type) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    return swi_bmi_give_text(type, "double");
}

static int get_var_units(Bmi *self, const char *name, char *units) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    return swi_bmi_give_text(units, v->unit);
}

static int get_var_itemsize(Bmi *self, const char *name, int *size) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    REQUIRE(size);
    *size = (int)sizeof(double);
    return BMI_SUCCESS;
}

static int get_var_nbytes(Bmi *self, const char *name, int *nbytes) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    REQUIRE(nbytes);
    *nbytes = (int)(v->count * sizeof(double));
    return BMI_SUCCESS;
}

static int get_var_location(Bmi *self, const char *name, char *location) {
    bmi_variable *v = NULL;
    ENSURE(swi_bmi_find_variable(self, name, &v));
    const bool on_faces =
        !is_scalar(v) && mesh_is(((const bmi_model *)self->data)->mesh, "polygons");
    return swi_bmi_give_text(location, on_faces ? "face" : "node");
}

void swi_bmi_register_descriptions(Bmi *bmi) {
    bmi->get_component_name = get_component_name;
    bmi->get_input_item_count = get_input_item_count;
    bmi->get_output_item_count = get_output_item_count;
    bmi->get_input_var_names = get_input_var_names;
    bmi->get_output_var_names = get_output_var_names;
    bmi->get_var_grid = get_var_grid;
    bmi->get_var_type = get_var_type;
    bmi->get_var_units = get_var_units;
    bmi->get_var_itemsize = get_var_itemsize;
    bmi->get_var_nbytes = get_var_nbytes;
    bmi->get_var_location = get_var_location;
}
