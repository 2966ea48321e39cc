/* The outflow limiter and the rule for films, of physics/positivity.h. */
#include "operator/polygons/imposed.h"

/* Finds the depth that each cell is asked to give, and returns whether any has too little. */
INLINE bool sum_outflows(size_t slots, const polygon_strip *s, double *asked) {
    const size_t first = (size_t)s->state->touched.from, end = (size_t)s->state->touched.to;
    const double dt = s->job->dt, *held = s->job->base->water.of[MASS],
                 *per_area = s->cells->per_area;
    const side_slot *slot = slots_of(s->cells, first);
    const flux_slot *flux = s->op->flux + first / LANES * slots;
    signs is_short[LANES] = {0};
    for (size_t pack = first; pack < end;
         pack += LANES, slot += slots, flux += slots, asked += LANES)
        FOR_LANES (i) {
            double outflow = EMPTY_SUM;
            FOR_SIDES (k, slots)
                outflow += slot[k].length[i] * greater(0, flux[k].of[WATER_FLUX][i]);
            asked[i] = dt * per_area[pack + i] * outflow;
            is_short[i] |= sign_of(mass_to_spare(held[pack + i], asked[i]));
        }
    return is_any_negative(is_short);
}

KERNEL(find_outflow_shares, (const polygon_strip *s), (s)) {
    const span cells = s->state->touched;
    double *asked = s->work->scratch[0], *share = s->op->outflow_share + cells.from;
    const double *held = s->job->base->water.of[MASS] + cells.from;
    s->state->limits_outflow = WITH_SLOTS(s->cells, sum_outflows, s, asked);
    if (!s->state->limits_outflow) return;
    s->work->counts.limited_outflows++;
    FOR_EACH (i, span_length(cells)) share[i] = outflow_share(held[i], asked[i]);
}

swe_status swi_polygons_find_outflows(const polygon_strip *s) {
    if (s->job->mode >= SWEEP_WAVES) swi_apply_corrections(s);
    find_outflow_shares(s->with->isa, s);
    return SWE_OK;
}

/* The state of the strip or the run that holds a cell. In a subdomain it must be an own cell. */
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

/* A cell beside a subdomain has its outflows limited in its own steps. */
void swi_limit_outflows(polygon_operator *op, span touched) {
    for (size_t cell = (size_t)touched.from; cell < (size_t)touched.to; cell++) {
        const double share = is_own(op->job->numerics->within, cell) ? op->outflow_share[cell] : 1;
        for (size_t k = 0; share < 1 && k < op->cells.slots_in_pack; k++) {
            const size_t own = side_of(&op->cells, cell, k);
            const edge_geometry edge = edge_at(&op->cells, own);
            if (flux_of(op, own).mass <= 0) continue;
            const double outward = in_frame(edge.normal, primitive_at(op->midway, cell)).u;
            set_flux(op, own, limited_flux(flux_of(op, own), share, outward));
            if (edge.twin == NONE) continue;
            set_flux(op, edge.twin, limited_flux(flux_of(op, edge.twin), share, -outward));
            if (is_own(op->job->numerics->within, edge.neighbour))
                state_holding(op, edge.neighbour)->is_updated = false;
        }
    }
}

/* An open boundary may bring water of any speed. */
static conserved within_speed_limit(const polygon_strip *s, size_t cell, conserved w) {
    const face_run outer = faces_of(&s->cells->outer, cell, cell + LANES);
    for (const listed_face *face = outer.first; face < outer.end; face++)
        if (face->cell == cell && condition_at(s, face)) return w;
    const double g = s->with->gravity;
    double around = 0, fall = 0;
    for (size_t k = 0; k < s->cells->slots_in_pack; k++) {
        const size_t own = side_of(s->cells, cell, k);
        const edge_geometry edge = edge_at(s->cells, own);
        if (edge.twin == NONE) continue;
        const imposed_flux f = imposed_at(s->op, own);
        const double seen = openness(f.weight, f.mass);
        around = greater(around, seen * invariant_in(g, start_of(s->op, edge.neighbour)));
        fall += seen * edge.length * fabs(s->cells->bed_step[own]);
    }
    return held_to_speed_limit(g, s->job->dt, start_of(s->op, cell), w, around,
                               fall * s->cells->per_area[cell]);
}

void swi_limit_film(const polygon_strip *s, size_t cell, double held) {
    const water to = s->job->to->water;
    const primitive old = start_of(s->op, cell);
    conserved w = with_impulse_shared(old, held, conserved_in(to, cell));
    if (outruns(s->with->gravity, old, w)) w = within_speed_limit(s, cell, w);
    put_conserved(to, cell, w);
    s->work->counts.films++;
}
