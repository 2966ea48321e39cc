/* Sub-grid cells over pixels that come from formulas. */
#ifndef TESTS_OPERATOR_SUBGRID_COARSE_H
#define TESTS_OPERATOR_SUBGRID_COARSE_H

#include "support/model.h"

static inline void copy_depths(void *depths, swe_pixel_window *window) {
    const size_t columns = window->count / window->rows;
    memcpy(window->depth, (double *)depths + window->first_row * columns,
           window->count * sizeof(double));
    window->status = SWE_OK;
}

/* The plan is that of the pixels, and a cell is k of them long. */
static inline model coarse_model(plan pixels, double k) {
    const model fine = make_model(pixels);
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_subgrid(swe_state_mesh(fine.state),
                               &(swe_subgrid){sizeof(swe_subgrid), .cell_size = k * pixels.dx},
                               &mesh));
    const model m = make_model((plan){.mesh = mesh, .roughness = pixels.roughness});
    OK(swe_state_set_pixels(m.state, copy_depths, field(&fine, "depth")));
    return m;
}

#endif
