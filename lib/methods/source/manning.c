#include "core/kernel.h"
#include "physics/sources.h"

#include <swe/source.h>

SLOT(drag, swe_friction_batch) {
    const swe_friction_batch b = *batch;
    FOR_EACH (i, b.count) b.drag[i] = manning_drag(b.gravity, b.roughness[i], b.radius[i]);
}

const swe_friction swi_friction_manning = {
    .size = sizeof(swe_friction),
    .name = "manning",
    .summary = "Manning's law; the roughness is n, in s/m^(1/3)",
    .traits = SWE_THREAD_SAFE,
    .drag = drag,
};
