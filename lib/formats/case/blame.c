#include "formats/case/blame.h"

static void blame(const case_section *section, const char *key, size_t line) {
    swi_set_message("%s%s%s%.100s%s%s: %s", line == OVERRIDE ? "the override of " : "",
                    section->rule->kind, *section->name ? " " : "", section->name, *key ? "." : "",
                    key, swe_error_message());
    swi_blame_line(section->path, line);
}

void swi_blame_entry(const case_entry *entry) { blame(entry->section, entry->key, entry->line); }

void swi_blame_section(const case_section *section) { blame(section, "", section->line); }
