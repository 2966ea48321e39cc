/* The system that integrators advance: its vectors, and the calls by which a model and a host's own
 * equations differ. */
#ifndef SWI_TIME_SYSTEM_SYSTEM_H
#define SWI_TIME_SYSTEM_SYSTEM_H

#include "hydraulics/model.h"
#include "time/system/coupling.h"

/* How much of each of an attempt's first sweeps a vector holds (s; or for a rate, a number). */
typedef struct {
    double of[MOST_LOSS_SWEEPS];
} sweep_weights;

typedef struct {
    vector values;
    sweep_weights weights;
    entry *entries; /* since the start of the step */
    bool written;
} system_vector;

typedef struct {
    /* `rates` gets each entry's. The model's system also takes NULL. */
    swe_status (*sweep)(swe_system *system, sweep *job, entry *rates);
    /* Finalises a state if need be. SWE_RETRY, with a message naming a cell, if it is invalid. */
    swe_status (*check)(swe_system *system, vector *state);
    /* Optional: if a state has no usable rate, writes a near one that has, and returns true. */
    bool (*stand_in)(swe_system *system, const vector *rough, vector *valid);
    /* Optional: makes a result of plain rates fit to end a step. */
    void (*repair)(swe_system *system, vector *result);
    /* The rate whose differences give the Jacobian, and the flow through each of the coupling's
     * outlets. What it holds fixed, it takes from the last state that was not `perturbed`. */
    swe_status (*probe)(swe_system *system, double time, bool perturbed, vector *state,
                        vector *rate, double *outflows);
    /* The size of a change that is small for each of a cell's values; zero to leave it alone. */
    cell_water (*typical)(cell_water held);
    cell_label (*label)(const swe_system *system, size_t cell);
    /* Optional: whether all the waves in a cell of a channel run one way, or nearly so. */
    bool (*is_supercritical)(const swe_system *system, size_t cell, cell_water held);
} system_kind;

/* The library's own vectors follow the integrator's. */
enum { STAND_IN, NEWTON_RATE, NEWTON_STEP, PROBE, PROBE_RATE, OWN_VECTORS };

#define DEFAULT_TOLERANCE 1e-4

typedef struct jacobian jacobian;

/* It is the first member of the struct that its kind works on. */
struct swe_system {
    const system_kind *kind;
    const numerics *with; /* for its pool and instruction set */
    const plugin *integrator;
    tiling tiles;
    size_t cell_count, fields, entry_count;
    sweep_friction friction;
    bool has_face_flow; /* in its start and end vectors */
    bool is_shared;     /* by the processes of a team */

    system_vector *vectors; /* the start's values belong to the struct that holds the system */
    size_t vector_count;    /* of those that the integrator may name */
    entry *entries;         /* holds those of all vectors */
    coupling links;         /* only for an adaptive or implicit integrator */
    jacobian *linear;       /* only for an implicit one */
    const uint32_t *basins; /* NULL, or a number for each cell: no water passes between two */
    const line_set *lines;  /* NULL unless it has flow lines */

    double tolerance, step_start;
    bool is_fixed, attempting;
    bool is_probed_flat;      /* the Jacobian is that of the scheme without its slopes */
    bool is_probed_both_ways; /* by central differences, which give the mean slope at a kink */
    swe_status failure;       /* of the latest call that failed in this attempt */
    size_t worst_cell;        /* in the latest norm */
    uint64_t face_fluxes;
    size_t sweeps; /* in this attempt */

    /* What the last attempt left. */
    double next_dt, memory[SWE_ATTEMPT_MEMORY];
    int32_t first_bend, bend_count;
    uint64_t crawled; /* steps in a row that were far too short */
};

static inline bool integrator_is(const swe_system *system, uint64_t traits) {
    return declares(system->integrator, traits);
}

/* Whether its steps are made of plain rates, which do not keep depths positive by themselves. */
static inline bool uses_plain_rates(const swe_system *system) {
    return integrator_is(system, SWE_ADAPTIVE | SWE_IMPLICIT);
}

static inline system_vector *own_vector(const swe_system *system, int which) {
    return &system->vectors[system->vector_count + (size_t)which];
}

/* Those of a vector that is a base plus so much of the sweep just made. */
static inline sweep_weights with_latest_sweep(swe_system *system, sweep_weights base,
                                              double weight) {
    if (system->sweeps < MOST_LOSS_SWEEPS) base.of[system->sweeps++] = weight;
    return base;
}

/* Allocates the vectors of a system whose first fields are set. */
swe_status swi_system_create(swe_system *system);

/* The same, for the water on a mesh. */
swe_status swi_system_create_on(swe_system *system, const system_kind *kind, const swe_mesh *mesh,
                                const mesh_operator *op, const numerics *with);
void swi_system_free(swe_system *system);

/* Makes room for the entries. */
swe_status swi_system_prepare(swe_system *system, size_t count);

/* Takes over a coupling, and readies the linear algebra for it unless it is the one it had. */
swe_status swi_system_couple(swe_system *system, coupling *links);

/* A vector that owns its values. */
swe_status swi_vector_allocate(const swe_system *system, vector *made);
void swi_vector_free(vector *freed);

/* The services, on vectors that are known to be fit for them. */
swe_status swi_system_rate(swe_system *system, double time, system_vector *from, system_vector *to);
swe_status swi_system_combine(swe_system *system, size_t count, const double *weights,
                              system_vector *const *terms, system_vector *sum);
double swi_system_norm(swe_system *system, const vector *error, const vector *reference);
swe_status swi_system_linearise(swe_system *system, double time, system_vector *at);
swe_status swi_system_solve(swe_system *system, double gamma, system_vector *from,
                            system_vector *to);
swe_status swi_system_implicit_stage(swe_system *system, double time, double gamma,
                                     system_vector *known, system_vector *to);

/* The state, or its stand-in if it has one. */
swe_status swi_system_usable(swe_system *system, vector *state, vector **usable);

/* Clears the integrator's history, after an edit to the start or a result that was not taken. */
void swi_system_forget(swe_system *system);

/* One attempt, which leaves a valid end vector or fails. */
swe_status swi_system_attempt(swe_system *system, double time, double dt, int32_t retries);

/* Whether to try again after an attempt. A fixed step is shortened only for a failed iteration. */
enum { MOST_RETRIES = 24 };
static inline bool may_retry(const swe_system *system, swe_status status, int32_t retries) {
    return status == SWE_RETRY && retries < MOST_RETRIES &&
           (!system->is_fixed || integrator_is(system, SWE_IMPLICIT));
}

/* The status and message of a step from `time` that has failed for good. */
swe_status swi_system_failed(swe_system *system, swe_status status, double time);

/* Makes the owner's values the start vector, and assumes nothing of them. */
void swi_system_start_from(swe_system *system, water values);

/* Swaps the start and end vectors, and returns the values that the owner now holds. */
water swi_system_adopt_end(swe_system *system);

/* The length of the next attempt after one that asked for a retry. */
double swi_system_shorter(const swe_system *system, double dt, int32_t retries);

/* The longest step of at most `dt` that divides what is `left` evenly. */
double swi_even_step(double dt, double left);

/* Fails once too many adaptive steps in a row have been shorter than `crawl`. */
swe_status swi_system_check_progress(swe_system *system, double dt, double crawl);

#endif
