/* A case from the inside: sections of keys with their text, and where each came from. */
#ifndef SWI_FORMATS_CASE_SETTINGS_H
#define SWI_FORMATS_CASE_SETTINGS_H

#include <swe/base.h>
#include <swe/gis.h>

#include "core/error.h"
#include "core/name_table.h"

#include <stdbool.h>

enum { MOST_KEYS = 32, MOST_RULES = 24 };

typedef struct {
    const char *name;
    int choice; /* keys of a section that share one, other than zero, exclude each other */
} key_rule;

typedef struct {
    const char *kind;
    bool named;                   /* as in [region NAME] */
    key_rule keys[MOST_KEYS + 1]; /* ends in one without a name */
} section_rule;

/* It ends in one without a kind. */
extern const section_rule swi_case_rules[MOST_RULES];

/* It takes a name in lower case, and suggests the nearest if that is unknown. */
swe_status swi_case_find_key(const section_rule *rule, const char *name, size_t *key);

/* The line of whatever swe_case_set() gave. */
enum { OVERRIDE = 0 };

typedef struct case_section case_section;

typedef struct {
    const case_section *section;
    const char *key;
    char *text;       /* NULL if the key is not given */
    const char *path; /* the text as a path from the case's folder, in the same allocation */
    size_t line;
} case_entry;

struct case_section {
    const section_rule *rule;
    const char *path; /* of the case file */
    size_t line;
    case_entry entries[MOST_KEYS]; /* in the order of the rule's keys */
    const swe_features *features;  /* NULL unless it is the item of one of these: see items.c */
    size_t feature;
    const case_section *pattern; /* the section that made that item */
    case_section *next;
    char name[]; /* empty unless the rule asks for one */
};

struct swe_case {
    char *path;
    swe_formats *formats; /* NULL for text files alone */
    swe_progress_callback progress;
    void *progress_data;
    case_section *sections, *last; /* in the order given */
    size_t section_count;
    name_table names[MOST_RULES];                 /* of the sections of each rule */
    LIST_OF(case_section *) by_place[MOST_RULES]; /* those sections */
    LIST_OF(swe_features *) layers;               /* to which its items point */
    name_table *_Atomic inputs; /* the paths of its files; NULL until a host asks for them */
};

/* inputs.c: call it when the case changes, and before it is freed. */
void swi_case_forget_inputs(swe_case *settings);

/* These take what a line of the file says, and refuse what repeats or clashes with an earlier one.
 * A title is "run" or "boundary west". */
swe_status swi_case_add_section(swe_case *settings, const char *title, size_t line,
                                case_section **section);
swe_status swi_case_add_entry(case_section *section, const char *name, const char *value,
                              size_t line);

/* A value, to be freed. Its form as a path from the case's folder follows its zero. */
swe_status swi_case_copy_text(const char *case_path, const char *value, size_t length, char **copy);

/* For items.c. The first gives NULL if there is no such section. The others take the text as it is,
 * and check nothing. An entry takes the place of those that it excludes. */
case_section *swi_case_section(const swe_case *settings, const section_rule *rule,
                               const char *name);
swe_status swi_case_put_section(swe_case *settings, const case_section *like, const char *name,
                                case_section **section);
swe_status swi_case_put_entry(case_section *section, const case_entry *like, const char *text);

/* items.c: makes a case in which each [KIND @ATTRIBUTE] has become a section for each feature, with
 * its shape in `crs` if that is not NULL. Leaves `expanded` alone if there is none. */
swe_status swi_case_expand(const swe_case *settings, const char *crs, swe_case **expanded);

/* The "@ATTRIBUTE" from which an item's entry has its value; NULL if it has not, or is NULL. */
const char *swi_entry_attribute(const case_entry *entry);

/* Refuses a `layer` or a `where` that has no vector file beside it. */
swe_status swi_case_check_layers(const swe_case *settings);

/* The first section of a kind, and the one of its kind after another; or NULL. */
const case_section *swi_case_first(const swe_case *settings, const char *kind);
const case_section *swi_case_next(const case_section *section);

/* NULL if the key is not given, or the section is NULL. */
const case_entry *swi_section_entry(const case_section *section, const char *key);
const case_entry *swi_case_entry(const swe_case *settings, const char *kind, const char *key);

static inline const char *section_text(const case_section *section, const char *key) {
    const case_entry *entry = swi_section_entry(section, key);
    return entry ? entry->text : NULL;
}

#endif
