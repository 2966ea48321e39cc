/* The formats that the program reads and writes. Each build links one definition. */
#ifndef SWE_RUN_FORMATS_H
#define SWE_RUN_FORMATS_H

#include <swe/format.h>

/* The providers, which last until the program ends. NULL for text files alone. */
const swe_formats *the_formats(void);

/* For formats_on_demand.c. If it gives NULL it sets the status and the message. */
const swe_format *load_provider(swe_status *status, const char **message);

#endif
