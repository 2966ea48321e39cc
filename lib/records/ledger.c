#include "records/ledger.h"

#include "core/error.h"
#include "core/memory.h"

#include <stdio.h>

swe_status swi_ledger_open(ledger *book, const char *kind, const char *name,
                           const char **own_name) {
    if (!name || !name[0]) return FAIL(SWE_INVALID, "the name of the %sis null or empty", kind);
    size_t prefix = strlen(kind), size = prefix + strlen(name) + 1;
    TRY(swi_name_table_reserve(&book->titles, book->count + 1));
    account *all = swi_reserve(book->accounts, &book->capacity, book->count + 1, sizeof *all);
    if (!all) return SWE_NO_MEMORY;
    book->accounts = all;
    char *title = swi_allocate(size, 1);
    if (!title) return SWE_NO_MEMORY;
    (void)snprintf(title, size, "%s%s", kind, name);
    if (swi_name_table_has(&book->titles, title)) {
        free(title);
        return FAIL(SWE_INVALID, "the %s'%s' exists already", kind, name);
    }
    swi_name_table_add(&book->titles, title);
    all[book->count++] = (account){.title = title};
    if (own_name) *own_name = title + prefix;
    return SWE_OK;
}

void swi_ledger_free(ledger *book) {
    for (size_t k = 0; k < book->count; k++) free(book->accounts[k].title);
    free(book->accounts);
    free(book->titles.slots);
}

static void mark_booked(ledger *book, const swe_state *state) {
    book->seen_added = sum_value(state->added);
    book->seen_removed = sum_value(state->removed);
}

swe_status swi_ledger_start(ledger *book, const swe_state *state) {
    mark_booked(book, state);
    return swi_water_volume(state->mesh, &state->water, &book->volume_start);
}

entry swi_ledger_unbooked(const ledger *book, const swe_state *state) {
    return (entry){sum_value(state->added) - book->seen_added,
                   sum_value(state->removed) - book->seen_removed};
}

static void add_entry(account *to, entry added) {
    sum_add(&to->in, added.in);
    sum_add(&to->out, added.out);
}

/* An integrator with negative weights, or a linearised one, may turn a small outflow negative. That
 * is water which came in. */
static entry by_direction(entry moved) {
    return (entry){greater(moved.in, 0) - lesser(moved.out, 0),
                   greater(moved.out, 0) - lesser(moved.in, 0)};
}

void swi_ledger_post(ledger *book, swe_state *state, const entry *entries) {
    add_entry(&book->accounts[HOST_ACCOUNT], swi_ledger_unbooked(book, state));
    for (size_t k = 0; k < book->count; k++) {
        const entry moved = by_direction(entries[k]);
        add_entry(&book->accounts[k], moved);
        sum_add(&state->added, moved.in);
        sum_add(&state->removed, moved.out);
    }
    mark_booked(book, state);
}
