#include "formats/read/heading.h"

const column_quantity swi_level_quantity = {.kind = DISTANCE,
                                            .is_gauged = true,
                                            .names = {"level", "stage", "height", "elevation",
                                                      "water level", "water surface elevation",
                                                      "wse", "tide"}};

const column_quantity swi_discharge_quantity = {
    .kind = FLOW, .names = {"discharge", "flow", "flow rate", "streamflow", "q", "inflow"}};

const column_quantity swi_chainage_quantity = {.kind = DISTANCE,
                                               .names = {"x", "chainage", "distance"}};

static short_word word_of(const char *text) { return lower_word(text, strlen(text)); }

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
    short_word whole = word_of(text);
    for (char *at = whole.text; *at; at++)
        if (is_one_of(*at, "_\t\n")) *at = ' ';

    column_heading heading = {0};
    char *unit = find_unit(whole.text);
    if (unit) {
        *unit++ = '\0';
        unit[strcspn(unit, ")]")] = '\0';
        heading.unit = word_of(trim(unit));
        cut_ending(whole.text, " in"); /* as in "level in cm" */
    }
    heading.name = word_of(trim(whole.text));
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
    if (suffix && !*heading.unit.text) {
        heading.match = MATCH_WITH_SUFFIX;
        heading.unit = word_of(suffix);
    }
    return heading;
}
