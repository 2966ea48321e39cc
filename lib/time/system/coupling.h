/* Which cells' rates depend on which: all that the linear algebra knows of a mesh. */
#ifndef SWI_TIME_SYSTEM_COUPLING_H
#define SWI_TIME_SYSTEM_COUPLING_H

#include "core/sparse.h"

/* A face through which the first field leaves a cell, into an entry. */
typedef struct {
    size_t cell, entry, axis, side; /* the last is the mesh's number for it, in 2D */
} outlet;

typedef struct {
    sparsity beside; /* each cell's neighbours */
    /* On a grid, the way to each: east, north, west or south. Rates then reach only along lines. */
    uint8_t *direction;
    size_t reach; /* how many neighbours away a cell's value is felt */
    bool is_flat; /* two-dimensional, so that exact factors would fill in */
    double *size; /* of each cell, if the first field is conserved; or NULL */
    outlet *outlets;
    size_t outlet_count, exit_count; /* the first lead out of the system, and the rest to a cell */
} coupling;

/* Makes room for so many cells, and links between them. */
swe_status swi_coupling_allocate(size_t cells, size_t links, bool is_grid, coupling *made);
void swi_coupling_free(coupling *freed);

/* Whether two couplings of the same cells have the same links and outlets. */
bool swi_coupling_equal(const coupling *a, const coupling *b);

/* The cells that each one's rate depends on, itself first. On a grid, `axis` gets each one's. */
swe_status swi_find_stencils(const coupling *links, sparsity *stencils, uint8_t **axis);

/* Gives cells colours, so that no stencil holds two of one colour. Returns how many it needed. */
size_t swi_colour_cells(const sparsity *stencils, uint32_t *colour, uint32_t *scratch);

/* An order of elimination for lines and networks of lines. */
swe_status swi_order_lines(const coupling *links, const sparsity *stencils, uint32_t **order);

#endif
