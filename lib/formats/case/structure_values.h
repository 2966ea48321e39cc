/* The values of a case's structures and levees. */
#ifndef SWI_FORMATS_CASE_STRUCTURE_VALUES_H
#define SWI_FORMATS_CASE_STRUCTURE_VALUES_H

#include "formats/case/shapes.h"

/* A structure that has been added to the stepper, and now gets its settings. */
typedef struct {
    case_builder *builder;
    const char *name, *type;
    const case_shape *line; /* NULL in a channel */
} case_structure;

/* Gives it the setting or settings that a key stands for. */
swe_status swi_case_set_structure(const case_structure *s, const case_entry *entry);

#endif
