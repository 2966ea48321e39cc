/* A case's wind, where it is a series. run.c sets one that is a number. */
#include "formats/case/build.h"
#include "formats/read/column.h"
#include "formats/read/times.h"

/* A lone column is taken whatever its heading, but not for the other component's, nor for both. */
static swe_status check_column(const case_entry *own, const char *other_key,
                               const case_entry *other) {
    SCOPED_TABLE(table);
    size_t column = 0, others = 0;
    TRY(swi_table_read(own->path, &swi_time_quantity, &table));
    TRY(swi_column_look_for(&table, swi_named_quantity(own->key), &column));
    TRY(swi_column_look_for(&table, swi_named_quantity(other_key), &others));
    if (column != NO_COLUMN ||
        (others == NO_COLUMN && !(other && same_word(own->path, other->path))))
        return SWE_OK;
    return BAD_HEADER(&table,
                      "there is no '%s' column; give the wind as its two components, towards which "
                      "it blows, in the columns 'wind_x' and 'wind_y'",
                      own->key);
}

swe_status swi_case_set_wind(case_builder *builder) {
    static const char *const keys[] = {"wind_x", "wind_y"};
    const series_rows *rows = &builder->series;
    for (size_t k = 0; k < COUNT_OF(keys); k++) {
        const case_entry *own = swi_case_entry(builder->settings, "physics", keys[k]),
                         *other = swi_case_entry(builder->settings, "physics", keys[1 - k]);
        if (!own || !swi_entry_names_file(own)) continue;
        TRY(for_entry(own, check_column(own, keys[1 - k], other)));
        TRY(swi_case_read_series(builder, own, keys[k]));
        TRY(for_entry(own, swe_stepper_set_parameter_series(builder->stepper, keys[k], rows->times,
                                                            rows->values, rows->count)));
    }
    return SWE_OK;
}
