/* A CSV row for each time, and one gauge or flow after another. */
#include "core/fpmode.h"
#include "core/memory.h"
#include "formats/read/rows.h"
#include "formats/view.h"
#include "formats/write/quote.h"

static swe_status write_rows(output_file *file, const swe_stepper *stepper, const record_kind *kind,
                             const char *name) {
    size_t count = 0;
    TRY(kind->get(stepper, name, "time", NULL, 0, &count));
    SCRATCH(double, table, count * kind->field_count);
    for (size_t k = 0; k < kind->field_count; k++)
        TRY(kind->get(stepper, name, kind->fields[k], table + k * count, count, &count));
    for (size_t record = 0; record < count; record++) {
        swi_output_number(file, table[record]);
        swi_output_text(file, ",");
        swi_output_csv_text(file, name);
        for (size_t k = 1; k < kind->field_count; k++) {
            swi_output_text(file, ",");
            swi_output_number(file, table[k * count + record]);
        }
        swi_output_text(file, "\n");
    }
    return SWE_OK;
}

static swe_status write_table(const swe_stepper *stepper, const record_kind *kind,
                              const char *path) {
    STANDARD_FP_MODE;
    output_file *file = NULL;
    TRY(swi_output_open_for(team_of(stepper), path, &file));
    swi_output_text(file, kind->header);
    swe_status status = SWE_OK;
    for (size_t k = 0; status == SWE_OK && kind->name(stepper, k); k++)
        status = write_rows(file, stepper, kind, kind->name(stepper, k));
    return swi_output_close(file, status);
}

swe_status swe_stepper_write_gauges(const swe_stepper *stepper, const char *path) {
    REQUIRE(stepper);
    REQUIRE(path);
    return write_table(stepper, &swi_gauge_records, path);
}

swe_status swe_stepper_write_flows(const swe_stepper *stepper, const char *path) {
    REQUIRE(stepper);
    REQUIRE(path);
    return write_table(stepper, &swi_flow_records, path);
}
