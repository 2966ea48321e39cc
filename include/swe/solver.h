/** @file
 *  The library's integrators, on a host's own equations dy/dt = f(t, y). */
#ifndef SWE_SOLVER_H
#define SWE_SOLVER_H

#include <swe/integrator.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a host's equations are asked. The arrays hold field after field, each row after row. */
typedef struct swe_rate_batch {
    size_t size;       /**< The size of this struct. */
    swe_status status; /**< Set it to ::SWE_OK when done, or to ::SWE_RETRY for a smaller step. */
    double time;       /**< t. */
    size_t count;      /**< The length of both arrays. */
    const double *values; /**< y. */
    double *rates;        /**< Out: f(t, y). */
} swe_rate_batch;

/** Equations on a line or a grid of cells. Only implicit integrators read `reach` and the periodic
 *  flags, and a reach that is too short merely slows their iterations. */
typedef struct swe_equations {
    size_t size;        /**< `sizeof(swe_equations)`. */
    size_t columns;     /**< The number of cells in a row. */
    size_t rows;        /**< The number of rows: 1 for a line. */
    size_t fields;      /**< The number of values in each cell: from 1 to 3. */
    size_t reach;       /**< How many cells along its row and its column a cell's rate reads. */
    int32_t periodic_x; /**< Not zero if each row's ends are neighbours. */
    int32_t periodic_y; /**< Not zero if each column's are. */
    /** Fills in the rates. It is called on the calling thread. */
    void (*rate)(void *data, swe_rate_batch *batch);
} swe_equations;

/** Advances a host's equations. One thread at a time may use it. */
typedef struct swe_solver swe_solver;

/** Makes a solver. It copies both structs, whose data must outlive it. An integrator with
 *  ::SWE_ONE_STEP is refused. */
SWE_API swe_status swe_solver_create(const swe_equations *equations, void *equations_data,
                                     const swe_integrator *integrator, void *integrator_data,
                                     swe_solver **solver);

/** Frees a solver. NULL is allowed. */
SWE_API void swe_solver_release(swe_solver *solver);

/** Sets "dt" or "tolerance", which mean what they do for a stepper. An integrator that is not
 *  adaptive needs a "dt", and the host must choose a stable one: only values that are not finite
 *  are noticed. */
SWE_API swe_status swe_solver_set_option(swe_solver *solver, const char *option, double value);

/** Reads an option, or a total: "steps", "retries" or "rates". */
SWE_API swe_status swe_solver_get(const swe_solver *solver, const char *quantity, double *value);

/** Takes `values` from `*time` to exactly `target`. After a failure, both are those of the last
 *  good step. `count` is the number of cells times that of fields. */
SWE_API swe_status swe_solver_advance(swe_solver *solver, double *time, double target,
                                      double *values, size_t count);

#ifdef __cplusplus
}
#endif

#endif
