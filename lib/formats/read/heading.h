/* What a column holds, as its heading tells. */
#ifndef SWI_FORMATS_READ_HEADING_H
#define SWI_FORMATS_READ_HEADING_H

#include "core/letters.h"
#include "formats/read/unit.h"

typedef struct {
    dimension kind;
    bool never_negative;
    bool may_be_blank; /* which reads as NaN */
    bool is_gauged;    /* so that in a series 9999 marks a gap, as −9999 does */
    bool is_in_series;
    const char *names[12]; /* its own and then its synonyms, in lower case; ends in NULL */
} column_quantity;

/* Quantities that several kinds of table have. */
extern const column_quantity swi_level_quantity, swi_discharge_quantity, swi_chainage_quantity;

/* Better matches are greater. "level_obs" starts with a name, but may end in an unknown unit. */
typedef enum { NO_MATCH, MATCH_WITH_SUFFIX, MATCH_BY_SYNONYM, MATCH_BY_NAME } heading_match;

typedef struct {
    heading_match match;
    short_word name, unit; /* the unit is empty if there is none, and may be an unknown one */
} column_heading;

/* Takes apart a heading such as "Level (m)" or "level_m", and compares it with a quantity. */
column_heading swi_read_heading(const char *text, const column_quantity *wanted);

/* The quantity of a field or series, by the name that case files give it; or NULL. */
const column_quantity *swi_named_quantity(const char *name);

#endif
