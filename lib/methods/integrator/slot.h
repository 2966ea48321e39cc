/* What every integrator is built from. */
#ifndef SWI_METHODS_INTEGRATOR_SLOT_H
#define SWI_METHODS_INTEGRATOR_SLOT_H

#include "core/error.h"

#include <swe/integrator.h>

enum { START = SWE_VECTOR_START, END = SWE_VECTOR_END };

/* to = Σ weight vector, from two lists in braces. */
#define LIST(...) __VA_ARGS__
#define COMBINE(step, to, weights, vectors)                                                        \
    swe_system_combine((step)->system, (const double[]){LIST weights},                             \
                       (const int32_t[]){LIST vectors},                                            \
                       sizeof((const int32_t[]){LIST vectors}) / sizeof(int32_t), to)

/* Defines the `attempt` slot. The body that follows sees the `step`, and returns its status. */
#define ATTEMPT_SLOT(name)                                                                         \
    static swe_status name##_body(swe_attempt *step);                                              \
    static void name(void *data, swe_attempt *step) {                                              \
        (void)data;                                                                                \
        step->status = name##_body(step);                                                          \
    }                                                                                              \
    static swe_status name##_body(swe_attempt *step)

#endif
