#include "formats/read/heading.h"
#include "core/memory.h"

const column_quantity swi_level_quantity = {.kind = DISTANCE,
                                            .is_gauged = true,
                                            .names = {"level", "stage", "height", "elevation",
                                                      "water level", "water surface elevation",
                                                      "wse", "tide"}};

const column_quantity swi_discharge_quantity = {
    .kind = FLOW, .names = {"discharge", "flow", "flow rate", "streamflow", "q", "inflow"}};

const column_quantity swi_chainage_quantity = {.kind = DISTANCE,
                                               .names = {"x", "chainage", "distance"}};

/* Where the unit starts: at a bracket, or else at the longest ending that is a known unit. */
static char *find_unit(char *text) {
    char *bracket = strpbrk(text, "([");
    if (bracket) return bracket;
    for (char *at = text; *at; at++)
        if (at > text && is_one_of(*at, " /,") && swi_is_unit(at + 1)) return at;
    return NULL;
}

static void cut_ending(char *text, const char *ending) {
    size_t length = strlen(text), cut = strlen(ending);
    if (length > cut && same_word(text + length - cut, ending)) text[length - cut] = '\0';
}

static column_heading split(const char *text) {
    while (is_one_of(*text, "# ")) text++; /* NumPy writes the header as a comment */
    short_word whole = lowered(text);
    for (char *at = whole.text; *at; at++)
        if (is_one_of(*at, "_\t\n")) *at = ' ';

    column_heading heading = {0};
    char *unit = find_unit(whole.text);
    if (unit) {
        *unit++ = '\0';
        unit[strcspn(unit, ")]")] = '\0';
        heading.unit = lowered(trim(unit));
        cut_ending(whole.text, " in"); /* as in "level in cm" */
    }
    heading.name = lowered(trim(whole.text));
    return heading;
}

/* "Manning’s n", "BottomWidth" and "side-slope" differ from a known name only in such marks. */
static const char *skip_joints(const char *text) {
    for (;;) {
        const char *rest = is_one_of(*text, " -.'") ? text + 1 : after_prefix(text, "’");
        if (!rest) return text;
        text = rest;
    }
}

/* What follows a known name in a heading, or NULL if the heading starts otherwise. */
static const char *after_name(const char *heading, const char *name) {
    for (const char *at = name; *at; at = skip_joints(at + 1)) {
        if (at > name) heading = skip_joints(heading);
        if (*heading++ != *at) return NULL;
    }
    return heading;
}

column_heading swi_read_heading(const char *text, const column_quantity *wanted) {
    column_heading heading = split(text);
    const char *suffix = NULL;
    for (size_t k = 0; wanted->names[k]; k++) {
        const char *rest = after_name(heading.name.text, wanted->names[k]);
        if (rest && !*rest) {
            heading.match = k == 0 ? MATCH_BY_NAME : MATCH_BY_SYNONYM;
            return heading;
        }
        if (rest && is_one_of(*rest, " /")) suffix = rest + 1;
    }
    if (suffix && !*heading.unit.text && !same_word(heading.name.text, "n/a")) {
        heading.match = MATCH_WITH_SUFFIX;
        heading.unit = lowered(suffix);
    }
    return heading;
}

/* clang-format off */
#define SIGNED(unit, ...) {.kind = (unit), .names = {__VA_ARGS__}}
#define UNSIGNED(unit, ...) {.kind = (unit), .never_negative = true, .names = {__VA_ARGS__}}
/* clang-format on */

static const column_quantity quantities[] = {
    {.kind = DISTANCE,
     .never_negative = true,
     .is_gauged = true,
     .names = {"depth", "water depth"}},
    {.kind = DISTANCE, .is_gauged = true, .names = {"head", "total head", "energy level"}},
    SIGNED(DISTANCE, "raise"),
    SIGNED(DISTANCE, "bed", "bed level", "bed elevation", "elevation", "z"),
    SIGNED(FLOW, "inflow", "discharge", "flow", "flow rate", "streamflow", "q"),
    SIGNED(VELOCITY, "velocity x", "velocity", "u"),
    SIGNED(VELOCITY, "velocity y", "v"),
    SIGNED(VELOCITY, "wind x", "wind u", "u10", "u", "eastward wind"),
    SIGNED(VELOCITY, "wind y", "wind v", "v10", "v", "northward wind"),
    {.kind = RAIN_RATE,
     .never_negative = true,
     .is_gauged = true,
     .names = {"rain", "rainfall", "precipitation", "intensity", "rain rate",
               "rainfall intensity"}},
    UNSIGNED(RAIN_RATE, "infiltration", "infiltration rate", "continuing loss", "cl",
             "hydraulic conductivity", "saturated conductivity", "ksat"),
    UNSIGNED(RAIN_DEPTH, "initial loss", "il"),
    UNSIGNED(NO_DIMENSION, "curve number", "cn"),
    UNSIGNED(RAIN_DEPTH, "suction", "suction head", "wetting front suction"),
    UNSIGNED(NO_DIMENSION, "moisture deficit", "deficit"),
    UNSIGNED(NO_DIMENSION, "losses", "loss model", "loss method"),
    UNSIGNED(ROUGHNESS_UNIT, "roughness", "manning", "n", "manning n", "manning's n"),

    /* The settings of structures. */
    SIGNED(DISTANCE, "crest", "crest level"),
    SIGNED(DISTANCE, "sill", "sill level"),
    SIGNED(DISTANCE, "invert", "invert level"),
    SIGNED(DISTANCE, "outlet invert", "outlet invert level"),
    SIGNED(DISTANCE, "soffit", "soffit level"),
    SIGNED(DISTANCE, "deck", "deck level"),
    SIGNED(DISTANCE, "start level"),
    SIGNED(DISTANCE, "stop level"),
    SIGNED(DISTANCE, "breach crest"),
    SIGNED(DISTANCE, "breach level"),
    UNSIGNED(DISTANCE, "breach width"),
    UNSIGNED(DURATION, "breach duration"),
    UNSIGNED(NO_DIMENSION, "blockage"),
    UNSIGNED(DISTANCE, "width"),
    UNSIGNED(DISTANCE, "height"),
    UNSIGNED(DISTANCE, "diameter"),
    UNSIGNED(DISTANCE, "length"),
    UNSIGNED(DISTANCE, "opening", "gate opening"),
    UNSIGNED(NO_DIMENSION, "coefficient"),
    UNSIGNED(NO_DIMENSION, "entrance loss"),
    UNSIGNED(NO_DIMENSION, "barrels"),
    UNSIGNED(ROUGHNESS_UNIT, "manning", "n", "manning n", "manning's n"),
};

static bool is_named(const column_quantity *quantity, const char *name) {
    return swi_read_heading(name, quantity).match == MATCH_BY_NAME;
}

const column_quantity *swi_named_quantity(const char *name) {
    if (is_named(&swi_level_quantity, name)) return &swi_level_quantity;
    if (is_named(&swi_discharge_quantity, name)) return &swi_discharge_quantity;
    for (size_t k = 0; k < COUNT_OF(quantities); k++)
        if (is_named(&quantities[k], name)) return &quantities[k];
    return NULL;
}
