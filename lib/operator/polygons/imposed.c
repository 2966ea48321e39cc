#include "operator/polygons/imposed.h"

/* Counts each pack's sides in `first`; or once those are the packs' ends, writes them backwards. */
static void list_sides(const layout *cells, const face_set *set, imposed_list *list, bool writes) {
    for (size_t k = 2 * set->count; k-- > 0;) {
        const mesh_face at = set->faces[k];
        uint32_t *place = &list->sides.first[at.cell / LANES];
        if (!writes) {
            ++*place;
            continue;
        }
        const size_t own = side_of(cells, at.cell, at.side);
        const edge_geometry edge = edge_at(cells, own);
        list->pairs[--*place] = (uint32_t)(k / 2);
        list->sides.all[*place] =
            (listed_face){at.cell, (uint32_t)own, edge.neighbour, edge.twin,
                          edge.distance / (edge.distance + cells->distance[edge.twin])};
    }
}

swe_status swi_list_imposed_sides(polygon_operator *op, const face_set *set) {
    imposed_list *list = &op->imposed;
    free_owned(&list->owned);
    list->set = NULL;
    if (!set || set->count == 0) return SWE_OK;
    const size_t packs = op->cells.padded_count / LANES;
    OWN_ITEMS(&list->owned, list->sides.all, 2 * set->count);
    OWN_ITEMS(&list->owned, list->pairs, 2 * set->count);
    OWN_ITEMS(&list->owned, list->sides.first, packs + 1);
    if (list->owned.status != SWE_OK) return list->owned.status;
    list_sides(&op->cells, set, list, false);
    for (size_t k = 0; k < packs; k++) list->sides.first[k + 1] += list->sides.first[k];
    list_sides(&op->cells, set, list, true);
    list->set = set;
    return SWE_OK;
}

void swi_impose_on_batch(const polygon_strip *s, size_t count) {
    face_fluxes *found = &s->work->fluxes;
    for (size_t i = 0; i < count; i++) {
        const imposed_flux f = imposed_at(s->op, s->work->side[i]);
        s->work->far_tangential[i] = found->tangential[i];
        if (f.weight == 0) continue;
        found->mass[i] = blended_flux(f.weight, found->mass[i], f.weight * f.mass);
        s->work->far_tangential[i] =
            blended_flux(f.weight, found->tangential[i], f.weight * f.tangential[RIGHT]);
        found->tangential[i] =
            blended_flux(f.weight, found->tangential[i], f.weight * f.tangential[LEFT]);
        for (int n = LEFT; n <= RIGHT; n++)
            found->momentum[n][i] =
                blended_flux(f.weight, found->momentum[n][i], f.weight * f.momentum[n]);
    }
}

/* On a subdomain's interface, the flux that stands is that of the side with the shorter steps. */
void swi_measure_imposed_sides(const polygon_strip *s) {
    const subdomain *within = s->with->within;
    FOR_IMPOSED (face, s->op, (size_t)s->state->touched.from, (size_t)s->state->touched.to) {
        const bool is_first = face->cell < face->neighbour;
        if (is_own(within, face->neighbour) ? is_first : within->is_ahead[face->neighbour / LANES])
            s->op->imposed.set->flow[pair_of(s->op, face)] =
                (is_first ? 1 : -1) * edge_at(s->cells, face->side).length *
                *flux_at(s->op, face->side, WATER_FLUX);
    }
}
