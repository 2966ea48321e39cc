/* Which variable of a file is the rain, and what its values measure. */
#include "core/letters.h"
#include "core/limits.h"
#include "formats/rain/gridded.h"
#include "formats/read/unit.h"

#include <stdio.h>

/* Lower case, without marks, powers of −1 or the signs of powers: "kg m**-2 s**-1" is "kgm2s". */
static short_word squeezed(const char *text) {
    static const char *const marks[] = {"per", "⁻¹", "⁻", "·", " ", "_", "-",
                                        "/",   "^",  ".", "*", "(", ")"};
    short_word word = {""};
    for (size_t length = 0; *text && length + 1 < sizeof word.text;) {
        const char *rest = after_prefix(text, "-1"), *squared = after_prefix(text, "²");
        if (rest && is_digit(*rest)) rest = NULL;
        if (*text == '.' && is_digit(text[1])) word.text[length++] = *text++;
        for (size_t k = 0; k < COUNT_OF(marks) && !rest; k++) rest = after_prefix(text, marks[k]);
        if (!rest && length + 1 < sizeof word.text)
            word.text[length++] = (char)(squared ? '2' : to_lower(*text));
        text = rest ? rest : squared ? squared : text + 1;
    }
    return word;
}

/* What follows the unit of depth: nothing, "h", or "5min". */
static bool read_period(const char *text, double depth, double *scale, rain_measure *measure) {
    double count = 0;
    for (; is_digit(*text); text++) count = 10 * count + (*text - '0');
    unit_scale period;
    if (swi_find_unit(text, DURATION, &period)) {
        *scale = depth / to_si(count > 0 ? count : 1, period);
        *measure = count > 1 ? MEAN_RATE : MOMENTARY_RATE;
        return true;
    }
    *scale = depth;
    *measure = same_word(text, "cumulative") ? CUMULATIVE_DEPTH : INTERVAL_DEPTH;
    return count == 0 && is_any(text, WORDS("", "cumulative", "ofwaterequivalent", "timestep"));
}

static bool read_unit(const char *unit, double *scale, rain_measure *measure) {
    const short_word word = squeezed(unit);
    const char *after = after_prefix(word.text, "cumulative"), *text = after ? after : word.text;
    for (size_t length = strlen(text); length > 0; length--) {
        const short_word depth = lower_word(text, length);
        unit_scale known = {1, 1000};
        if (!swi_find_unit(depth.text, RAIN_DEPTH, &known) &&
            !is_any(depth.text, WORDS("millimetre", "millimetres", "millimeter", "millimeters")) &&
            !(is_any(depth.text, WORDS("metre", "metres", "meter", "meters")) &&
              (known.per = 1) > 0))
            continue;
        if (!read_period(text + length, to_si(1, known), scale, measure)) continue;
        if (strstr(word.text, "cumulative") && *measure < INTERVAL_DEPTH) return false;
        if (strstr(word.text, "cumulative")) *measure = CUMULATIVE_DEPTH;
        return true;
    }
    return false;
}

static const char *stated_unit(const array_info *info) {
    const char *units = swi_attribute_text(info, "units");
    return *units ? units : swi_attribute_text(info, "unit");
}

static bool is_called(const array_info *info, const char *const *words) {
    const char *const texts[] = {info->name, swi_attribute_text(info, "standard_name"),
                                 swi_attribute_text(info, "long_name")};
    for (; *words; words++)
        for (size_t k = 0; k < COUNT_OF(texts); k++)
            if (strstr(lowered(texts[k]).text, *words)) return true;
    return false;
}

static bool looks_like_rain(const array_info *info) {
    return read_unit(stated_unit(info), &(double){0}, &(rain_measure){0}) &&
           (is_called(info, WORDS("rain", "precip", "prcp", "apcp")) ||
            is_any(info->name, WORDS("tp", "pr", "rr")));
}

