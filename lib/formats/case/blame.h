/* Saying where in a case a fault lies. */
#ifndef SWI_FORMATS_CASE_BLAME_H
#define SWI_FORMATS_CASE_BLAME_H

#include "formats/case/settings.h"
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

/* These pass on the status of a call that was made for a key, a section or the whole case. */
static inline swe_status for_entry(const case_entry *entry, swe_status status) {
    if (status != SWE_OK) swi_blame_entry(entry);
    return as_file_status(status);
}

static inline swe_status for_section(const case_section *section, swe_status status) {
    if (status != SWE_OK) swi_blame_section(section);
    return as_file_status(status);
}

static inline swe_status for_case(const swe_case *settings, swe_status status) {
    if (status != SWE_OK) swi_blame_line(settings->path, 0);
    return as_file_status(status);
}

#endif
