/* Chézy: S_f = u |u| / (C² R), so the drag is g / C². */
#include "core/kernel.h"

#include <swe/source.h>

SLOT(drag, swe_friction_batch) {
    const swe_friction_batch b = *batch;
    FOR_EACH (i, b.count) b.drag[i] = b.gravity / (b.roughness[i] * b.roughness[i]);
}

const swe_friction swi_friction_chezy = {
    .size = sizeof(swe_friction),
    .name = "chezy",
    .summary = "Chezy's law; the roughness is C, in m^(1/2)/s",
    .traits = SWE_THREAD_SAFE,
    .drag = drag,
};
