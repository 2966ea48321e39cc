/* What a culvert or pipe has beyond its law. */
#ifndef SWI_HYDRAULICS_CULVERTS_H
#define SWI_HYDRAULICS_CULVERTS_H

#include "hydraulics/laws.h"

typedef struct {
    double width, area; /* of all its barrels together */
    double rise;
    double invert[2]; /* at its inlet and its outlet */
} culvert_shape;

culvert_shape swi_culvert_shape(const structure_type *type, const double *settings);

/* The speed at which the water leaves the barrels. */
double swi_outlet_speed(const structure_type *type, const double *settings, const passage *p);

#endif
