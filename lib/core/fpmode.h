/* The host may trap on floating-point exceptions, flush to zero or round another way. */
#ifndef SWI_CORE_FPMODE_H
#define SWI_CORE_FPMODE_H

#include "core/platform.h"

#include <fenv.h>

static inline fenv_t enter_standard_fp_mode(void) {
    fenv_t hosts;
    (void)fegetenv(&hosts);
    swi_reset_fp_mode();
    return hosts;
}

static inline void restore_fp_mode(const fenv_t *hosts) { (void)fesetenv(hosts); }

/* Runs the rest of the enclosing block in the standard mode, and then restores the host's. */
#define STANDARD_FP_MODE                                                                           \
    __attribute__((cleanup(restore_fp_mode), unused)) const fenv_t hosts_fp_mode =                 \
        enter_standard_fp_mode()

#endif
