/* A column of a table of materials, by class. */
#ifndef SWI_FORMATS_READ_MATERIALS_H
#define SWI_FORMATS_READ_MATERIALS_H

#include "core/name_table.h"
#include "formats/number.h"
#include "formats/read/heading.h"

typedef struct {
    name_table classes; /* of each row, as spell_class() gives them */
    double *values;     /* in SI units; NaN for a blank, or a word or code for missing data */
    size_t *lines;
} material_column;

/* Which column to read, and how. All but `held` may be NULL. */
typedef struct {
    const column_quantity *held;
    const char *const *words; /* that the column holds, each of which stands for its place */
    const char *soil_group;   /* heads the column, in a table with its classes in the first */
} material_request;

/* The classes are in the column `class`, or else in that named `attribute`, which may be NULL. It
 * starts as zeros. Free it even after a failure. */
swe_status swi_materials_read(const char *path, const char *attribute, material_request asked,
                              material_column *materials);

/* A word's place in a list, in any letter case, and with blanks or underscores for its hyphens. */
swe_status swi_find_word(const char *what, const char *text, const char *const *words,
                         size_t *place);

/* Whether a table has a column for the quantity of this name. */
bool swi_materials_have(const char *path, const char *quantity);

void swi_materials_free(material_column *materials);

/* One spelling for "3", "3.0" and "03", which is put in `room`. A word stays as it is. */
static inline const char *spell_class(const char *text, number_text *room) {
    double number = 0;
    if (!swi_parse_number(text, strlen(text), &number)) return text;
    *room = swi_format_number(number + 0.0); /* which makes −0 into 0 */
    return room->text;
}

#endif
