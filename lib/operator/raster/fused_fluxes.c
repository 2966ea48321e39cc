/* A row's fluxes by `subcell` with `hllc`, straight from the cells. A root and then a division are
 * too long a chain for the processor to overlap, so the celerities are found a block ahead. */
#include "operator/raster/sides.h"

/* Below zero if a side may be dry, or the step may be large. */
INLINE signs find_celerities(double g, const side_cells *cells, size_t i, face_side *work) {
    const double step = step_at(cells, i);
    const double over[] = {depth_over_step(depth_at(cells, LEFT, i), step),
                           depth_over_step(depth_at(cells, RIGHT, i), -step)};
    UNROLLED for (int n = LEFT; n <= RIGHT; n++) {
        work[n].over[i] = over[n];
        work[n].celerity[i] = unit_side(g, over[n], 0, 0).c;
    }
    return sign_of(lesser(over[LEFT], over[RIGHT]) - ((1 / SMALL_STEP) * fabs(step) + TINY));
}

/* Between wet sides, `subcell` gives the level no rise. */
INLINE void solve_face(bool may_be_dry, double g, const side_cells *cells, size_t i,
                       const face_side *work, face_fluxes *found) {
    const face_value at[] = {value_at(cells, LEFT, i), value_at(cells, RIGHT, i)};
    const double step = step_at(cells, i);
    side s[2];
    UNROLLED for (int n = LEFT; n <= RIGHT; n++) {
        s[n] = unit_side(g, work[n].over[i], at[n].normal, at[n].tangential);
        s[n].c = work[n].celerity[i];
    }
    const face_flux flux = hllc(s[LEFT], s[RIGHT], may_be_dry);
    found->mass[i] = flux.mass;
    found->tangential[i] = flux.tangential;
    UNROLLED for (int n = LEFT; n <= RIGHT; n++) {
        const double rise = subcell(at[n].depth, at[1 - n].depth, n == LEFT ? step : -step).rise;
        found->momentum[n][i] =
            may_be_dry ? momentum_for_side(g, flux.momentum, s[n].area, s[n].pressure, rise)
                       : flux.momentum - s[n].pressure;
    }
}

KERNEL(solve_row,
       (size_t count, double g, const side_cells *beside, face_side *work, face_fluxes *found,
        const upcoming *next, face_blocks *rough),
       (count, g, beside, work, found, next, rough)) {
    side_cells cells[] = {beside[LEFT], beside[RIGHT]};
    signs is_dry = 0;
    FOR_EACH (i, block_length(0, count, FACES)) is_dry |= find_celerities(g, cells, i, work);
    for (size_t first = 0; first < count; first += FACES) {
        const size_t length = block_length(first, count, FACES);
        const size_t following = block_length(first + length, count, FACES);
        const bool may_be_dry = is_dry < 0;
        *rough |= (face_blocks)may_be_dry << first / FACES;
        ask_for(next, first, FACES);
        is_dry = 0;
        if (!may_be_dry && following == FACES) {
            FOR_EACH (i, FACES) {
                is_dry |= find_celerities(g, cells, i + FACES, work);
                solve_face(false, g, cells, i, work, found);
            }
        } else {
            FOR_EACH (i, following) is_dry |= find_celerities(g, cells, i + FACES, work);
            if (may_be_dry)
                FOR_EACH (i, length) solve_face(true, g, cells, i, work, found);
            else
                FOR_EACH (i, length) solve_face(false, g, cells, i, work, found);
        }
        UNROLLED for (int n = LEFT; n <= RIGHT; n++) cells[n] = shifted_cells(cells[n], length);
        work = SHIFTED(work, length);
        found = SHIFTED(found, length);
    }
}

face_blocks swi_fluxes_fused(const numerics *with, size_t count, const side_cells *cells,
                             face_side *work, face_fluxes *found, const upcoming *next) {
    face_blocks rough = 0;
    solve_row(with->isa, count, with->gravity, cells, work, found, next, &rough);
    return rough;
}

double swi_wall_flux_fused(double g, double depth, double outward) {
    const side inside = unit_side(g, depth, outward, 0);
    return hllc(inside, unit_side(g, depth, -outward, 0), true).momentum - inside.pressure;
}
