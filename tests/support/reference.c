#include "reference.h"
#include "mesh/mesh.h"
#include "physics/limiters.h"

#include <stdlib.h>

static face_flux by_hllc(side l, side r) { return hllc(l, r, true); }
static face_flux by_hll(side l, side r) { return flux_between(l, r, bounding_speeds(l, r, true)); }
static face_flux by_central_upwind(side l, side r) {
    return flux_between(l, r, one_sided_speeds(l, r));
}

reference_grid reference_for(size_t columns, size_t rows, double dx, double dy, const char *limiter,
                             const char *flux) {
    reference_grid grid = {(int)columns, (int)rows, {dx, dy}, G, 0, NULL, NULL};
    if (strcmp(limiter, "mc") == 0) grid.limiter = monotonised_central;
    if (strcmp(limiter, "minmod") == 0) grid.limiter = minmod;
    if (strcmp(limiter, "van-leer") == 0) grid.limiter = van_leer_slope;
    if (strcmp(limiter, "superbee") == 0) grid.limiter = superbee;
    if (strcmp(flux, "hllc") == 0) grid.flux = by_hllc;
    if (strcmp(flux, "hll") == 0) grid.flux = by_hll;
    if (strcmp(flux, "central-upwind") == 0) grid.flux = by_central_upwind;
    ck_assert(grid.limiter && grid.flux);
    return grid;
}

static size_t place_of(const model *m, const reference_grid *grid, size_t cell) {
    return (size_t)(m->y[cell] / grid->length[1]) * (size_t)grid->columns +
           (size_t)(m->x[cell] / grid->length[0]);
}

/* The faces may be a polygon's, so they are told by their cells. A northern tangent points west. */
static void place_structures(const model *m, const reference_grid *grid, const face_set *set,
                             reference_cell *cells) {
    const swe_mesh *mesh = swe_state_mesh(m->state);
    for (size_t k = 0; set && k < set->count; k++) {
        const size_t own = place_of(m, grid, host_cell(mesh, pair_in(set, k).own.cell)),
                     other = place_of(m, grid, host_cell(mesh, pair_in(set, k).other.cell));
        const bool is_back = other < own, is_north = own + 1 != other && other + 1 != own;
        const double turn = is_north ? -1 : 1;
        const imposed_flux f = set->imposed[k];
        cells[is_back ? other : own].structure[is_north] =
            (reference_structure){f.weight,
                                  is_back ? -f.mass : f.mass,
                                  {turn * f.tangential[is_back], turn * f.tangential[!is_back]},
                                  {f.momentum[is_back], f.momentum[!is_back]}};
    }
}

double stray_with_structures(const model *m, const reference_grid *grid, const face_set *set,
                             int steps) {
    static const char *const names[] = {"depth", "discharge_x", "discharge_y"};
    reference_cell *cells = calloc((size_t)grid->columns * (size_t)grid->rows, sizeof *cells);
    ck_assert_ptr_nonnull(cells);
    double *bed = make_array(m->cells), *active = make_array(m->cells), *water[3], stray = 0;
    const double *roughness = field(m, "roughness");
    OK(swe_mesh_get(swe_state_mesh(m->state), "bed", bed, m->cells));
    OK(swe_mesh_get(swe_state_mesh(m->state), "active", active, m->cells));
    for (size_t n = 0; n < 3; n++) water[n] = field(m, names[n]);

    for (int step = 0; step < steps; step++) {
        for (size_t k = 0; k < m->cells; k++)
            cells[place_of(m, grid, k)] =
                (reference_cell){active[k] != 0, bed[k], roughness[k],
                                 .water = {water[0][k], water[1][k], water[2][k]}};
        place_structures(m, grid, set, cells);
        const double start = total(m, "time");
        take_steps(m, 1);
        swi_reference_step(grid, cells, total(m, "time") - start);
        for (size_t n = 0; n < 3; n++) OK(swe_state_get(m->state, names[n], water[n], m->cells));
        for (size_t k = 0; k < m->cells; k++) {
            const conserved w = cells[place_of(m, grid, k)].water;
            const double off =
                fabs(w.h - water[0][k]) + fabs(w.qx - water[1][k]) + fabs(w.qy - water[2][k]);
            if (active[k] != 0 && !(off <= stray)) stray = isnan(off) ? INFINITY : off;
        }
    }
    free(cells);
    return stray;
}

double stray_from_reference(const model *m, const reference_grid *grid, int steps) {
    return stray_with_structures(m, grid, NULL, steps);
}
