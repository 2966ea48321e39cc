/* What varies with time in a case: its series, its rain and its inflows. */
#include "core/file.h"
#include "formats/case/build.h"
#include "formats/case/shapes.h"
#include "formats/rain/gridded.h"

static swe_status constant_series(const case_entry *entry, const column_quantity *held,
                                  series_rows *rows) {
    double value = 0;
    TRY(swi_entry_number(entry, held->never_negative ? NOT_NEGATIVE : ANY_SIGN, &value));
    TRY(swi_series_rows_allocate(rows, 1));
    rows->values[0] = to_si(value, swi_default_unit(held->kind));
    return SWE_OK;
}

/* By its name, or else by the first bytes of NetCDF's classic format or of HDF5. */
static bool is_gridded(const case_entry *entry) {
    if (!same_word(entry->key, "rain") || !swi_entry_names_file(entry)) return false;
    if (is_any(extension_of(entry->path), WORDS(".nc", ".nc4", ".cdf", ".netcdf"))) return true;
    char start[4] = "";
    SCOPED_FILE *file = swi_file_facts(entry->path).kind == ORDINARY_FILE
                            ? swi_file_open(entry->path, TO_READ)
                            : NULL;
    return file && fread(start, 1, sizeof start, file) == sizeof start &&
           ((memcmp(start, "CDF", 3) == 0 && start[3] < '\t') || memcmp(start + 1, "HDF", 3) == 0);
}

