/* The quantities of fields and series, by the names that case files give them. */
#ifndef SWI_FORMATS_READ_QUANTITY_H
#define SWI_FORMATS_READ_QUANTITY_H

#include "formats/read/heading.h"

/* NULL if there is none of that name. */
const column_quantity *swi_named_quantity(const char *name);

#endif