static swe_status choose_variable(gridded_rain *g, const array_file *file) {
    char listed[300] = "";
    const char *any = NULL, *likely = NULL;
    size_t grids = 0, rains = 0;
    for (size_t k = 0; k < file->variables.count; k++) {
        const char *name = file->variables.names[k];
        TRY(swi_array_describe(file, name, &g->rain));
        if (g->rain.rank < 3 || strstr(name, "bnds") || strstr(name, "bounds")) continue;
        const size_t used = strlen(listed);
        (void)snprintf(listed + used, sizeof listed - used, "%s%s", grids++ ? ", " : "", name);
        any = name;
        if (looks_like_rain(&g->rain) && rains++ == 0) likely = name;
    }
    if (grids == 1 || rains == 1)
        return swi_array_describe(file, grids == 1 ? any : likely, &g->rain);
    if (grids == 0)
        return BAD_FILE(g->subject, "it has no variable with a time and two dimensions of space");
    return BAD_FILE(g->subject,
                    "name the rain's variable, which a case does by 'rain_variable'. It has: %s",
                    listed);
}

/* A forecast has its reference times too, and those along a dimension of one are no series. */
static swe_status find_axes(gridded_rain *g, const array_file *file) {
    const array_info *rain = &g->rain;
    SCOPED_ARRAY_INFO info = {0};
    int best = 0;
    for (size_t k = 0; k < file->variables.count; k++) {
        TRY(swi_array_describe(file, file->variables.names[k], &info));
        if (info.rank != 1 || !strstr(lowered(swi_attribute_text(&info, "units")).text, " since "))
            continue;
        for (size_t axis = 0; axis < rain->rank; axis++) {
            const int merit = 1 + 4 * (info.lengths[0] > 1) +
                              2 * !is_called(&info, WORDS("reference", "reftime")) +
                              (strcmp(info.name, info.dimensions[0]) == 0);
            if (strcmp(info.dimensions[0], rain->dimensions[axis]) != 0 || merit <= best) continue;
            best = merit;
            g->time_axis = axis;
            TRY(swi_array_describe(file, info.name, &g->time));
        }
    }
    if (best == 0)
        return BAD_FILE(g->subject,
                        "'%.100s' has no times: none of its dimensions has a variable "
                        "with a unit such as 'hours since 2024-01-31'",
                        rain->name);
    if (g->time.lengths[0] > MOST_RAIN_TIMES)
        return BAD_FILE(g->subject, "it has %zu times, but the limit is %d", g->time.lengths[0],
                        MOST_RAIN_TIMES);
    size_t spare = rain->rank - 3, found = 0;
    for (size_t axis = 0; axis < rain->rank; axis++) {
        if (rain->lengths[axis] == 0) return BAD_FILE(g->subject, "'%.100s' is empty", rain->name);
        if (axis == g->time_axis) continue;
        if (spare > 0 && rain->lengths[axis] == 1) spare--;
        else if (found < 2) g->axes[found++] = axis;
    }
    if (spare == 0) return SWE_OK;
    return BAD_FILE(g->subject,
                    "'%.100s' has a fourth dimension, such as an ensemble's; save one member of it",
                    rain->name);
}

swe_status swi_rain_find_variable(gridded_rain *g, const array_file *file, const char *name,
                                  const char *unit) {
    if (name) TRY(swi_name_table_find(&file->variables, "variable", name, &(size_t){0}));
    TRY(name ? swi_array_describe(file, name, &g->rain) : choose_variable(g, file));
    const array_info *rain = &g->rain;
    if (rain->rank < 3 || rain->rank > MOST_RANK)
        return BAD_FILE(g->subject,
                        "'%.100s' has %zu dimensions, but rain has a time and two of space",
                        rain->name, rain->rank);
    TRY(find_axes(g, file));
    g->is_unit_given = unit != NULL;
    if (!unit) unit = stated_unit(rain);
    if (!read_unit(unit, &g->scale, &g->measure))
        return BAD_FILE(
            g->subject,
            "the unit of '%.100s' is %s'%.60s', which is none of rain; give one such as "
            "mm/h, mm or 'cumulative mm', which a case does by 'rain_unit'",
            rain->name, g->is_unit_given ? "given as " : "", unit);
    const short_word methods = squeezed(swi_attribute_text(rain, "cell_methods"));
    if (g->measure == MOMENTARY_RATE &&
        (strstr(methods.text, "time:mean") || strstr(methods.text, "time:sum")))
        g->measure = MEAN_RATE;
    g->is_measure_known =
        g->is_unit_given || g->measure != INTERVAL_DEPTH || strstr(methods.text, "interval:");
    return SWE_OK;
}
