#include "records/ledger.h"

#include "core/error.h"
#include "core/memory.h"

#include <stdio.h>

swe_status swi_ledger_draft(ledger *book, const char *kind, const char *name,
                            const char **own_name) {
    if (!name || !name[0]) return FAIL(SWE_INVALID, "the name of the %sis null or empty", kind);
    const size_t prefix = strlen(kind), size = prefix + strlen(name) + 1;
    SCRATCH(char, title, size);
    (void)snprintf(title, size, "%s%s", kind, name);
    if (swi_name_table_has(&book->titles, title))
        return FAIL(SWE_INVALID, "the %s'%s' exists already", kind, name);
    RESERVE(book->accounts, book->capacity, book->count + 1);
    TRY(swi_name_table_add(&book->titles, title));
    *own_name = book->titles.names[book->count] + prefix;
    return SWE_OK;
}

swe_status swi_ledger_confirm(ledger *book, swe_status status) {
    if (status == SWE_OK) book->accounts[book->count++] = (account){0};
    else swi_name_table_drop_last(&book->titles);
    return status;
}

void swi_ledger_free(ledger *book) {
    free(book->accounts);
    swi_name_table_free(&book->titles);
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

static void keep_sum(archive *a, running_sum *total) {
    swi_keep_numbers(a, &total->sum, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &total->lost, 1, FINITE_NUMBERS);
}

bool swi_ledger_keep(archive *a, ledger *book, swe_state *state) {
    swi_keep_numbers(a, &book->volume_start, 1, FINITE_NUMBERS);
    keep_sum(a, &state->added);
    keep_sum(a, &state->removed);
    swi_keep_numbers(a, &book->seen_added, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &book->seen_removed, 1, FINITE_NUMBERS);
    for (size_t k = 0; is_storing(a) && k < book->count; k++)
        book->accounts[k].in = book->accounts[k].out = (running_sum){0};

    const uint64_t count = swi_pass_word(a, book->count, UINT64_MAX);
    bool is_same = count == book->count;
    for (size_t k = 0; k < count && is_sound(a); k++) {
        const char *title = swi_pass_text(a, is_reading(a) ? "" : book->titles.names[k]);
        const size_t index = swi_name_table_place(&book->titles, title);
        if (index >= book->count) {
            ATTEMPT(a,
                    FAIL(SWE_INVALID,
                         "the snapshot's ledger has the account '%.80s', which the stepper lacks",
                         title));
            return false;
        }
        is_same &= index == k;
        keep_sum(a, &book->accounts[index].in);
        keep_sum(a, &book->accounts[index].out);
    }
    return is_same;
}
