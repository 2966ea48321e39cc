/** @file
 *  Integrator plug-ins: one attempt at one step, on a system that they cannot see into. */
#ifndef SWE_INTEGRATOR_H
#define SWE_INTEGRATOR_H

#include <swe/plugin.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A system of equations dy/dt = f(t, y), lent to an integrator for one attempt.
 *
 *  The system keeps the vectors, and the integrator names them by number. A vector carries the
 *  water ledger with it, so the ledger advances with the integrator's own weights. */
typedef struct swe_system swe_system;

/** The numbers of a system's vectors. */
enum swe_vector {
    SWE_VECTOR_START = 0, /**< The state at the start of the step. It cannot be written. */
    SWE_VECTOR_END = 1,   /**< Where the integrator leaves the state at the end of the step. */
    SWE_VECTOR_WORK = 2   /**< The first of the integrator's work vectors. */
};

/** Sets `to` = f(`time`, `from`), without any guard against negative depths. It holds friction,
 *  unless the scheme's "friction_step" takes that in a fractional step. */
SWE_API swe_status swe_system_rate(swe_system *system, double time, int32_t from, int32_t to);

/** Sets `to` = `from` + `dt` f(`time`, `from`), in such a way that no depth turns negative and
 *  friction follows the scheme's "friction_step". */
SWE_API swe_status swe_system_euler_step(swe_system *system, double time, double dt, int32_t from,
                                         int32_t to);

/** A Runge–Kutta stage, `to` = `base` + `dt` f(`time`, `from`), guarded as by
 *  swe_system_euler_step(). */
SWE_API swe_status swe_system_stage(swe_system *system, double time, double dt, int32_t base,
                                    int32_t from, int32_t to);

/** As swe_system_euler_step(), but each cell is first carried half a step on by its own slopes,
 *  and the fluxes are those of the predicted values. */
SWE_API swe_status swe_system_predicted_step(swe_system *system, double time, double dt,
                                             int32_t from, int32_t to);

/** As swe_system_euler_step(), with the second-order correction of each face's limited waves. The
 *  integrator must declare ::SWE_USES_WAVES. */
SWE_API swe_status swe_system_wave_step(swe_system *system, double time, double dt, int32_t from,
                                        int32_t to);

/** As swe_system_euler_step(), with MacCormack's correction: the limited difference between the
 *  split fluxes of `predicted`, which is the result of that Euler step, and those of `from`. The
 *  integrator must declare ::SWE_USES_SPLITTING. */
SWE_API swe_status swe_system_split_step(swe_system *system, double time, double dt, int32_t from,
                                         int32_t predicted, int32_t to);

/** Sets `to` = Σ `weights[k]` `vectors[k]`, for up to 16 terms. `to` may be one of them. */
SWE_API swe_status swe_system_combine(swe_system *system, const double *weights,
                                      const int32_t *vectors, size_t count, int32_t to);

/** The size of `error` beside `reference`: the root of the mean square of
 *  error / (1 + |reference|), over the cells that are not dry. It is what a tolerance bounds. */
SWE_API swe_status swe_system_norm(swe_system *system, int32_t error, int32_t reference,
                                   double *norm);

/** Finds the Jacobian J of f at (`time`, `at`), by differences. It is kept until it is found again.
 *  This and the next two need an integrator that declares ::SWE_IMPLICIT. */
SWE_API swe_status swe_system_linearise(swe_system *system, double time, int32_t at);

/** Solves (I − `gamma` J) `to` = `from`. They may be the same vector. */
SWE_API swe_status swe_system_solve(swe_system *system, double gamma, int32_t from, int32_t to);

/** Solves `to` = `known` + `gamma` f(`time`, `to`) by Newton's iteration, from the guess that `to`
 *  holds, and finds J as it needs. If that fails, it returns ::SWE_RETRY. */
SWE_API swe_status swe_system_implicit_stage(swe_system *system, double time, double gamma,
                                             int32_t known, int32_t to);

/** The lengths of what an attempt holds. */
enum swe_attempt_limit {
    SWE_ATTEMPT_MEMORY = 32, /**< The numbers in its `memory`. */
    SWE_MOST_BENDS = 4       /**< The greatest `bend_count`. */
};

/** One attempt at a step. The stepper alone owns time: it checks the result, and commits it or
 *  tries again. */
typedef struct swe_attempt {
    size_t size;        /**< The size of this struct. */
    swe_status status;  /**< Set it to ::SWE_OK, ::SWE_RETRY, or the status of a failed call. */
    int32_t retries;    /**< How many attempts at this step came before. */
    swe_system *system; /**< The system to advance. */
    double time;        /**< The time at the start (s). */
    double dt;          /**< The length of the step (s). */
    /** For ::SWE_ADAPTIVE: the greatest norm of the step's error, or zero if the step is fixed. */
    double tolerance;
    /** For ::SWE_ADAPTIVE: numbers that last from one attempt to the next, as the work vectors do.
     *  They are zero whenever the steps before do not lead to this one's start. */
    double *memory;
    /** Out, optional: the length of the next attempt, whether a retry or a new step (s). */
    double next_dt;
    /** Out, optional: work vectors b₀, b₁, … that give the state a share θ through the step, as the
     *  straight line between its ends plus θ (1 − θ) Σ θᵏ bₖ. */
    int32_t first_bend;
    int32_t bend_count; /**< Out: how many those are. */
} swe_attempt;

/** A time integrator. It is always called on the thread that called the stepper. */
typedef struct swe_integrator {
    size_t size;          /**< `sizeof(swe_integrator)`. */
    const char *name;     /**< For lists and messages. */
    const char *summary;  /**< One line of description, or NULL. */
    uint64_t traits;      /**< A sum of ::swe_trait values. */
    int32_t order;        /**< Its order of accuracy in time. */
    int32_t work_vectors; /**< How many vectors it needs from ::SWE_VECTOR_WORK on. */
    double courant_limit; /**< The greatest Courant number at which it is stable, or infinity. */
    /** Fills in ::SWE_VECTOR_END. */
    void (*attempt)(void *data, swe_attempt *attempt);
} swe_integrator;

/** The stock integrator of that name, or NULL with a message. */
SWE_API const swe_integrator *swe_integrator_find(const char *name);

#ifdef __cplusplus
}
#endif

#endif
