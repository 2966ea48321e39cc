/* The sections and keys that a case file may have. */
#ifndef SWI_FORMATS_CASE_KEYS_H
#define SWI_FORMATS_CASE_KEYS_H

#include <swe/base.h>

#include <stdbool.h>

enum { MOST_KEYS = 24, MOST_RULES = 24 };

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

/* Both take a name in lower case, and suggest the nearest if it is unknown. */
swe_status swi_case_find_rule(const char *kind, const section_rule **rule);
swe_status swi_case_find_key(const section_rule *rule, const char *name, size_t *key);

#endif
