/* A run's totals, ledger and structures as JSON. */
#include "core/fpmode.h"
#include "formats/view.h"
#include "formats/write/quote.h"

#include <math.h>

static void write_member(output_file *file, const char *before, const char *key) {
    swi_output_text(file, before);
    swi_output_json_text(file, key);
    swi_output_text(file, ": ");
}

static void write_number(output_file *file, const char *before, const char *key, double value) {
    write_member(file, before, key);
    if (isfinite(value)) swi_output_number(file, value);
    else swi_output_text(file, "null");
}

static swe_status write_totals(output_file *file, const swe_stepper *stepper) {
    for (size_t k = 0; swe_stepper_total_name(stepper, k); k++) {
        const char *name = swe_stepper_total_name(stepper, k);
        double value = 0;
        TRY(swe_stepper_get_total(stepper, name, &value));
        write_number(file, ",\n  ", name, value);
    }
    return SWE_OK;
}

static swe_status write_accounts(output_file *file, const swe_stepper *stepper) {
    swi_output_text(file, ",\n  \"accounts\": {");
    for (size_t k = 0; swe_stepper_account_name(stepper, k); k++) {
        const char *name = swe_stepper_account_name(stepper, k);
        double in = 0, out = 0;
        TRY(swe_stepper_get_account(stepper, name, &in, &out));
        write_member(file, k ? ",\n    " : "\n    ", name);
        write_number(file, "{", "in", in);
        write_number(file, ", ", "out", out);
        swi_output_text(file, "}");
    }
    swi_output_text(file, "\n  }");
    return SWE_OK;
}

static swe_status write_structure(output_file *file, const swe_stepper *stepper, const char *name) {
    const bool is_1d = mesh_is(mesh_of(stepper), "channel");
    double x = 0, y = 0, flow = 0;
    TRY(swe_stepper_get_structure(stepper, name, "x", &x));
    TRY(swe_stepper_get_structure(stepper, name, "y", &y));
    TRY(swe_stepper_get_structure(stepper, name, "flow", &flow));
    write_member(file, "{", is_1d ? "reach" : "type");
    swi_output_json_text(file, is_1d ? swe_mesh_reach_name(mesh_of(stepper), (size_t)y)
                                     : swe_stepper_structure_type(stepper, name));
    write_number(file, ", ", "x", x);
    if (!is_1d) write_number(file, ", ", "y", y);
    write_number(file, ", ", "discharge", flow);
    const breach gap = breach_of(stepper, name);
    if (!isnan(gap.x)) write_number(file, ", ", "breach_start", gap.start);
    swi_output_text(file, "}");
    return SWE_OK;
}

static swe_status write_structures(output_file *file, const swe_stepper *stepper) {
    swi_output_text(file, ",\n  \"structures\": {");
    for (size_t k = 0; swe_stepper_structure_name(stepper, k); k++) {
        const char *name = swe_stepper_structure_name(stepper, k);
        write_member(file, k ? ",\n    " : "\n    ", name);
        TRY(write_structure(file, stepper, name));
    }
    swi_output_text(file, "\n  }");
    return SWE_OK;
}

swe_status swe_stepper_write_summary(const swe_stepper *stepper, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    output_file *file = NULL;
    TRY(swi_output_open_for(team_of(stepper), path, &file));
    write_member(file, "{\n  ", "version");
    swi_output_json_text(file, swe_library_version());
    swe_status status = write_totals(file, stepper);
    if (status == SWE_OK) status = write_accounts(file, stepper);
    if (status == SWE_OK && swe_stepper_structure_name(stepper, 0))
        status = write_structures(file, stepper);
    swi_output_text(file, "\n}\n");
    return swi_output_close(file, status);
}
