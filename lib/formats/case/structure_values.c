#include "formats/case/structure_values.h"

#include "formats/number.h"
#include "formats/read/materials.h"

#include <swe/structure.h>

#include <math.h>

/* No land lies so high or so low (m), but the usual marks of no data do. */
#define FARTHEST_LEVEL 9000

/* A GIS gives a new vertex a height of zero, which shows where all others lie above this (m). */
#define WELL_ABOVE_ZERO 10

#define FOR_FEET "write the unit after it, as in '%.60s ft' or '%.60s m'"

static swe_status set(const case_structure *s, const case_entry *entry, const char *setting,
                      double value) {
    return for_entry(entry,
                     swe_stepper_set_structure(s->builder->stepper, s->name, setting, value));
}

/* By its name, or by its number in the API. */
static swe_status set_inlet(const case_structure *s, const case_entry *entry) {
    static const char *const names[] = {
        /* in the order of swe_inlet */
        "square-edge", "bevelled",   "groove-headwall",  "groove-projecting",  "metal-headwall",
        "mitred",      "projecting", "flared-wingwalls", "parallel-wingwalls", NULL};
    size_t named = 0;
    double inlet = 0;
    if (is_digit(entry->text[0])) TRY(swi_entry_number(entry, NOT_NEGATIVE, &inlet));
    else {
        TRY(for_entry(entry, swi_find_word("inlet", entry->text, names, &named)));
        inlet = (double)named;
    }
    return set(s, entry, entry->key, inlet);
}

static swe_status set_flap(const case_structure *s, const case_entry *entry) {
    bool has_flap = false;
    double number = 0;
    if (swi_parse_number(entry->text, strlen(entry->text), &number))
        return set(s, entry, entry->key, number);
    TRY(swi_entry_flag(entry, &has_flap));
    return set(s, entry, entry->key, has_flap);
}

static swe_status set_breach_place(const case_structure *s, const case_entry *entry) {
    double place[2];
    TRY(swi_entry_numbers(entry, "x y", place, 2));
    TRY(set(s, entry, "breach_x", place[0]));
    return set(s, entry, "breach_y", place[1]);
}

/* A number with a unit after it, such as "600 mm". */
static bool parse_measure(const char *text, dimension kind, double *value) {
    const size_t length = strcspn(text, " \t");
    unit_scale unit;
    if (!text[length] || !swi_parse_number(text, length, value) ||
        !swi_find_unit(skip_blanks(text + length), kind, &unit))
        return false;
    *value = to_si(*value, unit);
    return true;
}

/* Seconds, a number with a unit such as "2 h", or hours:minutes:seconds. */
static bool parse_span(const char *text, double *seconds) {
    return swi_parse_number(text, strlen(text), seconds) || swi_parse_duration(text, seconds) ||
           parse_measure(text, DURATION, seconds);
}

/* That, or a date on the case's clock. */
static swe_status set_breach_time(const case_structure *s, const case_entry *entry) {
    const case_entry *start = s->builder->start_entry;
    double seconds = 0;
    instant date = {0};
    if (parse_span(entry->text, &seconds)) return set(s, entry, entry->key, seconds);
    if (!parse_plain_date(entry->text, &date))
        return BAD_ENTRY(entry,
                         "'%.60s' is neither a time in seconds, or as in '2 h', nor a date and "
                         "time such as 2024-01-31 23:59:00",
                         entry->text);
    if (!start)
        return BAD_ENTRY(entry, "it is a date, so give that of time zero as 'start' under [run]");
    if (date.zoned != s->builder->start.zoned)
        return BAD_ENTRY(entry, "only one of '%.200s' and '%.200s' has a time zone", entry->text,
                         start->text);
    return set(s, entry, entry->key, seconds_between(s->builder->start, date));
}

/* The metres in a unit of the line's heights, by the rule for rasters; zero if that is in doubt. */
static double height_unit_of(const case_structure *s) {
    const map_crs *own = &s->line->stated;
    if (own->has_heights) return own->has_other_heights ? swi_metres_in(own->height_unit.text) : 1;
    const unstated_heights rule = s->builder->terrain.heights;
    return own->across == OTHER_UNIT ? rule.on_feet : rule.elsewhere;
}

/* Checks the heights of the part of a line that runs from the point `first` to before `end`. */
static swe_status check_heights(const case_entry *entry, const double *line, const double *crests,
                                size_t first, size_t end) {
    double lowest = INFINITY; /* of those that are not zero */
    for (size_t k = first; k < end; k++)
        if (crests[k] != 0) lowest = fmin(lowest, crests[k]);
    for (size_t k = first; k < end; k++) {
        const double x = line[2 * k], y = line[2 * k + 1];
        if (!(fabs(crests[k]) < FARTHEST_LEVEL))
            return BAD_ENTRY(entry, "the line has no height at (%.10g, %.10g)", x, y);
        if (crests[k] != 0 || lowest <= WELL_ABOVE_ZERO) continue;
        if (isinf(lowest))
            return BAD_ENTRY(entry,
                             "the heights of the line from (%.10g, %.10g) are all zero, as in a "
                             "layer that was drawn without them; give a level, or 'terrain'",
                             x, y);
        return BAD_ENTRY(entry,
                         "the line's height at (%.10g, %.10g) is zero, but its others are %.6g m "
                         "or more; give that point its height",
                         x, y, lowest);
    }
    return SWE_OK;
}

