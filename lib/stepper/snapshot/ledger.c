/* A snapshot's ledger. Accounts go by title. */
#include "stepper/snapshot/sections.h"

static void keep_sum(archive *a, running_sum *total) {
    swi_keep_numbers(a, &total->sum, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &total->lost, 1, FINITE_NUMBERS);
}

void swi_keep_ledger(archive *a, void *job) {
    snapshot_job *j = job;
    ledger *book = &j->stepper->ledger;
    swi_keep_numbers(a, &book->volume_start, 1, FINITE_NUMBERS);
    keep_sum(a, &j->stepper->state->added);
    keep_sum(a, &j->stepper->state->removed);
    swi_keep_numbers(a, &book->seen_added, 1, FINITE_NUMBERS);
    swi_keep_numbers(a, &book->seen_removed, 1, FINITE_NUMBERS);
    for (size_t k = 0; is_storing(a) && k < book->count; k++)
        book->accounts[k].in = book->accounts[k].out = (running_sum){0};

    const uint64_t count = swi_pass_word(a, book->count, UINT64_MAX);
    j->has_same_accounts = count == book->count;
    for (size_t k = 0; k < count && is_sound(a); k++) {
        const char *title = swi_pass_text(a, is_reading(a) ? "" : book->accounts[k].title);
        const size_t index = swi_name_table_place(&book->titles, title);
        if (index >= book->count) {
            ATTEMPT(a,
                    FAIL(SWE_INVALID,
                         "the snapshot's ledger has the account '%.80s', which the stepper lacks",
                         title));
            return;
        }
        j->has_same_accounts &= index == k;
        keep_sum(a, &book->accounts[index].in);
        keep_sum(a, &book->accounts[index].out);
    }
}
