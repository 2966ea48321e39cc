#include "operator/raster/halo.h"

swe_status swi_fill_raster_halo(const raster *grid, const tiling *tiles, const sweep *job,
                                rest_map *rest) {
    for (size_t k = 0; k < CONSERVED; k++)
        swi_band_exchange(&grid->mesh, job->to->water.of[k], sizeof(double));

    const span own = own_rows(grid), halos[] = {{0, own.from}, {own.to, tiles->rows}};
    for (size_t end = 0; end < 2; end++)
        for (int j = halos[end].from; j < halos[end].to; j++)
            for (size_t across = 0; across < tiles->strips_in_row; across++) {
                const size_t index = strip_index(tiles, j, across);
                job->to->used[index] = rest->changed[index] = swi_tile(tiles, across).columns;
                if (job->mode != SWEEP_RATE) swi_vector_trim_strip(job->to, tiles, j, across);
                rest->swept[index] = ALL_BLOCKS;
            }
    return swi_team_end_phase(grid->mesh.team);
}