/* Each dated file counts from its own first row, which would put two of them out of step. */
static swe_status put_on_clock(case_builder *builder, const case_entry *entry, series_rows *rows) {
    if (!builder->start_entry) {
        builder->start_entry = entry;
        builder->start = rows->origin;
    }
    const case_entry *start = builder->start_entry;
    if (rows->origin.zoned != builder->start.zoned && !is_gridded(start))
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

/* A series is held beyond its rows, so one that misses the run would act as a constant. */
static swe_status check_meets_run(const char *path, const series_rows *rows, double end) {
    const double first = rows->times[0], last = rows->times[rows->count - 1];
    const bool is_late = first > end || (first == end && end > 0);
    const bool is_early = last < 0 || (last == 0 && first < 0 && end > 0);
    if (rows->dated && (is_late || is_early))
        return BAD_LINE(path, is_late ? rows->first_line : rows->last_line,
                        "the series %s, so it misses the whole run; check its dates, and 'start' "
                        "and 'end' under [run]",
                        is_late ? "begins only after the run's end" : "ends before the run starts");
    const double three_years = 1e8;
    if (!is_late || first < three_years) return SWE_OK;
    return BAD_LINE(path, rows->first_line,
                    "the series begins at %.10g s, so it misses the whole run; count its times "
                    "from the start of the run, or write them as dates",
                    first);
}

/* It is ambiguous whether rain goes on beyond the rows or stops, so they must cover the run. Only a
 * forecast with dates may begin late, where the last one left off. */
static swe_status check_rain_is_known(const char *path, const series_rows *rows, double end) {
    const size_t last = rows->count - 1;
    if (rows->values[last] > 0 && rows->times[last] < end * (1 - 1e-6))
        return BAD_LINE(path, rows->last_line,
                        "the table ends at %.10g s while it still rains, but the run goes on to "
                        "%.10g s; add a row with the same time and no rain to stop it, or one at "
                        "the run's end to keep it on",
                        rows->times[last], end);
    if (rows->dated || rows->values[0] == 0 || rows->times[0] <= 0) return SWE_OK;
    return BAD_LINE(path, rows->first_line,
                    "the table begins at %.10g s when it already rains; add a row above with the "
                    "same time and no rain to start it then, or one at time zero",
                    rows->times[0]);
}

static swe_status find_end(const case_builder *builder, double *end) {
    return swi_entry_number(swi_case_entry(builder->settings, "run", "end"), NOT_NEGATIVE, end);
}

swe_status swi_case_place_series(case_builder *builder, const case_entry *entry,
                                 series_rows *rows) {
    if (rows->dated) TRY(put_on_clock(builder, entry, rows));
    double end = 0;
    TRY(find_end(builder, &end));
    return for_entry(entry, check_meets_run(entry->path, rows, end));
}

swe_status swi_case_read_series(case_builder *builder, const case_entry *entry,
                                const char *quantity) {
    const column_quantity *held = swi_named_quantity(quantity);
    if (!held) return BAD_ENTRY(entry, "the unit of '%s' is not known", quantity);
    const char *path = entry->path;
    series_rows *rows = &builder->series;
    swi_series_rows_release(rows);
    *rows = (series_rows){0};
    if (!swi_entry_names_file(entry)) return constant_series(entry, held, rows);
    const bool has_start = swi_case_entry(builder->settings, "run", "start");
    TRY(for_entry(entry, swi_series_rows_read(path, held, has_start, rows)));
    TRY(swi_case_place_series(builder, entry, rows));
    double end = 0;
    TRY(find_end(builder, &end));
    return held->kind == RAIN_RATE ? for_entry(entry, check_rain_is_known(path, rows, end))
                                   : SWE_OK;
}

/* NetCDF's times are in UTC, and so are a case's dates that have no zone. */
static swe_status set_gridded_rain(case_builder *builder, const case_entry *rain) {
    double end = 0, date = 0;
    TRY(find_end(builder, &end));
    const bool has_start = swi_case_entry(builder->settings, "run", "start");
    if (has_start)
        TRY(swe_stepper_set_option(builder->stepper, "start_date",
                                   seconds_between((instant){0}, builder->start)));
    TRY(for_entry(rain, swi_stepper_set_rain_file(builder->stepper, builder->settings->formats,
                                                  rain->path,
                                                  section_text(rain->section, "rain_variable"),
                                                  section_text(rain->section, "rain_unit"), end)));
    TRY(swe_stepper_get_option(builder->stepper, "start_date", &date));
    if (!has_start)
        TRY(put_on_clock(builder, rain, &(series_rows){.origin = {date, 0, builder->start.zoned}}));
    return swi_case_check_runoff(builder, rain);
}

/* Everywhere, if the region is NULL. Keeps the first key by which it ever rains. */
static swe_status set_rain_series(case_builder *builder, const case_entry *rain,
                                  const case_region *region, const case_entry **wet) {
    if (is_gridded(rain))
        return BAD_ENTRY(rain, "gridded rain covers the whole model; give it under [physics]");
    const series_rows *rows = &builder->series;
    TRY(swi_case_read_series(builder, rain, "rain"));
    for (size_t row = 0; row < rows->count && !*wet; row++)
        if (rows->values[row] > 0) *wet = rain;
    if (!region)
        return for_entry(rain, swe_stepper_set_rain_series(builder->stepper, rows->times,
                                                           rows->values, rows->count));
    return for_entry(rain, swe_stepper_set_region_rain(builder->stepper, region->section->name,
                                                       region->cells, region->cell_count,
                                                       rows->times, rows->values, rows->count));
}

swe_status swi_case_set_rain(case_builder *builder) {
    const case_entry *rain = swi_case_entry(builder->settings, "physics", "rain"), *wet = NULL;
    const case_entry *stray = swi_case_entry(builder->settings, "physics", "rain_unit");
    if (!stray) stray = swi_case_entry(builder->settings, "physics", "rain_variable");
    if (rain && is_gridded(rain)) TRY(set_gridded_rain(builder, rain));
    else if (stray)
        return BAD_ENTRY(stray, "it is for 'rain' in a NetCDF file. A number is in mm/h, and a "
                                "table has its unit in its heading");
    else if (rain) TRY(set_rain_series(builder, rain, NULL, &wet));
    for (size_t r = 0; r < builder->region_count; r++) {
        const case_region *region = &builder->regions[r];
        rain = swi_section_entry(region->section, "rain");
        if (rain && !region->is_empty) TRY(set_rain_series(builder, rain, region, &wet));
    }
    return wet ? swi_case_check_runoff(builder, wet) : SWE_OK;
}

static swe_status add_inflow(case_builder *builder, const case_region *region,
                             const case_entry *inflow) {
    const char *name = region->section->name;
    TRY(for_entry(
        inflow, swe_stepper_add_inflow(builder->stepper, name, region->cells, region->cell_count)));
    const series_rows *rows = &builder->series;
    TRY(swi_case_read_series(builder, inflow, "inflow"));
    return for_entry(inflow, swe_stepper_set_inflow_series(builder->stepper, name, rows->times,
                                                           rows->values, rows->count));
}

swe_status swi_case_add_inflows(case_builder *builder) {
    for (size_t r = 0; r < builder->region_count; r++) {
        const case_entry *inflow = swi_section_entry(builder->regions[r].section, "inflow");
        if (inflow) TRY(add_inflow(builder, &builder->regions[r], inflow));
    }
    return SWE_OK;
}
