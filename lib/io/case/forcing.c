/* What a case makes follow time: its series, its rain and its inflows. */
#include "core/memory.h"
#include "io/case/build.h"

static swe_status constant_series(const case_entry *entry, const column_quantity *held,
                                  series_rows *rows) {
    double value = 0;
    TRY(swi_entry_number(entry, held->never_negative ? NOT_NEGATIVE : ANY_SIGN, &value));
    TRY(swi_series_rows_allocate(rows, 1));
    rows->values[0] = to_si(value, swi_default_unit(held->kind));
    return SWE_OK;
}

/* Each dated file counts from its own first row, which would put two of them out of step. */
static swe_status put_on_clock(case_builder *builder, const case_entry *entry, series_rows *rows) {
    if (!builder->start_entry) {
        builder->start_entry = entry;
        builder->start = rows->origin;
    }
    const case_entry *start = builder->start_entry;
    if (rows->origin.zoned != builder->start.zoned)
        return BAD_ENTRY(entry, "only one of '%.200s' and '%.200s' has a time zone", entry->text,
                         start->text);
    double delay = seconds_between(builder->start, rows->origin);
    if (delay != 0 && !same_word(start->key, "start"))
        return BAD_ENTRY(entry,
                         "'%.200s' and '%.200s' begin at different dates; give the date of time "
                         "zero as 'start' under [run]",
                         entry->text, start->text);
    for (size_t row = 0; row < rows->count; row++) rows->times[row] += delay;
    return SWE_OK;
}

swe_status swi_case_series(case_builder *builder, const case_entry *entry,
                           const column_quantity *held, series_rows *rows) {
    *rows = (series_rows){0};
    if (!swi_entry_names_file(entry)) return constant_series(entry, held, rows);

    char *path = NULL;
    TRY(swi_entry_path(entry, &path));
    swe_status status = swi_series_rows_read(path, held, rows);
    free(path);
    TRY(for_entry(entry, status));
    return rows->dated ? put_on_clock(builder, entry, rows) : SWE_OK;
}

swe_status swi_case_set_rain(case_builder *builder) {
    const case_entry *rain = swi_case_entry(builder->settings, "physics", "rain");
    if (!rain) return SWE_OK;
    series_rows rows;
    swe_status status = swi_case_series(builder, rain, swi_named_quantity("rain"), &rows);
    if (status == SWE_OK)
        status = for_entry(rain, swe_stepper_set_rain_series(builder->stepper, rows.times,
                                                             rows.values, rows.count));
    swi_series_rows_release(&rows);
    return status;
}

static swe_status add_inflow(case_builder *builder, const case_region *region,
                             const case_entry *inflow) {
    const char *name = region->section->name;
    TRY(for_entry(
        inflow, swe_stepper_add_inflow(builder->stepper, name, region->cells, region->cell_count)));
    series_rows rows;
    swe_status status = swi_case_series(builder, inflow, swi_named_quantity("inflow"), &rows);
    if (status == SWE_OK)
        status = for_entry(inflow, swe_stepper_set_inflow_series(builder->stepper, name, rows.times,
                                                                 rows.values, rows.count));
    swi_series_rows_release(&rows);
    return status;
}

swe_status swi_case_add_inflows(case_builder *builder) {
    for (size_t r = 0; r < builder->region_count; r++) {
        const case_entry *inflow = swi_section_entry(builder->regions[r].section, "inflow");
        if (inflow) TRY(add_inflow(builder, &builder->regions[r], inflow));
    }
    return SWE_OK;
}
