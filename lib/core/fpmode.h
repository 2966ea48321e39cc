/* The host may trap on floating-point exceptions, flush to zero or round another way. */
#ifndef SWI_CORE_FPMODE_H
#define SWI_CORE_FPMODE_H

#include "core/platform.h"

/* Runs the rest of the enclosing block in the standard mode, and then restores the host's. */
#define STANDARD_FP_MODE                                                                           \
    __attribute__((cleanup(swi_restore_fp_mode), unused)) const fp_mode hosts_fp_mode =            \
        swi_enter_standard_fp_mode()

#endif
