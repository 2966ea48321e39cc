/* The driver advances a model in time. It chooses each step, attempts it until it is good, and
 * commits it. Until the commit nothing of the run has changed. */
#ifndef SWI_TIME_DRIVER_H
#define SWI_TIME_DRIVER_H

#include "time/system/system.h"

#include <swe/refinement.h>

enum { MOST_REFINEMENT_LEVELS = 10 };

/* A step that has been taken. With `before` the same as `after`, a moment. */
typedef struct {
    double start, end;
    const vector *before, *after;
    const vector *bends[SWE_MOST_BENDS]; /* as in swe_attempt, and then NULL */
} interval;

/* Sees the short steps that cells take on their own within one of the driver's. */
typedef bool (*cell_test)(const void *context, const interval *step, size_t cell);
typedef struct {
    void *context;
    swe_status (*prepare)(void *context); /* only if there will be such steps */
    void (*begin)(void *context);         /* an attempt starts, and any before it are void */
    /* First for each run of the cells that took a step, from any thread; and then once for all. */
    void (*see_cells)(void *context, const interval *step, span cells);
    void (*see_step)(void *context, const interval *step, cell_test took_it, const void *asked);
    /* What passed in a step, which ran between two shares of the attempt. */
    void (*see_entries)(void *context, double from, double to, const entry *passed);
} step_observer;

/* The host's options of these names, which may change between steps. */
typedef struct {
    double cfl, dt, max_step, tolerance, refinement_levels, refinement_tolerance;
    swe_refinement_criterion criterion;
    void *criterion_data;
    bool is_steered; /* a progress callback follows this step, and may change the run */
} step_control;

typedef enum { IMPLICIT_STEP, EXPLICIT_STEP, SPLIT_STEP, STRANG_STEP } friction_step;

typedef struct {
    const swe_mesh *mesh;
    friction_step step;
    vector slowed; /* the start after half a step of friction, in Strang's splitting */
} time_friction;

/* A step is taken again if the waves at its end would have needed one this many times shorter than
 * the integrator's limit, as when a thin sheet is let go on a steep slope. */
#define OVERSHOOT 2.0

/* Joins each cell to its parent, through the system's links. A root is its own parent. */
typedef struct {
    uint32_t *order, *parent; /* the first lists the cells, each after its parent */
    uint32_t *root;
    double *given; /* work space: what each cell gives up (m³) */
    owned_arrays owned;
} spanning_tree;

typedef struct time_driver time_driver;

/* A strategy decides which cells take which steps within one step of the driver. Every slot but
 * `attempt` is optional. */
typedef struct {
    /* After the driver's own preparation. `own` is zeroed before the first. */
    swe_status (*prepare)(time_driver *driver, void *own);
    /* Turns the step that all the mesh's cells could take into the one to attempt. */
    swe_status (*plan)(time_driver *driver, void *own, double *dt);
    /* Leaves a good result and its entries in the end vector, and changes nothing of the run. With
     * SWE_RETRY it may set `shorter`, the next step to try, which starts as half this one. */
    swe_status (*attempt)(time_driver *driver, void *own, double end, int32_t retries,
                          double *shorter);
    /* Sees each sweep of the driver's own system in an attempt, once its forcing is set. */
    swe_status (*before_sweep)(time_driver *driver, void *own, sweep *job);
    /* The attempt's result has become the state. */
    void (*commit)(time_driver *driver, void *own);
    void (*free_own)(void *own);
    size_t own_size;

    /* What it carries from one step to the next, as a snapshot sees it. That is loaded after the
     * state, and after `forget`. */
    const char *memory_name;
    void (*forget)(void *own);
    void (*keep)(time_driver *driver, void *own, archive *a);
} strategy_kind;

typedef struct {
    const strategy_kind *kind;
    void *own;
} strategy;

extern const strategy_kind swi_global_steps, swi_frozen_fluxes, swi_local_levels, swi_refinement;

struct time_driver {
    swe_system system; /* first, so that its kind can reach the driver */
    flow_model *model;
    swe_scheme *scheme;
    swe_state *state;
    const swe_mesh *mesh;
    step_control control;
    step_observer observer;
    time_friction friction;
    strategy strategy;
    spanning_tree routes;   /* with flow lines or levees, for an integrator of plain rates */
    size_t line_count;      /* of those whose entries the system's vectors hold */
    uint64_t list_revision; /* of the structures whose entries they hold */
    uint64_t steps, retries;
    double seconds;         /* of wall time, as the caller adds them up */
    uint64_t seen_revision; /* of the state */
    /* The last step's CFL rate if there are conduits, since one may have slowed the fastest cell
     * after the sweep. Otherwise zero. */
    double least_cfl_rate;
    bool is_steady; /* a search for a steady flow made the state */
};

/* The model, the scheme and the state must outlive the driver. */
swe_status swi_driver_create(time_driver *driver, flow_model *model, swe_scheme *scheme,
                             swe_state *state, step_observer observer);
void swi_driver_free(time_driver *driver);

/* After the model's preparation. */
swe_status swi_driver_prepare(time_driver *driver);

static inline bool has_edited_state(const time_driver *driver) {
    return driver->seen_revision != driver->state->revision;
}

/* Takes in others' edits to the state, and checks it. */
swe_status swi_driver_catch_up(time_driver *driver);

