/* Prints every name that the library lists, and each key of a case file, for ./run abi. */
#include "formats/case/settings.h"

#include <swe/swe.h>

#include <stdio.h>

/* `name` is an expression in `index`. */
#define LIST(title, owner, name)                                                                   \
    for (size_t index = 0; (name); index++) printf("%s %s %s\n", (title), (owner), (name))

static swe_status list_on(swe_mesh *mesh) {
    const char *kind = swe_mesh_kind(mesh);
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    const swe_status failed = swe_state_create(mesh, &state) ||
                              swe_scheme_create("default", &scheme) ||
                              swe_stepper_create(scheme, state, &stepper) ||
                              swe_stepper_set_option(stepper, "peak_flow", 1);
    LIST("mesh-field", kind, swe_mesh_field_name(mesh, index));
    LIST("mesh-property", kind, swe_mesh_property_name(mesh, index));
    LIST("state-field", kind, swe_state_field_name(state, index));
    LIST("account", kind, swe_stepper_account_name(stepper, index));
    LIST("stepper", "field", swe_stepper_field_name(stepper, index));
    LIST("stepper", "option", swe_stepper_option_name(stepper, index));
    LIST("stepper", "total", swe_stepper_total_name(stepper, index));
    swe_stepper_release(stepper);
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    return failed;
}

int main(void) {
    const char *owner = NULL;
    for (size_t k = 0; (owner = swe_catalogue_kind(k)); k++)
        LIST("method", owner, swe_catalogue_name(owner, index));
    for (size_t k = 0; (owner = swe_structure_type_name(k)); k++)
        LIST("structure", owner, swe_structure_setting_name(owner, index));
    for (const section_rule *rule = swi_case_rules; rule->kind; rule++)
        LIST("key", rule->kind, rule->keys[index].name);
    LIST("scheme", "parameter", swe_scheme_parameter_name(index));
    LIST("boundary", "type", swe_boundary_type_name(index));
    LIST("exact", "macdonald", swe_exact_macdonald_name(index));

    const double ends[] = {0, 1};
    swe_mesh *mesh = NULL;
    return swe_mesh_create_raster(2, 1, 1, 1, 0, 0, ends, NULL, 2, &mesh) || list_on(mesh) ||
           swe_mesh_create_polar(0, 0, 1, 2, 2, 8, &mesh) || list_on(mesh) ||
           swe_mesh_create_channel(ends, ends, NULL, NULL, 2, NULL, 4, &mesh) || list_on(mesh);
}
