/* The forms of a key's value, and messages that say where in a case a fault lies. */
#ifndef SWI_FORMATS_CASE_VALUES_H
#define SWI_FORMATS_CASE_VALUES_H

#include "core/letters.h"
#include "formats/case/settings.h"
#include "formats/read/field.h"
#include "formats/read/text.h"

/* Each puts the file and line, or the override, before the present message. */
void swi_blame_entry(const case_entry *entry);
void swi_blame_section(const case_section *section);

#define BAD_ENTRY(entry, ...)                                                                      \
    (swi_set_message(__VA_ARGS__), swi_blame_entry(entry), (swe_status)SWE_BAD_FILE)
#define BAD_SECTION(section, ...)                                                                  \
    (swi_set_message(__VA_ARGS__), swi_blame_section(section), (swe_status)SWE_BAD_FILE)

/* A value that the API finds invalid is a fault of the file that gave it. */
static inline swe_status as_file_status(swe_status status) {
    return status == SWE_INVALID ? SWE_BAD_FILE : status;
}

/* These pass on the status of a call that was made for a key, a section, a line or the whole case.
 */
static inline swe_status for_entry(const case_entry *entry, swe_status status) {
    if (status != SWE_OK) swi_blame_entry(entry);
    return as_file_status(status);
}

static inline swe_status for_section(const case_section *section, swe_status status) {
    if (status != SWE_OK) swi_blame_section(section);
    return as_file_status(status);
}

static inline swe_status for_line(const char *path, size_t line, swe_status status) {
    if (status != SWE_OK) swi_blame_line(path, line);
    return as_file_status(status);
}

static inline swe_status for_case(const swe_case *settings, swe_status status) {
    return for_line(settings->path, 0, status);
}

typedef enum { ANY_SIGN, NOT_NEGATIVE, ABOVE_ZERO } sign_rule;

swe_status swi_entry_number(const case_entry *entry, sign_rule rule, double *value);

/* Exactly `count` numbers. `meaning` says what they are, as in "x y radius". */
swe_status swi_entry_numbers(const case_entry *entry, const char *meaning, double *values,
                             size_t count);

/* "x y, x y, ...", in a new array that the caller frees even after a failure. */
swe_status swi_entry_points(const case_entry *entry, double **numbers, size_t *count);

/* The name of a method or a type. */
static inline short_word entry_word(const case_entry *entry) { return lowered(entry->text); }

/* Tells the name of a file from a number, even a mistyped one. */
bool swi_entry_names_file(const case_entry *entry);

/* A field that is given as one number. */
swe_status swi_entry_uniform(const case_entry *entry, double *value);

/* The paths of a value that names one file, or else several between commas. The list starts as
 * zeros. Free it even after a failure. */
typedef LIST_OF(char *) path_list;
swe_status swi_entry_paths(const case_entry *entry, path_list *paths);
void swi_path_list_free(path_list *paths);

/* "yes" or "no", in any of their usual spellings. */
swe_status swi_entry_flag(const case_entry *entry, bool *flag);

#endif
