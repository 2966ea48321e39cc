/* A mesh whose subdomains take different steps, after Berger and Oliger (1984). A slow one steps
 * first and is then *ahead*. Its fast neighbours follow in shorter steps, and read it by
 * interpolation in time. Refluxing then replaces its fluxes at the interfaces by theirs, so that no
 * water is lost (Berger and Colella 1989). Local steps use one grid, and refinement one a level. */
#ifndef SWI_TIME_LOCAL_GRID_H
#define SWI_TIME_LOCAL_GRID_H

#include "time/local/graph.h"

typedef struct {
    double from, to;
} period;

/* The fields of the model's forcing, for halved cells. */
enum { SPREAD_ROUGHNESS = EXCHANGES, SPREAD_TAKEN, SPREAD_FIELDS };

enum { BEFORE, AFTER, MOMENTS };

/* The correction that a cell has yet to get, and the inverse of its size. Two fill a cache line. */
typedef struct {
    cell_water amount;
    double per_size;
} flux_register;

typedef struct grid grid;
struct grid {
    /* Its start vector is each cell's water now. For a node that is ahead, it is that at the start
     * of its `step`, and the end vector has that at the end. Cells of a finer grid that are not in
     * use count as ahead, and stand for the coarser one's. */
    swe_system system;
    time_driver *driver;
    flow_model *model;
    const swe_mesh *mesh;
    mesh_operator *op;
    grid *coarser, *finer;
    int halvings;
    numerics numerics;
    face_set sets[FACE_SETS]; /* the model's, on its own cells */
    double *spread[SPREAD_FIELDS];

    time_friction friction;
    vector midway;
    uint8_t *is_ahead;
    period *step;
    flux_register *registers; /* of cells that are ahead */
    uint8_t *has_register;    /* for each node, with a bit for each of its cells */

    node_graph graph;
    listed_subdomain chosen;

    /* The nodes that the subdomain only reads, with those that are ahead first. */
    uint32_t *halo;
    size_t ahead_count;
    double *kept; /* the two vectors' values in those that are ahead */
    water before; /* the start vector's arrays, which friction may swap for a copy */
    bool is_end_filled;
    owned_arrays owned, prepared; /* the latter are made again in each preparation */
};

static inline vector *start_of(const grid *g) {
    return &g->system.vectors[SWE_VECTOR_START].values;
}
static inline vector *end_of(const grid *g) { return &g->system.vectors[SWE_VECTOR_END].values; }

static inline double depth_in(const grid *g, size_t cell) {
    return depth_of_mass(g->mesh, cell, start_of(g)->water.of[MASS][cell]);
}

/* Allocates a zeroed grid whose first fields are set. The operator stays the caller's. */
swe_status swi_grid_create(grid *g);
void swi_grid_free(grid *g);

/* Follows the driver's preparation. */
swe_status swi_grid_prepare(grid *g);

/* Takes up the model's present options, and clears the step's entries and the flux registers. */
void swi_grid_begin(grid *g);

/* Gives the driver's end vector the grid's water. */
swe_status swi_end_result(const grid *g);

/* Chooses the subdomain to step. None of its nodes is ahead. */
void swi_grid_choose(grid *g, node_runs own);

/* One step of the subdomain into the end vector, which is all that changes. */
swe_status swi_grid_attempt(grid *g, period step);

/* Takes that step: books it in the driver's end vector, and puts the subdomain ahead. */
void swi_grid_accept(grid *g, period step);

/* Adds the nodes' flux registers to the end vector, once their neighbours have caught up. Threads
 * may do so for different nodes. */
void swi_grid_reflux(grid *g, node_runs nodes);

/* Makes that the nodes' water, and redistributes any negative depth. */
swe_status swi_grid_catch_up(grid *g, node_runs nodes);

/* Opens the entries of the subdomain's interfaces, which follow the model's. */
void swi_open_interfaces(grid *g);

/* These take those entries at the end of its step. The first is given the model's too, and adds to
 * them what has crossed flow lines. */
void swi_book_interfaces(const grid *g, entry *entries);
void swi_add_to_registers(grid *g, const entry *entries);

/* Saves the values of the halo, which the subdomain's sweeps overwrite. */
void swi_keep_halo(grid *g);
void swi_fill_halo(grid *g, const vector *filled, double time);
void swi_restore_halo(const grid *g);

#endif
