/* The fluxes of `subcell` with `hllc`, side by side rather than face by face.
 *
 * That solves each face twice, but in whole vectors, with no list to follow and no writing to
 * another cell. The two methods give the same bits from either side, so no water is lost. */
#include "core/error.h"
#include "operator/polygons/faces.h"
#include "operator/polygons/fetch.h"

/* For each of the block's sides, lists the one opposite: its twin, or the side of NO_FLUX_BED if it
 * is to have no flux here. Returns how many faces that makes, each counted by its lower side. */
INLINE size_t list_facing(const polygon_strip *s, block b, uint32_t *facing) {
    const layout *cells = s->cells;
    const size_t slots = cells->slots_in_pack, first = side_of(cells, b.first, 0);
    const uint32_t *twin = cells->twin + first, no_flux = (uint32_t)(cells->padded_count * slots);
    FOR_EACH (k, (b.end - b.first) * slots) facing[k] = twin[k] < no_flux ? twin[k] : no_flux;

    const face_run inner = faces_of(&cells->inner, b.first, b.end);
    size_t count = (size_t)(inner.end - inner.first);
    const bool has_interfaces_apart = keeps_slopes(s->op, s->job);
    for (int k = s->state->interfaces.from; has_interfaces_apart && k < s->state->interfaces.to;
         k++) {
        const face_pair c = pair_in(&s->with->within->interfaces, (size_t)k);
        if (c.own.cell < b.first || c.own.cell >= b.end) continue;
        count -= c.other.side > c.own.side;
        facing[c.own.side - first] = no_flux;
    }
    const bool wants_live =
        (!s->with->within || has_interfaces_apart) && !s->state->is_beside_skipped;
    const uint8_t *is_live = s->op->is_live;
    if (wants_live && !memchr(is_live + b.first, false, b.end - b.first)) return count;
    for (size_t cell = b.first; cell < b.end; cell++) {
        if (wants_live && is_live[cell]) continue;
        for (size_t k = 0, own = side_of(cells, cell, 0); k < slots; k++, own += LANES) {
            if (is_wanted(s, cell, cells->neighbour[own])) continue;
            if (has_interfaces_apart && !is_own(s->with->within, cells->neighbour[own])) continue;
            count -= cells->twin[own] != NONE && cells->twin[own] > own;
            facing[own - first] = no_flux;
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

/* A side as the left of a face. The water beyond it is in the twin's frame, which points the
 * opposite way. */
typedef struct {
    face_value left, right;
    double step;
} side_face;

INLINE side_face face_between(side_water own, side_water other, double bed_step) {
    return (side_face){{own.depth, own.normal, own.tangential},
                       {other.depth, -other.normal, -other.tangential},
                       step_between(own, other, bed_step)};
}

INLINE face_flux flux_through(bool damps_vortices, double g, side_face face) {
    const face_value own = face.left, other = face.right;
    const double step = face.step;
    const bed_side near = subcell(own.depth, other.depth, step),
                   far = subcell(other.depth, own.depth, -step);
    const side l = unit_side(g, near.over, own.normal, own.tangential),
               r = unit_side(g, far.over, other.normal, other.tangential);
    const face_flux f = hllc(l, r, true);
    return (face_flux){f.mass, momentum_for_side(g, f.momentum, l.area, l.pressure, near.rise),
                       damps_vortices ? with_vortices_damped(l, r, f.mass, f.tangential)
                                      : f.tangential};
}

/* Returns whether any side may have a large step, and leaves their margins in the scratch. */
INLINE bool solve_packs(bool damps_vortices, const polygon_strip *s, block b) {
    const size_t slots = s->cells->slots_in_pack, first = b.first / LANES * slots;
    const water_slot *own = s->op->water + first, *other = s->work->facing;
    flux_slot *flux = s->op->flux + first;
    const double g = s->with->gravity, *depth = s->op->midway.depth,
                 *bed_step = s->cells->bed_step + first * LANES;
    const size_t later = slot_ahead(slots, s, b.first);
    signs has_step = 0;
    for (size_t pack = b.first, n = 0; pack < b.end; pack += LANES) {
        fetch_cells_for_update(s, pack);
        for (const size_t end = n + slots; n < end; n++) {
            fetch_slot_for_update(s->op, later + n);
            FOR_LANES (i) {
                const side_water w = water_in(&own[n], i);
                const side_face face =
                    face_between(w, water_in(&other[n], i), bed_step[n * LANES + i]);
                face_flux found = flux_through(damps_vortices, g, face);
                const double margin = step_margin_at(g, face.left, face.right, face.step);
                s->work->scratch[0][n * LANES + i] = margin;
                has_step |= sign_of(0 - margin);
                found.momentum += level_force(g, greater(0, depth[pack + i]), w);
                store_flux(&flux[n], i, found);
            }
        }
    }
    return has_step < 0;
}

KERNEL(solve, (const polygon_strip *s, block b, bool *has_step), (s, b, has_step)) {
    s->work->counts.fused_fluxes++;
    *has_step = s->op->damps_vortices ? solve_packs(true, s, b) : solve_packs(false, s, b);
}

static swe_status redo_steps(const polygon_strip *s, block b) {
    polygon_workspace *work = s->work;
    const size_t first = side_of(s->cells, b.first, 0);
    uint16_t listed[STRIP_WIDTH];
    double step[STRIP_WIDTH];
    size_t count = 0;
    list_positive(work->scratch[0], 0, (b.end - b.first) * s->cells->slots_in_pack, listed, &count);
    /* A wild iterate of an implicit step may stand higher than NO_FLUX_BED. */
    size_t inner = 0;
    for (size_t k = 0; k < count; k++)
        if (s->cells->twin[first + listed[k]] != NONE) listed[inner++] = listed[k];
    count = inner;
    if (count == 0) return SWE_OK;
    for (size_t k = 0; k < count; k++) {
        const size_t own = first + listed[k];
        const side_face face =
            face_between(water_at(s->op->water, own), water_at(work->facing, listed[k]),
                         s->cells->bed_step[own]);
        step[k] = face.step;
        list_step(&work->steps, k, face.left, face.right, face.step,
                  swi_bed_slope_at(s->cells, own));
    }
    TRY(swi_find_step_fluxes(s, count));
    for (size_t k = 0; k < count; k++) {
        const size_t own = first + listed[k], cell = s->cells->neighbour[s->cells->twin[own]];
        const double force = level_force(s->with->gravity, greater(0, s->op->midway.depth[cell]),
                                         water_at(s->op->water, own));
        face_fluxes *found = &work->fluxes;
        take_step_fluxes(&work->steps, k, step[k], found, 0);
        set_flux(
            s->op, own,
            (face_flux){found->mass[0], force + found->momentum[LEFT][0], found->tangential[0]});
        s->state->face_fluxes += s->cells->twin[own] > own;
    }
    return SWE_OK;
}

swe_status swi_solve_fused_sides(const polygon_strip *s) {
    fetch_lists(s);
    if (keeps_slopes(s->op, s->job)) fetch_far_cells(s);
    for (block b = {0}; next_block(s, &b);) {
        bool has_step = false;
        gather(s->with->isa, s, b);
        fetch_distant_sides(s, b);
        solve(s->with->isa, s, b, &has_step);
        if (has_step && climbs_steps(s->with)) TRY(redo_steps(s, b));
    }
    return SWE_OK;
}
