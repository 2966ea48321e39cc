/* The parameters of the stock methods, which a stock slot is given as its `data`. */
#ifndef SWI_CORE_PARAMETERS_H
#define SWI_CORE_PARAMETERS_H

#include "core/kernel.h"

typedef struct {
    double theta, entropy_fix, bank_links;
    double wind_x, wind_y, wind_drag, latitude;
} stock_parameters;

/* A host that calls a stock slot itself passes NULL, and gets the defaults. */
INLINE stock_parameters parameters_in(const void *data) {
    const stock_parameters defaults = {.theta = 1.3, .entropy_fix = 1, .bank_links = 1};
    return data ? *(const stock_parameters *)data : defaults;
}

/* As SLOT, but the body also sees the `parameters`. */
#define TUNED_SLOT(name, type)                                                                     \
    static void name##_kernel(int32_t isa, const type *batch, stock_parameters parameters);        \
    static void name(void *data, type *batch) { /* NOLINT(bugprone-macro-parentheses) */           \
        name##_kernel(batch->isa, batch, parameters_in(data));                                     \
        batch->status = SWE_OK;                                                                    \
    }                                                                                              \
    KERNEL(name##_kernel, (const type *batch, stock_parameters parameters), (batch, parameters))

#endif
