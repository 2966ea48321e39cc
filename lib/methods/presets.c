/* The stock choices that have no vtable: friction steps, local stepping and presets. */
#include "core/memory.h"
#include "methods/catalogue.h"

/* clang-format off */
#define CHOICE(kind, name, summary) {kind, &(const choice_head)HEAD(name, summary)}
#define SCHEME(name, flux, reconstruction, limiter, bed, friction_step, integrator, summary) \
    {PRESET, &(const preset){HEAD(name, summary), \
        {[FLUX] = (flux), [RECONSTRUCTION] = (reconstruction), [LIMITER] = (limiter), \
         [BED] = (bed), [FRICTION_STEP] = (friction_step), [INTEGRATOR] = (integrator)}}}

static const catalogue_entry entries[] = {
    CHOICE(FRICTION_STEP, "implicit",
           "Backward Euler within each stage, solved exactly: stable in the thinnest water"),
    CHOICE(FRICTION_STEP, "explicit",
           "With the other forces, at the integrator's order; it can only stop the water"),
    CHOICE(FRICTION_STEP, "split",
           "A fractional step after each whole one, solved exactly: first order"),
    CHOICE(FRICTION_STEP, "strang",
           "Half a fractional step before each whole one and half after: second order"),
    CHOICE(LOCAL_STEPPING, "off", "All cells take the step of the fastest"),
    CHOICE(LOCAL_STEPPING, "frozen-flux",
           "Crossley's LTS1: all cells take the shortest step, and slow ones keep their fluxes"),
    CHOICE(LOCAL_STEPPING, "levels",
           "Crossley's LTS2: each cell takes steps of its own length, in powers of two"),

    SCHEME("default", "hllc", "muscl", "mc", "bernoulli", "implicit", "hancock",
           "The best choice for real terrain: second order, well balanced, wets and dries"),
    SCHEME("river", "hllc", "muscl", "mc", "bernoulli", "implicit", "bdf",
           "Implicit steps of any length, with error control: for days of slow flow in channels"),
    SCHEME("first-order", "hllc", "constant", "minmod", "bernoulli", "implicit", "euler",
           "The default without slopes: a diffusive, monotone reference"),
    SCHEME("godunov", "roe", "constant", "mc", "subcell", "split", "euler",
           "Godunov's first-order method with Roe's solver, as in Chamsri's thesis"),
    SCHEME("high-resolution", "roe", "constant", "mc", "subcell", "split", "wave-propagation",
           "Chamsri's second-order method: Roe's solver with limited waves"),
    SCHEME("tvd-maccormack", "liou-steffen", "constant", "van-leer", "subcell", "explicit",
           "tvd-maccormack",
           "Lin's scheme with the Liou-Steffen splitting; it needs no eigenvectors"),
    SCHEME("roe-upwind", "roe", "constant", "superbee", "upwind", "implicit", "wave-propagation",
           "Crossley's scheme for channels: Roe's flux-limited form, with upwinded sources"),
    SCHEME("kp2", "central-upwind", "muscl", "generalized-minmod", "kurganov-petrova", "implicit",
           "ssp-rk2", "Kurganov and Petrova's second-order central-upwind scheme"),
    SCHEME("kp3", "central-upwind", "cweno3", "generalized-minmod", "subcell", "explicit", "ssp-rk3",
           "The third-order central-upwind scheme, with Simpson's rule for the sources"),
    SCHEME("eno-pade", "roe", "eno-pade", "mc", "subcell", "strang", "crank-nicolson",
           "Chen's compact scheme with ENO interpolation and Roe's flux"),
    SCHEME("weno-pade", "roe", "weno-pade", "mc", "subcell", "strang", "crank-nicolson",
           "Chen's compact scheme with WENO interpolation and Roe's flux"),
};
/* clang-format on */

const catalogue_entry *swi_preset_entry(size_t index) {
    return index < COUNT_OF(entries) ? &entries[index] : NULL;
}
