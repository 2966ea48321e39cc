/* A raster that holds a problem in one dimension, whose steps may be as long as a channel's. */
#include "core/error.h"
#include "operator/raster/edges.h"

/* Flow is parallel to an axis if no cell differs from its neighbour across it, or moves that way.
 */
static double rate_along(const raster *grid, double gravity, const water *all, int axis) {
    const size_t across = axis == X ? grid->columns : 1;
    const swe_mesh *mesh = &grid->mesh;
    double fastest = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!mesh->active[cell]) continue;
        const double h = all->of[MASS][cell], q = all->of[MOMENTUM_X + axis][cell];
        const size_t other = cell - across;
        bool has_other = (axis == X ? cell >= across : cell % grid->columns) && mesh->active[other];
        if (all->of[MOMENTUM_Y - axis][cell] != 0) return INFINITY;
        if (has_other && (h != all->of[MASS][other] || q != all->of[MOMENTUM_X + axis][other] ||
                          mesh->bed[cell] != mesh->bed[other]))
            return INFINITY;
        fastest = greater(fastest, cfl_rate_of(gravity, h, fabs(q), 1));
    }
    return fastest / (axis == X ? grid->dx : grid->dy);
}

swe_status swi_rate_of_parallel_flow(const swe_mesh *mesh, double gravity, const water *all,
                                     double *rate) {
    const raster *grid = swi_as_raster(mesh);
    *rate = INFINITY;
    for (int axis = X; grid && !has_tables(mesh) && axis < AXES; axis++) {
        double along = rate_along(grid, gravity, all, axis);
        TRY(swi_team_reduce_max(mesh->team, SWE_OK, &along));
        *rate = lesser(*rate, along);
    }
    return SWE_OK;
}
