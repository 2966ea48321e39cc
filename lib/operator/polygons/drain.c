/* As on a raster, a cell that would give more than it has gives just that. */
#include "operator/polygons/sweep.h"

KERNEL(find_shares, (const polygon_strip *s, bool *any_overdrawn), (s, any_overdrawn)) {
    const size_t first = (size_t)s->state->touched.from, end = (size_t)s->state->touched.to;
    const double dt = s->job->dt, *depth = s->job->base->water.of[MASS],
                 *per_area = s->cells->per_area;
    const side_slot *slot = slots_of(s->cells, first);
    const side_flux *flux = s->op->flux + side_of(s->cells, first, 0);
    double *share = s->op->share, least[LANES];
    FOR_LANES (i) least[i] = 1;
    for (size_t pack = first; pack < end; pack += LANES) {
        double outflow[LANES] = {0};
        for (size_t k = 0; k < s->cells->slots_in_pack; k++, slot++, flux += LANES)
            FOR_LANES (i) outflow[i] += slot->length[i] * greater(0, flux[i].of[WATER_FLUX]);
        FOR_LANES (i) {
            const double asked = dt * per_area[pack + i] * outflow[i],
                         available = GIVEN_AT_MOST * depth[pack + i];
            const double ratio = available / greater(TINY, asked);
            share[pack + i] = asked > available ? ratio : 1;
            least[i] = lesser(least[i], share[pack + i]);
        }
    }
    for (size_t i = 0; i < LANES; i++) *any_overdrawn |= least[i] < 1;
}

swe_status swi_polygons_find_shares(const polygon_strip *s) {
    if (s->job->mode >= SWEEP_WAVES) swi_apply_corrections(s);
    find_shares(s->with->isa, s, &s->state->is_overdrawn);
    return SWE_OK;
}

/* The water that stays keeps its momentum. The pressure acts for the whole step. */
static void cut_flux(side_flux *flux, double share, double kept_momentum) {
    flux->of[WATER_FLUX] *= share;
    flux->of[NORMAL_FLUX] -= kept_momentum;
    flux->of[TANGENTIAL_FLUX] *= share;
}

/* A cell beside a part answers for its water in its own steps. */
void swi_hold_back(polygon_operator *op, span touched) {
    for (size_t cell = (size_t)touched.from; cell < (size_t)touched.to; cell++) {
        const double share = is_own(op->job->physics->within, cell) ? op->share[cell] : 1;
        for (size_t k = 0; share < 1 && k < op->cells.slots_in_pack; k++) {
            const size_t own = side_of(&op->cells, cell, k);
            const side_link link = link_at(&op->cells, own);
            const double mass = op->flux[own].of[WATER_FLUX];
            if (mass <= 0) continue;
            const double kept_momentum =
                (1 - share) * mass *
                (op->midway_u[cell] * link.normal_x + op->midway_v[cell] * link.normal_y);
            cut_flux(&op->flux[own], share, kept_momentum);
            if (link.twin != NONE) cut_flux(&op->flux[link.twin], share, kept_momentum);
        }
    }
}
