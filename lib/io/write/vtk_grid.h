/* The active cells of a 2D mesh, in the host's order, as VTK lists them. */
#ifndef SWI_IO_WRITE_VTK_GRID_H
#define SWI_IO_WRITE_VTK_GRID_H

#include <swe/mesh.h>

typedef struct {
    double (*points)[3]; /* z is zero, so that ParaView's lines and probes meet the cells */
    int64_t *corners, *ends;
    uint8_t *types;
    size_t point_count, corner_count, cell_count;
} vtk_grid;

/* Free the grid even after a failure. */
swe_status swi_vtk_grid_create(const swe_mesh *mesh, vtk_grid *grid);
void swi_vtk_grid_free(vtk_grid *grid);

#endif
