/* The fluxes of `subcell` with `hllc`, side by side rather than face by face.
 *
 * That solves each face twice, but in whole vectors, with no list to follow and no writing to
 * another cell. The two methods give the same bits from either side, so no water is lost. */
#include "flux/hllc.h"
#include "operator/polygons/faces.h"
#include "operator/polygons/fetch.h"
#include "source/subcell.h"

/* Lists the side that each of the block's faces: its twin, or the cliff if it is to have no flux
 * here. Returns how many faces that makes, each counted by its lower side. */
INLINE size_t list_facing(const polygon_strip *s, block b, uint32_t *facing) {
    const layout *cells = s->cells;
    const size_t slots = cells->slots_in_pack, first = side_of(cells, b.first, 0);
    const uint32_t *twin = cells->twin + first, cliff = (uint32_t)(cells->padded_count * slots);
    FOR_EACH (k, (b.end - b.first) * slots) facing[k] = twin[k] < cliff ? twin[k] : cliff;

    const face_run inner = faces_of(&cells->inner, b.first, b.end);
    size_t count = (size_t)(inner.end - inner.first);
    const bool has_borders_apart = keeps_slopes(s->op, s->job);
    for (int k = s->state->borders.from; has_borders_apart && k < s->state->borders.to; k++) {
        const crossing c = s->with->within->borders[k];
        if (c.cell < b.first || c.cell >= b.end) continue;
        count -= c.other_side > c.side;
        facing[c.side - first] = cliff;
    }
    const bool wants_live = (!s->with->within || has_borders_apart) && !s->state->is_beside_rest;
    const uint8_t *is_live = s->op->is_live;
    if (wants_live && !memchr(is_live + b.first, false, b.end - b.first)) return count;
    for (size_t cell = b.first; cell < b.end; cell++) {
        if (wants_live && is_live[cell]) continue;
        for (size_t k = 0, own = side_of(cells, cell, 0); k < slots; k++, own += LANES) {
            if (is_wanted(s, cell, cells->neighbour[own])) continue;
            if (has_borders_apart && !is_own(s->with->within, cells->neighbour[own])) continue;
            count -= cells->twin[own] != NONE && cells->twin[own] > own;
            facing[own - first] = cliff;
        }
    }
    return count;
}

/* A slot that is moved on by a side's offset has that side in its first lane. The offsets have a
 * loop of their own, so that they too are found in vectors. */
KERNEL(gather, (const polygon_strip *s, block b), (s, b)) {
    const size_t count = (b.end - b.first) * s->cells->slots_in_pack;
    uint32_t facing[STRIP_WIDTH];
    s->state->face_fluxes += list_facing(s, b, facing);
    size_t *offset = s->work->offset;
    FOR_EACH (k, count)
        offset[k] =
            (size_t)(facing[k] / LANES) * sizeof(water_slot) + (facing[k] % LANES) * sizeof(double);
    const char *all = (const char *)s->op->water;
    water_slot *to = s->work->facing;
    for (size_t at = 0; at < count; at += LANES, to++) {
        water_slot found;
        UNROLLED for (size_t i = 0; i < LANES; i++)
            put_water(&found, i, water_in((const water_slot *)(all + offset[at + i]), 0));
        *to = found;
    }
}

/* `other` is in the twin's frame, which points the opposite way. */
INLINE side_flux flux_through(bool damps_whirls, double g, side_water own, side_water other,
                              double bed_step) {
    const double step = bed_step + (other.bed_rise - own.bed_rise);
    const bed_side near = subcell(own.depth, other.depth, step),
                   far = subcell(other.depth, own.depth, -step);
    const side l = unit_side(g, near.over, own.normal, own.tangential),
               r = unit_side(g, far.over, -other.normal, -other.tangential);
    const face_flux f = hllc(l, r);
    return (side_flux){
        {f.mass, momentum_for_side(g, f.momentum, l.area, l.pressure, near.rise),
         damps_whirls ? with_whirls_damped(l, r, f.mass, f.tangential) : f.tangential}};
}

INLINE void solve_packs(bool damps_whirls, const polygon_strip *s, block b) {
    const size_t slots = s->cells->slots_in_pack, first = b.first / LANES * slots;
    const water_slot *own = s->op->water + first, *other = s->work->facing;
    flux_slot *flux = s->op->flux + first;
    const double g = s->with->gravity, *depth = s->op->midway.depth,
                 *bed_step = s->cells->bed_step + first * LANES;
    const size_t later = slot_ahead(slots, s, b.first);
    for (size_t pack = b.first, n = 0; pack < b.end; pack += LANES) {
        fetch_cells_for_update(s, pack);
        for (const size_t end = n + slots; n < end; n++) {
            fetch_slot_for_update(s->op, later + n);
            FOR_LANES (i) {
                const side_water w = water_in(&own[n], i);
                side_flux found = flux_through(damps_whirls, g, w, water_in(&other[n], i),
                                               bed_step[n * LANES + i]);
                found.of[NORMAL_FLUX] += force_of_rise(g, greater(0, depth[pack + i]), w);
                UNROLLED for (size_t part = 0; part < FLUX_PARTS; part++) flux[n].of[part][i] =
                    found.of[part];
            }
        }
    }
}

KERNEL(solve, (const polygon_strip *s, block b), (s, b)) {
    if (s->op->damps_whirls) solve_packs(true, s, b);
    else solve_packs(false, s, b);
}

void swi_solve_fused_sides(const polygon_strip *s) {
    fetch_lists(s);
    if (keeps_slopes(s->op, s->job)) fetch_beyond_borders(s);
    for (block b = {0}; next_block(s, &b);) {
        gather(s->with->isa, s, b);
        fetch_distant_sides(s, b);
        solve(s->with->isa, s, b);
    }
}
