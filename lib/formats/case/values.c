#include "formats/case/values.h"

#include "core/memory.h"
#include "core/platform.h"
#include "formats/number.h"
#include "formats/read/features.h"
#include "formats/read/heading.h"

static void blame(const case_section *section, const char *key, size_t line) {
    if (section->features) swi_blame_feature(section->features, section->feature);
    swi_set_message("%s%s%s%.100s%s%s: %s", line == OVERRIDE ? "the override of " : "",
                    section->rule->kind, *section->name ? " " : "", section->name, *key ? "." : "",
                    key, swe_error_message());
    swi_blame_line(section->path, line);
}

void swi_blame_entry(const case_entry *entry) { blame(entry->section, entry->key, entry->line); }

void swi_blame_section(const case_section *section) { blame(section, "", section->line); }

#define NO_DECIMAL_COMMA "write decimals with a point, and no thousands separators"

swe_status swi_entry_number(const case_entry *entry, sign_rule rule, double *value) {
    const char *text = entry->text;
    double number = 0;
    if (strchr(text, ','))
        return BAD_ENTRY(entry, "'%.60s' is not one number; " NO_DECIMAL_COMMA, text);
    if (!swi_parse_number(text, strlen(text), &number))
        return BAD_ENTRY(entry, "'%.60s' is not a finite number%s", text,
                         swi_starts_like_number(text) ? "; write it alone, without a unit" : "");
    if (rule == NOT_NEGATIVE && number < 0)
        return BAD_ENTRY(entry, "it must not be negative, but is %.60s", text);
    if (rule == ABOVE_ZERO && number <= 0)
        return BAD_ENTRY(entry, "it must be above zero, but is %.60s", text);
    *value = number;
    return SWE_OK;
}

/* Numbers between blanks. Any commas must each follow a whole `group`, which shows up a decimal
 * comma. Keeps the first `capacity` numbers, and counts them all. */
static swe_status scan_list(const case_entry *entry, size_t group, double *values, size_t capacity,
                            size_t *count) {
    bool has_commas = strchr(entry->text, ',');
    *count = 0;
    for (const char *at = skip_blanks(entry->text); *at;) {
        size_t length = strcspn(at, " \t,");
        double number = 0;
        if (!swi_parse_number(at, length, &number))
            return BAD_ENTRY(entry, "'%.*s' is not a finite number", length < 60 ? (int)length : 60,
                             at);
        if (*count < capacity) values[*count] = number;
        ++*count;
        at = skip_blanks(at + length);
        if (*at && has_commas && (*at == ',') != (*count % group == 0))
            return BAD_ENTRY(entry, "the commas do not part %s, at number %zu; " NO_DECIMAL_COMMA,
                             group == 2 ? "pairs of 'x y'" : "all the numbers", *count);
        if (*at == ',') at = skip_blanks(at + 1);
    }
    return SWE_OK;
}

swe_status swi_entry_numbers(const case_entry *entry, const char *meaning, double *values,
                             size_t count) {
    size_t found = 0;
    TRY(scan_list(entry, 1, values, count, &found));
    if (found == count) return SWE_OK;
    return BAD_ENTRY(entry, "it needs %zu numbers, '%s', but has %zu", count, meaning, found);
}

swe_status swi_entry_points(const case_entry *entry, double **numbers, size_t *count) {
    TRY(scan_list(entry, 2, NULL, 0, count));
    *numbers = swi_allocate(*count, sizeof **numbers);
    return *numbers ? scan_list(entry, 2, *numbers, *count, count) : SWE_NO_MEMORY;
}

bool swi_entry_names_file(const case_entry *entry) {
    const char *text = entry->text, *point = strrchr(text, '.');
    if (swi_parse_number(text, strlen(text), &(double){0})) return false;
    if (point && is_letter(point[1])) return true;
    return !swi_starts_like_number(text) && !same_word(text, "nan") && !same_word(text, "inf");
}

swe_status swi_entry_uniform(const case_entry *entry, double *value) {
    return swi_entry_number(
        entry, swi_named_quantity(entry->key)->never_negative ? NOT_NEGATIVE : ANY_SIGN, value);
}

/* A case drops the quotes at both ends of a value, so those round a name need be no pair. */
swe_status swi_entry_paths(const case_entry *entry, path_list *paths) {
    const char *marks = " \t\"'", *at = entry->text;
    const bool is_one = swi_file_facts(entry->path).kind != NO_FILE || !strchr(at, ',');
    do {
        const char *end = at + strcspn(at, is_one ? "" : ","), *next = end + (*end == ',');
        while (!is_one && at < end && is_one_of(*at, marks)) at++;
        while (!is_one && end > at && is_one_of(end[-1], marks)) end--;
        if (end == at) return BAD_ENTRY(entry, "there is no file's name before one of its commas");
        const size_t length = (size_t)(end - at);
        SCOPED char *both = NULL;
        TRY(swi_case_copy_text(entry->section->path, at, length, &both));
        memmove(both, both + length + 1, strlen(both + length + 1) + 1);
        APPEND(*paths, take_over(&both));
        at = next;
    } while (*at);
    return SWE_OK;
}

void swi_path_list_free(path_list *paths) {
    for (size_t k = 0; k < paths->count; k++) free(paths->items[k]);
    free((void *)paths->items);
}

swe_status swi_entry_flag(const case_entry *entry, bool *flag) {
    *flag = is_any(entry->text, WORDS("yes", "true", "on", "1", "y", "t"));
    if (*flag || is_any(entry->text, WORDS("no", "false", "off", "0", "n", "f"))) return SWE_OK;
    return BAD_ENTRY(entry, "'%.60s' is neither 'yes' nor 'no'", entry->text);
}
