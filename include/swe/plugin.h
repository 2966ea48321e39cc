/** @file
 *  What all plug-ins share.
 *
 *  A plug-in is a vtable that starts with its `size`, `name`, `summary` and `traits`. The library
 *  copies it, with its name, and reads slots beyond `size` as zero. Each slot is called with
 *  the host's `data` and a batch that the library owns. The batch's `status` comes as
 *  ::SWE_UNFINISHED, and the slot sets it to ::SWE_OK as its last act.
 *
 *  A batch's arrays hold `count` values, and no output overlaps an input. Each result must depend
 *  only on the inputs at its own index: batches overlap, come in any order, and may end in padding
 *  whose results are dropped. */
#ifndef SWE_PLUGIN_H
#define SWE_PLUGIN_H

#include <swe/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a plug-in declares about itself: a sum of these is its `traits`. */
enum swe_trait {
    /** Worker threads may call it at once. If any plug-in of a scheme lacks this, all are called
     *  on the thread that called the stepper. */
    SWE_THREAD_SAFE = 1,
    /** A flux, bed treatment or integrator that copes with a depth of exactly zero. */
    SWE_DRY_BEDS = 2,
    /** A bed treatment that keeps a lake at rest. */
    SWE_WELL_BALANCED = 4,
    /** A limiter that makes no new extremum. */
    SWE_TVD = 8,
    /** A limiter that gives the same slope when its two differences are swapped. */
    SWE_SYMMETRIC = 16,
    /** A reconstruction that calls the scheme's limiter. */
    SWE_USES_LIMITER = 32,
    /** A reconstruction that is a straight line in each cell, if its limiter is symmetric. */
    SWE_LINEAR = 64,
    /** An integrator that makes a whole step in one sweep, as with swe_system_predicted_step(). */
    SWE_ONE_STEP = 128,
    /** An integrator that steps with swe_system_wave_step(). */
    SWE_USES_WAVES = 256,
    /** An integrator that steps with swe_system_split_step(). */
    SWE_USES_SPLITTING = 512,
    /** A flux that holds only where the width does not change with the depth: in 2D, and in wide
     *  or rectangular channels. */
    SWE_RECTANGULAR = 1024,
    /** A flux whose `waves` are those of Roe's linearisation, for any section. */
    SWE_ROE_WAVES = 2048,
    /** A limiter that takes the upwind difference alone, and so is stable at only half the step. */
    SWE_ONE_SIDED = 4096,
    /** A reconstruction that takes a cell's value as that at its centre, and not as its mean. */
    SWE_POINT_VALUES = 8192,
    /** An integrator that chooses its own steps, by the stepper's "tolerance". */
    SWE_ADAPTIVE = 16384,
    /** An integrator that solves systems of equations, as with swe_system_implicit_stage(). */
    SWE_IMPLICIT = 32768,
    /** An implicit integrator whose matrix is factored into one for rows and one for columns. */
    SWE_ALTERNATING = 65536
};

/** The widest instruction set that a slot may use, as given in a batch's `isa`. A slot is free to
 *  ignore it. Later releases may add more. */
enum swe_isa {
    SWE_ISA_BASELINE = 0, /**< What every processor of the architecture has. */
    SWE_ISA_AVX2 = 1,     /**< x86-64 with AVX2. */
    SWE_ISA_AVX512 = 2    /**< x86-64 with AVX-512 F, DQ and VL. */
};

#ifdef __cplusplus
}
#endif

#endif
