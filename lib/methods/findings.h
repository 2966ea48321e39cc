/* What a check has found wrong with a plug-in: the first example of each property that it lacks. */
#ifndef SWI_METHODS_FINDINGS_H
#define SWI_METHODS_FINDINGS_H

#include "core/error.h"

enum { MOST_PROPERTIES = 8, EXAMPLE_CAPACITY = 200 };

typedef struct {
    const char *const *properties; /* their names */
    char examples[MOST_PROPERTIES][EXAMPLE_CAPACITY];
} findings;

/* Keeps an example, unless the property has one. It is written as a message, free of the locale. */
#define RECORD_FINDING(found, property, ...)                                                       \
    do {                                                                                           \
        if ((found)->examples[property][0]) break;                                                 \
        swi_set_message(__VA_ARGS__);                                                              \
        swi_findings_keep_message(found, property);                                                \
    } while (0)

void swi_findings_keep_message(findings *found, size_t property);

/* SWE_OK if nothing was found, and otherwise a message with a line for each property. */
swe_status swi_findings_verdict(const findings *found, const char *kind, const char *name);

#endif
