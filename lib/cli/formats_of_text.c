#include "formats.h"

const swe_formats *the_formats(void) { return NULL; }
