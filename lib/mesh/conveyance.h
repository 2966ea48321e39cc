/* The conveyance K = Q / √S_f of a section with floodplains. */
#ifndef SWI_MESH_CONVEYANCE_H
#define SWI_MESH_CONVEYANCE_H

#include "mesh/survey.h"

typedef struct {
    double perimeter;     /* that gives the whole area, with one roughness, the same conveyance */
    double momentum_area; /* A / β = K² / Σ (K² / A) over the parts */
} equivalent_channel;

equivalent_channel swi_equivalent_channel(const double area[PARTS], const measures *m,
                                          double roughness, bool by_debord);

#endif
