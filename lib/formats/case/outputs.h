/* The results that a case asks for. The host writes them. */
#ifndef SWI_FORMATS_CASE_OUTPUTS_H
#define SWI_FORMATS_CASE_OUTPUTS_H

#include <swe/case.h>

enum {
    WANTS_GRIDS = 1 << 0,
    WANTS_CELLS = 1 << 1,
    WANTS_VTK = 1 << 2,
    WANTS_PICTURES = 1 << 3,
    WANTS_NETCDF = 1 << 4,
    AS_ASC = 1 << 5,
    AS_TIF = 1 << 6
};

/* Those of a case that has been built, with the defaults that its terrain gives. */
swe_status swi_case_outputs(const swe_case *settings, unsigned *wanted);

#endif
