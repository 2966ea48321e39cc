/* A mesh's active cells, sorted into bins by their centres, so that a small region of a large mesh
 * is found without a look at every cell. */
#ifndef SWI_FORMATS_CASE_BINS_H
#define SWI_FORMATS_CASE_BINS_H

#include <swe/mesh.h>

typedef struct {
    double least, most; /* of the centres */
    size_t count;
} bin_axis;

typedef struct {
    const swe_mesh *mesh;
    bin_axis x, y;
    size_t *cells;  /* as the host numbers them; bin after bin, and row after row of bins */
    size_t *starts; /* of each bin in `cells`, and then the end of the last */
} cell_bins;

/* Free them even after a failure. */
swe_status swi_bins_fill(cell_bins *bins, const swe_mesh *mesh);
void swi_bins_free(cell_bins *bins);

/* The cells that swe_mesh_select() gives, in a new array to be freed even after a failure. A
 * range has three numbers. */
swe_status swi_bins_select(const cell_bins *bins, const char *shape, const double *numbers,
                           size_t count, size_t **cells, size_t *found);

#endif
