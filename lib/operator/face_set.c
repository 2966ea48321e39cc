#include "operator/face_set.h"

#include "core/error.h"

static size_t first_group_from(const face_set *set, size_t low, size_t cell) {
    for (size_t high = set->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (pair_in(set, middle).own.cell < cell) low = middle + 1;
        else high = middle;
    }
    return low;
}

group_range swi_groups_of_cells(const face_set *set, size_t first, size_t end) {
    const size_t from = first_group_from(set, 0, first);
    const bool has_none = from == set->count || pair_in(set, from).own.cell >= end;
    return (group_range){from, has_none ? from : first_group_from(set, from, end)};
}

imposed_flux swi_imposed_between(const face_set *set, size_t cell, size_t other) {
    if (!set) return (imposed_flux){0};
    const size_t lower = cell < other ? cell : other, higher = cell < other ? other : cell;
    for (size_t k = first_group_from(set, 0, lower);
         k < set->count && pair_in(set, k).own.cell == lower; k++)
        if (pair_in(set, k).other.cell == higher && set->imposed[k].weight > 0)
            return set->imposed[k];
    return (imposed_flux){0};
}

void swi_book_faces(const face_set *set, entry *rates) {
    for (size_t k = 0; k < set->meter_count; k++) {
        const double outflow = set->flow[set->meters[k].group];
        rates[set->meters[k].entry].in += greater(0, -outflow);
        rates[set->meters[k].entry].out += greater(0, outflow);
    }
    for (size_t k = 0; set->momentum && k < set->count; k++, rates += ENTRIES_WITH_MOMENTUM) {
        rates[0] = (entry){set->flow[k], 0};
        rates[1] = (entry){set->momentum[k][0], set->momentum[k][1]};
    }
}

swe_status swi_refuse_inner_sets(const face_set *const sets[FACE_SETS], const char *cells) {
    for (size_t k = BOUNDARY_SET + 1; k < FACE_SETS; k++)
        if (sets[k]->count > 0)
            return FAIL(SWE_UNSUPPORTED, "%s need a channel, not %s", sets[k]->name, cells);
    return SWE_OK;
}
