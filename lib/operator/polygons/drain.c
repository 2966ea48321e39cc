/* As on a raster, a cell that would give more than it has gives just that. */
#include "operator/polygons/sweep.h"

INLINE bool share_out(size_t slots, const polygon_strip *s, double *share) {
    const size_t first = (size_t)s->state->touched.from, end = (size_t)s->state->touched.to;
    const double dt = s->job->dt, *depth = s->job->base->water.of[MASS],
                 *per_area = s->cells->per_area;
    const side_slot *slot = slots_of(s->cells, first);
    const flux_slot *flux = s->op->flux + first / LANES * slots;
    double least[LANES];
    FOR_LANES (i) least[i] = 1;
    for (size_t pack = first; pack < end;
         pack += LANES, slot += slots, flux += slots, share += LANES)
        FOR_LANES (i) {
            double outflow = EMPTY_SUM;
            FOR_SIDES (k, slots)
                outflow += slot[k].length[i] * greater(0, flux[k].of[WATER_FLUX][i]);
            const double asked = dt * per_area[pack + i] * outflow,
                         available = GIVEN_AT_MOST * depth[pack + i];
            const double ratio = available / greater(TINY, asked);
            share[i] = asked > available ? ratio : 1;
            least[i] = lesser(least[i], share[i]);
        }
    bool any_overdrawn = false;
    for (size_t i = 0; i < LANES; i++) any_overdrawn |= least[i] < 1;
    return any_overdrawn;
}

KERNEL(find_shares, (const polygon_strip *s, double *share), (s, share)) {
    s->state->is_overdrawn = WITH_SLOTS(s->cells, share_out, s, share);
}

swe_status swi_polygons_find_shares(const polygon_strip *s) {
    const span cells = s->state->touched;
    double *share = s->work->scratch[0];
    if (s->job->mode >= SWEEP_WAVES) swi_apply_corrections(s);
    find_shares(s->with->isa, s, share);
    if (s->state->is_overdrawn)
        memcpy(s->op->share + cells.from, share, span_length(cells) * sizeof *share);
    return SWE_OK;
}

/* The water that stays keeps its momentum. The pressure acts for the whole step. */
static void cut_flux(polygon_operator *op, size_t side_number, double share, double kept_momentum) {
    *flux_at(op, side_number, WATER_FLUX) *= share;
    *flux_at(op, side_number, NORMAL_FLUX) -= kept_momentum;
    *flux_at(op, side_number, TANGENTIAL_FLUX) *= share;
}

/* The state of the strip or the run that holds a cell, which a part must own. */
static strip_state *state_holding(const polygon_operator *op, uint32_t cell) {
    const subdomain *within = op->job->numerics->within;
    if (!within) return &op->strips[cell / (uint32_t)op->base.tiles.strip_width];
    size_t first = 0;
    for (size_t end = within->zones[OWN].count; end - first > 1;) {
        const size_t middle = (first + end) / 2;
        if (within->zones[OWN].runs[middle].from <= (int)cell) first = middle;
        else end = middle;
    }
    return &op->runs[first];
}

/* A cell beside a part answers for its water in its own steps. */
void swi_hold_back(polygon_operator *op, span touched) {
    for (size_t cell = (size_t)touched.from; cell < (size_t)touched.to; cell++) {
        const double share = is_own(op->job->numerics->within, cell) ? op->share[cell] : 1;
        for (size_t k = 0; share < 1 && k < op->cells.slots_in_pack; k++) {
            const size_t own = side_of(&op->cells, cell, k);
            const side_link link = link_at(&op->cells, own);
            const double mass = *flux_at(op, own, WATER_FLUX);
            if (mass <= 0) continue;
            const double kept_momentum =
                (1 - share) * mass *
                (op->midway.u[cell] * link.normal_x + op->midway.v[cell] * link.normal_y);
            cut_flux(op, own, share, kept_momentum);
            if (link.twin == NONE) continue;
            cut_flux(op, link.twin, share, kept_momentum);
            if (is_own(op->job->numerics->within, link.neighbour))
                state_holding(op, link.neighbour)->is_updated = false;
        }
    }
}
