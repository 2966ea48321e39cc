/* The .prj file, which stands beside a grid or a mesh and gives its coordinate system. */
#ifndef SWI_FORMATS_READ_PRJ_H
#define SWI_FORMATS_READ_PRJ_H

#include <swe/base.h>

/* The path with ".prj" for its extension, to be freed. It has ".PRJ" if only that file exists. */
swe_status swi_prj_path(const char *path, char **prj_path);

/* The text of the .prj file beside `path`, to be freed; NULL if there is none, or it is empty. */
swe_status swi_prj_load(const char *path, char **text);

#endif
