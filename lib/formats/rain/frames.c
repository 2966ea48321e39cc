/* The intervals of gridded rain, and whether its values can be what they are said to be. */
#include "core/letters.h"
#include "core/maths.h"
#include "core/portable.h"
#include "formats/rain/gridded.h"
#include "formats/read/date.h"

/* Opening looks at the first times, and at as many more that are spread over the rest. */
enum { TIMES_SAMPLED = 32 };

swe_status swi_rain_read_window(const gridded_rain *g, const array_file *file, size_t index,
                                double *values) {
    array_part part = g->window;
    part.first[g->time_axis] = index;
    TRY(swi_array_read(file, &part, values));
    swi_array_unpack(&g->rain, values, g->pixel_count);
    return SWE_OK;
}

/* Times in units above a second are rounded to a second, since they may be in single precision. */
static swe_status read_times(const gridded_rain *g, const array_file *file, const array_info *info,
                             double *times) {
    const array_part all = {info->name, info->rank, {0}, {info->lengths[0], 2}};
    const size_t count = info->lengths[0] * info->rank;
    const double ticks = g->clock.unit > 1 ? 1 : 1000;
    TRY(swi_array_read(file, &all, times));
    swi_array_unpack(info, times, count);
    for (size_t k = 0; k < count; k++) {
        times[k] = round((g->clock.epoch + times[k] * g->clock.unit) * ticks) / ticks;
        if (!(fabs(times[k]) < 3e11))
            return BAD_FILE(g->subject, "value %zu of '%.100s' is missing, or is no date", k + 1,
                            info->name);
    }
    return SWE_OK;
}

/* Leaves `bounds` NULL if the file has none. */
static swe_status read_bounds(const gridded_rain *g, const array_file *file, double **bounds) {
    const char *const names[] = {swi_attribute_text(&g->time, "bounds"), "time_bnds",
                                 "time_bounds"};
    SCOPED_ARRAY_INFO info = {0};
    for (size_t k = 0; k < COUNT_OF(names); k++) {
        if (!swi_name_table_has(&file->variables, names[k])) continue;
        TRY(swi_array_describe(file, names[k], &info));
        if (info.rank != 2 || info.lengths[0] != g->time.lengths[0] || info.lengths[1] != 2)
            return BAD_FILE(g->subject, "'%.100s' does not have two bounds for each time",
                            info.name);
        gridded_rain own = *g; /* xarray may give the bounds a unit of their own */
        if (!swi_clock_set_units(&own.clock, swi_attribute_text(&info, "units")))
            own.clock = g->clock;
        MAKE_ARRAY(*bounds, 2 * info.lengths[0]);
        return read_times(&own, file, &info, *bounds);
    }
    return SWE_OK;
}

static bool says(const array_info *info, const char *word) {
    for (size_t k = 0; k < info->attribute_count; k++)
        if (info->attributes[k].text && !same_word(info->attributes[k].name, "history") &&
            strstr(lowered(info->attributes[k].text).text, word))
            return true;
    return strstr(lowered(info->name).text, word);
}

/* Of the first times: at how many some pixel falls, and at how many of the others one rises. */
typedef struct {
    size_t falls, rises;
    bool starts_dry;
} trend;

static swe_status find_trend(const gridded_rain *g, const array_file *file, trend *found) {
    SCRATCH(double, values, 2 * g->pixel_count);
    const double noise = 1e-4 / g->scale;
    *found = (trend){.starts_dry = true};
    for (size_t k = 0; k < g->time.lengths[0] && k < 2 * TIMES_SAMPLED; k++) {
        double *now = values + k % 2 * g->pixel_count,
               *before = values + (1 - k % 2) * g->pixel_count;
        TRY(swi_rain_read_window(g, file, k, now));
        bool falls = false, rises = false;
        for (size_t pixel = 0; pixel < g->pixel_count; pixel++) {
            falls |= now[pixel] < before[pixel] - noise;
            rises |= now[pixel] > before[pixel] + noise;
        }
        if (k == 0) found->starts_dry = !rises;
        else if (falls) found->falls++;
        else found->rises += rises;
    }
    return SWE_OK;
}

/* "Accumulated" may mean the depth in an interval or a running total, so the values decide. */
static swe_status tell_depths_apart(gridded_rain *g, const array_file *file) {
    const bool is_accumulated = says(&g->rain, "accum");
    if (says(&g->rain, "cumulative") || says(&g->rain, "running total"))
        g->measure = CUMULATIVE_DEPTH;
    if (g->measure == CUMULATIVE_DEPTH || !(is_accumulated || says(&g->rain, "total")))
        return SWE_OK;
    trend t;
    TRY(find_trend(g, file, &t));
    const bool only_grows = is_accumulated && t.falls == 0 && t.rises > 0;
    if (only_grows && t.starts_dry && t.rises > 1) g->measure = CUMULATIVE_DEPTH;
    else if (only_grows || t.rises >= 8 * (t.falls + 1))
        return BAD_FILE(
            g->subject,
            "'%.100s' seldom or never falls, so it may be a running total; give its unit, "
            "which a case does by 'rain_unit': such as 'mm' if each value is the depth "
            "since the time before, or else 'cumulative mm'",
            g->rain.name);
    return SWE_OK;
}

