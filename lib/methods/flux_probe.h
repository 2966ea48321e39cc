/* Calls every slot of a flux on some faces, as a stepper would. */
#ifndef SWI_METHODS_FLUX_PROBE_H
#define SWI_METHODS_FLUX_PROBE_H

#include "methods/flux/physical.h"
#include "methods/scheme.h"

enum { MOST_PROBED_FACES = 48 };
#define PROBED_GRAVITY 9.81

/* What a slot leaves unwritten, or a missing slot would write, is NaN. */
typedef struct {
    side left, right; /* given */
    face_flux flux, forward, backward;
    double slow_speed, fast_speed, slow_strength, fast_strength;
} probed_face;

swe_status swi_probe_flux(const plugin *method, int32_t isa, probed_face *faces, size_t count);

#endif
