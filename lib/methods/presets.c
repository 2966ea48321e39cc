/* The stock choices that have no vtable: friction steps, local stepping and presets. */
#include "core/memory.h"
#include "methods/catalogue.h"

static const choice_head implicit_friction = HEAD(
    "implicit", "Backward Euler within each stage, solved exactly: stable in the thinnest water");

static const choice_head explicit_friction = HEAD(
    "explicit", "With the other forces, at the integrator's order; it can only stop the water");
static const choice_head split_friction =
    HEAD("split", "A fractional step after each whole one, solved exactly: first order");
static const choice_head strang_friction =
    HEAD("strang", "Half a fractional step before each whole one and half after: second order");

static const choice_head global_steps = HEAD("off", "All cells take the step of the fastest");
static const choice_head frozen_flux =
    HEAD("frozen-flux",
         "Crossley's LTS1: all cells take the shortest step, and slow ones keep their fluxes");
static const choice_head levels =
    HEAD("levels", "Crossley's LTS2: each cell takes steps of its own length, in powers of two");

static const preset default_preset = {
    HEAD("default",
         "The best choice for real terrain: second order, well balanced, wets and dries"),
    {[FLUX] = "hllc",
     [RECONSTRUCTION] = "muscl",
     [LIMITER] = "mc",
     [BED] = "bernoulli",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "hancock"}};

static const preset river_preset = {
    HEAD("river",
         "Implicit steps of any length, with error control: for days of slow flow in channels"),
    {[FLUX] = "hllc",
     [RECONSTRUCTION] = "muscl",
     [LIMITER] = "mc",
     [BED] = "bernoulli",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "bdf"}};

static const preset first_order_preset = {
    HEAD("first-order", "The default without slopes: a diffusive, monotone reference"),
    {[FLUX] = "hllc",
     [RECONSTRUCTION] = "constant",
     [LIMITER] = "minmod",
     [BED] = "bernoulli",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "euler"}};

static const preset godunov_preset = {
    HEAD("godunov", "Godunov's first-order method with Roe's solver, as in Chamsri's thesis"),
    {[FLUX] = "roe",
     [RECONSTRUCTION] = "constant",
     [LIMITER] = "mc",
     [BED] = "subcell",
     [FRICTION_STEP] = "split",
     [INTEGRATOR] = "euler"}};

static const preset high_resolution_preset = {
    HEAD("high-resolution", "Chamsri's second-order method: Roe's solver with limited waves"),
    {[FLUX] = "roe",
     [RECONSTRUCTION] = "constant",
     [LIMITER] = "mc",
     [BED] = "subcell",
     [FRICTION_STEP] = "split",
     [INTEGRATOR] = "wave-propagation"}};

static const preset tvd_maccormack_preset = {
    HEAD("tvd-maccormack",
         "Lin's scheme with the Liou-Steffen splitting; it needs no eigenvectors"),
    {[FLUX] = "liou-steffen",
     [RECONSTRUCTION] = "constant",
     [LIMITER] = "van-leer",
     [BED] = "subcell",
     [FRICTION_STEP] = "explicit",
     [INTEGRATOR] = "tvd-maccormack"}};

static const preset kp2_preset = {
    HEAD("kp2", "Kurganov and Petrova's second-order central-upwind scheme"),
    {[FLUX] = "central-upwind",
     [RECONSTRUCTION] = "muscl",
     [LIMITER] = "generalized-minmod",
     [BED] = "kurganov-petrova",
     [FRICTION_STEP] = "implicit",
     [INTEGRATOR] = "ssp-rk2"}};

static const preset kp3_preset = {
    HEAD("kp3", "The third-order central-upwind scheme, with Simpson's rule for the sources"),
    {[FLUX] = "central-upwind",
     [RECONSTRUCTION] = "cweno3",
     [LIMITER] = "generalized-minmod",
     [BED] = "subcell",
     [FRICTION_STEP] = "explicit",
     [INTEGRATOR] = "ssp-rk3"}};

static const preset eno_pade_preset = {
    HEAD("eno-pade", "Chen's compact scheme with ENO interpolation and Roe's flux"),
    {[FLUX] = "roe",
     [RECONSTRUCTION] = "eno-pade",
     [LIMITER] = "mc",
     [BED] = "subcell",
     [FRICTION_STEP] = "strang",
     [INTEGRATOR] = "crank-nicolson"}};

static const preset weno_pade_preset = {
    HEAD("weno-pade", "Chen's compact scheme with WENO interpolation and Roe's flux"),
    {[FLUX] = "roe",
     [RECONSTRUCTION] = "weno-pade",
     [LIMITER] = "mc",
     [BED] = "subcell",
     [FRICTION_STEP] = "strang",
     [INTEGRATOR] = "crank-nicolson"}};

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
        {FRICTION_STEP, &explicit_friction},
        {FRICTION_STEP, &split_friction},
        {FRICTION_STEP, &strang_friction},
        {LOCAL_STEPPING, &global_steps},
        {LOCAL_STEPPING, &frozen_flux},
        {LOCAL_STEPPING, &levels},
        {PRESET, &default_preset},
        {PRESET, &river_preset},
        {PRESET, &first_order_preset},
        {PRESET, &godunov_preset},
        {PRESET, &high_resolution_preset},
        {PRESET, &tvd_maccormack_preset},
        {PRESET, &roe_upwind_preset},
        {PRESET, &kp2_preset},
        {PRESET, &kp3_preset},
        {PRESET, &eno_pade_preset},
        {PRESET, &weno_pade_preset},
    };
    return index < COUNT_OF(entries) ? &entries[index] : NULL;
}
