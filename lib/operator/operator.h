/* The spatial operator: a state goes in, and its rate of change or its next value comes out. There
 * is one for each kind of mesh. */
#ifndef SWI_OPERATOR_OPERATOR_H
#define SWI_OPERATOR_OPERATOR_H

#include "core/archive.h"
#include "methods/scheme.h"
#include "operator/peak_fold.h"
#include "operator/subdomain.h"

/* From SWEEP_PREDICTED on, the fluxes are those of the middle of the step. */
typedef enum { SWEEP_RATE, SWEEP_EULER, SWEEP_PREDICTED, SWEEP_WAVES, SWEEP_SPLIT } sweep_mode;

/* How a sweep takes friction. A fractional step leaves it none. */
typedef enum { NO_FRICTION, IMPLICIT_FRICTION, EXPLICIT_FRICTION } sweep_friction;

/* Water that comes or goes within cells, at `scale` times `field` (m/s). Gains come first. */
enum { RAIN, INFLOW, SINK, INFILTRATION, EXCHANGES };
enum { FIRST_LOSS = SINK };
typedef struct {
    const double *field; /* NULL if there is none */
    double scale;
    double *taken; /* if not NULL, gets each swept cell's real loss (m/s) */
} exchange;

/* What stays the same from one sweep to the next. */
typedef struct {
    const swe_scheme *scheme;
    const grid_frame *frame; /* the mesh's, since sources work on the map */
    thread_pool *pool;
    int32_t isa;
    /* The default preset's methods have kernels that run them in one loop, to the same bits. */
    bool fuses_slopes, fuses_faces, fuses_friction;
    bool skips_still_water;
    bool drops_slopes; /* for a Jacobian of first order, whatever the reconstruction */
    double gravity;
    const double *roughness; /* NULL without friction */
    const face_set *sets[FACE_SETS];
    const face_set *measured; /* an inner set with no rule, or NULL */
    const face_set *imposed;  /* an inner set with imposed fluxes, each face once; or NULL */
    face_table boundary;
    const boundary_condition *conditions; /* for each boundary face */
    peak_fold peaks;
    const subdomain
        *within; /* all that is swept, finalised or combined; its vectors use every strip */
} numerics;

/* A channel's sweep can stop once it has kept a subdomain's fluxes, or step with those that it
 * kept. One that keeps slopes can stop before the fluxes. */
typedef enum { FRESH_FLUXES, FREEZE_FLUXES, FROZEN_FLUXES, NO_FLUXES } flux_use;

typedef struct {
    const numerics *numerics;
    sweep_mode mode;
    sweep_friction friction;
    flux_use fluxes;
    double time, dt;         /* a rate has a dt of 1 */
    const vector *from;      /* gives the fluxes */
    const vector *base;      /* to which they are added: `from`, but in a Runge–Kutta stage */
    const vector *predicted; /* `from`, but for SWEEP_SPLIT */
    const vector *midway;    /* only for a subdomain whose neighbours keep their slopes */
    vector *to;
    exchange exchanges[EXCHANGES];
    const span *fed;      /* for each strip, where water may appear on dry land */
    double rained;        /* m³/s; the operator corrects it if its cells' widths vary */
    double infiltrated;   /* out: m³/s */
    uint64_t face_fluxes; /* out */
} sweep;

/* The time of a sweep's fluxes. */
static inline double midway_time(const sweep *job) {
    return job->time + (job->mode >= SWEEP_PREDICTED ? job->dt / 2 : 0);
}

typedef struct mesh_operator mesh_operator;

typedef struct {
    /* Makes ready for the pool, the face sets and the conditions' kinds. */
    swe_status (*prepare)(mesh_operator *op, const numerics *with);
    /* A step leaves its result finalised. */
    swe_status (*sweep)(mesh_operator *op, sweep *job);
    /* Stills the dry cells, trims the spans, and finds the CFL rate: infinite for a state that
     * has a NaN or a negative depth. */
    swe_status (*finalise)(mesh_operator *op, const numerics *with, vector *state);
    /* The Courant number that this water would have in this cell, for a step of one second. On a
     * raster, NO_CELL stands for a flat one. */
    double (*cfl_rate)(const mesh_operator *op, double gravity, size_t cell, cell_water held);
    void (*destroy)(mesh_operator *op);
    /* Optional: writes what it has to add to a step's result, before that is committed. */
    void (*finish)(const mesh_operator *op, const numerics *with, vector *result);
    /* Optional: for each strip, the blocks in which a step may have changed the water; or NULL. If
     * it has folded the peaks, only those in which the flood may have arrived. */
    const uint64_t *(*changed)(const mesh_operator *op, const vector *before, const vector *after,
                               bool *has_folded);
    /* Optional: a cell of the last step's result has since been changed, and is still finalised. */
    void (*amend)(mesh_operator *op, const sweep *job, size_t cell, double old_mass);
    /* Only for one that freezes fluxes: passes them to or from a snapshot. */
    void (*keep_frozen)(mesh_operator *op, archive *a);

    /* Only for one that sweeps subdomains. Lists the plain faces between a cell and others. */
    size_t (*pairs)(const mesh_operator *op, size_t cell, face_pair found[MOST_SIDES]);
} operator_kind;

struct mesh_operator {
    const operator_kind *kind;
    tiling tiles;
    size_t useful_threads; /* beyond which a sweep gets no faster */
    span *active;          /* for each strip, around its active cells */
    subdomain_stencil stencil;
    double *rates; /* if not NULL, gets the CFL rate of each cell that is finalised */
};

/* A lower CFL rate for a raster whose water all moves along one axis; otherwise infinity. */
swe_status swi_rate_of_parallel_flow(const swe_mesh *mesh, double gravity, const water *all,
                                     double *rate);

swe_status swi_polygon_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                       mesh_operator **op);
swe_status swi_raster_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                      mesh_operator **op);
swe_status swi_subgrid_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                       mesh_operator **op);
swe_status swi_channel_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                       mesh_operator **op);

#endif
