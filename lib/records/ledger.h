/* The water ledger: what has come in and gone out, by account. */
#ifndef SWI_RECORDS_LEDGER_H
#define SWI_RECORDS_LEDGER_H

#include "core/name_table.h"
#include "hydraulics/forcing.h"

enum { HOST_ACCOUNT, RAIN_ACCOUNT, INFILTRATION_ACCOUNT };

typedef struct {
    running_sum in, out;
} account;

typedef struct {
    account *accounts;
    size_t count, capacity;
    name_table titles; /* "KIND NAME" */
    double volume_start;
    double seen_added, seen_removed; /* the state's own totals, as far as they are booked */
} ledger;

/* An account is opened in two calls, so that its user can fail between them. The first drafts the
 * account of the number `count`, and lends `own_name`, the part of its title after `kind`. The
 * second opens it if `status` is good, and returns that. */
swe_status swi_ledger_draft(ledger *book, const char *kind, const char *name,
                            const char **own_name);
swe_status swi_ledger_confirm(ledger *book, swe_status status);
void swi_ledger_free(ledger *book);

swe_status swi_ledger_start(ledger *book, const swe_state *state);

static inline bool has_rained(const ledger *book) {
    return sum_value(book->accounts[RAIN_ACCOUNT].in) > 0;
}

/* What others have done to the state since it was last booked. */
entry swi_ledger_unbooked(const ledger *book, const swe_state *state);

/* Books that, and then a step's entries, one for each account. */
void swi_ledger_post(ledger *book, swe_state *state, const entry *entries);

/* A snapshot's section, in which accounts go by title. Returns whether they are in one order. */
bool swi_ledger_keep(archive *a, ledger *book, swe_state *state);

#endif
