/* The last phase: each cell's balance, what happens within it, and how fast its waves are. */
#include "core/error.h"
#include "operator/polygons/imposed.h"

/* For a rate the fluxes are added to zeros. `held` gets the depth that was in each cell that may
 * have become a film, and −1 for the others. Returns whether there is any such cell. */
INLINE bool balance_packs(size_t slots, const polygon_strip *s, double *held) {
    static const double nothing[STRIP_WIDTH] = {0};
    const size_t first = (size_t)s->state->touched.from, count = span_length(s->state->touched);
    const double g = s->with->gravity, dt = s->job->dt, *per_area = s->cells->per_area + first,
                 *old[CONSERVED];
    const cell_arrays start = s->op->start;
    const water to = s->job->to->water;
    for (size_t n = 0; n < CONSERVED; n++)
        old[n] = s->job->mode == SWEEP_RATE ? nothing : s->job->base->water.of[n] + first;
    const side_slot *slot = slots_of(s->cells, first);
    const flux_slot *flux = s->op->flux + first / LANES * slots;
    signs has_film[LANES] = {0};
    for (size_t pack = 0; pack < count; pack += LANES, slot += slots, flux += slots)
        FOR_LANES (i) {
            conserved out = {0, 0, 0};
            FOR_SIDES (k, slots) {
                const face_flux f = flux_in(&flux[k], i);
                const vector2 momentum =
                    out_of_frame(normal_in(&slot[k], i), f.momentum, f.tangential);
                out.h += slot[k].length[i] * f.mass;
                out.qx += slot[k].length[i] * momentum.x;
                out.qy += slot[k].length[i] * momentum.y;
            }
            const size_t at = pack + i;
            const double ratio = dt * per_area[at], before = old[MASS][at];
            const conserved w = {before - ratio * out.h, old[MOMENTUM_X][at] - ratio * out.qx,
                                 old[MOMENTUM_Y][at] - ratio * out.qy};
            const primitive from = primitive_at(start, first + at);
            /* This is is_film() as two selections, since SSE2 does not vectorise its `|`. */
            const double most = greater(before, from.depth),
                         if_fast = outruns(g, from, w) ? most : -1;
            held[at] = has_nearly_emptied(most, w.h) ? most : if_fast;
            has_film[i] |= ~sign_of(held[at]);
            put_conserved(to, first + at, w);
        }
    return is_any_negative(has_film);
}

KERNEL(balance, (const polygon_strip *s, size_t first, size_t count), (s, first, count)) {
    double *held = s->work->scratch[0];
    if (!WITH_SLOTS(s->cells, balance_packs, s, held) || s->job->mode == SWEEP_RATE) return;
    for (size_t i = 0; i < count; i++)
        if (held[i] >= 0) swi_limit_film(s, first + i, held[i]);
}

static void record_boundary_flows(const polygon_strip *s) {
    const face_run outer = faces_of(&s->cells->outer, s->first, s->end);
    for (const listed_face *face = outer.first; face < outer.end; face++)
        if (condition_at(s, face) && s->op->is_live[face->cell])
            s->with->sets[BOUNDARY_SET]->flow[face->twin] =
                own_length(&s->cells->boundary.faces[face->twin]) *
                *flux_at(s->op, face->side, WATER_FLUX);
}

/* A face on a subdomain's interface is measured with the others there. */
static void measure_inner_faces(const polygon_strip *s, const face_set *set, span cells) {
    const group_range groups = swi_groups_of_cells(set, (size_t)cells.from, (size_t)cells.to);
    for (size_t k = groups.first; k < groups.end; k++) {
        const face_pair face = pair_in(set, k);
        if (face.other.cell != NO_FAR_CELL && !is_own(s->with->within, face.other.cell)) continue;
        const size_t own = side_of(s->cells, face.own.cell, face.own.side);
        set->flow[k] = edge_at(s->cells, own).length * *flux_at(s->op, own, WATER_FLUX);
    }
}

void swi_list_host_cells(const polygon_strip *s, size_t first, size_t count) {
    for (size_t i = 0; i < count; i++) s->work->cell[i] = host_cell(s->cells->mesh, first + i);
}

