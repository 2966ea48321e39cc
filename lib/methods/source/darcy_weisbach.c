/* Darcy–Weisbach: S_f = f u |u| / (8 g R), so the drag is f / 8. */
#include "core/kernel.h"

#include <swe/source.h>

SLOT(drag, swe_friction_batch) {
    const swe_friction_batch b = *batch;
    FOR_EACH (i, b.count) b.drag[i] = b.roughness[i] / 8;
}

const swe_friction swi_friction_darcy_weisbach = {
    .size = sizeof(swe_friction),
    .name = "darcy-weisbach",
    .summary = "The Darcy-Weisbach law; the roughness is the friction factor f",
    .traits = SWE_THREAD_SAFE,
    .drag = drag,
};
