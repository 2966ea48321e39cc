#include "formats/read/unit.h"

#include "core/letters.h"
#include "core/memory.h"

/* Spellings are as squeeze() leaves them. */
static const struct {
    dimension kind;
    unit_scale scale;
    const char *spellings[7];
} units[] = {
    {DISTANCE, {1, 1}, {"m", "metre", "metres", "meter", "meters"}},
    {DISTANCE, {1, 1000}, {"mm"}},
    {DISTANCE, {1, 100}, {"cm"}},
    {DISTANCE, {1000, 1}, {"km"}},
    {DISTANCE, {3048, 10000}, {"ft", "foot", "feet"}},
    {DISTANCE, {254, 10000}, {"in", "inch", "inches"}},
    {DURATION, {1, 1}, {"s", "sec", "secs", "second", "seconds"}},
    {DURATION, {60, 1}, {"min", "mins", "minute", "minutes"}},
    {DURATION, {3600, 1}, {"h", "hr", "hrs", "hour", "hours"}},
    {DURATION, {86400, 1}, {"d", "day", "days"}},
    {FLOW, {1, 1}, {"m3s", "m3sec", "cms", "cumec", "cumecs"}},
    {FLOW, {1, 3600}, {"m3h", "m3hr"}},
    {FLOW, {1, 86400}, {"m3d", "m3day"}},
    {FLOW, {1, 1000}, {"ls", "lsec", "lps"}},
    {FLOW, {0.028316846592, 1}, {"cfs", "ft3s", "ft3sec", "cusec", "cusecs"}},
    {RAIN_RATE, {1, 3600e3}, {"mmh", "mmhr", "mmhour"}},
    {RAIN_RATE, {1, 1000}, {"mms"}},
    {RAIN_RATE, {1, 60e3}, {"mmmin"}},
    {RAIN_RATE, {1, 86400e3}, {"mmd", "mmday"}},
    {RAIN_RATE, {1, 3600e2}, {"cmh", "cmhr"}},
    {RAIN_RATE, {254, 3600e4}, {"inh", "inhr", "inhour"}},
    {RAIN_RATE, {1, 1}, {"ms"}},
    {RAIN_DEPTH, {1, 1000}, {"mm", "kgm2", "kgm-2", "lm2", "cumulative", "mmcumulative"}},
    {RAIN_DEPTH, {1, 100}, {"cm"}},
    {RAIN_DEPTH, {1, 1}, {"m"}},
    {RAIN_DEPTH, {254, 10000}, {"in", "inch", "inches"}},
    {VELOCITY, {1, 1}, {"ms", "msec"}},
    {VELOCITY, {1, 100}, {"cms"}},
    {VELOCITY, {3048, 10000}, {"fts", "fps"}},
    {VELOCITY, {1000, 3600}, {"kmh", "kmhr", "kph"}},
    {VELOCITY, {1852, 3600}, {"kn", "kt", "kts", "knot", "knots"}},
    {VELOCITY, {1609.344, 3600}, {"mph"}},
    {NO_DIMENSION, {1, 1}, {"-", "mm", "h:v"}}, /* "mm" is m/m */
    {ROUGHNESS_UNIT,
     {1, 1},
     {"-", "sm13", "sm3", "m12", "m12s", "m05s"}}, /* s/m^(1/3), m^(1/2)/s */
};

/* A level's unit is often followed by its datum, as in "m AOD". */
static const char *const datums[] = {"asl", "amsl", "msl",  "aod",    "od",     "ahd", "ngf",
                                     "nap", "nhn",  "navd", "navd88", "ngvd29", NULL};

/* Lower case, with plain powers, and without whatever only marks a product or a quotient. */
static short_word squeeze(const char *text) {
    static const char *const marks[] = {"per", "-1", "⁻¹", "·", " ", "_", "/",
                                        "^",   ".",  "*",  "(", ")", "[", "]"};
    short_word word = {""};
    for (size_t length = 0; *text && length + 1 < sizeof word.text;) {
        const char *rest = NULL, *cubed = after_prefix(text, "³"),
                   *squared = after_prefix(text, "²");
        for (size_t k = 0; k < COUNT_OF(marks) && !rest; k++) rest = after_prefix(text, marks[k]);
        if (!rest) word.text[length++] = (char)(cubed ? '3' : squared ? '2' : to_lower(*text));
        text = rest ? rest : cubed ? cubed : squared ? squared : text + 1;
    }
    return word;
}

static bool is_spelt(const char *text, const char *spelling, dimension kind) {
    const char *rest = after_prefix(text, spelling);
    return rest && (!*rest || (kind == DISTANCE && is_any(rest, datums)));
}

bool swi_find_unit(const char *text, dimension kind, unit_scale *scale) {
    short_word word = squeeze(text);
    for (size_t k = 0; k < COUNT_OF(units); k++)
        for (const char *const *spelling = units[k].spellings; *spelling; spelling++)
            if (units[k].kind == kind && is_spelt(word.text, *spelling, kind)) {
                *scale = units[k].scale;
                return true;
            }
    return false;
}

double swi_metres_in(const char *text) {
    static const struct {
        const char *start;
        double metres;
    } others[] = {{"millimet", 0.001}, {"centimet", 0.01}, {"decimet", 0.1}, {"dm", 0.1},
                  {"kilomet", 1000},   {"yard", 0.9144},   {"yd", 0.9144},   {"fathom", 1.8288}};
    unit_scale scale;
    if (swi_find_unit(text, DISTANCE, &scale)) return to_si(1, scale);
    const short_word word = squeeze(text);
    if (strstr(word.text, "foot") || strstr(word.text, "feet") ||
        is_any(word.text, WORDS("us-ft", "usft", "ftus", "ft-us")))
        return strstr(word.text, "us") || strstr(word.text, "survey") ? 1200.0 / 3937 : 0.3048;
    for (size_t k = 0; k < COUNT_OF(others); k++)
        if (after_prefix(word.text, others[k].start)) return others[k].metres;
    const short_word first = lower_word(text, strcspn(text, " +"));
    return swi_find_unit(first.text, DISTANCE, &scale) ? to_si(1, scale) : 0;
}

bool swi_is_unit(const char *text) {
    for (dimension kind = NO_DIMENSION; kind < DIMENSIONS; kind++)
        if (swi_find_unit(text, kind, &(unit_scale){0})) return true;
    return false;
}

unit_scale swi_default_unit(dimension kind) {
    return (unit_scale){1, kind == RAIN_RATE ? 3600e3 : kind == RAIN_DEPTH ? 1000 : 1};
}

const char *swi_unit_choices(dimension kind) {
    static const char *const choices[DIMENSIONS] = {[NO_DIMENSION] = "none",
                                                    [DISTANCE] = "m, mm, cm, km, ft, in",
                                                    [DURATION] = "s, min, h, d",
                                                    [FLOW] = "m3/s, m3/h, m3/d, l/s, cfs",
                                                    [RAIN_RATE] =
                                                        "mm/h, mm/s, mm/min, mm/d, cm/h, in/h, m/s",
                                                    [RAIN_DEPTH] = "mm, cm, m, in",
                                                    [VELOCITY] = "m/s, cm/s, ft/s, km/h, kn, mph",
                                                    [ROUGHNESS_UNIT] = "s/m^(1/3), m^(1/2)/s, -"};
    return choices[kind];
}