swe_status swi_polygons_update(const polygon_strip *s) {
    const polygon_operator *op = s->op;
    const span cells = overlap(s->state->touched, (span){0, op->base.tiles.columns});
    const size_t first = (size_t)cells.from, count = span_length(cells);
    s->state->is_updated = true;
    s->state->infiltrated = 0;
    if (s->state->is_skipped) return swi_polygons_copy_skipped(s);
    if (!s->with->within) swi_vector_open_strip(s->job->to, &op->base.tiles, 0, s->index, cells);
    if (count == 0) return SWE_OK;
    balance(s->with->isa, s, first, count);
    record_boundary_flows(s);
    if (s->with->measured) measure_inner_faces(s, s->with->measured, cells);
    if (op->imposed.set) swi_measure_imposed_sides(s);
    if (s->with->within) swi_polygons_measure_interfaces(s);

    strip *scratch = s->work->scratch;
    const bool infiltrates = s->job->exchanges[INFILTRATION].field;
    double *infiltrated = scratch[CELL_WORK_STRIPS];
    if (infiltrates) memset(infiltrated, 0, count * sizeof *infiltrated);
    if (s->with->scheme->source_count > 0) swi_list_host_cells(s, first, count);
    const moving_cells midway = {count, s->work->cell, op->midway.depth + first,
                                 op->midway.u + first, op->midway.v + first};
    TRY(swi_finish_cells(
        s->job, &(cell_strip){first, count, midway, {scratch[0], scratch[1]}, infiltrated}));
    for (size_t i = 0; i < count && infiltrates; i++)
        s->state->infiltrated += infiltrated[i] * s->cells->area[first + i];
    return s->job->mode == SWEEP_RATE ? SWE_OK : swi_polygons_finalise(s);
}

/* Σ L (|u·n| + c) / 2A, which on a raster is the sum over both directions. */
INLINE double cfl_rate(const side_slot *slots, size_t count, size_t i, double per_area,
                       double gravity, conserved w) {
    double flow = EMPTY_SUM, perimeter = EMPTY_SUM;
    FOR_SIDES (k, count) {
        flow += slots[k].length[i] * fabs(into_frame(normal_in(&slots[k], i), w.qx, w.qy).x);
        perimeter += slots[k].length[i];
    }
    return 0.5 * per_area * cfl_rate_of(gravity, w.h, flow, perimeter);
}

double swi_polygon_cfl_rate(const mesh_operator *base, double gravity, size_t cell,
                            cell_water held) {
    const layout *cells = &((const polygon_operator *)base)->cells;
    return cfl_rate(slots_of(cells, cell), cells->slots_in_pack, cell % LANES,
                    cells->per_area[cell], gravity,
                    (conserved){held.of[MASS], held.of[MOMENTUM_X], held.of[MOMENTUM_Y]});
}

INLINE double finalise_packs(size_t slots, const polygon_strip *s, span used) {
    const size_t first = (size_t)used.from / LANES * LANES;
    const water to = s->job->to->water;
    double *rates = s->op->base.rates ? s->op->base.rates + first : s->work->scratch[0];
    const double g = s->with->gravity, *per_area = s->cells->per_area;
    const side_slot *slot = slots_of(s->cells, first);
    double fastest[LANES] = {0};
    for (size_t pack = first; (int)pack < used.to; pack += LANES, slot += slots, rates += LANES)
        FOR_LANES (i) {
            const conserved w = still_if_dry(conserved_in(to, pack + i));
            put_conserved(to, pack + i, w);
            const double rate = cfl_rate(slot, slots, i, per_area[pack + i], g, w);
            rates[i] = rate >= 0 ? rate : INFINITY;
            fastest[i] = greater(fastest[i], rates[i]);
        }
    for (size_t i = 1; i < LANES; i++) fastest[0] = greater(fastest[0], fastest[i]);
    return fastest[0];
}

KERNEL(finalise, (const polygon_strip *s, span used), (s, used)) {
    s->state->fastest = WITH_SLOTS(s->cells, finalise_packs, s, used);
}

swe_status swi_polygons_finalise(const polygon_strip *s) {
    finalise(s->with->isa, s, s->with->within ? s->state->touched : s->job->to->used[s->index]);
    if (!s->with->within) swi_vector_trim_strip(s->job->to, &s->op->base.tiles, 0, s->index);
    return SWE_OK;
}
