#ifndef SWI_GDAL_CONFINE_H
#define SWI_GDAL_CONFINE_H

#include <stdbool.h>

/* From now on the calling thread, and any that it starts, can open no socket, start no program and
 * write nothing to the standard error. Other threads are left alone. Returns 0, or an errno. */
int swi_gdal_confine(bool may_write_files);

#endif