/* `unit` is what follows the "z". */
static swe_status set_profile(const case_structure *s, const case_entry *entry, const char *unit) {
    const case_shape *line = s->line;
    if (!line->heights)
        return BAD_ENTRY(entry, "its line has no heights; give a vector file in 3D, or a level");
    const double metres = *unit ? swi_metres_in(unit) : height_unit_of(s);
    if (metres == 0)
        return BAD_ENTRY(entry, "the line's heights could be metres or feet; " FOR_FEET, "z", "z");
    const size_t points = line->count / 2;
    SCRATCH(double, crests, points);
    for (size_t k = 0; k < points; k++) crests[k] = metres * line->heights[k];
    for (size_t first = 0, end = 0; first < points; first = ++end) {
        while (end < points && !isnan(line->numbers[2 * end])) end++;
        TRY(check_heights(entry, line->numbers, crests, first, end));
    }
    return for_entry(entry,
                     swe_stepper_set_crest_profile(s->builder->stepper, s->name, crests, points));
}

/* Slips that a law would take without complaint. */
static swe_status check_plausible(const case_structure *s, const case_entry *entry, double value) {
    const char *key = entry->key, *attribute = swi_entry_attribute(entry);
    const bool is_barrel = is_any(s->type, WORDS("culvert", "pipe"));
    const double largest = is_any(key, WORDS("diameter", "height")) ? 15
                           : is_barrel && same_word(key, "width")   ? 50
                                                                    : INFINITY;
    if (value > largest)
        return BAD_ENTRY(entry,
                         "%.10g m is too large for a %s; if it is in another unit, write that "
                         "after it, as in '%.60s mm'",
                         value, s->type, attribute ? attribute : entry->text);
    if (same_word(key, "manning") && value > 1)
        return BAD_ENTRY(entry, "%.10g is no Manning value; for Strickler's, give its inverse",
                         value);
    if (swi_named_quantity(key)->kind == DISTANCE && value <= -FARTHEST_LEVEL)
        return BAD_ENTRY(entry, "%.10g marks a value that is missing; give the level", value);
    if (attribute && value == 0 &&
        is_any(key,
               WORDS("width", "height", "diameter", "length", "barrels", "manning", "coefficient")))
        return BAD_ENTRY(entry, "it is zero, which a layer often has for no value; give the value, "
                                "or leave it empty for any default");
    return SWE_OK;
}

/* Where the terrain and the layer are both in feet, its attributes may well be too. */
static swe_status check_unit_is_known(const case_structure *s, const case_entry *entry) {
    const char *attribute = swi_entry_attribute(entry);
    const dimension kind = swi_named_quantity(entry->key)->kind;
    if (!attribute || !is_foot(height_unit_of(s))) return SWE_OK;
    if (kind == FLOW)
        return BAD_ENTRY(entry,
                         "its layer is in feet, so write the unit after it, as in '%.60s cfs' or "
                         "'%.60s m3/s'",
                         attribute, attribute);
    if (kind != DISTANCE) return SWE_OK;
    return BAD_ENTRY(entry, "its layer is in feet, so " FOR_FEET, attribute, attribute);
}

static swe_status set_quantity(const case_structure *s, const case_entry *entry) {
    const series_rows *rows = &s->builder->series;
    double value = 0;
    if (parse_measure(entry->text, swi_named_quantity(entry->key)->kind, &value)) {
        TRY(check_plausible(s, entry, value));
        return set(s, entry, entry->key, value);
    }
    if (s->line && same_word(entry->text, "terrain"))
        return BAD_ENTRY(entry, "only a levee's crest can follow the terrain; give the level");
    TRY(swi_case_read_series(s->builder, entry, entry->key));
    if (s->line && !swi_entry_names_file(entry)) {
        TRY(check_unit_is_known(s, entry));
        TRY(check_plausible(s, entry, rows->values[0]));
    }
    return for_entry(entry,
                     swe_stepper_set_structure_series(s->builder->stepper, s->name, entry->key,
                                                      rows->times, rows->values, rows->count));
}

static swe_status set_crest(const case_structure *s, const case_entry *entry) {
    const char *unit = after_prefix(entry->text, "z");
    if (unit && (!*unit || (*unit == ' ' && swi_metres_in(skip_blanks(unit)) > 0)))
        return set_profile(s, entry, skip_blanks(unit));
    const bool is_on_terrain = same_word(entry->text, "terrain") && same_word(s->type, "levee");
    return is_on_terrain ? set(s, entry, "on_terrain", 1) : set_quantity(s, entry);
}

swe_status swi_case_set_structure(const case_structure *s, const case_entry *entry) {
    if (same_word(entry->key, "inlet")) return set_inlet(s, entry);
    if (same_word(entry->key, "flap")) return set_flap(s, entry);
    if (same_word(entry->key, "breach_at")) return set_breach_place(s, entry);
    if (same_word(entry->key, "breach_time")) return set_breach_time(s, entry);
    double seconds = 0;
    if (same_word(entry->key, "breach_duration") && parse_span(entry->text, &seconds))
        return set(s, entry, entry->key, seconds);
    return s->line && same_word(entry->key, "crest") ? set_crest(s, entry) : set_quantity(s, entry);
}