/* The time at which the next step should end: `limit` at the latest. */
swe_status swi_choose_step_end(time_driver *driver, double limit, double *end);

/* Leaves a good result in the end vector, and `end` at its time, which retries bring forward. */
swe_status swi_driver_attempt(time_driver *driver, double *end);

/* Makes that result the state. The interval lasts until the next attempt. */
interval swi_driver_commit(time_driver *driver, double end);

/* What has passed in the latest attempt. */
static inline entry *entries_of_step(const time_driver *driver) {
    return driver->system.vectors[SWE_VECTOR_END].entries;
}

/* Sweeps the state, without a change to the run, so that the face sets hold its present flows.
 * `spare` is overwritten: it is the end vector if the last step's interval is no longer needed. */
swe_status swi_driver_sample_flows(time_driver *driver, vector *spare);

/* Does the work of swe_stepper_make_steady_with_progress(). */
swe_status swi_driver_make_steady(time_driver *driver, swe_progress_callback callback, void *data);

/* A snapshot's sections: the clock and the water, and what the integrator, its Jacobian and the
 * strategy remember. Work vectors hold entries, and so serve only the same accounts and structures.
 */
void swi_keep_water(archive *a, time_driver *driver);
void swi_keep_integrator(archive *a, time_driver *driver, bool has_same_accounts);
void swi_keep_jacobian(archive *a, void *context /* the driver */);
void swi_keep_strategy(archive *a, void *context /* the driver */);

/* The rest is for the files of this folder. */

/* The model as the integrators' system. */
extern const system_kind swi_model_system;

/* Tells that system which cells are neighbours, and where water leaves. */
swe_status swi_couple_model(swe_system *system, const flow_model *model);

/* The cells that may give water to one with a negative depth, which is the first. */
enum { MOST_DONORS = 64 };
typedef struct {
    const swe_mesh *mesh;
    const double *mass;
    size_t cells[MOST_DONORS], count;
    uint8_t way_back[MOST_DONORS], asked; /* places: of who offered each, and who is offering */
    double held;
} donor_search;
void swi_offer_donor(donor_search *search, size_t cell);

typedef struct {
    void *context;
    void (*offer)(void *context, size_t cell, donor_search *search); /* each of its neighbours */
    void (*scale)(void *context, size_t cell, double share);         /* all that a donor holds */
    const line_set *lines; /* or NULL. What crosses them is booked in `entries` */
    entry *entries;
} neighbourhood;

/* Books what the donor at a place gives, on its way to the first. */
void swi_book_donation(const neighbourhood *around, const donor_search *search, size_t place,
                       double volume);

/* Fills a negative depth from the nearest rings of cells. False if they hold too little. */
bool swi_redistribute(const neighbourhood *around, const swe_mesh *mesh, double *mass, size_t cell);

/* The same for all of an attempt's result, along the system's links. */
bool swi_redistribute_all(time_driver *driver, vector *result);

/* Makes the trees anew, parted by the faces that were closed in the last sweep. Returns each cell's
 * root, or NULL if they met no such face. */
const uint32_t *swi_find_basins(const time_driver *driver);

/* Makes the tree anew. */
swe_status swi_span_links(const sparsity *beside, spanning_tree *tree);

/* The global strategy's attempt. */
swe_status swi_attempt_globally(time_driver *driver, void *unused, double end, int32_t retries,
                                double *shorter);

/* A shorter step if one that ended with this CFL rate overshot, or else `dt`. */
double swi_step_within_limit(const time_driver *driver, double cfl_rate, double dt);

/* `made` is zeroed. Its vector is to be freed. */
swe_status swi_friction_create(time_friction *made, const swe_system *system, const swe_mesh *mesh);

/* An attempt at a step, between any fractional steps of friction. */
swe_status swi_attempt_with_friction(swe_system *system, time_friction *friction, double time,
                                     double dt, int32_t retries);

/* The Courant number that steps aim for. */
double swi_driver_courant(const time_driver *driver);

/* The search for a steady flow holds the time, and takes global steps on the mesh's own cells. */
static inline bool seeks_steady(const time_driver *driver) { return driver->model->is_time_held; }

static inline strategy strategy_of(const time_driver *driver) {
    return seeks_steady(driver) ? (strategy){&swi_global_steps, NULL} : driver->strategy;
}

/* A step of that search: it changes the water, but not the clock or the model. */
swe_status swi_take_trial_step(time_driver *driver);

/* A first guess for a dry mesh: fills in the still water that any steady flow would have. */
swe_status swi_fill_depressions(flow_model *model, double *mass);

/* From water that is near a channel's steady flow, gives water whose rate of change is zero, which
 * lasts until the next step; or NULL if it soon finds none. The system must have a Jacobian. */
swe_status swi_solve_for_steady_flow(time_driver *driver, const water **found);

/* The first steps are shorter: the waves from a dam that has just gone are faster than any cell
 * shows, and the error made then is never lost. */
enum { EASED_STEPS = 8 };
static inline bool is_easing(const time_driver *driver) {
    return driver->steps < EASED_STEPS && !seeks_steady(driver) && !driver->is_steady;
}

static inline vector *vector_of(const time_driver *driver, int number) {
    return &driver->system.vectors[number].values;
}

#endif
