/* Adaptive refinement after Berger and Oliger (1984), as in Chamsri (2004, chapter IV).
 *
 * Each level has a mesh of all the channel, with half the cells' length and half the step of the
 * one before. Only its patches are *present*, and only the present cells that no finer ones *cover*
 * take steps. A covered cell holds the mean of its halves. */
#ifndef SWI_TIME_REFINE_HIERARCHY_H
#define SWI_TIME_REFINE_HIERARCHY_H

#include "time/local/grid.h"

/* The patches last for so many steps of the base. */
enum { REGRID_EVERY = 4 };

/* What a level is between steps. */
typedef struct {
    water water;
    swe_mesh *mesh; /* for its bed */
    uint8_t *is_absent;
    double cfl_rate;
} level_copy;

typedef struct {
    grid grid;
    swe_mesh *mesh; /* NULL for the base. Its bed is set as cells are refined */
    uint32_t *cells;
    node_list present, own, covered; /* in `cells`: the first is the other two */
    double cfl_rate;
    level_copy kept;
} grid_level;

/* Why a cell is flagged. A shore that lies within it keeps it refined: as one cell, its water
 * would stand higher. */
enum { BY_CRITERION = 1, BY_SHORE = 2 };

typedef struct {
    grid_level levels[MOST_REFINEMENT_LEVELS];
    int count;
    bool is_as_kept;
    size_t topology[2];     /* the numbers of the base's face pairs and of its structures */
    uint64_t list_revision; /* of the structures, which tells when one has taken another's place */
    int steps_to_regrid, next_steps_to_regrid;

    /* Work space, for the cells of any level. */
    uint32_t *distance, *queue;
    uint8_t *is_flagged;
    water spare;
} hierarchy;

/* Between its steps, a cell of a finer grid is ahead only if it is absent. */
static inline bool is_present(const grid *g, size_t cell) { return !g->is_ahead[cell]; }

static inline bool is_covered(const grid *g, size_t cell) {
    return g->finer && is_present(g->finer, 2 * cell);
}

/* Whether the finer cells that were kept still belong to a base cell. */
bool swi_is_as_kept(const hierarchy *h, size_t base_cell);

/* Lists a level's cells. */
void swi_list_cells(grid_level *level);

/* Gives a cell's two halves their beds and their water, in the start vector. */
void swi_prolong(const grid *coarse, size_t cell);

/* Gives the covered cells the means of their halves. */
void swi_restrict(const grid_level *coarse);

/* Fills in the ghost cells, the absent ones that a grid's subdomain reads: for the coarser grid's
 * step, or if that is NULL as they are now. */
void swi_fill_ghosts(const grid *fine, const period *step);

/* Makes new patches, to last for so many steps like this one of the base. */
swe_status swi_regrid(hierarchy *h, period step, int steps);

#endif
