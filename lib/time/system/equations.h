/* A solver from the inside. */
#ifndef SWI_TIME_SYSTEM_EQUATIONS_H
#define SWI_TIME_SYSTEM_EQUATIONS_H

#include "time/system/system.h"

#include <swe/solver.h>

struct swe_solver {
    swe_system system;
    swe_equations equations;
    void *data;
    swe_scheme scheme; /* holds only the integrator */
    numerics with;
    water present;
    double time, fixed_dt;
    double *values, *rates; /* as the host sees them */
    uint64_t steps, retries, rates_found;
    bool running, released;
};

extern const system_kind swi_equations_kind;

/* Checks and copies a host's struct, which may be shorter or longer than ours. */
swe_status swi_take_equations(const swe_equations *given, swe_equations *copy);

swe_status swi_couple_equations(swe_solver *solver);

#endif