static double weight_over(const gridded_rain *g, double duration) {
    return g->measure < INTERVAL_DEPTH ? g->scale * duration : g->scale;
}

/* Bounds that start where the last did are a forecast's, which accumulates from its start. */
static swe_status frames_from_bounds(gridded_rain *g, const double *bounds) {
    for (size_t k = 0; k < g->time.lengths[0]; k++) {
        const double from = bounds[2 * k], until = bounds[2 * k + 1],
                     last = k ? bounds[2 * k - 1] : from;
        const bool goes_on = from < last && from == bounds[2 * k - 2];
        if (until < greater(from, last) || (from < last && !goes_on))
            return BAD_FILE(g->subject,
                            "the bounds of time %zu overlap those before, or run backwards", k + 1);
        const rain_frame frame = {goes_on ? last : from, until, k, weight_over(g, until - from),
                                  goes_on ? weight_over(g, last - from) : 0};
        if (frame.until > frame.from) APPEND(g->frames, frame);
    }
    return SWE_OK;
}

/* An instantaneous rate holds half-way to the next, for the volume of linear interpolation. */
static swe_status frames_from_times(gridded_rain *g, const double *t) {
    const size_t count = g->time.lengths[0];
    for (size_t k = g->measure == CUMULATIVE_DEPTH; k < count && count > 1; k++) {
        rain_frame frame = {k ? t[k - 1] : 2 * t[0] - t[1], t[k], .index = k};
        if (g->measure == MOMENTARY_RATE) {
            frame.from = k ? (t[k - 1] + t[k]) / 2 : t[k];
            if (k + 1 < count) frame.until = (t[k] + t[k + 1]) / 2;
        }
        frame.weight = weight_over(g, frame.until - frame.from);
        if (g->measure == CUMULATIVE_DEPTH) frame.weight_before = frame.weight;
        APPEND(g->frames, frame);
    }
    return SWE_OK;
}

/* The world's record falls lie below 422 mm times the hours to the power 0.475 (Jennings 1950). A
 * unit that the user gave is doubted less. */
swe_status swi_rain_check_depth(const gridded_rain *g, const rain_frame *frame, double depth) {
    const double duration = frame->until - frame->from;
    if (depth <= (g->is_unit_given ? 10 : 1.5) * 0.422 * swi_power(duration / 3600, 0.475))
        return SWE_OK;
    return BAD_FILE(
        g->subject,
        "in the unit that %s, '%.100s' has %.4g mm in the %.6g minutes up to %s, "
        "far above the world's record; give its true unit, such as mm/h or mm, which a "
        "case does by 'rain_unit', or declare any code for missing data as its _FillValue",
        g->is_unit_given ? "was given" : "it states", g->rain.name, 1000 * depth, duration / 60,
        swi_format_date(swi_real_date(g->clock.kind, frame->until)).text);
}

static swe_status check_sample(const gridded_rain *g, const array_file *file) {
    SCRATCH(double, now, g->pixel_count);
    SCRATCH(double, before, g->pixel_count);
    for (size_t k = 0; k < g->frames.count;
         k += k < TIMES_SAMPLED ? 1 : g->frames.count / TIMES_SAMPLED) {
        const rain_frame *frame = &g->frames.items[k];
        TRY(swi_rain_read_window(g, file, frame->index, now));
        if (frame->weight_before > 0) TRY(swi_rain_read_window(g, file, frame->index - 1, before));
        double most = 0;
        for (size_t pixel = 0; pixel < g->pixel_count; pixel++)
            most = fmax(most,
                        frame->weight * now[pixel] -
                            (frame->weight_before > 0 ? frame->weight_before * before[pixel] : 0));
        TRY(swi_rain_check_depth(g, frame, most));
    }
    return SWE_OK;
}

swe_status swi_rain_find_frames(gridded_rain *g, const array_file *file) {
    const char *units = swi_attribute_text(&g->time, "units"),
               *kind = swi_attribute_text(&g->time, "calendar");
    if (!swi_clock_set_calendar(&g->clock, kind))
        return BAD_FILE(g->subject, "its calendar, '%.60s', is none of the CF conventions", kind);
    if (!swi_clock_set_units(&g->clock, units))
        return BAD_FILE(g->subject,
                        "the unit of its times, '%.100s', is not seconds, minutes, hours or "
                        "days since a date such as 2024-01-31 23:00",
                        units);
    SCRATCH(double, times, g->time.lengths[0]);
    TRY(read_times(g, file, &g->time, times));
    TRY(swi_array_read(file, &(array_part){g->time.name, 1, {0}, {1}}, &g->first_time));
    for (size_t k = 1; k < g->time.lengths[0]; k++)
        if (times[k] <= times[k - 1])
            return BAD_FILE(g->subject,
                            "time %zu is no later than the one before; sort the times, and drop "
                            "any that is repeated",
                            k + 1);
    SCOPED double *bounds = NULL;
    if (g->measure != CUMULATIVE_DEPTH) TRY(read_bounds(g, file, &bounds));
    if (!bounds && !g->is_measure_known) TRY(tell_depths_apart(g, file));
    TRY(bounds ? frames_from_bounds(g, bounds) : frames_from_times(g, times));
    if (g->frames.count > 0) return check_sample(g, file);
    return BAD_FILE(g->subject,
                    "its rain has no duration: it needs two times, or bounds that lie apart");
}
