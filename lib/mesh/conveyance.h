/* The conveyance K = Q / √S_f of a section with floodplains. */
#ifndef SWI_MESH_CONVEYANCE_H
#define SWI_MESH_CONVEYANCE_H

#include "mesh/survey.h"

/* The perimeter that gives one channel of the whole area and this roughness the same conveyance. */
double swi_equivalent_perimeter(const double area[PARTS], const measures *m, double roughness,
                                bool by_debord);

#endif
