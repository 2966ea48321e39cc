/* The compact stage that the two Padé schemes share. */
#ifndef SWI_METHODS_RECONSTRUCTION_PADE_H
#define SWI_METHODS_RECONSTRUCTION_PADE_H

#include <swe/reconstruction.h>

void swi_pade_correct_line(void *data, swe_line_batch *batch);

#endif
