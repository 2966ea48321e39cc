/* The stock choices that have no vtable: friction steps and presets. */
#include "core/memory.h"
#include "scheme/catalogue.h"

static const choice_head implicit_friction = HEAD(
    "implicit", "Backward Euler within each stage, solved exactly: stable in the thinnest water");

static const preset default_preset = {
    HEAD("default",
         "The best choice for real terrain: second order, well balanced, wets and dries"),
    {[FLUX] = "hllc",
     [RECONSTRUCTION] = "muscl",
     [LIMITER] = "mc",
     [BED] = "subcell",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "hancock"}};

static const preset first_order_preset = {
    HEAD("first-order", "The default without slopes: a diffusive, monotone reference"),
    {[FLUX] = "hllc",
     [RECONSTRUCTION] = "constant",
     [LIMITER] = "minmod",
     [BED] = "subcell",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "euler"}};

static const preset roe_upwind_preset = {
    HEAD("roe-upwind",
         "Crossley's scheme for channels: Roe's flux-limited form, with upwinded sources"),
    {[FLUX] = "roe",
     [RECONSTRUCTION] = "constant",
     [LIMITER] = "superbee",
     [BED] = "upwind",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "wave-propagation"}};

const catalogue_entry *swi_preset_entry(size_t index) {
    static const catalogue_entry entries[] = {
        {FRICTION_STEP, &implicit_friction},
        {PRESET, &default_preset},
        {PRESET, &first_order_preset},
        {PRESET, &roe_upwind_preset},
    };
    return index < COUNT_OF(entries) ? &entries[index] : NULL;
}
