/* The kept tiers in a snapshot: the base's water, and each finer tier's pairs of halves. */
#include "time/refine/hierarchy.h"

void swi_hierarchy_forget(void *own) {
    hierarchy *h = own;
    for (tier *t = h->tiers + 1; t < h->tiers + h->count; t++) {
        memset(t->kept.is_absent, true, t->mesh->cell_count);
        t->kept.cfl_rate = 0;
    }
    h->steps_to_regrid = 0;
    h->is_as_kept = false;
}

static void keep_water(archive *a, const water *kept, size_t first, size_t count) {
    for (size_t k = 0; k < FIELDS_IN_USE; k++)
        swi_keep_numbers(a, kept->of[field_in_use(kept, k)] + first, count,
                         k == MASS ? FINITE_AMOUNTS : FINITE_NUMBERS);
}

/* `tiers_with` has a bit for each tier in which the cell of that number is present. */
static void keep_tier(archive *a, tier *t, uint32_t *tiers_with) {
    tier_copy *kept = &t->kept;
    const size_t wholes = t->mesh->cell_count / 2;
    const uint32_t bit = 1U << t->grid.halvings;
    size_t pairs = 0;
    for (size_t cell = 0; cell < wholes; cell++) pairs += !kept->is_absent[2 * cell];
    swi_keep_numbers(a, &kept->cfl_rate, 1, FINITE_AMOUNTS);
    pairs = (size_t)swi_pass_word(a, pairs, wholes);
    for (size_t k = 0, cell = 0; k < pairs && is_sound(a); k++, cell++) {
        while (!is_reading(a) && kept->is_absent[2 * cell]) cell++;
        cell = (size_t)swi_pass_word(a, cell, wholes - 1);
        swi_expect(a, t->grid.halvings == 1 || tiers_with[cell] & bit >> 1);
        tiers_with[2 * cell] |= bit;
        tiers_with[2 * cell + 1] |= bit;
        keep_water(a, &kept->water, 2 * cell, 2);
        swi_keep_numbers(a, kept->mesh->bed + 2 * cell, 2, FINITE_NUMBERS);
        if (is_storing(a)) memset(kept->is_absent + 2 * cell, false, 2);
    }
}

void swi_hierarchy_keep(time_driver *driver, void *own, archive *a) {
    hierarchy *h = own;
    if (!swi_agrees(a, (uint64_t)h->count)) return;
    const int steps = (int)swi_pass_word(a, (uint64_t)h->steps_to_regrid, REGRID_EVERY);
    bool has_same_links = swi_agrees(a, h->links[0]);
    has_same_links &= swi_agrees(a, h->links[1]);
    if (is_storing(a) && has_same_links) h->steps_to_regrid = steps;

    const size_t cells = driver->mesh->cell_count;
    keep_water(a, &h->tiers[0].kept.water, 0, cells);
    memset(h->queue, 0, (cells << (h->count - 1)) * sizeof *h->queue);
    for (int k = 1; k < h->count; k++) keep_tier(a, &h->tiers[k], h->queue);
}
