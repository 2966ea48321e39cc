/* A CSV row for each gauge and time, one gauge after another. */
#include "core/fpmode.h"
#include "core/memory.h"
#include "formats/read/rows.h"
#include "formats/view.h"
#include "formats/write/quote.h"

/* The gauge's name stands after the time. */
static const char *const fields[] = {"time",       "depth",      "level",
                                     "velocity_x", "velocity_y", "discharge"};

enum { FIELDS = COUNT_OF(fields) };

static swe_status write_gauge(output_file *file, const swe_stepper *stepper, const char *name) {
    size_t count = 0;
    TRY(swe_stepper_get_gauge(stepper, name, "time", NULL, 0, &count));
    SCRATCH(double, table, FIELDS *count);
    for (size_t k = 0; k < FIELDS; k++)
        TRY(swe_stepper_get_gauge(stepper, name, fields[k], table + k * count, count, &count));
    for (size_t record = 0; record < count; record++) {
        swi_output_number(file, table[record]);
        swi_output_text(file, ",");
        swi_output_csv_text(file, name);
        for (size_t k = 1; k < FIELDS; k++) {
            swi_output_text(file, ",");
            swi_output_number(file, table[k * count + record]);
        }
        swi_output_text(file, "\n");
    }
    return SWE_OK;
}

swe_status swe_stepper_write_gauges(const swe_stepper *stepper, const char *path) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    output_file *file = NULL;
    TRY(swi_output_open_for(team_of(stepper), path, &file));
    swi_output_text(file, GAUGES_HEADER);
    swe_status status = SWE_OK;
    for (size_t k = 0; status == SWE_OK && swe_stepper_gauge_name(stepper, k); k++)
        status = write_gauge(file, stepper, swe_stepper_gauge_name(stepper, k));
    return swi_output_close(file, status);
}
