/* A subdomain is a piece of a mesh that takes a step of its own. Its interfaces are the faces
 * between it and the rest. It is made of nodes: single cells in a channel, and packs of polygons. A
 * null subdomain is the whole mesh. */
#ifndef SWI_OPERATOR_SUBDOMAIN_H
#define SWI_OPERATOR_SUBDOMAIN_H

#include "operator/face_set.h"
#include "operator/vector.h"

/* Each zone holds those before it. A sweep advances the subdomain's own cells, finds the water at
 * the faces of the near ones, and reads the rest. */
typedef enum { OWN, NEAR, READ, ZONES } zone;

enum { FAR = UINT8_MAX };

/* Runs of cells in rising order, none of which crosses from one strip to another. */
typedef struct {
    span *runs;
    size_t count, cells;
} run_list;

/* How an operator's sweep reaches beyond a subdomain, in rings of nodes. */
typedef struct {
    int node_shift; /* a node has 2 to this power of cells */
    int near, read;
    /* Near cells get no new slopes, which would cost as much as the subdomain's own. They keep
     * those of their last sweep, and take their water at the time of the fluxes from the sweep's
     * `midway`. */
    bool keeps_slopes;
} subdomain_stencil;

/* Still water, whose pressure a channel leaves out of a flux so that a lake passes no momentum. */
typedef struct {
    double bed, depth;
} datum;

struct subdomain {
    subdomain_stencil stencil;
    uint8_t *ring; /* for each node: zero if it is the subdomain's own, and FAR if it is not read */
    run_list zones[ZONES];
    /* Pairs with its own face first, in the order of its nodes. Their momentum is that which the
     * cell with the longer step feels. */
    face_set interfaces;
    datum *datums;           /* in a channel, for each of those */
    const uint8_t *is_ahead; /* for each node: it has taken its step, and the others have yet to */
};

static inline int ring_of(const subdomain *p, size_t cell) {
    return p ? p->ring[cell >> p->stencil.node_shift] : 0;
}

static inline bool is_own(const subdomain *p, size_t cell) { return ring_of(p, cell) == 0; }

/* An interface as the cell with the longer step has it. */
INLINE mesh_face slower_face(const subdomain *p, size_t index) {
    const mesh_face *pair = p->interfaces.faces + 2 * index;
    return pair[p->is_ahead[pair[1].cell >> p->stencil.node_shift]];
}

/* Whether a sweep finds the flux between two cells. */
static inline bool is_solved(const subdomain *p, size_t cell, size_t other) {
    return !p || ring_of(p, cell) < p->stencil.near || ring_of(p, other) < p->stencil.near;
}

/* A cell that has yet to step is taken to change as its neighbour in the subdomain does, by this
 * share. To keep it as it is would be of first order. */
static inline double following_share(double mass, double leader_mass, double leader_change) {
    if (!(fabs(leader_change) < 0.25 * leader_mass)) return 0;
    return lesser(1, mass / leader_mass);
}

/* In a zone of a mesh of one row. */
static inline size_t most_runs(const tiling *tiles, subdomain_stencil stencil) {
    return ((size_t)tiles->columns >> stencil.node_shift) / 2 + tiles->strip_count + 1;
}

/* Below this, waking the threads costs more than they save. */
enum { CELLS_FOR_THREADS = 4 * STRIP_WIDTH };

static inline swe_status run_tasks(thread_pool *pool, size_t cells, size_t count, pool_task task,
                                   void *context) {
    if (cells >= CELLS_FOR_THREADS) return swi_pool_run(pool, count, task, context);
    swe_status status = SWE_OK;
    for (size_t k = 0; k < count && status == SWE_OK; k++) status = task(context, k, 0);
    return status;
}

#endif
