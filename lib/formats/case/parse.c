/* The syntax of a case file: [section], key = value, and comments. */
#include "core/letters.h"
#include "core/memory.h"
#include "formats/case/values.h"

/* The first '#' of a condition that is outside its quotes, or else its end. */
static char *end_of_condition(char *text) {
    for (; *text && *text != '#'; text++) {
        char *closing = is_one_of(*text, "\"'") ? strchr(text + 1, *text) : NULL;
        if (closing) text = closing;
    }
    return text;
}

/* A '#' within a quoted value or a section's brackets is part of it. */
static void cut_comment(char *line) {
    char *from = line + strcspn(line, "=#");
    const char *after_where = after_prefix(skip_blanks(line), "where");
    if (*skip_blanks(line) == '[' && strchr(line, ']')) {
        from = strchr(line, ']');
    } else if (after_where && skip_blanks(after_where) == from) {
        from = end_of_condition(from);
    } else if (*from == '=') {
        const char *value = skip_blanks(from + 1);
        char *closing = is_one_of(*value, "\"'") ? strchr(value + 1, *value) : NULL;
        if (closing) from = closing;
    }
    from[strcspn(from, "#")] = '\0';
}

static swe_status parse_line(swe_case *settings, char *text, size_t line, case_section **section) {
    cut_comment(text);
    text = trim(text);
    if (!*text || *text == ';') return SWE_OK;

    if (*text == '[') {
        char *last = text + strlen(text) - 1;
        if (*last != ']') return FAIL(SWE_INVALID, "'%.100s' does not end in ']'", text);
        *last = '\0';
        return swi_case_add_section(settings, text + 1, line, section);
    }
    char *equals = strchr(text, '=');
    if (!equals || equals == text)
        return FAIL(SWE_INVALID, "'%.100s' is neither '[section]' nor 'key = value'", text);
    *equals = '\0';
    if (!*section) return FAIL(SWE_INVALID, "'%.100s' comes before any [section]", trim(text));
    return swi_case_add_entry(*section, trim(text), equals + 1, line);
}

static swe_status parse(swe_case *settings, char *text) {
    case_section *section = NULL;
    for (size_t line = 1; *text; line++) {
        char *end = text + strcspn(text, "\n"), *next = *end ? end + 1 : end;
        *end = '\0';
        TRY(for_line(settings->path, line, parse_line(settings, text, line, &section)));
        text = next;
    }
    return SWE_OK;
}

swe_status swe_case_read(const char *path, swe_case **settings) {
    REQUIRE(path);
    REQUIRE(settings);
    SCOPED char *text = NULL;
    TRY(swi_text_load(path, &text));
    swe_case *read = swi_allocate(1, sizeof *read);
    if (read) read->path = swi_duplicate_text(path);
    swe_status status = read && read->path ? parse(read, text) : SWE_NO_MEMORY;
    if (status == SWE_OK) *settings = read;
    else swe_case_release(read);
    return status;
}
